test_that("classes follow the mean interval and the variation of sizes", {
  y <- cbind(
    smooth = c(2, 3, 2, 3), erratic = c(1, 9, 1, 1), slow = c(0, 2, 0, 2),
    lumpy = c(1, 0, 9, 0), one = c(5, 0, 0, 0), zero = 0, none = NA
  )
  found <- classify_demand(y)
  expect_equal(found$adi, c(1, 1, 2, 1.5, 1, NA, NA))
  expect_equal(found$cv2, c(4 / 75, 16 / 9, 0, 32 / 25, NA, NA, NA))
  expect_equal(found$class, c(
    "smooth", "erratic", "intermittent", "lumpy", "intermittent", NA, NA
  ))
  expect_equal(found$idle, c(0, 0, 0, 1, 3, 4, 0))
  expect_equal(found$obsolete, rep(FALSE, 7))

  plot <- autoplot(found)
  expect_drawn(plot)
  points <- drawn(plot, "GeomPoint")[[1]]
  expect_equal(10^points$x, c(1, 1, 2, 1.5))
  expect_equal(points$y^2, c(4 / 75, 16 / 9, 0, 32 / 25))
  expect_length(unique(points$colour), 4)
  expect_equal(10^drawn(plot, "GeomVline")[[1]]$xintercept, 1.32)
  expect_equal(drawn(plot, "GeomHline")[[1]]$yintercept^2, 0.49)
})

test_that("the same silence is obsolescence only for a frequent item", {
  y <- cbind(frequent = rep(1:0, c(21, 4)), rare = c(rep(c(1, rep(0, 4)), 5)))
  found <- classify_demand(y)
  expect_equal(
    found$silence_probability, c(prod(1:4 / 22:25), prod(17:20 / 22:25))
  )
  expect_equal(found$obsolete, c(TRUE, FALSE))
  expect_equal(classify_demand(y, threshold = 0.5)$obsolete, c(TRUE, TRUE))
})

test_that("the flag catches dead items and spares living ones", {
  flagged <- function(pattern) {
    y <- simulate_demand(4000, 60, 0.4, pattern = pattern, seed = 1)
    mean(classify_demand(y)$obsolete)
  }
  expect_lt(flagged("stationary"), 0.015)
  expect_gt(flagged("obsolescence"), 0.97)
})
