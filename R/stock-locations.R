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

# Adds the terms that tell the engine each row's product and place.
with_places <- function(terms, x, location) {
  where <- item_locations(x, location)
  places <- sort(unique(where$place), method = "radix")
  terms$product <- as.double(where$product)
  replace(terms, "place", list(as.double(match(where$place, places))))
}

# `lines` have the rows `from` and `to`, and the `quantity`.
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
