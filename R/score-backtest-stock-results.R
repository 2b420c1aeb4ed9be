# `sums` has, for each method and problem, the result of replay_method().
new_replay <- function(sums, settings, problems, scale, by, x) {
  losses <- lapply(sums, Map, f = replay_loss, problems, list(scale))
  frames <- Map(function(method_sums, method_losses, label) {
    Map(replay_frame, label, problems, method_sums, method_losses, by, list(x))
  }, sums, losses, names(sums))
  frame <- vctrs::vec_rbind(!!!unname(unlist(frames, recursive = FALSE)))
  # A method that failed on an item has fewer of its periods.
  periods <- lapply(sums[names(settings)], \(runs) runs[[1]]$periods)
  failed <- do.call(cbind, periods) < do.call(pmax, unname(periods))
  each <- do.call(cbind, lapply(losses[names(settings)], unlist))
  item <- rep(seq_len(ncol(x)), length(problems))
  each[failed[item, ]] <- NA
  target <- rep(seq_along(problems), each = ncol(x))
  rows <- tied_within(each, if (by == "item") seq_along(item) else target)
  frame <- tibble::add_column(
    frame,
    tied = rows[seq_len(nrow(frame))], .after = "loss"
  )
  totals <- rowsum(each, item)
  tied <- tied_with_best(totals)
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

# Each item's loss, which the true distribution of demand minimises: see
# ?backtest_stock. `scale` is the item's mean absolute change.
replay_loss <- function(sums, problem, scale) {
  terms <- problem$terms
  by_demands <- problem$count == "demands"
  if (problem$goal == "cost") {
    return(
      terms$holding_cost * sums$stock + terms$shortage_cost * sums$unmet +
        (terms$order_cost %||% 0) * sums$order_lines
    )
  }
  if (problem$goal == "optimised") {
    unmet <- if (by_demands) sums$demands - sums$demands_met else sums$unmet
    value <- problem[["service_value"]]
    held <- if (!is.null(value)) terms$price * ratio(sums$levels, sums$reviews)
    value <- value %||% terms[["weight"]] %||% 1
    return((held %||% 0) + value * ratio(unmet, sums$periods))
  }
  at <- if (problem$goal == "service_level") "cycles" else problem$count
  pinball <- (1 - terms$target) * sums[[paste0("held_", at)]] +
    terms$target * sums[[paste0("short_", at)]]
  times <- if (at == "cycles") sums$cycles else sums$periods
  ratio(pinball, times * scale^(1 + (at == "units")))
}

replay_frame <- function(label, problem, sums, loss, by, x) {
  by_cost <- problem$goal == "cost"
  summed <- problem$goal %in% c("cost", "optimised")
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
    loss <- ratio(total(loss), if (summed) 1 else sum(!is.na(loss)))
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
      ggplot2::theme(plot.margin = ggplot2::margin(18, 24, 6, 6))
    )
  }
}
