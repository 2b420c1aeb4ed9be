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

#' @rdname demand
#' @export
print.lumpy_demand <- function(x, n = 6, ...) {
  x <- check_demand(x)
  shown <- seq_len(min(check_count(n, "n"), ncol(x)))
  last <- utils::tail(seq_len(nrow(x)), if (is_dated(x$calendar)) 6 else 12)
  corner <- t(submatrix(x$values, last, shown))
  dimnames(corner) <- list(
    demand_items(x)[shown], format_period(x$calendar, last)
  )
  print_wrapped("Demand for ", describe_demand(x), ".")
  if (!is.null(x$keys)) print_wrapped("Keys: ", toString(names(x$keys)), ".")
  if (!is.null(x$extra)) {
    print_wrapped("Per item: ", toString(names(x$extra)), ".")
  }
  out <- stockouts_until(x, nrow(x))
  if (NROW(out) > 0) {
    marked <- nrow(out) * if (out$item[1] == 0) ncol(x) else 1
    print_wrapped("Marked: ", counted(marked, "stock-out"), ".")
  }
  for (book in intersect(order_books, names(x))) {
    lines <- x[[book]]$lines
    print_wrapped(
      if (book == "orders") "On order: " else "Promised to customers: ",
      as_quantity(sum(lines$quantity, na.rm = TRUE)), " in ",
      counted(nrow(lines), "line"), "."
    )
  }
  if (!is.null(x$events)) {
    print_wrapped("Events: ", toString(names(x$events)), ".")
  }
  print(corner)
  if (length(corner) < length(x$values)) {
    print_wrapped(
      "These are the first items and last periods; as.matrix() gives all."
    )
  }
  invisible(x)
}

describe_demand <- function(x) {
  paste(counted(ncol(x), "item"), "over", describe_span(x$calendar, nrow(x)))
}
