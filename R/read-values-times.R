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
  if (counts_up(t)) {
    return(list(values = as.integer(t$a)))
  }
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

# Numbers that count up from 1 are periods, however far they go.
counts_up <- function(t) {
  all(t$bare) && min(t$a, Inf) <= 1 && max(t$a) <= 2 * length(t$a)
}

# As read_times(), where there is no argument that could answer a question.
# `what` names the times, and `hint` is a further way out.
plain_times <- function(x, what, hint = NULL) {
  tryCatch(
    with_notes(read_times(x, NULL))$value,
    lumpy_error_ambiguous = function(question) {
      abort_lumpy(c(
        "Cannot tell how to read {.arg {what}}.", x = "{question$problem}",
        i = "Write dates as 2026-03-31.", i = hint
      ), "ambiguous")
    }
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
      answers_for("period", "day", paste("As", format(as_date(n[1]))))
    )
  }
}

# Asks the user about large numbers whose last two digits are always from 1 to
# 53. They are probably coded dates, such as 202405, and reading them as period
# numbers would invent zeros between them.
check_not_codes <- function(n) {
  coded <- length(n) > 0 && all(n > 1000 & n %% 100 %in% 1:53)
  if (coded && (max(n) > 1e5 || diff(range(n)) > 53)) {
    weeks <- all(n %/% 100 %in% 1990:2100)
    ask_user(
      "Times such as {format(max(n))} look like dates, not period numbers.",
      if (weeks) {
        list("A year and a week" = list(period = "week"))
      } else if (max(n) > 1e5) {
        answers_for("date_order", names(date_orders), capitalised(date_orders))
      } else {
        list("Periods, in this order" = list(time_order = sort(n)))
      }
    )
  }
}

# "Jan-05" and "24-Jan" are read as a month and a year. This asks the user if
# the other labels suggest that the number is a day instead.
check_not_days <- function(t, asked) {
  at <- which(t$shape %in% c("M n", "n M") & !is.na(t$days))
  first <- t$shape[at] == "n M"
  number <- ifelse(first, t$a[at], t$b[at])
  if (any(length(at) < 3 - any(first), number > 31, !is.null(asked$period))) {
    return(invisible())
  }
  months <- diff(range(t$days[at])) / 30
  few <- length(unique(month_number(as_date(t$days[at])) %% 12)) < 3
  least <- if (any(months > 144, first)) 0.5 else 0.2 * few
  if (length(at) < least * months || any(first) && all(number < 10)) {
    ask_user(
      "{.val {t$text[at[1]]}} may be a month and a year, or a day with no
       year.",
      list(
        "Periods, in this order" = list(time_order = t$text),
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
  orders <- if (is.null(asked$date_order)) {
    plausible_orders(orders, t, asked)
  } else {
    orders[asked$date_order]
  }
  if (length(orders) > 1) {
    at <- c(which(orders[[1]] != orders[[2]]), 1)[1]
    ask_user(
      "Dates such as {.val {t$text[at]}} may be
       {paste(date_orders[names(orders)], collapse = ' or ')}.",
      answers_for(
        "date_order", names(orders),
        paste("As", vapply(orders, \(x) format(x[at]), ""))
      )
    )
  }
  add_note("Dates are ", date_orders[[names(orders)]], ".")
  orders
}

plausible_orders <- function(orders, t, asked) {
  # Where dates have dots, the year comes last.
  orders$ymd <- if (!any(grepl("^[0-9]+[.]", t$text))) orders$ymd
  failures <- vapply(orders, function(x) sum(is.na(x)), integer(1))
  orders <- orders[failures == min(failures)]
  if (length(orders) > 1 && length(unique(orders)) == 1) {
    add_note("Either order gives the same dates.", guess = "date_order")
  }
  orders <- prefer_months(orders[!duplicated(orders)], t, asked)
  # Year-first is rare, and wrong if it scatters the dates over decades.
  span <- vapply(orders, \(x) if (anyNA(x)) 0 else diff(range(unclass(x))), 0)
  orders <- orders[names(orders) != "ymd" | span <= 3 * min(span) + 1100]
  Find(length, list(orders[names(orders) %in% asked$usual$date_order], orders))
}

# Prefers the order that makes every date the first of a month, or every date
# the last. Within one year that is not proof, since 01/02 and 01/03 may also be
# days of January, so the order is then usually only offered first.
prefer_months <- function(orders, t, asked) {
  on_edge <- function(x, step) {
    isTRUE(all(as.POSIXlt(x + step)$mday == 1)) && length(unique(x)) > 1
  }
  ends <- vapply(orders, on_edge, TRUE, 1)
  monthly <- ends | vapply(orders, on_edge, TRUE, 0)
  if (sum(monthly) != 1 || length(orders) == 1) {
    return(orders)
  }
  sure <- any(ends, t$c != t$c[1], monthly[[1]] && all(grepl("[.]", t$text)))
  by_month <- isTRUE(asked$period %in% names(period_months))
  if (!sure && by_month && !isTRUE(asked$strict)) {
    add_note("Each date is the first of a month.", guess = "date_order")
    sure <- TRUE
  }
  if (sure) orders[monthly] else orders[order(!monthly)]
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

# Systems write a date such as 1753-01-01, 1900-01-01 or 1970-01-01 for none.
is_placeholder_date <- function(times) {
  days <- unclass(times)
  inherits(times, "Date") & (days < -2e4 | days == 0) %in% TRUE
}

is_zero_date <- function(text) {
  grepl("^0[-0./]+$", text)
}
