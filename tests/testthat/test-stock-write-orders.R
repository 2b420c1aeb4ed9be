test_that("each supplier gets its own lines, and nothing of our stock", {
  x <- steady_sales(item = c("007", "=1+1", "C"))
  words <- data.frame(item = colnames(x), Description = c("=A1", "Seal", "Nut"))
  plan <- quietly(plan_stock(fit_demand(add_item_data(x, words)), 45,
    lead_time_unit = "day", review_period = 1, on_hand = 0, pack_size = 10,
    price = c(1.25, 2, 777), supplier = c("N/E", "N/E", "n_e")
  ))
  paths <- write_orders(plan, file.path(withr::local_tempdir(), "a", "b"))
  expect_equal(basename(paths), c("N_E.xlsx", "n_e 1.xlsx"))
  expect_equal(as.list(readxl::read_xlsx(paths[["N/E"]])), list(
    Supplier = c("N/E", "N/E", "Total"), Item = c("007", "=1+1", NA),
    Description = c("=A1", "Seal", NA), Quantity = c(30, 30, NA),
    "Pack size" = c(10, 10, NA), Packs = c(3, 3, NA), Price = c(1.25, 2, NA),
    Value = c(37.5, 60, 97.5),
    Wanted = as.POSIXct(c("2024-02-15", "2024-02-15", NA), "UTC")
  ))
})

test_that("any supplier's name makes a file, and no order makes none", {
  expect_equal(
    safe_file_names(c("../x", "CON", "a.", "nul.b", strrep("x", 300))),
    c("_._x", "CON_", "a_", "nul_.b", strrep("x", 60))
  )
  folder <- withr::local_tempdir()
  full <- steady_plan(steady_pair(), 99)
  expect_length(quietly(write_orders(full, folder)), 0)
  paths <- write_orders(steady_plan(steady_pair()), folder)
  expect_equal(basename(paths), "No supplier.xlsx")
  expect_error(
    write_orders(steady_plan(steady_pair()), folder, columns = "Colour"),
    class = "lumpy_error_argument"
  )
})
