# The picture of a fit's seasons and events.

plot_pattern <- function(fit, items) {
  x <- fit$data
  at <- if (is.null(items)) spaced_items(x) else pick_items(x, items, "items")
  if (!is.null(items) && length(at) > length(plot_colours)) {
    abort_lumpy("{.arg items} must pick at most eight items.", "limit")
  }
  data <- pattern_frame(
    pattern_factors(fit, at), if (!is.null(items)) demand_items(x)[at]
  )
  joined <- data[data$cycle, ]
  ggplot2::ggplot(data, ggplot2::aes(
    .data$slot, .data$factor,
    colour = .data$line, group = .data$line
  )) +
    ggplot2::geom_hline(yintercept = 1, colour = "grey60") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high),
      alpha = 0.3, linewidth = 2
    ) +
    ggplot2::geom_line(data = joined) +
    ggplot2::geom_point() +
    ggplot2::facet_wrap("panel", scales = "free", ncol = 2) +
    ggplot2::scale_x_discrete(
      NULL,
      labels = \(slot) sub("^(week|days|period) ", "", slot),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_colour_manual(NULL, values = plot_colours) +
    ggplot2::labs(y = "Demand, as a multiple of the usual") +
    theme_lumpy()
}

# The plot's data: a line for each of `items`, or if that is NULL, one for the
# median over the items.
pattern_frame <- function(factors, items) {
  # Of all the dates, only the five that stand out most are drawn.
  dates <- factors$seasons$date
  if (!is.null(dates)) {
    shown <- sort(order(-abs(log(rowMeans(dates))))[1:5])
    factors$seasons$date <- dates[shown, , drop = FALSE]
  }
  panels <- factors$seasons
  names(panels) <- sprintf("By %s", names(panels))
  if (length(factors$events) > 0) {
    panels$Events <- do.call(rbind, factors$events)
    rownames(panels$Events) <- names(factors$events)
  }
  if (length(panels) == 0) {
    abort_lumpy("The fit found no season or event to draw.", "data")
  }
  data <- vctrs::vec_rbind(!!!lapply(panels, pattern_rows, items),
    .names_to = "panel"
  )
  data$cycle <- !data$panel %in% c("Events", "By date")
  for (name in c("panel", "slot", "line")) {
    data[[name]] <- factor(data[[name]], unique(data[[name]]))
  }
  data
}

pattern_rows <- function(factors, items) {
  if (!is.null(items)) {
    return(tibble::tibble(
      slot = rep(rownames(factors), length(items)),
      line = rep(items, each = nrow(factors)), factor = as.vector(factors),
      low = factor, high = factor
    ))
  }
  ends <- unname(apply(factors, 1, stats::quantile, c(0.1, 0.5, 0.9)))
  tibble::tibble(
    slot = rownames(factors), line = "The middle item, and the middle 80%",
    factor = ends[2, ], low = ends[1, ], high = ends[3, ]
  )
}
