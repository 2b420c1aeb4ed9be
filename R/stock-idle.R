# The items that no longer sell, or have yet to.

# Adds the terms that limit their levels.
with_unsold <- function(problem, fit, periods = nrow(fit$data)) {
  problem$obsolete <- obsolete_items(
    fit$data, periods, fit$spec, fit$state, problem$threads
  )
  if (!problem$keep_obsolete && length(problem$obsolete) > 0) {
    problem$terms$obsolete <- replace(
      numeric(ncol(fit$data)), problem$obsolete, 1
    )
  }
  problem$terms$idle_limit <- idle_limits(fit, problem$keep_obsolete)
  problem
}

# An item counts as dormant if the pooled model gives that this probability.
surely_dormant <- 0.8

# The highest levels for the items that a pooled fit expects to sell only since
# others have started to. A dormant one may have no stock, and any other that
# has never sold the median size under its prior. The rest have Inf, and the
# result is NULL if all do.
idle_limits <- function(fit, keep_dormant) {
  if (fit$spec$method != "pooled") {
    return(NULL)
  }
  state <- fit$state
  unsold <- which(state$demands == 0)
  dormant <- if (!keep_dormant) which(state$dormant >= surely_dormant)
  if (length(c(unsold, dormant)) > 0) {
    shift <- item_shifts(fit$spec$effects, fit$data, unsold)$mean
    typical <- fit$spec$model[["size"]] * exp(shift)
    limits <- replace(rep(Inf, ncol(fit$data)), unsold, typical)
    replace(limits, dormant[state$periods[dormant] > 0], 0)
  }
}

# The positions of the obsolete items. The longer an item has gone without
# demand, the less improbable that run needs to be.
obsolete_items <- function(x, periods, spec, state, threads) {
  year <- max(4, periods_a_year(x$calendar, 18))
  silent <- which(state$idle >= 2 * year)
  y <- core_demand(x, spec$pattern, periods)
  # A part at a time, so that the catalogue is not copied.
  parts <- split(silent, seq_along(silent) %/% max(1, 1e6 %/% periods))
  chance <- lapply(parts, function(items) {
    own <- relative_matrix(y, 0, periods, threads, items)
    silence_probability(cpp_profiles(own, threads))
  })
  years <- state$idle[silent] / year
  never <- state$demands[silent] == 0
  silent[which(never | unlist(chance, use.names = FALSE)^years < 1e-6)]
}
