#' Classify items by their demand, and flag obsolete ones
#'
#' @description
#' `classify_demand()` labels each item as smooth, erratic, intermittent or
#' lumpy. It also flags items that have gone so long without a demand that they
#' are probably obsolete.
#'
#' ```r
#' classes <- classify_demand(sales)
#' classes[classes$obsolete, ]
#' ```
#'
#' @section Classes:
#' The class depends on the average interval between demands, `adi`, and the
#' squared coefficient of variation of their sizes, `cv2`.
#'
#' | | `cv2` at most 0.49 | `cv2` over 0.49 |
#' |---|---|---|
#' | `adi` at most 1.32 | smooth | erratic |
#' | `adi` over 1.32 | intermittent | lumpy |
#'
#' An item with one demand has no `cv2` and counts as intermittent. One with
#' none has no class, and is not flagged.
#'
#' @section Obsolete items:
#' An item is flagged when its current run of zeros is unlikely, given how often
#' it used to sell. Say that from its first demand to its last, it had `a`
#' further demands and `b` zeros. With a uniform prior, its chance of a demand
#' is Beta(`a + 1`, `b + 1`), and `silence_probability` is the resulting chance
#' of `idle` zeros in a row.
#'
#' Periods that are marked as stock-outs are left out of every column. Periods
#' in an off season, as [fit_demand()] would find it, are left out of
#' `silence_probability`.
#'
#' @inheritParams fit_demand
#' @param threshold Number between 0 and 1: flag an item whose
#'   `silence_probability` is below this.
#' @param adi_cutoff,cv2_cutoff Numbers: the borders between the classes. The
#'   defaults are those of Syntetos, Boylan and Croston (2005).
#' @return A tibble of `item`, any keys, `adi` (the position of the last demand
#'   divided by the number of demands, as in tsintermittent), `cv2` (the sample
#'   variance of the sizes divided by their squared mean), `class`, `idle`
#'   (periods since the last demand), `obsolete` and `silence_probability`.
#'   `autoplot()` draws it.
#' @examples
#' y <- cbind(
#'   simulate_demand(60, 48, probability = 1:60 / 60, seed = 1),
#'   simulate_demand(5, 48, 0.6, pattern = "obsolescence", seed = 2)
#' )
#' classes <- classify_demand(y)
#' classes[classes$obsolete, ]
#' autoplot(classes)
#' @export
classify_demand <- function(x, threshold = 0.01, adi_cutoff = 1.32,
                            cv2_cutoff = 0.49, threads = NULL, ...) {
  check_dots(...)
  x <- to_demand(x)
  threshold <- check_probability(threshold, "threshold")
  cutoffs <- c(
    check_numbers(adi_cutoff, "adi_cutoff", 1, 1e6, single = TRUE),
    check_numbers(cv2_cutoff, "cv2_cutoff", 0, 1e6, single = TRUE)
  )
  threads <- check_threads(threads)
  profile <- function(pattern) {
    cpp_profiles(core_demand(x, pattern, nrow(x)), threads)
  }
  p <- profile(NULL)
  spec <- list(season = TRUE, groups = check_groups(NULL, x))
  pattern <- learn_pattern(x, nrow(x), spec, threads)
  silence <- silence_probability(profile(pattern))
  tibble::new_tibble(
    item_frame(
      x,
      adi = mean_interval(p), cv2 = p$cv2, class = demand_classes(p, cutoffs),
      idle = as.integer(p$idle),
      obsolete = !is.na(silence) & silence < threshold,
      silence_probability = silence
    ),
    cutoffs = cutoffs, class = "lumpy_classes"
  )
}

mean_interval <- function(profile) {
  ratio(profile$periods - profile$idle, profile$demands)
}

demand_classes <- function(profile, cutoffs = c(1.32, 0.49)) {
  class <- c("smooth", "erratic", "intermittent", "lumpy")[
    1 + (profile$cv2 > cutoffs[2]) + 2 * (mean_interval(profile) > cutoffs[1])
  ]
  replace(class, profile$demands == 1, "intermittent")
}

silence_probability <- function(profile) {
  a <- replace(profile$demands, profile$demands == 0, NA)
  b <- profile$periods - profile$leading - profile$idle - a + 1
  exp(lbeta(a, b + profile$idle) - lbeta(a, b))
}

#' @rdname classify_demand
#' @param object A result of `classify_demand()`. The plot draws at most 10,000
#'   obsolete items and 10,000 others, evenly spaced through the table.
#' @export
autoplot.lumpy_classes <- function(object, ...) {
  check_dots(...)
  check_columns(object, c("adi", "cv2", "class", "obsolete"))
  data <- tibble::as_tibble(object)[!is.na(object$cv2), ]
  some <- function(obsolete) {
    rows <- which(data$obsolete == obsolete)
    data[rows[evenly(length(rows), 1e4)], ]
  }
  cutoffs <- attr(object, "cutoffs") %||% c(1.32, 0.49)
  classes <- c("smooth", "intermittent", "erratic", "lumpy")
  drawn <- vctrs::vec_rbind(some(FALSE), some(TRUE))
  ggplot2::ggplot(drawn, ggplot2::aes(.data$adi, .data$cv2)) +
    ggplot2::geom_vline(xintercept = cutoffs[1], colour = "grey50") +
    ggplot2::geom_hline(yintercept = cutoffs[2], colour = "grey50") +
    ggplot2::geom_point(ggplot2::aes(colour = .data$class), alpha = 0.6) +
    ggplot2::geom_point(
      ggplot2::aes(shape = "obsolete"),
      data = some(TRUE), size = 3
    ) +
    ggplot2::scale_x_log10("Mean interval between demands (periods)") +
    ggplot2::scale_y_sqrt("Variation of demand sizes (squared CV)") +
    ggplot2::scale_colour_manual(
      NULL,
      values = stats::setNames(plot_colours[1:4], classes),
      breaks = intersect(classes, drawn$class)
    ) +
    ggplot2::scale_shape_manual(NULL, values = 4) +
    ggplot2::guides(colour = ggplot2::guide_legend(order = 1)) +
    ggplot2::labs(caption = sprintf(
      "%s, %s flagged as obsolete; %s with under two demands not drawn.",
      counted(nrow(object), "item"), with_commas(sum(object$obsolete)),
      with_commas(nrow(object) - nrow(data))
    )) +
    theme_lumpy()
}
