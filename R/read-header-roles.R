# Finds the time, quantity and item columns. `head` has the table's `names`,
# their `words`, and a character matrix of its first `rows`.

# The cells of a column that say something.
filled_cells <- function(head, j) {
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
  cells <- filled_cells(head, j)
  weeks <- names_include(head$words[j], "week")
  t <- scan_times(cells[!is_total_label(cells)], weeks)
  if (!mostly(!is.na(t$period) & (!t$bare | names_time(head$words[j])))) {
    return(NA_character_)
  }
  names(which.max(table(t$period)))
}

# One column with the finest times, or a year column and those that divide it.
guess_time <- function(head) {
  others <- names_include(head$words, "item", "quantity") &
    !names_time(head$words)
  tried <- setdiff(union(which(names_time(head$words)), 1:30), which(others))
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
  if (any(names_time(head$words[best]))) {
    best <- best[names_time(head$words[best])]
  }
  if (any(head$rows[, best] != head$rows[, best[1]])) {
    abort_either(best, head$names, "time")
  }
  best[1]
}

year_and_parts <- function(head, dated_by_year) {
  named <- function(unit) {
    which(names_include(head$words, unit) & names_time(head$words))[1]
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
  named <- which(names_quantity(words))
  found <- if (length(named) > 1) numeric(named) else named
  if (length(found) == 0) {
    # These may be money, which is seldom whole.
    vague <- words %in% c("sales", "value", "amount", "count", "volume")
    found <- c(which(words == "y"), Filter(function(j) {
      !any(grepl("[.,]\\d\\d?$", filled_cells(head, j)))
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
  words[names_include(words, "money", "quantity", "document", "time")] <- ""
  words[names_include(words, "not_item")] <- ""
  item <- names_include(words, "item") & words != "stock"
  place <- names_include(words, "place") & !item
  label <- names_include(words, "label")
  found <- Find(length, list(
    which(item & !label), which(names_include(words, "code", only = TRUE)),
    which(item)
  ))
  if (length(found) > 1) {
    ids <- apply(head$rows[, found, drop = FALSE], 2, \(x) match(x, x))
    if (any(rbind(ids) != rbind(ids)[, 1])) {
      abort_either(found, head$names, "item")
    }
    found <- found[which.max(names_include(words[found], "code"))]
  }
  places <- Find(length, list(which(place & !label), which(place)))
  list(item = found, places = places)
}

role_columns <- function(table) {
  unlist(table[c("item", "time", "quantity")], use.names = FALSE)
}

# For a table whose periods run down its rows.
time_columns <- function(head, given) {
  time <- given$time %||% guess_time(head)
  if (length(time) == 0 || !is.na(scan_times(head$names[time[1]])$period)) {
    abort_columns(
      "Cannot find the dates: in a column under a header, or as the headers.",
      head$names, "Name the column with {.arg time}, or the header's place with
      {.arg skip}. For periods x items with no dates, use {.fn as.matrix}."
    )
  }
  time
}

# The columns that say whose a row is, and when.
label_columns <- function(table) {
  c(table$item, table$time)
}
