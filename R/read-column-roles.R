# Finds the time, quantity and item columns. `head` has the table's `names`,
# their `words`, and a character matrix of its first `rows`.

# The cells of a column that say something.
filled <- function(head, j) {
  cells <- head$rows[, j]
  cells[!is_no_value(cells)]
}

mostly <- function(x) {
  length(x) > 0 && mean(x) >= 0.5
}

are_numbers <- function(cells) {
  cells <- cells[!is_no_value(cells)]
  length(cells) == 0 || mostly(is_number(cells))
}

is_numeric_column <- function(head, j) {
  are_numbers(head$rows[, j])
}

# The period that a column's cells name, or NA. Bare numbers count as times only
# under a name that says so.
column_period <- function(j, head) {
  cells <- filled(head, j)
  t <- scan_times(cells[!is_total_label(cells)], says(head$words[j], "week"))
  if (!mostly(!is.na(t$period) & (!t$bare | says_time(head$words[j])))) {
    return(NA_character_)
  }
  names(which.max(table(t$period)))
}

# One column with the finest times, or a year column and those that divide it.
guess_time <- function(head) {
  others <- says(head$words, "item", "quantity") & !says_time(head$words)
  tried <- setdiff(union(which(says_time(head$words)), 1:30), which(others))
  tried <- tried[tried <= length(head$names)]
  period <- vapply(tried, column_period, character(1), head)
  rank <- match(period, c(period_choices, "index"))
  parts <- year_and_parts(head, tried[period %in% "year"])
  if (length(parts) > 1 && !any(rank < 5, na.rm = TRUE)) {
    return(parts)
  }
  if (all(is.na(rank))) {
    return(integer())
  }
  best <- tried[which(rank == min(rank, na.rm = TRUE))]
  # Codes such as 10.11.12 pass for dates, so a column named as one comes first.
  if (any(says_time(head$words[best]))) {
    best <- best[says_time(head$words[best])]
  }
  if (any(head$rows[, best] != head$rows[, best[1]])) {
    abort_either(best, head$names, "time")
  }
  best[1]
}

year_and_parts <- function(head, dated_by_year) {
  named <- function(unit) {
    which(says(head$words, unit) & says_time(head$words))[1]
  }
  year <- c(dated_by_year, named("year"))[1]
  month <- stats::na.omit(c(named("month"), match("period", head$words)))[1]
  ways <- list(
    c(year, month, named("day")), c(year, named("week")), c(year, month),
    c(year, named("quarter"))
  )
  Find(function(way) !anyNA(way) && !anyDuplicated(way), ways)
}

guess_quantity <- function(head, taken) {
  words <- replace(head$words, taken, "")
  numeric <- function(at) Filter(function(j) is_numeric_column(head, j), at)
  named <- which(says_quantity(words))
  found <- if (length(named) > 1) numeric(named) else named
  if (length(found) == 0) {
    # These may be money, which is seldom whole.
    vague <- words %in% c("sales", "value", "amount", "count", "volume")
    found <- c(which(words == "y"), Filter(function(j) {
      !any(grepl("[.,]\\d\\d?$", filled(head, j)))
    }, numeric(which(vague))))
  }
  if (length(found) > 1) {
    abort_either(found, head$names, "quantity")
  }
  found
}

# The item's column by its name, with any that name a place.
guess_keys <- function(head, taken) {
  words <- replace(head$words, taken, "")
  words[says(words, "money", "quantity", "document", "time")] <- ""
  item <- says(words, "item") & !says(words, "not_item") & words != "stock"
  place <- says(words, "place") & !item & !says(words, "not_item")
  label <- says(words, "label")
  found <- Find(length, list(
    which(item & !label), which(says(words, "code", only = TRUE)), which(item)
  ))
  if (length(found) > 1) {
    ids <- apply(head$rows[, found, drop = FALSE], 2, \(x) match(x, x))
    if (any(rbind(ids) != rbind(ids)[, 1])) {
      abort_either(found, head$names, "item")
    }
    found <- found[which.max(says(words[found], "code"))]
  }
  places <- Find(length, list(which(place & !label), which(place)))
  list(item = found, places = places)
}

# The keys of a long table. Without a telling name, its one other column, if
# that is text.
guess_long_keys <- function(head, taken) {
  keys <- guess_keys(head, taken)
  rest <- setdiff(which(nzchar(head$names)), c(taken, keys$places))
  words <- head$words[rest]
  described <- says(words, "money", "document", "not_quantity") |
    says_time(words) | grepl("lead", words)
  rest <- rest[!described]
  if (is.null(keys$item) && length(rest) > 0) {
    keys$item <- rest
    if (length(rest) > 1 || is_numeric_column(head, rest) ||
      says(head$words[rest], "party")) {
      abort_columns(
        "Cannot tell which column names the item.", head$names,
        "Name it with {.arg item}, or say {.code item = FALSE} for one series."
      )
    }
  }
  sort(as.integer(c(keys$item, keys$places)))
}

# The keys of a table with a row per item. Without a telling name, its first
# columns, as many as tell the rows apart.
guess_wide_keys <- function(head, taken, by_year) {
  keys <- guess_keys(head, taken)
  used <- which(colSums(head$rows != "") > 0)
  rest <- setdiff(used[used < max(taken) & !says_time(head$words[used])], taken)
  rest <- rest[!says(head$words[rest], "money", "total")]
  rest <- rest[!is_row_count(head, rest)]
  if (!is.null(keys$item)) {
    return(sort(c(keys$item, keys$places)))
  }
  for (n in seq_along(rest)) {
    found <- sort(union(rest[seq_len(n)], keys$places))
    rows <- head$rows[, c(found, by_year), drop = FALSE]
    if (!anyDuplicated(rows[nzchar(rows[, 1]), , drop = FALSE])) {
      return(found)
    }
  }
  utils::head(rest, 1)
}

# An unnamed column of 0, 1, 2 or 1, 2, 3, as pandas and write.csv() add.
is_row_count <- function(head, columns) {
  vapply(columns, function(j) {
    numbers <- parse_numbers(head$rows[, j], ".")
    !nzchar(head$names[j]) && length(columns) > 1 && numbers[1] %in% 0:1 &&
      isTRUE(all(diff(numbers) == 1))
  }, logical(1))
}
