# The mode of a posterior with a normal prior, by a quasi-Newton method. The
# curvature starts as the outer product of the scores (Berndt, Hall, Hall and
# Hausman), and is corrected by how the gradient changed over the moves so far.
# Gradients and moves are in deviations of the prior.

# likelihoods(points) gives a column of log likelihoods for each point, with a
# row for each part of the data. The search starts at `x`, and stays within six
# deviations of the prior's centre. It ends after so many `rounds`, or after one
# that gains less than the `tolerance`. Returns the last `x` and its log
# posterior `value`.
posterior_mode <- function(x, likelihoods, centre, sd, rounds, tolerance) {
  value <- function(x, terms) sum(terms) - sum(((x - centre) / sd)^2) / 2
  terms <- c(likelihoods(list(x)))
  points <- gradients <- NULL
  for (round in seq_len(rounds)) {
    nudged <- lapply(seq_along(x), \(k) replace(x, k, x[k] + 1e-4 * sd[k]))
    scores <- (likelihoods(nudged) - terms) / 1e-4
    points <- rbind(points, x / sd)
    gradients <- rbind(gradients, colSums(scores) - (x - centre) / sd)
    curvature <- crossprod(scores) + diag(length(x))
    step <- sd * bounded_step(
      bfgs_updates(curvature, points, gradients), gradients[round, ]
    )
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
    if (max(gains) < tolerance) break
  }
  list(x = x, value = value(x, terms))
}

# One update for each move between rows. Powell's damping keeps the curvature
# positive where the posterior is not concave.
bfgs_updates <- function(curvature, points, gradients) {
  for (k in seq_len(nrow(points) - 1)) {
    move <- points[k + 1, ] - points[k, ]
    fall <- gradients[k, ] - gradients[k + 1, ]
    foreseen <- c(curvature %*% move)
    share <- sum(move * fall) / sum(move * foreseen)
    weight <- if (share < 0.2) 0.8 / (1 - share) else 1
    fall <- weight * fall + (1 - weight) * foreseen
    curvature <- curvature + tcrossprod(fall) / sum(move * fall) -
      tcrossprod(foreseen) / sum(move * foreseen)
  }
  curvature
}

# Newton's step, with Levenberg's damping until no part of it exceeds 1.
bounded_step <- function(curvature, gradient) {
  axes <- eigen(curvature, symmetric = TRUE)
  along <- crossprod(axes$vectors, gradient)
  damping <- 0
  repeat {
    step <- c(axes$vectors %*% (along / (pmax(axes$values, 1e-6) + damping)))
    if (max(abs(step)) <= 1) {
      return(step)
    }
    damping <- max(1, 2 * damping)
  }
}
