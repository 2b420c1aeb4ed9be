# What a plan expects of the coming periods, in a form that can be scored later.
# It has the `items`, their `forecast` as periods x items, and unless the plan
# has no stock:
#
# * `supply`, from plan_supply(), and each item's time `until` which it counts;
# * `usual`, the size of its customers' orders, and `lost_sales`;
# * the `problem` whose distributions can be drawn from. An expectation from a
#   workbook has instead the `expected` means and the `ranges`.

service_measures <- c("units", "units_met", "demands", "demands_met")

plan_expectation <- function(case, h) {
  plan <- case$plan
  x <- case$fit$data
  terms <- case$problem$terms
  own <- plan[["own_share"]] %||% 1
  open <- pmin(1, pmax(0, outer(1 - seq_len(h), end_times(terms, x), `+`)))
  expectation <- list(
    items = plan$item,
    forecast = unname(fit_forecasts(case$fit, h)) * open * rep(own, each = h)
  )
  if (is.null(plan[["on_hand"]])) {
    return(expectation)
  }
  until <- pmin(supplied_until(case), limits$horizon)
  expectation <- c(expectation, list(
    supply = plan_supply(case), lost_sales = has_lost_sales(plan),
    until = replace(until, is.na(plan$order_quantity), 0),
    usual = cpp_usual_orders(x$values, check_threads())
  ))
  problem <- supply_problem(expectation)
  problem$terms <- c(
    list(lead_time = 0, lead_time_sd = 0, review_period = 0, share = own),
    terms[intersect("end_date", names(terms))]
  )
  c(expectation, list(problem = with_forecasts(problem, case$fit, later = h)))
}

supply_problem <- function(expectation) {
  problem <- new_problem(expectation$items, "by hand", list(on_hand = 0))
  lines <- expectation$supply
  lines$item <- as.double(lines$item)
  promised <- lines$quantity < 0
  lines$quantity <- abs(lines$quantity)
  problem$deliveries <- lines[!promised, ]
  problem$promises <- lines[promised, ]
  replace(problem, "lost_sales", expectation$lost_sales)
}

# The `service_measures` of `actual` demand, each as periods x items.
achieved_service <- function(expectation, actual) {
  found <- cpp_serve(
    supply_problem(expectation), actual, expectation$until, expectation$usual,
    0, ncol(actual), nrow(actual), 1, 1
  )
  lapply(found[service_measures], matrix, nrow(actual))
}

# Draws demand for a block of items at a time, and returns a list of what
# use(drawn, items) gives. `drawn` has the `demand` and the `service_measures`,
# each as periods x paths x items. With 19 paths, the least and the greatest are
# a range of 90%.
over_drawn_service <- function(expectation, use) {
  h <- nrow(expectation$forecast)
  n <- length(expectation$items)
  paths <- 20 * min(100, max(1, 2e4 %/% (n * h))) - 1
  blocks <- split(seq_len(n), (seq_len(n) - 1) %/% ceiling(1e6 / (h * paths)))
  lapply(unname(blocks), function(items) {
    drawn <- cpp_serve(
      expectation$problem, NULL, expectation$until, expectation$usual,
      items[1] - 1, length(items), h, paths, 1
    )
    use(lapply(drawn, `dim<-`, c(h, paths, length(items))), items)
  })
}

# The ranges that chance allows, from `totals` that each have a column per path.
chance_ranges <- function(totals) {
  ends <- list(
    units = totals$demand, fill_rate = totals$units_met / totals$units,
    demands = totals$demands_met / totals$demands
  )
  ends <- lapply(ends, function(values) {
    sorted <- values[order(row(values), values)]
    known <- rowSums(!is.na(values))
    tail <- pmax(1, (known + 1) %/% 20)
    before <- (seq_along(known) - 1) * ncol(values)
    at <- \(k) replace(sorted[before + pmax(1, k)], known == 0, NA)
    list(low = at(tail), high = at(known + 1 - tail))
  })
  ends <- unlist(ends, recursive = FALSE)
  stats::setNames(ends, chartr(".", "_", names(ends)))
}
