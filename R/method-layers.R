# Learns one layer of a pattern: see method-pattern.R. A `term` is one season or
# event. `data` has the catalogue `x`, its `periods`, the `threads`, and any
# `shocks`, which are factors for each period that all items share.

# A season is refined a second time if a factor is above `peak_threshold`, and
# items that do not follow it are looked for if one is below `trough_threshold`.
peak_threshold <- 1.5
trough_threshold <- 1 / 3

is_layer_of <- function(layer, term) {
  layer$kind == term$kind && layer$name == term$name
}

# For estimating an event's effect, an item's baseline demand is taken as
# constant within blocks of this many periods.
event_blocks <- c(
  day = 91, week = 13, month = 12, quarter = 8, year = 8, index = 12
)

add_layer <- function(pattern, term, grouping, data, prior = NULL) {
  x <- data$x
  # A factor for every date of the year takes too much memory for small groups.
  small <- grouping$own || length(grouping$labels) > max(1, ncol(x) / 20)
  if (is_layer_of(list(kind = "season", name = "date"), term) && small) {
    return(pattern)
  }
  learn <- function(first = NULL) {
    known <- with_layer(pattern, first)
    with_effects_of(learn_layer(known, term, grouping, data, prior), first)
  }
  if (term$kind == "event") {
    return(with_layer(pattern, learn()))
  }
  if (grouping$own) {
    return(with_layer(pattern, learn(all_year_layer(pattern, term, data))))
  }
  layer <- learn()
  # The first pass weighted the items as if there were no season, which
  # underestimates a strong one. So learn again, starting from that estimate.
  again <- ncol(x) > 1 && any(layer$effects > peak_threshold)
  with_layer(pattern, if (again) learn(layer) else layer)
}

with_layer <- function(pattern, layer) {
  pattern$layers <- c(pattern$layers, Filter(length, list(layer)))
  pattern
}

without_term <- function(pattern, term) {
  pattern$layers <- Filter(\(l) !is_layer_of(l, term), pattern$layers)
  pattern
}

# Multiplies the factors of two layers that have the same season and grouping.
with_effects_of <- function(layer, other) {
  if (is.null(other)) {
    return(layer)
  }
  labels <- union(other$labels, layer$labels)
  of <- function(l) {
    cbind(1, l$effects)[, match(labels, l$labels, 0L) + 1, drop = FALSE]
  }
  replace(layer, c("labels", "effects"), list(labels, of(layer) * of(other)))
}

learn_layer <- function(pattern, term, grouping, data, prior = NULL) {
  x <- data$x
  y <- core_demand(x, pattern, data$periods, needed = TRUE)
  y$multipliers$open <- y$multipliers$open * (data$shocks %||% 1)
  if (term$kind == "season") {
    found <- cpp_learn_season(
      y, data$periods, term, grouping, prior, data$threads
    )
  } else {
    found <- cpp_learn_event(
      y, data$periods, term$marks, diff(term$range),
      event_blocks[[x$calendar$period]], grouping, prior, data$threads
    )
    found$effects <- found$effects / diff(term$range)
  }
  layer <- list(
    kind = term$kind, name = term$name, by = grouping$by, own = grouping$own,
    labels = grouping$labels[found$groups],
    effects = matrix(found$effects, term$slots %||% 1), prior = found$prior
  )
  layer$range <- term$range
  layer$base <- term[["base"]]
  layer$relative <- if (isTRUE(term$relative)) TRUE
  layer
}

# A layer for items that still sell in the troughs of a strong shared season. It
# moves each one's factors towards 1, in proportion to the probability that it
# does not follow that season.
all_year_layer <- function(pattern, term, data) {
  x <- data$x
  shared <- Filter(\(l) is_layer_of(l, term), pattern$layers)
  if (prod(vapply(shared, \(l) min(1, l$effects), 0)) >= trough_threshold) {
    return(NULL)
  }
  under <- function(p) core_demand(x, p, data$periods, needed = TRUE)
  y <- under(pattern)
  chance <- cpp_all_year(
    y, under(without_term(pattern, term)), data$periods, data$threads
  )
  items <- which(chance > 0.2)
  factors <- season_factors(y$multipliers$seasons[[term$name]], items)
  chance <- rep(chance[items], each = nrow(factors))
  list(
    kind = term$kind, name = term$name, own = TRUE,
    labels = demand_items(x)[items], effects = 1 - chance + chance / factors
  )
}
