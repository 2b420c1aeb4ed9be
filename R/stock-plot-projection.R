#' @rdname project_stock
#' @param object A result of `project_stock()`.
#' @param item String or whole number: the item to draw, or `NULL` for the sum
#'   of all.
#' @export
autoplot.lumpy_projection <- function(object, item = NULL, ...) {
  check_dots(...)
  check_columns(object, c("item", "period", "on_hand", "order_quantity"))
  data <- tibble::as_tibble(object)
  items <- unique(data$item)
  if (is.null(item) && length(items) > 1) {
    return(plot_totals(data))
  }
  at <- pick_positions(item %||% 1, length(items), items, "item", "item")
  check_one_item(at)
  check_columns(
    object, c("arrivals", "chance_out", "on_hand_low", "on_hand_high")
  )
  plot_item_stock(data[data$item == items[at], ])
}

# Panels one above the other, each with its own scale from 0.
stacked_panels <- function() {
  list(
    ggplot2::facet_wrap("panel", ncol = 1, scales = "free_y"),
    ggplot2::scale_y_continuous(
      NULL,
      labels = with_commas,
      limits = \(y) c(0, if (isTRUE(y[2] > 0)) y[2] else 1)
    ),
    ggplot2::labs(x = "Period"), theme_lumpy(),
    ggplot2::theme(strip.text = ggplot2::element_text(size = 11, hjust = 0))
  )
}

# A bar for each period.
period_bars <- function(data, y, fill) {
  data$y <- y
  gaps <- diff(sort(as.double(data$period)))
  ggplot2::geom_col(
    ggplot2::aes(y = .data$y),
    data = data, fill = fill, width = 0.8 * c(sort(gaps), 1)[1], na.rm = TRUE
  )
}

plot_totals <- function(data) {
  priced <- all(c("order_value", "stock_value") %in% names(data))
  columns <- if (priced) {
    c(order_value = "Value of the orders", stock_value = "Value on hand")
  } else {
    c(order_quantity = "Units ordered", on_hand = "Units on hand")
  }
  period <- sort(unique(data$period))
  bars <- function(k, fill) {
    sums <- rowsum(
      data[[names(columns)[k]]], match(data$period, period),
      na.rm = TRUE
    )
    panel <- tibble::tibble(period, panel = factor(columns[[k]], columns))
    period_bars(panel, c(sums), fill)
  }
  ggplot2::ggplot(mapping = ggplot2::aes(.data$period)) +
    bars(1, plot_colours[2]) +
    bars(2, plot_colours[1]) +
    stacked_panels()
}

plot_item_stock <- function(data) {
  titles <- c(
    "Units on hand: mean and 80% band; bars are arrivals",
    "Chance of being out (%)"
  )
  panel <- function(k) cbind(data, panel = factor(titles[k], titles))
  ggplot2::ggplot(panel(1), ggplot2::aes(.data$period)) +
    period_bars(panel(1), data$arrivals, "grey75") +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$on_hand_low, ymax = .data$on_hand_high),
      fill = plot_colours[1], alpha = 0.25, na.rm = TRUE
    ) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$on_hand),
      colour = plot_colours[1], linewidth = 0.8, na.rm = TRUE
    ) +
    period_bars(panel(2), 100 * data$chance_out, plot_colours[2]) +
    ggplot2::labs(title = data$item[1]) +
    stacked_panels()
}
