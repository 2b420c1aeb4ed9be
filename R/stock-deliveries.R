# What is on order, and how much of it comes in time.

# Deliveries are a list of the `item`, `quantity` and `time` of each, in periods
# from now. These are the catalogue's open orders, and each item's `overdue`.
open_deliveries <- function(x) {
  lines <- x$orders$lines
  stale <- -periods_ahead(x, x$orders$listed)
  if (stale > 0 && nrow(lines) > 0) {
    warn_lumpy(c(
      "The open orders were listed {counted(stale, period_noun(x$calendar))}
       ago, so some may be on hand by now, and count twice.",
      i = "Give today's list to {.fn add_open_orders}."
    ), "stale")
  }
  time <- periods_ahead(x, lines$due)
  overdue <- which(time < 0 & lines$quantity > 0)
  list(
    item = lines$item, quantity = lines$quantity,
    time = pmax(0, time, na.rm = TRUE),
    overdue = if (length(overdue) > 0) {
      group_sums(lines$quantity[overdue], lines$item[overdue], ncol(x))
    }
  )
}

# From a matrix of what arrives before each coming period, or on the dates that
# name its columns.
matrix_deliveries <- function(on_order, x) {
  numbers <- is_plain_number(on_order) && !all(is.na(on_order))
  if (!numbers || is.null(rownames(on_order)) && nrow(on_order) != ncol(x)) {
    abort_argument(on_order, "on_order", "a matrix with a row for each item")
  }
  check_numbers(on_order[!is.na(on_order)], "on_order", 0, limits$demand)
  rows <- stats::setNames(seq_len(nrow(on_order)), rownames(on_order))
  if (!is.null(names(rows))) {
    rows <- match_by_name(rows, "on_order", demand_items(x), NULL)
  }
  due <- on_order[rows, , drop = FALSE]
  time <- seq_len(ncol(due)) - 1
  names <- as_text(colnames(due))
  if (is_dated(x$calendar) && any(scan_times(names)$dated)) {
    dates <- read_times(names, check_asked())$values
    if (anyNA(dates)) {
      abort_lumpy("All columns of {.arg on_order} must have dates, or none.")
    }
    time <- pmax(0, periods_ahead(x, as.double(dates)))
  }
  at <- which(due != 0 | is.na(due), arr.ind = TRUE, useNames = FALSE)
  list(item = at[, 1], quantity = as.double(due[at]), time = time[at[, 2]])
}

# The terms with what of their deliveries is `on_order`, a matrix of what is
# `due` before each period, and the rest, which is `due_later`.
with_timely_deliveries <- function(terms, fit) {
  coming <- terms$deliveries
  if (is.null(coming)) {
    return(terms)
  }
  n <- ncol(fit$data)
  lead <- rep_len(terms$lead_time, n)[coming$item]
  cover <- lead + rep_len(terms$review_period, n)[coming$item]
  time <- coming$time
  counted <- replace(coming$quantity, which(time >= cover & time > 0), 0)
  behind <- which(time > lead & counted > 0)
  lines <- lapply(coming[c("item", "quantity", "time")], `[`, behind)
  counted[behind] <- demand_after_delivery(fit, lines, cover[behind])
  # One that is due within a period comes at its end, if that is still in time.
  period <- pmin(ceiling(time), floor(pmax(lead, time)), na.rm = TRUE) + 1
  period[which(counted == 0 | is.na(cover))] <- 1
  due <- group_sums(counted, coming$item + n * (period - 1), n * max(1, period))
  late <- group_sums(coming$quantity - counted, coming$item, n)
  terms$due <- matrix(due, n)
  terms$due[is.na(late), 1] <- NA
  terms$on_order <- warn_unknown(rowSums(terms$due), "on_order", fit$data)
  terms$due_later <- if (any(late > 0, na.rm = TRUE)) late
  terms$overdue <- coming$overdue
  replace(terms, "deliveries", NULL)
}

# A delivery that is due after a new order would come cannot meet the demand
# before it. So each of these counts for at most the demand expected from its
# time to the end of its `cover`, less what the item's later ones count for.
demand_after_delivery <- function(fit, coming, cover) {
  if (length(cover) == 0) {
    return(numeric())
  }
  items <- unique(coming$item)
  item <- match(coming$item, items)
  ahead <- t(fit_forecasts(slice_fit(fit, items), ceiling(max(cover))))
  ahead <- replace(ahead, is.na(ahead), 0)[item, , drop = FALSE]
  share <- pmin(cover, col(ahead)) - pmax(coming$time, col(ahead) - 1)
  demand <- rowSums(ahead * pmax(0, share))
  counted <- coming$quantity
  later <- numeric(length(items))
  latest <- order(-coming$time)
  for (at in split(latest, data.table::rowid(item[latest]))) {
    room <- pmax(0, demand[at] - later[item[at]])
    whole <- counted[at] == round(counted[at])
    counted[at] <- pmin(counted[at], ifelse(whole, floor(room + 1e-6), room))
    later[item[at]] <- later[item[at]] + counted[at]
  }
  counted
}
