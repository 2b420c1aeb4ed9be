test_that("the search finds optim()'s mode, even where the model is wrong", {
  # Counts this scattered make the scores' outer product far too large.
  withr::local_seed(1)
  design <- cbind(1, matrix(rnorm(1500), 500))
  y <- rnbinom(500, mu = exp(design %*% c(3, 0.5, -0.5, 0)), size = 0.5)
  terms <- function(x) dpois(y, exp(design %*% x), log = TRUE)
  sd <- c(2, 1, 1, 0.01)
  slow <- optim(
    c(3, 0, 0, 0), \(x) sum((x / sd)^2) / 2 - sum(terms(x)),
    method = "BFGS", control = list(reltol = 1e-14, parscale = sd)
  )
  found <- posterior_mode(
    rep(0, 4), \(points) sapply(points, terms), rep(0, 4), sd, 40, 1e-6
  )
  expect_equal(found$x, slow$par, tolerance = 1e-3)
  expect_equal(found$value, -slow$value, tolerance = 1e-6)
})
