is_backtest <- function(x) {
  inherits(x, "lumpy_backtest")
}

ranked_columns <- c("method", "rate_rmsse", "scored")

# Each method's rate_rmsse over all its rows, best first.
ranking <- function(x) {
  check_columns(x, ranked_columns)
  sums <- rowsum(
    cbind(x$rate_rmsse^2 * x$scored, x$scored), x$method,
    reorder = FALSE, na.rm = TRUE
  )
  scores <- stats::setNames(sqrt(ratio(sums[, 1], sums[, 2])), rownames(sums))
  ranked(scores, x)
}

# nolint start: object_name_linter, object_length_linter.
#' @export
method_settings.lumpy_backtest <- function(method, x) {
  # nolint end
  winning_settings(ranking(method), method)
}

# The columns that tell a method's rows apart: its groups', and those of time.
row_names <- function(x) {
  groups <- intersect(c("item", attr(x, "groups")), names(x))
  c(groups, intersect(time_dimensions, names(x)))
}

# Whether x can still be ranked. It cannot if the user has removed all its rows
# or a needed column, or bound it to another backtest.
is_one_backtest <- function(x) {
  ids <- tibble::as_tibble(x)[intersect(c("method", row_names(x)), names(x))]
  all(ranked_columns %in% names(x)) && nrow(x) > 0 &&
    all(x$method %in% names(attr(x, "settings"))) &&
    !vctrs::vec_duplicate_any(ids)
}

#' @export
print.lumpy_backtest <- function(x, ...) {
  if (is_one_backtest(x)) {
    scores <- ranking(x)
    print_wrapped(
      "Backtest of ", counted(attr(x, "h"), "period"), " ahead from ",
      counted(attr(x, "origins"), "origin"), ", ranked by the error of ",
      "average demand (rate_rmsse; lower is better):"
    )
    writeLines(
      sprintf("%3d. %s  %.3f", seq_along(scores), format(names(scores)), scores)
    )
    print_ties(scores, x)
    cat("\n")
  }
  print(tibble::as_tibble(x), ...)
  invisible(x)
}

# Bars start at zero, so that a small difference looks small.
ranked_bars <- function(data, tied) {
  ranks <- c("Best, or not told from it", "Worse")
  data$rank <- ranks[2 - tied]
  list(
    ggplot2::geom_col(
      ggplot2::aes(fill = .data$rank),
      data = data, width = 0.6, na.rm = TRUE
    ),
    ggplot2::scale_fill_manual(
      NULL,
      values = stats::setNames(plot_colours[c(1, 8)], ranks)
    )
  )
}

#' @rdname backtest
#' @param object A result of `backtest()`.
#' @export
autoplot.lumpy_backtest <- function(object, ...) {
  check_dots(...)
  scores <- ranking(object)
  data <- tibble::as_tibble(object)
  data$method <- factor(data$method, rev(names(scores)))
  dimensions <- row_names(object)
  along <- utils::tail(intersect(time_dimensions, dimensions), 1)
  if ("item" %in% dimensions) {
    boxes <- ggplot2::geom_boxplot(outlier.size = 0.5, na.rm = TRUE)
    return(plot_ranking(data, boxes))
  }
  panels <- setdiff(dimensions, along)
  plot <- if (identical(along, "prob")) {
    plot_calibration(data)
  } else if (length(along) > 0) {
    titles <- c(origin = "Last period seen", horizon = "Periods ahead")
    plot_by_method(data, along, "rate_rmsse") +
      ggplot2::labs(x = titles[[along]], y = sub(" \\(", "\n(", error_label))
  } else {
    tied <- data$method %in% tied_labels(scores, object)
    if (length(panels) > 0) tied <- data[["tied"]] %||% tied
    plot_ranking(data, ranked_bars(data, tied))
  }
  plot + if (length(panels) > 0) {
    ggplot2::facet_wrap(
      ggplot2::vars(!!!rlang::syms(panels)),
      labeller = ggplot2::label_both
    )
  }
}

error_label <- "Error of average demand (rate_rmsse; lower is better)"

plot_ranking <- function(data, marks) {
  ggplot2::ggplot(data, ggplot2::aes(.data$rate_rmsse, .data$method)) +
    marks +
    ggplot2::labs(x = error_label, y = "Method") +
    theme_lumpy()
}

plot_calibration <- function(data) {
  check_columns(data, "calibration")
  data$gap <- data$calibration - data$prob
  data$method <- as.character(data$method)
  plot_by_method(data[order(data$prob), ], "prob", "gap") +
    ggplot2::geom_hline(yintercept = 0, linetype = "dotted") +
    ggplot2::scale_x_continuous("Probability", labels = as_percent) +
    ggplot2::scale_y_continuous(
      "Calibration less the probability\n(percentage points)",
      labels = \(gap) 100 * gap
    ) +
    ggplot2::labs(caption = "Below the dotted line, quantiles are too low.")
}
