#' @rdname demand
#' @param object A `demand` object.
#' @export
summary.lumpy_demand <- function(object, ...) {
  values <- check_demand(object)$values
  profile <- cpp_profiles(values, check_threads())
  total <- as.vector(colSums(values, na.rm = TRUE))
  item_frame(
    object,
    periods = as.integer(profile$periods),
    demands = as.integer(profile$demands),
    total = total, mean = ratio(total, profile$periods)
  )
}

#' @export
is.na.lumpy_demand <- function(x) {
  is.na(as.matrix(x))
}

#' @export
t.lumpy_demand <- function(x) {
  t(as.matrix(x))
}

#' @rdname forecast.lumpy_fit
#' @export
summary.lumpy_fit <- function(object, ...) {
  state <- tidy(object, ...)
  summary(state[intersect(names(state), c(state_parts, "idle", "rate"))])
}
