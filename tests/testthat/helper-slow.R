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
