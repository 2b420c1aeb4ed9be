# A multiplier is a period's expected demand relative to an ordinary period's.
# This file turns a pattern and a catalogue's events and stock-outs into what
# the core needs to compute them: see src/core/pattern/multipliers.h.

# Covers the first `periods` periods, and `ahead` more, which are assumed to
# have no stock-outs. NULL if every multiplier is 1, unless `needed` is TRUE.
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
      # A price-like event without a base period is measured from its last
      # value, so new data can shift its marks out of the range that was
      # learned.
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

# The factors of one season from core_multipliers(), multiplied over its layers:
# a row for each slot, and a column for each of `items`.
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

# The demand of n periods after the first `skip`, adjusted for its multipliers.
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
# stock-out. It is NA if the item was in stock for under a fifth of the period.
unconstrained <- function(x, skip, n, threads) {
  values <- submatrix(x$values, skip + seq_len(n))
  left <- multiplier_matrix(core_demand(x, NULL, skip + n), skip, n, threads)
  if (is.null(left)) values else replace(values / left, left < 0.2 - 1e-9, NA)
}
