# Each item's last row in a table, for the argument `latest`.

# The table with only those rows. Columns of `latest` that are named before the
# date are places, each of which has a last row of its own.
latest_rows <- function(table, asked) {
  at <- given_columns(table, asked, "latest")
  if (length(at) == 0) {
    return(table)
  }
  first <- c(which(table$type[at] == "time"), which(table$type[at] == "number"))
  places <- at[seq_len(c(first, 1)[1] - 1)]
  keys <- lapply(setdiff(at, places), order_key, table, asked)
  labels <- lapply(table$columns[places], distinct_text)
  group <- combinations(c(list(list(id = table$groups$row)), labels))$id
  rows <- do.call(order, c(keys, na.last = FALSE))
  last <- !duplicated(group[rows], fromLast = TRUE)
  id <- vctrs::vec_group_id(do.call(cbind, c(list(group), keys)))
  tied <- rows[last & duplicated(id[rows])]
  if (length(tied) > 0) {
    add_note(
      "For ", counted(length(tied), "item"), ", several rows are the latest, ",
      "and the lowest in the table is used: ", quoted(join_keys(
        row_codes(table, tied[1])
      )), " has ", uncapitalised(table$place(tied[1])), ".",
      see = "latest"
    )
  }
  warn_other_places(table, group)
  table$groups$row <- table$groups$row[sort(rows[last])]
  without_rows(table, rows[!last], "as not the latest")
}

# Column j as numbers that put the rows in order. A date counts with its time of
# day.
order_key <- function(j, table, asked) {
  if (table$type[j] == "number") {
    return(read_amounts(table, j, asked)$values)
  }
  clock <- time_of_day(table$columns[[j]])
  dates <- column_dates(table, j, asked)
  days <- as.double(dates$values[[1]])
  if (all(is.na(days)) && all(is.na(clock))) {
    abort_columns("{.arg latest} must name dates or numbers.", table)
  } else if (all(is.na(days))) {
    return(clock)
  }
  warn_unreadable(table, dates$odd[[1]], j, "Such a row is the oldest.")
  warn_far_dates(table, days, j, "Such a row counts as the latest.")
  days + replace(clock, is.na(clock), 0)
}

# The share of the day that has passed, or NA for a cell that shows no time.
time_of_day <- function(x) {
  if (inherits(x, "POSIXt")) x <- format(x, "%H:%M:%OS3")
  cells <- distinct_text(x)
  parts <- utils::strcapture(
    "(?i)(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.]\\d+)?))? ?([ap]m)?", cells$values,
    data.frame(hour = 0, minute = 0, second = 0, half = ""),
    perl = TRUE
  )
  hour <- ifelse(
    nzchar(parts$half), parts$hour %% 12 + 12 * (tolower(parts$half) == "pm"),
    parts$hour
  )
  second <- replace(parts$second, is.na(parts$second), 0)
  ((hour + (parts$minute + second / 60) / 60) / 24)[cells$id]
}

# Warns if stock is taken from one row of a `group` whose rows are at several
# places.
warn_other_places <- function(table, group) {
  stock <- length(table$quantity) > 0 || any(table$hint %in% stock_hints)
  at <- if (stock) columns_of(table, hints = place_hints)
  for (j in at) {
    if (is.null(one_per_item(distinct_text(table$columns[[j]]), group))) {
      warn_lumpy(c(
        "An item has rows for more than one {.val {table$names[j]}}, and only
         the last row of them all is used.",
        i = "If each has a balance of its own, name that column before the date
             in {.arg latest}, and add them up with {.arg sum}."
      ), "kinds")
      break
    }
  }
}
