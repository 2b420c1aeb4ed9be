# Ten a month, until the day before `start`.
sales_until <- function(start) {
  first <- months_from(start, 1)
  months <- rev(seq(first, by = "-1 month", length.out = 25)[-1])
  quietly(as_demand(data.frame(item = "A", date = months, quantity = 10)))
}

counted_on_order <- function(start, due, ...) {
  lines <- data.frame(item = "A", quantity = 20, due = as.Date(due))
  fit <- fit_demand(quietly(add_open_orders(sales_until(start), lines)))
  quietly(plan_stock(fit, ..., on_hand = 0))$on_order
}

test_that("what is due as the lead time ends counts, and a day later not", {
  ends <- list(
    list("2024-01-01", "2024-03-01", 2, "period"),
    list("2024-02-01", "2024-03-02", 30, "day"),
    list("2023-02-01", "2023-03-03", 30, "day"),
    list("2023-07-01", "2023-08-31", 61, "day"),
    list("2023-04-01", "2023-05-13", 6, "week"),
    # From a Thursday, 22 working days end on a Monday.
    list("2024-02-01", "2024-03-04", 22, "working day"),
    list("2023-02-01", "2023-05-01", 1, "quarter")
  )
  for (end in ends) {
    counted <- sapply(0:1, function(late) {
      counted_on_order(
        end[[1]], as.Date(end[[2]]) + late, end[[3]],
        lead_time_unit = end[[4]]
      )
    })
    expect_equal(counted, c(20, 0), label = toString(end))
  }
})

test_that("nothing is ordered that would come after the last day of demand", {
  fit <- fit_demand(sales_until("2023-02-01"))
  rule <- function(end) {
    quietly(plan_stock(
      fit, 30,
      lead_time_unit = "day", review_period = 1, end_date = as.Date(end)
    ))$rule
  }
  expect_equal(rule("2023-03-02"), "end_date")
  expect_equal(rule("2023-03-03"), "service_level")
})
