# Random catalogues and mixes of terms, for the tests of properties.

property_cases <- function() as.integer(Sys.getenv("LUMPY_TEST_CASES", 40))

mixed_items <- 12

pick <- function(...) sample(c(...), mixed_items, replace = TRUE)

# Items that are slow, lumpy, steady or sold by weight, with independent
# periods.
mixed_demand <- function(periods) {
  cells <- periods * mixed_items / 4
  cbind(
    matrix(rpois(cells, 0.4), periods),
    matrix(rbinom(cells, 1, 0.4) * (1 + rpois(cells, 6)), periods),
    matrix(rpois(cells, 30), periods),
    matrix(rbinom(cells, 1, 0.8) * rgamma(cells, 4, 0.5), periods)
  )
}

# Each is given or not, at random.
some_terms <- function() {
  terms <- list(
    review_period = pick(0, 1, 1.5, 3), lead_time_sd = pick(0, 0.5),
    pack_size = pick(0, 1, 4, 12.5), min_order = pick(0, 5, 40),
    min_fill_rate = pick(0, 0.3), order_cost = pick(0, 3, 200),
    min_level = pick(NA, NA, 2, 25), max_level = pick(NA, NA, 60, 150),
    shelf_life = pick(NA, NA, 6, 20)
  )
  terms <- terms[runif(length(terms)) < rep(c(0.6, 0.4), c(6, 3))]
  if (!is.null(terms$order_cost)) terms$holding_cost <- 1
  c(list(lead_time = pick(1, 2, 2.5, 4)), terms)
}

# Those that concern one review, and one plan after another.
some_rules <- function(fit) {
  rules <- list(
    list(reserved = pick(0, 0, 6)), list(end_date = pick(NA, NA, 38, 45)),
    list(supplier = pick("x", "y", "z"), supplier_minimum = runif(1, 0, 900)),
    list(previous = plan_stock(fit[[1]], 3))
  )
  do.call(c, rules[runif(4) < 0.5])
}

some_stock <- function(n = mixed_items) {
  list(
    on_hand = rpois(n, 8) - 3, lost_sales = runif(1) < 0.4,
    on_order = matrix(rbinom(6 * n, 1, 0.2) * rpois(6 * n, 9), n)
  )
}

planned <- function(planner, ...) {
  arguments <- c(...)
  twice <- duplicated(names(arguments))
  suppressWarnings(quietly(do.call(planner, arguments[!twice])))
}
