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
#' [plan_stock()], [optimise_stock()], [stock_curve()], [backtest_stock()],
#' [explain_item()], [forecast_files()] and [forecast_partition()] share these
#' terms. Each refuses by name any term that it cannot honour. [lumpy-plan]
#' describes the plan that results.
#'
#' @section All the terms:
#' `r term_help()`
#'
#' Those from `optimise` to `weight` are for plans of the whole catalogue: see
#' [optimise_stock()]. The last five are for products in several locations: see
#' [optimise_network()] and [plan_transfers()].
#' @section Values per item:
#' A number that describes an item can be given in three ways: as one value for
#' all items, as one per item (matched by name if named), or as a string that
#' names a column of [item_data()]. [add_item_data()] joins such columns from
#' another table.
#'
#' A blank means that the item has no such rule if the term is a pack, a
#' minimum, a bound, a date, `reserved`, `order_cost`, `lead_time_sd`,
#' `shelf_life` or `supplier`. Otherwise an item whose value is missing, or
#' invalid in a column, gets `NA`, with one warning. A column with no usable
#' value is an error, and so is a target such as 95 for 0.95.
#'
#' A single number whose name is not an item is refused, unless the name is
#' plainly that of a setting or a statistic, such as `"lead_time"` or `"90%"`.
#' @section Lead time and review period:
#' Both are numbers of periods, whole or not, unless they have another unit (see
#' Units of time). If you give no `lead_time`, an item column with a name like
#' "lead time" is used.
#'
#' With a `review_period` of 0, demand is reordered in the period in which it
#' occurs. Give 1 if you order once a period, after it ends.
#'
#' With `lead_time_sd`, the lead time is lognormal. The standard deviation is in
#' the lead time's unit, unless its column's name states another, and is capped
#' at the lead time itself.
#' @section Days to order:
#' With `next_review`, an item is ordered on that day and then once every
#' `review_period`. A plan has the orders for the days that fall in its coming
#' period, and they cover the wait until then. Any other item gets no order, and
#' [review_stock()] lists it if it would run out. Give the days by item, or
#' named by supplier. An item with no day takes the first of its supplier's.
#'
#' A day that has passed is made up for at once, unless the `previous` plan
#' shows that it was used. So the same `next_review` serves month after month.
#'
#' Nothing is ordered after `last_order`. The last review before it buys for all
#' the demand until `end_date`, at the item's target or costs, and for all
#' customers' orders. If `next_review` is later, that review is held on the last
#' day. It is never put off for a supplier's minimum. In an optimised plan it
#' gets the catalogue's fill rate, comes first for the `cash`, and is no part of
#' the `budget`.
#' @section Targets and costs:
#' A plan has one goal: a `service_level`, a `fill_rate`, or the least cost
#' under a `holding_cost` and a `shortage_cost`. Targets lie above 0 and below
#' 1, and `min_fill_rate` may also be 0. A cycle runs from the arrival of one
#' review's order to that of the next.
#'
#' A `fill_rate` counts units, unless `count = "demands"`. It is then the share
#' of demands (periods with a demand) that are met in full. That suits spare
#' parts better, since a rare, huge order counts once, and metres are not added
#' to pieces.
#'
#' An `order_cost` needs a `holding_cost`, even if the goal is a target. A
#' `holding_rate` can take the place of a `holding_cost` if you give a `price`.
#' If the periods have no dates, it takes a year to be 12 periods.
#' @section Stock and packs:
#' Give `on_hand` to get an `order_quantity`. A plan with `on_order`,
#' `reserved`, `lost_sales`, `cash` or `supplier_minimum` needs it too. Orders
#' for fractional demand are rounded only if you give a `pack_size`.
#' @section Open orders:
#' If you give no `on_order`, the lines of [add_open_orders()] are used. If
#' there are none, and an item column with a name like "on order" is left
#' unused, you get a warning.
#'
#' `on_order` may also be a matrix with a row for each item, matched by its row
#' names if it has them. Each column holds what arrives before a coming period,
#' or on the date that names the column. A blank in an item column means that
#' nothing is on order, and an order with no date counts as there now.
#'
#' What is due by the day on which the lead time ends counts in full. That day
#' is found on the calendar, in the lead time's own unit. What is due after the
#' lead time and review period does not count. A delivery between the two counts
#' only as far as the item can wait for it and still keep its service. So a slow
#' item is not ordered again because a delivery is a little late, while a steady
#' one is ordered to bridge the wait. A plan shows what it counts as `on_order`,
#' and the rest as `due_later`.
#' @section Bounds:
#' `min_level` and `max_level` overrule everything else. An insurance spare with
#' a minimum is stocked even if it is obsolete or its demand has ended, and is
#' ordered as soon as it falls below that minimum. [optimise_stock()] counts the
#' cost and service of such bounds, and spends the rest elsewhere. A minimum
#' above the maximum is an error. If a bound comes from a column or from
#' `previous`, it is a warning instead, and the item is left unplanned.
#'
#' `min_fill_rate` is a floor too, counted in units. An obsolete item gets it
#' only with `keep_obsolete`.
#'
#' `shelf_life` sets a maximum, which is the median demand until a new unit
#' would expire. It supposes that the oldest stock sells first, and does not
#' know the age of what is on hand. If a pack or minimum order would take the
#' stock past a maximum, the order is rounded down, unless that leaves a
#' backorder or less than `min_level`.
#'
#' Demand stops after `end_date`, and nothing is stocked that would arrive
#' later. A last order is rounded to the nearest pack or minimum, and not up.
#' @section Min and max:
#' Order when the stock on hand and on order, less what is `reserved`, is at or
#' below `reorder_point`, and then order up to `stock_level`. Without an
#' `order_cost`, the reorder point is usually one unit below the level. For
#' demand in fractions, such as kilograms, it is the level itself, so any fall
#' is ordered.
#'
#' With `order_cost` and `holding_cost`, the gap between the point and the level
#' is chosen for the least cost of orders and stock, under a `shortage_cost` or
#' a service target. It allows for lumpy demand taking the stock well below the
#' point, and is at most three years' demand. The service that is claimed is
#' then an average over the long run, and a higher target may narrow the gap so
#' far that the level falls. [optimise_stock()] chooses each item's gap as if
#' for a fill rate of 90%. Under a `holding_rate`, an item without a price gets
#' no gap, and in a plan by cost it is not planned.
#'
#' With lost sales, `stock_level` and `reorder_point` hold for this review only.
#' `standing_level` is the level to keep in a stock system, with its reorder
#' point the same distance below. A level and point that have a gap are set as
#' if unmet demand waited, which is on the safe side.
#' @section Suppliers:
#' A `supplier_minimum` needs `supplier` and `price`. An order that is below the
#' minimum is topped up with that supplier's items that would be ordered
#' soonest, within their maximums and up to three years ahead. The order is put
#' off instead if holding it all until the next review costs more than the
#' shortages from waiting. Without a `shortage_cost`, a shortage is given the
#' cost that the item's level implies. An item below its `min_level` does not
#' wait if the order can be topped up.
#' @section Keeping the last plan's levels:
#' With `previous`, a level changes only when the change is worthwhile, and the
#' plan's `change` says why it moved. [update()][update.lumpy_plan] gives a plan
#' as `previous` and repeats its other terms too.
#'
#' * Under a target, a level stays if it still meets the target and is not much
#'   too high. That means at most a tenth above the new level, or no higher than
#'   would halve the shortages that the target allows.
#' * By cost, a level stays if its cost is within a tenth of the least.
#' * [optimise_stock()] changes a level only to save a tenth of its value, and
#'   still meets its goal.
#' * The gap between a level and its reorder point stays until it differs from
#'   the best gap by more than a quarter.
#'
#' You may type a `min_level` or `max_level` into the sheet "All items" of the
#' workbook. It comes back with `previous`, month after month, and overrules the
#' argument until you clear the cell. It outlasts a month in which the item is
#' missing, and follows [replace_items()]. If you give no such argument, all the
#' previous plan's bounds come back. `overrides` sets such bounds from R. It is
#' a data frame with the columns `item`, `min_level` and `max_level`, in which
#' an `NA` clears a bound that you set before.
#' @section Units of time:
#' A unit is `"period"`, `"day"`, `"working day"`, `"week"`, `"month"`,
#' `"quarter"`, `"year"` or `"hour"` (round the clock). Give one for all items,
#' one per item, or the name of a column of units.
#'
#' Times are converted to the catalogue's periods, and are not rounded. A month
#' has 30.44 days, and a working day is 7/5 of a day. In part of a period, a
#' steady item sells that part of its demand, while a lumpy one has that part of
#' its chance of a whole order. The unit of a time is the first of these that
#' exists:
#'
#' 1. the one in the cell, as in "2 weeks";
#' 2. `lead_time_unit`, or `review_period_unit`;
#' 3. the one in the column's name, as in "LT (d)" or "Lieferzeit Tage", or in a
#'    column of units beside it;
#' 4. the catalogue's period.
#'
#' An error of class `lumpy_error_ambiguous` asks for the unit, and lists the
#' arguments that settle it, when a column:
#'
#' * has no unit, and its values are far longer than the history, are typically
#'   over 20 weeks or 12 months, or look like days (7, 14, 30);
#' * is in hours, which may be working hours, or states two units;
#' * is in days or the like, and the periods have no dates.
#'
#' In a column, a placeholder such as 999 gets `NA`, and so does a rare value
#' that is years long and far above the others. Numbers that you give directly
#' are used as they are. They get a warning if they have no unit and are far
#' longer than a history of weeks or longer periods.
#' @section Obsolete items:
#' An item that has stopped selling gets a level of 0 and the status
#' `"obsolete"`. It must have had no demand for `n` years, where `n` is at least
#' 2, and [classify_demand()]'s `silence_probability` to the power `n` must be
#' under one in a million. That is a probability under 0.001 after two years, or
#' under 0.06 after five.
#'
#' An item that has never sold in two years or more also gets a level of 0, but
#' keeps the status `"no demand"`. Here a year is at least 4 periods, and is 18
#' if the periods have no dates. Stock-outs and off seasons do not count as time
#' without demand. With `keep_obsolete = TRUE`, all these items are stocked like
#' any other.
#' @section Items that are dormant, or have never sold:
#' The pooled method expects such items to sell only because others have started
#' to, which is too little to order much on.
#'
#' * An item that has been observed, and is dormant with a probability of at
#'   least 0.8 (see `vignette("pooled")`), gets a level of 0 until it sells,
#'   unless you give `keep_obsolete = TRUE`.
#' * Any other that has never sold gets at most one typical order, which is the
#'   median size for items with its covariates.
#'
#' The plan claims the service of that level, and a `min_level` or a
#' `min_fill_rate` takes it higher.
#' @section Terms in a backtest:
#' [backtest_stock()] simulates the stock through many reviews, which changes
#' how some terms work:
#'
#' * `on_hand` is the opening stock. Today's orders are left out, and
#'   `on_order`, `reserved`, `next_review` and `last_order` are refused.
#' * `previous = TRUE` keeps levels steady from one review to the next. A plan
#'   as `previous` does the same, starting from its own levels.
#' * `cash` is the limit at each review, and needs one `review_period` for all
#'   the items that are bought.
#' * With `location` and `transfer_time`, the plans are those of
#'   [optimise_network()]. Service is that of the customers, and purchases are
#'   the warehouse's. With `location` alone, a surplus moves at each review, as
#'   in [plan_transfers()].
#' * `shelf_life` limits the orders, but no stock expires.
#' * With `lead_time_sd`, lead times drift so slowly that no order overtakes
#'   another.
#'
#' If a lead time or review period is not whole, it matters when in a period the
#' demand came, and the history does not say. Each period's demand is then split
#' into equal orders at random moments. Their size is the variance of the item's
#' demands over their mean, before the hold-out, and is at least a lumpy item's
#' whole order. A steady item's demand is thus spread through the period, and a
#' lumpy item's comes at once.
#'
#' The random numbers depend on each item's name, so every method and every run
#' gets the same ones.
#' @name lumpy-terms
NULL
