ledger <- function(header, kinds, qty) {
  c(
    paste0("item,date,", header, ",qty"),
    paste("a", seq_along(qty), kinds, qty, sep = ",")
  )
}

test_that("kinds of row are listed, and the advice keeps the demand", {
  odoo <- ledger(
    "From,To,Status", c(
      "WH/Stock,Partners/Customers,Done", "Partners/Vendors,WH/Stock,Done",
      "WH/Stock,Partners/Customers,Cancelled",
      "WH/Stock,Virtual/Production,Done"
    ), c(2, 50, 7, 3)
  )
  expect_equal(
    advised_values(odoo, '"WH/Stock": 1 row, total 50.*"Cancelled": 1 row'),
    c(2, 0, 0, 3)
  )
  for (case in list(
    list("Entry Type", c("Sale", "Purchase", "Sale"), c(-2, 9, -3)),
    list("MvT", c(601, 311, 201), c(-2, -9, -3)),
    list("Type", c("Invoice", "Sales Order", "Sales Receipt"), c(2, 9, 3)),
    list("Status", c("paid", "voided", ""), c(2, 9, 3)),
    list("Transaction Type", c("X1", "Z9", "X2"), c(-2, 9, -3)),
    list("Debit/Credit", c("H", "S", "H"), c(2, 9, 3)),
    list("Version", c("Actual", "Budget", "Actual"), c(2, 9, 3)),
    list("Vorgang", c("Verbrauch", "Wareneingang", "Verbrauch"), c(2, 9, 3)),
    list("Cancelled", c("N", "Y", "N"), c(2, 9, 3)),
    list("Note", c("", "cancelled", ""), c(2, 9, 3))
  )) {
    expect_equal(advised_values(do.call(ledger, case), case[[1]]), c(2, 0, 3))
  }
})

test_that("kinds that are all demand, or describe an item, are no question", {
  expect_equal(values_of(ledger("Status", c("Shipped", "Invoiced"), 1:2)), 1:2)
  expect_equal(values_of(ledger("UoM", c("EA", "pcs"), 1:2)), 1:2)
  expect_equal(values_of(c(
    "item,date,Document type,qty", "a,1,Invoice,5", "a,1,Credit note,-2"
  )), 3)
  x <- read_lines(c(
    "item,date,status,unit,qty", "a,1,active,kg,1", "b,1,phased out,m,2"
  ))
  expect_equal(item_data(x)$unit, c("kg", "m"))
})

test_that("a filter settles its own columns, and others are warned of", {
  lines <- ledger("Type,Status", c("S,done", "P,done", "S,cancelled"), 1:3)
  expect_warning(
    found <- values_of(lines, filter = Type == "S"), '"Status".*"cancelled"',
    class = "lumpy_warning_kinds"
  )
  expect_equal(found, c(1, 0, 3))
  expect_equal(values_of(lines, filter = TRUE), 1:3)
})

test_that("units are converted, or the odd ones left out", {
  expect_equal(advised_values(ledger("UoM", c("EA", "Dozen"), 1:2)), c(1, 24))
  boxes <- c(ledger("UoM", c("EA", "BOX", "EA"), 1:3), "b,3,BOX,4")
  expect_equal(advised_values(boxes, "UoM"), c(1, 0, 3, 0, 0, 4))
  expect_equal(values_of(boxes, unit_sizes = c(BOX = 5)), c(1, 10, 3, 0, 0, 20))
  expect_refusal(read_lines(boxes, filter = qty > 0), "UoM", "ambiguous")
})

test_that("signs that are mixed beyond returns are a question", {
  signed <- function(qty) {
    c("item,date,qty", paste0("a,", seq_along(qty), ",", qty))
  }
  issues <- c(-1, -2, 20, -3, -4, 9, 8, -5)
  expect_equal(
    advised_values(signed(issues), '"negative": 5 rows, total -15'),
    pmax(0, -issues)
  )
  expect_equal(values_of(signed(c(1:3, 9, 7, 8)), sales_sign = "+")[4], 9)
})

test_that("reversals with the sign of sales are netted", {
  lines <- c(
    "item,date,BwArt,D/C,qty", "a,1,261,H,5", "a,1,262,S,2", "a,1,101,S,9",
    "a,2,201,H,1"
  )
  expect_equal(advised_values(lines, "returns = BwArt == 262"), c(3, 1))
})
