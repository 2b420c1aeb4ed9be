# First plans for two real companies, with their largest orders. The argument is
# a folder with the files that bench/README.md describes.
source("bench/common.R")
options(warn = -1, width = 120)
stopifnot(has_data_folder())

export <- function(name) {
  file.path(commandArgs(TRUE)[1], "companies", paste0(name, ".xlsx"))
}
quietly <- suppressMessages

largest_orders <- function(plan, by) {
  y <- as.matrix(attr(plan, "fit")$data)
  rows <- utils::head(order(-by), min(20, sum(by > 0, na.rm = TRUE)))
  print(data.frame(
    plan[c("item", "price", "on_hand", "stock_level", "order_quantity")],
    demands = colSums(y > 0, na.rm = TRUE), sold = colSums(y, na.rm = TRUE),
    last = y[nrow(y), ]
  )[rows, ], row.names = FALSE, digits = 3)
}

# The utility's periods are each as long as the item's own lead time.
utility <- quietly(
  read_demand(export("utility_consumption"), time = 28:4, blanks = "missing") |>
    add_item_data(export("utility_items"), compute = list(
      price = `Valor total da Orden Planejada` / Qtd.ordem,
      target = c(0.98, 0.95, 0.9)[match(Criticidade, 1:2, 3)]
    ))
)
critical <- item_data(utility)$target == 0.98
plan_utility <- function(planner, covariates, count) {
  quietly(planner(
    fit_demand(utility, "pooled", covariates = covariates), 1,
    fill_rate = "target", count = count, price = "price",
    on_hand = "Saldo Virtual"
  ))
}
plans <- list(
  "each item, in units" = plan_utility(plan_stock, NULL, "units"),
  "and the price as a covariate" = plan_utility(plan_stock, "price", "units"),
  "and in demands" = plan_utility(plan_stock, "price", "demands"),
  "and optimised by class" = plan_utility(optimise_stock, "price", "demands")
)
report(
  "the utility" = names(plans),
  "orders, millions" = sapply(plans, \(plan) tidy(plan)$order_value / 1e6),
  "critical items unstocked" = sapply(plans, function(plan) {
    sum(plan$stock_level[critical] == 0)
  })
)
largest_orders(plans[[4]], plans[[4]]$order_value)

# A material's price is the value of its issues over their quantity, or else
# that of its stock.
moves <- readxl::read_excel(export("plants_movements"))
stock <- readxl::read_excel(export("plants_stock"))
sums <- rowsum(abs(rbind(
  as.matrix(moves[c("Impte.mon.local", "Cantidad")]),
  as.matrix(stock[c("Valor libre util.", "Libre utilizaci\u00f3n")])
)), c(moves$Material, stock$Material))
plants <- quietly(
  read_demand(
    export("plants_movements"),
    item = c("Material", "Centro"), time = 7, quantity = "Cantidad",
    period = "week", filter = TRUE, sales_sign = "-"
  ) |>
    add_item_data(
      export("plants_stock"),
      sum = "Libre utilizaci\u00f3n", add_new = TRUE
    ) |>
    add_item_data(data.frame(
      Material = rownames(sums), price = sums[, 1] / sums[, 2]
    ))
)
never <- colSums(as.matrix(plants)) == 0
likes <- c("price", "Material")
plan_plants <- function(planner, covariates, count) {
  quietly(planner(
    fit_demand(plants, "pooled", covariates = covariates), 1,
    fill_rate = 0.95, count = count, review_period = 1, price = "price",
    on_hand = "Libre utilizaci\u00f3n", on_order = 0
  ))
}
plans <- list(
  plan_plants(plan_stock, NULL, "units"),
  plan_plants(plan_stock, likes, "units"),
  plan_plants(plan_stock, likes, "demands"),
  plan_plants(optimise_stock, likes, "demands")
)
plans[[5]] <- quietly(plan_transfers(plans[[4]], "Centro"))
ordered <- sapply(plans, `[[`, "order_quantity")
report(
  "the plants" = c(
    "each item, in units", "and the price and material as covariates",
    "and in demands", "and optimised", "and a surplus moved first"
  ),
  "units ordered" = colSums(ordered, na.rm = TRUE),
  "for items that never sold" = colSums(ordered[never, ], na.rm = TRUE),
  "orders, millions" = sapply(plans, \(plan) tidy(plan)$order_value / 1e6)
)
largest_orders(plans[[5]], plans[[5]]$order_value)
