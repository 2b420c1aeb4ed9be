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
  m5 <- sqrt(e$squared / e$count / basis$scale$since_first)
  term <- function(x) replace(x, !scaled, 0)
  terms <- list(
    scored = as.double(scaled), unscored = as.double(!scaled),
    failed = as.double(failed),
    bias = term(e$error / e$count / basis$scale$absolute),
    mase = term(e$absolute / e$count / basis$scale$absolute),
    msse = term(e$squared / e$count / basis$scale$squared),
    rate_msse = term((e$error / e$count)^2 / basis$scale$squared),
    m5 = replace(m5, is.na(m5), 0), m5_scored = as.double(!is.na(m5)),
    absolute = e$absolute, actual = e$actual,
    squared = e$squared, baseline_squared = naive$squared * !failed
  )
  if (!is.null(basis$rival)) {
    pair <- cpp_comparison(basis$actual, forecasts, basis$rival, basis$threads)
    terms <- c(terms, pair[c("count", "better", "ratios", "log_ratio")])
  }
  terms
}

# The result of cpp_score_totals() for the total of each item's observed
# periods.
total_scores <- function(basis, predictive, probs) {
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
  cpp_score_totals(
    predictive, as.double(seen), scored_totals(basis), probs, basis$threads
  )
}

scored_totals <- function(basis) {
  total <- colSums(basis$actual, na.rm = TRUE)
  replace(total, colSums(!is.na(basis$actual)) == 0 | is.na(basis$last), NA)
}

# For each of the `probs`, the `terms` of score_terms() with those of the
# distribution, from its `scores`.
distribution_terms <- function(terms, basis, scores, probs) {
  total <- scored_totals(basis)
  scaled <- \(x) replace(x / basis$scale$absolute, terms$scored == 0, 0)
  known <- !is.na(scores[1, ])
  terms <- c(terms, list(crps = scaled(scores[1, ]), totals = as.double(known)))
  below <- scores[2, ]
  mass <- scores[3, ] - below
  lapply(seq_along(probs), function(k) {
    quantile <- scores[3 + k, ]
    loss <- cpp_pinball(t(total), quantile, probs[k], basis$threads)$loss
    # The chance that the probability integral transform is at most the
    # probability, if it is uniform over the cdf's step at the total.
    share <- pmin(1, pmax(0, (probs[k] - below) / pmax(mass, 1e-12)))
    c(terms, list(
      pinball = scaled(loss), calibration = replace(share, !known, 0),
      # The slack lets a total of fractions equal a quantile despite rounding.
      covered = as.double(known & total <= quantile * (1 + 1e-9))
    ))
  })
}

# One list of terms from those of several probabilities.
mean_terms <- function(each) {
  terms <- each[[1]]
  for (name in c("pinball", "covered")) {
    terms[[name]] <- Reduce(`+`, lapply(each, `[[`, name)) / length(each)
  }
  terms[names(terms) != "calibration"]
}

# A table of the `labels` and the measures. Given a catalogue `x`, it starts
# with the columns that identify the items. `more` columns come before the
# measures that later releases added.
score_frame <- function(labels, terms, x = NULL, more = NULL) {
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
    lapply(terms[c("scored", "unscored")], as.integer), more,
    list(rmsse_m5 = ratio(terms[["m5"]], terms$m5_scored)),
    if (!is.null(terms$crps)) list(crps = ratio(terms$crps, terms$scored)),
    if (!is.null(terms$calibration)) {
      list(calibration = ratio(terms$calibration, terms$totals))
    }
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
