# A case is a finished plan with what lies behind each of its rows: the `fit`,
# when orders are `due`, and the history's `profile` and `largest` demands.

plan_case <- function(plan, arg = "plan") {
  check_plan(plan, arg)
  fit <- check_fit(attr(plan, "fit"), arg)
  at <- pick_items(fit$data, as.character(plan$item), arg)
  if (!identical(at, seq_len(ncol(fit$data)))) {
    fit <- slice_fit(fit, at)
  }
  y <- core_demand(fit$data, NULL, nrow(fit$data))
  list(
    plan = plan, fit = fit, due = attr(plan, "due")[at, , drop = FALSE],
    profile = cpp_profiles(y, check_threads()),
    largest = cpp_largest_demands(
      core_demand(fit$data, fit$spec$pattern, nrow(fit$data)), check_threads()
    )
  )
}

check_plan <- function(plan, arg) {
  needed <- c(
    "item", "expected_demand", "stock_level", "lead_time", "review_period",
    "expected_service", "expected_fill_rate", "status", "goal"
  )
  whole <- !missing(plan) && is.data.frame(plan) && nrow(plan) > 0 &&
    all(needed %in% names(plan)) && inherits(attr(plan, "fit"), "lumpy_fit")
  if (!whole) {
    abort_argument(
      plan, arg, "a result of `plan_stock()` or `optimise_stock()`",
      "It needs its columns, and the fit that it carries as an attribute."
    )
  }
  plan
}

plan_terms <- function(plan) {
  list(
    lead_time = as.double(plan$lead_time),
    lead_time_sd = plan[["lead_time_sd"]] %||% 0,
    review_period = as.double(plan$review_period)
  )
}

# As plan_levels(), for every item and with backorders.
case_levels <- function(case, terms, goal, target) {
  threads <- check_threads()
  outlook <- fit_outlook(case$fit, threads, terms_reach(terms))
  cpp_plan(outlook, terms, goal, as.double(target), NULL, 0, threads)
}

# Some of a plan's rows and columns, without what it carries.
plain_frame <- function(plan, rows = TRUE, columns = names(plan)) {
  columns <- intersect(columns, names(plan))
  tibble::as_tibble(lapply(as.list(plan)[columns], vctrs::vec_slice, rows))
}
