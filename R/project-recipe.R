# The way of planning that we recommend, for a company's first plan.

recommended_plan <- list(review_period = 1, fill_rate = 0.95, count = "demands")

# A year's cost of holding stock, as a share of its price.
usual_holding_rate <- 0.25

# An item's demands are about as large as those at its price, and as those of
# its product in other locations.
recommended_fit <- function(settings) {
  terms <- settings[["plan"]]
  keys <- unlist(settings[["sales"]][1][[1]][["item"]])
  product <- if (isTRUE(terms[["location"]] %in% keys)) {
    setdiff(keys, terms$location)
  }
  covariates <- unlist(Filter(is.character, list(terms[["price"]], product)))
  Filter(length, list(method = "pooled", covariates = covariates))
}

# The `new` settings, whose fit stays the recommended one if the `old` one was.
following_recipe <- function(new, old) {
  fresh <- is.null(c(old[["fit"]], old[["plan"]]))
  if (fresh || identical(lapply(old[["fit"]], unlist), recommended_fit(old))) {
    new$fit <- recommended_fit(new)
  }
  new
}

# Sales by day are summed into months, or into weeks if they span under a year.
usual_period <- function(days) {
  if (days >= 365) "month" else "week"
}

# The column that a table seems to have for each term. A ledger of sales has no
# stock unless its header says just that, since a running balance may be money.
table_terms <- function(table, x) {
  found <- table[["table"]]$terms
  terms <- stats::setNames(as.list(table_columns(table)[found]), names(found))
  terms <- terms[terms %in% names(item_data(x))]
  if (identical(table[["table"]]$layout, "long")) {
    today <- names(terms) %in% terms_with("today", TRUE)
    terms <- terms[!today | plain_header(terms) == names(terms)]
  }
  terms
}

# One column for each term, from the terms of each section. Stock is taken from
# the stock list first, and other terms from the item file. A list of open
# `orders` replaces any column of them.
chosen_terms <- function(sales, stock, items, orders) {
  today <- names(stock) %in% terms_with("today", TRUE)
  terms <- c(stock[today], items, stock[!today], sales)
  terms <- as.list(terms[!duplicated(names(terms))])
  terms$location <- sales[["location"]]
  if (orders) terms$on_order <- NULL
  terms
}

# The terms without those that are of no use for want of another.
usable_terms <- function(terms) {
  terms$holding_rate <- if (is.null(terms[["holding_cost"]])) {
    terms[["holding_rate"]] %||% usual_holding_rate
  }
  needs <- term_field("needs")
  held <- if (is.null(terms[["shortage_cost"]])) "order_cost"
  more <- list(
    holding_cost = held, holding_rate = held, weight = "price", cash = "price",
    budget = "price", transfer_cost = "price",
    location = if (is.null(terms[["transfer_time"]])) "on_hand"
  )
  needs[names(more)] <- Map(c, needs[names(more)], more)
  repeat {
    known <- c(names(terms), term_kinds(terms))
    usable <- vapply(names(terms), \(name) all(needs[[name]] %in% known), NA)
    if (all(usable)) {
      return(terms)
    }
    terms <- terms[usable]
  }
}
