ledger <- data.frame(
  Item = "A", Date = months_from("2022-01-01", 24), Sold = 10, Returned = 1:0
)

csv_of <- function(table, name, envir = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = envir), name)
  utils::write.csv(table, path, row.names = FALSE)
  path
}

test_that("files are read as one table, with columns matched by name", {
  paths <- c(
    csv_of(ledger[1:12, 1:3], "2022.csv"),
    csv_of(ledger[13:24, 3:1], "2023.csv")
  )
  expect_equal(c(as.matrix(quietly(read_demand(paths)))), rep(10, 24))
  fit <- fit_demand(quietly(as_demand(
    data.frame(Item = "A", Date = months_from("2021-11-01", 2), Sold = 3)
  )))
  expect_equal(demand_after(fit, paths), c(3, 3, rep(10, 24)))
})

test_that("sheets are read as one table", {
  skip_if_not_installed("writexl")
  path <- withr::local_tempfile(fileext = ".xlsx")
  writexl::write_xlsx(split(ledger[1:3], rep(c("a", "b"), each = 12)), path)
  expect_equal(sum(as.matrix(quietly(read_demand(path, sheet = 1:2)))), 240)
  expect_error(read_demand(path, sheet = c("a", "c")), "In sheet c")
})

test_that("a file that lacks a column, overlaps or has a bad cell is named", {
  first <- csv_of(ledger[1:12, 1:3], "2022.csv")
  expect_error(
    read_demand(c(first, csv_of(ledger[13:24, -3], "b.csv")), quantity = Sold),
    'b.csv has no column "Sold"',
    class = "lumpy_error_data"
  )
  again <- csv_of(ledger[12:24, 1:3], "again.csv")
  x <- with_warning(read_demand(c(first, again)), "overlap", "again.csv")
  expect_equal(sum(as.matrix(x)), 250)
  bad <- ledger[13:24, 1:3]
  bad$Sold[2] <- "ten"
  expect_error(
    read_demand(c(first, csv_of(bad, "bad.csv"))), "ine 3 of bad.csv"
  )
})

test_that("stock and orders come from several files", {
  sales <- steady_sales(item = c("A", "B"))
  paths <- c(file_of("SKU,Qty", "A,30"), file_of("Qty,SKU", "1,A", "20,B"))
  stock <- quietly(add_item_data(sales, paths, sum = "Qty"))
  expect_equal(item_data(stock)$Qty, c(31, 20))
  plan <- steady_plan(quietly(add_open_orders(sales, paths)), on_hand = 0)
  expect_equal(plan$order_quantity, c(0, 10))
})

test_that("a computed column has a role, and update() computes it again", {
  x <- quietly(read_demand(
    csv_of(ledger[1:12, ], "a.csv"),
    compute = list(net = Sold - Returned), quantity = "net"
  ))
  expect_equal(c(as.matrix(x)), rep(9:10, 6))
  fit <- unserialize(serialize(fit_demand(x), NULL))
  later <- csv_of(ledger[13:24, ], "b.csv")
  expect_equal(demand_after(fit, later), rep(9:10, 12))
})

test_that("expressions see typed cells, variables and earlier columns", {
  sales <- steady_sales(item = c("A", "B"))
  rates <- c(EUR = 1, USD = 0.9)
  path <- file_of(
    "item;Cost;Per;Currency;Blocked", "A;250,50;100;EUR;X", "B;2,50;1;USD;"
  )
  x <- quietly(add_item_data(sales, path, compute = list(
    each = Cost / Per, price = each * rates[Currency],
    most = ifelse(Blocked %in% "X", 0, NA)
  )))
  expect_equal(item_data(x)$price, c(2.505, 2.25))
  plan <- steady_plan(x, max_level = "most")
  expect_equal(plan$order_quantity, c(0, 25))
})

test_that("codes and dates are taken from text, and a filter sees them", {
  lines <- data.frame(
    Product = c("007 bolt", "007 bolt", "008 nut"), Qty = c(1, 2, 4),
    Voucher = c("V1 15-01-2024", "V2 15-02-2024", "V3 15-02-2024")
  )
  x <- quietly(as_demand(
    lines,
    item = "code", time = "day", period = "month", filter = code != "008",
    compute = list(
      day = sub(".* ", "", Voucher), code = sub(" .*", "", Product)
    )
  ))
  expect_equal(colnames(as.matrix(x)), "007")
  expect_equal(c(as.matrix(x)), c(1, 2))
})

test_that("an expression that cannot be computed is a classed error", {
  for (compute in list(
    list(net = quote(Sold - Absent)), list(net = quote(1:5)), list(quote(Sold))
  )) {
    expect_error(
      as_demand(ledger, compute = !!compute), "`compute`",
      class = "lumpy_error_argument"
    )
  }
})

test_that("a cell that is no number is named when it is computed from", {
  path <- file_of("item,Cost,Per", "A,5,10", "B,ask,10", "C,7,10")
  x <- with_warning(
    add_item_data(
      steady_sales(item = c("A", "B", "C")), path,
      compute = list(price = Cost / Per), keep = "Cost"
    ),
    "unreadable", "ask"
  )
  expect_equal(item_data(x)$price, c(0.5, NA, 0.7))
})

test_that("each file keeps its own decimal mark", {
  paths <- c(
    file_of("item;date;qty", "1.100;2024-01-01;1,5"),
    file_of("item,date,qty", '1.100,2024-02-01,"1,200"')
  )
  for (decimal in list(NULL, ".", ",")) {
    x <- as.matrix(quietly(read_demand(paths, "item", decimal = decimal)))
    expect_equal(c(x), c(1.5, 1200))
    expect_equal(colnames(x), "1.100")
  }
})

test_that("a column that one file lacks or renames can be computed", {
  first <- csv_of(ledger[1:12, ], "a.csv")
  x <- with_warning(read_demand(
    c(first, csv_of(ledger[13:24, 1:3], "b.csv")),
    quantity = "net",
    compute = list(net = Sold - ifelse(is.na(Returned), 0, Returned))
  ), "missing", "b.csv")
  expect_equal(sum(as.matrix(x)), 234)
  renamed <- stats::setNames(ledger[13:24, 1:3], c("Item", "Date", "Units"))
  x <- with_warning(read_demand(
    c(first, csv_of(renamed, "b.csv")),
    quantity = "Sold", compute = list(Sold = ifelse(is.na(Sold), Units, Sold))
  ), "missing")
  expect_equal(sum(as.matrix(x)), 240)
})

test_that("a computed quantity settles the units, and keeps its decimal mark", {
  header <- "Item;Date;Qty;Unit"
  path <- file_of(header, "A;2024-01-01;1,5;Box", "A;2024-02-01;2;EA")
  x <- quietly(read_demand(
    path,
    quantity = "units",
    compute = list(units = Qty * ifelse(Unit == "EA", 1, 10))
  ))
  later <- file_of(header, "A;2024-03-01;1.200;EA")
  expect_equal(demand_after(fit_demand(x), later), c(15, 2, 1200))
  with_warning(
    as_demand(ledger, quantity = Sold, compute = list(net = Sold - Returned)),
    "unused", "net"
  )
})
