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
  since_1970 <- mostly(grepl("^1[0-9]{9}([0-9]{3})?$", cells))
  if (since_1970 && names_time(head$words[j])) {
    return("day")
  }
  if (is_outline_of_years(cells)) {
    return("month")
  }
  weeks <- names_include(head$words[j], "week")
  t <- scan_times(cells[!is_total_label(cells)], weeks)
  if (!mostly(!is.na(t$period) & (!t$bare | names_time(head$words[j])))) {
    return(NA_character_)
  }
  names(which.max(table(t$period)))
}

# One column with the finest times, or a year column and those that divide it.
guess_time <- function(head) {
  others <- names_include(head$words, "item", "quantity", "outflow") &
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
  clerical <- grepl("updat|modif|cancel|print", head$words[best])
  best <- best[!clerical | all(clerical)]
  if (any(head$rows[, best] != head$rows[, best[1]])) {
    blanks <- colSums(head$rows[, best, drop = FALSE] == "")
    posting <- grepl("post|buchung", head$words[best])
    ask_which_column(best[order(blanks, !posting)], head$names, "time")
  }
  best[1]
}

year_and_parts <- function(head, dated_by_year) {
  named <- function(unit) {
    which(names_include(head$words, unit) & names_time(head$words))[1]
  }
  year <- c(dated_by_year, named("year"))[1]
  period <- grep("^((fiscal|posting) )?period$", head$words)
  month <- stats::na.omit(c(named("month"), period))[1]
  ways <- list(
    c(year, month, named("day")), c(year, named("week")), c(year, month),
    c(year, named("quarter"))
  )
  Find(function(way) !anyNA(way) && !anyDuplicated(way), ways)
}

# The columns whose names say that they hold quantities.
quantity_columns <- function(head, taken) {
  words <- replace(head$words, taken, "")
  numeric <- function(at) Filter(function(j) is_numeric_column(head, j), at)
  named <- which(names_quantity(words))
  found <- if (length(named) > 1) numeric(named) else named
  if (length(found) > 0) {
    return(found[order(!names_include(words[found], "outflow"))])
  }
  vague <- words %in% c("sales", "value", "amount", "count", "volume")
  c(which(words == "y"), Filter(\(j) is_whole(head, j), numeric(which(vague))))
}

# Money seldom is.
is_whole <- function(head, j) {
  !any(grepl("[.,]\\d\\d?$", filled_cells(head, j)))
}

# The item's column by its name, with any that name a place.
guess_keys <- function(head, taken) {
  words <- replace(head$words, taken, "")
  words[
    names_include(words, "money", "quantity", "outflow", "document", "time")
  ] <- ""
  words[names_include(words, "not_item") | !is.na(kind_of_name(words))] <- ""
  item <- names_include(words, "item") & words != "stock"
  place <- names_include(words, "place") & !item
  label <- names_include(words, "label")
  found <- Find(length, list(
    which(names_item(words)), which(item & !label),
    which(names_include(words, "code", only = TRUE)), which(item)
  ))
  if (length(found) > 1) {
    found <- choose_item_column(head, found)
  }
  places <- Find(length, list(which(place & !label), which(place)))
  list(item = found, places = places)
}

# Columns that group the rows alike are one key, of which the code is taken. Of
# others, "item" or "sku" is taken if no column tells more rows apart.
choose_item_column <- function(head, found) {
  words <- head$words[found]
  ids <- rbind(apply(head$rows[, found, drop = FALSE], 2, \(x) match(x, x)))
  if (all(ids == ids[, 1])) {
    return(found[which.max(names_include(words, "code"))])
  }
  counts <- apply(ids, 2, vctrs::vec_unique_count)
  plain <- words %in% c("item", "sku") & counts == vctrs::vec_unique_count(ids)
  if (!any(plain)) {
    ask_which_column(found[order(-counts)], head$names, "item")
  }
  found[which.max(plain)]
}

role_columns <- function(table) {
  unlist(table[c("item", "time", "quantity")], use.names = FALSE)
}

# The columns that say whose a row is, and when.
label_columns <- function(table) {
  c(table$item, table$time)
}
