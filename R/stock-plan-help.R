#' How to read a stock plan
#'
#' @description
#' A plan is the table that [plan_stock()] or [optimise_stock()] returns, with a
#' row for each item. This page describes its columns, the rules that can set a
#' level, and the service that the plan claims. A planner usually starts with
#' these columns:
#'
#' ```r
#' plan <- plan_stock(fit, lead_time = 2, on_hand = 5)
#' plan[c("item", "stock_level", "order_quantity", "rule", "status")]
#' ```
#'
#' A plan is a tibble of class `lumpy_plan`. It carries its fit and what was
#' asked of it as attributes, and keeps them through `[` and dplyr's verbs. So
#' it can be [edited][review_stock], and [made again][update.lumpy_plan] next
#' month.
#'
#' @section Columns:
#' Every plan has `item`, any keys, and these columns:
#'
#' | column | what it holds |
#' |---|---|
#' | `expected_demand` | the mean demand over the lead time and review period |
#' | `safety_stock` | the level less that demand |
#' | `stock_level` | the level to order up to |
#' | `reorder_point` | the stock position at or below which to order |
#' | `lead_time`, `review_period` | those times, in periods |
#' | `expected_service`, `expected_fill_rate` | the service of the level |
#' | `order_service`, `order_fill_rate` | the service of the actual order |
#' | `expected_stock` | the stock on hand at the end of that order's cycle |
#' | `status` | `"ok"`, or what is wrong with the item |
#' | `goal` | `"service_level"`, `"fill_rate"`, `"cost"` or `"optimised"` |
#' | `rule` | what set the level |
#'
#' It also has the goal's `target` or costs, and a column for each
#' [term][lumpy-terms] of an item that you gave. The `status` is `"not planned"`
#' if one of the item's terms is missing. Other columns depend on the terms:
#'
#' | column | given | what it holds |
#' |---|---|---|
#' | `order_quantity` | `on_hand` | the units to order now |
#' | `stock_value` | `price` | the value of the level |
#' | `order_value` | `price`, `on_hand` | the value of the order |
#' | `due_later` | open orders | units that come too late to count |
#' | `overdue` | open orders | units that should have come already |
#' | `standing_level` | `lost_sales` | the level to keep in a stock system |
#' | `previous_level` | `previous` | the level in the last plan |
#' | `change` | `previous` | why the level moved |
#' | `promised` | customers' orders | units that this review buys for |
#' | `promised_later` | customers' orders | units that later reviews buy for |
#' | `review_after` | `next_review` | the first day to order after this plan |
#' | `demands_met` | `count = "demands"` | the share of demands met in full |
#'
#' Some terms can make an order differ from what its level calls for. The plan
#' then has `order_rule`, which gives the cause: `"ceiling"` (a maximum or an
#' end date), `"cash"` or `"supplier"`. The units that were taken off the order
#' are in `put_off`, and those that were added are in `brought_forward`. The
#' cause is `"next_review"` or `"last_order"` if the item cannot be ordered now.
#' @section Which rule set the level:
#' | `rule` | the level is |
#' |---|---|
#' | `"service_level"`, `"fill_rate"` | the lowest that meets that target |
#' | `"cost"` | the one with the least expected cost |
#' | `"optimised"` | the one that [optimise_stock()] chose |
#' | `"min_fill_rate"`, `"min_level"` | raised to that floor |
#' | `"max_level"`, `"shelf_life"` | lowered to that maximum |
#' | `"min_order"` | lowered, since a whole pack or minimum is costly to hold |
#' | `"previous"` | the last plan's, since a change would gain little |
#' | `"end_date"` | 0, since an order would come after demand ends |
#' | `"last_order"` | for all the demand until its end |
#' | `"obsolete"` | 0, since the item no longer sells |
#' | `"dormant"` | 0, since the item has stopped selling or has yet to start |
#' | `"never sold"` | one typical order, since the item has yet to sell |
#' | `"no price"` | set for the catalogue's fill rate, for want of a price |
#' | `"no cover"` | 0, since the lead time and review period are both 0 |
#' | `"enough stock"` | at most what the item has; with lost sales only |
#' | `"by hand"` | your own: see [review_stock()] |
#' @section Levels that may surprise you:
#' If demand comes in whole numbers then so do levels, and the expected service
#' is usually above the target. A slow item's level can lie below its expected
#' demand, and its safety stock is then negative.
#'
#' A `fill_rate` asks for enough stock to meet a demand if one comes, however
#' unlikely that is, and in units it is ruled by the largest demands. The level
#' of a lumpy or new item may therefore exceed all that it has ever sold. The
#' other goals take account of how unlikely the demand is.
#'
#' You get a warning if levels of over five times all that their items have sold
#' hold over a quarter of the money, or without prices, of the units. The usual
#' remedies are `count = "demands"`, and the price as a covariate in
#' [fit_demand()].
#' @section What service is claimed:
#' `expected_service` and `expected_fill_rate` are the service that
#' `stock_level` gives. Packs, minimum orders and stock above the level give
#' more than that. `order_service` and `order_fill_rate` are therefore the
#' service of the order that is really made, in the cycle from its arrival to
#' the arrival of the next. `expected_stock` is what is on hand when that cycle
#' ends. Without `on_hand`, these three are averages over the long run.
#'
#' The service is `NA` where there is no basis for a claim:
#'
#' * The item's forecast is 0.
#' * The item has the status `"forecast lags demand"`. Its recent demand has
#'   clearly been more than twice the forecast, or above the forecast by more
#'   than the level allows for.
#' * The lead time and review period are both 0, which gets a warning.
#' * The item's demand ends before an order could arrive.
#'
#' The pooled method has neither of the first two faults.
#' @section Plans by cost:
#' An order by cost allows for leftover stock being held for up to three years
#' (at most 400 periods), as happens after a season or when an item is dying. It
#' also allows for the extra stock that a pack or minimum order brings. A pack
#' that holds many years' demand is therefore ordered only to fill a backorder.
#' @section Plans with lost sales:
#' With lost sales, the stock is projected to the time when the order arrives,
#' from what is on hand and when each delivery is due. `stock_level` is then the
#' stock position to order up to at this review only, and `standing_level` is
#' the level to keep in a stock system.
#' @seealso `vignette("policies")` derives the rules for costs and lost sales.
#' @name lumpy-plan
NULL
