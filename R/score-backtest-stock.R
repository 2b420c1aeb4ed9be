#' Replay a stock policy on held-out demand
#'
#' Runs the policy of [plan_stock()] through the last `holdout` periods. Each
#' method learns from the periods before them, and is then given each new period
#' as by `update()`, with new levels at every review. Unmet demand waits, and
#' stock above a fallen level is kept. A period counts once an order placed in
#' the hold-out could have arrived, so the opening stock flatters no method.
#' An item counts from the first review at which it has a history, so all
#' methods are replayed on the same items and cycles.
#'
#' @inheritParams backtest
#' @inheritParams demand_quantiles
#' @param lead_time Time from order to arrival, in any form that [plan_stock()]
#'   takes. A few items of a column that are too long for the history are left
#'   out, with a warning.
#' @param service_level,fill_rate Numeric vector of targets between 0 and 1,
#'   each of which is replayed. Give one of the two.
#' @param review_period Whole number of periods between orders.
#' @param holdout Whole number of periods to replay. `NULL` means a quarter of
#'   the history, or the longest lead time and review period if that is more.
#' @param by String: a row per `"method"` and target, or per `"item"` as well.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune`.
#' @return A tibble of `method`, `target`, `achieved_service` (the share of
#'   cycles with no shortage), `achieved_fill_rate` (the share of all units met
#'   at once), `mean_stock` (units on hand per item at the end of a period),
#'   `cycles`, `loss` and `tied`. `autoplot()` draws service against stock. Give
#'   the result to [fit_demand()] as `method` to fit the winner.
#'
#'   `loss` charges `1 - target` for each unit held through a period and
#'   `target` for each unit not met at once, per period and over the history's
#'   mean absolute change. Methods are ranked by its mean over items and
#'   targets, with ties as in [backtest()].
#' @examples
#' y <- simulate_demand(300, 48, probability = 1:300 / 400, seed = 1)
#' replay <- backtest_stock(y, c("hes", "pooled"), 2, c(0.8, 0.9, 0.95))
#' replay
#' autoplot(replay)
#' @export
backtest_stock <- function(x, methods = c("hes", "tsb", "pooled"), lead_time,
                           service_level = c(0.8, 0.9, 0.95, 0.99),
                           fill_rate = NULL, review_period = 0, holdout = NULL,
                           by = "method", threads = NULL, ...,
                           lead_time_unit = NULL) {
  x <- to_demand(x)
  goal <- stock_goal(service_level, fill_rate, !missing(service_level))
  policy <- list(
    lead_time = item_lead_times(lead_time, lead_time_unit, x),
    review = check_count(review_period, "review_period", 0, limits$lead_time),
    targets = check_probability(goal$target, goal$arg, single = FALSE),
    by_fill_rate = goal$arg == "fill_rate"
  )
  if (missing(lead_time) || !is.numeric(lead_time)) {
    policy$lead_time <- replayable(policy$lead_time, policy$review, x)
  }
  cover <- policy$lead_time + policy$review
  check_cover(cover)
  typical <- max(1, round(stats::median(cover, na.rm = TRUE)))
  settings <- lapply(
    method_list(methods, list(...)), default_lead_time, typical
  )
  specs <- lapply(settings, settings_spec, x)
  ends <- review_ends(nrow(x), holdout, max(cover, na.rm = TRUE), policy$review)
  by <- check_choice(by, "by", c("method", "item"))
  check_cells(
    c(ncol(x), length(policy$targets), length(ends) + 6 * length(specs)),
    "Use fewer targets, or a shorter {.arg holdout}."
  )
  threads <- check_threads(threads)

  actual <- unconstrained(x, ends[1], nrow(x) - ends[1], threads)
  bar <- cli::cli_progress_bar(
    "Replaying",
    total = length(ends) * length(specs)
  )
  sums <- lapply(specs, function(spec) {
    levels <- planned_levels(x, spec, ends, policy, threads, bar)
    lapply(levels, function(planned) {
      cpp_replay(actual, planned, policy$lead_time, policy$review, threads)
    })
  })
  scale <- cpp_scales(x$values, ends[1], threads)$absolute
  new_replay(sums, settings, policy, scale, by, x)
}

# A column's few lead times that outlast the history must not stop the rest.
replayable <- function(lead_time, review, x) {
  long <- lead_time + review > nrow(x) - 2
  if (!any(long, na.rm = TRUE) || is_most(long)) {
    return(lead_time)
  }
  long <- which(long)
  warn_lumpy(
    "The history is too short to replay {counted(length(long), 'item')}, such as
     {.val {demand_items(x)[long[1]]}}; the results there are NA.", "missing"
  )
  replace(lead_time, long, NA)
}

# The number of periods seen at each review.
review_ends <- function(periods, holdout, cover, review) {
  if (cover == 0) {
    abort_lumpy("{.arg lead_time} and {.arg review_period} cannot both be 0.")
  }
  holdout <- check_count(holdout %||% max(periods %/% 4, cover), "holdout")
  if (holdout < cover) {
    abort_lumpy(
      "{.arg holdout} must be at least the longest lead time and review period,
       {cover}."
    )
  }
  if (holdout > periods - 2) {
    abort_lumpy(c(
      "The history is too short to hold out {counted(holdout, 'period')}.",
      x = "It has {with_commas(periods)}, and two are needed to fit.",
      i = "Use a smaller {.arg holdout}, {.arg lead_time} or
           {.arg review_period}."
    ), "data")
  }
  seq(periods - holdout, periods - 1, by = max(1, review))
}

# For each target, a reviews x items matrix of stock levels.
planned_levels <- function(x, spec, ends, policy, threads, bar) {
  spec <- learn_spec(x, ends[1], spec, threads)
  reviews <- lapply(ends, function(end) {
    spec <- extend_spec(x, end, spec)
    state <- final_state(x, end, spec, threads, ends[1])
    future <- item_outlooks(
      x, end, spec, state, threads, policy$lead_time + policy$review
    )
    # Only the pooled method has a level for an item with no history.
    unseen <- state$periods == 0
    cli::cli_progress_update(id = bar)
    lapply(policy$targets, function(target) {
      plan <- cpp_plan(
        future, policy$lead_time, as.double(policy$review), target,
        policy$by_fill_rate, threads
      )
      replace(plan$level, unseen, NA)
    })
  })
  lapply(seq_along(policy$targets), function(k) {
    do.call(rbind, lapply(reviews, `[[`, k))
  })
}
