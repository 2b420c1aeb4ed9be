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
#' [a function of your own][lumpy-functions], and [compare_methods()] tests
#' whether the methods really differ.
#'
#' @section Ties:
#' `tied` is `TRUE` for the best method, and for each method that is not
#' significantly worse in a paired t test at 95%. The test is over the items, or
#' with under 20 items, over items and origins.
#'
#' Among tied methods the lowest score may be luck, so [fit_demand()] takes the
#' one that suits most kinds of item. Its order of preference is pooled, HES,
#' TSB, IMAPA, ADIDA, SES, the other Croston variants (with `"auto"` and
#' `"ma"`), your own functions, and the benchmarks.
#'
#' If a function of your own fails on some items, the methods are ranked and
#' tested on the items that all of them forecast, and that function comes last
#' in the order of preference.
#'
#' @inheritSection accuracy.lumpy_fit Scores
#' @inheritParams fit_demand
#' @param methods Character vector of methods of [fit_demand()], or one of
#'   these:
#'   * A function, or a list of method names, functions, fits and lists of
#'     arguments of [fit_demand()]. The list's names become the labels, as in
#'     `list("hes", mine = f, tuned = list("tsb", tune = "catalogue"))`.
#'   * A data frame of `method`, `alpha` and `beta`, with a row for each
#'     combination to try.
#'   * A result of `backtest()`, to run its methods again.
#' @param h Whole number of periods forecast from each origin.
#' @param origins Whole number of origins, the last of which holds out the final
#'   `h` periods.
#' @param by String: a row per `"method"`, or per method and `"item"`,
#'   `"origin"` or `"horizon"`. `"forecast"` gives the forecasts themselves.
#' @param step Whole number of periods between origins.
#' @param against String or `NULL`: the label of a method with which to compare
#'   the others, by `rgrmse` and `pb` (see [metrics]).
#' @param probs Numeric vector of probabilities. The column `pinball` is the
#'   pinball loss of these quantiles of total demand over the `h` periods,
#'   scaled as `mase` is, and `coverage` is the share of totals at or below
#'   them. Both are averaged over `probs`. With `by = "horizon"`, they are for
#'   the demand of a single period.
#' @param ... Arguments of [fit_demand()] for every method, such as `tune` or
#'   `seed`. For `loss = "lead_time"`, the lead time is `h` unless given.
#' @param window Whole number: the length of a rolling window of history that
#'   the methods see at each origin. `NULL` means the whole history. Errors are
#'   scaled by the whole history in either case.
#' @param at Whole numbers or dates: origins of your choice, instead of
#'   `origins` and `step`. Give the number of periods seen at each, or the date
#'   of the last period seen.
#' @return A tibble of `method`, the scores and `tied`, with `item` and any
#'   keys, `origin` (the last period seen) or `horizon`, as `by` asks. A grid
#'   adds its `alpha` and `beta`. Printing ranks the methods by `rate_rmsse`,
#'   and `autoplot()` draws that. Give the result to [fit_demand()] as `method`
#'   to fit the winner.
#'
#'   With `by = "forecast"`, a plain tibble of `item`, any keys, `method`,
#'   `origin`, `horizon`, `forecast` and `actual`.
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
#' @export
backtest <- function(x, methods = c("croston", "sba", "tsb", "hes", "pooled"),
                     h = 1, origins = 3, by = "method", step = h,
                     against = NULL, probs = 0.95, threads = NULL, ...,
                     window = NULL, at = NULL) {
  x <- to_demand(x)
  h <- check_count(h, "h", max = limits$lead_time)
  settings <- method_list(methods, list(...), x, substitute(methods))
  settings <- lapply(settings, default_lead_time, h)
  specs <- lapply(settings, settings_spec, x)
  if (!is.null(at) && !(missing(origins) && missing(step))) {
    abort_lumpy("Give {.arg at}, or {.arg origins} and {.arg step}, not both.")
  }
  design <- list(
    h = h, probs = check_probability(probs, "probs", single = FALSE),
    ends = if (is.null(at)) {
      origin_ends(nrow(x), h, origins, step)
    } else {
      chosen_ends(x, h, at)
    },
    window = check_count(window %||% nrow(x), "window", min = 2),
    by = check_choice(
      by, "by", c("method", "item", "origin", "horizon", "forecast")
    ),
    against = if (!is.null(against)) {
      check_choice(against, "against", names(specs))
    },
    threads = check_threads(threads)
  )
  if (by == "forecast") {
    return(gathering_failures(backtest_forecasts(x, specs, design)))
  }
  gathering_failures({
    found <- backtest_scores(x, specs, design)
    frame <- backtest_frame(found$totals, x, design)
    for (name in if (is.data.frame(methods)) c("alpha", "beta")) {
      frame[[name]] <- unname(vapply(specs, `[[`, 0, name)[frame$method])
    }
    result <- new_backtest(frame, settings, h, length(design$ends), found$tied)
    structure(result, common = found$common)
  })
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

# The sums behind each score (its "terms") are accumulated origin by origin, so
# memory does not grow with the number of origins.
backtest_scores <- function(x, specs, design) {
  if (design$by == "item") {
    check_cells(c(ncol(x), length(specs), 30), "Compare fewer methods.")
  }
  totals <- cases <- counts <- lapply(specs, function(spec) NULL)
  unscored <- 0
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
      terms <- origin_terms(basis, fit, design)
      unscored <- unscored + terms$unscored - terms$failed
      # An item on which the method failed must not count as a loss of 0.
      losses <- replace(terms$rate_msse, terms$failed > 0, NA)
      cases[[label]] <- add_cases(cases[[label]], losses)
      counts[[label]] <- add_cases(counts[[label]], terms$scored)
      if (design$by == "horizon") terms <- horizon_terms(basis, fit, design)
      totals[[label]] <- add_terms(totals[[label]], terms, design$by)
      cli::cli_progress_update()
    }
  }
  warn_unscored(unscored, demand_items(x))
  cases <- do.call(cbind, cases)
  list(
    totals = totals, tied = tied_with_best(cases),
    common = if (anyNA(cases)) sqrt(common_means(cases, do.call(cbind, counts)))
  )
}

origin_terms <- function(basis, fit, design) {
  predictive <- item_predictive(
    fit$data, fit$periods, fit$spec, fit$state, design$threads, design$h
  )
  quantiles <- total_quantiles(basis, predictive, design$probs)
  all_terms(basis, fit$forecasts, quantiles, design$probs)
}

# The terms of the scores for each horizon, each summed over the items.
horizon_terms <- function(basis, fit, design) {
  h <- design$h
  probs <- design$probs
  quantiles <- quantiles_ahead(fit, probs, h, design$threads, fit$periods)
  sums <- NULL
  for (k in seq_len(h)) {
    row <- function(x) x[k, , drop = FALSE]
    alone <- basis
    alone$actual <- row(basis$actual)
    alone$rival <- row(basis$rival)
    own <- quantiles[, seq(k, ncol(quantiles), by = h), drop = FALSE]
    terms <- all_terms(alone, row(fit$forecasts), own, probs)
    sums <- add_terms(sums, terms, "origin")
  }
  sums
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

# The number of periods seen at each origin.
origin_ends <- function(periods, h, origins, step) {
  origins <- check_count(origins, "origins")
  step <- check_count(step, "step")
  needed <- h + (origins - 1) * as.double(step) + 2
  if (periods < needed) {
    abort_lumpy(c(
      "The history is too short for {counted(origins, 'origin')}.",
      x = "They need {with_commas(needed)} periods, and there are
           {with_commas(periods)}.",
      i = "Use fewer {.arg origins}, or a smaller {.arg h} or {.arg step}."
    ), "data")
  }
  periods - h - step * (rev(seq_len(origins)) - 1L)
}

chosen_ends <- function(x, h, at) {
  dates <- if (is_dated(x$calendar) && length(at) > 0) {
    if (is.character(at)) {
      do.call(c, lapply(at, check_time, "at"))
    } else {
      typed_times(at)$values
    }
  }
  ends <- check_numbers(
    if (is.null(dates)) at else position_of(x$calendar, dates),
    "at", 2, nrow(x) - h,
    whole = TRUE,
    hint = "It counts the periods seen, and {.arg h} more must follow."
  )
  sort(unique(as.integer(ends)))
}

backtest_frame <- function(totals, x, design) {
  rows <- switch(design$by,
    origin = list(origin = period_at(x$calendar, design$ends)),
    horizon = list(horizon = seq_len(design$h))
  )
  frames <- Map(function(terms, label) {
    items <- if (design$by == "item") x
    score_frame(c(list(method = label), rows), terms, items)
  }, totals, names(totals))
  vctrs::vec_rbind(!!!unname(frames))
}
