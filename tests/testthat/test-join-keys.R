sales <- steady_sales(item = c("A", "B"))
stores <- steady_sales(item = rep(c("A", "B"), each = 2), store = c("1", "2"))
joined <- function(x, lines, ...) {
  item_data(quietly(add_item_data(x, file_of(lines), ...)))
}

test_that("the key is the column that holds the codes", {
  lines <- c("Item,Material,on_order", "10,B,7", "20,A,5")
  expect_equal(joined(sales, lines)$on_order, c(5, 7))
  lines <- c("Product,on_hand", "[B] Bolt / M8,7", "[A] Anchor,5")
  expect_equal(joined(sales, lines)$on_hand, c(5, 7))
  odoo <- steady_sales(item = c("[A] Anchor", "[B] Bolt"))
  expect_equal(joined(odoo, c("x,on_hand", "B,7", "A,5"))$on_hand, c(5, 7))
  # A plan's own column of items has both keys.
  lines <- c("item,price", paste0(rev(colnames(stores)), ",", 1:4))
  expect_equal(joined(stores, lines)$price, 4:1)
})

test_that("no store gets another's stock, whatever its column is called", {
  others <- paste0("Depot ", 1:400, ",B,500")
  named <- steady_sales(item = rep(c("A", "B"), each = 2), store = c("N", "S"))
  lines <- c("\u95e8\u5e97,code,on_hand", others, "S,A,7")
  found <- suppressWarnings(joined(named, lines), classes = "lumpy_warning")
  expect_equal(found$on_hand, c(NA, 7, NA, NA))
  lines <- c("Kauppa,Tuote,Saldo", "2,A,70", "1,A,80", "1,B,90", "2,B,60")
  expect_equal(joined(stores, lines)$Saldo, c(80, 70, 90, 60))
  expect_refusal(
    joined(stores, c("Tuote,Saldo,n", "A,1,5", "B,2,5")), "by chance",
    "ambiguous"
  )
  with_warning(
    joined(stores, c("item,Saldo", "A,70", "B,80")), "missing", "lacks a key"
  )
})

test_that("`item` may name some of the keys", {
  x <- steady_sales(Material = c("A", "B"), Sloc = "0101")
  lines <- c("Plant,Material,on_hand", "1201,A,5", "1201,B,7")
  expect_refusal(joined(x, lines), "none of the items", "data")
  expect_equal(joined(x, lines, item = Material)$on_hand, c(5, 7))
})

test_that("the header is not mistaken, and a missing one is asked about", {
  lines <- c("item,PO,n,due", "A,P00011,1,2024-01-15", "B,P00012,2,2024-02-10")
  expect_named(joined(sales, lines), c("item", "PO", "n", "due"))
  frame <- data.frame(a = c("A", "B"), w = "W1", n = 1:2, at = "2023-12-15")
  expect_equal(item_data(quietly(add_item_data(sales, frame)))$n, 1:2)
  path <- file_of("A,5", "B,7")
  x <- following_advice(add_item_data(sales, path), "header = FALSE")
  expect_equal(item_data(x)$V2, c(5, 7))
})

test_that("the message says what was joined, and what was left", {
  withr::local_options(cli.condition_width = Inf)
  path <- file_of("Part,Price", ",(EUR)", "A,1", "B,2", "C,3", "Total,6")
  expect_message(
    add_item_data(sales, path),
    'Joined 2 of 3 rows to 2 of 2 items.*"Part".*2 rows.*"C" .line 5'
  )
})

test_that("boxes never join units unremarked", {
  pieces <- steady_sales(item = c("A", "B"), UOM = "Unit")
  lines <- c("item,on_hand,BUn", "A,2,Box", "B,3,EA")
  for (x in list(pieces, sales)) {
    with_warning(joined(x, lines), "unit", 'Line 2 has "Box"')
    expect_equal(joined(x, lines, unit_sizes = c(Box = 10))$on_hand, c(20, 3))
  }
  # The sales keep their unit, so next month's list is remarked on too.
  lines <- c("item,on_hand,UOM", "A,2,kg", "B,3,pcs")
  expect_equal(with_warning(joined(pieces, lines), "unit")$UOM, rep("Unit", 2))
  lines <- c("item,on_hand,UOM", "A,2,kg", "A,500,g", "B,3,m")
  with_warning(joined(sales, lines, sum = on_hand), "unit", '"g"')
})

test_that("`unit_sizes` is never given in vain", {
  boxes <- function(name, other = "3") {
    lines <- c(paste0("item,UoM,", name), "A,Box,2", paste0("B,EA,", other))
    joined(sales, lines, unit_sizes = c(Box = 10))[[name]]
  }
  expect_equal(boxes("Qty"), c(20, 3))
  expect_equal(with_warning(boxes("Stock", "#REF!"), "unreadable"), c(20, NA))
  expect_refusal(boxes("Saldo"), "Name it in `sum`", "data")
})

test_that("more key columns than the sales have are refused as that", {
  stock <- data.frame(Part = "A", Store = 1:2, Qty = 3)
  expect_refusal(
    add_item_data(steady_sales(item = "A"), stock, item = c("Part", "Store")),
    "\"Part\" and \"Store\".*only by", "data"
  )
})
