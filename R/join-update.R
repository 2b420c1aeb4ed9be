# Lines up later demand with a catalogue's items and its calendar.

# Returns a list. `later` is the data as a catalogue. `at` is the column in it
# of each of x's items, or NA. `first` is the position of its first period on
# x's calendar. `listed` is TRUE if the data is a table or a catalogue, in which
# an item that is left out sold nothing; a matrix must have every item. For
# `unseen`, see unseen_demand().
line_up <- function(x, data, arg) {
  is_path <- !missing(data) && is_paths(data)
  if (!is_path) {
    check_is_data(data, arg)
  }
  if (is.data.frame(data) && setequal(names(data), demand_items(x))) {
    data <- as.matrix(data)
  }
  listed <- any(is_path, is.data.frame(data), is_demand(data))
  later <- if (listed) later_table(x, data, arg) else later_matrix(x, data, arg)
  later <- with_replacements(with_keys_of(x, later), x$replaced, FALSE)
  at <- match_items(x, later, listed, arg)
  first <- first_position(x, later, at, listed, arg)
  joined <- list(later = later, at = at, first = first, listed = listed)
  if (first == nrow(x) && !is_demand(data) && listed) {
    joined$unseen <- unseen_demand(x, later, data, arg)
  }
  joined
}

# What each item of `later` sold in x's last period after the last date that x
# has seen. NULL unless the later table overlaps that date and goes on past it.
unseen_demand <- function(x, later, data, arg) {
  seen <- x$calendar$seen[2]
  inside <- length(seen) == 1 && isTRUE(later$calendar$seen[1] <= seen) &&
    position_of(x$calendar, seen + 1) == nrow(x)
  if (inside && later$calendar$seen[2] > seen) {
    asked <- c(check_asked(), list(after = seen))
    rest <- suppressWarnings(suppressMessages(later_table(x, data, arg, asked)))
    rest$values[1, ]
  }
}

# The periods after x's last, for its items and then any new ones.
periods_after <- function(x, joined, arg) {
  later <- joined$later
  gap <- joined$first - nrow(x) - 1
  columns <- c(joined$at, new_columns(joined))
  periods <- max(0, gap + nrow(later))
  check_span(
    x$calendar, nrow(x) + periods, length(columns),
    "Check the dates of the new periods."
  )
  if (gap > 0) {
    warn_lumpy(
      "{.arg {arg}} skips {counted(gap, period_noun(x$calendar))} from
       {format_period(x$calendar, nrow(x) + 1)}, now counted as no demand.",
      "gap"
    )
  }
  rows <- which(seq_len(nrow(later)) + gap > 0)
  values <- matrix(0, periods, length(columns))
  values[rows + gap, !is.na(columns)] <-
    submatrix(later$values, rows, columns[!is.na(columns)])
  values
}

new_columns <- function(joined) {
  setdiff(seq_len(ncol(joined$later)), joined$at)
}

# Names the items as x does, where the same keys come in another order.
with_keys_of <- function(x, later) {
  if (length(x$keys) > 1 && setequal(names(x$keys), names(later$keys))) {
    later$items <- join_keys(lapply(later$keys[names(x$keys)], as_text))
  }
  later
}

# A table is read as the catalogue's own was.
later_table <- function(x, data, arg, asked = check_asked()) {
  if (is_demand(data)) {
    return(check_demand(data))
  }
  calendar <- if (is_dated(x$calendar)) {
    list(period = x$calendar$period, week_start = x$calendar$start)
  }
  read_history(check_table(data, arg), asked, c(x$reading, calendar), TRUE)
}

# For a catalogue of several items, a vector is one period.
later_matrix <- function(x, data, arg) {
  values <- as_values(data, arg)
  if (ncol(x) > 1 && !is.matrix(values) && !stats::is.ts(values)) {
    data <- matrix(values, nrow = 1, dimnames = list(NULL, names(values)))
  }
  to_demand(data, arg)
}

match_items <- function(x, later, listed, arg) {
  one_each <- ncol(x) == 1 && ncol(later) == 1
  if (!has_item_names(later) || one_each && !has_item_names(x)) {
    if (ncol(later) != ncol(x)) {
      abort_lumpy(c(
        "{.arg {arg}} has no item names, so it must have a column per item.",
        x = "It has {with_commas(ncol(later))} for {counted(ncol(x), 'item')}."
      ), "data")
    }
    return(seq_len(ncol(x)))
  }
  at <- match_codes(demand_items(x), demand_items(later))
  if (are_other_items(x, later, at) || anyNA(at) && !listed) {
    abort_lumpy(c(
      "{.arg {arg}} must have the items of the fit.",
      x = "Item {.val {demand_items(x)[is.na(at)][1]}} is not there.",
      i = if (listed) {
        "It has others, such as {.val {demand_items(later)[1]}}."
      } else {
        "Give it a column of 0 if it sold nothing, or of NA if unknown."
      }
    ), "data")
  }
  at
}

# Whether `later` seems to be about other items altogether. In a quiet period,
# only a few new items may have sold, so having no item in common is not enough:
# it must also have many items, or identify them differently.
are_other_items <- function(x, later, at) {
  all(is.na(at)) && (
    ncol(later) > max(2, ncol(x) / 10) || !has_item_names(x) ||
      max(1, length(x$keys)) != max(1, length(later$keys))
  )
}
