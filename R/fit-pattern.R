# The seasons and events that a fit found, as factors and as printed text.

slot_names <- function(name, slots) {
  switch(name,
    quarter = paste0("Q", 1:4),
    month = month.abb,
    week = paste("week", 1:52),
    weekday = c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
    "time of the month" = paste0("days ", 3 * 0:9 + 1, "-", c(3 * 1:9, 31)),
    date = c(
      paste(1:31, rep(month.abb, each = 31)), "Maundy Thursday", "Good Friday",
      "Holy Saturday", "Easter Sunday", "Easter Monday", "Ascension Day",
      "Whit Monday"
    ),
    paste("period", seq_len(slots))
  )
}

# The factors of each season and event that was found, with a column for each of
# `items`. A season has a row for each slot. An event has one row, for its value
# that is furthest from 0.
pattern_factors <- function(fit, items) {
  x <- slice_demand(fit$data, 1, items)
  found <- core_multipliers(x, fit$spec$pattern, 1)
  seasons <- Map(function(season, name) {
    factors <- season_factors(season, seq_along(items))
    `rownames<-`(factors, slot_names(name, season$slots))
  }, found$seasons, names(found$seasons))
  events <- lapply(found$events, function(event) {
    value <- event$range[which.max(abs(event$range))]
    matrix(exp(event$effect * value), 1, dimnames = list(signif(value, 3)))
  })
  list(seasons = seasons, events = events)
}

spaced_items <- function(x) {
  evenly(ncol(x), 2000)
}

describe_pattern <- function(fit) {
  pattern <- fit$spec$pattern
  x <- fit$data
  factors <- pattern_factors(fit, spaced_items(x))
  seasons <- unlist(Map(function(own, name) {
    describe_season(own, name, describe_groups(pattern, "season", name))
  }, factors$seasons, names(factors$seasons)))
  events <- vapply(names(x$events), function(name) {
    paste0(
      describe_event(factors$events[[name]], name, x$events[[name]], pattern),
      describe_assumed(x$events[[name]], x$calendar)
    )
  }, "")
  lines <- c(seasons, describe_closed(pattern), events)
  if (length(lines) > 0) {
    c("Found in the calendar:", paste("*", lines))
  } else if (length(pattern$learned) > 0) {
    "No season was found."
  }
}

describe_season <- function(factors, name, whose) {
  middle <- apply(factors, 1, stats::median)
  ends <- c(which.max(middle), which.min(middle))
  shape <- if (diff(middle[ends]) == 0) {
    "none for most items"
  } else {
    sprintf(
      "%s sells %s times the average, and %s %s", names(ends)[1],
      round(middle[ends[1]], 2), names(ends)[2], round(middle[ends[2]], 2)
    )
  }
  paste0("By ", name, ": ", shape, ".", whose)
}

describe_event <- function(factors, name, event, pattern) {
  if (is.null(factors)) {
    seen <- paste("event", name) %in% pattern$learned
    why <- if (seen) "no clear effect" else "not in the history, so no effect"
    return(paste0(quoted(name), ": ", why, "."))
  }
  value <- rownames(factors)
  paste0(
    quoted(name), if (event_scale(name, event, pattern)$relative) {
      paste0(" at ", signif(exp(as.double(value)), 2), " times its last value")
    } else if (event$held) {
      paste0(" at ", value, " from its last value")
    } else if (value != "1") {
      paste(" at", value)
    },
    " multiplies a typical item's demand by ",
    with_commas(signif(stats::median(factors), 2)), ".",
    describe_groups(pattern, "event", name)
  )
}

describe_assumed <- function(event, calendar) {
  paste0(
    " After ", format_period(calendar, event$last), " it is taken to ",
    if (event$held) "keep its last value" else "be 0",
    if (NROW(event$ongoing) > 0) ", except in spells that have no end", "."
  )
}

describe_groups <- function(pattern, kind, name) {
  term <- list(kind = kind, name = name)
  whose <- unlist(lapply(pattern$layers, function(layer) {
    n <- length(layer$labels)
    if (!is_layer_of(layer, term) || n == 0) {
      NULL
    } else if (layer$own) {
      counted(n, "item")
    } else if (length(layer$by) > 0) {
      paste(counted(n, "group"), "by", paste(layer$by, collapse = " and "))
    }
  }))
  if (length(whose) > 0) paste0(" It differs for ", toString(whose), ".")
}

describe_closed <- function(pattern) {
  if (length(pattern$closed) > 0) {
    yearly <- slot_names("date")[yearly_closures(pattern) + 1]
    paste0(
      "Closed on ", counted(length(pattern$closed), "day"), ", the last ",
      format(max(pattern$closed)),
      if (length(yearly) > 0) paste("; and every year on", toString(yearly)),
      "."
    )
  }
}
