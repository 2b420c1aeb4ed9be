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
#' Only Tryton has been run with these files. The others follow their systems'
#' sources or documentation, so try a few items first.
#'
#' @details
#' The levels cover the plan's `review_period`, so run the system's planning at
#' least that often. Where a system orders only below its number, that number is
#' one above the plan's `reorder_point`. Where it orders at its number too, a
#' reorder point of -1 is written as 0.
#'
#' Every system rounds packs up past a `max_level`, and none knows the plan's
#' cash, suppliers' minimums or days to order. A plan with lost sales gives its
#' standing level, and an item past its `last_order` gets a level of 0. Items
#' without a level are left out, with a warning.
#'
#' Codes are written exactly, and a CSV file has no byte-order mark. Import it
#' without opening it in a spreadsheet, which would drop leading zeros and run a
#' code such as `-5A` as a formula. Such codes are named in a warning. In
#' `.xlsx` they are safe.
#'
#' @section Tryton:
#' Import the file into Order Points. Tryton updates a rule only by its id, so
#' after the first import export the ids, join them with [add_item_data()], and
#' name that column as `id`. It has no packs or minimum orders. A branch's
#' `location` must be a storage location, and `transfer_from` is the warehouse's
#' storage zone.
#'
#' `bash tools/tryton.sh` takes a company with one warehouse through three
#' months in Tryton 6.0, and checks that its purchase requests equal the plan's
#' orders. Its project is `system.file("tryton", package = "lumpy")`.
#'
#' @section Odoo:
#' Import the file into Reordering Rules. A location is named like `WH/Stock`.
#' Each rule has an external `id` that lasts, so that the next import updates
#' it. For rules that were made in Odoo, export their external ids and give
#' those. A branch's `transfer_from` is the name of its resupply route. A
#' minimum order is kept with the supplier's price, so it is not written.
#'
#' With packs, give the `version`. Up to 17, Odoo rounds an order up to whole
#' packs. Version 18 rounds down, so its maximum is raised by just under a pack.
#' Version 19 has no `qty_multiple`, so set the packs there. The source that was
#' read is `addons/stock/models/stock_orderpoint.py` of odoo/odoo at 000b336;
#' the rounding of 18 was read in others' copies of its code.
#'
#' @section ERPNext:
#' Import the file into Item, to update existing records. It replaces an item's
#' whole table of reorder levels, so a warehouse that is not in the file loses
#' its rule. ERPNext has a quantity and no maximum. It orders the gap between
#' the point and the level, in whole lots, or what brings the stock back to the
#' point if that is more. After a large demand it thus orders less than the
#' plan. The sources are `frappe/core/doctype/data_import/importer.py` of
#' frappe/frappe at 0062963, and `erpnext/stock/reorder_item.py` of
#' frappe/erpnext at 001f3a3.
#'
#' @section Business Central:
#' A configuration package takes only a workbook that it has exported, so paste
#' the rows into that. The table is Item, or Stockkeeping Unit if there is a
#' `location`. An item that is not stocked gets the policy Lot-for-Lot, since a
#' maximum must be above the reorder point. The source is
#' `InventoryProfileOffsetting.Codeunit.al` of microsoft/BCApps at 0216522.
#'
#' @section SAP:
#' SAP has no public importer, so the file is input for a mass change. The
#' material needs reorder point planning, such as MRP type VB, and the lot size
#' HB. A reorder point of 0 never orders, so a stocked item gets at least 1. A
#' branch's `transfer_from` is its special procurement key.
#'
#' @inheritParams review_stock
#' @param path String: the file, with an ending of [write_results()].
#' @param erp String: `"tryton"`, `"odoo"`, `"erpnext"`, `"business_central"` or
#'   `"sap"`.
#' @param location String: the key or item column that has each item's location,
#'   or the code of the one location. The other key is then the product. Tryton,
#'   ERPNext and SAP need it. `NULL` means the plan's own `location`, if any.
#' @param version Whole number: the version of Odoo. `NULL` means 17.
#' @param id String: the item column that has the system's id of each rule.
#' @param transfer_from String: what a network's branches are supplied from, as
#'   the system names it, or the item column that has that.
#' @return The table that was written, invisibly.
#' @examples
#' fit <- fit_demand(cbind("00417" = c(0, 2, 0, 1), "00533" = c(5, 0, 0, 0)))
#' plan <- plan_stock(fit, 2, holding_cost = 0.1, order_cost = 10)
#' path <- tempfile(fileext = ".csv")
#' print(write_rules(plan, path, "sap", location = "1000"))
#' @export
write_rules <- function(plan, path, erp, ..., location = NULL, version = NULL,
                        id = NULL, transfer_from = NULL) {
  check_dots(...)
  case <- bare_case(plan)
  check_string(path, "path")
  system <- erp_table[[check_choice(erp, "erp", names(erp_table))]]
  if (!is.null(version)) version <- check_count(version, "version")
  location <- location %||% attr(case$plan, "request")$given[["location"]]
  keys <- rule_keys(case, location, id, transfer_from)
  if (is.null(location) && "location" %in% system$needs) {
    abort_lumpy(c(
      "{.val {erp}} needs a {.arg location}, for its field
       {.field {names(system$fields)[2]}}.",
      i = "Give its code, or the name of the column that has it."
    ))
  }
  numbers <- standing_rules(case)
  known <- !is.na(numbers$level + (numbers[["pack"]] %||% 0))
  left_out <- such_items(!known, case$fit$data)
  if (!is.null(left_out)) {
    warn_lumpy(paste0("There is no rule for ", left_out, "."), "missing")
  }
  rows <- which(known)
  if ("product_once" %in% system$fields) {
    rows <- rows[order(match(keys$product, keys$product)[rows])]
  }
  parts <- rule_parts(keys[rows, ], numbers[rows, ], version %||% 17)
  table <- tibble::as_tibble(Filter(
    Negate(is.null), lapply(system$fields, \(part) parts[[part]])
  ))
  warn_of_rules(parts, system, path, erp == "odoo" && is.null(version))
  write_table(as_plain_table(table), path, exact = TRUE)
  invisible(table)
}

warn_of_rules <- function(parts, system, path, unversioned) {
  codes <- unique(c(parts$product, parts[["location"]]))
  codes <- grep(formula_start, codes, value = TRUE, perl = TRUE)
  if (length(codes) > 0 && grepl("[.][ct]sv", basename(path), TRUE)) {
    warn_lumpy(c(
      "A spreadsheet would run {quoted_few(codes, 5)} as a formula.",
      i = "Import the file without opening it in one, or write it as .xlsx."
    ), "formula")
  }
  if (any(parts$branch) && length(system$branches) > 0 &&
    is.null(parts[["transfer_from"]])) {
    warn_lumpy(
      "Without {.arg transfer_from}, the rules do not say what supplies the
       branches.", "unsupplied"
    )
  }
  if (unversioned && any(parts[["pack"]] > 1)) {
    warn_lumpy(
      "Odoo 18 would round these orders down, so give the {.arg version}.",
      "version"
    )
  }
}

# For each rule, as text: its `product`, any `location`, `id` and `from`, and
# for a `branch` the `hub` that is its warehouse's location.
rule_keys <- function(case, location, id, transfer_from) {
  x <- case$fit$data
  keys <- as.list(x$keys)
  column <- function(name, arg) {
    if (!is.null(name)) {
      own <- keys[[check_string(name, arg)]] %||% x$extra[[name]] %||% name
      rep_len(as_text(own), ncol(x))
    }
  }
  place <- column(location, "location")
  from <- column(transfer_from, "transfer_from")
  if (!is.null(id)) {
    # A warehouse that the network added has a branch's item columns.
    own <- demand_items((attr(case$plan, "request")$base %||% case$fit)$data)
    id <- column(check_choice(id, "id", names(x$extra)), "id")
    id[!nzchar(id) | !case$plan$item %in% own] <- NA
  }
  keys[location] <- NULL
  if (length(keys) > 1) {
    abort_lumpy(c(
      "A rule has one product code, and the plan has the keys
       {.field {names(keys)}}.",
      x = "Name the one that is the {.arg location}."
    ))
  }
  blank <- such_items(!nzchar(place), x)
  if (!is.null(blank)) {
    abort_lumpy(paste0("{.arg location} is blank for ", blank, "."))
  }
  product <- if (length(keys) == 1) as_text(keys[[1]]) else case$plan$item
  vctrs::data_frame(
    product = product, location = place, from = from, id = id,
    branch = rep_len(!is_purchased(case$plan), ncol(x)),
    hub = if (is_network(case$plan)) as_text(case$plan[["supplied_by"]])
  )
}

# The numbers that the systems' fields take. `at` is the reorder point for a
# system that orders at or below it, and `below` for one that orders only below
# it. A system orders up to the `level`, or a fixed `quantity`. Fractions are
# rounded up to the third decimal, which is what these systems hold, so the
# smallest `step` of stock is that or 1.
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
  vctrs::data_frame(
    level = up(level), at = up(pmax(0, point)), step = ifelse(whole, 1, 1e-3),
    below = up(pmax(0, point + (whole & gap >= 1))),
    quantity = up(solve_problem(first)$order_quantity) * (level > 0),
    pack = pack, least = plan[["min_order"]]
  )
}
