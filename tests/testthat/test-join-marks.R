shop <- dated(cbind(a = rep(10, 6), b = rep(20, 6)), from = "2024-01-01")

# Item a's share of each month, which must be the same as a stock-out and as an
# event, from a frame and from a file.
shares <- function(..., months = 6, arguments = list()) {
  table <- data.frame(..., check.names = FALSE)
  path <- withr::local_tempfile(fileext = ".csv")
  write.csv(table, path, row.names = FALSE, na = "")
  of_a <- function(marks) {
    marks <- marks[marks$item <= 1 & marks$period <= months, ]
    replace(numeric(months), marks$period, marks$value)
  }
  found <- lapply(list(table, path), function(data) {
    out <- quietly(do.call(mark_stockouts, c(list(shop, data), arguments)))
    event <- quietly(add_events(shop, fair = list(data, !!!arguments)))
    event <- event$events$fair
    list(
      of_a(stockouts_until(out, months)),
      of_a(with_ongoing(event$marks, event$ongoing, months, 2))
    )
  })
  expect_length(unique(unlist(found, recursive = FALSE)), 1)
  found[[1]][[1]]
}
months <- months_from("2024-01-01", 4)

test_that("flags mean what they say, in any spelling", {
  for (words in list(
    c("no", "yes"), c("N", "Y"), c("FALSE", "TRUE"), c(FALSE, TRUE), 0:1,
    c("", "x"), c("Nein", "Ja"), c("\u5426", "\u662f")
  )) {
    # write.csv() can write only what the locale has.
    if (anyNA(iconv(enc2utf8(as.character(words)), "UTF-8", ""))) next
    expect_equal(
      shares(item = "a", date = months, state = words[c(1, 2, 2, 1)]),
      c(0, 1, 1, 0, 0, 0)
    )
  }
  wide <- shares(item = "a", "2024-01" = "no", "2024-02" = "yes")
  expect_equal(wide, c(0, 1, 0, 0, 0, 0))
})

test_that("words that are not known, or say the opposite, are a question", {
  for (column in list(
    list(tila = c("loppu", "ok")), list(in_stock = c(FALSE, TRUE)),
    list(availability = 0:1)
  )) {
    table <- data.frame(item = "a", date = months[1:2], column)
    x <- following_advice(mark_stockouts(shop, table), "which rows count")
    expect_equal(x$stockouts$period, 1)
  }
  table <- data.frame(
    item = "a", date = months[1:3], out = c("y", "n", "so so")
  )
  expect_refusal(mark_stockouts(shop, table), 'Row 3 has "so so"', "data")
})

test_that("the sales are not taken for the marks", {
  lines <- data.frame(item = "a", date = months, qty = 5:8)
  x <- quietly(as_demand(lines))
  offers <- guessing(add_events(x, offer = cbind(lines, on = 1:4 == 2)))
  expect_equal(c(event_values(offers$events$offer, 4, 1)), c(0, 1, 0, 0))
  expect_refusal(add_events(x, offer = lines), "which rows count", "ambiguous")
})

test_that("spells are read in any spelling, and under any header", {
  right <- c(0, 15 / 29, 1, 0.5, 0, 0)
  expect_equal(
    shares(item = "a", from = "15-02-2024", to = "15-04-2024"), right
  )
  expect_equal(shares(alku = "2024-02-15", loppu = "2024-04-15"), right)
  expect_equal(shares(loppu = "2024-04-15", alku = "2024-02-15"), right)
  expect_equal(shares(start = "2024-02", end = "2024-03"), c(0, 1, 1, 0, 0, 0))
  vague <- data.frame(from = "01/02/2024", to = "01/03/2024")
  expect_refusal(mark_stockouts(shop, vague), "date_order", "ambiguous")
  expect_equal(
    shares(vague, arguments = list(date_order = "mdy")), c(2 / 31, rep(0, 5))
  )
  path <- file_of("from,to", "01/02/2024,01/03/2024")
  x <- following_advice(add_events(shop, fair = path), "day-first")
  expect_equal(x$events$fair$marks$value, c(1, 1 / 31))
})

test_that("a spell with no last day goes on, and overlaps count once", {
  for (end in list(NA, "", "9999-12-31", "2099-12-31", "0000-00-00")) {
    expect_equal(
      shares(item = "a", from = "2024-04-16", to = end, months = 9),
      c(0, 0, 0, 0.5, rep(1, 5))
    )
  }
  expect_equal(
    shares(
      from = c("2024-04-01", "2024-04-10", "2024-04-12"),
      to = c("2024-04-15", "2024-04-11", "2024-04-18")
    ),
    c(0, 0, 0, 0.6, 0, 0)
  )
})

test_that("a stock-out lasts through update(), until it is seen to end", {
  spell <- data.frame(item = "a", from = "2024-06-01", to = NA)
  fit <- fit_demand(quietly(mark_stockouts(shop, spell)))
  silent <- quietly(update(fit, cbind(a = c(0, 0, 0), b = 20)))
  expect_equal(tidy(silent)$rate, c(10, 20))
  expect_message(back <- update(silent, cbind(a = c(0, 40), b = 20)), "1 ended")
  expect_equal(stockouts_until(back$data, 20)$period, 6:10)
  spell$to <- "2024-07-31"
  closed <- quietly(mark_stockouts(silent, spell))
  expect_equal(stockouts_until(closed$data, 20)$period, 6:7)
  expect_equal(stockouts_until(silent$data[8:9, 2:1], 2)$item, c(2, 2))
})

test_that("an event with no last day lifts the forecast until it is ended", {
  on <- rep(c(0, 0, 0, 1), 9)
  x <- add_events(dated(10 + 30 * on, from = "2022-01-01"), fair = on)
  spell <- data.frame(from = "2025-02-01", to = NA)
  fit <- quietly(add_events(fit_demand(x), fair = spell))
  ahead <- function(fit) round(forecast(fit, 3)$forecast)
  expect_equal(ahead(fit), c(10, 40, 40))
  expect_equal(ahead(update(fit, c(10, 40, 40))), c(40, 40, 40))
  spell$to <- "2025-02-28"
  expect_equal(ahead(quietly(add_events(fit, fair = spell))), c(10, 40, 10))
})

test_that("a list of dates is days, and a series of values is its periods", {
  sundays <- as.Date("2024-04-07") + 7 * 0:2
  expect_equal(shares(date = sundays)[4], 3 / 30)
  expect_equal(shares(date = sundays, value = c(1, 0, 1))[4], 14 / 30)
  easter <- as.Date(c("2022-04-17", "2023-04-09", "2024-03-31"))
  expect_equal(shares(date = easter)[3:4], c(1 / 31, 0))
  expect_equal(shares(date = months + 14, value = c(1, 0, 0, 1))[1:2], 1:0)
})

test_that("marks name their items as any table does", {
  expect_equal(shares(date = months[1:2], b = 1, a = 0:1)[1:2], 0:1)
  expect_equal(shares(Product = "[A] Anchor", date = "2024-02")[1:2], 0:1)
  table <- data.frame(item = c("a", "z"), date = "2024-02")
  with_warning(mark_stockouts(shop, table), "unmatched", '"z" .row 2')
  table <- data.frame(tuote = "z", date = "2024-02")
  expect_refusal(mark_stockouts(shop, table), "may hold others", "data")
})

test_that("spells are laid as a count of their days would lay them", {
  withr::local_seed(1)
  days <- seq(as.Date("2024-01-01"), as.Date("2024-06-30"), 1)
  for (i in 1:20) {
    from <- sample(days, 6) - 10
    to <- from + rgeom(6, 0.05)
    out <- vapply(days, function(day) any(from <= day & day <= to), TRUE)
    expect_equal(
      shares(item = "a", from = from, to = to),
      as.vector(tapply(out, format(days, "%m"), mean))
    )
  }
})

test_that("percentages are shares, and dates may be text", {
  expect_equal(
    shares(date = months[1:2], oos = c("50%", "0 %"))[1:2], c(0.5, 0)
  )
  expect_equal(
    mark_stockouts(shop, c("2024-02", "2024-04"))$stockouts$period, c(2, 4)
  )
})

test_that("no other column is taken for the values, or passed over", {
  asks <- function(code) expect_refusal(quietly(code), "which rows count")
  asks(mark_stockouts(shop, data.frame(item = "a", date = "2024-02", days = 6)))
  spell <- data.frame(campaign = 101, start = "2024-02", end = "2024-02")
  asks(add_events(shop, promo = spell))
  kinds <- data.frame(date = months, type = c("BOGOF", "none", "none", "TPR"))
  x <- following_advice(add_events(shop, promo = kinds), "2 marks.*4 marks")
  expect_equal(x$events$promo$marks$period, c(1, 4))
  days <- data.frame(
    date = c("2024-03-31", "2024-05-01"), holiday = c("Easter", "May")
  )
  expect_equal(
    quietly(add_events(shop, a = days))$events$a$marks$period, c(3, 5)
  )
  table <- data.frame(Code = 17, date = "2024-02")
  expect_refusal(mark_stockouts(shop, table), "may hold others", "data")
})

test_that("a discount that starts with the history still ends when it says", {
  expect_equal(
    shares(from = "2024-01-01", to = "2024-02-29", discount = 0.2),
    c(0.2, 0.2, 0, 0, 0, 0)
  )
})
