#' Plan again, as a plan was made
#'
#' @description
#' A plan keeps what was asked of it. `update()` asks the same of a new fit,
#' with the plan as `previous`. That is next month's plan:
#'
#' ```r
#' february <- update(january, fit)
#' february <- update(read_plan("january.xlsx"), fit)
#' ```
#'
#' Without a fit, it makes the same plan again with other terms:
#'
#' ```r
#' update(january, fill_rate = 0.98)
#' ```
#'
#' @details
#' A term that names an item column is read from the new fit's catalogue, so
#' join today's stock to that first. Values that were given by item follow their
#' items by name, and through [replace_items()]. A new item has no such value.
#' You are warned if the stock was given as numbers and you give no new ones.
#' Any transfers of [plan_transfers()] are worked out again, and a `next_review`
#' that has been used moves on to the next.
#'
#' Terms that you have edited in the plan, such as an item's lead time, last
#' until you give that term again. Your own `min_level` and `max_level` last
#' until you clear them: see [lumpy-terms]. Edits of the stock, and typed levels
#' and orders, hold for their own review only, so a new fit ends them.
#' @param object A [plan][lumpy-plan], or a result of [read_plan()].
#' @param fit A `lumpy_fit`, or `NULL` for the plan's own. A workbook has no
#'   fit, and so needs one.
#' @param ... [Terms][lumpy-terms], by name, to add or to replace. `NULL` drops
#'   a term.
#' @inheritParams forecast_hes
#' @return A [plan][lumpy-plan].
#' @examples
#' sales <- expand.grid(item = c("bolt", "seal"), period = 1:24)
#' sales$quantity <- rep(c(8, 0, 12, 3), 12)
#' fit <- fit_demand(as_demand(sales))
#' plan <- plan_stock(fit, 2, review_period = 1, on_hand = 5, pack_size = 4)
#'
#' later <- data.frame(item = "bolt", period = 25, quantity = 30)
#' again <- update(plan, update(fit, later), on_hand = c(11, 9))
#' again[c("item", "previous_level", "stock_level", "change", "order_quantity")]
#' @export
update.lumpy_plan <- function(object, fit = NULL, ..., threads = NULL) {
  plan <- current_plan(object, "object")
  request <- attr(plan, "request")
  if (is.null(fit)) {
    table <- request[["previous"]]
    table <- table[!is.na(table$item), ]
  } else {
    whole <- as_plan(attr(plan, "planned")$table, attributes(plan))
    table <- previous_table(with_given_bounds(whole))
  }
  repeat_request(
    plain_request(plan, same = is.null(fit)), table,
    fit %||% request$base %||% attr(plan, "fit"), rlang::list2(...),
    threads, !is.null(fit)
  )
}

#' @rdname update.lumpy_plan
#' @export
update.lumpy_written_plan <- function(object, fit, ..., threads = NULL) {
  fit <- check_fit(fit)
  previous <- read_previous(object)
  request <- attr(object, "request")
  request$edits[own_bound_terms] <- NULL
  request$edits <- c(request$edits, previous$edits)
  repeat_request(request, previous$table, fit, rlang::list2(...), threads, TRUE)
}

# `table` is the previous plan's, and `anew` has the terms that are given again.
repeat_request <- function(request, table, fit, anew, threads, later) {
  if (is.null(request$verb)) {
    abort_lumpy(c(
      "{.arg object} does not say how it was made, as in earlier versions.",
      i = "Give it to {.fn plan_stock} or {.fn optimise_stock} as
           {.arg previous}, with the terms."
    ))
  }
  fit <- check_fit(fit)
  transfers <- intersect(c("location", "transfer_cost"), names(request$given))
  taken <- c(verb_terms(request$verb), transfers)
  kept <- request$given[!names(request$given) %in% names(anew)]
  check_terms(c(kept, anew), taken)
  if (later) check_stock_kept(kept)
  given <- c(
    lapply(kept, values_by_name, fit$data), Filter(Negate(is.null), anew)
  )
  edits <- request$edits
  retargeted <- any(c("service_level", "fill_rate") %in% names(anew))
  edits[c(setdiff(names(anew), own_bound_terms), "target"[retargeted])] <- NULL
  if ("previous" %in% names(anew)) {
    other <- if (!is.null(given$previous)) read_previous(given$previous)
    table <- other$table
    request$accepted <- other[["accepted"]]
    edits <- merge_edits(other$edits, edits)
  } else if (!is.null(table)) {
    table[given_bounds[intersect(own_bound_terms, names(anew))]] <- NA_real_
  }
  given$previous <- new_previous(table, edits, accepted = request[["accepted"]])
  make_plan(request$verb, fit, given, threads)
}

# Values that were given by item, for the items of the catalogue `x`.
values_by_name <- function(value, x) {
  if (is.null(names(value))) {
    return(value)
  }
  names(value) <- current_names(names(value), x, say = invisible)
  edited_values(value, demand_items(x))
}

check_stock_kept <- function(given) {
  if (identical(given[["on_order"]], lapsed_matrix)) {
    abort_lumpy(c(
      "The plan's {.arg on_order} was a matrix, which holds for one review.",
      i = "Give today's, or {.code on_order = NULL}."
    ))
  }
  stock <- given[intersect(terms_with("today", TRUE), names(given))]
  stock <- Filter(is.numeric, stock)
  none <- vapply(stock, \(values) all(values %in% 0), NA)
  stale <- names(stock)[!none | names(stock) == "on_hand"]
  if (length(stale) > 0) {
    warn_lumpy(c(
      "The last plan's numbers are used again for {.arg {stale}}.",
      i = "Give today's, or the name of an item column."
    ), "stale")
  }
}
