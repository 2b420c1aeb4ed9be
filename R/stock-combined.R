# A mixture of methods: see ?global_method. Its spec has those of its `members`.

combined_paths <- 1000

#' @rdname global_method
#' @export
combined_method <- function(..., weights = NULL) {
  members <- rlang::list2(...)
  if (length(members) < 2) {
    abort_lumpy("{.arg ...} must be two methods or more.")
  }
  for (member in members) {
    if (!is.list(member)) check_method(member, "...")
  }
  weights <- check_numbers(
    weights %||% rep(1, length(members)), "weights", 0, limits$demand
  )
  if (length(weights) != length(members) || sum(weights) == 0) {
    abort_lumpy(
      "{.arg weights} must have a number for each of the {length(members)}
       methods, and not all 0."
    )
  }
  used <- weights > 0
  new_method(
    "combined",
    members = members[used], weights = unname(weights[used] / sum(weights))
  )
}

#' @export
method_caller.lumpy_combined <- function(method, x, periods, spec, h, draws) { # nolint
  whole <- spec[["whole"]] %||% x
  columns <- match(demand_items(x), demand_items(whole))
  counts <- diff(round(c(0, cumsum(method$weights)) * combined_paths)) * draws
  check_cells(
    c(max(h), ncol(whole), 1 + 2 * sum(counts)), "Take fewer items at a time."
  )
  parts <- Map(
    member_forecasts, spec$members, counts, spec$seed + seq_along(counts),
    MoreArgs = list(whole, periods, max(h))
  )
  means <- Reduce(`+`, Map(`*`, lapply(parts, `[[`, "means"), method$weights))
  if (!draws) {
    return(array_caller(means, columns, h, "A member has no forecast of it."))
  }
  paths <- do.call(rbind, lapply(parts, `[[`, "paths"))
  function(at) {
    results <- lapply(at, function(i) {
      matrix(paths[, columns[i]], max(h))[seq_len(h[i]), , drop = FALSE]
    })
    list(
      results = results, means = means[, columns[at], drop = FALSE],
      reason = "A member has no forecast of it."
    )
  }
}

# A member's `means`, and its `paths` with a column for each item.
member_forecasts <- function(spec, count, seed, x, periods, h) {
  threads <- check_threads()
  spec <- extend_spec(x, periods, with_factors_for(spec, ncol(x)))
  state <- final_state(
    x, periods, spec, threads, min(periods, spec$window), if (count > 0) h
  )
  found <- list(means = forecasts_ahead(x, periods, spec, state, h, threads))
  if (count > 0) {
    predictive <- item_predictive(x, periods, spec, state, threads, h)
    paths <- cpp_paths(predictive, demand_items(x), count, h, seed + periods)
    found$paths <- matrix(paths, ncol = ncol(x))
  }
  found
}
