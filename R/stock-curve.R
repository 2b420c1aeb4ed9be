#' What service each sum of money buys
#'
#' @description
#' `stock_curve()` shows how the fill rate of the whole catalogue rises with the
#' investment in stock, which helps you to choose a target or a budget:
#'
#' ```r
#' autoplot(stock_curve(fit, lead_time = 2, price = "price"))
#' ```
#'
#' It gives two curves. One spends the money as [optimise_stock()] would, and
#' the other gives every item the same target. Items without a price are left
#' out, and so is demand that cannot be stocked. Investment is counted as it is
#' against a budget, so it includes the extra stock that packs and minimum
#' orders bring.
#' @inheritParams optimise_stock
#' @param fit A `lumpy_fit`. Or a plan of [optimise_stock()], with no terms: the
#'   curve then has that plan's terms and the planner's bounds, for one target.
#' @param ... For `stock_curve()`, `count`, `weight`, `threads` and further
#'   [terms][lumpy-terms], by name.
#' @return A tibble of `policy` (`"optimised"` or `"same target"`), `fill_rate`,
#'   `investment` and `items_stocked`, in rising order. `autoplot()` draws it.
#' @examples
#' y <- simulate_demand(200, 48, probability = 1:200 / 250, seed = 1)
#' curve <- stock_curve(fit_demand(y, "pooled"), 2, price = rep(10^(0:3), 50))
#' autoplot(curve)
#' @export
stock_curve <- function(fit, lead_time, price, ...) {
  dots <- rlang::list2(...)
  given <- given_terms(dots[rlang::names2(dots) != "threads"], "curve")
  problem <- if (!missing(fit) && inherits(fit, "lumpy_plan")) {
    do.call(check_dots, given, quote = TRUE)
    plan_curve_problem(current_plan(fit, "fit"), dots[["threads"]])
  } else {
    curve_problem(check_fit(fit), given, dots[["threads"]])
  }
  targets <- c(1:19 / 20, 0.96, 0.97, 0.98, 0.99, 0.995)
  tally <- tally_steps(problem, targets)
  best <- apply(rbind(tally$start, tally$steps), 2, cumsum)
  # To keep the curve small, keep one point per quarter of a percent of fill
  # rate.
  fill <- ratio(best[, "gain"], tally$total)
  best <- best[!duplicated(floor(400 * fill)), , drop = FALSE]
  points <- rbind(best, unique(tally$targets))
  rows <- c(optimised = nrow(best), "same target" = nrow(points) - nrow(best))
  tibble::new_tibble(
    list(
      policy = rep(names(rows), rows),
      fill_rate = pmin(1, ratio(unname(points[, "gain"]), tally$total)),
      investment = unname(points[, "cost"]),
      items_stocked = as.integer(points[, "stocked"])
    ),
    count = problem$count,
    class = "lumpy_curve"
  )
}

curve_problem <- function(fit, given, threads) {
  request <- stock_request(fit$data, given, "optimised", "curve", threads)
  with_model(request_problem(request, fit$data), fit)
}

plan_curve_problem <- function(plan, threads) {
  request <- attr(plan, "request")
  if (request$goal != "optimised" || isTRUE(request$upgraded) ||
    is_network(plan)) {
    abort_lumpy(
      "Only a plan of {.fn optimise_stock} has a curve: one with prices, and
       without a warehouse."
    )
  }
  fit <- attr(plan, "fit")
  request$threads <- check_threads(threads)
  problem <- untied(request_problem(request, fit$data))
  problem$terms[c("previous_level", "previous_gap", "target")] <- NULL
  with_model(problem, fit)
}

# Sums of `cost`, `gain` and items `stocked`: at the `start`, in each bin of
# `steps`, and under each of the `targets` for all items. `total` is the gain
# that is within reach. Tallies of parts of a catalogue add up.
tally_steps <- function(problem, targets = double()) {
  rows <- do.call(cbind, cpp_tally(problem, targets))
  last <- nrow(rows) - length(targets)
  list(
    start = rows[1, ], steps = rows[seq(2, last - 1), ],
    total = rows[[last, "gain"]], targets = rows[-seq_len(last), , drop = FALSE]
  )
}

#' @rdname stock_curve
#' @param object A result of `stock_curve()`.
#' @param fill_rate Number between 0 and 1 at which to compare the two policies,
#'   or `NULL`.
#' @export
autoplot.lumpy_curve <- function(object, fill_rate = 0.95, ...) {
  check_dots(...)
  check_columns(object, c("policy", "fill_rate", "investment"))
  data <- tibble::as_tibble(object)[which(object$fill_rate <= 0.9926), ]
  data <- if (nrow(data) > 1) data else tibble::as_tibble(object)
  labels <- c(
    optimised = "Spent where it buys most",
    "same target" = "The same target for every item"
  )
  met <- if (identical(attr(object, "count"), "demands")) {
    "Demands met in full"
  } else {
    "Units met from stock"
  }
  ggplot2::ggplot(data, ggplot2::aes(
    .data$investment, .data$fill_rate,
    colour = .data$policy
  )) +
    ggplot2::geom_line(linewidth = 1, na.rm = TRUE) +
    (if (!is.null(fill_rate)) compare_policies(object, fill_rate)) +
    ggplot2::scale_colour_manual(NULL, values = plot_colours, labels = labels) +
    ggplot2::scale_x_continuous("Money in stock", labels = as_money) +
    ggplot2::scale_y_continuous(met, labels = \(p) as_percent(p, 0)) +
    theme_lumpy()
}

compare_policies <- function(curve, fill_rate) {
  fill_rate <- check_probability(fill_rate, "fill_rate")
  needs <- function(policy) {
    own <- curve[which(curve$policy == policy & !is.na(curve$fill_rate)), ]
    if (length(unique(own$fill_rate)) < 2) {
      return(NA_real_)
    }
    stats::approx(own$fill_rate, own$investment, fill_rate, ties = min)$y
  }
  points <- tibble::tibble(policy = c("optimised", "same target"), fill_rate)
  points$investment <- vapply(points$policy, needs, 0)
  if (!anyNA(points$investment)) {
    money <- as_money(signif(points$investment, 3))
    list(
      ggplot2::geom_line(data = points, colour = "grey40", linetype = "dotted"),
      ggplot2::geom_point(data = points, size = 3),
      ggplot2::labs(title = sprintf(
        "A fill rate of %s needs %s in stock, not %s",
        paste0(100 * fill_rate, "%"), money[1], money[2]
      ))
    )
  }
}
