add_item_data <- function(...) quietly(lumpy::add_item_data(...))
stores <- read_lines(c(
  "Store,Product,1,2", "N,007,1,0", "S,007,0,2", "N,B2,3,0"
))

test_that("columns are joined by item, to a catalogue or a fit", {
  x <- quietly(read_demand(input("join_sales.csv")))
  fit <- add_item_data(fit_demand(x), input("join_stock.csv")) |>
    with_warning("unmatched", '"OTHER-9".*add_new') |>
    with_warning("missing", '1 item, such as "CAP-2"')
  expect_equal(item_data(fit$data)$`On hand`, c(2, NA))
  expect_equal(forecast(fit), forecast(fit_demand(x)))

  newer <- data.frame(sku = c("CAP-2", "BELT-1"), "On hand" = 7:8, price = 1:2)
  names(newer)[2] <- "On hand"
  expect_equal(as.list(item_data(add_item_data(fit$data, newer))), list(
    item = c("BELT-1", "CAP-2"), "On hand" = 8:7, price = 2:1
  ))
})

test_that("keys are joined in any order, or only some of them", {
  stock <- data.frame(
    part = c("B2", "007", "007"), site = c("N", "S", "N"), n = 1:3
  )
  expect_equal(item_data(add_item_data(stores, stock))$n, 3:1)
  prices <- file_of(
    "Prices", "Product;Price", "007;1,5", "B2;2", "Other;on request"
  )
  expect_equal(item_data(add_item_data(stores, prices))$Price, c(1.5, 1.5, 2))
})

test_that("codes match without their leading zeros, and never by order", {
  prices <- data.frame(Product = c("b2", "7"), price = 1:2)
  said <- capture_messages(x <- lumpy::add_item_data(stores, prices))
  expect_match(gsub("\\s+", " ", said), "but for zeros or case")
  expect_equal(item_data(x)$price, c(2, 2, 1))

  numbered <- as_demand(cbind(1:3, 1:3))
  expect_refusal(
    add_item_data(numbered, data.frame(stock = 2:1, price = 1:2)), "No column"
  )
  expect_refusal(
    add_item_data(stores, data.frame(Product = "x", n = 1)), "none of the items"
  )
  expect_refusal(
    add_item_data(stores, prices, sheat = 1), "no argument `sheat`"
  )
})

test_that("rows that disagree give NA, unless a filter chooses", {
  x <- as_demand(cbind(a = 1, b = 2))
  stock <- data.frame(
    item = c("a", "a", "b"), plant = c(1, 2, 1), n = 4:6, price = 9
  )
  expect_warning(both <- add_item_data(x, stock), 'disagree.*"n".*"a"')
  expect_equal(
    as.list(item_data(both))[3:4], list(n = c(NA, 6), price = c(9, 9))
  )
  expect_equal(
    item_data(add_item_data(x, stock, filter = plant == 1))$n, c(4, 6)
  )
})

test_that("stock is a number, unless it could be two bins or two numbers", {
  x <- as_demand(cbind(a = 1, b = 2))
  stock <- function(...) {
    item_data(add_item_data(x, file_of("item;stock", ...)))$stock
  }
  expect_equal(stock("a;12 ST", "b;3 ST"), c(12, 3))
  expect_warning(
    expect_equal(stock("a;5", "a;5", "b;3"), c(NA, 3)), "Add\\s+them\\s+up"
  )
  expect_refusal(stock("a;1.200", "b;3"), "decimal", "ambiguous")
})

sales <- steady_sales(item = c("A", "B"))
orders <- function(x, ...) steady_plan(x, ...)$order_quantity

test_that("bins are summed, and are never counted once in silence", {
  path <- file_of("item,Bin,Saldo,Price", "A,L1,12,3", "A,L2,12,3", "B,L1,9,4")
  x <- add_item_data(sales, path, sum = Saldo)
  expect_equal(orders(x, "Saldo"), c(6, 21))
  expect_equal(item_data(x)$Price, c(3, 4))
  with_warning(
    add_item_data(sales, path), "missing", '"Saldo" are counted once'
  )
  fit <- add_item_data(fit_demand(sales), path, sum = "Saldo")
  expect_equal(item_data(fit)$Saldo, c(24, 9))
})

test_that("a sum leaves out subtotals, and hides no cell that is unknown", {
  summed <- function(...) {
    path <- file_of("item,bin,stock", ...)
    item_data(add_item_data(sales, path, sum = "stock"))$stock
  }
  for (label in c("", "Total", "*")) {
    sums <- paste0(c("A,", "B,", ","), label, c(",12", ",9", ",21"))
    expect_equal(
      summed("A,1A,5", "A,2A,7", sums[1], "B,1A,9", sums[2:3]), c(12, 9)
    )
  }
  expect_equal(summed("A,1A,5", "A,,5", "B,1A,", "B,2A,1"), c(10, 1))
  found <- with_warning(summed("A,1A,5", "A,2A,#REF!", "B,1A,"), "unreadable")
  expect_identical(found, c(NA_real_, NA))
  expect_equal(with_warning(summed("A,1A,5"), "missing", "sums 0"), c(5, 0))
})

test_that("stock that never sold can be kept, planned and reviewed", {
  stock <- data.frame(
    item = c("GEAR", "B", "A"), on_hand = 3, price = 3:1 * 1e3
  )
  with_warning(add_item_data(sales, stock), "unmatched", "add_new")
  tuned <- fit_demand(sales, tune = "item")
  for (x in list(fit_demand(sales, "pooled"), tuned)) {
    fit <- add_item_data(x, stock, add_new = TRUE)
    expect_equal(colSums(as.matrix(fit$data)), c(A = 240, B = 240, GEAR = 0))
    review <- review_stock(
      plan_stock(fit, 2, on_hand = "on_hand", price = "price")
    )
    expect_equal(review$value[review$kind == "dead"], 9000)
  }
  stock <- data.frame(Store = c("W", "N"), Product = c("007", "B2"), price = 1)
  x <- with_warning(add_item_data(stores, stock, add_new = TRUE), "missing")
  expect_refusal(add_item_data(stores, stock[1, ], add_new = TRUE), "none of")
  expect_equal(as.list(item_data(x)[4, 1:3]), list(
    item = "W / 007", Store = "W", Product = "007"
  ))
  expect_refusal(add_item_data(stores, stock[-1], add_new = TRUE), '"Store"')
})

test_that("a price may have its currency, but only one", {
  price <- function(...) {
    x <- add_item_data(sales, data.frame(item = c("A", "B"), price = c(...)))
    steady_plan(x, price = "price")$price
  }
  expect_equal(price("$0.45", "$1,212.50"), c(0.45, 1212.5))
  expect_equal(price("0,45 \u20ac", "1.212,50 \u20ac"), c(0.45, 1212.5))
  expect_equal(price("CHF 1'200.5", "7"), c(1200.5, 7))
  found <- with_unknown(with_warning(price("$5", "EUR 4"), "unreadable"), 1)
  expect_equal(found, c(5, NA))
})

test_that("a blank means none, and what cannot be read means no order", {
  with_column <- function(...) {
    data <- data.frame(item = c("A", "B"), n = c(...))
    suppressWarnings(add_item_data(sales, data), classes = "lumpy_warning")
  }
  expect_equal(orders(with_column("20", ""), on_order = "n"), c(5, 25))
  expect_equal(orders(with_column("6", "n/a"), pack_size = "n"), c(30, 25))
  words <- c(
    pack_size = "pack size", min_order = "minimum order",
    on_order = "stock on order", lead_time_sd = "spread of lead times"
  )
  for (term in names(words)) {
    arguments <- c(list(with_column("a carton", "0")), setNames("n", term))
    plan <- with_unknown(do.call(steady_plan, arguments), '1 item, such as "A"')
    expect_equal(plan$order_quantity, c(NA, 25))
    expect_match(review_stock(plan)$reason, words[[term]], all = FALSE)
  }
  lines <- data.frame(item = c("A", "A", "B"), on_order = c(4, 5, 6))
  x <- with_warning(add_item_data(sales, lines), "missing")
  expect_equal(with_unknown(orders(x, on_order = "on_order"), 1), c(NA, 19))
})

test_that("a sum is doubted where its rows may not all be stock", {
  summed <- function(...) {
    item_data(add_item_data(sales, file_of(...), sum = "Qty"))$Qty
  }
  places <- c("A,WH/Stock,15", "A,Partners/Vendors,-15", "B,WH/Stock,1")
  with_warning(summed("item,Location,Qty", places), "kinds", '"Location"')
  days <- c("A,2023-11-30,4", "A,2023-12-31,3", "B,2023-12-31,1")
  with_warning(summed("item,Date,Qty", days), "kinds", '"Date"')
  lots <- c("item,Lot,Qty", "A,L1,1", "A,L2,1", "A,,2", "B,L3,1")
  expect_refusal(summed(lots), "drop_totals = FALSE", "ambiguous")
})

test_that("an ordinary list by bin is summed without a warning", {
  summed <- function(..., column = "Qty") {
    item_data(add_item_data(sales, file_of(...), sum = column))[[column]]
  }
  expect_equal(summed(
    "MANDT,MATNR,LGORT,LFGJA,Qty", "100,A,1,2023,4", "100,A,2,2023,4",
    "100,B,1,2023,1"
  ), c(8, 1))
  expect_equal(summed(
    "Product,Location,Qty", "[A] Anchor (2),,15", "[A] Anchor,S1,10",
    "[A] Anchor,S2,5", "[B] Bolt (1),,2", "[B] Bolt,S1,2"
  ), c(15, 2))
  expect_equal(summed(
    "Item,Unit of Measure Code,Qty,Qty (Base)", "A,PCS,4,4", "A,BOX,2,20",
    "B,PCS,1,1",
    column = "Qty (Base)"
  ) |> with_warning("missing", '"Qty"'), c(24, 1))
  expect_equal(summed("item;Qty", "A;1 200,000", "B;5,000"), c(1200, 5))
})

test_that("stock that was converted from boxes leaves the item in pieces", {
  x <- steady_sales(item = "a", uom = "EA")
  boxes <- data.frame(item = "a", on_hand = 2, uom = "Box")
  x <- quietly(add_item_data(x, boxes, unit_sizes = c(Box = 10)))
  expect_equal(item_data(x)$on_hand, 20)
  expect_equal(item_data(x)$uom, "EA")
  with_warning(add_item_data(x, boxes), "unit")
})

test_that("`latest` takes each item's last row, and further columns untie", {
  sales <- steady_sales(item = c("A", "B"))
  ledger <- data.frame(
    Item = rep(c("A", "B"), each = 3), Entry = c(3, 2, 1, 5, 6, 4),
    Date = c("2023-12-15", "2023-12-15", "2023-10-13"),
    Balance = c(20, 10, 30, 8, 7, 9)
  )
  balance <- function(...) {
    item_data(quietly(add_item_data(sales, ledger, ...)))$Balance
  }
  expect_equal(balance(latest = Date), c(10, 7))
  expect_equal(balance(latest = c("Date", "Entry")), c(20, 7))
  expect_equal(balance(latest = Date, filter = Entry %in% c(1, 5)), c(30, 8))
  expect_error(balance(latest = "Item"), class = "lumpy_error")
})

test_that("`latest` sees the time of day, and each place's own balance", {
  sales <- steady_sales(item = "A")
  times <- paste("2023-12-15", c("9:30 AM", "1:05 PM", "11:00 AM"))
  ledger <- data.frame(Item = "A", Date = times, Balance = c(1, 2, 4))
  balance <- function(data, ...) {
    item_data(quietly(add_item_data(sales, data, ...)))$Balance
  }
  expect_equal(balance(ledger, latest = Date), 2)
  ledger$Date <- as.POSIXct("2023-12-15", "UTC") + c(9.5, 13, 11) * 3600
  expect_equal(balance(ledger, latest = Date), 2)
  ledger$Warehouse <- c("North", "South", "North")
  expect_warning(
    balance(ledger, latest = Date, sum = Balance), "Warehouse",
    class = "lumpy_warning_kinds"
  )
  both <- c("Warehouse", "Date")
  expect_equal(balance(ledger, latest = both, sum = Balance), 6)
  skip_if_not_installed("writexl")
  path <- writexl::write_xlsx(ledger, withr::local_tempfile(fileext = ".xlsx"))
  expect_equal(balance(path, latest = both, sum = Balance), 6)
  expect_equal(
    item_data(quietly(add_item_data(sales, path,
      latest = Date, filter = Warehouse == "North"
    )))$Balance, 4
  )
})

test_that("a placeholder for a far date is named", {
  sales <- steady_sales(item = "A")
  lines <- data.frame(Item = "A", Due = c("9999-12-31", "2024-01-05"), Qty = 1)
  with_warning(add_item_data(sales, lines, latest = Due), "placeholder", "9999")
  with_warning(add_open_orders(sales, lines), "placeholder", "9999")
  lines$Due[1] <- "1900-01-01"
  expect_message(add_open_orders(sales, lines), "no due date.*1\\sline")
})
