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

# An item has stopped if it is at least this likely to be dormant.
surely_dormant <- 0.8

# The highest levels for the items that a pooled fit expects to sell only since
# others have started to. One that has never sold may have the median size under
# its prior, and one that has stopped may have none. Any other item has Inf, and
# the result is NULL if all do.
idle_limits <- function(fit, keep_stopped) {
  if (fit$spec$method != "pooled") {
    return(NULL)
  }
  unsold <- which(fit$state$demands == 0)
  stopped <- if (!keep_stopped) which(fit$state$dormant >= surely_dormant)
  if (length(c(unsold, stopped)) > 0) {
    shift <- item_shifts(fit$spec$effects, fit$data, unsold)$mean
    limits <- replace(rep(Inf, ncol(fit$data)), stopped, 0)
    replace(limits, unsold, fit$spec$model[["size"]] * exp(shift))
  }
}

# The positions of the obsolete items. The longer an item has gone without
# demand, the less improbable that run needs to be: see ?"lumpy-terms".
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
