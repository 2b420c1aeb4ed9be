# Tuning of the smoothing factors. See ?fit_demand for the protocol.

losses <- c("mse", "mae", "msr", "mar", "lead_time")

# NULL if there is nothing to tune.
tuning_spec <- function(tune, loss, bounds, lead_time, free) {
  tune <- check_choice(tune, "tune", c("none", "item", "catalogue"))
  loss <- check_choice(loss, "loss", losses)
  bounds <- check_numbers(bounds, "bounds", 0, 1)
  if (length(bounds) != 2 || bounds[1] > bounds[2]) {
    abort_argument(bounds, "bounds", "a lower and an upper bound, in order")
  }
  if (loss == "lead_time") {
    lead_time <- check_count(lead_time, "lead_time", max = limits$lead_time)
  } else if (!is.null(lead_time)) {
    abort_lumpy(c(
      "{.arg lead_time} is used here only by {.code loss = \"lead_time\"}.",
      i = "For stock, give the lead time to {.fn plan_stock}."
    ))
  }
  if (tune != "none" && length(free) > 0) {
    list(
      tune = tune, loss = loss, lead_time = lead_time %||% 1L, bounds = bounds,
      free = free, thin = integer()
    )
  }
}

tune_factors <- function(x, periods, spec, threads) {
  tuning <- spec$tuning
  y <- core_demand(x, spec$pattern, periods)
  auto <- spec$method == "auto"
  tune <- \(spec) cpp_tune_items(y, periods, spec, vector_bits(), threads)
  found <- if (tuning$tune == "catalogue") {
    items <- sample_items(
      x, periods, sample_size(periods, tuning_cells), threads
    )
    own <- replace(slice_factors(spec, items), "method"[auto], "sba")
    sample <- relative_matrix(y, 0, periods, threads, items)
    cpp_tune_catalogue(sample, own, vector_bits(), threads)
  } else if (auto) {
    by_choice(auto_choices(y, periods, threads), spec, tune)
  } else {
    tune(spec)
  }
  thin <- is.na(found$alpha)
  fallback <- min(max(0.1, tuning$bounds[1]), tuning$bounds[2])
  spec[tuning$free] <- lapply(found[tuning$free], replace, thin, fallback)
  spec$tuning$thin <- which(rep_len(thin, ncol(x)))
  spec
}

tuning_cells <- 2e6

slice_factors <- function(spec, items) {
  slice <- function(x) if (length(x) == 1) x else x[items]
  spec[c("alpha", "beta")] <- lapply(spec[c("alpha", "beta")], slice)
  spec
}

warn_untuned <- function(spec, x) {
  thin <- spec$tuning$thin
  if (length(thin) > 0) {
    warn_lumpy(c(
      "Too little demand to tune {counted(length(thin), 'item')}, such as
       {.val {demand_items(x)[thin[1]]}}.",
      i = "The fallback factors are used: see {.field status} in {.fn tidy}."
    ), "thin")
  }
}
