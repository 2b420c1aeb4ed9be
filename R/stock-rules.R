# The terms that are not plain numbers, and the checks of terms against each
# other.

# Shelf lives in periods. Stock systems hold 0 for an item that never expires,
# which becomes Inf.
item_shelf_lives <- function(value, unit, x) {
  arg <- "shelf_life"
  numbers <- if (rlang::is_string(value)) {
    column_numbers(value, arg, x, as_unit, blank = 0)$number
  } else {
    optional_values(value, arg, x)
  }
  if (all(numbers %in% 0)) {
    return(Inf)
  }
  periods <- suppressWarnings(
    item_periods(if (is.character(value)) value else numbers, unit, arg, x),
    classes = "lumpy_warning_missing"
  )
  # A shelf life that is implausibly long also means that it never expires.
  keeps <- which(numbers == 0 | numbers > 0 & is.na(periods))
  warn_unknown(replace(periods, keeps, Inf), arg, x)
}

# Turns a yearly holding rate into a holding cost per period. An item with no
# price has no holding cost. Under a target its order cost is then ignored, and
# in a plan by cost it is left unplanned.
with_holding_rate <- function(terms, x) {
  cost <- terms$holding_rate * terms$price / periods_a_year(x$calendar, 12)
  unpriced <- is.na(terms$price) | terms$price == 0
  if (is.null(terms$shortage_cost)) {
    terms$order_cost <- terms$order_cost * !unpriced
    cost[unpriced] <- 1 / limits$demand
  } else {
    cost[unpriced] <- NA
  }
  replace(terms, "holding_cost", list(cost))
}

# Dates, or period numbers. One that cannot be read is NaN. `days()` gives the
# day that is meant by each time that was read.
item_dates <- function(value, arg, x, days) {
  dated <- is_dated(x$calendar)
  wanted <- if (dated) "dates" else "period numbers"
  cells <- item_cells(value, arg, x, wanted)
  text <- distinct_text(cells)
  filled <- which(!is_no_value(text$values) & !is_zero_date(text$values))
  times <- rep(NA_real_, length(text$values))
  if (length(filled) > 0) {
    read <- plain_times(
      text$values[filled], arg,
      "Or give {.arg date_order} to the function that read the column."
    )
    if (inherits(read$values, "Date") != dated || all(is.na(read$values))) {
      abort_argument(
        text$values[filled[1]], arg,
        paste0(wanted, ", or the name of a column of them")
      )
    }
    times[filled] <- days(read)
    times[filled][is.na(times[filled])] <- NaN
    none <- filled[is_placeholder_date(read$values)]
    times[none] <- NA
    warn_placeholders(text$id %in% none, text$values[none[1]], arg, x)
  }
  times <- times[text$id]
  warn_unknown(ifelse(is.nan(times), NA, 0), arg, x)
  if (dated) as_date(times) else times
}

warn_placeholders <- function(odd, date, arg, x) {
  items <- such_items(rep_len(odd, ncol(x)), x)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0("{.arg {arg}} is a date such as {date} for ", items, "."),
      i = "Systems write that for no date, so those items have none."
    ), "placeholder")
  }
}

# The last day of each time that was read. A month or a week, say, ends on its
# last day and not its first.
last_days <- function(read) {
  months <- period_months[read$period]
  if (isTRUE(months > 0)) {
    return(as.double(month_start(month_number(read$values) + months)) - 1)
  }
  as.double(read$values) + 6 * identical(read$period, "week")
}

item_suppliers <- function(value, x) {
  if (rlang::is_string(value) && !value %in% names(x$extra) &&
    !is.null(x$extra)) {
    inform_lumpy(
      "There is no column {.val {value}}, so that is every item's supplier."
    )
  }
  text <- distinct_text(item_cells(value, "supplier", x, "names"))
  # Names that differ only in case or leading zeros are one supplier's.
  names <- sort(text$values, method = "radix")
  names <- names[match(plain_codes(text$values), plain_codes(names))]
  replace(names, !nzchar(names), NA)[text$id]
}

# For a message, the number of items at which `holds` is true and the first few
# names. NULL if there are none.
such_items <- function(holds, x) {
  at <- if (any(holds, na.rm = TRUE)) which(rep_len(holds, ncol(x)))
  if (length(at) > 0) {
    escape_braces(paste0(
      counted(length(at), "item"), ": ", quoted_few(demand_items(x)[at], 5)
    ))
  }
}

# Checks the bounds against each other and the packs. A minimum above a maximum
# is an error, or only a warning if the bounds are `data` (from a column or a
# previous plan), so that the other items are still planned.
check_bounds <- function(terms, x, data) {
  crossed <- terms[["min_level"]] > terms[["max_level"]]
  items <- such_items(crossed, x)
  if (!is.null(items)) {
    fault <- paste0(
      "{.arg min_level} is above {.arg max_level} for ", items, "."
    )
    if (!data) abort_lumpy(fault)
    warn_lumpy(c(fault, i = "Those are not planned."), "contradiction")
  }
  most <- terms[["max_level"]]
  lot <- pmax(terms[["pack_size"]] %||% 0, terms[["min_order"]] %||% 0)
  items <- such_items(lot > most & most > 0, x)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0("The pack or minimum is above {.arg max_level} for ", items, "."),
      i = "Those are ordered only for a backorder or a {.arg min_level}."
    ), "contradiction")
  }
}

# A supplier has one minimum, which any of its items may state.
with_supplier_minimums <- function(terms, n) {
  id <- supplier_ids(terms, n)
  most <- highest_in_group(rep_len(terms$supplier_minimum, n) * (id > 0), id)
  terms$supplier_id <- as.double(id)
  replace(terms, "supplier_minimum", list(replace(most, is.na(most), 0)))
}

# 0 for an item with no supplier.
supplier_ids <- function(terms, n) {
  supplier <- rep_len(terms[["supplier"]], n)
  match(supplier, sort(known_values(supplier), method = "radix"), 0L)
}

check_supplier_minimums <- function(own, most, x) {
  items <- such_items(own > 0 & own < most, x)
  if (!is.null(items)) {
    warn_lumpy(c(
      paste0(
        "Other items of the same supplier have a higher {.arg supplier_minimum}
         than ", items, "."
      ),
      i = "Each supplier's highest is used."
    ), "contradiction")
  }
}

# For each value, the highest that is known in its group.
highest_in_group <- function(values, group) {
  values[highest_rows(values, group)]
}

highest_rows <- function(values, group) {
  first <- order(values, decreasing = TRUE, method = "radix")
  first[match(group, group[first])]
}

check_money <- function(x, arg) {
  check_numbers(x, arg, 0, limits$demand, single = TRUE)
}

# A limit on each review's orders needs the items that are bought to be reviewed
# together.
check_one_cycle <- function(terms) {
  review <- terms$review_period
  cycle <- review + (review == 0) * pmin(1, terms$lead_time)
  bought <- (terms[["branch"]] %||% 0) == 0 & cycle > 0
  cycles <- known_values(ifelse(bought, cycle, NA))
  # Suppliers' days are some of the reviews of one calendar.
  in_step <- !is.null(terms[["first_review"]]) && all(cycles %% 1 == 0)
  if (length(cycles) > 1 && !in_step) {
    abort_lumpy("{.arg cash} needs one {.arg review_period} for all the items.")
  }
}
