#' Write reorder rules for an ERP
#'
#' @description
#' `write_rules()` writes each item's reorder point and level to a file, in the
#' fields that your stock system imports:
#'
#' ```r
#' write_rules(plan, "rules.csv", erp = "sap", location = "1000")
#' ```
#'
#' The fields follow each system's documentation or source. **No import has been
#' tried on a live system**, so try a few items first.
#'
#' @details
#' | `erp` | orders when | `location` | differs from the plan in that |
#' |---|---|---|---|
#' | `"odoo"` | below the minimum | optional | see 1 |
#' | `"erpnext"` | at or below the level | needed | see 2 and 3 |
#' | `"business_central"` | at or below the point | optional | see 3 |
#' | `"sap"` | below the point | needed | see 4 |
#'
#' Where a system orders only below its number, that number is one above the
#' plan's `reorder_point`.
#'
#' 1. Odoo keeps a minimum order with the supplier's price, so `min_order` is
#'    not written. `qty_multiple` is written for a plan with packs. Version 18
#'    rounds down to it, where the plan rounds up, and version 19 has no such
#'    field. Versions that order at the minimum too will order a unit sooner.
#' 2. ERPNext has a quantity and no maximum. It orders the gap between the point
#'    and the level, in whole lots, or what brings the stock back to the point
#'    if that is more. After a large demand it thus orders less than the plan.
#' 3. A reorder point of -1 is written as 0.
#' 4. The material must have reorder point planning, such as MRP type VB, and
#'    the lot size HB.
#'
#' Every system rounds packs up past a `max_level`, and none knows the plan's
#' cash or suppliers' minimums. A plan with lost sales gives its standing level.
#' The levels cover the plan's `review_period`, so run the system's planning at
#' least that often. Items without a level are left out, with a warning.
#'
#' @inheritParams review_stock
#' @param path String: the file, as for [write_results()]. In `.xlsx`, codes are
#'   stored as text. A CSV file keeps their leading zeros too, unless it is
#'   saved again from a spreadsheet.
#' @param erp String: `"odoo"`, `"erpnext"`, `"business_central"` or `"sap"`.
#' @param location String: the key or item column that has each item's location,
#'   or the code of the one location. The other key is then the product.
#' @return The table that was written, invisibly.
#' @examples
#' fit <- fit_demand(cbind("00417" = c(0, 2, 0, 1), "00533" = c(5, 0, 0, 0)))
#' plan <- plan_stock(fit, 2, holding_cost = 0.1, order_cost = 10)
#' path <- tempfile(fileext = ".csv")
#' print(write_rules(plan, path, "sap", location = "1000"))
#' @export
write_rules <- function(plan, path, erp, ..., location = NULL) {
  check_dots(...)
  case <- bare_case(plan)
  check_string(path, "path")
  fields <- erp_fields[[check_choice(erp, "erp", names(erp_fields))]]
  rules <- c(rule_keys(case, location), standing_rules(case))
  if (is.null(location) && "needed_location" %in% fields) {
    abort_lumpy(c(
      "{.val {erp}} needs a {.arg location}, for its field
       {.field {names(which(fields == 'needed_location'))}}.",
      i = "Give its code, or the name of the column that has it."
    ))
  }
  rules$needed_location <- rules[["location"]]
  columns <- lapply(fields, function(field) {
    if (startsWith(field, "=")) substring(field, 2) else rules[[field]]
  })
  table <- vctrs::data_frame(!!!columns, .name_repair = "minimal")
  known <- !is.na(rules$level + (rules[["pack"]] %||% 0))
  left_out <- such_items(!known, case$fit$data)
  if (!is.null(left_out)) {
    warn_lumpy(paste0("There is no rule for ", left_out, "."), "missing")
  }
  write_results(tibble::as_tibble(table[known, ]), path)
}

# Each system's fields, and the part of a rule that each holds. One that starts
# with "=" has that text in every row. A part that a plan lacks is left out.
erp_fields <- list(
  odoo = c(
    product_id = "product", location_id = "location",
    product_min_qty = "below", product_max_qty = "level", qty_multiple = "pack"
  ),
  erpnext = c(
    item_code = "product", warehouse = "needed_location",
    warehouse_reorder_level = "at", warehouse_reorder_qty = "quantity",
    material_request_type = "source"
  ),
  business_central = c(
    "No." = "product", "Location Code" = "location",
    "Reordering Policy" = "=Maximum Qty.", "Reorder Point" = "at",
    "Maximum Inventory" = "level", "Minimum Order Quantity" = "least",
    "Order Multiple" = "pack"
  ),
  sap = c(
    MATNR = "product", WERKS = "needed_location", MINBE = "below",
    MABST = "level", BSTMI = "least", BSTRF = "pack"
  )
)

# Each row's `product` and any `location`, as text.
rule_keys <- function(case, location) {
  x <- case$fit$data
  keys <- as.list(x$keys)
  place <- if (!is.null(location)) {
    keys[[check_string(location, "location")]] %||% x$extra[[location]] %||%
      location
  }
  keys[location] <- NULL
  if (length(keys) > 1) {
    abort_lumpy(c(
      "A rule has one product code, and the plan has the keys
       {.field {names(keys)}}.",
      x = "Name the one that is the {.arg location}."
    ))
  }
  place <- if (!is.null(place)) as_text(place)
  blank <- such_items(!nzchar(place), x)
  if (!is.null(blank)) {
    abort_lumpy(paste0("{.arg location} is blank for ", blank, "."))
  }
  product <- if (length(keys) == 1) as_text(keys[[1]]) else case$plan$item
  list(product = product, location = place)
}

# The numbers that the systems' fields take. `at` is the reorder point for a
# system that orders at or below it, and `below` for one that orders only below
# it. A system orders up to the `level`, or a fixed `quantity`. Fractions are
# rounded up to the third decimal, which is what these systems hold.
standing_rules <- function(case) {
  plan <- case$plan
  # After its last order, a system must not order an item again.
  closed <- (plan[["order_rule"]] %||% NA) %in% "last_order"
  level <- standing_levels(plan) * !closed
  pack <- plan[["pack_size"]]
  whole <- level %% 1 == 0 & (pack %||% 0) %% 1 == 0
  gap <- reorder_gaps(plan)
  gap <- ifelse(is.na(gap), whole, gap)
  up <- function(x) ceiling(round(1000 * x, 6)) / 1000
  point <- level - gap
  lots <- list(
    stock_level = pmax(gap, 1e-3), pack_size = pack %||% 0,
    min_order = plan[["min_order"]] %||% 0, on_hand = 0
  )
  first <- new_problem(plan$item, "by hand", lapply(lots, as.double))
  list(
    level = up(level), at = up(pmax(0, point)),
    below = up(pmax(0, point + (whole & gap >= 1))),
    quantity = up(solve_problem(first)$order_quantity) * (level > 0),
    pack = pack, least = plan[["min_order"]],
    source = ifelse(is_purchased(plan), "Purchase", "Transfer")
  )
}
