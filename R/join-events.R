#' Mark stock-outs, promotions and other events
#'
#' `mark_stockouts()` says when an item could not be sold, so that its silence
#' then lowers no forecast and is no sign of obsolescence. `add_events()` adds
#' anything that is known ahead, such as promotions or holidays, whose effect
#' [fit_demand()] then learns for every method. Neither changes the recorded
#' sales.
#'
#' @section Forms:
#' `out` and each event take the same forms, with the same meaning. A table is a
#' data frame or the path of a file, and is matched by item and date.
#'
#' * **Dates**: a vector of them, or a table of items and dates. A date stands
#'   for its day, and "2024-03" for its month. If all the dates begin periods of
#'   the catalogue, or all end them, they stand for those periods.
#' * **Flags or numbers**: a table as above with a column of them, a table in
#'   any other layout of [read_demand()], a vector, a matrix or a catalogue.
#'   Flags may be words such as "yes" and "no". Without dates, the first row is
#'   the catalogue's first period. `NA`, and whatever is left out, counts as 0,
#'   but see Prices.
#' * **Spells**: a table with each one's first and last day, such as `from` and
#'   `to`, and perhaps a value. Where spells overlap, the one that starts later
#'   counts.
#'
#' Each counts for its share of a period: six days out of stock are a fifth of
#' April. A series or a table without items holds for all of them, and a table
#' by one of the keys, such as the store, for all of its items.
#'
#' A spell whose last day is blank, or over ten years ahead, goes on through
#' `update()`. To end it, give it again with its last day. A stock-out also ends
#' when `update()` brings a sale of the item.
#'
#' @section Stock-outs:
#' A period that was out for a share `s` is expected to sell `1 - s` of the
#' usual. A whole period tells nothing, whatever it sold, and backtests do not
#' score it. Further calls add to the marks.
#'
#' @section Events:
#' A value `x` multiplies demand by `exp(effect * x)`, where `x` is kept within
#' the range of the history. Beyond the periods given, an event is taken to be
#' 0. It overrules an earlier one of the same name for the items that it has,
#' from its first period to its last.
#'
#' For a fit, the effects stay as they were learned, so that next month's
#' promotions can be added without fitting again. An event that never changes in
#' the history has no known effect, and [fit_demand()] warns of it.
#'
#' @section Prices:
#' An event is taken for a price if its name ends in "price", unless it names an
#' offer, as `promo_price` does. So is any, other than spells, that starts with
#' the history and is never 0 for most of its items. Each value holds until the
#' item's next, and the last for ever, so a list of changes will do. Zeros are
#' blanks, and several lines on one date are averaged.
#'
#' A price with a first and a last day holds only between them, if another holds
#' then. Each price counts from the item's own at the end of the history, so a
#' later price changes nothing before it.
#'
#' If prices are over twice as high for some items as for others, `x` is their
#' logarithm: a cut of 30% then does the same for a cheap item as for a dear
#' one. A price of over ten times the one that it counts from, or under a tenth,
#' is then ignored.
#'
#' @inheritParams add_item_data
#' @param out Logical, or numbers from 0 to 1: where the item could not be sold,
#'   or the share of the period. See Forms.
#' @param ... For `mark_stockouts()`, arguments of [read_demand()] that say how
#'   to read a table, such as `date_order`, `filter` or `quantity`. For
#'   `add_events()`, named events, for past and future periods: see Forms. Give
#'   an event's table such arguments as `list("fairs.csv", date_order = "dmy")`.
#' @return `x`, with the marks. `[` and `update()` keep them.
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
