#' Plot demand and its forecast
#'
#' Demand is drawn as impulses, one panel per item. For a fit, a line shows the
#' one-step forecasts and then the forecast of the coming periods. Bands show
#' how high one period's demand may go.
#'
#' @param object,x A `lumpy_fit` or a [demand] object.
#' @param items Character, numeric or logical: the items to draw, at most 48.
#'   `NULL` means the first six.
#' @param probs Numeric vector of probabilities for the bands, or `NULL`.
#' @inheritParams forecast_hes
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @examples
#' y <- cbind(bolt = rep(c(0, 0, 3, 1), 6), seal = rep(c(2, 0), c(6, 18)))
#' autoplot(as_demand(y))
#' autoplot(fit_demand(y), h = 6)
#' @export
autoplot.lumpy_fit <- function(object, items = NULL, h = 6,
                               probs = c(0.8, 0.95), ...) {
  check_dots(...)
  check_fit(object, "object")
  fit <- slice_fit(object, plotted_items(object$data, items))
  x <- fit$data
  # The forecast is drawn from the last period seen, so that it has a width.
  ends <- period_at(x$calendar, nrow(x) + c(0, check_horizon(h)))
  line <- function(periods, rates, part) {
    data <- item_frame(
      x,
      period = periods, rate = rates, each = length(periods)
    )
    ggplot2::geom_line(
      ggplot2::aes(y = .data$rate, colour = part),
      data = in_panels(data[!is.na(data$rate), ], x), linewidth = 0.8
    )
  }
  parts <- c("One step ahead", "Forecast")
  plot_demand(x) +
    (if (!is.null(probs)) quantile_bands(fit, probs, ends)) +
    line(all_periods(x), as.vector(fitted(fit)), parts[1]) +
    line(ends, rep(fit$state$rate, each = 2), parts[2]) +
    ggplot2::scale_colour_manual(NULL, values = palette[1:2], limits = parts) +
    ggplot2::labs(title = method_info(fit$spec$method)$label)
}

quantile_bands <- function(fit, probs, ends) {
  bands <- in_panels(demand_quantiles(fit, probs), fit$data)
  bands$chance <- stats::reorder(paste0(100 * bands$prob, "%"), bands$prob)
  list(
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = ends[1], xmax = ends[2], ymin = 0, ymax = .data$quantile,
        alpha = .data$chance
      ),
      data = bands, fill = palette[[2]], inherit.aes = FALSE, na.rm = TRUE
    ),
    ggplot2::scale_alpha_ordinal("One period's demand", range = c(0.3, 0.12))
  )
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
