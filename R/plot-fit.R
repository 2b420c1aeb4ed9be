#' Plot demand and its forecast
#'
#' Demand is drawn as impulses, one panel per item. For a fit, a line shows the
#' one-step forecasts and then the forecast of the coming periods.
#'
#' @param object,x A `lumpy_fit` or a [demand] object.
#' @param items Character, numeric or logical: the items to draw, at most 48.
#'   `NULL` means the first six.
#' @inheritParams forecast_hes
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @examples
#' y <- cbind(bolt = rep(c(0, 0, 3, 1), 6), seal = rep(c(2, 0), c(6, 18)))
#' autoplot(as_demand(y))
#' autoplot(fit_demand(y), h = 6)
#' @export
autoplot.lumpy_fit <- function(object, items = NULL, h = 6, ...) {
  check_dots(...)
  check_fit(object, "object")
  fit <- slice_fit(object, plotted_items(object$data, items))
  x <- fit$data
  future <- forecast(fit, h)
  past <- item_frame(
    x,
    period = all_periods(x), forecast = as.vector(fitted(fit)), each = nrow(x)
  )
  line <- function(data, part) {
    ggplot2::geom_line(
      ggplot2::aes(y = .data$forecast, colour = part),
      data = in_panels(data[!is.na(data$forecast), ], x), linewidth = 0.8
    )
  }
  plot_demand(x) +
    line(past, "One step ahead") +
    line(if (h == 1) widen(future) else future, "Forecast") +
    ggplot2::scale_colour_manual(
      NULL,
      values = c("One step ahead" = palette[[1]], Forecast = palette[[2]]),
      breaks = c("One step ahead", "Forecast")
    ) +
    ggplot2::labs(title = method_info(fit$spec$method)$label)
}

# A line needs two points.
widen <- function(future) {
  end <- future
  end$period <- end$period + 0.5
  rbind(future, end)
}

#' @rdname autoplot.lumpy_fit
#' @export
autoplot.lumpy_demand <- function(object, items = NULL, ...) {
  check_dots(...)
  plot_demand(object[, plotted_items(check_demand(object), items)])
}

#' @rdname autoplot.lumpy_fit
#' @export
plot.lumpy_fit <- function(x, ...) {
  invisible(print(autoplot(x, ...)))
}

#' @rdname autoplot.lumpy_fit
#' @export
plot.lumpy_demand <- plot.lumpy_fit

plotted_items <- function(x, items) {
  at <- pick_items(x, items %||% seq_len(min(6, ncol(x))), "items")
  if (length(at) > 48) {
    abort_lumpy(
      "{.arg items} picks {big(length(at))} items; a plot holds at most 48.",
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
  ggplot2::ggplot(
    in_panels(tibble::as_tibble(x), x), ggplot2::aes(x = .data$period)
  ) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$quantity),
      colour = "grey35", na.rm = TRUE
    ) +
    ggplot2::facet_wrap("item", scales = "free_y", ncol = panel_columns(x)) +
    ggplot2::labs(
      x = sub("^(.)", "\\U\\1", unit, perl = TRUE),
      y = paste0("Demand (units per ", unit, ")")
    ) +
    theme_lumpy()
}

panel_columns <- function(x) {
  ceiling(sqrt(ncol(x) / 2))
}
