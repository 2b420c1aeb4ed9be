#' Compare methods on held-out demand
#'
#' Forecasts `h` periods ahead from each of several origins, the last of which
#' holds out the final `h` periods. Starts, tuning, pooling and seasons are
#' learned anew at each origin, from the data before it. Events are known ahead.
#'
#' @section Ties:
#' `tied` is `TRUE` for the best method, and for each whose loss is not above
#' the best's in a paired t test at 95%, over the items (or, with under 20, over
#' items and origins). Among those, [fit_demand()] takes not the luckiest but
#' the one that copes with most kinds of item, in this order: pooled, HES, TSB,
#' IMAPA, ADIDA, SES, the other Croston variants (with `"auto"` and `"ma"`), and
#' the benchmarks.
#'
#' @inheritSection accuracy.lumpy_fit Scores
#' @inheritParams fit_demand
#' @param methods Character vector of methods of [fit_demand()], or a list whose
#'   elements are such names or lists of its arguments, as in
#'   `list("hes", tuned = list(method = "tsb", tune = "catalogue"))`. Names
#'   become the labels. A result of `backtest()` stands for its methods.
#' @param h Whole number of periods forecast from each origin.
#' @param origins Whole number of origins.
#' @param by String: a row per `"method"`, per method and `"item"`, or per
#'   method and `"origin"`.
#' @param step Whole number of periods between origins.
#' @param against String or `NULL`: the label of a method with which to compare
#'   the others, by `rgrmse` and `pb` (see [metrics]).
#' @param probs Numeric vector of probabilities. The column `pinball` is the
#'   pinball loss of these quantiles of total demand over the `h` periods,
#'   scaled as `mase` is, and `coverage` is the share of totals at or below
#'   them. Both are averaged over `probs`.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune`. For
#'   `loss = "lead_time"`, the lead time is `h` unless given.
#' @return A tibble of `method`, the scores and `tied`, with `item` and any
#'   keys, or `origin` (the last period seen), as `by` asks. Printing ranks the
#'   methods by `rate_rmsse`, and `autoplot()` draws that. Give the result to
#'   [fit_demand()] as `method` to fit the winner.
#' @examples
#' y <- simulate_demand(300, 60, 0.4, pattern = "decreasing", seed = 1)
#' methods <- list(
#'   "croston", "hes", "zero",
#'   tuned_tsb = list(method = "tsb", tune = "catalogue")
#' )
#' scores <- backtest(y, methods, h = 6, against = "croston")
#' scores
#' autoplot(scores)
#' fit_demand(y, scores)
#' @export
backtest <- function(x, methods = c("croston", "sba", "tsb", "hes", "pooled"),
                     h = 1, origins = 3, by = "method", step = h,
                     against = NULL, probs = 0.95, threads = NULL, ...) {
  x <- to_demand(x)
  h <- check_count(h, "h", max = limits$lead_time)
  probs <- check_probability(probs, "probs", single = FALSE)
  settings <- lapply(method_list(methods, list(...)), default_lead_time, h)
  specs <- lapply(settings, settings_spec, x)
  ends <- origin_ends(nrow(x), h, origins, step)
  by <- check_choice(by, "by", c("method", "item", "origin"))
  if (!is.null(against)) {
    check_choice(against, "against", names(specs))
  }
  if (by == "item") {
    check_cells(c(ncol(x), length(specs), 30), "Compare fewer methods.")
  }
  threads <- check_threads(threads)

  # Terms are added up as they come, so memory does not grow with the origins.
  totals <- cases <- lapply(specs, function(spec) NULL)
  unscored <- 0
  cli::cli_progress_bar("Backtesting", total = length(ends) * length(specs))
  for (end in ends) {
    actual <- unconstrained(x, end, h, threads)
    basis <- scoring_basis(x, end, actual, threads)
    for (label in union(against, names(specs))) {
      spec <- learn_spec(x, end, specs[[label]], threads)
      state <- final_state(x, end, spec, threads)
      forecasts <- forecasts_ahead(x, end, spec, state, h, threads)
      if (identical(label, against)) {
        basis$rival <- forecasts
      }
      terms <- score_terms(basis, forecasts)
      future <- item_outlooks(x, end, spec, state, threads, h)
      terms <- c(terms, quantile_terms(basis, future, probs, terms$scored))
      unscored <- unscored + terms$unscored
      totals[[label]] <- add_terms(totals[[label]], terms, by)
      cases[[label]] <- add_cases(cases[[label]], terms$rate_msse)
      cli::cli_progress_update()
    }
  }
  warn_unscored(unscored, demand_items(x))
  new_backtest(
    backtest_frame(totals, x, ends, by), settings, h, length(ends),
    tied_with_best(do.call(cbind, cases))
  )
}

# The number of periods seen at each origin.
origin_ends <- function(periods, h, origins, step) {
  origins <- check_count(origins, "origins")
  step <- check_count(step, "step")
  needed <- h + (origins - 1) * as.double(step) + 2
  if (periods < needed) {
    abort_lumpy(c(
      "The history is too short for {counted(origins, 'origin')}.",
      x = "They need {with_commas(needed)} periods, and there are
           {with_commas(periods)}.",
      i = "Use fewer {.arg origins}, or a smaller {.arg h} or {.arg step}."
    ), "data")
  }
  periods - h - step * (rev(seq_len(origins)) - 1L)
}

backtest_frame <- function(totals, x, ends, by) {
  frames <- Map(function(terms, label) {
    origin <- if (by == "origin") list(origin = period_at(x$calendar, ends))
    score_frame(c(list(method = label), origin), terms, if (by == "item") x)
  }, totals, names(totals))
  vctrs::vec_rbind(!!!unname(frames))
}
