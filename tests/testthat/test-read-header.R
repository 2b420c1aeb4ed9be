test_that("the header is found among titles, groups and rows of units", {
  body <- c("a,2024-01,1", "a,2024-02,2")
  for (top in list(
    c("Plant,1000,North", "Year,2024,", "item,date,qty"),
    c("Keys,,Values", "item,date,qty"),
    c("item,date,qty", "----,----,---")
  )) {
    expect_equal(values_of(c(top, body)), 1:2)
  }
  expect_equal(values_of(c(
    ",2023,2024,", ",Q4,Q1,", "Ware,Dec,Jan,Feb", "a,1,2,3"
  )), 1:3)
})

test_that("a header's fault is reported, and no row of data replaces it", {
  for (rows in list(
    c("A,2000,2001,2002", "B,1,2,3", "C,4,5,6"),
    c("A,2020,2020,0", "B,1,2,3", "C,4,5,6"),
    c("Part A,1,2,3", "Part B,0,1,0", "Part C,4,5,6")
  )) {
    expect_refusal(
      read_lines(c("Item,x,y,z", rows)), '"Item", "x", "y"', "data"
    )
  }
})

test_that("plain names need no question", {
  items <- function(...) colnames(guessing(read_lines(c(...))))
  expect_equal(
    items("item,date,qty,days_out_of_stock", "a,1,1,0", "a,2,1,5"), "a"
  )
  expect_equal(
    items("product,sku,date,qty", "hose,a,1,1", "hose,b,1,1"), c("a", "b")
  )
  expect_equal(items(
    "id,item_id,dept_id,store_id,state_id,d_1,d_2",
    "F_1_CA_1,F_1,F,CA_1,CA,0,1", "F_1_TX_1,F_1,F,TX_1,TX,2,0"
  ), c("F_1 / CA_1", "F_1 / TX_1"))
})

test_that("what went out is the quantity, and never what came in", {
  for (header in c(
    "Gesamtverbrauch,Zugangsmenge", "stock_distributed,average_consumption",
    "Qty Out,Qty In", "Quantity Dispensed,Quantity Received",
    "Quantity,Remaining Quantity", "unit_sales,onpromotion"
  )) {
    lines <- c(paste0("item,date,", header), "a,1,3,10")
    expect_equal(guessing(values_of(lines)), 3)
  }
  expect_equal(
    advised_values(c("item,date,Order Quantity,Consumed", "a,1,9,3")), 3
  )
  lines <- c("item,date,Dept,Weekly_Sales", "a,1,1,3")
  expect_equal(guessing(values_of(lines)), 3)
  expect_equal(advised_values(c("item,date,Dept,Sales", "a,1,1,3.25")), 3.25)
  expect_equal(
    values_of(c(",Jan-24,,Feb-24,", "Part,In,Out,In,Out", "a,9,1,9,2")), 1:2
  )
})

test_that("a line's number, or a column called data, does not hide the items", {
  lines <- c("Num,Ware,date,qty", paste0(11:16, ",", c("a", "b"), ",1,1"))
  expect_equal(advised_values(lines, "which column names"), c(3, 3))
  expect_equal(ncol(read_lines(c("Data,Period,Value", "x,1,2", "y,1,3"))), 2)
})
