#' Plot demand and its forecast
#'
#' @description
#' `autoplot()` draws the demand of a few items, with their forecasts if you
#' give it a fit:
#'
#' ```r
#' autoplot(fit, items = c("bolt", "seal"), h = 12)
#' ```
#'
#' Demand is drawn as impulses, in one panel per item, and a period that was not
#' observed as a cross. A line shows the one-step forecasts and then the
#' forecast of the coming periods. Bands show how high one period's demand may
#' go.
#' @param object,x A `lumpy_fit` or a [demand] object.
#' @param items Character, numeric or logical: the items to draw, at most 48.
#'   `NULL` means the first six.
#' @param probs Numeric vector of probabilities for the bands, or `NULL`.
#' @param pattern `TRUE` to draw the seasons and events that the fit found
#'   instead: those of the catalogue's middle item and the range of the middle
#'   80%, or those of up to eight `items`.
#' @inheritParams forecast_hes
#' @return A ggplot. `plot()` draws it and returns it invisibly.
#' @examples
#' y <- cbind(bolt = rep(c(0, 0, 3, 1), 6), seal = rep(c(2, 0), c(6, 18)))
#' autoplot(as_demand(y))
#' autoplot(fit_demand(y), h = 6)
#' @export
autoplot.lumpy_fit <- function(object, items = NULL, h = 6,
                               probs = c(0.8, 0.95), ..., pattern = FALSE) {
  check_dots(...)
  object <- check_fit(object, "object")
  if (check_flag(pattern, "pattern")) {
    return(plot_pattern(object, items))
  }
  fit <- slice_fit(object, plotted_items(object$data, items))
  x <- fit$data
  h <- check_horizon(h)
  # Each forecast is drawn from the period before its own, to give it a width.
  edges <- period_at(x$calendar, nrow(x) + c(rbind(seq_len(h) - 1, seq_len(h))))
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
  one_step <- fitted(fit)
  # The pooled method's first forecast is its prior for any new item, which
  # could swamp the scale of a small item's panel.
  if (fit$spec$method == "pooled") one_step[1, ] <- NA
  parts <- c("One step ahead", "Forecast")
  plot_demand(x) +
    (if (!is.null(probs)) quantile_bands(fit, probs, edges)) +
    line(all_periods(x), as.vector(one_step), parts[1]) +
    line(edges, rep(fit_forecasts(fit, h), each = 2), parts[2]) +
    ggplot2::scale_colour_manual(
      NULL,
      values = plot_colours[1:2], limits = parts
    ) +
    ggplot2::labs(title = method_info(fit$spec$method)$label)
}

quantile_bands <- function(fit, probs, edges) {
  probs <- check_probability(probs, "probs", single = FALSE)
  check_cells(
    c(length(probs), length(edges), ncol(fit$data), 4),
    "Use a smaller {.arg h}."
  )
  quantiles <- quantiles_ahead(fit, probs, length(edges) / 2)
  bands <- item_frame(
    fit$data,
    period = rep(edges, each = length(probs)),
    chance = stats::reorder(paste0(100 * probs, "%"), probs),
    quantile = c(rbind(quantiles, quantiles)),
    each = length(probs) * length(edges)
  )
  list(
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = 0, ymax = .data$quantile, alpha = .data$chance),
      data = in_panels(bands[!is.na(bands$quantile), ], fit$data),
      fill = plot_colours[[2]]
    ),
    ggplot2::scale_alpha_ordinal("One period's demand", range = c(0.3, 0.12))
  )
}

#' @rdname autoplot.lumpy_fit
#' @export
plot.lumpy_fit <- function(x, ...) {
  draw_plot(x, ...)
}
