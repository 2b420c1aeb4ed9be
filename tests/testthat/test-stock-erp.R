y <- random_catalogue(12, 40)
colnames(y) <- sprintf("%05d", 1:12)
fit <- fit_demand(y)
monthly <- function(...) {
  plan_stock(
    fit, 2,
    review_period = 1, holding_cost = 0.2, order_cost = rep(c(0, 15), 6), ...
  )
}
written <- function(plan, erp, ..., ending = ".csv") {
  path <- withr::local_tempfile(fileext = ending)
  suppressWarnings(
    write_rules(plan, path, erp, ...),
    classes = "lumpy_warning_version"
  )
  if (ending == ".xlsx") {
    return(readxl::read_xlsx(path))
  }
  data.table::fread(path, keepLeadingZeros = TRUE)
}
in_lots <- function(need, least, pack) {
  ceiling(pmax(need, least %||% 0) / (pack %||% 1)) * (pack %||% 1)
}

# What each system orders from its file, at a projected stock.
erp_orders <- list(
  odoo = function(f, stock) {
    (stock < f$product_min_qty) *
      in_lots(f$product_max_qty - stock, 0, f$qty_multiple)
  },
  business_central = function(f, stock) {
    (stock <= f$`Reorder Point`) * in_lots(
      f$`Maximum Inventory` - stock, f$`Minimum Order Quantity`,
      f$`Order Multiple`
    )
  },
  sap = function(f, stock) {
    (stock < f$MINBE) * in_lots(f$MABST - stock, f$BSTMI, f$BSTRF)
  },
  erpnext = function(f, stock) {
    level <- f$reorder_levels.warehouse_reorder_level
    (stock <= level) *
      pmax(f$reorder_levels.warehouse_reorder_qty, level - stock)
  },
  "odoo 18" = function(f, stock) {
    packs <- floor((f$product_max_qty - stock) / f$qty_multiple)
    (stock < f$product_min_qty) * packs * f$qty_multiple
  },
  tryton = \(f, stock) (stock < f$min_quantity) * (f$target_quantity - stock)
)

test_that("each system's own rule orders what the policy does", {
  for (erp in names(erp_orders)) {
    terms <- list(pack_size = rep(c(1, 1, 4), 4))
    if (!startsWith(erp, "odoo")) terms$min_order <- rep(c(0, 0, 0, 9), 3)
    if (erp == "tryton") terms <- list()
    plan <- do.call(monthly, terms)
    file <- written(
      plan, sub(" 18", "", erp),
      location = "W1", version = if (erp == "odoo 18") 18
    )
    expect_true(all(plan$reorder_point >= 0))
    for (stock in 0:60) {
      ours <- do.call(monthly, c(terms, on_hand = stock))$order_quantity
      theirs <- erp_orders[[erp]](file, stock)
      # ERPNext differs once the stock has fallen past the point.
      alike <- erp != "erpnext" | stock >= plan$reorder_point
      expect_equal(theirs[alike], ours[alike], label = paste(erp, stock))
      expect_equal(theirs > 0, ours > 0)
    }
  }
})

test_that("a plan with lost sales gives its standing rule", {
  lost <- monthly(on_hand = 0, lost_sales = TRUE)
  expect_true(any(lost$stock_level < lost$standing_level))
  expect_equal(written(lost, "odoo"), written(monthly(), "odoo"))
})

test_that("fractions, unstocked items and older plans get usable rules", {
  odd <- fit_demand(cbind(kg = rep(0.3337, 24), none = 0))
  plan <- plan_stock(odd, 3, 0.5)
  expect_equal(
    unlist(written(plan, "odoo")[, 2:3]), c(1.002, 0, 1.002, 0),
    ignore_attr = TRUE
  )
  file <- written(plan, "erpnext", location = "W1")
  expect_equal(file$reorder_levels.warehouse_reorder_level, c(1.002, 0))
  expect_equal(file$reorder_levels.warehouse_reorder_qty, c(0.001, 0))
  file <- written(plan, "business_central")
  expect_equal(file$`Reordering Policy`, c("Maximum Qty.", "Lot-for-Lot"))
  expect_equal(file$`Reorder Point`, c(1.001, 0))
  whole <- steady_plan(steady_pair(), max_level = c(NA, 0))
  whole$reorder_point[1] <- -1
  expect_equal(written(whole, "sap", location = "1")$MINBE, c(1, 0))
  saved <- readRDS(test_path("fixtures", "plans-1.rds"))$plans$packed
  expect_equal(
    written(saved, "odoo")$product_min_qty, saved$stock_level, tolerance = 1e-3
  )
})

test_that("codes stay text, and keys become product and location", {
  for (ending in c(".csv", ".xlsx")) {
    file <- written(monthly(), "sap", location = "0100", ending = ending)
    expect_equal(file$MATNR, colnames(y))
    expect_equal(unique(file$WERKS), "0100")
  }
  lines <- expand.grid(
    part = c("007", "x"), site = c("N", "S"), date = 1:9, qty = 2
  )
  plan <- plan_stock(fit_demand(quietly(as_demand(lines))), 2)
  file <- written(plan, "business_central", location = "site")
  expect_setequal(
    paste(file$`Item No.`, file$`Location Code`),
    c("007 N", "007 S", "x N", "x S")
  )
  file <- written(plan, "erpnext", location = "site")
  expect_equal(file$item_code, c("007", "", "x", ""))
  expect_equal(file$reorder_levels.warehouse, c("N", "S", "N", "S"))

  path <- withr::local_tempfile(fileext = ".csv")
  expect_refusal(write_rules(plan, path, "odoo"), "keys.*`location`")
  expect_refusal(write_rules(monthly(), path, "sap"), "`location`.*WERKS")
  expect_false(file.exists(path))
  unknown <- suppressWarnings(plan_stock(fit, c(NA, 2:12)))
  expect_warning(file <- written(unknown, "odoo"), '1 item: "00001"')
  expect_equal(nrow(file), 11)
})

test_that("codes are written exactly, and Odoo's ids last", {
  codes <- c("-5A", "a.b", "a_b", "a b", "a%2eb", "\u00e9")
  plan <- steady_plan(steady_sales(item = codes))
  path <- withr::local_tempfile(fileext = ".csv")
  table <- with_warning(write_rules(plan, path, "odoo"), "formula", '"-5A"')
  expect_equal(readChar(path, 10, TRUE), "product_id")
  expect_equal(read.csv(path, encoding = "UTF-8")$product_id, codes)
  expect_match(table$id, "^lumpy_[A-Za-z0-9_]+$")
  expect_equal(anyDuplicated(table$id), 0)
  expect_equal(write_rules(plan[3:2, ], path, "odoo")$id, table$id[3:2])
  packed <- update(plan, pack_size = 5)[2, ]
  with_warning(write_rules(packed, path, "odoo"), "version")
  expect_null(written(packed, "odoo", version = 19)$qty_multiple)
})

test_that("a network's branches are marked as supplied by transfer", {
  x <- quietly(add_item_data(
    steady_sales(part = "A", site = c("N", "S")),
    data.frame(part = "A", site = c("N", "S"), rule = c(7, NA))
  ))
  plan <- quietly(optimise_network(fit_demand(x), "site", 2, 1, 5, 0.9))
  rules <- function(erp, ...) {
    path <- withr::local_tempfile(fileext = ".csv")
    as.list(write_rules(plan, path, erp, ...))
  }
  sources <- c("Transfer", "Transfer", "Purchase")
  expect_equal(rules("erpnext")$reorder_levels.material_request_type, sources)
  central <- rules("business_central")
  expect_equal(central$`Replenishment System`, sources)
  expect_equal(central$`Transfer-from Code`, c("central", "central", NA))
  expect_equal(rules("sap", transfer_from = "40")$SOBSL, c("40", "40", NA))
  with_warning(rules("odoo"), "unsupplied")
  tryton <- rules("tryton", transfer_from = "STO", id = "rule")
  expect_equal(tryton[-(4:5)], list(
    product = rep("A", 3), warehouse_location = c(NA, NA, "central"),
    type = c("internal", "internal", "purchase"), id = c("7", NA, NA),
    storage_location = c("N", "S", NA),
    provisioning_location = c("STO", "STO", NA)
  ))
})
