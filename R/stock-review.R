#' List the items of a plan that you should check
#'
#' @description
#' `review_stock()` picks out the items whose level, order or stock needs a
#' planner's attention, and gives the reason in words:
#'
#' ```r
#' review_stock(plan)
#' review_stock(plan, previous = "last-month.xlsx")
#' ```
#'
#' The list is ranked by the money at stake, or by units if the plan has no
#' prices. An item can be listed for more than one reason.
#'
#' @section Reasons:
#' These kinds of reason need a plan that was made with `on_hand`:
#'
#' * `"shortage"`: the item has backorders, or is likely to run out before the
#'   next delivery. An item that the plan leaves unstocked is listed only for
#'   backorders, or for a customer's order that cannot be met in time. The
#'   shortfall is at stake.
#' * `"waits"`: the item is likely to run out, and cannot be ordered before its
#'   `next_review` or after its `last_order`. The shortfall is at stake.
#' * `"late"`: the item is ordered although more is `due_later`. The smaller of
#'   the two amounts is at stake.
#' * `"overdue"`: an open order was due before the history ends. That order is
#'   at stake.
#' * `"dead"`: the item is obsolete and has stock, all of which is at stake.
#' * `"excess"`: with the order, the stock is above the level by more than two
#'   years' demand and by more than half the level. The excess is at stake.
#' * `"outlasts"`: some stock will probably be unsold at the end date or when it
#'   expires. That stock is at stake.
#' * `"put off"`: the order was cut for cash, a supplier's minimum or a maximum.
#'   The cut is at stake.
#' * `"early"`: the order was raised to reach a supplier's minimum. The rise is
#'   at stake.
#'
#' These concern how the level was set:
#'
#' * `"capped"`: a maximum, or the cost of a whole pack, leaves over a fifth of
#'   demand unmet. That demand is at stake.
#' * `"dear"`: [optimise_stock()] has left the item to run out in most cycles.
#'   The unmet demand is at stake.
#' * `"dormant"`: the item has probably stopped selling, and is not stocked. Its
#'   expected demand is at stake. If it has no stock, which may be the cause, a
#'   whole demand is: see [mark_stockouts()].
#' * `"floor"`: a `min_level` holds a safety stock of over two years' demand,
#'   which is at stake.
#' * `"freak"`: one outlying order accounts for a third or more of the level.
#'   That part is at stake.
#' * `"scaled"`: sales during a recent stock-out were scaled up, and account for
#'   a third or more of the level. That part is at stake.
#' * `"spike"`: a recent order of at least twice the level is taken as a
#'   one-off. Its excess over the level is at stake.
#' * `"change"`: the level differs from `previous` by over a third, or is among
#'   the ten changes of over a tenth with most at stake. A change of one unit is
#'   never listed.
#' * `"edited"`: you set the level, the reorder point or the order. The change
#'   is at stake.
#' * `"unplanned"`: data are missing, so the item has no level or order. What is
#'   at stake is unknown.
#'
#' These mean that the history is a weak basis for the level, and the whole
#' level is at stake:
#'
#' * `"new"`: the item first sold recently.
#' * `"stale"`: the item has not been observed recently.
#' * `"thin"`: it has had under three demands, or the level exceeds all that it
#'   has sold. A history of under 12 periods is scaled up to that many.
#' * `"faded"`: the level is over five times the last three years' sales.
#' * `"off season"`: it is stocked, although under a tenth of its usual demand
#'   is expected.
#' * `"lagging"`: recent demand is well above the forecast.
#'
#' Recent means the last 3 periods, or the last tenth of the history if that is
#' longer.
#'
#' @section Accepting a reason:
#' In the sheet "Review" of the plan's [workbook][write_plan], type anything in
#' the column "Accepted". With that workbook as `previous`, the line stays away,
#' month after month. It comes back if the item has another kind of reason, if
#' the units at stake grow by over half, or if the reason goes and later
#' returns. The sheet "Accepted" lists such lines, and deleting one there brings
#' it back.
#'
#' @section Edits:
#' You may change a plan's terms, targets, levels, reorder points and orders.
#' Every function that takes a plan then makes it again, with your edits.
#'
#' An edited term is planned under the whole request, so the cash, the budget,
#' the suppliers' minimums and any transfers still hold, and other items may
#' change. An edited `on_order` replaces the item's dated orders.
#'
#' A level, a reorder point or an order that you type is kept as it is, and
#' moves no other item's level. A typed level gets the `rule` `"by hand"`. A
#' typed order changes no other purchase, except that a warehouse's order
#' follows its branches'. You are warned if it breaks the cash, a pack or a
#' minimum. A column of your own is carried along, and means nothing.
#'
#' @param plan A [plan][lumpy-plan] from [plan_stock()] or [optimise_stock()],
#'   or some of its rows. It must still carry its fit.
#' @param previous An earlier plan, or the path of its workbook from
#'   [write_plan()]. `NULL` means the one that the plan was made with, if any.
#' @param ... Must be empty.
#' @param min_value Number: reasons with less than this at stake are left out.
#'   `NULL` means a thousandth of the value of the plan's levels, or the value
#'   of 20 average items if that is less. With `NULL`, all backorders, overdue
#'   orders and edits are listed.
#' @return A tibble of `item`, any keys, `reason` (in words), `value`, `kind`,
#'   `units` (at stake), `stock_level` and any `order_quantity`.
#' @examples
#' y <- simulate_demand(50, 36, probability = 0.4, seed = 1)
#' y[35, 7] <- 400
#' sales <- as_demand(ts(y, 2024, frequency = 12))
#' plan <- plan_stock(fit_demand(sales), lead_time = 2, price = 10)
#' review_stock(plan)
#'
#' # If that order was a one-off, leave its month out as one that tells nothing.
#' one_off <- data.frame(item = "Series 7", month = "2026-11")
#' sales <- mark_stockouts(sales, one_off)
#' review_stock(plan_stock(fit_demand(sales), 2, price = 10), previous = plan)
#' @export
review_stock <- function(plan, previous = NULL, ..., min_value = NULL) {
  check_dots(...)
  case <- with_plan_before(plan_case(plan), previous)
  without_accepted(review_case(case, min_value), case)$open
}

# Splits a review into the lines that are `open`, and the `accepted` ones that
# still hold. Those are a table of `item`, `kind` and the `units` that were at
# stake when a planner accepted them.
without_accepted <- function(review, case) {
  accepted <- case[["accepted"]]
  if (NROW(accepted) == 0) {
    return(list(open = review))
  }
  accepted$item <- current_names(accepted$item, case$fit$data, say = invisible)
  accepted <- accepted[order(-accepted$units), ]
  at <- vctrs::vec_match(review[c("item", "kind")], accepted[c("item", "kind")])
  same <- !is.na(at) & !(review$units > 1.5 * accepted$units[at]) %in% TRUE
  list(open = review[!same, ], accepted = accepted[unique(at[same]), ])
}

review_case <- function(case, min_value = NULL) {
  plan <- case$plan
  before <- case[["before"]]
  price <- plan[["price"]] %||% rep(1, nrow(plan))
  # An item without a price is weighed at the usual one.
  weight <- replace(price, is.na(price), stats::median(price, na.rm = TRUE))
  stock <- sum(weight * plan$stock_level, na.rm = TRUE)
  least <- check_numbers(
    min_value %||% (stock * min(1e-3, 20 / nrow(plan))), "min_value", 0, Inf,
    single = TRUE
  )
  found <- vctrs::vec_rbind(
    shortages(case), surpluses(case), large_orders(case), scaled_sales(case),
    weak_histories(case), changes(plan, before, weight), overdue_orders(plan),
    edits(case, "stock_level", "level"), edits(case, "order_quantity", "order"),
    edits(case, "reorder_point", "reorder point"), unplanned(plan),
    adjusted_orders(plan), bounded_levels(case), outlasting_stock(case),
    broken_promises(case), waiting_shortages(case), dormant_items(case)
  )
  stake <- found$units * weight[found$row]
  owed <- owed_stock(plan)[found$row] > 0 & found$kind == "shortage"
  always <- is.null(min_value) & (owed | found$kind %in% c("overdue", "edited"))
  kept <- which(stake >= least | is.na(stake) | always)
  found <- found[kept[order(-stake[kept])], ]
  ids <- names(item_frame(case$fit$data))
  vctrs::vec_cbind(
    plain_frame(plan, found$row, ids),
    reason = found$reason, value = found$units * price[found$row],
    kind = found$kind, units = found$units,
    plain_frame(plan, found$row, c("stock_level", "order_quantity"))
  )
}
