# Decides how a whole column, or a whole header, of times is to be read.

# Distinct times as `values`, Dates or period numbers, NA where unreadable; and
# the `period` that their spelling implies and their `date_order`, if any.
read_times <- function(x, asked, weeks = FALSE) {
  typed <- typed_times(x) %||% epoch_times(x, asked)
  if (!is.null(typed)) {
    typed$values[!is.finite(typed$values)] <- NA
    return(typed)
  }
  text <- as_text(x)
  if (!is.null(asked$date_order)) {
    text <- sub("^(\\d\\d)(\\d\\d)(\\d\\d)$", "\\1/\\2/\\3", text)
  }
  t <- scan_times(text, weeks)
  counts <- table(factor(t$period, c("index", period_choices)))
  kind <- names(which.max(counts))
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

# Databases give dates as days, seconds or milliseconds since 1970. The days
# would also pass for period numbers, or for Excel's dates before 1982, so they
# are taken only where dates were asked for.
epoch_times <- function(x, asked) {
  n <- suppressWarnings(as.double(if (is.factor(x)) as.character(x) else x))
  within <- function(low, high) !anyNA(n) && all(n >= low & n < high)
  dates <- !is.null(asked$period) || inherits(asked$from, "Date")
  per_day <- c(1, 86400, 8.64e7)[
    c(dates && within(1e4, 3e4), within(1e9, 2e9), within(1e12, 2e12))
  ]
  if (length(per_day) == 1) {
    add_note("Times are counted from 1970.")
    list(values = as_date(n %/% per_day))
  } else if (within(1e4, 3e4) && max(n) >= 2e4 && !is.null(asked)) {
    ask_user(
      "Times such as {n[1]} may be days since 1970, as databases count them.",
      stats::setNames(
        list(list(period = "day")), paste("As", format(as_date(n[1])))
      )
    )
  }
}

# Large numbers whose last two digits never pass 53 are dates in some code, and
# counting periods between them would invent zeros.
check_not_codes <- function(n) {
  coded <- length(n) > 0 && all(n > 1000 & n %% 100 %in% 1:53)
  if (coded && (max(n) > 1e5 || diff(range(n)) > 53)) {
    weeks <- all(n %/% 100 %in% 1990:2100)
    ask_user(
      "Times such as {format(max(n))} look like dates, not period numbers.",
      if (weeks) {
        list("A year and a week" = list(period = "week"))
      } else if (max(n) > 1e5) {
        list(
          "Day, month and year" = list(date_order = "dmy"),
          "Month, day and year" = list(date_order = "mdy"),
          "Year, month and day" = list(date_order = "ymd")
        )
      } else {
        list("Periods, in this order" = list(time_order = sort(n)))
      }
    )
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
    ask_user(
      "{.val {t$text[at[1]]}} may be a month and a year, or a day with no
       year.",
      list(
        "Days, in this order" = list(time_order = t$text),
        "Months" = list(period = "month")
      )
    )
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
    orders <- plausible_orders(orders[failures == min(failures)], t, asked)
  } else {
    orders <- orders[asked$date_order]
  }
  if (length(orders) > 1) {
    ask_date_order(orders, t)
  }
  add_note("Dates are ", date_orders[[names(orders)]], ".")
  orders
}

plausible_orders <- function(orders, t, asked) {
  if (length(orders) > 1 && length(unique(orders)) == 1) {
    add_note("Either order gives the same dates.", guess = "date_order")
    return(orders[1])
  }
  orders <- prefer_months(orders[!duplicated(orders)], t, asked)
  # Year-first is rare, and wrong if it scatters the dates over decades.
  span <- vapply(orders, function(x) {
    if (anyNA(x)) 0 else diff(range(as.double(x)))
  }, double(1))
  orders[names(orders) != "ymd" | span <= 3 * min(span) + 1100]
}

prefer_months <- function(orders, t, asked) {
  monthly <- vapply(orders, function(x) {
    parts <- as.POSIXlt(x)
    isTRUE(all(parts$mday == 1) && any(parts$mon != parts$mon[1]))
  }, logical(1))
  # Within one year, the first of each month may as well be days of January.
  if (sum(monthly) == 1 && length(orders) > 1) {
    sure <- any(t$c != t$c[1]) || monthly[[1]] && all(grepl("[.]", t$text))
    by_month <- isTRUE(asked$period %in% names(period_months))
    if (!sure && by_month && !isTRUE(asked$strict)) {
      add_note("Each date is the first of a month.", guess = "date_order")
      sure <- TRUE
    }
    orders <- if (sure) orders[monthly] else orders[order(!monthly)]
  }
  orders
}

ask_date_order <- function(orders, t) {
  at <- c(which(orders[[1]] != orders[[2]]), 1)[1]
  answers <- lapply(names(orders), function(order) list(date_order = order))
  names(answers) <- paste("As", vapply(orders, \(x) format(x[at]), ""))
  ask_user(
    "Dates such as {.val {t$text[at]}} may be
     {paste(date_orders[names(orders)], collapse = ' or ')}.", answers
  )
}

# Text for scan_times() from a year and a part of it. `unit` is what a bare
# number counts.
join_year <- function(year, part, unit) {
  marks <- c(week = "W", quarter = "Q", month = "", day = "")
  mark <- ifelse(grepl("^[0-9]+$", part), marks[[unit]], "")
  # "FY" marks a fiscal year, and "FYS" one that is known to start in that year.
  fiscal <- ifelse(grepl("[-/]", year), "FYS", "FY")
  fiscal[!is_fiscal_year(year)] <- ""
  year <- sub("^FY ?", "", sub("[-/][0-9]+$", "", year), TRUE)
  short <- grepl("^[0-9]{2}$", year)
  year[short] <- full_year(as.double(year[short]))
  trimws(paste0(fiscal, year, " ", mark, part))
}
