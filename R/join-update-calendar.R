# Finds the position on a catalogue's calendar at which later demand starts. For
# each of the catalogue's items, `at` gives its column in the later demand.

first_position <- function(x, later, at, listed, arg) {
  calendar <- x$calendar
  own <- later$calendar
  if (isTRUE(calendar$ts[2] == own$ts[2])) {
    return(round((own$ts[1] - calendar$ts[1]) * own$ts[2]) + 1)
  }
  unplaced <- !is_dated(own) && own$start == 1 &&
    (own$assumed || !is.null(own$ts))
  if (!unplaced) {
    return(position_by_calendar(x, later, arg))
  }
  repeated <- position_by_labels(x, own$labels) %||%
    position_by_values(x, later, at, listed)
  if (!is.null(repeated) && !listed) {
    warn_lumpy(c(
      "{.arg {arg}} repeats the fit's history, but has no calendar, so all of it
       is taken to follow on.",
      i = "Pass only the new periods, or {.fn as_demand} of the whole."
    ), "repeated")
  }
  (if (listed) repeated) %||% (nrow(x) + 1)
}

position_by_calendar <- function(x, later, arg) {
  calendar <- x$calendar
  at <- if (is_dated(calendar) == is_dated(later$calendar)) {
    position_of(calendar, all_periods(later))
  }
  # One date alone does not show the length of its period.
  same_grid <- !is.null(at) && (nrow(later) == 1 && later$calendar$assumed ||
    later$calendar$period == calendar$period &&
      period_at(calendar, at[1]) == later$calendar$start)
  if (!same_grid) {
    abort_lumpy(c(
      "{.arg {arg}} must have the same kind of period as the fit.",
      x = "The fit has {describe_span(calendar, nrow(x))}; {.arg {arg}} has
           {describe_span(later$calendar, nrow(later))}.",
      i = "Set {.arg period} and {.arg from} in {.fn as_demand}."
    ), "data")
  }
  at[1]
}

# Finds the start from the labels of the periods, or returns NULL. For example,
# "Nov", "Dec", "Jan" overlaps a history that ends in "Dec". Exactly the same
# labels as before prove nothing: they may be next year's, or may count back
# from today.
position_by_labels <- function(x, labels) {
  known <- utils::head(x$calendar$labels, nrow(x))
  if (length(known) < nrow(x) || identical(known, labels)) {
    return(NULL)
  }
  Find(function(first) {
    shared <- known[seq(first, nrow(x))]
    identical(shared, utils::head(labels, length(shared))) &&
      (first > 1 || length(known) %% 12 != 0)
  }, which(known == labels[1]))
}

# Finds the start at which the overlapping periods have nearly the same demand
# in both, or returns NULL. It first supposes that both number their periods
# alike. If `any_shift`, it then tries every start, which needs more matching
# demands to be accepted.
position_by_values <- function(x, later, at, any_shift) {
  items <- which(!is.na(at))
  items <- items[unique(round(seq(1, length(items), length.out = 200)))]
  if (anyNA(items) || length(items) == 0) {
    return(NULL)
  }
  old <- submatrix(x$values, seq_len(nrow(x)), items)
  new <- submatrix(later$values, seq_len(nrow(later)), at[items])
  whole <- any_shift && nrow(new) > nrow(old)
  agrees <- function(first, least) overlap_agrees(old, new, first, least, whole)
  own <- if (is_dated(x$calendar)) 1 else 2 - x$calendar$start
  if (all(own + nrow(later) > nrow(x), own <= 1) && agrees(own, 5)) {
    return(own)
  }
  shifts <- if (any_shift) nrow(x) + 1 - seq_len(nrow(later))
  shifts <- Filter(function(first) agrees(first, 8), shifts)
  if (length(shifts) == 1) shifts
}

# Whether `new`, placed at row `first` of `old`, repeats at least `least` of the
# demands in the overlap, and at least 80% of them. If `whole`, it is enough
# that `new` covers all of `old` and agrees with it. Only the first 60 shared
# periods are compared.
overlap_agrees <- function(old, new, first, least, whole) {
  rows <- seq(max(1, first), min(nrow(old), first + nrow(new) - 1))
  a <- old[utils::head(rows, 60), ]
  b <- new[utils::head(rows, 60) - first + 1, ]
  sold <- which(a > 0 | b > 0)
  equal <- a[sold] == b[sold]
  whole && length(rows) == nrow(old) && all(equal, na.rm = TRUE) ||
    sum(equal, na.rm = TRUE) >= max(least, 0.8 * length(sold)) &&
      vctrs::vec_unique_count(a[sold]) > 2
}
