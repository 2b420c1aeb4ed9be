#' Add new periods to a fit
#'
#' @description
#' `update()` adds the latest demand to a fit, so that its forecasts start from
#' the new last period.
#'
#' ```r
#' fit <- update(fit, "sales-march.csv")
#' ```
#'
#' The initial values, smoothing factors, seasons and anything else that was
#' learned stay as they were; call [fit_demand()] again to learn them afresh.
#'
#' @details
#' A file or a data frame is read as the fit's own table was: with the same
#' columns, computed columns, filter, sign, date order and periods.
#'
#' The method is run again over the old and new periods, so the time taken grows
#' with the whole history. ADIDA and IMAPA choose their blocks and factors anew.
#'
#' @section Items:
#' Items are matched by name; a code that has lost its leading zeros still
#' matches. An item that a table leaves out is taken to have sold nothing in the
#' new periods, and a new item to have sold nothing before them. If the factors
#' differ by item, a new item gets their median. A matrix must have every item,
#' and if it has no column names, they must be in the fit's order.
#'
#' Per-item columns such as stock on hand take the new table's values; an item
#' without a row there keeps its old ones. A new item's covariates count once
#' you join them to the fit, with [add_item_data()].
#'
#' @section Periods:
#' A refreshed export may overlap the history. A period that it covers from its
#' start takes its values, with a message about any that changed. If it begins
#' within a period, only its lines after the fit's last date are added to that
#' period. You are warned if its earlier lines there differ from the fit's
#' totals, since they may be corrections or late lines: `overlap` says which.
#'
#' Periods before the fit's first are left out. A gap between the old and new
#' periods counts as no demand, with a warning.
#'
#' A table or a catalogue without dates is aligned with the history where its
#' labels or its values repeat it. Otherwise it is taken to start after the last
#' period, as a plain vector or matrix always is.
#'
#' @param object A `lumpy_fit` from [fit_demand()].
#' @param overlap String or `NULL`: what the lines are in the periods that both
#'   have. `"add"` says that they are late lines, and adds them all. `"replace"`
#'   takes them as those periods whole. `"keep"` says that the lines of the
#'   first such period are in the fit already, up to its last date.
#' @param new_data The paths of files, or anything that [as_demand()] takes. For
#'   a fit of several items, a numeric vector is one period.
#' @inheritParams forecast_hes
#' @return A `lumpy_fit` of the old and new periods.
#' @examples
#' fit <- fit_demand(c(0, 2, 0), "croston", init = "first")
#' forecast(update(fit, c(0, 4)))
#' @export
update.lumpy_fit <- function(object, new_data, threads = NULL, ...,
                             overlap = NULL) {
  check_dots(...)
  object <- check_fit(object, "object")
  threads <- check_threads(threads)
  x <- object$data
  joined <- line_up(x, new_data, "new_data")
  joined$overlap <- if (!is.null(overlap)) {
    check_choice(overlap, "overlap", c("keep", "add", "replace"))
  }
  with_items(object, merge_demand(x, joined, "new_data"), threads)
}

# The fit of a catalogue that may have further periods and items.
with_items <- function(fit, x, threads = check_threads()) {
  spec <- extend_spec(x, nrow(x), with_factors_for(fit$spec, ncol(x)))
  spec$whole <- NULL
  new_fit(x, spec, fit$window, threads)
}

# Further items, up to n, get the median of factors that differ by item.
with_factors_for <- function(spec, n) {
  spec[c("alpha", "beta")] <- lapply(spec[c("alpha", "beta")], function(f) {
    if (length(f) == 1) f else c(f, rep(stats::median(f), n - length(f)))
  })
  spec
}

# The generics are in other files.
# nolint start: object_name_linter.

#' @export
add_item_data.lumpy_fit <- function(x, data, ..., sum = NULL, add_new = FALSE,
                                    keep = NULL, latest = NULL) {
  x <- check_fit(x, "x", model = FALSE)
  joined <- add_item_data(
    x$data, data, ...,
    sum = {{ sum }}, add_new = add_new, keep = keep, latest = {{ latest }}
  )
  used <- function(data) {
    group_columns(data)[c(x$spec$groups, x$spec$covariates)]
  }
  if (ncol(joined) > ncol(x$data)) {
    with_items(check_fit(x, "x"), joined)
  } else if (identical(used(x$data), used(joined))) {
    replace(x, "data", list(joined))
  } else {
    with_data(check_fit(x, "x"), joined)
  }
}

#' @export
add_open_orders.lumpy_fit <- function(x, data, ..., quantity = NULL,
                                      due = NULL) {
  x <- check_fit(x, "x", model = FALSE)
  x$data <- add_open_orders(
    x$data, data, ...,
    quantity = {{ quantity }}, due = {{ due }}
  )
  x
}

#' @export
add_customer_orders.lumpy_fit <- function(x, data, ..., quantity = NULL,
                                          due = NULL) {
  x <- check_fit(x, "x", model = FALSE)
  x$data <- add_customer_orders(
    x$data, data, ...,
    quantity = {{ quantity }}, due = {{ due }}
  )
  x
}

#' @export
mark_stockouts.lumpy_fit <- function(x, out, ...) {
  x <- check_fit(x, "x")
  with_data(x, mark_stockouts(x$data, out, ...))
}

#' @export
add_events.lumpy_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  data <- add_events(x$data, ...)
  unknown <- setdiff(names(data$events), names(x$data$events))
  if (length(unknown) > 0) {
    abort_lumpy(c(
      "The fit has learned nothing of an event {.val {unknown[1]}}.",
      i = "Add it to the catalogue, {.code x$data}, and fit that."
    ))
  }
  with_data(x, data)
}

# nolint end

with_data <- function(fit, x) {
  new_fit(x, fit$spec, fit$window, check_threads())
}
