# The mode of a posterior with a normal prior, by the method of Berndt, Hall,
# Hall and Hausman: Newton's, with the outer product of the scores for the
# curvature.

# likelihoods(points) gives a column of log likelihoods for each point, with a
# row for each part of the data. The search starts at `x`, takes at most so many
# `rounds`, and stays within six deviations of the prior's centre.
posterior_mode <- function(likelihoods, centre, sd, x = centre, rounds = 20) {
  value <- function(x, terms) sum(terms) - sum(((x - centre) / sd)^2) / 2
  terms <- c(likelihoods(list(x)))
  for (round in seq_len(rounds)) {
    nudged <- lapply(seq_along(x), \(k) replace(x, k, x[k] + 1e-4 * sd[k]))
    scores <- (likelihoods(nudged) - terms) / 1e-4
    step <- solve(
      crossprod(scores) + diag(length(x)), colSums(scores) - (x - centre) / sd
    )
    step <- sd * step / max(1, abs(step))
    # The outer product overstates the curvature far from the mode.
    for (lengths in list(c(1, 2.5), c(0.3, 0.05))) {
      tried <- lapply(lengths, function(length) {
        pmin(pmax(x + length * step, centre - 6 * sd), centre + 6 * sd)
      })
      found <- likelihoods(tried)
      gains <- vapply(
        1:2, \(k) value(tried[[k]], found[, k]), 0
      ) - value(x, terms)
      if (max(gains) > 0) break
    }
    if (max(gains) > 0) {
      x <- tried[[which.max(gains)]]
      terms <- found[, which.max(gains)]
    }
    if (max(gains) < 0.1) break
  }
  x
}
