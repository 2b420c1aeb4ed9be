# Extends a request from the catalogue's rows to the network's, which include
# the warehouses: see network_rows().
network_request <- function(request, network) {
  x <- network$data
  branch <- network$branch
  added <- seq_len(ncol(x)) > length(request$items)
  terms <- lapply(request$terms, \(x) if (length(x) > 1) x[network$like] else x)
  if (length(terms$lead_unit) > 1) {
    longest <- highest_rows(terms$lead_time, network$product)
    terms$lead_unit <- terms$lead_unit[longest]
  }
  shared <- c(terms_with("scope", "product"), "target")
  for (name in intersect(shared, names(terms))) {
    terms[[name]] <- product_values(terms[[name]], name, network, added)
  }
  blanks <- c(term_field("blank"), on_hand = 0)
  own <- c(terms_with("today", TRUE), own_bound_terms)
  for (name in intersect(own, names(terms))) {
    terms[[name]] <- ifelse(added, blanks[[name]], terms[[name]])
  }
  if (!is.null(terms$min_fill_rate)) {
    terms$min_fill_rate <- ifelse(branch, terms$min_fill_rate, 0)
  }
  terms$lead_time <- ifelse(branch, terms$transfer_time, terms$lead_time)
  terms$lead_unit <- ifelse(branch, terms$transfer_unit, terms$lead_unit)
  request$terms <- c(with_places(terms, x, request$given$location), list(
    branch = as.double(branch), share = network$share,
    supplied_by = ifelse(branch, network$warehouse, NA_character_),
    own_share = replace(network$share, branch, 1)
  ))
  replace(request, "items", list(demand_items(x)))
}

# The highest of each product's values.
product_values <- function(values, name, network, added) {
  if (length(values) == 1) {
    return(values)
  }
  most <- highest_in_group(values, network$product)
  blank <- values %in% 0 & name != "lead_time"
  items <- such_items(values != most & !blank & !added, network$data)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0("The product has another {.arg {name}} than ", items, "."),
      i = "Each product's highest is used."
    ), "contradiction")
  }
  most
}
