# `sums` has, for each method and problem, the result of replay_method().
new_replay <- function(sums, settings, problems, scale, by, x) {
  losses <- lapply(sums, Map, f = replay_loss, problems, list(scale))
  frames <- Map(function(method_sums, method_losses, label) {
    Map(replay_frame, label, problems, method_sums, method_losses, by, list(x))
  }, sums, losses, names(sums))
  frame <- vctrs::vec_rbind(!!!unname(unlist(frames, recursive = FALSE)))
  totals <- lapply(losses[names(settings)], Reduce, f = `+`)
  totals <- do.call(cbind, totals)
  # A method that failed on an item has fewer of its periods.
  periods <- lapply(sums[names(settings)], \(runs) runs[[1]]$periods)
  failed <- do.call(cbind, periods) < do.call(pmax, unname(periods))
  totals[failed] <- NA
  tied <- tied_with_best(totals)
  frame <- tibble::add_column(
    frame,
    tied = unname(tied[frame$method]), .after = "loss"
  )
  tibble::new_tibble(
    frame,
    by_fill_rate = problems[[1]]$goal != "service_level",
    count = if (problems[[1]]$goal %in% c("optimised", "fill_rate")) {
      problems[[1]]$count
    },
    settings = settings, tied = tied,
    common = if (any(failed)) common_means(totals, 1 + 0 * totals),
    class = "lumpy_stock_backtest"
  )
}

# Each item's loss. With costs it is the total cost. With a target, it uses the
# holding and shortage costs under which that target would be optimal.
replay_loss <- function(sums, problem, scale) {
  terms <- problem$terms
  if (problem$goal == "cost") {
    return(
      terms$holding_cost * sums$stock + terms$shortage_cost * sums$unmet +
        (terms$order_cost %||% 0) * sums$order_lines
    )
  }
  target <- terms$target %||% 1
  ratio((1 - target) * sums$stock + target * sums$unmet, sums$periods * scale)
}

replay_frame <- function(label, problem, sums, loss, by, x) {
  by_cost <- problem$goal == "cost"
  price <- problem$terms$price
  target <- unname(problem$terms$target) %||% NA_real_
  total <- function(x) if (by == "item") x else sum(x, na.rm = TRUE)
  money <- if (!is.null(price)) {
    list(
      achieved_value = 1 - ratio(
        total(price * sums$unmet), total(price * sums$demand)
      ),
      stock_value = total(price * ratio(sums$stock, sums$periods)),
      investment = total(price * ratio(sums$levels, sums$reviews))
    )
  }
  sums$purchases <- sums$purchases * (price %||% 1)
  sums <- lapply(sums, total)
  if (by != "item") {
    loss <- ratio(total(loss), if (by_cost) 1 else sum(!is.na(loss)))
    if (length(target) > 1) target <- mean(target, na.rm = TRUE)
  }
  result_frame(if (by == "item") x, c(list(
    method = label, target = target,
    achieved_service = ratio(sums$cycles_met, sums$cycles),
    achieved_fill_rate = 1 - ratio(sums$unmet, sums$demand),
    mean_stock = ratio(sums$stock, sums$periods), cycles = sums$cycles,
    loss = loss, achieved_demands = ratio(sums$demands_met, sums$demands)
  ), lapply(money, unname), if (by_cost) list(cost = unname(loss)),
  lapply(sums[c("purchases", "order_lines", "level_changes")], unname)))
}

replay_ranking <- function(x) {
  check_columns(x, c("method", "loss"))
  rivals <- setdiff(c("normal rule", "current"), names(attr(x, "settings")))
  x <- x[!x$method %in% rivals, ]
  sums <- rowsum(cbind(x$loss, !is.na(x$loss)), x$method, FALSE, na.rm = TRUE)
  ranked(stats::setNames(ratio(sums[, 1], sums[, 2]), rownames(sums)), x)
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
  today <- data$method == "current" & is.na(data$target)
  plot_by_method(data[!today, ], names(held), names(achieved)) +
    current_point(data[today, ]) +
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

current_point <- function(row) {
  plain <- ggplot2::aes(colour = NULL, shape = NULL)
  if (nrow(row) > 0) {
    list(
      ggplot2::geom_point(
        plain, row,
        shape = 18, size = 4.5, show.legend = FALSE
      ),
      ggplot2::geom_text(
        plain, row,
        label = "Today's rules", vjust = -1, hjust = "inward",
        show.legend = FALSE
      ),
      ggplot2::coord_cartesian(clip = "off"),
      ggplot2::theme(plot.margin = ggplot2::margin(18, 6, 6, 6))
    )
  }
}
