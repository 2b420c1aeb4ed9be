#' A catalogue of demand
#'
#' [read_demand()] and [as_demand()] return a `demand` object: a list that holds
#' a periods x items matrix, its calendar, the items' keys, and any other
#' per-item columns. For arithmetic, or to change values, use `as.matrix()`.
#'
#' @param x A `demand` object.
#' @param i,j The periods and the items to keep, as in a matrix. `i` is
#'   numeric, logical or a vector of dates, and must pick consecutive periods;
#'   `j` is numeric, logical or character. `x[j]` picks items.
#' @param n Whole number: the most items to print.
#' @param ... Ignored.
#' @return `as.matrix()` gives the periods x items matrix, with the items as
#'   column names. `as.data.frame()` and `tibble::as_tibble()` give a long
#'   frame of `item`, any keys, `period` and `quantity`. `item_data()` gives a
#'   tibble with one row per item: its keys and other columns, such as lead
#'   time or price. `summary()` gives each item's observed `periods`, `demands`,
#'   `total` and `mean`. `[` gives a `demand` object.
#' @examples
#' x <- as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' x
#' dim(x)
#' as.matrix(x[2:4, "bolt"])
#' as.data.frame(x)
#' item_data(x)
#' @name demand
NULL

demand_format <- 1L

# `values` is kept as it came, names or not, so that it is never copied.
# `items` is NULL where the column names or positions serve. `columns` has the
# roles of a long table's columns, for reading more of it.
new_demand <- function(values, calendar, items = NULL, keys = NULL,
                       extra = NULL, columns = NULL) {
  structure(
    list(
      format = demand_format, values = values, calendar = calendar,
      items = items, keys = keys, extra = extra, columns = columns
    ),
    class = c("lumpy_demand", "demand")
  )
}

is_demand <- function(x) {
  inherits(x, "lumpy_demand")
}

demand_items <- function(x) {
  x$items %||% item_names(x$values)
}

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

#' @rdname demand
#' @export
item_data <- function(x, ...) {
  check_dots(...)
  x <- to_demand(x)
  extra <- as.list(x$extra)
  names(extra)[names(extra) == "item"] <- "item_data"
  vctrs::vec_cbind(item_frame(x), !!!extra, .name_repair = "unique")
}

#' @export
dim.lumpy_demand <- function(x) {
  dim(.subset2(x, "values"))
}

#' @export
dimnames.lumpy_demand <- function(x) {
  list(NULL, demand_items(x))
}

#' @rdname demand
#' @export
as.matrix.lumpy_demand <- function(x, ...) {
  label_matrix(check_demand(x)$values, x)
}

label_matrix <- function(values, x) {
  periods <- if (is_dated(x$calendar)) format(all_periods(x))
  attributes(values) <- list(
    dim = dim(x), dimnames = list(periods, demand_items(x))
  )
  values
}

all_periods <- function(x) {
  period_at(x$calendar, seq_len(nrow(x)))
}

#' @rdname demand
#' @exportS3Method tibble::as_tibble
as_tibble.lumpy_demand <- function(x, ...) { # nolint: object_name_linter.
  check_demand(x)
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

#' @rdname demand
#' @export
`[.lumpy_demand` <- function(x, i, j, ...) {
  check_demand(x)
  if (nargs() == 2) {
    return(if (missing(i)) x else x[, i])
  }
  rows <- if (missing(i)) seq_len(nrow(x)) else pick_periods(x, i)
  columns <- if (missing(j)) seq_len(ncol(x)) else pick_items(x, j, "j")
  new_demand(
    cells(x$values, rows, columns),
    shift_calendar(x$calendar, rows[1] - 1),
    demand_items(x)[columns], x$keys[columns, ], x$extra[columns, ], x$columns
  )
}

pick <- function(index, n, names, arg, noun) {
  at <- tryCatch(
    vctrs::vec_as_location(index, n, names, missing = "error", arg = arg),
    error = function(e) {
      abort_lumpy("{.arg {arg}} must pick {noun}s that exist.", parent = e)
    }
  )
  if (length(at) == 0 || anyDuplicated(at)) {
    abort_lumpy("{.arg {arg}} must pick at least one {noun}, and none twice.")
  }
  at
}

pick_items <- function(x, index, arg) {
  pick(index, ncol(x), demand_items(x), arg, "item")
}

pick_periods <- function(x, index) {
  if (inherits(index, "Date") && is_dated(x$calendar)) {
    index <- format(period_at(x$calendar, position_of(x$calendar, index)))
  }
  rows <- pick(index, nrow(x), format(all_periods(x)), "i", "period")
  if (any(diff(rows) != 1)) {
    abort_lumpy("{.arg i} must pick consecutive periods, oldest first.")
  }
  rows
}

#' @rdname demand
#' @export
print.lumpy_demand <- function(x, n = 6, ...) {
  check_demand(x)
  shown <- seq_len(min(check_count(n, "n"), ncol(x)))
  last <- utils::tail(seq_len(nrow(x)), if (is_dated(x$calendar)) 6 else 12)
  corner <- t(cells(x$values, last, shown))
  dimnames(corner) <- list(
    demand_items(x)[shown], format_period(x$calendar, last)
  )
  say("Demand for ", describe_demand(x), ".")
  if (!is.null(x$keys)) say("Keys: ", toString(names(x$keys)), ".")
  if (!is.null(x$extra)) say("Per item: ", toString(names(x$extra)), ".")
  print(corner)
  if (length(corner) < length(x$values)) {
    say("These are the first items and last periods; as.matrix() gives all.")
  }
  invisible(x)
}

describe_demand <- function(x) {
  paste(counted(ncol(x), "item"), "over", describe_span(x$calendar, nrow(x)))
}

say <- function(...) {
  writeLines(unlist(lapply(paste0(...), function(line) {
    strwrap(line, getOption("width"), exdent = 2 * startsWith(line, "* "))
  })))
}
