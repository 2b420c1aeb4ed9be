#' Replay a stock policy on held-out demand
#'
#' @description
#' `backtest_stock()` shows what service each forecasting method would have
#' given, and with how much stock, had you planned with it over the last part of
#' the history. This call compares two methods at three fill rates:
#'
#' ```r
#' replay <- backtest_stock(sales, c("hes", "pooled"), lead_time = 2,
#'                          fill_rate = c(0.8, 0.9, 0.95))
#' autoplot(replay)
#' ```
#'
#' @details
#' Each method learns from the periods before the hold-out, and then sees each
#' new period as by `update()`. At every review it sets new levels, as
#' [plan_stock()] or [optimise_stock()] would. Stock above a lowered level is
#' kept.
#'
#' A period is scored only once an order placed in the hold-out could have
#' arrived, so the opening stock favours no method. An item is scored from the
#' first review at which it has a history. All methods thus face the same items
#' and cycles, except where your own function fails.
#'
#' With prices or costs, the textbook `"normal rule"` is replayed too, unless
#' there is a network, or only a budget or cash. Its level is the history's mean
#' demand over the lead time and review period, plus the multiple of the
#' standard deviation that the goal asks for. It follows only packs, minimum
#' orders, `min_level` and `max_level`.
#'
#' @section Terms in a backtest:
#' The stock goes through many reviews, which changes how some
#' [terms][lumpy-terms] work:
#'
#' * `on_hand` is the opening stock, and today's orders are left out.
#' * `previous = TRUE` keeps levels steady from one review to the next. A plan
#'   as `previous` does the same, starting from its own levels.
#' * `cash` is the limit at each review, and needs one `review_period` for all
#'   the items that are bought.
#' * With `location` and `transfer_time`, the plans are those of
#'   [optimise_network()]. Service is that of the customers, and purchases are
#'   the warehouse's. With `location` alone, a surplus moves at each review, as
#'   in [plan_transfers()].
#' * `shelf_life` limits the orders, but no stock expires.
#' * With `lead_time_sd`, lead times drift so slowly that no order overtakes
#'   another.
#'
#' If a lead time or review period is not whole, it matters when in a period the
#' demand came, and the history does not say. Each period's demand is then split
#' into equal orders at random moments. Their size is the variance of the item's
#' demands over their mean, before the hold-out, and is at least a lumpy item's
#' whole order. A steady item's demand is thus spread through the period, and a
#' lumpy item's comes at once.
#'
#' The random numbers depend on each item's name, so every method and every run
#' gets the same ones.
#'
#' @section The loss:
#' Methods are ranked by a `loss` that the true distribution of demand would
#' minimise, under the goal that you give.
#'
#' * **Costs**: the loss is `cost`.
#' * **A target for each item**: each unit held costs `1 - target`, and each
#'   unit short costs `target`. They are counted at the end of each cycle for a
#'   `service_level`, and after each unit or demand for a `fill_rate`. A lost
#'   sale counts as short until its cycle ends. The sum is divided by the number
#'   of cycles or periods, and by the history's mean absolute change (squared,
#'   for units), and is averaged over items.
#' * **A fill rate for the catalogue**: the mean value of the levels, plus the
#'   demand not met in a period, at the price that the last of the service
#'   costs. That price is the same for all methods, and comes from the method
#'   `"mean"` before the hold-out.
#' * **A budget or cash**: the demand not met in a period, by `count` and
#'   `weight`.
#'
#' `tied` compares the rows of one target. The winner is by all targets
#' together.
#'
#' @section Today's rules:
#' `current_level` and `current_reorder_point` are replayed as the method
#' `"current"`, with the same lead times, packs and minimums, and plotted as one
#' point. Give the values from when the hold-out began, since later ones have
#' the benefit of hindsight.
#'
#' With `by = "method"`, the attribute `"saving"` compares each `method` with
#' them. It has today's `fill_rate` and `current` stock on hand, the stock
#' `needed` for that fill rate (`NA` if no target reached it), and the `saving`,
#' in money if there are prices. Both sides are over the items for which both
#' were replayed through the same periods.
#'
#' @inheritParams backtest
#' @inheritParams plan_stock
#' @param methods Character vector of methods of [fit_demand()], or any other
#'   form that [backtest()] takes.
#' @param lead_time Numbers: the [time][lumpy-terms] from order to arrival. If a
#'   few in a column are too long to replay, those items are left out with a
#'   warning.
#' @param service_level,fill_rate Numeric vector of [targets][lumpy-terms] to
#'   replay in turn, or the name of a column of them. Give one of the two.
#' @param holdout Whole number of periods to replay. `NULL` means a quarter of
#'   the history, or the longest lead time and review period if that is more.
#' @param by String: `"method"` gives a row per method and target, and `"item"`
#'   a row per item as well.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune`, and
#'   further [terms][lumpy-terms], such as `budget`, or a network's `location`
#'   and `transfer_time`.
#' @param optimise `TRUE` to plan as [optimise_stock()] does, for each
#'   `fill_rate` of the whole catalogue, or for the classes in a column. A
#'   `budget` or `cash` implies it.
#' @param count String: what a `fill_rate` counts, `"units"` or `"demands"`.
#' @param on_hand Numbers: the [stock][lumpy-terms] when the hold-out begins.
#'   `NULL` means none.
#' @param current_level,current_reorder_point Numbers, or the name of a column:
#'   each item's maximum today, and the stock at or below which it is ordered. A
#'   blank level is 0, and with a blank point any fall below the level is
#'   ordered.
#' @return A tibble, which `autoplot()` draws as service against stock. Give it
#'   to [fit_demand()] as `method` to fit the winner. Beside `method` and
#'   `target`, it has:
#'
#' | column | what it holds |
#' |---|---|
#' | `achieved_service` | the share of the `cycles` that had no shortage |
#' | `achieved_fill_rate` | the share of units met at once |
#' | `achieved_demands` | the share of demands met in full |
#' | `mean_stock` | units on hand per item at the end of a period |
#' | `achieved_value` | with prices, the fill rate by value |
#' | `stock_value`, `investment` | the mean value on hand, and of the levels |
#' | `purchases` | the hold-out's total, in money if there are prices |
#' | `order_lines`, `level_changes` | the hold-out's totals |
#' | `cost` | with costs, the scored periods' total, order lines included |
#' | `loss`, `tied` | the score for ranking, and ties as in [backtest()] |
#'
#' @examples
#' y <- simulate_demand(300, 48, probability = 1:300 / 400, seed = 1)
#' replay <- backtest_stock(y, c("hes", "pooled"),
#'   lead_time = 2, service_level = c(0.8, 0.9, 0.95)
#' )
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
  networked <- !is.null(dots[["transfer_time"]])
  given <- given_terms(dots[is_term], "replay")
  network <- if (networked) {
    check_terms(given, c(verb_terms("network"), "optimise"))
    network_rows(x, given, colMeans(x$values, na.rm = TRUE))
  }
  problem <- replay_problem(x, given, threads, network)
  terms <- problem$terms
  problems <- replay_problems(problem, given, fill_rate %||% service_level, x)
  cover <- supply_times(terms) + terms$review_period
  typical <- max(1, round(stats::median(cover, na.rm = TRUE)))
  settings <- method_list(methods, dots[!is_term], x, substitute(methods))
  settings <- lapply(settings, default_lead_time, typical)
  specs <- lapply(settings, settings_spec, x)
  if (has_normal_rule(problems[[1]]) && !"normal rule" %in% names(specs)) {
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
  rows <- x
  if (networked) {
    rows <- network$data <- network_demand(network, x, problem$threads, ends[1])
    actual <- cbind(actual, matrix(0, nrow(x), ncol(rows) - ncol(x)))
  }
  scale <- cpp_scales(rows$values, ends[1], problem$threads)$absolute
  problems <- with_service_values(problems, x, network, ends[1])
  gathering_failures({
    sums <- lapply(
      specs, replay_method, x, network, actual, ends, problems, bar
    )
    result <- new_replay(sums, settings, problems, scale, by, rows)
    with_current(result, sums, current, actual, ends[1], by, x)
  })
}

has_normal_rule <- function(problem) {
  terms <- problem$terms
  priced_target <- !is.null(terms$price) && !is.null(terms$target)
  problem$goal == "cost" || priced_target && is.null(terms[["branch"]])
}

replay_problem <- function(x, given, threads, network) {
  steady <- !is.null(given$previous) && !isFALSE(given$previous)
  if (rlang::is_bool(given$previous)) given$previous <- NULL
  # The catalogue's open orders are today's, so they must not count at the start
  # of the hold-out.
  if (!is.null(given$on_hand)) given$on_order <- 0
  goal <- replay_goal(given)
  # Several numbers are targets to try in turn, and not one for each item.
  if (!rlang::is_string(given$fill_rate)) given$fill_rate <- NULL
  request <- stock_request(x, given, goal, "replay", threads, network)
  x <- network$data %||% x
  problem <- request_problem(request, x)
  if (!is.numeric(given[["lead_time"]])) {
    problem$terms$lead_time <- replayable(
      problem$terms$lead_time, problem$terms$review_period, x
    )
  }
  if (!is.null(problem$cash)) check_one_cycle(problem$terms)
  c(problem, steady = steady)
}

replay_goal <- function(given) {
  goal <- item_goal(given)
  asked <- \(...) any(c(...) %in% names(given))
  optimise <- check_flag(given$optimise %||% FALSE, "optimise")
  if (!optimise && !asked("budget", "cash", "transfer_time")) {
    if (asked("weight")) abort_lumpy("{.arg weight} needs {.arg optimise}.")
    return(goal)
  }
  if (!asked("price") || asked("service_level", "shortage_cost")) {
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
  cash_alone <- !is.null(given$cash) && is.null(given$fill_rate)
  if (!is.null(given$budget) || cash_alone) {
    aim <- catalogue_aim(given$fill_rate, given$budget, given$cash)
    return(list(with_aim(problem, aim)))
  }
  if (problem$goal == "cost") {
    return(list(problem))
  }
  arg <- if (optimised) "fill_rate" else problem$goal
  if (rlang::is_string(targets) && optimised) {
    return(list(with_aim(problem, catalogue_aim(targets, NULL))))
  }
  targets <- if (rlang::is_string(targets)) {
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

# If a few lead times in a column are too long for the history, they become NA,
# so that the other items can still be replayed.
replayable <- function(lead_time, review, x) {
  long <- lead_time + review > nrow(x) - 2
  if (!any(long, na.rm = TRUE) || is_most(long)) {
    return(lead_time)
  }
  long <- which(long)
  warn_lumpy(
    "The history is too short to replay {counted(length(long), 'item')}, such as
     {.val {demand_items(x)[long[1]]}}; the results there are missing.",
    "missing"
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
