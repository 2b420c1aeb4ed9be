#' Mark stock-outs, promotions and other events
#'
#' `mark_stockouts()` records when an item could not be sold, so that the lack
#' of sales in those periods neither lowers its forecast nor makes it look
#' obsolete. `add_events()` records anything that is known in advance, such as
#' promotions, holidays or prices. [fit_demand()] then estimates the effect of
#' each event, whichever method you use. Neither function changes the recorded
#' sales.
#'
#' ```r
#' out <- data.frame(item = "bolt", from = "2024-03-10", to = "2024-04-06")
#' sales <- mark_stockouts(sales, out)
#' sales <- add_events(sales, promotion = "promotions.csv")
#' fit <- fit_demand(sales)
#' ```
#'
#' @section Forms:
#' `out` and each event take the same forms, with the same meaning. A table is a
#' data frame or the path of a file, and is matched by item and date.
#'
#' * **Dates**: a vector of dates, or a table of items and dates. A date stands
#'   for that one day, and "2024-03" for the whole month. If the dates are all
#'   first days of the catalogue's periods, or all last days, they stand for
#'   those whole periods.
#' * **Flags or numbers**: a table of items and dates with a column of values, a
#'   table in any other layout of [read_demand()], a vector, a matrix or a
#'   catalogue. Flags may be words such as "yes" and "no". Without dates, the
#'   first row is the catalogue's first period. `NA`, and whatever is left out,
#'   counts as 0, except in a price (see Prices).
#' * **Spells**: a table with the first and last day of each stretch of time, in
#'   columns such as `from` and `to`, and perhaps a value. Where spells overlap,
#'   the one that starts later counts.
#'
#' A date or a spell counts for the share of the period that it covers: six days
#' out of stock are a fifth of April. A single series, or a table with no item
#' column, applies to every item. A table with only one of the catalogue's keys,
#' such as the store, applies to every item in that store.
#'
#' A spell whose last day is blank, or over ten years after the history, has no
#' end, and continues into the periods that `update()` adds. To end it, give it
#' again with its last day. A complete stock-out also ends when `update()`
#' brings a sale of the item.
#'
#' @section Stock-outs:
#' If an item was out of stock for a share `s` of a period, it is expected to
#' sell `1 - s` times its usual demand. A period that was out of stock
#' throughout is ignored, whatever was sold in it, and backtests do not score
#' it. Further calls add to the stock-outs that are already marked.
#'
#' @section Events:
#' An event with the value `x` multiplies demand by `exp(effect * x)`, where `x`
#' is kept within the range that it had in the history. Beyond the periods
#' given, an event is taken to be 0. If you add an event under a name that is
#' already in use, the new values replace the old ones for the items that they
#' cover, from their first period to their last.
#'
#' When you add events to a fit, the effects are not estimated again, so next
#' month's promotions can be added without refitting. The effect of an event
#' that never changes in the history cannot be estimated, and [fit_demand()]
#' warns of it.
#'
#' @section Prices:
#' An event whose values are not just 0 and 1 is treated as a price in two
#' cases:
#'
#' * Its name ends in "price", and does not name an offer as `promo_price` does.
#' * It is not given as spells, it starts with the history, and for most of its
#'   items it is never 0.
#'
#' Each price holds until the item's next one, and the last holds indefinitely,
#' so a list of price changes is enough. A zero is treated as a blank, and
#' several lines on one date are averaged. A price with a first and a last day
#' holds only between those days, provided that another price covers the time
#' outside them.
#'
#' Prices are measured relative to each item's own price at the end of the
#' history, so adding a later price changes nothing before it. If prices are
#' over twice as high for some items as for others, `x` is the logarithm of the
#' price, so that a cut of 30% has the same effect on a cheap item as on an
#' expensive one. In that case, a price of over ten times the item's reference
#' price, or under a tenth of it, is ignored.
#'
#' @inheritParams add_item_data
#' @param out Logical, or numbers from 0 to 1: where the item could not be sold,
#'   or the share of the period. See Forms.
#' @param ... For `mark_stockouts()`, arguments of [read_demand()] that say how
#'   to read a table, such as `date_order`, `filter` or `quantity`. For
#'   `add_events()`, named events, for past and future periods: see Forms. Give
#'   an event's table such arguments as `list("fairs.csv", date_order = "dmy")`.
#' @return `x`, with the stock-outs or events added. `[` and `update()` keep
#'   them.
#' @seealso `vignette("seasons")`
#' @examples
#' sales <- ts(c(9, 11, 10, 12, 8, 10, 0, 0), start = 2025, frequency = 12)
#' forecast(fit_demand(mark_stockouts(sales, sales == 0)))
#'
#' offer <- rep(c(0, 0, 0, 1), 7)
#' sales <- add_events(2 + 10 * offer[1:24], promotion = offer)
#' fit <- fit_demand(sales)
#' fit
#' forecast(fit, h = 4)
#' @export
mark_stockouts <- function(x, out, ...) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("mark_stockouts")
}

#' @export
mark_stockouts.default <- function(x, out, ...) {
  x <- to_demand(x)
  asked <- asked_of_caller(
    if (!missing(out)) names(out), rlang::enquos(...), marks_arguments
  )
  marks <- read_marks(
    x, out, "out", asked, joining_call("mark_stockouts", out, "out")
  )
  cells <- lay_marks(x, marks)
  marks <- cells_marks(cells)
  shares <- vctrs::vec_rbind(marks, cells$ongoing)
  odd <- which(shares$value < 0 | shares$value > 1 + 1e-9)
  if (length(odd) > 0) {
    abort_lumpy(c(
      "{.arg out} must be TRUE, or a share of the period from 0 to 1.",
      x = "It has {shares$value[odd[1]]} in
           {format_period(x$calendar, shares$period[odd[1]])}.",
      i = "Divide a number of days by the days in the period."
    ), "data")
  }
  marks$value <- pmin(marks$value, 1)
  before <- list(marks = x$stockouts, ongoing = x$ongoing)
  before <- without_restated(before, marks, ncol(x))
  x$stockouts <- combine_marks(before$marks, marks, ncol(x))
  if (!is.null(c(before$ongoing, cells$ongoing))) {
    x$ongoing <- combine_marks(before$ongoing, cells$ongoing, ncol(x))
  }
  x
}

#' @rdname mark_stockouts
#' @export
add_events <- function(x, ...) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("add_events")
}

#' @export
add_events.default <- function(x, ...) {
  x <- to_demand(x)
  events <- rlang::enquos(...)
  if (!rlang::is_named(events) || anyDuplicated(names(events))) {
    abort_lumpy(c(
      "Each event must have a name of its own.",
      i = "For example, {.code add_events(x, promotion = offers)}."
    ))
  }
  for (name in names(events)) {
    before <- x$events[[name]]
    marks <- read_event(x, events[[name]], name)
    cells <- event_cells(x, marks, name, before)
    x$events[[name]] <- with_cells(before, cells, ncol(x))
  }
  x
}

# An event may be written as list(table, arguments), since add_events() has no
# other place for those that say how to read it.
read_event <- function(x, event, name) {
  parts <- list(event)
  if (rlang::quo_is_call(event, "list") && length(rlang::call_args(event))) {
    parts <- rlang::as_quosures(
      rlang::call_args(event), rlang::quo_get_env(event)
    )
  }
  check_known_arguments(parts[-1], marks_arguments)
  data <- rlang::eval_tidy(parts[[1]])
  call <- sprintf(
    "add_events(%s, %s = list(%s, %%s))", passed_as(NULL, "x"),
    short_code(NULL, as.name(name), "event"),
    short_code(data, rlang::quo_get_expr(parts[[1]]), "table")
  )
  read_marks(x, data, name, check_asked(dots_values(parts[-1])), call, name)
}
