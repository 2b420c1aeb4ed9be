# A catalogue as a matrix or a frame, and result frames with a row per item.

# A result frame: `item`, its keys, then the columns in `...`, with `each` rows
# per item. A key that has the name of a result column gets the suffix "_key".
item_frame <- function(x, ..., each = 1L) {
  columns <- rlang::list2(...)
  ids <- c(list(item = demand_items(x)), x$keys)
  clash <- c(FALSE, names(ids)[-1] %in% c("item", names(columns)))
  names(ids)[clash] <- paste0(names(ids)[clash], "_key")
  if (each != 1) {
    ids <- lapply(ids, vctrs::vec_rep_each, each)
  }
  rows <- length(ids$item)
  columns <- lapply(columns, function(column) {
    if (length(column) == rows) column else rep(column, length.out = rows)
  })
  tibble::new_tibble(c(ids, columns), nrow = rows)
}

result_frame <- function(x, columns) {
  if (is.null(x)) tibble::as_tibble(columns) else item_frame(x, !!!columns)
}

#' @rdname demand
#' @export
as.matrix.lumpy_demand <- function(x, ..., event = NULL, h = 0) {
  x <- check_demand(x)
  if (is.null(event)) {
    return(label_matrix(x$values, x))
  }
  if (is.null(x$events)) abort_lumpy("The catalogue has no events.")
  event <- x$events[[check_choice(event, "event", names(x$events))]]
  periods <- nrow(x) + check_count(h, "h", 0, limits$lead_time)
  marks <- with_ongoing(event$marks, event$ongoing, periods, ncol(x))
  event$marks <- marks_until(marks, periods)
  x$values <- event_values(event, periods, ncol(x))
  label_matrix(x$values, x)
}

label_matrix <- function(values, x) {
  periods <- if (is_dated(x$calendar)) format(all_periods(x))
  attributes(values) <- list(
    dim = dim(x), dimnames = list(periods, demand_items(x))
  )
  values
}

#' @export
is.na.lumpy_demand <- function(x) {
  is.na(as.matrix(x))
}

#' @export
t.lumpy_demand <- function(x) {
  t(as.matrix(x))
}

#' @rdname demand
#' @exportS3Method tibble::as_tibble
as_tibble.lumpy_demand <- function(x, ...) { # nolint: object_name_linter.
  x <- check_demand(x)
  check_cells(c(dim(x), 3), "Take fewer items, with {.code x[, items]}.")
  item_frame(
    x,
    period = all_periods(x), quantity = as.vector(x$values), each = nrow(x)
  )
}

#' @rdname demand
#' @export
as.data.frame.lumpy_demand <- function(x, ...) {
  as.data.frame(as_tibble.lumpy_demand(x))
}
