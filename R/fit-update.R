#' Add new periods to a fit
#'
#' The method is run again over the old and new periods, so the time taken grows
#' with the whole history. The start, the factors and anything else that was
#' learned stay as they were; fit again to learn them afresh. ADIDA and IMAPA
#' choose their blocks and factors anew.
#'
#' Items are matched by name, or by position if `new_data` has no names. An
#' item that a table or a `demand` object leaves out sold nothing; a matrix
#' must have every item. An item that is new, or had no demand before, starts
#' from its first demand. Where the factors differ by item, a new one gets
#' their median.
#'
#' Periods that overlap the fit's are an error. A gap counts as no demand, with
#' a warning. A plain vector or matrix has no calendar, and is taken to follow
#' on. Per-item columns such as stock on hand take the new table's values; an
#' item without a row there keeps its old ones.
#'
#' @param object A `lumpy_fit` from [fit_demand()].
#' @param new_data The periods after the fit's last, as anything that
#'   [as_demand()] takes. For a fit of several items, a numeric vector is one
#'   period.
#' @inheritParams forecast_hes
#' @return A `lumpy_fit` of the old and new periods.
#' @examples
#' fit <- fit_demand(c(0, 2, 0), "croston", init = "first")
#' forecast(update(fit, c(0, 4)))
#' @export
update.lumpy_fit <- function(object, new_data, threads = NULL, ...) {
  check_dots(...)
  object <- check_fit(object, "object")
  threads <- check_threads(threads)
  x <- append_demand(
    object$data, later_demand(object$data, new_data, "new_data")
  )
  spec <- object$spec
  spec[c("alpha", "beta")] <- lapply(spec[c("alpha", "beta")], function(f) {
    if (length(f) == 1) f else c(f, rep(stats::median(f), ncol(x) - length(f)))
  })
  new_fit(x, spec, object$window, threads)
}

append_demand <- function(x, later) {
  values <- matrix(NA_real_, nrow(x) + nrow(later$values), ncol(later$values))
  values[seq_len(nrow(x)), seq_len(ncol(x))] <- x$values
  values[-seq_len(nrow(x)), ] <- later$values
  x$extra <- refresh_columns(x$extra, later$extra)
  new <- later$new
  if (is.null(new)) {
    items <- x$items %||% colnames(x$values)
    return(new_demand(values, x$calendar, items, x$keys, x$extra, x$reading))
  }
  inform_lumpy(
    "Added {counted(ncol(new), 'new item')}, such as
     {.val {demand_items(new)[1]}}."
  )
  new_demand(
    values, x$calendar, c(demand_items(x), demand_items(new)),
    append_rows(x$keys, new$keys, ncol(new)),
    append_rows(x$extra, new$extra, ncol(new)), x$reading
  )
}

# Newer per-item values, such as stock on hand, replace older ones.
refresh_columns <- function(table, newer) {
  for (name in intersect(names(table), names(newer))) {
    known <- which(!is.na(newer[[name]]))
    both <- append_rows(table[name], newer[known, ], length(known))[[1]]
    table[[name]] <- both[replace(
      seq_len(nrow(table)), known, nrow(table) + seq_along(known)
    )]
  }
  table
}

# Adds n rows to a per-item table. They are NA where `more` lacks a column or
# has it in a type that does not fit.
append_rows <- function(table, more, n) {
  if (is.null(table)) {
    return(NULL)
  }
  tibble::as_tibble(Map(function(column, name) {
    tryCatch(
      vctrs::vec_c(column, more[[name]] %||% rep(NA, n)),
      vctrs_error = function(e) vctrs::vec_c(column, rep(NA, n))
    )
  }, table, names(table)))
}
