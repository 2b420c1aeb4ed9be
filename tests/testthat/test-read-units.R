test_that("a unit is found in a column's name", {
  # R turns the names in this call into the locale's characters.
  skip_if_not(l10n_info()$`UTF-8`)
  # In weeks, rounded up, for a value of 20.
  weeks <- c(
    "LT (d)" = 3, "Lieferzeit Tage" = 3, Liefertage = 3, "Prazo (dias)" = 3,
    "Plazo en d\u00edas" = 3, "D\u00e9lai [j]" = 3, LeadTimeDays = 3,
    "LT calendar days" = 3, "\u4ea4\u671f(\u5929)" = 3,
    "\u0421\u0440\u043e\u043a, \u0434\u043d\u0435\u0439" = 3,
    "LT working days" = 4, Arbeitstage = 4, "dias \u00fateis" = 4,
    "LT (WD)" = 4, "LT wks" = 20, lt_w = 20, "LT periods" = 20,
    "LT (mths)" = 87, Monate = 87
  )
  found <- vapply(names(weeks), function(name) {
    fit <- fit_with(lt = 20, period = "week")
    names(fit$data$extra) <- name
    planned_times(fit, name)
  }, double(1))
  expect_equal(ceiling(found), weeks)
})

test_that("other words are not taken for units", {
  for (name in c("LT w/o QA", "Stage time", "L/T", "Min LT", "D time")) {
    expect_equal(planned_times(fit_with(!!name := 3), name), 3)
  }
})

days_from <- function(...) planned_times(fit_with(..., period = "day"), "lt")

test_that("a unit is found in the cells", {
  cells <- c("14 days", "2 weeks", "3wk", "1,5 Wochen", "15 business days", "0")
  expect_equal(days_from(lt = cells), c(14, 14, 21, 10.5, 21, 0))
  expect_equal(days_from(lt = factor(cells[1:3])), c(14, 14, 21))
  expect_equal(days_from(lt = as.difftime(2:3, units = "weeks")), c(14, 21))
  odd <- c("2 weeks", "1 week", "2-3 weeks", "2 lots", "ask", "3")
  expect_equal(with_unknown(days_from(lt = odd), 4), c(14, 7, NA, NA, NA, NA))
})

test_that("a unit is found in a column beside it", {
  expect_equal(days_from(lt = 2, Unit = c("days", "weeks")), c(2, 14))
  expect_equal(days_from(`LT UoM` = c("W", "D"), price = 1, lt = 2), c(14, 2))
  blank <- with_unknown(days_from(lt = 2, unit = c("wk", "d", "")), 1)
  expect_equal(blank, c(14, 2, NA))
})

test_that("the units of other things are left alone", {
  expect_equal(days_from(lt = 2, UoM = c("EA", "KG", "M")), c(2, 2, 2))
  expect_equal(days_from(lt = 2, life_unit = "years", life = 3), 2)
})

test_that("units that may not apply, or that disagree, are a question", {
  asked <- function(name, ...) {
    advised_times(fit_with(..., period = "day"), name, cause = "not clear")
  }
  expect_equal(
    asked("lt", lt = 2, per = "weeks"), list(per = 14, day = 2, week = 14)
  )
  expect_equal(asked("lt", lt = 2, UoM = "M")$day, 2)
  expect_equal(
    asked("lt_days", lt_days = 2, unit = "weeks"), list(unit = 14, day = 2)
  )
  expect_equal(asked("days/weeks", `days/weeks` = 2), list(day = 2, week = 14))
})
