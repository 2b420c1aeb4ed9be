# `sums` has, for each method and goal, the result of replay_method().
new_replay <- function(sums, settings, policy, scale, by, x) {
  losses <- lapply(sums, Map, f = replay_loss, policy$goals, list(scale))
  frames <- Map(function(method_sums, method_losses, label) {
    Map(
      replay_frame, label, policy$goals, method_sums, method_losses, by,
      list(x), list(policy$terms$price)
    )
  }, sums, losses, names(sums))
  frame <- vctrs::vec_rbind(!!!unname(unlist(frames, recursive = FALSE)))
  totals <- lapply(losses[names(settings)], Reduce, f = `+`)
  tied <- tied_with_best(do.call(cbind, totals))
  frame <- tibble::add_column(
    frame,
    tied = unname(tied[frame$method]), .after = "loss"
  )
  tibble::new_tibble(
    frame,
    by_fill_rate = policy$goals[[1]]$name != "service_level",
    count = policy$count, settings = settings, tied = tied,
    class = "lumpy_stock_backtest"
  )
}

# For a target, under the costs that make it the best choice.
replay_loss <- function(sums, goal, scale) {
  costs <- goal$costs %||% list(1 - goal$target, goal$target)
  cost <- costs[[1]] * sums$stock + costs[[2]] * sums$unmet
  if (goal$name == "cost") cost else ratio(cost, sums$periods * scale)
}

replay_frame <- function(label, goal, sums, loss, by, x, price) {
  by_cost <- goal$name == "cost"
  total <- function(x) if (by == "item") x else sum(x, na.rm = TRUE)
  money <- if (!is.null(price)) {
    list(
      achieved_value = 1 - ratio(
        total(price * sums$unmet), total(price * sums$demand)
      ),
      stock_value = total(price * ratio(sums$stock, sums$periods)),
      investment = total(price * sums$level)
    )
  }
  sums <- lapply(sums, total)
  if (by != "item") {
    loss <- ratio(total(loss), if (by_cost) 1 else sum(!is.na(loss)))
  }
  result_frame(if (by == "item") x, c(list(
    method = label, target = if (by_cost) NA_real_ else goal$target,
    achieved_service = ratio(sums$cycles_met, sums$cycles),
    achieved_fill_rate = 1 - ratio(sums$unmet, sums$demand),
    mean_stock = ratio(sums$stock, sums$periods), cycles = sums$cycles,
    loss = loss, achieved_demands = ratio(sums$demands_met, sums$demands)
  ), lapply(money, unname), if (by_cost) list(cost = unname(loss))))
}

replay_ranking <- function(x) {
  check_columns(x, c("method", "loss"))
  x <- x[x$method != "normal rule" | x$method %in% names(attr(x, "settings")), ]
  sums <- rowsum(cbind(x$loss, !is.na(x$loss)), x$method, FALSE, na.rm = TRUE)
  scores <- stats::setNames(ratio(sums[, 1], sums[, 2]), rownames(sums))
  sort(scores, na.last = TRUE)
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
  achieved <- if (identical(attr(object, "count"), "demands")) {
    c(achieved_demands = "Demands met in full")
  } else if (isTRUE(attr(object, "by_fill_rate"))) {
    c(achieved_fill_rate = "Fill rate achieved")
  } else {
    c(achieved_service = "Cycles without a shortage")
  }
  held <- if ("stock_value" %in% names(object)) {
    c(stock_value = "Money in stock on hand")
  } else {
    c(mean_stock = "Stock held (mean units per item)")
  }
  check_columns(object, c("method", "target", names(held), names(achieved)))
  if ("item" %in% names(object)) {
    abort_lumpy("The plot needs a backtest with {.code by = \"method\"}.")
  }
  data <- tibble::as_tibble(object)[order(object$target), ]
  plot_by_method(data, names(held), names(achieved)) +
    ggplot2::geom_hline(
      yintercept = known_values(data$target), linetype = "dotted",
      colour = "grey40"
    ) +
    ggplot2::scale_x_continuous(held[[1]], labels = as_money) +
    ggplot2::scale_y_continuous(achieved[[1]], labels = as_percent) +
    ggplot2::labs(
      caption = "Dotted lines are the targets. Up and to the left is better."
    )
}
