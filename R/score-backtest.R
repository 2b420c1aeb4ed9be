#' Compare methods on held-out demand
#'
#' @description
#' `backtest()` shows which method would have forecast your data best. It
#' forecasts `h` periods ahead from each of several past dates, called origins,
#' and scores the forecasts against what happened.
#'
#' ```r
#' scores <- backtest(sales, c("sba", "hes", "pooled"), h = 3)
#' fit <- fit_demand(sales, scores) # fits the winner
#' ```
#'
#' @details
#' Initial values, tuned factors, the pooled model and seasons are learned anew
#' at each origin, from the data up to it. Events, such as promotions, are taken
#' to be known in advance. A method may be
#' [a function of your own][lumpy-functions], or
#' [a global, stored or combined one][global_method]. [compare_methods()] tests
#' whether the methods really differ.
#'
#' @section Scores of distributions:
#' These are for the total demand of the `h` periods, or with `by = "horizon"`,
#' for that of a single period.
#'
#' | column | meaning |
#' |---|---|
#' | `crps` | continuous ranked probability score, scaled as `mase` is |
#' | `pinball` | pinball loss of the quantiles at `probs`, scaled likewise |
#' | `coverage` | share of totals at or below those quantiles |
#' | `calibration` | with `by = "prob"`, a share that should equal `prob` |
#'
#' `pinball` and `coverage` are averaged over `probs`, unless `by = "prob"`. For
#' counts, `coverage` is above its probability even if the distribution is
#' right. `calibration` is not: it is the non-randomised probability integral
#' transform of Czado, Gneiting and Held (2009). A total `y` counts for `(prob -
#' P(Y < y)) / P(Y = y)`, kept between 0 and 1. A value below `prob` means that
#' the quantile is too low. `autoplot()` draws it.
#'
#' @section Ties:
#' `tied` is `TRUE` for the best method, and for each method that is not
#' significantly worse in a paired t test at 95%. The test is over the items, or
#' with under 20 items, over items and origins. Rows are compared with those of
#' the same items, origin, horizon and probability, by `rate_rmsse`, or with
#' `by = "prob"`, by `pinball`.
#'
#' Among the methods that are tied overall, the lowest score may be luck, so
#' [fit_demand()] takes the one that suits most kinds of item. Its order of
#' preference is pooled, HES, TSB, IMAPA, ADIDA, SES, the other Croston variants
#' (with `"auto"` and `"ma"`), your own methods, the bootstraps and the
#' benchmarks.
#'
#' If a function of your own fails on some items, the methods are ranked and
#' tested on the items that all of them forecast, and that function comes last
#' in the order of preference.
#'
#' @inheritSection accuracy.lumpy_fit Scores
#' @inheritParams fit_demand
#' @param methods Character vector of methods of [fit_demand()], or one of
#'   these:
#'   * A method of your own, or a list of those, method names, fits and lists of
#'     arguments of [fit_demand()]. The list's names become the labels, as in
#'     `list("hes", mine = f, tuned = list("tsb", tune = "catalogue"))`.
#'   * A data frame of `method`, `alpha` and `beta`, with a row for each
#'     combination to try.
#'   * A result of `backtest()`, to run its methods again.
#' @param h Whole number of periods forecast from each origin.
#' @param origins Whole number of origins, the last of which holds out the final
#'   `h` periods.
#' @param by Character vector. There is a row for each method and each
#'   combination of these: `"item"`, `"origin"`, `"horizon"`, `"prob"`, the name
#'   of a key or an item column, and `"class"`, which is that of
#'   [classify_demand()] at the first origin unless a column has that name.
#'   `"forecast"` alone gives the forecasts themselves.
#' @param step Whole number of periods between origins.
#' @param against String or `NULL`: the label of a method with which to compare
#'   the others, by `rgrmse` and `pb` (see [metrics]).
#' @param probs Numeric vector of probabilities. With `by = "prob"`, the default
#'   is 0.1 to 0.9, 0.95 and 0.99.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune` or
#'   `seed`. For `loss = "lead_time"`, the lead time is `h` unless given.
#' @param window Whole number: the length of a rolling window of history that
#'   the methods see at each origin. `NULL` means the whole history. Errors are
#'   scaled by the whole history in either case.
#' @param at Whole numbers or dates: origins of your choice, instead of
#'   `origins` and `step`. Give the number of periods seen at each, or the date
#'   of the last period seen.
#' @return A tibble of `method`, the scores and `tied`, with the columns
#'   that `by` asks for. `origin` is the last period seen. A grid
#'   adds its `alpha` and `beta`. Printing ranks the methods by `rate_rmsse`,
#'   and `autoplot()` draws that. Give the result to [fit_demand()] as `method`
#'   to fit the winner.
#'
#'   With `by = "forecast"`, a plain tibble of `item`, any keys, `method`,
#'   `origin`, `horizon`, `forecast` and `actual`.
#' @references Czado, Gneiting and Held (2009), Predictive model assessment for
#'   count data.
#' @examples
#' y <- simulate_demand(300, 60, 0.4, pattern = "decreasing", seed = 1)
#' methods <- list(
#'   "croston", "hes", "zero",
#'   tuned_tsb = list(method = "tsb", tune = "catalogue")
#' )
#' scores <- backtest(y, methods, h = 6, against = "croston")
#' scores
#' autoplot(scores)
#' fit_demand(y, scores)
#'
#' grid <- data.frame(method = "tsb", alpha = 0.1, beta = c(0.02, 0.1, 0.3))
#' backtest(y, grid, h = 3, at = c(36, 48), window = 24, by = "horizon")
#' autoplot(backtest(y, c("hes", "empirical"), by = "prob", seed = 1))
#' @export
backtest <- function(x, methods = c("croston", "sba", "tsb", "hes", "pooled"),
                     h = 1, origins = 3, by = "method", step = h,
                     against = NULL, probs = 0.95, threads = NULL, ...,
                     window = NULL, at = NULL) {
  x <- to_demand(x)
  settings <- method_list(methods, list(...), x, substitute(methods))
  stored <- Filter(is_stored, lapply(settings, `[[`, "method"))
  if (missing(h) && length(stored) > 0) {
    h <- min(vapply(stored, \(method) max(method$horizon), 0))
  }
  h <- check_count(h, "h", max = limits$lead_time)
  settings <- lapply(settings, default_lead_time, h)
  specs <- lapply(settings, settings_spec, x)
  if (missing(origins) && missing(step)) {
    at <- at %||% stored_ends(specs, x, h)
  } else if (!is.null(at)) {
    abort_lumpy("Give {.arg at}, or {.arg origins} and {.arg step}, not both.")
  }
  by <- check_by(by, x)
  if (missing(probs) && "prob" %in% by) probs <- c(1:9 / 10, 0.95, 0.99)
  design <- list(
    h = h, probs = check_probability(probs, "probs", single = FALSE),
    ends = if (is.null(at)) {
      origin_ends(nrow(x), h, origins, step)
    } else {
      chosen_ends(x, h, at)
    },
    window = check_count(window %||% nrow(x), "window", min = 2), by = by,
    against = if (!is.null(against)) {
      check_choice(against, "against", names(specs))
    },
    threads = check_threads(threads)
  )
  gathering_failures(if (identical(by, "forecast")) {
    backtest_forecasts(x, specs, design)
  } else {
    scored_backtest(x, settings, specs, design, is.data.frame(methods))
  })
}

scored_backtest <- function(x, settings, specs, design, is_grid) {
  design$groups <- scored_groups(x, design$by, design$ends[1], design$threads)
  found <- backtest_scores(x, specs, design)
  factors <- lapply(c(alpha = "alpha", beta = "beta")[is_grid], function(name) {
    lapply(specs, `[[`, name)
  })
  frame <- backtest_frame(found$totals, found$rows, x, design, factors)
  tibble::new_tibble(
    frame,
    settings = settings, h = design$h, origins = length(design$ends),
    groups = names(frame)[seq_along(design$groups$labels)], tied = found$tied,
    common = found$common, class = "lumpy_backtest"
  )
}

# Fits a method to the periods up to `end`. Returns the `data`, the number of
# its `periods` that the method saw, the `spec` and `state`, and the
# `forecasts`.
fit_at_origin <- function(x, spec, end, design) {
  signal_seen(spec, end)
  periods <- min(end, design$window)
  if (periods < end) {
    if (!is.null(spec$seed)) spec$seed <- spec$seed + end
    x <- slice_demand(x, seq(end - periods + 1, nrow(x)), seq_len(ncol(x)))
  }
  threads <- design$threads
  spec <- learn_spec(x, periods, spec, threads)
  state <- final_state(x, periods, spec, threads, ahead = design$h)
  list(
    data = x, periods = periods, spec = spec, state = state,
    forecasts = forecasts_ahead(x, periods, spec, state, design$h, threads)
  )
}

# The sums behind each score (its "terms") are accumulated origin by origin. So
# memory does not grow with the number of origins, unless there are several
# `rows` for each method, whose ties need the single losses.
backtest_scores <- function(x, specs, design) {
  rows <- nrow(row_positions(design))
  slices <- rows / nrow(design$groups$labels)
  check_cells(
    c(30 * rows + (rows > 1) * ncol(x) * slices * 5, length(specs)),
    "Compare fewer methods, or break the scores down less."
  )
  totals <- cases <- counts <- losses <- lapply(specs, function(spec) NULL)
  unscored <- 0
  join <- if ("origin" %in% design$by) c else `+`
  cli::cli_progress_bar(
    "Backtesting",
    total = length(design$ends) * length(specs)
  )
  for (end in design$ends) {
    actual <- unconstrained(x, end, design$h, design$threads)
    basis <- scoring_basis(x, end, actual, design$threads)
    for (label in union(design$against, names(specs))) {
      fit <- fit_at_origin(x, specs[[label]], end, design)
      if (identical(label, design$against)) {
        basis$rival <- fit$forecasts
      }
      terms <- score_terms(basis, fit$forecasts)
      unscored <- unscored + terms$unscored - terms$failed
      cases[[label]] <- add_cases(cases[[label]], item_losses(terms))
      counts[[label]] <- add_cases(counts[[label]], terms$scored)
      each <- slice_terms(terms, basis, fit, design)
      if (rows > 1) {
        losses[[label]] <- c(losses[[label]], unlist(lapply(each, item_losses)))
      }
      sums <- do.call(Map, c(c, lapply(each, group_terms, design$groups)))
      before <- totals[[label]]
      totals[[label]] <- if (is.null(before)) sums else Map(join, before, sums)
      cli::cli_progress_update()
    }
  }
  warn_unscored(unscored, demand_items(x))
  cases <- do.call(cbind, cases)
  tied <- tied_with_best(cases)
  list(
    totals = totals, tied = tied,
    rows = if (rows > 1) tied_rows(do.call(cbind, losses), design) else t(tied),
    common = if (anyNA(cases)) sqrt(common_means(cases, do.call(cbind, counts)))
  )
}

# The losses by which methods are tied. An item on which the method failed must
# not count as a loss of 0.
item_losses <- function(terms) {
  loss <- if (is.null(terms$calibration)) terms$rate_msse else terms$pinball
  replace(unname(loss), terms$failed > 0, NA)
}

# The items' terms for each probability and horizon that has rows of its own.
# `terms` are those of all the horizons together.
slice_terms <- function(terms, basis, fit, design) {
  h <- design$h
  probs <- design$probs
  by_prob <- function(terms, basis, scores) {
    each <- distribution_terms(terms, basis, scores, probs)
    if ("prob" %in% design$by) each else list(mean_terms(each))
  }
  if (!"horizon" %in% design$by) {
    predictive <- item_predictive(
      fit$data, fit$periods, fit$spec, fit$state, design$threads, h
    )
    return(by_prob(terms, basis, total_scores(basis, predictive, probs)))
  }
  actual <- replace(basis$actual, rep(is.na(basis$last), each = h), NA)
  scores <- cpp_score_totals(
    period_predictive(fit, h, design$threads, fit$periods), 1, actual, probs,
    design$threads
  )
  do.call(c, lapply(seq_len(h), function(k) {
    row <- function(x) x[k, , drop = FALSE]
    basis$actual <- row(basis$actual)
    basis$rival <- row(basis$rival)
    own <- scores[, seq(k, ncol(scores), by = h), drop = FALSE]
    by_prob(score_terms(basis, row(fit$forecasts)), basis, own)
  }))
}

backtest_forecasts <- function(x, specs, design) {
  h <- design$h
  runs <- expand.grid(
    end = design$ends, label = names(specs), stringsAsFactors = FALSE
  )
  check_cells(c(ncol(x), h, nrow(runs), 6), "Use fewer methods or origins.")
  frames <- vector("list", nrow(runs))
  for (k in cli::cli_progress_along(frames, "Backtesting")) {
    end <- runs$end[k]
    fit <- fit_at_origin(x, specs[[runs$label[k]]], end, design)
    frames[[k]] <- item_frame(
      x,
      method = runs$label[k], origin = period_at(x$calendar, end),
      horizon = seq_len(h), forecast = as.vector(fit$forecasts),
      actual = as.vector(unconstrained(x, end, h, design$threads)), each = h
    )
  }
  vctrs::vec_rbind(!!!frames)
}
