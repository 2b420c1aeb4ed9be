# A planner's whole month, from a ledger of stock movements to the suppliers'
# orders, by hand and as a project. The ledger has 50 rows an item over five
# years, and a tenth of them are receipts.
source("bench/common.R")

write_exports <- function(rows) {
  set.seed(1)
  n <- rows / 50
  parts <- sprintf("P-%07d", sample.int(9e6, n))
  dir.create(folder <- tempfile())
  paths <- file.path(
    folder, c("ledger.csv", "stock.csv", "items.csv", "orders.csv")
  )
  days <- as.Date("2021-01-01") + 0:1825
  tables <- list(
    data.frame(
      date = sort(sample(days, rows, TRUE)),
      part = parts[sample.int(n, rows, TRUE, stats::rlnorm(n, 0, 1.2))],
      movement_type = sample(c("Issue", "Receipt"), rows, TRUE, c(9, 1)),
      quantity = 1 + stats::rgeom(rows, 0.3)
    ),
    data.frame(
      part = rep(parts, 2), bin = rep(c("A", "B"), each = n),
      on_hand = stats::rpois(2 * n, 4)
    ),
    data.frame(
      part = parts, price = round(stats::rlnorm(n, 2, 1.5), 2) + 0.01,
      lead_time_days = sample(c(14, 30, 45, 90), n, TRUE),
      pack_size = sample(c(1, 1, 5, 10), n, TRUE),
      supplier = sprintf("S%03d", sample.int(500, n, TRUE))
    ),
    data.frame(
      part = sample(parts, n / 5), open_quantity = 10,
      due_date = max(days) + sample.int(90, n / 5, TRUE)
    )
  )
  Map(data.table::fwrite, tables, paths)
  writeLines(c(
    "format: 1",
    "sales: {path: ledger.csv, period: month,",
    "  filter: movement_type == 'Issue'}",
    "stock: {path: stock.csv, sum: on_hand}", "items: items.csv",
    "orders: orders.csv", "fit: {method: pooled, covariates: price}",
    "plan: {lead_time: lead_time_days, price: price, fill_rate: 0.95,",
    "  count: demands, review_period: 1, on_hand: on_hand,",
    "  pack_size: pack_size, supplier: supplier}"
  ), file.path(folder, "lumpy.yml"))
  paths
}

month <- function(paths) {
  bquote(suppressMessages(suppressWarnings({
    step <- \(expr) system.time(expr)[["elapsed"]]
    times <- c(
      "read the ledger" = step(sales <- read_demand(
        .(paths[1]),
        period = "month", filter = movement_type == "Issue"
      )),
      "add stock, terms and orders" = step(
        sales <- sales |>
          add_item_data(.(paths[2]), sum = "on_hand", add_new = TRUE) |>
          add_item_data(.(paths[3])) |>
          add_open_orders(.(paths[4]))
      ),
      "pooled fit" = step(
        fit <- fit_demand(sales, "pooled", covariates = "price")
      ),
      "optimise" = step(plan <- optimise_stock(
        fit, "lead_time_days", "price", 0.95,
        review_period = 1, on_hand = "on_hand", pack_size = "pack_size",
        supplier = "supplier", count = "demands"
      )),
      "totals and reviews" = step(
        list(tidy(plan), review_stock(plan), review_orders(plan))
      ),
      "the workbook" = step(write_plan(plan, tempfile(fileext = ".xlsx"))),
      "500 suppliers' orders" = step(write_orders(plan, tempfile()))
    )
    c(
      times, "all, in seconds" = sum(times), "peak MB" = peak_mb(),
      "x `fread()` of the ledger" =
        sum(times) / step(data.table::fread(.(paths[1]), nThread = 2))
    )
  })))
}

project <- function(paths) {
  bquote(suppressMessages(suppressWarnings(c(
    "`run_project()`" = seconds(run_project(.(dirname(paths[1]))), 1),
    "its peak MB" = peak_mb()
  ))))
}

found <- lapply(c("a million rows" = 1e6, "ten million" = 1e7), function(rows) {
  paths <- write_exports(rows)
  by_hand <- in_new_process(month(paths))
  run <- in_new_process(project(paths))
  ratio <- run[[1]] / by_hand[["all, in seconds"]]
  c(by_hand, run, "x the calls by hand" = ratio)
})
report(step = names(found[[1]]), data.frame(found, check.names = FALSE))
