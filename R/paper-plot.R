#' @rdname reproduce_paper
#' @param object A result of `reproduce_paper()`. Its plot shows the reproduced
#'   values against the printed ones. Each line spans two standard errors of
#'   their difference either way, so about 19 in 20 should cross the diagonal.
#' @export
autoplot.lumpy_reproduction <- function(object, ...) {
  check_dots(...)
  check_columns(object, c("method", "metric", "published", "estimate", "se"))
  data <- tibble::as_tibble(object)[!is.na(object$published), ]
  # The printed values have Monte Carlo error too, from the paper's 100 runs.
  runs <- attr(object, "runs") %||% 100
  data$error <- 2 * data$se * sqrt(1 + runs / 100)
  titles <- c(
    bias = "Bias (headed MASE)", mmr = "MMR", u2 = "U2", rgrmse = "RGRMSE",
    pb = "Percentage better"
  )
  data$metric <- factor(data$metric, names(titles), titles)
  ggplot2::ggplot(data, ggplot2::aes(
    .data$published, .data$estimate,
    colour = .data$method
  )) +
    ggplot2::geom_abline(colour = "grey60") +
    ggplot2::geom_linerange(
      ggplot2::aes(
        ymin = .data$estimate - .data$error, ymax = .data$estimate + .data$error
      ),
      alpha = 0.4, na.rm = TRUE
    ) +
    ggplot2::geom_point(size = 1, na.rm = TRUE) +
    ggplot2::facet_wrap("metric", scales = "free") +
    ggplot2::scale_colour_manual("Method", values = plot_colours) +
    ggplot2::labs(
      x = "Printed in the paper", y = "Reproduced",
      caption = paste(
        "Lines span two standard errors of the difference either way.",
        "The errors within a table move together."
      )
    ) +
    theme_lumpy()
}
