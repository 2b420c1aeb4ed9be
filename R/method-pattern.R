# A pattern is what was learned of seasons and events. It has the names of the
# terms that were `learned`, the days that were `closed` up to the date `until`,
# and a list of `layers`.
#
# A layer is the effect of one season or event (its `kind` and `name`) under one
# grouping (`by` some columns, or each item on its `own`), relative to the
# layers before it. It has the `labels` of the groups that showed an effect, a
# column of `effects` for each, and its `prior`. An event's layer also has the
# `range` of the event's values, and may have a `base` and be `relative`: see
# method-prices.R.

# If `spec$pattern` comes from an earlier fit, its layers for the catalogue and
# for groups are kept. Layers for single items are always learned afresh, with
# that fit's priors.
learn_pattern <- function(x, periods, spec, threads) {
  given <- spec$pattern
  if (!isTRUE(spec$season) && is.null(x$events)) {
    return(NULL)
  }
  pattern <- starting_pattern(given, isTRUE(spec$season))
  pattern <- with_closed_days(pattern, x, periods)
  terms <- pattern_terms(x, periods, isTRUE(spec$season), pattern)
  data <- list(x = x, periods = periods, threads = threads)
  fresh <- terms[!names(terms) %in% pattern$learned]
  groupings <- if (length(fresh) > 0) shared_groupings(x, spec$groups)
  # Events and seasons may mask each other, so then each is learned twice.
  mixed <- length(unique(lapply(fresh, `[[`, "kind"))) > 1
  for (term in rep(fresh, 1 + mixed)) {
    pattern <- with_shared_layers(pattern, term, groupings, data)
  }
  if (length(terms) > 0 && (ncol(x) > 1 || length(fresh) < length(terms))) {
    pattern <- with_own_layers(pattern, terms, given, data)
  }
  replace(pattern, "learned", list(union(pattern$learned, names(terms))))
}

starting_pattern <- function(given, season) {
  keeps <- function(layer) !layer$own && (season || layer$kind == "event")
  pattern <- list(
    learned = as.character(given$learned),
    layers = Filter(keeps, as.list(given$layers))
  )
  if (season) {
    pattern$closed <- given$closed %||% as_date(NULL)
    pattern$until <- given$until %||% as_date(-1e7)
  }
  pattern
}

# The events that the history has, and the seasons that recur in it.
pattern_terms <- function(x, periods, season, pattern) {
  events <- Map(function(event, name) {
    scale <- event_scale(name, event, pattern, periods)
    marks <- scaled_marks(name, event, scale, ncol(x), periods)
    range <- range(0, marks_until(marks, periods)$value)
    if (diff(range) > 0) c(list(marks = marks, range = range), scale)
  }, x$events, names(x$events))
  seasons <- if (season) calendar_seasons(x$calendar, periods)
  recurs <- function(season) {
    slots <- rle(round(season$position) %% season$slots)$values
    sum(duplicated(slots)) >= max(4, 0.4 * season$slots)
  }
  named <- function(terms, kind) {
    terms <- Map(\(t, name) c(t, kind = kind, name = name), terms, names(terms))
    stats::setNames(terms, sprintf("%s %s", kind, names(terms)))
  }
  c(
    named(Filter(length, as.list(events)), "event"),
    named(Filter(recurs, as.list(seasons)), "season")
  )
}

# The names of the seasons or events, by `kind`, that have some effect.
found_terms <- function(pattern, kind) {
  found <- \(layer) layer$kind == kind && length(layer$labels) > 0
  unique(vapply(Filter(found, pattern$layers), `[[`, "", "name"))
}

# Groups are compared with what the whole catalogue did in each period, so that
# a shock common to all of them is not counted as noise within each.
with_shared_layers <- function(pattern, term, groupings, data) {
  pattern <- without_term(pattern, term)
  pattern <- add_layer(pattern, term, groupings[[1]], data)
  if (length(groupings) > 1 && term$kind == "season" && ncol(data$x) >= 30) {
    y <- core_demand(data$x, pattern, data$periods, needed = TRUE)
    data$shocks <- cpp_common_shocks(y, data$periods, term$window, data$threads)
  }
  for (grouping in groupings[-1]) {
    pattern <- add_layer(pattern, term, grouping, data)
  }
  pattern
}

with_own_layers <- function(pattern, terms, given, data) {
  own <- own_grouping(data$x, data$periods, data$threads)
  for (term in terms) {
    prior <- Find(\(l) l$own && is_layer_of(l, term), given$layers)$prior
    pattern <- add_layer(pattern, term, own, data, prior)
  }
  pattern
}

# The pattern without the effects of single items. Their priors are kept.
shared_pattern <- function(pattern) {
  for (k in which(vapply(pattern$layers, `[[`, TRUE, "own"))) {
    layer <- pattern$layers[[k]]
    layer$labels <- character()
    layer$effects <- layer$effects[, 0, drop = FALSE]
    pattern$layers[[k]] <- layer
  }
  pattern
}

is_pattern <- function(pattern) {
  are_dates <- \(x) is.null(x) || inherits(x, "Date") && all(is.finite(x))
  all(
    is.character(pattern$learned), is.list(pattern$layers),
    are_dates(pattern$closed), are_dates(pattern$until),
    length(pattern$until) == !is.null(pattern$closed),
    vapply(pattern$layers, is_layer, logical(1))
  )
}

is_layer <- function(layer) {
  effects <- layer$effects
  own <- switch(layer$kind,
    season = all(effects >= 0),
    event = nrow(effects) == 1 && is.double(layer$range) &&
      isTRUE(layer$range[1] <= layer$range[2]) && length(layer$range) == 2 &&
      (is.null(layer[["base"]]) || isTRUE(layer$base >= 1))
  )
  isTRUE(own) && all(
    rlang::is_string(layer$name), is.character(layer$by),
    rlang::is_bool(layer$own), is.character(layer$labels), is.double(effects),
    identical(ncol(effects), length(layer$labels)), is.finite(effects),
    is.double(layer$prior), length(layer$prior) == 10, layer$prior > 0
  )
}
