#' The terms of a stock plan
#'
#' @description
#' The terms are what a stock plan needs to know besides the forecast: lead
#' times, stock, prices, packs, targets and your own rules. You give them by
#' name. Here two come from item columns, and the others hold for all items:
#'
#' ```r
#' plan_stock(fit, lead_time = "lead_days", lead_time_unit = "day",
#'            review_period = 1, on_hand = "stock", pack_size = 6)
#' ```
#'
#' A term that describes an item can be one value for all items, one per item
#' (matched by name if named), or the name of a column of [item_data()]. A blank
#' pack, minimum, bound, date, supplier or the like means that the item has no
#' such rule. An item that lacks any other value gets `NA`, with one warning.
#'
#' [lumpy-plan] describes the plan that results, and `vignette("policies")` says
#' how it is worked out.
#'
#' @section All the terms:
#' The last column says which functions take a term: [plan_stock()] (P),
#' [optimise_stock()] (O), [optimise_network()] (N), [stock_curve()] (C),
#' [backtest_stock()] (B), and [forecast_files()] and [forecast_partition()]
#' (F). The others refuse it by name.
#'
#' `r term_help()`
#' @section Times:
#' If you give no `lead_time`, an item column with a name like "lead time" is
#' used. With a `review_period` of 0, demand is reordered in the period in which
#' it occurs. Give 1 if you order once a period, after it ends. With
#' `lead_time_sd`, which is capped at the lead time, the lead time is lognormal.
#'
#' A time's unit is `"period"`, `"day"`, `"working day"`, `"week"`, `"month"`,
#' `"quarter"`, `"year"` or `"hour"` (round the clock). It is the first of these
#' that exists:
#'
#' 1. the one in the cell, as in "2 weeks";
#' 2. the term for it, such as `lead_time_unit`, which may differ by item;
#' 3. the one in the column's name, as in "LT (d)", or in a column beside it;
#' 4. the catalogue's period.
#'
#' Times are not rounded. A month has 30.44 days, and a working day is 7/5 of a
#' day. If a column's unit is in doubt, as when its values look like days, an
#' error of class `lumpy_error_ambiguous` asks for it. A placeholder such as 999
#' gets `NA`.
#'
#' With `next_review`, an item is ordered on that day and then once every
#' `review_period`. Give the days by item, or named by supplier. A plan has the
#' orders for the days in its coming period, and [review_stock()] lists any
#' other item that would run out. A day that has passed is made up for at once,
#' unless the `previous` plan used it, so the same `next_review` serves month
#' after month.
#'
#' Demand stops after `end_date`, and nothing is ordered after `last_order`. The
#' last review before that buys for all the demand until `end_date`. It is never
#' put off for a supplier's minimum, comes first for the `cash`, and is no part
#' of the `budget`.
#' @section Targets and costs:
#' A plan has one goal: a `service_level`, a `fill_rate`, or the least cost
#' under a `holding_cost` and a `shortage_cost`. Targets lie between 0 and 1. A
#' cycle runs from the arrival of one review's order to that of the next.
#'
#' A `fill_rate` counts units, unless `count = "demands"`. It is then the share
#' of demands (periods with a demand) that are met in full. That suits spare
#' parts better, since a rare, huge order counts once, and metres are not added
#' to pieces.
#'
#' With a `price`, a `holding_rate` can take the place of a `holding_cost`. If
#' the periods have no dates, it takes a year to be 12 periods.
#' @section Stock and orders:
#' Give `on_hand` to get an `order_quantity`. An item is ordered when its stock
#' on hand and on order, less what is `reserved`, is at or below its
#' `reorder_point`, and then up to its `stock_level`. The point is usually one
#' unit below the level. With an `order_cost` and a `holding_cost` it is lower,
#' for the least cost of orders and stock. Orders for fractional demand are
#' rounded only if you give a `pack_size`.
#'
#' If you give no `on_order`, the lines of [add_open_orders()] are used.
#' `on_order` may also be a matrix with a row for each item, whose columns hold
#' what arrives before each coming period, or on the date that names them. An
#' order with no date counts as there now, and one that is due by the end of the
#' lead time counts in full. A later one counts only as far as the item can wait
#' for it, and the plan shows the rest as `due_later`.
#'
#' An order that is below its `supplier_minimum` is topped up with that
#' supplier's items that would be ordered soonest. It is put off instead if that
#' costs less, unless an item is below its `min_level`.
#'
#' With lost sales, `stock_level` and `reorder_point` hold for this review only.
#' `standing_level` is the level to keep in a stock system, with its reorder
#' point the same distance below.
#' @section Bounds:
#' `min_level` and `max_level` overrule everything else, so an insurance spare
#' with a minimum is stocked even if it is obsolete. [optimise_stock()] counts
#' the cost and service of such bounds, and spends the rest elsewhere.
#' `min_fill_rate` is a floor too, counted in units.
#'
#' `shelf_life` sets a maximum, which is the median demand until a new unit
#' would expire. It does not know the age of what is on hand. If a pack or
#' minimum order would take the stock past a maximum, the order is rounded down,
#' unless that leaves a backorder or less than `min_level`.
#' @section From one plan to the next:
#' With `previous`, a level changes only when the change is worthwhile, and the
#' plan's `change` says why it moved. [update()][update.lumpy_plan] gives a plan
#' as `previous` and repeats its other terms too.
#'
#' You may type a `min_level` or `max_level` into the sheet "All items" of the
#' workbook. It comes back with `previous`, month after month, and overrules the
#' argument until you clear the cell. It outlasts a month in which the item is
#' missing, and follows [replace_items()]. If you give no such argument, all the
#' previous plan's bounds come back. `overrides` sets such bounds from R. It is
#' a data frame with the columns `item`, `min_level` and `max_level`, in which
#' an `NA` clears a bound that you set before.
#' @section Items that do not sell:
#' | an item that | gets | unless it has |
#' |---|---|---|
#' | is obsolete | no stock | a `min_level` |
#' | is dormant | no stock, until it sells | a `min_level` or `min_fill_rate` |
#' | has yet to sell | at most one typical order | the same |
#'
#' An item is obsolete if it has had no demand for at least two years, and that
#' is very unlikely at its earlier pace, or it has never sold. Only the pooled
#' method finds an item dormant, or expects one to sell that never has. With
#' `keep_obsolete = TRUE`, obsolete and dormant items are stocked too.
#' @name lumpy-terms
NULL
