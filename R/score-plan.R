#' How a plan turned out
#'
#' @description
#' `accuracy()` sets what a plan expected beside what happened next. It takes a
#' plan, or its workbook:
#'
#' ```r
#' accuracy(january, "sales.csv")
#' accuracy(read_plan("january.xlsx"), sales, by = "supplier")
#' ```
#'
#' @details
#' The service is that which the plan's stock would have given to the actual
#' demand, had its open orders and its own orders come on time. For each item it
#' counts until a later order could arrive, which is usually the lead time and
#' review period. So it is the service of this month's stock, which may be far
#' from that of the levels. Demand within a period is split as in
#' [backtest_stock()].
#'
#' The expected service is that of the same stock, on paths of demand that are
#' drawn from the forecast. The range holds 90% of those paths, so a right model
#' lands outside it one time in ten. Items are drawn independently. If they rise
#' and fall together, as in a short month, the range is too narrow.
#'
#' There are 1,999 paths for a plan of up to 200 items, and fewer for a larger
#' one, down to 19. That suits a large plan's totals; for single items, score
#' just their rows.
#'
#' Periods that were not observed are left out. The lines of
#' [add_customer_orders()] take their stock, but are no part of the forecast, so
#' leave them out of `actual` as you do out of the history.
#'
#' A workbook can be scored for the first month after it was made, and has
#' ranges only for the whole plan. It does not know how your sales are read, so
#' give it the result of [read_demand()] if they need any arguments.
#' @param object A [plan][lumpy-plan], or a result of [read_plan()].
#' @param actual The path of a file, a catalogue or anything else that
#'   [update.lumpy_fit()] takes. Only the periods after the plan's history are
#'   scored.
#' @param by String: `"plan"` for one row, `"item"`, or the name of a column of
#'   the plan or of its [item_data()].
#' @param ... Must be empty.
#' @return A tibble of any column in `by`, and:
#'
#' | columns | what they hold |
#' |---|---|
#' | `forecast_units`, `actual_units` | the demand |
#' | `forecast_value`, `actual_value` | the same at the plan's prices |
#' | `expected_fill_rate`, `achieved_fill_rate` | units met at once |
#' | `expected_demands`, `achieved_demands` | demands met in full |
#' | `units_low`, `units_high` | the range for `actual_units` |
#' | `fill_rate_low`, `fill_rate_high` | the range for `achieved_fill_rate` |
#' | `demands_low`, `demands_high` | the range for `achieved_demands` |
#' | `periods` | the number of periods that were scored |
#'
#' The service and the ranges are `NA` if the plan was made without `on_hand`.
#' @examples
#' y <- simulate_demand(100, 37, probability = 0.4, seed = 1)
#' fit <- fit_demand(y[1:36, ], "pooled")
#' plan <- plan_stock(fit, 2, on_hand = 6, price = 3)
#' t(accuracy(plan, y[37, ]))
#' @export
accuracy.lumpy_plan <- function(object, actual, by = "plan", ...) {
  check_dots(...)
  case <- bare_case(object, "object")
  fit <- attr(case$plan, "request")$base %||% attr(case$plan, "fit")
  actual <- actual_after(fit$data, actual, "plan", check_threads())
  at <- match(case$plan$item, demand_items(fit$data))
  # A warehouse that the network added has no customers.
  actual <- cbind(actual, 0)[, replace(at, is.na(at), ncol(actual) + 1),
    drop = FALSE
  ]
  columns <- c(as.list(plain_frame(case$plan)), case$fit$data$extra)
  ids <- names(item_frame(case$fit$data))
  expectation <- plan_expectation(case, nrow(actual))
  score_expectation(expectation, actual, columns, by, ids)
}

#' @rdname accuracy.lumpy_plan
#' @export
accuracy.lumpy_written_plan <- function(object, actual, by = "plan", ...) {
  check_dots(...)
  expectation <- attr(object, "expectation")
  if (is.null(expectation)) {
    abort_lumpy(c(
      "The workbook does not say what its plan expected.",
      i = "It is from an earlier version, or its hidden sheets were changed."
    ), "data")
  }
  if (!missing(actual) && is_demand(actual)) {
    expectation$history$items <- current_names(
      expectation$items, check_demand(actual),
      say = invisible
    )
  }
  actual <- actual_after(expectation$history, actual, "plan", check_threads())
  h <- min(nrow(actual), nrow(expectation$forecast))
  if (h < nrow(actual)) {
    inform_lumpy(
      "The workbook covers
       {counted(h, period_noun(expectation$history$calendar))},
       and later ones are not scored."
    )
  }
  first <- \(values) values[seq_len(h), , drop = FALSE]
  expectation$forecast <- first(expectation$forecast)
  expectation$expected <- lapply(expectation$expected, first)
  expectation$ranges <- if (identical(by, "plan")) expectation[["ranges"]][h, ]
  columns <- as.list(plain_frame(object, match(expectation$items, object$item)))
  columns$item <- expectation$items
  if (rlang::is_string(by) && !by %in% names(columns)) by <- plain_header(by)
  score_expectation(expectation, first(actual), columns, by, "item")
}

range_columns <- paste0(
  rep(c("units", "fill_rate", "demands"), each = 2), c("_low", "_high")
)

# `columns` describe the items, and the `ids` among them name them.
score_expectation <- function(expectation, actual, columns, by, ids) {
  check_choice(by, "by", unique(c("plan", names(columns))))
  named <- if (by == "item") ids else setdiff(by, "plan")
  keys <- vctrs::new_data_frame(columns[named], n = ncol(actual))
  groups <- if (by == "item") keys else vctrs::vec_sort(vctrs::vec_unique(keys))
  group <- vctrs::vec_match(keys, groups)
  seen <- !is.na(actual + expectation$forecast)
  total <- function(cells, weight = 1) {
    cells[!seen] <- 0
    known_sums(colSums(cells) * weight, group, nrow(groups))
  }
  value <- function(cells) {
    if (is.null(columns[["price"]])) NA_real_ else total(cells, columns$price)
  }
  expected <- achieved <- ranges <- NULL
  if (!is.null(expectation[["problem"]])) {
    drawn <- drawn_totals(expectation, seen, group, nrow(groups))
    expected <- lapply(drawn, rowMeans)
    ranges <- chance_ranges(drawn)
  }
  if (!is.null(expectation[["supply"]])) {
    achieved <- lapply(achieved_service(expectation, unname(actual)), total)
    expected <- expected %||% lapply(expectation$expected, total)
  }
  share <- function(sums, of) {
    ratio(sums[[paste0(of, "_met")]] %||% NA_real_, sums[[of]] %||% NA_real_)
  }
  ranges <- c(ranges, expectation[["ranges"]])
  ends <- rlang::set_names(range_columns)
  tibble::as_tibble(vctrs::vec_cbind(
    groups,
    forecast_units = total(expectation$forecast), actual_units = total(actual),
    forecast_value = value(expectation$forecast), actual_value = value(actual),
    expected_fill_rate = share(expected, "units"),
    achieved_fill_rate = share(achieved, "units"),
    expected_demands = share(expected, "demands"),
    achieved_demands = share(achieved, "demands"),
    !!!lapply(ends, \(end) as.double(ranges[[end]] %||% NA)),
    periods = nrow(actual), .name_repair = quiet_names
  ))
}

# Each measure over the cells that were `seen`, as groups x paths.
drawn_totals <- function(expectation, seen, group, groups) {
  totals <- list()
  over_drawn_service(expectation, function(drawn, items) {
    paths <- dim(drawn$demand)[2]
    kept <- if (!all(seen[, items])) c(seen[, rep(items, each = paths)])
    at <- unique(group[items])
    for (name in names(drawn)) {
      cells <- if (is.null(kept)) drawn[[name]] else drawn[[name]] * kept
      sums <- rowsum(t(colSums(cells)), group[items], reorder = FALSE)
      totals[[name]] <<- totals[[name]] %||% matrix(0, groups, paths)
      totals[[name]][at, ] <<- totals[[name]][at, ] + sums
    }
  })
  totals
}
