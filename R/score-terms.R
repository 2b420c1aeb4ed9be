# Scores of forecasts. They are kept as terms of sums, which add up over items
# and origins, and are turned into measures only at the end.

# What is needed to score any forecast of `actual` made after `periods` rows.
scoring_basis <- function(x, periods, actual, threads) {
  naive <- method_spec("naive", 0, 0, "first", 1, NULL)
  list(
    actual = actual, scale = cpp_scales(x$values, periods, threads),
    last = final_state(x$values, periods, naive, threads)$rate,
    threads = threads
  )
}

# One row of terms per item. An item with no history has no forecast to score,
# and nor has one on which the method `failed`.
score_terms <- function(basis, forecasts) {
  forecasts[, is.na(basis$last)] <- NA
  e <- cpp_errors(basis$actual, forecasts, basis$threads)
  naive <- cpp_errors(basis$actual, basis$last, basis$threads)
  scaled <- e$count > 0 & !is.na(basis$scale$squared)
  failed <- is.na(forecasts[1, ]) & !is.na(basis$last)
  term <- function(x) replace(x, !scaled, 0)
  terms <- list(
    scored = as.double(scaled), unscored = as.double(!scaled),
    failed = as.double(failed),
    bias = term(e$error / e$count / basis$scale$absolute),
    mase = term(e$absolute / e$count / basis$scale$absolute),
    msse = term(e$squared / e$count / basis$scale$squared),
    rate_msse = term((e$error / e$count)^2 / basis$scale$squared),
    absolute = e$absolute, actual = e$actual,
    squared = e$squared, baseline_squared = naive$squared * !failed
  )
  if (!is.null(basis$rival)) {
    pair <- cpp_comparison(basis$actual, forecasts, basis$rival, basis$threads)
    terms <- c(terms, pair[c("count", "better", "ratios", "log_ratio")])
  }
  terms
}

# The quantiles of total demand over each item's observed periods.
total_quantiles <- function(basis, predictive, probs) {
  seen <- colSums(!is.na(basis$actual))
  if (!is.null(predictive$multipliers)) {
    # Seasons and events make periods differ, so the unobserved ones are marked
    # as stock-outs, which leaves exactly those out of the total.
    at <- which(is.na(basis$actual), arr.ind = TRUE)
    predictive$multipliers$stockouts <- new_marks(
      at[, 2], at[, 1] + predictive$skip, rep(1, nrow(at))
    )
    seen <- nrow(basis$actual)
  }
  cpp_quantiles(predictive, as.double(seen), probs, basis$threads)
}

# The terms of score_terms(), with the pinball loss and coverage of the
# `quantiles` from total_quantiles().
all_terms <- function(basis, forecasts, quantiles, probs) {
  terms <- score_terms(basis, forecasts)
  total <- colSums(basis$actual, na.rm = TRUE)
  total[colSums(!is.na(basis$actual)) == 0 | is.na(basis$last)] <- NA
  total <- t(total)
  loss <- Reduce(`+`, lapply(seq_along(probs), function(k) {
    cpp_pinball(total, quantiles[k, ], probs[k], basis$threads)$loss
  })) / length(probs)
  # The slack lets a total of fractions equal a quantile despite rounding.
  covered <- rep(total, each = length(probs)) <= quantiles * (1 + 1e-9)
  c(terms, list(
    pinball = replace(loss / basis$scale$absolute, terms$scored == 0, 0),
    covered = colSums(covered, na.rm = TRUE), totals = colSums(!is.na(covered))
  ))
}

add_terms <- function(total, terms, by) {
  if (!by %in% c("item", "horizon")) {
    terms <- lapply(terms, sum)
  }
  combine <- if (by == "origin") c else `+`
  if (is.null(total)) terms else Map(combine, total, terms)
}

# A table of the `labels` and the measures. Given a catalogue `x`, it starts
# with the columns that identify the items.
score_frame <- function(labels, terms, x = NULL) {
  result_frame(x, c(
    labels,
    list(
      bias = ratio(terms$bias, terms$scored),
      mase = ratio(terms$mase, terms$scored),
      mmr = ratio(terms$absolute, terms$actual),
      u2 = u2_of(terms),
      rmsse = sqrt(ratio(terms$msse, terms$scored)),
      rate_rmsse = sqrt(ratio(terms$rate_msse, terms$scored))
    ),
    if (!is.null(terms$pinball)) {
      list(
        pinball = ratio(terms$pinball, terms$scored),
        coverage = ratio(terms$covered, terms$totals)
      )
    },
    if (!is.null(terms$better)) {
      list(rgrmse = rgrmse_of(terms), pb = pb_of(terms))
    },
    lapply(terms[c("scored", "unscored")], as.integer)
  ))
}

warn_unscored <- function(unscored, items) {
  odd <- which(unscored > 0)
  if (length(odd) > 0) {
    warn_lumpy(c(
      "{counted(length(odd), 'item')} could not always be scored, such as
       {.val {items[odd[1]]}}.",
      i = "Scaled measures need a history that varies and an observed outcome.
           The column {.field unscored} counts what was left out."
    ), "unscored")
  }
}
