# When an item can be ordered: the terms `next_review` and `last_order`, as the
# times that the engine takes. See Terms in src/core/stock/problem.h.

order_day_terms <- c("order_delay", "first_review", "last_time")

# A `next_review` that is named by supplier becomes one by item.
with_suppliers_days <- function(given, x) {
  days <- given[["next_review"]]
  if (rlang::is_named(days) && !is.null(given[["supplier"]]) &&
    !any(names(days) %in% demand_items(x))) {
    supplier <- suppressMessages(item_suppliers(given$supplier, x))
    supplier <- plain_codes(rep_len(supplier, ncol(x)))
    absent <- names(days)[!plain_codes(names(days)) %in% supplier]
    if (length(absent) > 0) {
      abort_lumpy(
        "{.arg next_review} names {.val {absent[1]}}, which is neither an item
         nor a supplier."
      )
    }
    given$next_review <- unname(days[match(supplier, plain_codes(names(days)))])
  }
  given
}

# `previous` has the last plan's row for each item, or is NULL.
with_order_days <- function(terms, previous, x) {
  if (!is.null(terms[["last_order"]])) {
    last <- as.double(terms$last_order)
    end <- end_times(terms, x)
    time <- replace(periods_ahead(x, last + 1), is.na(last), Inf)
    time <- replace(rep_len(time, ncol(x)), is.nan(last), NaN)
    terms$last_time <- time
    terms$end_date <- rep(terms$end_date, length.out = ncol(x))
    terms$end_date[which(is.finite(time + end) & end > limits$lead_time)] <- NA
  }
  if (is.null(terms[["next_review"]])) {
    return(terms)
  }
  anchor <- first_days(terms, ncol(x))
  last <- rep_len(as.double(terms[["last_order"]] %||% NA), ncol(x))
  anchor[which(anchor > last)] <- last[which(anchor > last)]
  review <- rep_len(terms$review_period, ncol(x))
  step <- pmin(1, ifelse(review > 0, review, 1))
  start <- as.double(future_periods(x, 1))
  day <- review_day(anchor, review, start, x)
  # A day that has passed with no plan is made up for at once.
  shown <- previous[["next_review"]] %||% NA
  owed <- ifelse(shown >= start, shown, previous[["review_after"]] %||% NA)
  waits <- \(day) (periods_ahead(x, day) >= step - 1e-9) %in% TRUE
  day[which(anchor < start & !waits(owed) & waits(day))] <- start
  wait <- replace(periods_ahead(x, day), is.na(anchor), 0)
  wait[is.nan(anchor)] <- NaN
  terms$first_review <- floor(wait / step + 1e-9) * step
  terms$order_delay <- pmax(0, wait - terms$first_review)
  after <- review_day(anchor, review, day_ahead(x, step - 1e-5) + 1, x)
  terms$review_after <- as_calendar_time(x, ifelse(waits(day), day, after))
  replace(terms, "next_review", list(as_calendar_time(x, day)))
}

# Each item's own `next_review`, or else the first of its supplier's. A branch
# has none, since it does not buy.
first_days <- function(terms, n) {
  days <- rep_len(as.double(terms$next_review), n)
  if (!is.null(terms[["supplier"]])) {
    id <- supplier_ids(terms, n)
    open <- is.na(days) & !is.nan(days) & id > 0
    days[open] <- -highest_in_group(-days, id)[open]
    days[open & is.nan(days)] <- NA
  }
  replace(days, which(terms[["branch"]] > 0), NA)
}

# The first day that is not before `from`, among the `anchor` and those a whole
# number of `review` periods after it.
review_day <- function(anchor, review, from, x) {
  dated <- is_dated(x$calendar)
  length <- pmax(1, review * if (dated) days_in[[x$calendar$period]] else 1)
  months <- length / days_in[["month"]]
  monthly <- which(dated & is_near(months, round(months)) & !is.na(anchor))
  nth <- function(k) {
    day <- anchor + round(k * length)
    day[monthly] <- add_months(anchor[monthly], (k * round(months))[monthly])
    day
  }
  k <- pmax(0, floor((from - anchor) / length) - 1)
  for (round in 1:3) k <- k + (nth(k) < from)
  nth(k)
}

# The same day of a later month, or that month's last.
add_months <- function(day, months) {
  number <- month_number(as_date(day))
  first <- \(number) as.double(month_start(number))
  pmin(
    first(number + months) + day - first(number), first(number + months + 1) - 1
  )
}

check_last_orders <- function(terms, x) {
  last <- !is.na(terms[["last_order"]])
  endless <- if (any(last)) last & !(end_times(terms, x) <= limits$lead_time)
  items <- such_items(endless, x)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0(
        "There is a {.arg last_order} but no {.arg end_date} in reach for ",
        items, "."
      ),
      i = "Their last order is an ordinary one."
    ), "contradiction")
  }
}

# The time until the first order after the plan's own could arrive. Until then,
# an item depends on its stock, its open orders and that order.
supplied_until <- function(case) {
  terms <- case$problem$terms
  first <- terms[["first_review"]] %||% 0
  delay <- terms[["order_delay"]] %||% 0
  day <- delay + first + (first == 0) * terms$review_period
  time <- rep_len(day + terms$lead_time, nrow(case$plan))
  replace(time, which(day >= (terms[["last_time"]] %||% Inf) - 1e-9), Inf)
}
