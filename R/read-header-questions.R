# Questions on a header: where its dates or its quantities are, and whether its
# periods are all there and all real.

# For a table whose periods run down its rows.
time_columns <- function(head, given, asked) {
  time <- given$time %||% guess_time(head)
  headless <- length(time) > 0 && !is.na(scan_times(head$names[time[1]])$period)
  if (length(time) == 0 || headless) {
    abort_columns(
      "Cannot find the dates: in a column under a header, or as the headers.",
      head$names, "Name the column of dates, or all the columns of periods, with
      {.arg time}; or give the header's place with {.arg skip}. For periods x
      items with no dates, use {.fn as.matrix}.",
      answers = if (!headless) {
        time_answers(head)
      } else if (!isTRUE(asked$in_frame)) {
        list("The first row is data" = list(header = FALSE))
      }
    )
  }
  time
}

time_answers <- function(head) {
  named <- which(names_time(head$words))
  named <- Filter(function(j) !is_numeric_column(head, j), named)
  run <- unnamed_numbers(head)
  c(
    column_answers(named, head$names, "time"),
    if (length(run) > 1) order_answers(run, head$names)
  )
}

# The longest run of columns of numbers whose names say nothing else.
unnamed_numbers <- function(head) {
  known <- names_include(head$words, "money", "stock", "total", "code", "place")
  free <- !known & !names_item(head$words) &
    (nzchar(head$names) | colSums(head$rows != "") > 0) &
    vapply(seq_along(known), is_numeric_column, logical(1), head = head)
  # The first column may hold codes, if no other does.
  free[1] <- free[1] && !all(free | known)
  runs <- split(which(free), cumsum(!free)[free])
  unlist(runs[which.max(lengths(runs))], use.names = FALSE)
}

# Columns of periods, in either direction. Names such as "latest" or "2 ago"
# show which is likelier.
order_answers <- function(at, names) {
  ends <- names[at[c(1, length(at))]]
  back <- suppressWarnings(as.double(
    sub(".*- ?([0-9]+)$|.*?([0-9]+).* ago$", "\\1\\2", ends, perl = TRUE)
  ))
  back[grepl("latest|current|newest|^(this|now)", ends, TRUE)] <- 0
  answers <- list(
    list(time = column_argument(at, names)),
    list(time = column_argument(rev(at), names))
  )
  names(answers) <- sprintf(
    "The columns are periods, and %s is the oldest", vapply(ends, quoted, "")
  )
  newest_first <- isTRUE(back[1] < back[2] || back[1] == 0)
  if (newest_first) rev(answers) else answers
}

# Columns that might hold quantities are offered, but never taken: small whole
# numbers, as a price or an odometer has not.
ask_quantity <- function(head, time) {
  others <- c("money", "stock", "code", "document", "place", "not_demand")
  known <- names_include(head$words, others) |
    names_item(head$words) | names_time(head$words)
  sales <- grepl("sales|venta|vente", head$words)
  sizes <- vapply(utils::head(seq_along(known), 60), function(j) {
    numbers <- parse_numbers(filled_cells(head, j), ".")
    whole <- (sales[j] || !known[j]) && !j %in% time && is_whole(head, j)
    if (whole && mostly(!is.na(numbers))) {
      if (sales[j]) 0 else stats::median(abs(numbers), na.rm = TRUE)
    } else {
      Inf
    }
  }, double(1))
  likely <- utils::head(order(sizes), min(3, sum(sizes < 1000)))
  abort_columns(
    "Cannot find a quantity column.", head$names,
    "Name it with {.arg quantity}.",
    answers = c(
      column_answers(likely, head$names, "quantity"),
      list("Each line is one unit" = list(count_lines = TRUE))
    )
  )
}

# A column that looks like a period, or stands among them, is either a total of
# the others or a question.
check_all_periods <- function(head, labels, columns) {
  others <- setdiff(which(colSums(head$rows != "") > 0), columns)
  others <- Filter(function(j) is_numeric_column(head, j), others)
  rank <- function(t) {
    kind <- c(M = "month", "Q n" = "quarter", "W n" = "week")[t$shape]
    match(ifelse(is.na(kind), t$period, kind), c("index", period_choices))
  }
  own <- rank(scan_times(c(labels[columns[1]], head$names[columns[1]])))
  other <- rank(scan_times(without_measure(head$names[others])))
  named <- names_include(head$words[others], "total", "money", "stock") |
    grepl("\\b(ytd|avg|average|h[12])\\b", head$words[others])
  totals <- others[which(other > own[1])]
  if (length(totals) > 0) {
    add_note("Left out as totals: ", quoted_few(head$names[totals]), ".")
  }
  among <- others > min(columns) & others < max(columns)
  among <- among & sum(among) < length(columns) / 2
  odd <- setdiff(others[(!is.na(other) | among) & !named], totals)
  if (length(odd) > 0) {
    ask_user(
      "{cli::qty(length(odd))}Column{?s} {.val {head$names[odd]}} may be
       period{?s} too, but cannot be placed among the others.",
      c(
        order_answers(sort(c(columns, odd)), head$names)[
          if (is_falling(labels[columns])) 2:1 else 1:2
        ],
        list("They are not" = list(time = column_argument(columns, head$names)))
      )
    )
  }
}

is_falling <- function(labels) {
  mostly(diff(scan_times(labels)$days) < 0) %in% TRUE
}

# Forecasts may stand beside the actuals, marked in, above or below the header.
check_none_planned <- function(head, columns) {
  pattern <- sprintf("\\b(%s)$", planned_words)
  marks <- list(head$names, head$above, head$rows[1, ])
  planned <- Reduce(`|`, lapply(marks, function(text) {
    grepl(pattern, name_words(text[columns]), perl = TRUE)
  }))
  if (any(planned) && !all(planned)) {
    ask_user(
      "Columns such as {.val {head$names[columns[planned][1]]}} are marked as
       forecasts.",
      lapply(
        list("Leave them out" = columns[!planned], "They are demand" = columns),
        function(at) list(time = column_argument(at, head$names))
      )
    )
  }
}
