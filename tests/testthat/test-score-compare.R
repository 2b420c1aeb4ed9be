table_of <- function(values) {
  data.frame(
    item = c(row(values)), method = colnames(values)[col(values)],
    mase = c(values)
  )
}
values <- withr::with_seed(1, {
  round(cbind(a = rnorm(40, 0.8), b = rnorm(40), c = rnorm(40, 0.2)), 1)
})

test_that("ranks and Friedman's test are those of base R", {
  found <- compare_methods(table_of(values), "mase")
  ranks <- sort(rowMeans(apply(values, 1, rank)))
  expect_equal(found$method, names(ranks))
  expect_equal(found$mean_rank, unname(ranks))
  expect_equal(found$difference, unname(ranks - ranks[1]))
  expect_equal(found$score, unname(colMeans(values)[found$method]))
  expect_equal(attr(found, "friedman"), friedman.test(values)$p.value)
})

test_that("intervals are Nemenyi's", {
  # Demsar (2006), table 5: 2.343 and 2.052 for three methods.
  half <- function(...) {
    with(compare_methods(table_of(values), "mase", ...), upper - difference)
  }
  se <- sqrt(3 * 4 / (6 * 40))
  expect_equal(half(), rep(2.343 * se, 3), tolerance = 1e-3)
  expect_equal(half(level = 0.9), rep(2.052 * se, 3), tolerance = 1e-3)
  # For two methods without ties, it is the sign test.
  two <- cbind(a = rep(c(0, 2), c(28, 12)), b = 1)
  expect_equal(
    compare_methods(table_of(two), "mase")$p_value,
    c(1, prop.test(28, 40, correct = FALSE)$p.value),
    tolerance = 1e-6
  )
})

test_that("methods that are alike seldom seem to differ", {
  withr::local_seed(1)
  differ <- replicate(400, {
    alike <- matrix(rnorm(120), 30, dimnames = list(NULL, letters[1:4]))
    any(compare_methods(table_of(alike), "mase")$p_value < 0.05)
  })
  expect_equal(mean(differ), 0.05, tolerance = 0.5)
})

test_that("only items on which all were scored alike count", {
  scores <- table_of(replace(values, 1, NA))
  scores$scored <- replace(rep(3, 120), 42, 2)
  found <- compare_methods(scores, "mase")
  expect_equal(found, compare_methods(table_of(values[-(1:2), ]), "mase"))
  expect_equal(attr(found, "items"), 38)
})

test_that("bias is ranked by its size, and service from the top", {
  best <- function(measure) {
    scores <- table_of(cbind(a = c(-3, -3), b = 1, c = 2))
    names(scores)[3] <- measure
    compare_methods(scores, measure)$method[1]
  }
  expect_equal(
    c(best("mase"), best("bias"), best("achieved_service")), c("a", "b", "c")
  )
  endless <- table_of(cbind(a = c(Inf, Inf, 0), b = 1))
  expect_equal(compare_methods(endless, "mase")$method[1], "b")
})

test_that("the printed verdict and the plot agree with the table", {
  found <- compare_methods(table_of(values), "mase")
  said <- function(x) paste(capture.output(print(x)), collapse = " ")
  expect_match(
    said(found), "b ranks better than a\\..* No other two can be told"
  )
  plot <- autoplot(found)
  expect_drawn(plot)
  lines <- drawn(plot, "GeomPointrange")[[1]]
  expect_equal(lines$xmin - lines$xmax[1], found$lower)

  mostly <- cbind(low = rep(c(0, 9), c(45, 15)), right = 1)
  expect_match(said(compare_methods(table_of(mostly), "mase")), "Yet right has")
})

test_that("what cannot be compared is refused", {
  y <- random_catalogue(5, 20) + 1:0
  expect_refusal(compare_methods(backtest(y, c("hes", "tsb"))), "by = ")
  expect_refusal(compare_methods(backtest(y, "hes", by = "item")), "two meth")
  replay <- backtest_stock(y, c("hes", "tsb"), 1, c(0.8, 0.9), by = "item")
  expect_refusal(compare_methods(replay, "loss"), "several targets")
  expect_equal(nrow(compare_methods(replay[replay$target > 0.8, ], "loss")), 2)
})

test_that("the mean difference has the interval of a paired t test", {
  withr::local_seed(1)
  # "often" wins on most items by a little, and loses on the rest by much.
  steady <- rnorm(200, 5)
  often <- steady + rep(c(-0.1, 2), c(160, 40))
  scores <- data.frame(
    item = 1:200, method = rep(c("steady", "often"), each = 200),
    loss = c(steady, often)
  )
  found <- compare_methods(scores, "loss", level = 0.9)
  test <- t.test(steady - often, conf.level = 0.9)
  expect_equal(found$method, c("often", "steady"))
  expect_equal(found$mean_difference, c(0, -0.32))
  expect_equal(c(found$mean_low[2], found$mean_high[2]), c(test$conf.int))
  expect_output(print(found), "Beside often, the mean is better for steady")
})
