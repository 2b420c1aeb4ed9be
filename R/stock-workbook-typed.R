# The levels and orders that a planner has typed into a workbook. A hidden sheet
# has them as they were written, with the pins that the plan had by then.

typed_columns <- c("stock_level", "order_quantity")

# As a planner's edits: see stock-edits.R. `plan` is the sheet "All items", in
# which a blank takes a pin away. In the sheet of `orders`, a line that is blank
# or has been deleted is an order of 0.
read_typed <- function(plan, orders, decided) {
  items <- code_text(decided[["item"]])
  at <- match(items, plan[["item"]])
  names <- intersect(names(plan), names(decided))
  names <- typed_columns[typed_columns %in% names]
  lapply(rlang::set_names(names), function(name) {
    written <- loose_numbers(decided[[name]])
    changed <- function(now) {
      which(abs(now - written) > 1e-3 | is.na(written) & now > 0)
    }
    pins <- rep_len(decided[[paste0("typed_", name)]] %||% NA_real_, length(at))
    now <- plan[[name]][at]
    rows <- c(changed(now), which(is.na(now) & !is.na(at)))
    pins[rows] <- now[rows]
    if (name == "order_quantity") {
      now <- listed_orders(orders, items, decided[["listed"]] %in% TRUE)
      pins[changed(now)] <- now[changed(now)]
    }
    stats::setNames(pins, items)[which(pins >= 0 & pins <= limits$demand)]
  })
}

# The quantity of each of the `items` in the sheet of orders, or NA.
listed_orders <- function(orders, items, listed) {
  if (!is.null(orders)) names(orders) <- plain_header(names(orders))
  if (!all(c("item", "order_quantity") %in% names(orders))) {
    return(rep(NA_real_, length(items)))
  }
  cells <- orders$order_quantity[match(items, code_text(orders$item))]
  numbers <- loose_numbers(cells)
  odd <- which(!is.na(cells) & !(numbers >= 0) %in% TRUE)
  if (length(odd) > 0) {
    warn_lumpy(c(
      "In the sheet {.val Orders}, the quantity cannot be read for
       {quoted_few(items[odd], 5)}.",
      i = "It stays as it was written."
    ), "unreadable")
  }
  replace(numbers, listed & is.na(cells), 0)
}

with_typed <- function(plan, typed) {
  for (name in names(typed)) {
    at <- match(plan$item, names(typed[[name]]))
    plan[[name]][!is.na(at)] <- typed[[name]][at[!is.na(at)]]
  }
  plan
}
