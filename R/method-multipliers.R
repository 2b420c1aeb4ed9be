# From a pattern and a catalogue's marks to what the core needs for the
# multiplier of each item and period: see src/core/pattern/multipliers.h.

# For the first `periods` periods, and `ahead` more in which no stock-out is
# foreseen. NULL if every multiplier is 1, unless they are `needed`.
core_multipliers <- function(x, pattern, periods, ahead = 0, needed = FALSE) {
  layers <- Filter(\(layer) length(layer$labels) > 0, pattern$layers)
  stockouts <- stockouts_until(x, periods)
  if (!needed && length(c(layers, pattern$closed, stockouts$item)) == 0) {
    return(NULL)
  }
  n <- periods + ahead
  named <- function(kind, known) {
    own <- Filter(\(l) l$kind == kind && l$name %in% names(known), layers)
    own <- lapply(own, \(l) c(l, list(column = layer_columns(l, x))))
    names <- vapply(own, `[[`, "", "name")
    split(own, factor(names, unique(names)))
  }
  seasons <- calendar_seasons(x$calendar, n)
  by_season <- named("season", seasons)
  by_event <- named("event", x$events)
  list(
    open = open_periods(pattern, x$calendar, n),
    seasons = Map(function(season, layers) {
      fitting <- Filter(\(l) nrow(l$effects) == season$slots, layers)
      c(season, list(layers = fitting))
    }, seasons[names(by_season)], by_season),
    events = Map(function(event, layers) {
      effects <- lapply(layers, \(l) c(0, l$effects)[l$column + 1])
      first <- layers[[1]]
      marks <- scaled_marks(first$name, event, first, ncol(x), periods, ahead)
      # Without a base, a new last value moves all the marks.
      moves <- event$held && is.null(first[["base"]])
      seen <- if (moves) marks_until(marks, periods)$value
      list(
        marks = marks, effect = Reduce(`+`, effects),
        range = range(first$range, seen)
      )
    }, as.list(x$events)[names(by_event)], by_event),
    stockouts = stockouts
  )
}

# Of one of those seasons: a row for each slot, and a column for these items.
season_factors <- function(season, items) {
  factors <- matrix(1, season$slots, length(items))
  for (layer in season$layers) {
    factors <- factors * cbind(1, layer$effects)[, layer$column[items] + 1]
  }
  factors
}

# Each item's column of the layer's effects, or 0.
layer_columns <- function(layer, x) {
  if (layer$own) {
    return(as.double(match(demand_items(x), layer$labels, 0L)))
  }
  grouping <- item_groups(x, layer$by)
  c(0, match(grouping$labels, layer$labels, 0L))[grouping$group + 1]
}

# What the core takes for demand: the matrix, or a list of it and its
# multipliers. `x` may be a bare matrix.
core_demand <- function(x, pattern, periods, ...) {
  if (!is_demand(x)) {
    return(x)
  }
  multipliers <- core_multipliers(x, pattern, periods, ...)
  if (is.null(multipliers)) {
    return(x$values)
  }
  list(values = x$values, multipliers = multipliers)
}

# The multipliers of n periods after the first `skip`, as a matrix; or NULL.
multiplier_matrix <- function(y, skip, n, threads, items = NULL) {
  if (is.list(y)) {
    items <- items %||% seq_len(ncol(y$values))
    cpp_multipliers(y, items, skip, n, FALSE, threads)
  }
}

# The same part of the demand, relative to its multipliers.
relative_matrix <- function(y, skip, n, threads, items = NULL) {
  items <- items %||% seq_len(ncol(if (is.list(y)) y$values else y))
  if (!is.list(y)) {
    return(submatrix(y, skip + seq_len(n), items))
  }
  cpp_multipliers(y, items, skip, n, TRUE, threads)
}

multipliers_ahead <- function(x, pattern, periods, h, threads) {
  multiplier_matrix(core_demand(x, pattern, periods, h), periods, h, threads)
}

# What would have sold in n periods after the first `skip`, had there been no
# stock-out. It is NA where too little of the period was left to tell.
unconstrained <- function(x, skip, n, threads) {
  values <- submatrix(x$values, skip + seq_len(n))
  left <- multiplier_matrix(core_demand(x, NULL, skip + n), skip, n, threads)
  if (is.null(left)) values else replace(values / left, left < 0.2 - 1e-9, NA)
}
