new_backtest <- function(frame, settings, h, origins, tied) {
  frame$tied <- unname(tied[frame$method])
  tibble::new_tibble(
    frame,
    settings = settings, h = h, origins = origins, tied = tied,
    class = "lumpy_backtest"
  )
}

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

# Whether x can still be ranked. It cannot if the user has removed all its rows
# or a needed column, or bound it to another backtest.
is_one_backtest <- function(x) {
  ids <- c("method", "item", "origin", "horizon")
  ids <- tibble::as_tibble(x)[names(x) %in% ids]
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
  data$rank <- ranks[2 - data$method %in% tied]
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
  label <- "Error of average demand (rate_rmsse; lower is better)"
  along <- c(origin = "Last period seen", horizon = "Periods ahead")
  along <- along[names(along) %in% names(data)]
  if (length(along) > 0) {
    return(plot_by_method(data, names(along)[1], "rate_rmsse") +
      ggplot2::labs(x = along[[1]], y = sub(" \\(", "\n(", label)))
  }
  marks <- if ("item" %in% names(data)) {
    ggplot2::geom_boxplot(outlier.size = 0.5, na.rm = TRUE)
  } else {
    ranked_bars(data, tied_labels(scores, object))
  }
  ggplot2::ggplot(data, ggplot2::aes(.data$rate_rmsse, .data$method)) +
    marks +
    ggplot2::labs(x = label, y = "Method") +
    theme_lumpy()
}
