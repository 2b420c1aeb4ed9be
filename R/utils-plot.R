# Okabe and Ito's colours, which the colour-blind can tell apart.
plot_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
  "#999999"
)

theme_lumpy <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "bottom",
      panel.grid.minor = ggplot2::element_blank(),
      # The last label of the x axis may reach past the panel.
      plot.margin = ggplot2::margin(6, 24, 6, 6),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA)
    )
}

# Plots a line for each method. There are 8 colours and 3 shapes, so a pair of
# them repeats only after 24 methods.
plot_by_method <- function(data, x, y) {
  n <- length(unique(data$method))
  ggplot2::ggplot(data, ggplot2::aes(
    .data[[x]], .data[[y]],
    colour = .data$method, shape = .data$method
  )) +
    (if (nrow(data) > n) ggplot2::geom_path(na.rm = TRUE)) +
    ggplot2::geom_point(size = 2, na.rm = TRUE) +
    ggplot2::scale_colour_manual("Method", values = rep_len(plot_colours, n)) +
    ggplot2::scale_shape_manual("Method", values = rep_len(15:17, n)) +
    theme_lumpy()
}

draw_plot <- function(x, ...) {
  invisible(print(autoplot(x, ...)))
}
