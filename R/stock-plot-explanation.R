#' @rdname explain_item
#' @export
autoplot.lumpy_explanation <- function(object, ...) {
  check_dots(...)
  case <- plan_case(object$plan, "object")
  x <- case$fit$data
  cover <- sum(cover_parts(case))
  unit <- period_noun(x$calendar)
  titles <- c(
    sprintf("Units sold, by %ss from now", unit),
    sprintf(
      "Chance (%%), by demand in %s",
      in_time(max(0, covered_time(case), na.rm = TRUE), x)
    )
  )
  panel <- function(k, ...) {
    tibble::tibble(panel = factor(titles[k], titles), ...)
  }
  h <- max(3, ceiling(cover), na.rm = TRUE)
  sold <- as.vector(x$values)
  past <- panel(1, x = seq_along(sold) - length(sold), y = sold)
  ahead <- panel(1, x = seq_len(h), y = as.vector(fit_forecasts(case$fit, h)))
  parts <- c("Forecast", "Covered", "Not covered")
  ggplot2::ggplot(past, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$y),
      colour = "grey35", na.rm = TRUE
    ) +
    unobserved_layer(past[is.na(sold), ]) +
    ggplot2::geom_col(
      ggplot2::aes(fill = parts[1]),
      data = ahead, width = 1, na.rm = TRUE
    ) +
    level_layers(case, panel, parts) +
    ggplot2::facet_wrap("panel", scales = "free", strip.position = "bottom") +
    ggplot2::scale_fill_manual(
      NULL,
      values = stats::setNames(plot_colours[c(2, 1, 4)], parts), breaks = parts
    ) +
    ggplot2::scale_x_continuous(NULL, labels = with_commas, n.breaks = 4) +
    ggplot2::labs(y = NULL, title = object$item) +
    theme_lumpy() +
    ggplot2::theme(
      strip.placement = "outside", strip.text = ggplot2::element_text(size = 11)
    )
}

# The distribution of demand as about 30 bars, one of which ends at the level.
# Zero demand is often far likelier than any bar, so its chance is written as
# text and not drawn.
level_layers <- function(case, panel, parts) {
  plan <- case$plan
  if (is.na(plan$stock_level + plan$expected_demand)) {
    return(NULL)
  }
  high <- case_levels(case, target = 0.99)
  whole <- case$profile$whole == 1
  level <- plan$stock_level
  label <- "Level"
  if (has_lost_sales(plan)) {
    # The stock on delivery is what is left at the end of the cycle, plus what
    # is sold during it.
    found <- solve_case(
      case, "by hand",
      stock_level = level, order_quantity = plan$order_quantity
    )
    level <- max(0, na.rm = TRUE, found$expected_stock +
      found$order_fill_rate * covered_demand(case, found))
    level <- if (whole) round(level) else level
    label <- "Stock on delivery"
  }
  top <- max(1.2 * level, high$stock_level, 1e-9)
  width <- if (whole) ceiling(top / 30) else top / 30
  edges <- level + width * (-31:31)
  edges <- c(0, edges[edges > 0 & edges < max(top, whole) + width])
  below <- vapply(edges, \(edge) case_levels(case, edge)$expected_service, 0)
  bars <- panel(
    2,
    x = edges[-length(edges)] + whole / 2, to = edges[-1] + whole / 2,
    y = 100 * diff(below), part = parts[2 + (edges[-1] > level)]
  )
  note <- panel(
    2,
    x = Inf, y = Inf,
    text = sprintf(
      "%s: %s \nNo demand: %s ", label, as_quantity(level),
      as_percent(below[1], 0)
    )
  )
  list(
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$x, xmax = .data$to, ymin = 0, ymax = .data$y,
        fill = .data$part
      ),
      data = bars, colour = "white", linewidth = 0.2
    ),
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$x),
      data = panel(2, x = level + whole / 2), linetype = "dashed"
    ),
    ggplot2::geom_label(
      ggplot2::aes(label = .data$text),
      data = note, hjust = 1, vjust = 1
    )
  )
}
