test_that("a season that no sparse item could show is found in the catalogue", {
  x <- dated(counts(0.2 * wave(48), 600))
  found <- shapes(seasonal(x), 12)
  expect_lt(max(abs(rowMeans(found) - wave(12))), 0.15)
  expect_lt(mean(apply(found, 1, sd)), 0.03)
  expect_equal(shapes(seasonal(x[, 1]), 12), matrix(1, 12))
})

test_that("groups have their own seasons, and an odd item keeps its own", {
  truth <- cbind(
    matrix(wave(48), 48, 150), matrix(wave(48, shift = 6), 48, 150),
    rep(c(0, 0, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0), 4)
  )
  y <- counts(sweep(truth, 2, c(rep(0.5, 300), 10), "*"))
  kind <- data.frame(item = colnames(y), kind = rep(c("a", "b"), c(150, 151)))
  x <- quietly(add_item_data(dated(y), kind))
  found <- shapes(seasonal(x, groups = "kind"), 12)
  expect_lt(max(abs(found[, c(1, 300)] - truth[1:12, c(1, 300)])), 0.15)
  expect_gt(found[3, 301], 9)
  expect_gt(max(abs(shapes(seasonal(x), 12)[, 1] - wave(12))), 0.4)

  # Keys serve as groups unless others are named.
  long <- as.data.frame(x)
  long$kind <- kind$kind[match(long$item, kind$item)]
  keyed <- as_demand(long, c("item", "kind"), "period", "quantity", "month")
  at <- match(colnames(y), item_data(keyed)$item_key)
  expect_equal(shapes(seasonal(keyed), 12)[, at], found)
  expect_refusal(seasonal(x, groups = "colour"), "no column \"colour\"")
})

test_that("noise, lumps, trends, launches and deaths give no season", {
  withr::local_seed(1)
  lumpy <- matrix(rbinom(36e3, 1, 0.1) * ceiling(rlnorm(36e3, 2, 1.5)), 36)
  born <- outer(1:36, sample(30, 400, TRUE), `>`)
  wander <- exp(apply(matrix(rnorm(104 * 300, 0, 0.1), 104), 2, cumsum))
  catalogues <- list(
    noise = dated(counts(rep(0.5, 36), 300)), lumps = dated(lumpy),
    rising = dated(counts(5 * 1.06^(1:36), 200)),
    falling = dated(counts(seq(60, 10, length.out = 24), 200)),
    launches = dated(counts(8 * born)), deaths = dated(counts(8 * !born)),
    together = dated(counts(rep(c(0, 8), c(7, 29)), 200)),
    wandering = dated(counts(20 * wander), "week"),
    days = dated(counts(rep(2, 800), 40), "day")
  )
  for (name in names(catalogues)) {
    f <- forecasts(seasonal(catalogues[[name]]), 60)
    flat <- apply(f, 2, sd) <= 0.02 * colMeans(f)
    expect_gt(mean(flat), 0.98, label = name)
  }
  alone <- sapply(1:100, function(seed) {
    sd(shapes(seasonal(dated(counts(rep(6, 36), seed = seed))), 12)) > 0
  })
  expect_lt(mean(alone), 0.06)
})

test_that("a standing order hides neither a season nor an event of the rest", {
  x <- dated(cbind(counts(0.2 * wave(48), 600), standing = 5))
  expect_lt(max(abs(shapes(seasonal(x), 12)[, 1] - wave(12))), 0.15)
  on <- rep(c(0, 0, 0, 0, 1), 10)
  y <- cbind(counts(0.2 * 3^on[1:49], 600), standing = 5)
  lifted <- forecasts(seasonal(add_events(dated(y), offer = c(on, 0))), 2)
  expect_equal(lifted[1, 1] / lifted[2, 1], 3, tolerance = 0.1)
})

test_that("one burst is no season, but the same each year is", {
  shape <- function(at) {
    shapes(seasonal(dated(cbind(A = replace(rep(5, 84), at, 5e3)))), 12)
  }
  for (at in list(79:80, 40:41, 3)) {
    expect_equal(shape(at), matrix(1, 12))
  }
  expect_gt(shape(seq(7, 84, 12))[7], 11)
})

test_that("a season is found beneath a trend", {
  x <- dated(counts(5 * 1.05^(1:36) * wave(36), 200))
  expect_lt(max(abs(rowMeans(shapes(seasonal(x), 12)) - wave(12))), 0.1)
})

test_that("weeks follow the date, through a year of 53", {
  weeks <- seq(as.Date("2018-01-01"), by = "week", length.out = 6 * 52)
  truth <- wave(366, 365.25)[as.POSIXlt(weeks + 3)$yday + 1]
  x <- dated(counts(3 * truth[1:260], 100), "week", weeks[1])
  expect_lt(max(abs(shapes(seasonal(x), 52)[, 1] - truth[261:312])), 0.08)
})

test_that("quarters, pay days and the frequency of a ts are seasons too", {
  truth <- c(0.5, 1, 1.7, 0.8)
  y <- counts(rep(4 * truth, 5), 100)
  for (x in list(dated(y, "quarter"), ts(y, frequency = 4))) {
    expect_equal(shapes(seasonal(x), 4)[, 1], truth, tolerance = 0.05)
  }
  later <- seasonal(as_demand(ts(y, frequency = 4))[2:19, ])
  expect_equal(shapes(later, 4)[, 1], truth[c(4, 1:3)], tolerance = 0.05)

  days <- seq(as.Date("2024-01-01"), by = "day", length.out = 244)
  paid <- 1 + (as.POSIXlt(days)$mday <= 3)
  f <- forecasts(seasonal(dated(counts(paid[1:213], 80), "day", days[1])), 31)
  expect_equal(f[, 1] / f[20, 1], paid[214:244], tolerance = 0.06)
})

test_that("under a cycle and a half of history gives no season", {
  y <- counts(10 * wave(30), 100)
  expect_equal(shapes(seasonal(dated(y[1:14, ])), 12), matrix(1, 12, 100))
  expect_gt(sd(shapes(seasonal(dated(y[1:20, ])), 12)), 0.3)
  expect_warning(seasonal(y), class = "lumpy_warning_season")
})

test_that("events' effects are recovered, for all and for one", {
  withr::local_seed(1)
  on <- matrix(rbinom(63 * 150, 1, 0.15), 63)
  colnames(on) <- paste0("P", 1:150)
  warmth <- rnorm(63)
  lift <- c(rep(3, 149), 30)
  truth <- 4 * wave(63) * t(lift^t(on)) * exp(-0.2 * warmth)
  x <- add_events(
    dated(counts(truth[1:60, ])),
    promotion = on, warmth = c(warmth, 0),
    idle = rbinom(63, 1, 0.3), coming = rep(0:1, c(61, 2))
  )
  fit <- with_warning(seasonal(x), "event", '"coming" never changes')
  found <- pattern_factors(fit, 1:150)$events
  expect_named(found, c("promotion", "warmth"), ignore.order = TRUE)
  expect_equal(c(found$promotion), lift, tolerance = 0.05)
  expect_equal(forecasts(fit, 3), unname(truth[61:63, ]), tolerance = 0.08)
  said <- gsub("\\s+", " ", paste(capture.output(fit), collapse = " "))
  expect_match(said, "\"promotion\" multiplies a typical item's demand by 3\\.")
  expect_match(said, "\"idle\": no clear effect. After 2026-03 it is taken to")
  expect_match(said, "\"coming\": not in the history")
})

test_that("an event that goes with a trend is not credited with it", {
  x <- dated(counts(5 * 1.01^(1:96), 100))
  fit <- fit_demand(add_events(x, late = rep(0:1, c(48, 50))), "mean")
  expect_length(pattern_factors(fit, 1)$events, 0)
})

test_that("a price keeps its last value, and counts within the range seen", {
  price <- rep(c(10, 10, 8, 12), 10)
  y <- counts(200 * exp(-0.25 * price), 50)
  ahead <- function(...) {
    rowMeans(forecasts(fit_demand(add_events(y, price = c(price, ...))), 3))
  }
  expect_equal(ahead(8, 10), 200 * exp(-0.25 * c(8, 10, 10)), tolerance = 0.03)
  expect_equal(ahead(0.01, 10), ahead(8, 10))
})

test_that("a change after an origin changes nothing forecast at it", {
  y <- counts(3 * wave(48), 60)
  offers <- rep(c(0, 0, 0, 1, 0), 10)
  scores <- function(y, out) {
    x <- mark_stockouts(add_events(dated(y), offer = offers), out)
    methods <- list("pooled", list("hes", season = TRUE, tune = "catalogue"))
    found <- backtest(x, methods, 6, 2, "origin")
    first <- found$origin == min(found$origin)
    plain_frame(found, first, c("bias", "rmsse", "pinball"))
  }
  changed <- y
  changed[43:48, ] <- 50 * y[48:43, ]
  expect_identical(scores(changed, 1:48 == 45), scores(y, logical(48)))

  # The last review is before the last period, so that one moves no level.
  replay <- function(y) backtest_stock(dated(y), "pooled", 1, 0.9, price = 1)
  changed <- replace(y, row(y) == 48, 500)
  expect_identical(replay(changed)$investment, replay(y)$investment)
  expect_lt(replay(changed)$achieved_fill_rate[1], 0.5)
})

test_that("the pattern depends on neither the threads nor the items' order", {
  y <- counts(outer(wave(36), 1:3000 / 1000))
  kind <- data.frame(item = colnames(y), kind = 1:3000 %% 40)
  y[, kind$kind < 10] <- y[36:1, kind$kind < 10]
  x <- quietly(add_item_data(dated(y), kind))
  found <- function(items, threads) {
    fit <- seasonal(x[, items], groups = "kind", threads = threads)
    forecasts(fit, 12)[, order(items)]
  }
  expect_identical(found(3000:1, 2), found(1:3000, 1))
})

test_that("a fit lends its shared seasons to other items, and not its own", {
  y <- counts(cbind(matrix(2 * wave(48), 48, 200), 50 * wave(48, shift = 6)))
  fit <- seasonal(dated(y))
  expect_equal(forecasts(fit_demand(dated(y), fit), 12), forecasts(fit, 12))
  young <- dated(cbind(P201 = c(2, 3, 3)), from = "2024-10-01")
  expect_equal(c(shapes(fit_demand(young, fit), 12)), wave(12), tolerance = 0.1)
  expect_equal(sd(forecasts(fit_demand(young, fit, season = FALSE), 12)), 0)
})

test_that("a damaged pattern is refused", {
  fit <- seasonal(dated(counts(5 * wave(36), 20)))
  for (part in c("kind", "labels", "effects", "prior", "own")) {
    broken <- fit
    broken$spec$pattern$layers[[1]][[part]] <- -1
    expect_refusal(forecast(broken), "damaged", "format")
  }
})

test_that("seasons are not dropped in silence from data without dates", {
  y <- counts(rep(rep(c(20, 2), each = 6), 4), 40)
  fit <- fit_demand(dated(y), "pooled")
  expect_warning(fit_demand(y, fit), class = "lumpy_warning_season")
  expect_silent(fit_demand(y, fit_demand(y, "pooled")))
})

offers <- as.double(1:48 %in% c(3, 10, 17, 29, 36, 44))
offer_effects <- function(y) {
  fit <- fit_demand(add_events(y, offer = offers))
  c(pattern_factors(fit, seq_len(NCOL(y)))$events$offer %||% rep(1, NCOL(y)))
}

test_that("a demand or two that met an event by chance show no effect", {
  withr::local_seed(1)
  y <- matrix(rbinom(48 * 2000, 1, 0.08) * (1 + rpois(48 * 2000, 3)), 48)
  expect_lt(max(abs(log(offer_effects(y)))), log(1.2))
  expect_equal(offer_effects(replace(numeric(48), c(20, 44), 2)), 1)
})

test_that("an event that brings all demand, or stops it, is found", {
  withr::local_seed(1)
  expect_gt(offer_effects(50 * offers), 50)
  expect_lt(offer_effects(rpois(48, 5 * (1 - offers))), 0.02)
})

test_that("noise that grows with demand flattens no season or event", {
  withr::local_seed(1)
  lumpy <- function(m) matrix(rpois(48 * 3000, 6 * m * rlnorm(48 * 3000)), 48)
  expect_equal(median(offer_effects(lumpy(3^offers))), 3, tolerance = 0.05)
  peak <- c(3, 0.5, 0.5, 1, 1, 1, 1, 1, 1, 1, 0.5, 0.5)
  fit <- seasonal(ts(lumpy(peak), 2020, frequency = 12))
  found <- pattern_factors(fit, 1:3000)$seasons$month
  expect_equal(median(found["Jan", ]), 3, tolerance = 0.05)
})

test_that("an item that sells all year does not take the others' season", {
  m <- matrix(c(6, 6, rep(0, 10)), 48, 600)
  m[, 1:60] <- 1
  x <- dated(counts(0.2 * m))
  for (method in c("hes", "pooled")) {
    fit <- fit_demand(x, method, season = TRUE)
    ahead <- forecasts(fit, 12)
    expect_lt(max(ahead[, 1:60]), 5 * 0.2)
    expect_equal(mean(ahead[3:12, 1:60]), 0.2, tolerance = 0.25)
    expect_lt(max(ahead[3:12, -(1:60)]), 0.05)
    expect_equal(tidy(fit)$status == "ok", unname(colSums(x$values) > 0))
  }
})

test_that("the chance of selling all year is that of Poisson orders", {
  y <- replace(numeric(24), c(1, 2, 7, 13), 3)
  m <- rep(c(5, 5, rep(0.2, 10)), 2)
  likelihood <- function(m) {
    of <- \(rate) sum(dbinom(y > 0, 1, -expm1(-rate * m), log = TRUE))
    exp(optimize(of, c(0, 2), maximum = TRUE)$objective)
  }
  under <- function(m) {
    fit <- with_multipliers(y, fit_demand(y), m)
    core_demand(fit$data, fit$spec$pattern, 24, needed = TRUE)
  }
  flat <- rep(c(1, 1.1), 12)
  odds <- 0.1 * likelihood(flat) / likelihood(m)
  chance <- cpp_all_year(under(m), under(flat), 24, 1)
  expect_equal(chance / (1 - chance) / odds, 1, tolerance = 1e-3)
})
