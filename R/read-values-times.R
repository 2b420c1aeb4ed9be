# Decides how a whole column, or a whole header, of times is to be read.

# Distinct times as `values`, Dates or period numbers, NA where unreadable; and
# the `period` that their spelling implies and their `date_order`, if any.
read_times <- function(x, asked, weeks = FALSE) {
  typed <- typed_times(x)
  if (!is.null(typed)) {
    typed$values[!is.finite(typed$values)] <- NA
    return(typed)
  }
  text <- as_text(x)
  if (!is.null(asked$date_order)) {
    text <- sub("^(\\d\\d)(\\d\\d)(\\d\\d)$", "\\1/\\2/\\3", text)
  }
  t <- scan_times(text, weeks)
  kind <- c(names(which.max(table(t$period))), "day")[1]
  if (all(t$bare | is.na(t$period)) && kind == "index") {
    check_not_codes(t$a[t$bare])
    return(list(values = as.integer(ifelse(t$bare, t$a, NA))))
  }
  ordered <- if (any(t$unordered)) {
    order_dates(lapply(t, `[`, t$unordered), asked)
  }
  t$days[t$unordered] <- as.double(unlist(ordered))
  check_not_days(t, asked)
  t$days[!t$period %in% kind] <- NA
  list(
    values = as_date(t$days), period = if (kind != "day") kind,
    date_order = names(ordered)
  )
}

# Large numbers whose last two digits never pass 53 are dates in some code, and
# counting periods between them would invent zeros.
check_not_codes <- function(n) {
  if (all(
    n > 1000 & n %% 100 %in% 1:53
  ) && (max(n) > 1e5 || diff(range(n)) > 53)) {
    abort_lumpy(c(
      "Times such as {format(max(n))} look like dates, not period numbers.",
      "*" = "For a year and a week, as 202427, say {.code period = \"week\"}.",
      "*" = "For a day, as 240131 or 310124, give {.arg date_order}.",
      "*" = "Otherwise write them in full, as 2024-01."
    ), "ambiguous")
  }
}

# "Jan-05" is a month, unless the others show that 05 is likelier a day.
check_not_days <- function(t, asked) {
  at <- which(t$shape == "M n" & !is.na(t$days))
  if (length(at) < 3 || any(t$b[at] > 31) || !is.null(asked$period)) {
    return(invisible())
  }
  months <- diff(range(t$days[at])) / 30
  least_filled <- if (months > 144) 0.5 else 0.2 * (length(unique(t$a[at])) < 3)
  if (length(at) < least_filled * months) {
    abort_lumpy(c(
      "{.val {t$text[at[1]]}} may be a month and a year, or a day with no
       year.",
      i = "For the first, say {.code period = \"month\"}; days need a year."
    ), "ambiguous")
  }
}

date_orders <- c(dmy = "day-first", mdy = "month-first", ymd = "year-first")

# Dates such as 03/04/2024, in a list named for the one order that suits all.
order_dates <- function(t, asked) {
  orders <- list(
    dmy = make_date(t$c, t$b, t$a), mdy = make_date(t$c, t$a, t$b),
    ymd = make_date(t$a, t$b, t$c)
  )
  if (is.null(asked$date_order)) {
    # Where dates have dots, the year comes last.
    orders$ymd <- if (!any(grepl("^[0-9]+[.]", t$text))) orders$ymd
    failures <- vapply(orders, function(x) sum(is.na(x)), integer(1))
    orders <- plausible_orders(orders[failures == min(failures)])
  } else {
    orders <- orders[asked$date_order]
  }
  if (length(orders) > 1) {
    abort_date_order(orders, t)
  }
  add_note("Dates are ", date_orders[[names(orders)]], ".")
  orders
}

plausible_orders <- function(orders) {
  orders <- orders[!duplicated(orders)]
  monthly <- vapply(orders, function(x) {
    parts <- as.POSIXlt(x)
    isTRUE(all(parts$mday == 1) && any(parts$mon != parts$mon[1]))
  }, logical(1))
  if (sum(monthly) == 1) {
    return(orders[monthly])
  }
  # Year-first is rare, and wrong if it scatters the dates over decades.
  span <- vapply(orders, function(x) {
    if (anyNA(x)) 0 else diff(range(as.double(x)))
  }, double(1))
  orders[names(orders) != "ymd" | span <= 3 * min(span) + 1100]
}

abort_date_order <- function(orders, t) {
  at <- c(which(orders[[1]] != orders[[2]]), 1)[1]
  ways <- sprintf(
    "As %s, with {.code date_order = \"%s\"}.",
    vapply(orders, function(x) format(x[at]), character(1)), names(orders)
  )
  abort_lumpy(c(
    "Dates such as {.val {t$text[at]}} may be
     {paste(date_orders[names(orders)], collapse = ' or ')}.",
    stats::setNames(ways, rep("*", length(ways)))
  ), "ambiguous")
}

# Text for scan_times() from a year and a part of it. `unit` is what a bare
# number counts.
join_year <- function(year, part, unit) {
  marks <- c(week = "W", quarter = "Q", month = "", day = "")
  mark <- ifelse(grepl("^[0-9]+$", part), marks[[unit]], "")
  short <- grepl("^[0-9]{2}$", year)
  year[short] <- full_year(as.double(year[short]))
  trimws(paste0(year, " ", mark, part))
}
