# Tells a price, or anything else that holds until it changes, from an event
# that is 0 unless it is given.

# As read_cells(), and whether they are `held`. `before` is NULL, or the event
# of that name that there already is.
event_cells <- function(x, data, name, before) {
  given <- given_cells(x, data, name)
  cells <- laid_on(x, given, name)
  if (!is_price(given$values, cells$first, name, before)) {
    never_zero <- all(cells$values != 0, na.rm = TRUE)
    return(c(
      cells,
      held = cells$first <= 1 && never_zero && !is_flags(cells$values)
    ))
  }
  values <- replace(given$values, which(given$values == 0), NA)
  lines <- try_lumpy(given_cells(x, data, name, count = TRUE))
  if (is_demand(lines)) {
    at <- match(demand_items(given), demand_items(lines))
    values <- values / lines$values[, at]
  }
  given$values <- carried_forward(values)
  c(laid_on(x, given, name, held = TRUE), held = TRUE)
}

# A list of the days of an event has no zeros either, but only ones.
is_flags <- function(values) {
  !any(values != 0 & values != 1, na.rm = TRUE)
}

is_price <- function(values, first, name, before) {
  if (first > 1 && !is.null(before)) {
    return(before$held)
  }
  if (is_flags(values)) {
    return(FALSE)
  }
  is_price_name(name) || first <= 1 && is_seldom_zero(values, name)
}

# Taken as values, a few items' zeros would make every item's future 0.
is_seldom_zero <- function(values, name) {
  zeros <- colSums(values == 0, na.rm = TRUE)
  most <- mean(zeros == 0) > 0.5
  if (most && any(zeros > 0)) {
    warn_lumpy(c(
      "{.arg {name}} is 0 or left out in {counted(sum(zeros), 'cell')}, but
       never for most items.",
      i = "It is taken for a price, which holds until the next value."
    ), "blank")
  }
  most
}
