#' Test whether methods really differ
#'
#' @description
#' `compare_methods()` tests whether the differences between methods in a
#' backtest are more than chance. It ranks the methods on each item, and
#' compares their mean ranks.
#'
#' ```r
#' scores <- backtest(sales, c("sba", "tsb", "hes"), h = 6, by = "item")
#' compare_methods(scores)
#' ```
#'
#' `autoplot()` draws each mean rank with an interval. Two methods differ
#' significantly if their intervals do not overlap.
#'
#' @section The test:
#' Friedman's test asks whether the methods differ at all. Nemenyi's test then
#' compares each with the best. With `k` methods and `n` items, a difference of
#' mean ranks has the standard error `sqrt(k (k + 1) / (6 n))`. Its interval and
#' p-value come from the studentised range, so they allow for all pairs having
#' been compared, and for the best having been picked from the same data.
#'
#' Both tests assume that items are independent, and that there are many: 20 or
#' more, say. If items are correlated, the p-values are too small. Tied scores
#' share their rank, which makes Nemenyi's test conservative. An item counts
#' only if every method was scored on it at the same number of origins.
#'
#' A rank ignores by how much a method wins. On sparse demand most items sell
#' less than their mean in a short hold-out, so a forecast that is too low can
#' win on most items and still lose overall. Read `mean_difference` beside
#' `mean_rank`, and hold out enough periods for most items to sell.
#'
#' @param scores A result of [backtest()] or [backtest_stock()] with
#'   `by = "item"`, or any data frame of `item`, `method` and the measure.
#' @param measure String: the column to rank by. Lower is better, except that
#'   `bias` is ranked by its absolute value, and higher is better for the
#'   `achieved_` columns of [backtest_stock()].
#' @param level Number between 0 and 1: the confidence of the intervals.
#' @param ... Must be empty.
#' @return A tibble with a row per method, best first: `method`, `mean_rank`,
#'   its `difference` from the best with the `lower` and `upper` end of its
#'   interval, the adjusted `p_value`, and `score`, the measure's mean over the
#'   same items (for `rmsse` and `rate_rmsse`, its root mean square).
#'   `mean_difference` is the mean over items of its measure less that of the
#'   first row's method, so it is positive for a larger error. `mean_low` and
#'   `mean_high` are the ends of its paired t interval, which does not allow for
#'   several comparisons. The attribute `"friedman"` is the p-value of
#'   Friedman's test, and `"items"` the number of items.
#' @references Koning, Franses, Hibon and Stekler (2005), The M3 competition:
#'   statistical tests of the results. Demšar (2006), Statistical comparisons of
#'   classifiers over multiple data sets.
#' @examples
#' y <- simulate_demand(200, 60, 0.5, pattern = "decreasing", seed = 1)
#' mine <- function(y, h) rep(mean(tail(y, 12)), h)
#' scores <- backtest(y, list("hes", "tsb", mine = mine), h = 6, by = "item")
#' ranks <- compare_methods(scores)
#' ranks
#' autoplot(ranks)
#' @export
compare_methods <- function(scores, measure = "rate_rmsse", ..., level = 0.95) {
  check_dots(...)
  values <- item_scores(scores, measure)
  level <- check_probability(level, "level")
  n <- nrow(values)
  k <- ncol(values)
  ranks <- row_ranks(as_losses(values, measure))
  mean_rank <- colMeans(ranks)
  difference <- mean_rank - min(mean_rank)
  # The standard error of one mean rank, as the studentised range takes it.
  se <- sqrt(k * (k + 1) / (12 * n))
  critical <- stats::qtukey(level, k, Inf) * se
  spread <- sum((ranks - (k + 1) / 2)^2)
  statistic <- (k - 1) * n^2 * sum((mean_rank - (k + 1) / 2)^2) / spread
  squared <- endsWith(measure, "rmsse")
  sizes <- if (measure == "bias") abs(values) else values
  gaps <- sizes - sizes[, which.min(mean_rank)]
  margin <- stats::qt((1 + level) / 2, n - 1) * apply(gaps, 2, stats::sd) /
    sqrt(n)
  result <- list(
    method = colnames(values), mean_rank = mean_rank, difference = difference,
    lower = difference - critical, upper = difference + critical,
    p_value = stats::ptukey(difference / se, k, Inf, lower.tail = FALSE),
    score = if (squared) sqrt(colMeans(values^2)) else colMeans(values),
    mean_difference = colMeans(gaps), mean_low = colMeans(gaps) - margin,
    mean_high = colMeans(gaps) + margin
  )
  tibble::new_tibble(
    lapply(result, \(column) unname(column)[order(mean_rank)]),
    measure = measure, level = level, items = n,
    friedman = stats::pchisq(
      max(0, statistic, na.rm = TRUE), k - 1,
      lower.tail = FALSE
    ),
    class = "lumpy_comparison"
  )
}

as_losses <- function(values, measure) {
  if (measure == "bias") {
    abs(values)
  } else if (startsWith(measure, "achieved_")) {
    -values
  } else {
    values
  }
}

# An items x methods matrix, of the items that can be compared.
item_scores <- function(scores, measure) {
  if (missing(scores) || !is.data.frame(scores) ||
    !all(c("item", "method") %in% names(scores))) {
    abort_argument(
      scores, "scores", "a table with a row for each item and method",
      "Use {.code backtest(by = \"item\")}, or add {.val item} to its
       {.arg by}."
    )
  }
  numbers <- names(scores)[vapply(scores, is_plain_number, logical(1))]
  others <- c(
    "coverage", "pb", "scored", "unscored", "alpha", "beta", "target", "cycles",
    "calibration", time_dimensions
  )
  check_choice(measure, "measure", setdiff(numbers, others))
  item <- vctrs::vec_group_id(scores$item)
  methods <- unique(as.character(scores$method))
  cells <- cbind(item, match(scores$method, methods))
  if (vctrs::vec_duplicate_any(cells)) {
    abort_lumpy(c(
      "{.arg scores} must have one row for each item and method.",
      i = "If it has several targets, horizons or backtests, keep the rows of
           one."
    ))
  }
  wide <- function(column) {
    blank <- matrix(NA_real_, max(item), length(methods))
    replace(blank, cells, column)
  }
  values <- wide(scores[[measure]])
  scored <- wide(scores[["scored"]] %||% scores[["cycles"]] %||% 1)
  alike <- rowSums(scored != scored[, 1]) == 0
  kept <- which(rowSums(is.na(values)) == 0 & alike)
  if (length(methods) < 2 || length(kept) < 2) {
    abort_lumpy(
      "{.arg scores} must have two methods or more, and two items on which all
       were scored."
    )
  }
  colnames(values) <- methods
  values[kept, , drop = FALSE]
}

# Ties share their mean rank.
row_ranks <- function(x) {
  ranks <- x
  for (j in seq_len(ncol(x))) {
    ranks[, j] <- rowSums(x < x[, j]) + (rowSums(x == x[, j]) + 1) / 2
  }
  ranks
}

comparison_columns <- c("method", "mean_rank", "lower", "upper")

#' @export
print.lumpy_comparison <- function(x, ...) {
  measure <- attr(x, "measure")
  if (!is.null(measure) && all(c(comparison_columns, "score") %in% names(x))) {
    print_wrapped(
      "Mean ranks by ", measure, " on ", counted(attr(x, "items"), "item"),
      "; 1 is best. Friedman's test that all methods are alike has a p-value ",
      "of ", format.pval(attr(x, "friedman"), 2, 1e-4), "."
    )
    print_wrapped(describe_ranks(x, measure))
    cat("\n")
  }
  print(tibble::as_tibble(x), ...)
  invisible(x)
}

# Says which methods beat which. Every pair is compared, not only each method
# with the best.
describe_ranks <- function(x, measure) {
  critical <- (x$upper[1] - x$lower[1]) / 2
  beaten <- vapply(x$mean_rank, function(rank) {
    toString(x$method[x$mean_rank - rank > critical])
  }, character(1))
  wins <- nzchar(beaten)
  lowest <- which.min(as_losses(x$score, measure))
  c(
    sprintf("At %s confidence:", as_percent(attr(x, "level"))),
    sprintf("* %s ranks better than %s.", x$method[wins], beaten[wins]),
    paste0("* No ", if (any(wins)) "other ", "two can be told apart."),
    if (measure != "bias" && isTRUE(x$lower[lowest] > 0)) {
      sprintf(
        "Yet %s has the best score overall: where it wins, it wins by more.",
        x$method[lowest]
      )
    },
    describe_means(x, measure)
  )
}

# Says whose mean differs significantly from that of the best ranked.
describe_means <- function(x, measure) {
  if (!all(c("mean_low", "mean_high") %in% names(x)) || x$mean_low[1] != 0) {
    return(NULL)
  }
  sides <- list(worse = x$mean_low > 0, better = x$mean_high < 0)
  if (startsWith(measure, "achieved_")) names(sides) <- rev(names(sides))
  sides[["not clearly different"]] <- !Reduce(`|`, sides) & x$lower > x$lower[1]
  sides <- Filter(any, sides)
  methods <- vapply(sides, \(rows) toString(x$method[rows]), "")
  sprintf(
    "* Beside %s, the mean is %s for %s.", x$method[1], names(sides), methods
  )
}

#' @rdname compare_methods
#' @param object A result of `compare_methods()`.
#' @export
autoplot.lumpy_comparison <- function(object, ...) {
  check_dots(...)
  check_columns(object, comparison_columns)
  data <- tibble::as_tibble(object)
  half <- (data$upper[1] - data$lower[1]) / 4
  best <- min(data$mean_rank)
  verdicts <- c("Best, or not told from it", "Worse")
  data$verdict <- verdicts[1 + (data$lower > 0)]
  data$method <- stats::reorder(data$method, -data$mean_rank)
  ggplot2::ggplot(data, ggplot2::aes(.data$mean_rank, .data$method)) +
    ggplot2::annotate(
      "rect",
      xmin = best - half, xmax = best + half, ymin = -Inf, ymax = Inf,
      alpha = 0.12, fill = plot_colours[1]
    ) +
    ggplot2::geom_pointrange(ggplot2::aes(
      xmin = .data$mean_rank - half, xmax = .data$mean_rank + half,
      colour = .data$verdict
    )) +
    ggplot2::scale_colour_manual(
      NULL,
      values = stats::setNames(plot_colours[1:2], verdicts)
    ) +
    ggplot2::labs(
      x = paste0("Mean rank by ", attr(object, "measure"), " (1 is best)"),
      y = "Method",
      caption = "Two methods differ if their lines do not overlap."
    ) +
    theme_lumpy()
}
