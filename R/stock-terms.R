#' The terms of a stock plan
#'
#' The terms are the times, stock, prices and packs that [plan_stock()] lists as
#' its arguments, and the rules on this page. [plan_stock()],
#' [optimise_stock()], [stock_curve()], [backtest_stock()], [explain_item()],
#' [forecast_files()] and [forecast_partition()] take them by name. A function
#' that cannot honour a term refuses it. For each of these, a blank means no
#' such rule.
#'
#' | term | type | what it says |
#' |---|---|---|
#' | `min_level`, `max_level` | numbers | your bounds on `stock_level` |
#' | `min_fill_rate` | numbers | the least fill rate that an item must get |
#' | `reserved` | numbers | units that are promised, on top of the forecast |
#' | `end_date` | dates, or period numbers | the last day with any demand |
#' | `shelf_life` | times | how long a unit keeps, in `shelf_life_unit` |
#' | `order_cost` | numbers | what an order line costs |
#' | `holding_rate` | numbers | a year's `holding_cost`, as a share of `price` |
#' | `supplier` | text or numbers | whom the item is bought from |
#' | `supplier_minimum` | numbers | the least value of an order to them |
#' | `previous` | plan or path | the last plan, or its workbook |
#' | `overrides` | data frame | bounds that you set for some items |
#'
#' @section Bounds:
#' `min_level` and `max_level` overrule everything else, so an insurance spare
#' is stocked even if it is obsolete or its demand has ended, and is ordered as
#' soon as it falls below the minimum. [optimise_stock()] counts their cost and
#' service, and spends the rest elsewhere. A minimum above the maximum is an
#' error, or in a column a warning that leaves the item unplanned.
#'
#' `shelf_life` is a maximum too: the median demand until a new unit would
#' expire. It supposes that the oldest stock sells first, and does not know the
#' age of what is on hand. An order that a pack or minimum would take past a
#' maximum is rounded down, unless that leaves a backorder or less than
#' `min_level`.
#'
#' Demand stops after `end_date`, and nothing is stocked that would arrive
#' later. A last order is rounded to the nearest pack or minimum, and not up.
#' @section Min and max:
#' Order when the stock on hand and on order, less what is `reserved`, is at or
#' below `reorder_point`, and then order up to `stock_level`. Without an
#' `order_cost` the point is one unit below the level. For demand in fractions,
#' such as kilograms, it is the level itself: any fall is ordered.
#'
#' With `order_cost` and `holding_cost`, the gap between the two has the least
#' cost of orders and stock, under a `shortage_cost` or a service target. It
#' allows for lumpy demand falling well past the point, and is at most three
#' years' demand. The service that is claimed is then an average over the long
#' run, and a higher target may narrow the gap so far that the level falls.
#' [optimise_stock()] takes each item's gap for a fill rate of 90%. Under a
#' `holding_rate`, a year without dates is 12 periods, and an item without a
#' price gets no gap.
#'
#' With lost sales, `stock_level` and `reorder_point` hold for this review only.
#' `standing_level` is the level to keep in a stock system, with its point the
#' same distance below. A min and max with a gap are set as if demand waited,
#' which is on the safe side.
#' @section Suppliers:
#' An order that is below its `supplier_minimum` is filled with that supplier's
#' items that would be ordered soonest, within their maximums and up to three
#' years ahead. It is put off instead if holding it all until the next review
#' costs more than the shortages of waiting. Without a `shortage_cost`, a
#' shortage costs what the item's level implies. An item below its `min_level`
#' does not wait if the order can be filled.
#' @section Levels that stay put:
#' With `previous`, a level changes only when that is worth something. Under a
#' target, it stays if it still meets the target, and is at most a tenth too
#' high or no higher than halving the shortages would need. By cost, it stays if
#' its cost is within a tenth of the least. [optimise_stock()] changes a level
#' only to save a tenth of its value, and still lands on its goal. A gap stays
#' until it is off by a quarter. The plan's `change` says why a level moved.
#'
#' You may type a `min_level` or `max_level` into the sheet "All items" of the
#' workbook. It comes back with `previous`, month after month, and overrules the
#' argument until you clear the cell. If you give no such argument, all the
#' previous plan's bounds come back. `overrides` sets such bounds from R, with
#' the columns `item`, `min_level` and `max_level`; an `NA` there clears one.
#' @section Values per item:
#' Each number that describes an item may be one for all items, one per item
#' (matched by name if named), or a string that names a column of [item_data()].
#' [add_item_data()] joins such columns from another table. An item whose value
#' is missing, or invalid in a column, gets `NA`, with one warning. A column
#' with no usable value is an error, and so are targets such as 95 for 0.95.
#'
#' A single number whose name is not an item is refused, unless the name is
#' plainly that of a setting or a statistic, such as `"lead_time"` or `"90%"`.
#' With `on_hand`, a column like "on order" that is left unused gets a warning.
#' @section Open orders:
#' Without `on_order`, the lines of [add_open_orders()] are used. `on_order` may
#' also be an items x periods matrix of what arrives before each coming period,
#' or on the dates that name its columns, matched by its row names if it has
#' them. A blank in a column is none, and what has no date counts as there now.
#'
#' What is due within the lead time counts in full. What is due after the lead
#' time and review period does not count. A delivery between the two counts for
#' as much as it lowers the order, if the item must keep its service while it
#' waits. So a slow item is not ordered again for a line that is a little late,
#' and a steady one is ordered for the gap. A plan gives what it counts as
#' `on_order`, and the rest as `due_later`.
#' @section Units of time:
#' Lead times and review periods are converted to the catalogue's periods, and
#' are not rounded. In part of a period, a steady item sells that part of its
#' demand, while a lumpy one has that part of its chance of a whole order. A
#' month has 30.44 days, and a working day is 7/5 of a day. The unit is the
#' first of these:
#'
#' 1. the one in the cell, as in "2 weeks";
#' 2. `lead_time_unit`, or `review_period_unit`;
#' 3. the one in the column's name, as in "LT (d)" or "Lieferzeit Tage", or in
#'    a column of units beside it;
#' 4. the catalogue's period.
#'
#' An error of class `lumpy_error_ambiguous` asks for the unit, and lists the
#' arguments that settle it, when a column:
#'
#' * has no unit, and its values dwarf the history, are typically over 20 weeks
#'   or 12 months, or look like days (7, 14, 30);
#' * is in hours, which may be working hours, or states two units;
#' * is in days or the like, and the periods have no dates.
#'
#' A placeholder such as 999, or a rare value that is years long and far above
#' the column's others, gets `NA`. Numbers are used as given, with a warning if
#' they have no unit and dwarf a history of weeks or longer periods.
#' @section Obsolete items:
#' An item gets a level of 0 and the status `"obsolete"` if it has been silent
#' for `n` years, at least 2, and [classify_demand()]'s `silence_probability` to
#' the power `n` is under one in a million: 0.001 after two years, or 0.06 after
#' five. So does one that has never sold in two years or more; it keeps the
#' status `"no demand"`. A year is at least 4 periods, and 18 without dates.
#' Stock-outs and off seasons do not count as silence.
#' @name lumpy-terms
NULL

# How each number that describes an item is read, from its value, its name and
# the catalogue. The core has the same names, in src/core/stock/problem.h.
item_terms <- function() {
  most <- limits$demand
  list(
    holding_cost = \(...) item_values(..., 1 / most, most),
    shortage_cost = \(...) item_values(..., 0, most),
    on_hand = \(...) item_values(..., -most, most),
    on_order = \(...) item_values(..., 0, most, blank = 0),
    pack_size = optional_values,
    min_order = optional_values,
    # What becomes of an item with no price depends on the goal.
    price = \(...) {
      suppressWarnings(
        item_values(..., 0, most),
        classes = "lumpy_warning_missing"
      )
    },
    min_fill_rate = \(...) optional_values(..., max = 1 - 1e-6),
    weight = \(...) item_values(..., 0, most),
    reserved = optional_values,
    min_level = optional_values,
    max_level = \(...) optional_values(..., blank = Inf),
    order_cost = optional_values,
    supplier_minimum = optional_values
  )
}

# What a blank stands for, where it means that there is no such rule.
blank_terms <- c(
  on_order = 0, pack_size = 0, min_order = 0, min_fill_rate = 0, reserved = 0,
  order_cost = 0, supplier_minimum = 0, min_level = 0, max_level = Inf,
  shelf_life = Inf, transferred = 0, backlog = 0, backlog_variance = 0
)

# A plan shows these as blank.
bound_terms <- c("min_level", "max_level", "shelf_life")

time_terms <- c("lead_time", "review_period", "lead_time_sd")

# Those that are one value for the whole catalogue.
catalogue_terms <- c(
  "lost_sales", "keep_obsolete", "count", "budget", "optimise", "cash",
  "previous", "overrides"
)

# Those that need all the items at once.
joint_terms <- c("cash", "supplier_minimum", "previous", "overrides")

term_names <- function() {
  c(
    time_terms, unit_argument(time_terms[1:2]), "service_level", "fill_rate",
    names(item_terms()), "shelf_life", "shelf_life_unit", "end_date",
    "supplier", "holding_rate", catalogue_terms
  )
}

# The terms that the calling function was given, as arguments of its own or in
# `dots`, where it does not take those that are `refused`.
given_terms <- function(dots, refused, env = parent.frame()) {
  for (name in intersect(names(dots), refused)) {
    abort_lumpy(c(
      "There is no argument {.arg {name}} here.",
      i = "This function cannot honour that term."
    ))
  }
  taken <- rlang::names2(dots) %in% term_names()
  do.call(check_dots, dots[!taken], quote = TRUE)
  if (anyDuplicated(names(dots))) {
    abort_lumpy("{.arg {names(dots)[duplicated(names(dots))]}} is given twice.")
  }
  own <- intersect(term_names(), names(formals(rlang::frame_fn(env))))
  absent <- vapply(own, \(name) eval(call("missing", as.name(name)), env), NA)
  Filter(Negate(is.null), c(mget(own[!absent], env), dots))
}
