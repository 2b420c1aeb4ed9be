# Headers in which no dates or no quantities were found, and what might be.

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
  known <- names_include(head$words, "money", "stock", "code", "document") |
    names_item(head$words) | names_time(head$words)
  sizes <- vapply(utils::head(seq_along(known), 60), function(j) {
    numbers <- parse_numbers(filled_cells(head, j), ".")
    whole <- !known[j] && !j %in% time && is_whole(head, j)
    if (whole && mostly(!is.na(numbers))) {
      stats::median(abs(numbers), na.rm = TRUE)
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
