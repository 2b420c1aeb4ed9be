#' Replay a stock policy on held-out demand
#'
#' Runs the policy of [plan_stock()] or [optimise_stock()] through the last
#' `holdout` periods, from an empty shelf or `on_hand`. Each method learns from
#' the periods before them, and is then given each new period as by `update()`,
#' with new levels at every review. Stock above a fallen level is kept. A period
#' counts once an order placed in the hold-out could have arrived, so the
#' opening stock flatters no method. An item counts from the first review at
#' which it has a history, so all methods are replayed on the same items and
#' cycles, but for those on which a function fails.
#'
#' With prices or costs, the `"normal rule"` of the textbooks is replayed beside
#' the methods: the history's mean over the lead time and review period, plus
#' the multiple of its standard deviation that the target or the costs ask for.
#'
#' @section Today's rules:
#' `current_level` and `current_reorder_point` are replayed as the method
#' `"current"`, with the same lead times, packs and minimums. The plot shows
#' them as one point, to be read against the curve at the same service. Levels
#' that were set with knowledge of the replayed months flatter themselves, so
#' give those that were in force when the hold-out began.
#'
#' The result's attribute `"saving"` has that reading for each `method`: today's
#' `fill_rate`, the `current` stock on hand, the stock `needed` to meet as much,
#' and the `saving`. These are in money if there are prices, and `NA` if no
#' target met that much.
#'
#' @section Within a period:
#' Lead times and review periods may be fractions, and a history does not say
#' when in a period its demand came. So that demand is split into equal orders,
#' each at a random moment. Their size comes from the periods before the
#' hold-out: it is the variance of the item's demands over their mean, and no
#' less than a lumpy item's whole order. A steady item's demand thus flows, and
#' a lumpy item's comes at once. With whole times, the split plays no part.
#'
#' With `lead_time_sd`, lead times are lognormal, and drift so slowly that no
#' order overtakes another. The random numbers come from each item's name, so
#' every method and every run meets the same ones.
#'
#' @section Terms:
#' `previous = TRUE` keeps levels steady from one review to the next, and a plan
#' does so starting from its own. `cash` is the limit at each review. It and
#' `supplier_minimum` need one whole `review_period` for all items. A
#' `shelf_life` limits the orders, but no stock expires in the replay. The
#' normal rule follows only packs, minimums, `min_level` and `max_level`.
#'
#' @inheritParams backtest
#' @inheritParams plan_stock
#' @param lead_time Time from order to arrival, in any form that [plan_stock()]
#'   takes. A few items of a column that are too long for the history are left
#'   out, with a warning.
#' @param service_level,fill_rate Numeric vector of targets between 0 and 1,
#'   each of which is replayed; or a string that names a column of them. Give
#'   one of the two.
#' @param holdout Whole number of periods to replay. `NULL` means a quarter of
#'   the history, or the longest lead time and review period if that is more.
#' @param by String: a row per `"method"` and target, or per `"item"` as well.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune`;
#'   further [terms][lumpy-terms]; and the `budget`, `cash` or `weight`
#'   of [optimise_stock()].
#' @param optimise `TRUE` to plan as [optimise_stock()] does, for each
#'   `fill_rate` of the whole catalogue. A `budget` or `cash` implies it.
#' @param count String: what `optimise` counts, `"units"` or `"demands"`.
#' @param on_hand Numbers: each item's stock when the hold-out begins. It is one
#'   value, one per item or the name of a column, as are the next two.
#' @param current_level,current_reorder_point Numbers: the maximum that each
#'   item has today, and the stock at or below which it is ordered. A blank
#'   level is 0, and with a blank point any fall below the level is ordered.
#' @return A tibble of `method`, `target`, `achieved_service` (the share of
#'   cycles with no shortage), `achieved_fill_rate` (the share of all units met
#'   at once), `mean_stock` (units on hand per item at the end of a period),
#'   `cycles`, `loss` and `tied`. `autoplot()` draws service against stock. Give
#'   the result to [fit_demand()] as `method` to fit the winner.
#'
#'   `achieved_demands` is the share of demands met in full. With `price` there
#'   are `achieved_value` (the fill rate by value), `stock_value` (the mean
#'   value on hand) and `investment` (that of the levels). With costs, `cost` is
#'   the total over the periods that count, with that of any order lines, and
#'   `loss` is the same. `purchases` (in money, or without prices in units),
#'   `order_lines` and `level_changes` are totals over the whole hold-out.
#'
#'   Otherwise `loss` charges `1 - target` for each unit held through a period
#'   and `target` for each unit not met at once, per period and over the
#'   history's mean absolute change; under a budget it charges 1 for each unit
#'   not met. Methods are ranked by its mean over items and targets, with ties
#'   as in [backtest()].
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
                           lead_time_unit = NULL, price = NULL,
                           optimise = FALSE, holding_cost = NULL,
                           shortage_cost = NULL, lost_sales = FALSE,
                           pack_size = 1, min_order = 0, keep_obsolete = FALSE,
                           count = "units", on_hand = NULL,
                           current_level = NULL, current_reorder_point = NULL) {
  x <- to_demand(x)
  dots <- rlang::list2(...)
  is_term <- rlang::names2(dots) %in% term_names()
  given <- given_terms(dots[is_term], c("on_order", "reserved"))
  problem <- replay_problem(x, given, threads)
  terms <- problem$terms
  problems <- replay_problems(problem, given, fill_rate %||% service_level, x)
  cover <- terms$lead_time + terms$review_period
  typical <- max(1, round(stats::median(cover, na.rm = TRUE)))
  settings <- method_list(methods, dots[!is_term], x, substitute(methods))
  settings <- lapply(settings, default_lead_time, typical)
  specs <- lapply(settings, settings_spec, x)
  in_money <- !is.null(terms$price) || problem$goal == "cost"
  has_target <- problem$goal == "cost" || !is.null(problems[[1]]$terms$target)
  if (in_money && has_target && !"normal rule" %in% names(specs)) {
    specs["normal rule"] <- list(NULL)
  }
  ends <- review_ends(nrow(x), holdout, cover, terms$review_period)
  current <- current_problem(problem, current_level, current_reorder_point, x)
  if (!is.null(current)) check_method_labels(c(names(specs), "current"))
  by <- check_choice(by, "by", c("method", "item"))
  check_cells(
    c(ncol(x), length(problems), 40 + 10 * length(specs)),
    "Use fewer targets or methods."
  )
  bar <- cli::cli_progress_bar(
    "Replaying",
    total = length(ends) * length(specs)
  )
  actual <- unconstrained(x, 0, nrow(x), problem$threads)
  scale <- cpp_scales(x$values, ends[1], problem$threads)$absolute
  gathering_failures({
    sums <- lapply(specs, replay_method, x, actual, ends, problems, bar)
    result <- new_replay(sums, settings, problems, scale, by, x)
    with_current(result, current, actual, ends[1], by, x)
  })
}

replay_problem <- function(x, given, threads) {
  steady <- !is.null(given$previous) && !isFALSE(given$previous)
  if (rlang::is_bool(given$previous)) given$previous <- NULL
  # Today's open orders were not those of that time.
  if (!is.null(given$on_hand)) given$on_order <- 0
  problem <- stock_problem(x, given, replay_goal(given), threads)
  terms <- problem$terms
  if (!is.numeric(given[["lead_time"]])) {
    problem$terms$lead_time <- replayable(
      terms$lead_time, terms$review_period, x
    )
  }
  cycle <- known_values(ifelse(
    terms$review_period > 0, terms$review_period, pmin(1, terms$lead_time)
  ))
  for (name in intersect(c("cash", "supplier_minimum"), names(given))) {
    if (length(known_values(terms$review_period)) > 1 || any(cycle %% 1 != 0)) {
      abort_lumpy(
        "{.arg {name}} needs one whole {.arg review_period} for all the items."
      )
    }
  }
  c(problem, steady = steady)
}

replay_goal <- function(given) {
  goal <- item_goal(given)
  asked <- \(...) any(c(...) %in% names(given))
  optimise <- check_flag(given$optimise %||% FALSE, "optimise")
  if (!optimise && !asked("budget", "cash")) {
    if (asked("weight")) abort_lumpy("{.arg weight} needs {.arg optimise}.")
    return(goal)
  }
  if (!asked("price") || asked(setdiff(item_goal_terms, "optimise"))) {
    abort_lumpy(
      "{.arg optimise} needs {.arg price}, and aims at a {.arg fill_rate}, a
       {.arg budget} or {.arg cash}."
    )
  }
  "optimised"
}

# A problem for each target.
replay_problems <- function(problem, given, targets, x) {
  optimised <- problem$goal == "optimised"
  if (optimised) check_priced(problem)
  cash_alone <- !is.null(given$cash) && is.null(given$fill_rate)
  if (!is.null(given$budget) || cash_alone) {
    problem$aim <- catalogue_aim(given$fill_rate, given$budget, given$cash)
    return(list(problem))
  }
  if (problem$goal == "cost") {
    return(list(problem))
  }
  arg <- if (optimised) "fill_rate" else problem$goal
  targets <- if (rlang::is_string(targets) && !optimised) {
    list(item_targets(targets, arg, x))
  } else {
    unname(check_probability(targets, arg, single = FALSE))
  }
  lapply(targets, function(target) {
    problem$terms$target <- target
    problem$aim <- if (optimised) catalogue_aim(target, NULL)
    problem
  })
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

# The number of periods seen each time that the methods plan anew.
review_ends <- function(periods, holdout, cover, review) {
  cover <- ceiling(max(0, cover, na.rm = TRUE))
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
  review <- known_values(review)
  together <- length(review) == 1 && review %% 1 == 0
  seq(periods - holdout, periods - 1, by = if (together) max(1, review) else 1)
}
