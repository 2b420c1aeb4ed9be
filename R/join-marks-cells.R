# Lays marks on a catalogue's calendar, as cells: a matrix of `values` from
# period `first` on, with a column for each of its `items`.

# The price of an offer is given only while that lasts.
is_price_name <- function(names) {
  offer <- "promo|offer|special|discount|deal|clearance|reduced|half"
  grepl("prices?$", tolower(names)) & !grepl(offer, tolower(names))
}

# A value counts for the share of each period that it lasts. Spells that have no
# end are `ongoing` too.
lay_marks <- function(x, marks) {
  cells <- list(items = marks$items, held = FALSE)
  if (is.null(marks$spells)) {
    values <- marks$values[, marks$at, drop = FALSE]
    return(c(cells, list(values = values, first = marks$first)))
  }
  spells <- sorted_spells(marks$spells, !is.na(marks$spells$value))
  laid <- lay_spells(x, spells, marks$at, c(spells$from, spells$to - 1))
  open <- spells[spells$to == Inf, ]
  if (nrow(open) > 0) {
    items <- split(marks$items, marks$at)[as.character(open$group)]
    rows <- rep(seq_along(items), lengths(items))
    periods <- pmax(1, time_position(x, open$from))
    cells$ongoing <- new_marks(unlist(items), periods[rows], open$value[rows])
  }
  c(cells, list(values = laid$mean * laid$share, first = laid$first))
}

# A price is `held` until the item's next. If the event that there is `before`
# goes on after the last date, the new prices end with that date's period. A
# spell ends when it says, and covers only a `share` of some periods.
lay_prices <- function(x, marks, before) {
  cells <- list(items = marks$items, held = TRUE)
  if (is.null(marks$spells)) {
    values <- marks$values[, marks$at, drop = FALSE]
    values <- carried_forward(replace(values, which(values == 0), NA))
    return(c(cells, list(values = values, first = marks$first)))
  }
  spells <- marks$spells
  ends <- c(spells$from, if (marks$dated) spells$to - 1 else spells$to)
  last <- max(1, time_position(x, max(ends[is.finite(ends)])))
  if (marks$dated) {
    within <- isTRUE(before$held) && last < before$last
    spells$to[] <- if (within) period_at(x$calendar, last + 1) else Inf
  }
  spells <- sorted_spells(spells, !spells$value %in% c(0, NA, NaN))
  beyond <- period_at(x$calendar, max(last, before$last) + 1)
  laid <- lay_spells(x, spells, marks$at, c(spells$from, as.double(beyond)))
  values <- replace(laid$mean, laid$share == 0, NA)
  c(cells, list(values = values, last = last), laid[c("share", "first")])
}

# The `kept` ones as cpp_lay_spells() takes them. Those of one group and time
# are averaged.
sorted_spells <- function(spells, kept) {
  spells <- tibble::as_tibble(spells)[kept, ]
  spells <- spells[order(spells$group, spells$from, -spells$to), ]
  run <- vctrs::vec_identify_runs(spells[c("group", "from", "to")])
  first <- which(!duplicated(run))
  # Differences from the first leave the mean of equal values exact.
  extra <- rowsum(spells$value - spells$value[first][run], run) / tabulate(run)
  replace(spells[first, ], "value", list(spells$value[first] + c(extra)))
}

# For the groups `at`, over the periods that these `times` span.
lay_spells <- function(x, spells, at, times) {
  times <- times[is.finite(times)]
  span <- if (length(times) > 0) pmax(1, time_position(x, range(times))) else 1
  check_span(
    x$calendar, max(span), 2 * length(at), "Check the dates that lie far ahead."
  )
  edges <- as.double(period_at(x$calendar, seq(span[1], max(span) + 1)))
  laid <- cpp_lay_spells(
    spells$group, spells$from, spells$to, spells$value, max(at, spells$group),
    edges
  )
  c(lapply(laid, function(values) values[, at, drop = FALSE]), first = span[1])
}

# An event's cells. `before` is NULL, or the event of that name that there is.
event_cells <- function(x, marks, name, before) {
  values <- marks$values %||% marks$spells$value
  # A list of the days of an event has no zeros either, but only ones.
  flags <- !any(values != 0 & values != 1, na.rm = TRUE)
  if (!flags && is_price_name(name) && !isFALSE(before$held)) {
    return(lay_prices(x, marks, before))
  }
  cells <- lay_marks(x, marks)
  price <- if (cells$first > 1 && !is.null(before)) {
    before$held
  } else {
    # A spell says itself when it ends.
    !flags && (is_price_name(name) ||
      !isFALSE(marks$dated) && is_seldom_zero(cells, name))
  }
  if (price) lay_prices(x, marks, before) else cells
}

# Taken as values, a few items' zeros would make every item's future 0.
is_seldom_zero <- function(cells, name) {
  zeros <- colSums(cells$values == 0, na.rm = TRUE)
  most <- cells$first <= 1 && nrow(cells$values) > 1 && mean(zeros == 0) > 0.5
  if (most && any(zeros > 0)) {
    warn_lumpy(c(
      "{.arg {name}} is 0 or left out in {counted(sum(zeros), 'cell')}, but
       never for most items.",
      i = "It is taken for a price, which holds until the next value."
    ), "blank")
  }
  most
}
