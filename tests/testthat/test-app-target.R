test_that("a field's fault is told in its own words, and is not saved", {
  local_exports()
  with_app({
    upload_all()
    press("target-term", "fill_rate", "120")
    expect_match(refused(), "from stock.*from 0 to 99.9")
    press("target-term", "fill_rate", "")
    expect_match(refused(), "needs a service, a budget or")
    expect_equal(window$settings()$plan$fill_rate, 0.95)
    press("target-term", "order_cost", "5")
    expect_equal(window$plan()$holding_cost[1], 1.5 * 0.25 / 12)
    press("target-term", "order_cost", "")
    expect_null(window$plan()[["holding_cost"]])
  })
})

test_that("a column gives classes", {
  local_exports()
  with_app({
    upload_all()
    by <- match("Vendor", names(class_columns(window$read()$x)))
    press("target-classes", "by", by)
    press("target-class", "2", "60")
    plan <- window$plan()
    expect_equal(plan$target, ifelse(plan$supplier == "Acme", 0.95, 0.6))
  })
})

test_that("a limit that is broken is an open alert, and can be mended", {
  local_exports()
  with_app({
    upload_all()
    press("target-term", "cash", "500")
    press("open", "007 / North")
    press("item-set", "", list("4000", "", ""))
    alerts <- as.character(plan_alerts(window$tried()$warnings))
    expect_match(alerts, "alert-danger.*over the cash")
    expect_match(shown("item-effect"), "lowers their orders by")
    expect_gte(stock_curve(window$plan())$investment[1], 4000 * 2.5)
    press("target-term", "budget", "3000")
    expect_match(shown("totals-notices"), "over the budget")
    expect_equal(typed_table(window$carried())$min_level, 4000)
    press("item-set", "", list("", "", ""))
    expect_lte(tidy(window$plan())$stock_value, 3000)
  })
})

test_that("the replay is of the plan on screen", {
  local_exports()
  with_app({
    upload_all()
    press("target-term", "fill_rate", "80")
    press("target-savings-replay")
    rows <- quietly(backtest_stock(
      window$read()$x, "pooled", "Lead time",
      lead_time_unit = "day", covariates = "Unit cost", price = "Unit cost",
      fill_rate = 0.8, count = "demands", review_period = 1, optimise = TRUE,
      location = "Werk", previous = TRUE, holdout = 8,
      current_level = "Max", current_reorder_point = "Min"
    ))
    stock <- as_money(rows$stock_value[rows$method != "normal rule"])
    expect_match(shown("target-savings-card"), paste(
      "8 months, 2025-05 to 2025-12.*value of the stock", stock[1], stock[2]
    ))
    press("target-term", "fill_rate", "90")
    expect_match(shown("target-savings-card"), "Replay both")
  })
})

test_that("sales or a fit from R are planned as they are", {
  withr::local_dir(withr::local_tempdir())
  x <- quietly(add_item_data(
    dated(counts(rep(5, 24), 4)),
    data.frame(item = colnames(counts(1, 4)), on_hand = 0:3)
  ))
  for (given in list(x, fit_demand(x, "tsb"))) {
    with_app(x = given, project = class(given)[1], {
      expect_match(shown("totals-notices"), "1 month is assumed")
      press("target-term", "lead_time", "3")
      press("target-choice", "lead_time_unit", "week")
      fit <- if (inherits(given, "demand")) fit_demand(x, "pooled") else given
      plan <- quietly(plan_stock(
        fit, 3,
        fill_rate = 0.95, count = "demands", review_period = 1,
        lead_time_unit = "week", on_hand = 0:3
      ))
      expect_equal(
        read_plan(download("workbook"))$order_quantity, plan$order_quantity
      )
    })
  }
})
