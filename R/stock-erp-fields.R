# Each system's fields, and the part of a rule that each holds: see
# rule_parts(). A field is left out if the plan lacks its part. The system
# `needs` some arguments, and some more for the `branches` of a network.

erp_table <- list(
  odoo = list(branches = "transfer_from", fields = c(
    product_id = "product", location_id = "location",
    product_min_qty = "below", product_max_qty = "odoo_level",
    qty_multiple = "odoo_pack", id = "lasting_id", route_id = "transfer_from"
  )),
  erpnext = list(needs = "location", fields = c(
    item_code = "product_once", reorder_levels.warehouse = "location",
    reorder_levels.warehouse_reorder_level = "at",
    reorder_levels.warehouse_reorder_qty = "quantity",
    reorder_levels.material_request_type = "source"
  )),
  business_central = list(fields = c(
    "No." = "product_alone", "Item No." = "product_located",
    "Location Code" = "location", "Reordering Policy" = "policy",
    "Reorder Point" = "under_level", "Maximum Inventory" = "level",
    "Minimum Order Quantity" = "least", "Order Multiple" = "pack",
    "Safety Stock Quantity" = "none", "Replenishment System" = "network_source",
    "Transfer-from Code" = "warehouse"
  )),
  sap = list(needs = "location", branches = "transfer_from", fields = c(
    MATNR = "product", WERKS = "location", MINBE = "below_positive",
    MABST = "level", BSTMI = "least", BSTRF = "pack", SOBSL = "transfer_from"
  )),
  tryton = list(needs = "location", branches = "transfer_from", fields = c(
    product = "product", warehouse_location = "buying_location",
    type = "tryton_type", min_quantity = "below", target_quantity = "level",
    id = "id", storage_location = "branch_location",
    provisioning_location = "transfer_from"
  ))
)

# All that a field can hold, from the `keys` of rule_keys() and the `numbers` of
# standing_rules(), which have a row for each rule.
rule_parts <- function(keys, numbers, version) {
  branch <- keys$branch
  located <- !is.null(keys[["location"]])
  of_branches <- \(x) if (any(branch) && !is.null(x)) replace(x, !branch, NA)
  source <- ifelse(branch, "Transfer", "Purchase")
  level <- numbers$level
  # Version 18 rounds a need down to whole packs.
  short <- (version == 18) * (level > 0) *
    pmax(0, (numbers[["pack"]] %||% 0) - numbers$step)
  parts <- list(
    product_once = replace(keys$product, duplicated(keys$product), NA),
    product_alone = if (!located) keys$product,
    product_located = if (located) keys$product,
    buying_location = if (located) replace(keys$location, branch, NA),
    branch_location = of_branches(keys[["location"]]),
    transfer_from = of_branches(keys[["from"]]),
    warehouse = of_branches(keys[["from"]] %||% keys[["hub"]]),
    source = source, network_source = if (any(branch)) source,
    tryton_type = ifelse(branch, "internal", "purchase"),
    lasting_id = lasting_ids(keys), none = 0 * level,
    odoo_level = level + short,
    odoo_pack = if (version < 19) numbers[["pack"]],
    policy = ifelse(level > 0, "Maximum Qty.", "Lot-for-Lot"),
    under_level = pmax(0, pmin(numbers$at, level - numbers$step)),
    below_positive = pmax(numbers$below, (level > 0) * numbers$step)
  )
  c(as.list(keys), as.list(numbers), parts)
}

# A rule's own `id`, or else one of letters, digits and "_" from its codes.
lasting_ids <- function(keys) {
  plain <- function(codes) {
    odd <- grepl("[^A-Za-z0-9]", codes, useBytes = TRUE)
    escaped <- utils::URLencode(enc2utf8(codes[odd]), TRUE, TRUE)
    for (sign in c("_", ".", "-", "~")) {
      escaped <- gsub(sign, paste0("%", charToRaw(sign)), escaped, fixed = TRUE)
    }
    replace(codes, odd, chartr("%", "_", escaped))
  }
  ids <- paste0("lumpy_", plain(keys$product))
  if (!is.null(keys[["location"]])) {
    ids <- paste0(ids, "__", plain(keys$location))
  }
  own <- which(!is.na(keys[["id"]]))
  replace(ids, own, as.character(keys[["id"]][own]))
}
