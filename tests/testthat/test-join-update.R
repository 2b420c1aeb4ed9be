lines <- data.frame(
  item = c("a", "b"), date = rep(months_from("2024-01-01", 4), each = 2),
  qty = 1:8
)
fit <- quietly(fit_demand(lines[1:6, ]))

test_that("a refreshed export adds its new periods, and restates old ones", {
  expect_message(late <- update(fit, lines), "3 months.*unchanged")
  expect_equal(c(as.matrix(late$data)), c(1, 3, 5, 7, 2, 4, 6, 8))

  lines$qty[5] <- 50
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_results(lines[c(5, 7), ], path)
  said <- capture_messages(update(fit, path))
  expect_match(said, '"a" in\\s+2024-03, from 5 to 50', all = FALSE)
  expect_equal(demand_after(fit, path), c(1, 3, 50, 7, 2, 4, 6, 0))
  expect_equal(quietly(accuracy(fit, path)), accuracy(fit, cbind(a = 7, b = 0)))
  expect_refusal(accuracy(fit, lines[1:6, ]), "periods after", "data")
})

test_that("a late line does not wipe out the periods since", {
  expect_refusal(update(fit, lines[c(1, 7, 8), ]), "lacks 5 of", "data")
})

test_that("lines that continue a period are added to it", {
  days <- data.frame(item = "a", date = as.Date("2024-01-01") + 0:59, qty = 1)
  fit <- fit_demand(quietly(as_demand(days[1:40, ], period = "month")))
  expect_equal(demand_after(fit, days[41:60, ]), c(31, 29))
  expect_equal(demand_after(fit, days[32:60, ]), c(31, 29))
  for (first in c(15, 38)) {
    demand <- with_warning(demand_after(fit, days[first:60, ]), "overlap")
    expect_equal(demand, c(31, 29))
  }
  expect_equal(demand_after(fit, days[50, ]), c(31, 10))
  expect_warning(
    update(fit_demand(fit$data[1, ]), days[32:36, ]), "2024-02, looks",
    class = "lumpy_warning_incomplete"
  )
})

test_that("periods of another length or start are refused", {
  other <- function(dates, ...) {
    quietly(as_demand(data.frame(item = "a", date = dates, qty = 1), ...))
  }
  quarter <- other(c("2024-04", "2024-05"), period = "quarter")
  expect_refusal(update(fit, quarter), "same kind of period", "data")
  expect_equal(demand_after(fit, other("2024-04-09"))[4], 1)

  mondays <- fit_demand(other(as.Date("2024-01-01") + c(0, 7)))
  sundays <- other(as.Date("2024-01-21") + c(0, 7))
  expect_refusal(update(mondays, sundays), "same kind of period", "data")
  expect_refusal(update(mondays, lines[c(3, 5, 7), ]), "months, which do not")
})

test_that("a new item sold nothing before, as in a fresh reading", {
  more <- data.frame(item = "c", date = as.Date("2024-04-01"), qty = 9)
  whole <- rbind(lines[1:6, ], more)
  expect_equal(demand_after(fit, more), c(as.matrix(quietly(as_demand(whole)))))
  late <- fit_demand(quietly(as_demand(lines[1:6, ], before_first = "missing")))
  expect_equal(demand_after(late, more)[9:12], c(NA, NA, NA, 9))
  strangers <- data.frame(item = 1:5, date = more$date, qty = 1)
  expect_refusal(update(fit, strangers), "must have the items", "data")
})

test_that("a code that lost its zeros is the same item", {
  fit <- fit_demand(read_lines(c("item,date,qty", "007,1,2", "08,2,3")))
  later <- data.frame(item = 7:8, date = 3, qty = 4:5)
  expect_equal(demand_after(fit, later), c(2, 0, 4, 0, 3, 5))
})

test_that("stock comes from the latest row, and never from an older export", {
  fit <- quietly(fit_demand(cbind(lines[1:4, ], on_hand = 100)))
  stock <- function(rows, on_hand) {
    item_data(quietly(update(fit, cbind(lines[rows, ], on_hand)))$data)$on_hand
  }
  expect_equal(stock(5:8, c(3, 9, 0, 1)), c(0, 1))
  expect_equal(stock(1:2, 7), c(100, 100))
})

test_that("without dates, repeated values or labels place the new data", {
  y <- random_catalogue(6, 20)
  x <- as_demand(y)
  early <- fit_demand(x[1:12, 6:1])
  expect_equal(accuracy(early, x), accuracy(early, y[13:20, ]))
  expect_equal(demand_after(early, x), c(y[, 6:1]))
  expect_equal(demand_after(early, as_demand(y[4:20, ])), c(y[, 6:1]))
  expect_equal(demand_after(early, as_demand(y[13:20, ])), c(y[, 6:1]))
  expect_equal(demand_after(fit_demand(x[3:12, ]), x), c(y[3:20, ]))
  expect_warning(update(early, y), "repeats", class = "lumpy_warning_repeated")

  ago <- c("last -1", "latest")
  fit <- fit_demand(read_lines(c("item,latest,last -1", "a,2,1"), time = ago))
  expect_equal(demand_after(fit, file_of("item,latest,last -1", "a,4,3")), 1:4)
  longer <- file_of("item,latest,last -1,last -2", "a,5,4,3")
  expect_refusal(update(fit, longer), "last -2")

  fit <- fit_demand(read_lines(c("item,Oct,Nov,Dec", "a,1,1,1")))
  expect_equal(
    demand_after(fit, file_of("item,Dec,Jan", "a,1,2")), c(1, 1, 1, 2)
  )
  expect_equal(
    demand_after(fit, file_of("item,Jan,Feb", "a,1,2")), c(1, 1, 1, 1, 2)
  )
})

test_that("a mistyped year cannot pass the limit of periods", {
  days <- data.frame(date = as.Date("2024-01-01") + 0:30, qty = 1)
  later <- data.frame(date = as.Date("2424-01-01"), qty = 1)
  expect_refusal(update(quietly(fit_demand(days)), later), "100,000", "limit")
})

test_that("a code with its name is the same item, but not in another store", {
  x <- steady_sales(item = "[A] Anchor", store = c("N", "S"))
  later <- data.frame(
    item = c("A", "[A] Anchor"), store = c("S", "W"), date = "2024-01",
    qty = 1:2
  )
  found <- as.matrix(quietly(update(fit_demand(x), later))$data)
  expect_equal(unname(found[25, ]), c(0, 1, 2))
})

test_that("an export that begins within a period follows one rule", {
  lines <- function(days, qty) {
    data.frame(item = "A", date = as.Date(paste0("2025-", days)), qty = qty)
  }
  fit <- fit_demand(quietly(as_demand(
    lines(c("01-03", "02-03", "03-03", "03-28"), c(10, 10, 100, 10)),
    period = "month"
  )))
  later <- lines(c("03-15", "03-30", "04-29"), c(5, 2, 7))
  march <- \(fit) as.matrix(fit$data)[3]
  expect_equal(march(with_warning(update(fit, later), "overlap", "5")), 112)
  said <- sapply(c("keep", "add", "replace"), function(overlap) {
    march(quietly(update(fit, later, overlap = overlap)))
  })
  expect_equal(said, c(keep = 112, add = 117, replace = 7))
  repeated <- lines(c("03-03", "03-28", "04-29"), c(100, 10, 7))
  expect_equal(march(expect_no_warning(quietly(update(fit, repeated)))), 110)
  corrected <- lines(c("03-01", "04-29"), c(20, 7))
  expect_equal(march(quietly(update(fit, corrected))), 20)
})

test_that("a late line erases no later period in silence", {
  lines <- \(days, qty) data.frame(item = "A", date = as.Date(days), qty = qty)
  fit <- fit_demand(quietly(as_demand(
    lines(c("2025-01-03", "2025-02-03", "2025-03-03"), 10),
    period = "month"
  )))
  later <- lines(c("2025-02-01", "2025-04-29"), c(5, 7))
  with_warning(update(fit, later), "overlap", "lacks 1")
  demand <- \(...) c(as.matrix(quietly(update(fit, later, ...))$data))
  expect_equal(demand(overlap = "add"), c(10, 15, 10, 7))
  expect_equal(demand(overlap = "replace"), c(10, 5, 0, 7))
})
