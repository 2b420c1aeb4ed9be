# The methods in plain R, straight from their definitions, one period at a time.

slow_start <- function(y, method, init) {
  if (is.numeric(init)) {
    z <- init[["size"]]
    x <- init[["interval"]]
  } else if (init == "average") {
    z <- mean(y[y > 0])
    x <- length(y) / sum(y > 0)
  } else {
    x <- which(y > 0)[1]
    return(list(
      z = y[x], x = x, p = as.double(y[1] > 0), ses = y[1], ls = y[x] / x,
      skip = if (method == "ses") 1 else x
    ))
  }
  list(z = z, x = x, p = 1 / x, ses = z / x, ls = z / x, skip = 0)
}

slow_forecast <- function(s, k, b, method) {
  switch(method,
    croston = s$z / s$x,
    sba = (1 - b / 2) * s$z / s$x,
    sy = (1 - b / 2) * s$z / (s$x - b / 2),
    sbj = (1 - b / (2 - b)) * s$z / s$x,
    hes = s$z / (s$x + b * k / 2),
    esld = s$z / s$x * pmax(0, 1 - b * k / (2 * s$x)),
    tsb = s$p * s$z,
    ses = s$ses,
    ls = s$ls
  )
}

# The forecast before each period and after the last, one column per pair of
# factors. `y` has a demand and no NA. The start sees only `opening`.
slow_path <- function(y, method, a, b, init, opening = y) {
  s <- slow_start(opening, method, init)
  path <- matrix(NA_real_, length(y) + 1, max(length(a), length(b)))
  first <- identical(init, "first")
  k <- 0
  for (t in seq_along(y)) {
    if (t > s$skip) path[t, ] <- slow_forecast(s, k, b, method)
    if (t > 1 || !first) {
      s$p <- (1 - b) * s$p + b * (y[t] > 0)
      s$ses <- (1 - a) * s$ses + a * y[t]
    }
    if (y[t] > 0 && t > s$skip) {
      s$z <- (1 - a) * s$z + a * y[t]
      s$x <- (1 - b) * s$x + b * (k + 1)
      s$ls <- (1 - a) * s$ls + a * y[t] / (k + 1)
    }
    k <- if (y[t] > 0) 0 else k + 1
  }
  path[length(y) + 1, ] <- slow_forecast(s, k, b, method)
  path
}

# The tuning loss of each pair of factors, as ?fit_demand describes it.
slow_loss <- function(y, method, a, b, loss = "mse", lead_time = 1,
                      init = "average", seen = length(y) %/% 2) {
  last <- length(y) - lead_time + 1
  seen <- max(min(seen, last - 1), which(y > 0)[1])
  scored <- (seen + 1):last
  target <- if (loss %in% c("mar", "msr")) {
    (cumsum(y) / seq_along(y))[scored]
  } else {
    vapply(scored, function(t) mean(y[t - 1 + seq_len(lead_time)]), double(1))
  }
  path <- slow_path(y, method, a, b, init, y[1:seen])
  power <- if (loss %in% c("mae", "mar")) 1 else 2
  colMeans(abs(path[scored, , drop = FALSE] - target)^power)
}

slow_blocks <- function(y, block) {
  sums <- colSums(matrix(utils::tail(y, length(y) %/% block * block), block))
  path <- function(a) {
    Reduce(function(level, s) level + a * (s - level), sums, accumulate = TRUE)
  }
  sse <- function(a) sum((sums[-1] - utils::head(path(a), -1))^2)
  tried <- c(0.1, stats::optimise(sse, c(0.1, 0.3), tol = 1e-9)$minimum, 0.3)
  best <- tried[which.min(signif(vapply(tried, sse, double(1)), 12))]
  utils::tail(path(best), 1) / block
}
