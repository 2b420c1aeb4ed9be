# A catalogue's fit, with a row for each product's warehouse whose demand is the
# product's total.

# Returns that `fit`, and `where`, the product and place of each of its rows.
# For each row, `hub` is the row of its warehouse, `like` is the catalogue's row
# that it was copied from, and `share` is its part of the product's demand.
with_warehouses <- function(fit, where, location, warehouse, threads) {
  x <- fit$data
  n <- ncol(x)
  rate <- replace(fit$state$rate, is.na(fit$state$rate), 0)
  # A new row has the events and the item data of the product's largest branch.
  first <- order(
    where$product, where$place != warehouse, -rate, where$place,
    method = "radix"
  )
  hubs <- first[!duplicated(where$product[first])]
  is_new <- where$place[hubs] != warehouse
  like <- c(seq_len(n), hubs[is_new])
  hubs[is_new] <- n + seq_len(sum(is_new))
  product <- where$product[like]
  rate <- c(rate, numeric(sum(is_new)))
  share <- rate / group_sums(rate, product, length(hubs))[product]
  whole <- with_copies(x, like, location, warehouse)
  whole$values[, hubs] <- product_totals(x, where$product, threads)
  if (!is.null(whole$stockouts)) {
    whole <- without_stockouts(whole, hubs)
  }
  list(
    fit = with_items(fit, whole, threads), hub = hubs[product], like = like,
    where = item_locations(whole, location),
    share = replace(share, is.na(share), 0)
  )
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
# was not observed in a period counts with its mean. The total is NA if no
# branch was observed.
product_totals <- function(x, product, threads) {
  y <- t(unconstrained(x, 0, nrow(x), threads))
  unseen <- is.na(y)
  y[unseen] <- rowMeans(y, na.rm = TRUE)[row(y)[unseen]]
  totals <- rowsum(y, product, na.rm = TRUE)
  fractions <- rowSums(t(x$values) %% 1 > 0, na.rm = TRUE)
  whole <- c(rowsum(fractions, product)) == 0
  totals[whole, ] <- round(totals[whole, ])
  t(replace(totals, rowsum(1 - unseen, product) == 0, NA))
}

without_stockouts <- function(x, items) {
  marks <- marks_by_item(x$stockouts, ncol(x))
  x$stockouts <- marks[!marks$item %in% items, ]
  x
}
