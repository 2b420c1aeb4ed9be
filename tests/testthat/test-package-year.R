# A simulated company goes through twelve months by files alone. It has two
# sites, suppliers' minimums, a limit on cash and late deliveries. One part is
# renumbered in the fifth month, and one is launched in the third.

year_settings <- c(
  "format: 1",
  "sales: {path: sales-*.csv, item: [Part, Site], time: Month, quantity: Qty}",
  "stock: {path: stock.csv, item: [Part, Site], sum: Held}",
  "items: {path: items.csv, item: Part}",
  "orders: {path: orders.csv, item: [Part, Site], quantity: Open, due: Due}",
  "fit: {method: pooled, covariates: Price}",
  "plan: {lead_time: Lead, lead_time_sd: 0.4, review_period: 1, price: Price,",
  "  on_hand: Held, pack_size: Pack, supplier: Vendor, supplier_minimum: 250,",
  "  fill_rate: 0.93, count: demands, cash: 1000, location: Site}"
)

new_company <- function(folder) {
  parts <- data.frame(
    Part = sprintf("%03d", 1:40), Price = round(stats::rlnorm(40, 2, 0.8), 2),
    Lead = 1:2, Pack = c(1, 1, 1, 5), Vendor = rep(letters[1:4], each = 10)
  )
  company <- new.env()
  company$folder <- folder
  company$parts <- parts
  company$rows <- data.frame(
    part = 1:40, Site = rep(c("north", "south"), each = 40),
    chance = stats::runif(80, 0.15, 0.7), Held = 0
  )
  company$rows$Held <- round(14 * company$rows$chance) * (1:40 < 40)
  company$lines <- data.frame(row = 0L, Open = 0, Due = 0, comes = 0)[0, ]
  company$months <- seq(as.Date("2021-01-01"), by = "month", length.out = 60)
  company$met <- company$demands <- company$sold <- 0
  company
}

row_keys <- function(company, rows = TRUE) {
  data.frame(
    Part = company$parts$Part[company$rows$part], Site = company$rows$Site
  )[rows, ]
}

find_rows <- function(company, part, site) {
  match(paste(part, site), do.call(paste, row_keys(company)))
}

sell <- function(company, month) {
  listed <- company$rows$part < 40 | month >= 39
  demand <- (stats::runif(80) < company$rows$chance) * listed *
    (1 + stats::rpois(80, 1.5))
  export(
    company$folder, sprintf("sales-%02d.csv", month),
    row_keys(company, demand > 0),
    Month = company$months[month], Qty = demand[demand > 0]
  )
  company$sold <- company$sold + sum(demand)
  demand
}

export_state <- function(company, month) {
  listed <- company$rows$part < 40 | month >= 39
  lines <- company$lines
  export(company$folder, "items.csv", company$parts[1:(39 + (month >= 39)), ])
  export(
    company$folder, "stock.csv", row_keys(company, listed),
    Held = company$rows$Held[listed]
  )
  export(
    company$folder, "orders.csv", row_keys(company, lines$row),
    Open = lines$Open, Due = company$months[lines$Due]
  )
}

# Makes the transfers and places the orders that the plan's folder has. Returns
# the value of each supplier's order.
follow_plan <- function(company, month) {
  name <- format(company$months[month], "%Y-%m")
  book <- plan_file(company$folder, name)
  if ("Transfers" %in% readxl::excel_sheets(book)) {
    moves <- readxl::read_xlsx(book, "Transfers")
    at <- \(site) factor(find_rows(company, moves$Part, site), 1:80)
    units <- \(site) c(tapply(moves$Quantity, at(site), sum, default = 0))
    expect_true(all(units(moves$From) <= pmax(0, company$rows$Held)))
    company$rows$Held <- company$rows$Held + units(moves$To) - units(moves$From)
  }
  files <- dir(plan_file(company$folder, name, "orders"), full.names = TRUE)
  vapply(files, function(file) {
    sent <- utils::head(readxl::read_xlsx(file), -1)
    expect_equal(sent$Packs %% 1, numeric(nrow(sent)))
    due <- match(format(sent$Wanted, "%Y-%m"), format(company$months, "%Y-%m"))
    company$lines <- rbind(company$lines, data.frame(
      row = find_rows(company, sent$Part, sent$Site), Open = sent$Quantity,
      Due = due, comes = due + (stats::runif(nrow(sent)) < 0.15)
    ))
    sum(sent$Value)
  }, 0)
}

pass_month <- function(company, month) {
  come <- company$lines$comes <= month
  at <- factor(company$lines$row[come], 1:80)
  held <- company$rows$Held +
    c(tapply(company$lines$Open[come], at, sum, default = 0))
  company$lines <- company$lines[!come, ]
  demand <- sell(company, month)
  company$met <- company$met + sum(demand > 0 & demand <= held)
  company$demands <- company$demands + sum(demand > 0)
  company$rows$Held <- held - demand
}

test_that("a company goes through a year by files alone", {
  skip_on_cran()
  withr::local_seed(1)
  company <- new_company(withr::local_tempdir())
  settings <- file.path(company$folder, "lumpy.yml")
  writeLines(year_settings, settings)
  for (month in 1:36) sell(company, month)
  opening <- sum(company$rows$Held) + company$sold
  bought <- limited <- 0
  for (month in 37:48) {
    if (month == 41) {
      company$parts$Part[1] <- "N-1"
      write("replacements: {old: 001, new: N-1}", settings, append = TRUE)
    }
    export_state(company, month)
    plan <- suppressWarnings(run(company$folder))
    coming <- plan$on_order + (plan[["due_later"]] %||% 0)
    expect_equal(nrow(plan), 78 + 2 * (month >= 39))
    expect_equal(sum(plan$on_hand + coming) + company$sold, opening + bought)
    expect_equal(sum(as.matrix(attr(plan, "fit")$data)), company$sold)

    # Nothing is ordered twice: with all that is to come, an item that needs an
    # order ends within a pack of its level.
    above <- plan$on_hand + plan$transferred + coming + plan$order_quantity -
      plan$brought_forward - plan$stock_level
    needed <- plan$order_quantity > plan$brought_forward
    expect_true(all(above[needed] < plan$pack_size[needed]))

    values <- follow_plan(company, month)
    expect_lte(sum(values), 1000)
    expect_gte(min(values), 250)
    bought <- bought + sum(plan$order_quantity)
    limited <- limited + any(plan$order_rule %in% "cash")
    if (month == 41) {
      expect_false(anyNA(plan$previous_level[plan$Part == "N-1"]))
    }
    pass_month(company, month)
  }
  expect_gt(limited, 0)
  expect_true(all(plan$stock_level[plan$Part == "040"] > 0))
  record <- track_record(company$folder)[1:11, ]
  expect_equal(
    sum(record$actual_units), sum(as.matrix(attr(plan, "fit")$data)[37:47, ])
  )
  expect_lt(abs(company$met / company$demands - 0.93), 0.04)
  expect_lt(abs(mean(record$achieved_demands - record$expected_demands)), 0.04)
})
