# Items that are one product in several locations, and the lines that move stock
# between them.

# Each item's `product` as a number, its `place`, and the product's `keys`.
item_locations <- function(x, location) {
  check_string(location, "location")
  if (!location %in% names(x$keys)) {
    abort_lumpy(c(
      "{.arg location} must be one of the catalogue's keys.",
      x = if (is.null(x$keys)) "Its items have one code, and so no location.",
      x = if (!is.null(x$keys)) "Those are {.field {names(x$keys)}}.",
      i = "Read the sales with {.code item = c(product, location)}."
    ))
  }
  keys <- x$keys[names(x$keys) != location]
  list(
    product = as.integer(vctrs::vec_group_id(keys)),
    place = as_text(x$keys[[location]]), keys = keys
  )
}

# Matches surpluses to needs within each product, as a table of the rows `from`
# and `to`, and the `quantity`. `cover` is each location's stock over its
# expected demand, and the location with the least is served first.
transfer_lines <- function(where, surplus, need, cover, least = 0) {
  known <- function(x) pmax(0, rep_len(x, length(cover)), na.rm = TRUE)
  rows <- order(where$product, cover, where$place, method = "radix")
  lines <- cpp_match_transfers(
    where$product[rows], known(surplus)[rows], known(need)[rows],
    known(least)[rows]
  )
  vctrs::data_frame(
    from = rows[lines$from], to = rows[lines$to], quantity = lines$quantity
  )
}

# What each of n rows gets, less what it gives.
net_transfers <- function(lines, n) {
  group_sums(c(lines$quantity, -lines$quantity), c(lines$to, lines$from), n)
}

transfers_table <- function(lines, where, price) {
  keys <- where$keys[lines$to, ]
  clash <- names(keys) %in% c("from", "to", "quantity", "value")
  names(keys)[clash] <- paste0(names(keys)[clash], "_key")
  vctrs::vec_cbind(
    keys,
    from = where$place[lines$from], to = where$place[lines$to],
    quantity = lines$quantity,
    value = lines$quantity * (price[lines$to] %||% NA_real_)
  )
}

is_network <- function(plan) {
  !is.null(plan[["supplied_by"]])
}

refuse_network <- function(plan, doing) {
  if (is_network(plan)) {
    abort_lumpy("A {.arg plan} of {.fn optimise_network} cannot be {doing}.")
  }
}
