stores <- read_lines(c(
  "Store,Product,1,2", "N,007,1,0", "S,007,0,2", "N,B2,3,0"
))

test_that("columns are joined by item, to a catalogue or a fit", {
  x <- quietly(read_demand(input("join_sales.csv")))
  expect_warning(
    fit <- add_item_data(fit_demand(x), input("join_stock.csv")),
    '1 item, such as "CAP-2"',
    class = "lumpy_warning_missing"
  )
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
  expect_message(x <- add_item_data(stores, prices), "but for zeros or case")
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
    expect_equal(stock("a;5", "a;5", "b;3"), c(NA, 3)), "Add them up"
  )
  expect_refusal(stock("a;1.200", "b;3"), "decimal", "ambiguous")
})
