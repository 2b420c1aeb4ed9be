#' Replay a stock policy on held-out demand
#'
#' Runs the policy of [plan_stock()] or [optimise_stock()] through the last
#' `holdout` periods, from an empty shelf. Each method learns from the periods
#' before them, and is then given each new period as by `update()`, with new
#' levels at every review. Stock above a fallen level is kept. A period counts
#' once an order placed in the hold-out could have arrived, so the opening stock
#' flatters no method. An item counts from the first review at which it has a
#' history, so all methods are replayed on the same items and cycles.
#'
#' With prices or costs, the `"normal rule"` of the textbooks is replayed beside
#' the methods: the history's mean over the lead time and review period, plus
#' the multiple of its standard deviation that the target or the costs ask for.
#'
#' @inheritParams backtest
#' @inheritParams plan_stock
#' @param lead_time Time from order to arrival, in any form that [plan_stock()]
#'   takes. It is rounded up to whole periods. A few items of a column that are
#'   too long for the history are left out, with a warning.
#' @param service_level,fill_rate Numeric vector of targets between 0 and 1,
#'   each of which is replayed. Give one of the two.
#' @param review_period Whole number of periods between orders.
#' @param holdout Whole number of periods to replay. `NULL` means a quarter of
#'   the history, or the longest lead time and review period if that is more.
#' @param by String: a row per `"method"` and target, or per `"item"` as well.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune`.
#' @param optimise `TRUE` to plan as [optimise_stock()] does, for each
#'   `fill_rate` of the whole catalogue.
#' @param lost_sales `TRUE` if demand that is not met at once is lost.
#' @param count String: what `optimise` counts, `"units"` or `"demands"`.
#' @return A tibble of `method`, `target`, `achieved_service` (the share of
#'   cycles with no shortage), `achieved_fill_rate` (the share of all units met
#'   at once), `mean_stock` (units on hand per item at the end of a period),
#'   `cycles`, `loss` and `tied`. `autoplot()` draws service against stock. Give
#'   the result to [fit_demand()] as `method` to fit the winner.
#'
#'   `achieved_demands` is the share of demands met in full. With `price` there
#'   are `achieved_value` (the fill rate by value), `stock_value` (the mean
#'   value on hand) and `investment` (that of the levels). With costs, `cost` is
#'   the total over the periods that count, and `loss` is the same.
#'
#'   Otherwise `loss` charges `1 - target` for each unit held through a period
#'   and `target` for each unit not met at once, per period and over the
#'   history's mean absolute change. Methods are ranked by its mean over items
#'   and targets, with ties as in [backtest()].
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
                           count = "units") {
  x <- to_demand(x)
  goal <- stock_goal(
    service_level, fill_rate, !missing(service_level), holding_cost,
    shortage_cost, x
  )
  review <- check_count(review_period, "review_period", 0, limits$lead_time)
  terms <- stock_terms(
    x, lead_time, price, review,
    lead_time_unit = lead_time_unit, keep_obsolete = keep_obsolete,
    pack_size = if (!missing(pack_size)) pack_size, min_order = min_order
  )
  terms$lost_sales <- check_flag(lost_sales, "lost_sales")
  terms$lead_time <- whole_lead_times(terms$lead_time)
  if (missing(lead_time) || !is.numeric(lead_time)) {
    terms$lead_time <- replayable(terms$lead_time, review, x)
  }
  policy <- replay_policy(terms, goal, optimise, count, missing(service_level))
  cover <- terms$lead_time + review
  typical <- max(1, round(stats::median(cover, na.rm = TRUE)))
  settings <- lapply(
    method_list(methods, list(...)), default_lead_time, typical
  )
  specs <- lapply(settings, settings_spec, x)
  if (!is.null(c(price, goal$costs)) && !"normal rule" %in% names(specs)) {
    specs["normal rule"] <- list(NULL)
  }
  ends <- review_ends(nrow(x), holdout, max(cover, na.rm = TRUE), review)
  by <- check_choice(by, "by", c("method", "item"))
  check_cells(
    c(ncol(x), length(policy$goals), 2 * length(ends) + 9 * length(specs)),
    "Use fewer targets, or a shorter {.arg holdout}."
  )
  threads <- check_threads(threads)
  bar <- cli::cli_progress_bar(
    "Replaying",
    total = length(ends) * length(specs)
  )
  sums <- lapply(specs, function(spec) {
    replay_method(x, spec, ends, policy, threads, bar)
  })
  scale <- cpp_scales(x$values, ends[1], threads)$absolute
  new_replay(sums, settings, policy, scale, by, x)
}

replay_policy <- function(terms, goal, optimise, count, default_targets) {
  count <- check_choice(count, "count", c("units", "demands"))
  if (check_flag(optimise, "optimise")) {
    if (default_targets && goal$name == "service_level") {
      goal$name <- "fill_rate"
    }
    if (is.null(terms$price) || goal$name != "fill_rate" || terms$lost_sales) {
      abort_lumpy(
        "{.arg optimise} needs {.arg price}, aims at a {.arg fill_rate}, and
         takes unmet demand to wait."
      )
    }
  }
  goals <- if (goal$name == "cost") {
    list(goal)
  } else {
    targets <- check_probability(goal$target, goal$name, single = FALSE)
    lapply(targets, \(target) list(name = goal$name, target = target))
  }
  list(terms = terms, goals = goals, count = if (optimise) count)
}

# The history does not say when in a period its demand came. Months differ in
# length, so 31 days still pass for one.
whole_lead_times <- function(periods) {
  parts <- sum(periods != round(periods), na.rm = TRUE)
  if (parts > 0) {
    warn_lumpy(
      "{.arg lead_time} is rounded up to whole periods for the replay, in
       {counted(parts, 'value')}.", "rounded"
    )
  }
  pmax(ceiling(periods - 0.03), sign(periods))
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
