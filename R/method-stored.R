# Forecasts that were made elsewhere: see ?global_method. The method holds the
# table's columns, with `item`, `origin` and `part` (a draw or a probability) as
# positions among the distinct `items`, `origins` and `parts`.

#' @rdname global_method
#' @export
stored_method <- function(table) {
  columns <- read_forecasts(check_table(table, "table"))
  method <- do.call(new_method, c("stored", columns))
  step <- \(key, id) (key - 1) * max(id) + id
  cell <- step(step(method$item, method$origin), method$horizon)
  again <- anyDuplicated(step(cell, method$part))
  if (again > 0) {
    abort_row(
      method, again, "repeats an earlier forecast",
      "Keep the rows of one method, and one row for each forecast."
    )
  }
  if (method$form == "quantile") {
    rows <- order(cell, method$parts[method$part])
    crossed <- diff(method$value[rows]) < 0 & diff(cell[rows]) == 0
    for (row in utils::head(rows[which(crossed) + 1], 1)) {
      abort_row(method, row, "has a quantile below that of a lower probability")
    }
    method$fractional <- any(method$value %% 1 != 0, na.rm = TRUE)
  }
  method
}

is_stored <- function(method) {
  inherits(method, "lumpy_stored")
}

# The method with its origins as the periods of the catalogue x.
on_calendar <- function(method, x) {
  origins <- method$origins
  dated <- inherits(origins, "Date")
  ends <- if (dated == is_dated(x$calendar)) {
    position_of(x$calendar, origins)
  } else {
    if (dated) NA * seq_along(origins) else origins
  }
  first_row <- \(odd) match(which(odd)[1], method$origin)
  absent <- !ends %in% seq_len(nrow(x))
  if (any(absent)) {
    abort_row(
      method, first_row(absent), "has an origin that is not in the data",
      paste0("The data has ", describe_demand(x), ".")
    )
  }
  if (anyDuplicated(ends)) {
    abort_row(
      method, first_row(duplicated(ends)),
      "has an origin in the same period as another"
    )
  }
  replace(method, "origins", list(period_at(x$calendar, ends)))
}

#' @export
method_caller.lumpy_stored <- function(method, x, periods, spec, h, ...) { # nolint
  origin <- period_at(x$calendar, periods)
  rows <- which(method$origin == match(origin, method$origins))
  longest <- max(0, method$horizon[rows])
  if (longest < max(h)) {
    abort_lumpy(c(
      "Method {.val {spec$label}} has no forecast from the origin
       {format(origin)}{if (longest > 0) paste(' for the horizon', max(h))}.",
      i = if (longest == 0) {
        "Its origins are {quoted_few(format(sort(method$origins)))}."
      }
    ), c("origin", "method"))
  }
  item <- match_codes(method$items, demand_items(x), say = invisible)
  rows <- rows[method$horizon[rows] <= max(h) & !is.na(item)[method$item[rows]]]
  parts <- unique(method$part[rows])
  shape <- c(max(h), ncol(x), max(1, length(parts)))
  check_cells(shape, "Take fewer items at a time.")
  values <- array(NA_real_, shape)
  values[cbind(
    method$horizon[rows], item[method$item[rows]],
    match(method$part[rows], parts)
  )] <- method$value[rows]
  if (method$form == "quantile" && length(parts) > 0) {
    values <- quantile_draws(values, method$parts[parts], !method$fractional)
  }
  array_caller(
    values, seq_len(ncol(x)), h,
    sprintf("The table lacks a forecast of it from %s.", format(origin))
  )
}

# Equally likely values whose quantiles at `probs` are those in the array's
# third dimension, and which lie on straight lines between them.
quantile_draws <- function(quantiles, probs, whole) {
  count <- min(2000, max(200, ceiling(1.5 / min(diff(c(0, sort(probs)))))))
  check_cells(c(dim(quantiles)[1:2], count), "Take fewer items at a time.")
  at <- (seq_len(count) - 0.5) / count
  at[ceiling(probs * count - 1e-9)] <- probs
  weights <- vapply(probs, function(prob) {
    shares <- as.double(probs == prob)
    stats::approx(c(-1, probs), c(shares[which.min(probs)], shares), at,
      rule = 2
    )$y
  }, at)
  draws <- tcrossprod(matrix(quantiles, ncol = length(probs)), weights)
  array(if (whole) round(draws) else draws, c(dim(quantiles)[1:2], count))
}

# It is an error to need the total of several `periods` from quantiles.
check_has_totals <- function(spec, periods) {
  method <- spec[["forecaster"]]
  if (is_stored(method) && method$form == "quantile" && any(periods > 1)) {
    abort_lumpy(c(
      "Method {.val {spec$label}} has quantiles of single periods, which do not
       give the total of {max(periods)}.",
      i = "Score them with {.code h = 1} or with {.val horizon} in {.arg by}, as
           in {.code by = c(\"item\", \"horizon\")}; or store sample paths."
    ), "method")
  }
}
