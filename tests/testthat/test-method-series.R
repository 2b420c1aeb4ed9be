test_that("the worked example holds for every method and start", {
  expected <- rbind(
    ses = c(1.084978, 0.714111, 1.027922),
    croston = c(1.359139, 1.754310, 1.041482),
    sba = c(1.223225, 1.578879, 0.937334),
    sy = c(1.263026, 1.650000, 0.992213),
    ls = c(1.281045, 1.877500, 1.148500),
    tsb = c(0.941125, 0.792753, 0.528518),
    hes = c(1.241747, 1.553435, 0.893264),
    sbj = c(1.208123, 1.559387, 0.925762),
    esld = c(1.230649, 1.527460, 0.868670)
  )
  inits <- list("average", "first", c(interval = 1, size = 1))
  for (method in rownames(expected)) {
    ours <- vapply(inits, function(init) {
      forecast_with(method, worked, 0.1, 0.2, init = init)
    }, double(1))
    expect_lt(max(abs(ours - expected[method, ])), 5.1e-7)
  }
})

test_that("the fast path equals the slow one, across word boundaries", {
  for (periods in c(1, 2, 7, 9, 63, 64, 65, 200)) {
    y <- random_catalogue(12, periods, seed = periods, missing = 0.01) / 4
    y <- y[, colSums(y, na.rm = TRUE) > 0, drop = FALSE]
    expect_gt(ncol(y), 1)
    for (method in smoothers) {
      for (init in starts) {
        slow <- apply(y, 2, function(one) {
          rev(slow_path(one[!is.na(one)], method, 0.15, 0.3, init))[1]
        })
        fast <- forecast_with(method, y, 0.15, 0.3, init = init)
        expect_equal(fast[1, ], slow, tolerance = 1e-12)
      }
    }
  }
})

test_that("a vector gives a vector, and a matrix a matrix", {
  expect_equal(forecast_hes(c(2L, 2L), h = 3), c(2, 2, 2))
  expect_equal(forecast_hes(ts(c(2, 2))), 2)
  y <- cbind(a = c(1, 1), b = c(3, 3))
  expect_equal(forecast_hes(y, h = 2), y)
  expect_equal(forecast_hes(as_demand(y), h = 2), y)
  expect_equal(forecast_hes(matrix(2, 3)), matrix(2))
})

test_that("scaling demand scales the forecast", {
  y <- random_catalogue(20, 30)
  for (method in smoothers) {
    for (by in c(1e-200, 0.37, 1e90)) {
      expect_equal(forecast_with(method, y * by) / by, forecast_with(method, y))
    }
  }
})

test_that("threads and the order of items change nothing", {
  y <- random_catalogue(items_for_threads(70), 70, missing = 0.002)
  back <- rev(seq_len(ncol(y)))
  for (method in c("hes", "tsb")) {
    one <- forecast_with(method, y, threads = 1)
    expect_identical(forecast_with(method, y, threads = 2), one)
    expect_identical(forecast_with(method, y[, back])[1, ], one[1, back])
  }
})

test_that("SY and HES equal SES on demand without zeros", {
  y <- random_catalogue(10, 25) + 1
  for (init in c("average", "first")) {
    ses <- forecast_ses(y, alpha = 0.2, init = init)
    expect_equal(forecast_sy(y, alpha = 0.2, beta = 0.4, init = init), ses)
    expect_equal(forecast_hes(y, alpha = 0.2, beta = 0.4, init = init), ses)
  }
})

test_that("factors may differ by item, by position or by name", {
  y <- cbind(a = c(4, 8), b = c(4, 8))
  ses <- function(alpha) forecast_ses(y, alpha = alpha, init = "first")[1, ]
  expect_equal(ses(c(0.25, 0.5)), c(a = 5, b = 6))
  expect_equal(ses(c(b = 0.25, a = 0.5)), c(a = 6, b = 5))
  expect_refusal(ses(c(0.1, 0.2, 0.3)), "3 values for 2 items")
  expect_refusal(ses(c(a = 0.1)), '"b" is not in it')
  expect_refusal(ses(c(0.1, 2)), 'Item "b" has 2')
})

test_that("zeros give 0, and unobserved periods change nothing", {
  for (method in smoothers) {
    expect_identical(forecast_with(method, c(0, -0, 0)), 0)
    expect_identical(forecast_with(method, c(0, 0), init = "first"), 0)
    expect_identical(forecast_with(method, c(NA, NA)), NA_real_)
    expect_equal(
      forecast_with(method, append(c(NA, worked, NaN), NA, 4)),
      forecast_with(method, worked)
    )
  }
  expect_equal(forecast_hes(c(0, 0), init = c(size = 3, interval = 2)), 3 / 2.1)
})

test_that("bad demand is refused wherever it stands", {
  for (at in c(1, 8, 9, 64, 65, 67)) {
    y <- replace(rep(1, 67), at, -1e-300)
    expect_refusal(forecast_hes(y), paste0("period ", at, "\\."), "data")
    expect_refusal(forecast_hes(replace(y, at, Inf)), "finite", "data")
  }
  y <- random_catalogue(9000, 70)
  y[9, 8000] <- -2
  expect_refusal(forecast_tsb(y), 'Item "p8000" has -2 in period 9', "data")
})

test_that("bad arguments are named, with the function that was called", {
  refused <- function(code, regexp, kind = "argument") {
    error <- expect_refusal(code, regexp, kind)
    expect_identical(error$call[[1]], substitute(code)[[1]])
  }
  refused(forecast_hes("3"), "`y` must be a numeric")
  refused(forecast_hes(factor(1:2)), "`y`.*<factor>")
  refused(forecast_hes(), "`y`.*absent")
  refused(forecast_hes(numeric()), "`y`.*at least one", "data")
  refused(forecast_hes(1, alpha = 2), "`alpha` must be a number from 0")
  refused(forecast_hes(1, h = 1.5), "`h` must be a whole number")
  refused(forecast_hes(1, init = "{naive}"), "`init`.*\\{naive\\}")
  refused(forecast_hes(1, init = c(size = 1, interval = 0)), "`init.*interval")
  refused(forecast_ses(1, beta = 0.1), "no argument `beta`")
  error <- expect_refusal(forecast_hes(forecast_sba(-1)), "negative", "data")
  expect_identical(error$call[[1]], quote(forecast_sba))
})

test_that("a double matrix is not copied", {
  skip_if_not(capabilities("profmem"))
  y <- random_catalogue(2000, 100)
  shared <- y
  colnames(shared) <- NULL
  copies <- function(code) {
    log <- withr::local_tempfile()
    utils::Rprofmem(log, threshold = 8 * length(y) / 4)
    tryCatch(code, finally = utils::Rprofmem(NULL))
    grep("^[0-9]", readLines(log))
  }
  expect_length(copies(y + 1), 1)
  for (one in list(y, shared)) {
    expect_length(copies(forecast_hes(one)), 0)
    expect_length(copies(forecast(fit_demand(one))), 0)
  }
})
