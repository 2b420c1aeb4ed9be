# What a plan holds, and what follows from its columns.

plan_format <- 3L

network_columns <- c(
  "supplied_by", "own_share", "central_share", "backlog", "backlog_variance",
  "transferred"
)

# A plan's columns, in order. Any other terms follow them.
plan_columns <- c(
  "expected_demand", "safety_stock", "stock_level", "order_quantity",
  "lead_time", "expected_service", "expected_fill_rate", "status",
  "lead_time_sd", "review_period", "goal", "target", "holding_cost",
  "shortage_cost", "on_hand", "on_order", "due_later", "pack_size", "min_order",
  "price", "stock_value", "order_value", "overdue", "rule", "order_service",
  "order_fill_rate", "expected_stock", "reorder_point", "standing_level",
  "order_rule", "put_off", "brought_forward", "previous_level", "change",
  network_columns, "demands_met", "promised", "promised_later", "review_after"
)

adjusted_columns <- c("order_rule", "put_off", "brought_forward")

has_lost_sales <- function(plan) {
  attr(plan, "request")$lost_sales
}

is_network <- function(plan) {
  !is.null(plan[["supplied_by"]])
}

standing_levels <- function(plan) {
  plan[["standing_level"]] %||% plan$stock_level
}

unsold_statuses <- c("obsolete", "no demand")

# How far each reorder point is below its level, or NA if the plan has none.
reorder_gaps <- function(plan) {
  plan$stock_level - (plan[["reorder_point"]] %||% NA)
}

# What is on hand and not promised, after any transfers.
free_stock <- function(plan) {
  plan[["on_hand"]] - (plan[["reserved"]] %||% 0) +
    (plan[["transferred"]] %||% 0)
}

# What counts towards the level.
stock_position <- function(plan) {
  free_stock(plan) + plan$on_order - (plan[["promised"]] %||% 0)
}

# The free stock plus all that is on order, less all that is promised, however
# late either is.
eventual_stock <- function(plan) {
  stock_position(plan) + (plan[["due_later"]] %||% 0) -
    (plan[["promised_later"]] %||% 0)
}

# The units that customers are waiting for. What a warehouse owes its branches
# is left out, since they routinely wait.
owed_stock <- function(plan) {
  pmax(0, -free_stock(plan) + pmin(0, plan[["transferred"]] %||% 0))
}

# The words that a workbook shows for each rule.
rule_words <- c(
  service_level = "service target", fill_rate = "fill rate target",
  cost = "least cost", optimised = "best use of the money",
  "by hand" = "set by hand", min_fill_rate = "least fill rate",
  obsolete = "obsolete", "no price" = "no price", "no cover" = "no lead time",
  "enough stock" = "has enough", min_level = "your minimum",
  max_level = "your maximum", shelf_life = "shelf life",
  end_date = "demand ends", min_order = "pack or minimum too large",
  previous = "kept from the last plan", "never sold" = "has never sold",
  last_order = "last order", dormant = "is not selling"
)

# Whether each row's order is a purchase. A branch's order is a transfer from
# its warehouse.
is_purchased <- function(plan) {
  is.na(plan[["supplied_by"]] %||% NA)
}
