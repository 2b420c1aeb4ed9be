# `sums` has, for each method and target, what cpp_replay() counted by item.
new_replay <- function(sums, settings, policy, scale, by, x) {
  losses <- lapply(sums, Map, f = replay_loss, policy$targets, list(scale))
  frames <- Map(function(method_sums, method_losses, label) {
    Map(
      replay_frame, label, policy$targets, method_sums, method_losses, by,
      list(x)
    )
  }, sums, losses, names(sums))
  frame <- vctrs::vec_rbind(!!!unname(unlist(frames, recursive = FALSE)))
  tied <- tied_with_best(do.call(cbind, lapply(losses, Reduce, f = `+`)))
  frame$tied <- unname(tied[frame$method])
  tibble::new_tibble(
    frame,
    by_fill_rate = policy$by_fill_rate, settings = settings, tied = tied,
    class = "lumpy_stock_backtest"
  )
}

# The costs under which that target is the best choice.
replay_loss <- function(sums, target, scale) {
  ratio((1 - target) * sums$stock + target * sums$unmet, sums$periods * scale)
}

replay_frame <- function(label, target, sums, loss, by, x) {
  sums <- add_terms(NULL, sums, by)
  if (by != "item") {
    loss <- ratio(sum(loss, na.rm = TRUE), sum(!is.na(loss)))
  }
  result_frame(if (by == "item") x, list(
    method = label, target = target,
    achieved_service = ratio(sums$cycles_met, sums$cycles),
    achieved_fill_rate = 1 - ratio(sums$unmet, sums$demand),
    mean_stock = ratio(sums$stock, sums$periods), cycles = sums$cycles,
    loss = loss
  ))
}

replay_ranking <- function(x) {
  check_columns(x, c("method", "loss"))
  sums <- rowsum(cbind(x$loss, !is.na(x$loss)), x$method, FALSE, na.rm = TRUE)
  sort(
    stats::setNames(ratio(sums[, 1], sums[, 2]), rownames(sums)), na.last = TRUE
  )
}

# nolint start: object_name_linter, object_length_linter.
#' @export
method_settings.lumpy_stock_backtest <- function(method, x) {
  # nolint end
  winning_settings(replay_ranking(method), method)
}

#' @rdname backtest_stock
#' @param object A result of `backtest_stock()`, by method.
#' @export
autoplot.lumpy_stock_backtest <- function(object, ...) {
  check_dots(...)
  fill <- isTRUE(attr(object, "by_fill_rate"))
  achieved <- if (fill) "achieved_fill_rate" else "achieved_service"
  check_columns(object, c("method", "target", "mean_stock", achieved))
  if ("item" %in% names(object)) {
    abort_lumpy("The plot needs a backtest with {.code by = \"method\"}.")
  }
  data <- tibble::as_tibble(object)[order(object$target), ]
  plot_by_method(data, "mean_stock", achieved) +
    ggplot2::geom_hline(
      yintercept = unique(data$target), linetype = "dotted", colour = "grey40"
    ) +
    ggplot2::scale_y_continuous(labels = function(p) paste0(100 * p, "%")) +
    ggplot2::labs(
      x = "Stock held (mean units per item)",
      y = if (fill) "Fill rate achieved" else "Cycles without a shortage",
      caption = "Dotted lines are the targets. Up and to the left is better."
    )
}
