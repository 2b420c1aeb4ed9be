# Lays marks on a catalogue's calendar, as cells: a matrix of `values` from
# period `first` on, with a column for each of its `items`.

# Whether these are names of regular prices. A name such as `promo_price` is
# not: that price applies only during the offer, and must not be carried
# forward.
is_price_name <- function(names) {
  offer <- "promo|offer|special|discount|deal|clearance|reduced|half"
  grepl("prices?$", tolower(names)) & !grepl(offer, tolower(names))
}

# Converts the result of read_marks() to cells. Each value is weighted by the
# share of the period that it covers. Spells with no end are also returned as
# `ongoing` marks.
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

# As lay_marks(), for prices, each of which is `held` until the item's next.
# `before` is the existing event of that name, or NULL. If it extends past the
# last new date, the new prices end with the period of that date. A price given
# as a spell ends on its own last day, so it may cover only a `share` of some
# periods.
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

# The `kept` spells, sorted as cpp_lay_spells() needs them. Spells with the same
# group, start and end are replaced by their mean.
sorted_spells <- function(spells, kept) {
  spells <- tibble::as_tibble(spells)[kept, ]
  spells <- spells[order(spells$group, spells$from, -spells$to), ]
  run <- vctrs::vec_identify_runs(spells[c("group", "from", "to")])
  first <- which(!duplicated(run))
  # Averaging differences from the first value avoids rounding error when all
  # the values are equal.
  extra <- rowsum(spells$value - spells$value[first][run], run) / tabulate(run)
  replace(spells[first, ], "value", list(spells$value[first] + c(extra)))
}

# The `mean` value of the spells in each period, and the `share` of the period
# that they cover, for the groups `at` and the periods that these `times` span.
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

# An event's cells, treated as prices if it looks like a price. `before` is the
# existing event of that name, or NULL.
event_cells <- function(x, marks, name, before) {
  values <- marks$values %||% marks$spells$value
  # A list of the days of an event has no zeros, just as a price has none, but
  # it can be told apart because all its values are 1.
  flags <- !any(values != 0 & values != 1, na.rm = TRUE)
  if (!flags && is_price_name(name) && !isFALSE(before$held)) {
    return(lay_prices(x, marks, before))
  }
  cells <- lay_marks(x, marks)
  price <- if (cells$first > 1 && !is.null(before)) {
    before$held
  } else {
    # Spells have their own last days, so having no zeros does not make them
    # prices.
    !flags && (is_price_name(name) ||
      !isFALSE(marks$dated) && is_seldom_zero(cells, name))
  }
  if (price) lay_prices(x, marks, before) else cells
}

# Whether the event starts with the history and is never 0 for most items, as a
# price is. A few items may have zeros: otherwise they would make it an ordinary
# event, whose future value is 0 for every item.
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
