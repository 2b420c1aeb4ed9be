# Learns one layer of a pattern: see method-pattern.R. `data` has the catalogue
# `x`, its `periods`, the `threads`, and any `shocks` that all items share.

# A season is strong if a factor is above the first, and deep if one is below
# the second.
strong_season <- 1.5
deep_season <- 1 / 3

is_layer_of <- function(layer, term) {
  layer$kind == term$kind && layer$name == term$name
}

# The periods over which an item's level is taken as constant, to find an event.
event_blocks <- c(
  day = 91, week = 13, month = 12, quarter = 8, year = 8, index = 12
)

add_layer <- function(pattern, term, grouping, data, prior = NULL) {
  x <- data$x
  # A table of every date is too large to keep for small groups.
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
  # Items were weighed without the season, which flattens a strong one.
  again <- ncol(x) > 1 && any(layer$effects > strong_season)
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

# A season's layer, times another of the same grouping.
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

# For the items that sell in the troughs of a deep shared season. It moves their
# factors towards 1, by the chance that they do not follow that season.
all_year_layer <- function(pattern, term, data) {
  x <- data$x
  shared <- Filter(\(l) is_layer_of(l, term), pattern$layers)
  if (prod(vapply(shared, \(l) min(1, l$effects), 0)) >= deep_season) {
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
