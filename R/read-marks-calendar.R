# Lays a table of marks on a catalogue's calendar.

# The `table` in the catalogue's periods, and the position of its `first`.
# Without dates it starts with the catalogue. Shorter periods are averaged.
on_calendar_of <- function(x, table, arg, held) {
  own <- table$calendar
  if (isTRUE(x$calendar$ts[2] == own$ts[2])) {
    first <- round((own$ts[1] - x$calendar$ts[1]) * own$ts[2]) + 1
  } else if (!is_dated(own) && own$assumed) {
    first <- 1
    check_covers(x, table, arg)
  } else if (is_dated(own) && is_dated(x$calendar)) {
    return(averaged_by_day(x, table, held))
  } else {
    first <- position_by_calendar(x, table, arg)
  }
  list(table = table, first = first)
}

check_covers <- function(x, table, arg) {
  if (nrow(table) < nrow(x)) {
    abort_lumpy(c(
      "{.arg {arg}} has no dates, so it must start with the catalogue and cover
       all of its {counted(nrow(x), period_noun(x$calendar))}.",
      x = "It has {with_commas(nrow(table))}."
    ), "data")
  }
}

# Each of the table's periods counts for the share of the days that it has of
# each of the catalogue's. If they are `held`, only days with a value count, and
# the last value goes on to fill a whole period.
averaged_by_day <- function(x, table, held) {
  edges <- period_at(table$calendar, seq_len(nrow(table) + 1))
  end <- edges[length(edges)]
  within <- position_of(x$calendar, end)
  if (held && period_at(x$calendar, within) < end) {
    end <- period_at(x$calendar, within + 2)
  }
  days <- seq(edges[1], end - 1, by = 1)
  parts <- vctrs::vec_count(data.frame(
    from = pmin(findInterval(days, edges), nrow(table)),
    to = position_of(x$calendar, days)
  ), "location")
  to <- parts$key$to
  if (length(to) > nrow(table) || any(parts$count != period_length(x, to))) {
    values <- submatrix(table$values, parts$key$from)
    table$items <- if (has_item_names(table)) demand_items(table)
    sums <- function(v) unname(rowsum(v * parts$count, to, na.rm = TRUE))
    table$values <- if (held) {
      signif(sums(values) / sums(!is.na(values)), 12)
    } else {
      sums(values) / period_length(x, unique(to))
    }
  }
  list(table = table, first = to[1])
}

period_length <- function(x, positions) {
  ends <- period_at(x$calendar, positions + 1)
  as.double(ends - period_at(x$calendar, positions))
}
