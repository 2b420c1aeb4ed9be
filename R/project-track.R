#' A project's promises against their outcomes
#'
#' @description
#' `track_record()` has a row for each plan of a project, with what it expected
#' and what happened. `autoplot()` draws the service and the value of the stock.
#'
#' ```r
#' autoplot(track_record("acme"))
#' ```
#'
#' A plan is scored by the next run, as by [accuracy()][accuracy.lumpy_plan], so
#' the newest has no outcome yet.
#' @inheritParams run_project
#' @param object,x A result of `track_record()`.
#' @return A tibble of `plan`, the day on which it was `made`, its
#'   `stock_value`, `on_hand_value`, `order_value` and `order_lines` as in
#'   [tidy()][tidy.lumpy_plan], and the columns of
#'   [accuracy()][accuracy.lumpy_plan]. `autoplot()` returns a ggplot.
#' @examples
#' sales <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
#' new_project(acme <- tempfile(), sales)
#' run_project(acme)
#' track_record(acme)
#' @export
track_record <- function(path = ".", ...) {
  check_dots(...)
  records <- read_records(check_project(path))
  scored <- vapply(records, \(record) record[["scored"]] %||% "", "")
  columns <- function(records, part, names) {
    lapply(rlang::set_names(names), function(name) {
      vapply(unname(records), \(record) record[[part]][[name]] %||% NA_real_, 0)
    })
  }
  table <- tibble::tibble(
    plan = as.character(names(records)),
    made = as.Date(vapply(unname(records), `[[`, "", "made")),
    !!!columns(records, "totals", c(
      "stock_value", "on_hand_value", "order_value", "order_lines"
    )),
    !!!columns(records[match(names(records), scored)], "outcome", c(
      "forecast_units", "actual_units", "forecast_value", "actual_value",
      "expected_fill_rate", "achieved_fill_rate", "expected_demands",
      "achieved_demands", range_columns, "periods"
    ))
  )
  structure(table, class = c("lumpy_track_record", class(table)))
}

#' @rdname track_record
#' @export
autoplot.lumpy_track_record <- function(object, ...) {
  check_dots(...)
  panels <- c("Demands met in full (%)", "Units met at once (%)", "Stock value")
  lines <- data.frame(
    column = c(
      "expected_demands", "achieved_demands", "expected_fill_rate",
      "achieved_fill_rate", "stock_value", "on_hand_value"
    ),
    panel = factor(rep(panels, each = 2), panels),
    line = factor(1:2, labels = c("Planned", "Actual")),
    scale = rep(c(100, 1), c(4, 2))
  )
  check_columns(object, c("plan", lines$column, range_columns))
  plan <- factor(object$plan, object$plan)
  points <- data.frame(
    plan, lines[rep(1:6, each = length(plan)), ],
    value = unlist(object[lines$column], use.names = FALSE)
  )
  ranges <- data.frame(
    plan,
    panel = factor(rep(panels[1:2], each = length(plan)), panels),
    low = 100 * c(object$demands_low, object$fill_rate_low),
    high = 100 * c(object$demands_high, object$fill_rate_high)
  )
  points <- points[!is.na(points$value), ]
  if (nrow(points) == 0) {
    abort_lumpy("There is nothing to draw until a plan has been scored.")
  }
  ggplot2::ggplot(points, ggplot2::aes(
    .data$plan, .data$value * .data$scale,
    colour = .data$line, shape = .data$line, group = .data$line
  )) +
    ggplot2::geom_linerange(
      ggplot2::aes(.data$plan, ymin = .data$low, ymax = .data$high),
      ranges[!is.na(ranges$low), ],
      inherit.aes = FALSE, linewidth = 3, colour = "grey85"
    ) +
    (if (length(plan) > 2) ggplot2::geom_line()) +
    ggplot2::geom_point(size = 2) +
    ggplot2::facet_wrap("panel", ncol = 1, scales = "free_y") +
    ggplot2::scale_x_discrete(
      limits = levels(plan),
      guide = ggplot2::guide_axis(check.overlap = TRUE, angle = 45)
    ) +
    ggplot2::scale_y_continuous(labels = with_commas) +
    ggplot2::scale_colour_manual(values = plot_colours[1:2]) +
    ggplot2::labs(
      x = "Plan", y = NULL, colour = NULL, shape = NULL,
      caption = paste(
        "Grey is the range that chance allows. Planned stock is the levels,",
        "which include what is on order."
      )
    ) +
    theme_lumpy()
}

#' @rdname track_record
#' @export
plot.lumpy_track_record <- function(x, ...) {
  draw_plot(x, ...)
}
