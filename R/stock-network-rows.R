# A catalogue with a row for each product's warehouse, whose demand is the
# product's total.

# Returns that catalogue as `data`, before network_demand() has filled in the
# totals. For each of its rows there is the `product`, whether it is a `branch`,
# and the row of `x` that it is `like`. `rate` is each item's demand per period.
network_rows <- function(x, given, rate) {
  where <- item_locations(x, given[["location"]])
  warehouse <- check_string(given[["warehouse"]] %||% "central", "warehouse")
  if (is.null(given[["transfer_time"]])) {
    abort_argument(arg = "transfer_time", wanted = "a time")
  }
  # A new row has the events and the item data of the product's largest branch.
  first <- order(
    where$product, where$place != warehouse, -replace(rate, is.na(rate), 0),
    where$place,
    method = "radix"
  )
  hubs <- first[!duplicated(where$product[first])]
  is_new <- where$place[hubs] != warehouse
  like <- c(seq_len(ncol(x)), hubs[is_new])
  hubs[is_new] <- ncol(x) + seq_len(sum(is_new))
  product <- where$product[like]
  list(
    data = with_copies(x, like, given$location, warehouse), like = like,
    product = product, hubs = hubs, branch = !seq_along(like) %in% hubs,
    warehouse = warehouse, share = demand_shares(rate, product)
  )
}

# The network's catalogue with the totals of `x`: see product_totals().
network_demand <- function(network, x, threads, seen = nrow(x)) {
  whole <- network$data
  whole$values[, network$hubs] <- product_totals(
    x, network$product[seq_len(ncol(x))], seen, threads
  )
  if (!is.null(x$stockouts)) whole <- without_stockouts(whole, network$hubs)
  whole
}

# Each row's own part of its product's demand. Added rows have no `rate`.
demand_shares <- function(rate, product) {
  rate <- rate[seq_along(product)]
  share <- rate / known_sums(rate, product, max(product))[product]
  replace(share, is.na(share), 0)
}

# Adds rows for warehouses to the catalogue. Each is a copy of the row that
# `like` gives, with `warehouse` as its location.
with_copies <- function(x, like, location, warehouse) {
  n <- ncol(x)
  copied <- like[-seq_len(n)]
  added <- n + seq_along(copied)
  x$keys <- x$keys[like, ]
  x$keys[[location]] <- replace(as_text(x$keys[[location]]), added, warehouse)
  x$items <- c(demand_items(x), join_keys(lapply(x$keys[added, ], as_text)))
  x$values <- unname(submatrix(x$values, seq_len(nrow(x)), like))
  if (!is.null(x$extra)) x$extra <- x$extra[like, ]
  for (name in names(x$events)) {
    event <- x$events[[name]]
    parts <- Filter(length, event[c("marks", "levels", "ongoing")])
    for (part in names(parts)) {
      own <- slice_marks(event[[part]], copied)
      own <- own[own$item > 0, ]
      own$item <- own$item + n
      x$events[[name]][[part]] <- vctrs::vec_rbind(event[[part]], own)
    }
  }
  x
}

# Each product's total demand by period, corrected for stock-outs. A branch that
# was not observed in a period counts with its mean over the first `seen`
# periods. The total is NA if no branch was observed.
product_totals <- function(x, product, seen, threads) {
  y <- t(unconstrained(x, 0, nrow(x), threads))
  unseen <- is.na(y)
  means <- rowMeans(y[, seq_len(seen), drop = FALSE], na.rm = TRUE)
  y[unseen] <- means[row(y)[unseen]]
  totals <- rowsum(y, product, na.rm = TRUE)
  fractions <- 1 - cpp_profiles(x$values, threads, seen)$whole
  whole <- c(rowsum(fractions, product)) == 0
  totals[whole, ] <- round(totals[whole, ])
  t(replace(totals, rowsum(1 - unseen, product) == 0, NA))
}

without_stockouts <- function(x, items) {
  marks <- marks_by_item(x$stockouts, ncol(x))
  x$stockouts <- marks[!marks$item %in% items, ]
  x
}
