draft <- function(folder, ...) {
  file.remove(file.path(folder, "lumpy.yml"))
  withr::with_dir(folder, quietly(new_project(".", ...)))
  read_settings(folder)
}

test_that("a draft has every role, the recipe, and its guesses", {
  folder <- local_project()
  settings <- draft(
    folder, "sales-*.csv", "stock.csv", "items.csv", "orders.csv",
    lead_time = 2, order_cost = 5
  )
  expect_equal(settings$sales[[1]], list(
    path = "sales-*.csv", item = "Part", time = "Month", quantity = "Sold",
    layout = "long", period = "month"
  ))
  expect_equal(settings$stock[[1]][-1], list(item = "Part", sum = "Held"))
  expect_equal(settings$fit, list(method = "pooled", covariates = "Cost"))
  expect_mapequal(settings$plan, list(
    lead_time = 2, review_period = 1, on_hand = "Held", price = "Cost",
    supplier = "Vendor", fill_rate = 0.95, count = "demands", order_cost = 5,
    holding_rate = 0.25, confirm = list("price", "supplier", "holding_rate")
  ))
  expect_match(run_warnings(folder), "price, supplier, holding_rate under plan")
  expect_refusal(new_project(folder, "sales.csv"), "already", "file")
})

test_that("a question stops the run until its answer is uncommented", {
  folder <- local_project()
  days <- sprintf("%02d/%02d/2023", c(2, 11, 5, 12), 1:12)
  export(folder, "days.csv", Part = "007", Date = days, Sold = 10)
  settings <- draft(folder, list(path = "days.csv", period = "month"))
  expect_null(settings$sales[[1]]$date_order)
  expect_refusal(run(folder), "days.csv.*date_order: dmy", "ambiguous")
  lines <- readLines(file.path(folder, "lumpy.yml"))
  lines <- sub("# date_order: dmy", "date_order: dmy", lines)
  writeLines(lines, file.path(folder, "lumpy.yml"))
  x <- attr(suppressWarnings(run(folder)), "fit")$data
  expect_equal(c(as.matrix(x)), rep(10, 12))
})

test_that("days are summed, and a ledger's balance is not taken for stock", {
  folder <- local_project()
  days <- as.Date("2023-01-02") + 0:69
  export(folder, "days.csv", Part = "007", Date = days, Qty = 1, Balance = 70:1)
  settings <- draft(folder, "days.csv")
  expect_equal(settings$sales[[1]]$period, "week")
  expect_true("period" %in% settings$sales[[1]]$confirm)
  expect_null(settings$plan$on_hand)
})

test_that("a term is left out if it lacks another", {
  terms <- list(supplier_minimum = 9, supplier = 1, order_cost = 2, weight = 1)
  expect_named(usable_terms(terms), "supplier")
  expect_named(
    usable_terms(c(terms, price = 1, holding_cost = 1)),
    c("supplier", "order_cost", "weight", "price", "holding_cost")
  )
})

test_that("the example runs with no warning, as its draft does", {
  folder <- withr::local_tempdir()
  file.copy(dir(system.file("extdata", package = "lumpy"), full = TRUE), folder)
  example <- run(folder)
  unlink(file.path(folder, "plans"), recursive = TRUE)
  files <- sprintf("simulated_%s.csv", c("sales", "stock", "items", "orders"))
  do.call(draft, as.list(c(folder, files)))
  expect_equal(run(folder)$order_quantity, example$order_quantity)
  expect_length(dir(plan_file(folder, "2026-01", "orders")), 3)
})

test_that("the order of day and month is written down for open orders too", {
  folder <- local_project()
  export_orders(folder, 5, c("25/02/2024", "03/02/2024"))
  settings <- draft(folder, "sales-1.csv", orders = "orders.csv")
  expect_equal(settings$orders[[1]]$date_order, "dmy")
})

test_that("a product in several locations informs the fit of each", {
  folder <- local_project()
  lines <- expand.grid(Part = c("007", "No"), Site = c("N", "S"), Month = 1:12)
  lines$Month <- sprintf("2023-%02d-01", lines$Month)
  export(folder, "sites.csv", lines, Sold = 10)
  export(folder, "prices.csv", Part = c("007", "No"), Cost = 1:2)
  settings <- draft(
    folder, list(path = "sites.csv", item = c("Part", "Site")),
    items = "prices.csv", on_hand = 0, location = "Site"
  )
  expect_equal(unlist(settings$fit$covariates), c("Cost", "Part"))
  later <- settings
  later$plan$location <- NULL
  expect_equal(following_recipe(later, settings)$fit$covariates, "Cost")
  settings$fit$covariates <- later$fit$covariates <- "Vendor"
  expect_equal(following_recipe(later, settings), later)
})
