#' @rdname autoplot.lumpy_fit
#' @export
autoplot.lumpy_demand <- function(object, items = NULL, ...) {
  check_dots(...)
  plot_demand(object[, plotted_items(check_demand(object), items)])
}

#' @rdname autoplot.lumpy_fit
#' @export
plot.lumpy_demand <- function(x, ...) {
  draw_plot(x, ...)
}

plotted_items <- function(x, items) {
  at <- pick_items(x, items %||% seq_len(min(6, ncol(x))), "items")
  if (length(at) > 48) {
    abort_lumpy(
      "{.arg items} picks {with_commas(length(at))} items; a plot holds at
       most 48.",
      "limit"
    )
  }
  at
}

in_panels <- function(data, x) {
  data$item <- factor(data$item, demand_items(x))
  data
}

plot_demand <- function(x) {
  unit <- period_noun(x$calendar)
  data <- in_panels(tibble::as_tibble(x), x)
  ggplot2::ggplot(data, ggplot2::aes(x = .data$period)) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$quantity),
      colour = "grey35", na.rm = TRUE
    ) +
    unobserved_layer(data[is.na(data$quantity), ]) +
    ggplot2::facet_wrap("item", scales = "free_y", ncol = panel_columns(x)) +
    ggplot2::labs(
      x = capitalised(unit), y = paste0("Demand (units per ", unit, ")")
    ) +
    theme_lumpy()
}

# Crosses on the axis, so that periods that were not observed differ from zeros.
unobserved_layer <- function(data) {
  if (nrow(data) > 0) {
    list(
      ggplot2::geom_point(ggplot2::aes(y = 0), data, shape = 4, size = 2),
      ggplot2::labs(caption = "A cross is a period that was not observed.")
    )
  }
}

panel_columns <- function(x) {
  ceiling(sqrt(ncol(x) / 2))
}
