#' Write a plan as a workbook to hand over
#'
#' @description
#' `write_plan()` writes a plan as an Excel workbook for the people who place
#' the orders, and `read_plan()` reads its items back:
#'
#' ```r
#' write_plan(plan, "january.xlsx")
#' read_plan("january.xlsx")
#' ```
#'
#' The workbook has these sheets:
#'
#' | sheet | what it has |
#' |---|---|
#' | Summary | the totals, and the service to expect |
#' | Orders | the items to order, by supplier and value, and which to review |
#' | Suppliers | if there are any: each order's total, and what was put off |
#' | Transfers | if there are any: what moves between locations |
#' | Purchases | given a `projection`: coming orders, by month and supplier |
#' | Review | the list of [review_stock()] |
#' | All items | the whole plan, with the rule that set each level |
#' | Settings | the method, the targets, the date and the version of lumpy |
#' | Request | the function and the terms that made the plan, as plain data |
#' | Request by item | if there are any: terms that differ, and lasting edits |
#'
#' Item names stay text. The file is written under another name, checked, and
#' then moved into place, so a write that fails leaves an earlier file whole.
#' Next time, give its path to the plan as `previous`, or repeat the whole
#' request with `update(read_plan(path), fit)`. Bounds that you type into "All
#' items" then come back: see [lumpy-terms]. A cell that cannot be read is named
#' in a warning, and the rest of the workbook is used.
#'
#' @inheritParams review_stock
#' @param path String: the file, ending in `.xlsx`. A sheet holds at most
#'   1,048,575 items.
#' @param projection A result of [project_stock()] for this plan, or `NULL`.
#' @param notes Named character: further lines for the sheet "Settings".
#' @return `write_plan()` returns `plan`, invisibly. `read_plan()` returns the
#'   sheet "All items" as a tibble with a plan's column names, which serves as
#'   `previous` and in [update()][update.lumpy_plan]. Its attribute `"settings"`
#'   has the lines of "Settings".
#' @seealso [tidy.lumpy_plan()] for these tables in R, and [write_results()] for
#'   a plain file.
#' @examples
#' fit <- fit_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' plan <- plan_stock(fit, 2, on_hand = 1, price = c(0.4, 12))
#' path <- tempfile(fileext = ".xlsx")
#' write_plan(plan, path, notes = c("Prepared for" = "The January review"))
#' read_plan(path)
#' @export
write_plan <- function(plan, path, ..., previous = NULL, projection = NULL,
                       notes = NULL) {
  check_dots(...)
  if (!is.null(notes) && !(is.character(notes) && rlang::is_named(notes))) {
    abort_argument(notes, "notes", "a named character vector")
  }
  case <- plan_case(plan)
  given <- plan
  path <- path.expand(check_string(path, "path"))
  if (!endsWith(tolower(path), ".xlsx")) {
    abort_argument(path, "path", "an .xlsx file")
  }
  plan <- case$plan
  check_sheet_rows(nrow(plan))
  before <- levels_before(case, previous)
  review <- review_case(case, before)
  all <- with_given_bounds(plan)
  all$rule <- unname(rule_words[all$rule])
  tables <- Filter(Negate(is.null), list(
    Summary = facts_table(plan_totals(case, review, before)),
    Orders = order_lines(all, case, review),
    Suppliers = supplier_totals(all),
    Transfers = attr(plan, "transfers"),
    Purchases = if (!is.null(projection)) purchases_table(projection, all),
    Review = utils::head(review, 2^20 - 1),
    "All items" = all,
    Settings = facts_table(c(plan_settings(case), notes))
  ))
  keys <- names(item_frame(case$fit$data))[-1]
  own <- setdiff(names(plan), names(attr(plan, "planned")$table))
  sheets <- Map(function(table, name) {
    table <- sheet_table(as_plain_table(table))
    if (name %in% c("Summary", "Settings")) {
      facts_sheet(table)
    } else {
      table_sheet(with_distinct_names(table, keys, own), keys)
    }
  }, tables, names(tables))
  plain <- Filter(Negate(is.null), request_sheets(plan))
  plain <- lapply(plain, \(table) sheet_table(as_plain_table(table)))
  write_workbook(c(tables, plain), path, c(sheets, plain))
  invisible(given)
}

# A row for each month, or longer period, and each supplier with any order.
purchases_table <- function(projection, plan) {
  needed <- c("item", "period", "order_quantity")
  if (!is.data.frame(projection) || !all(needed %in% names(projection)) ||
    !any(projection$item %in% plan$item)) {
    abort_argument(projection, "projection", "`project_stock()` of the plan")
  }
  bought <- projection$item %in% plan$item[is_purchased(plan)]
  rows <- plain_frame(projection, bought)
  groups <- vctrs::data_frame(
    month = if (inherits(rows$period, "Date")) format(rows$period, "%Y-%m"),
    period = if (!inherits(rows$period, "Date")) rows$period,
    supplier = plan[["supplier"]][match(rows$item, plan$item)]
  )
  table <- vctrs::vec_sort(vctrs::vec_unique(groups))
  at <- vctrs::vec_match(groups, table)
  for (name in intersect(c("order_quantity", "order_value"), names(rows))) {
    table[[name]] <- c(rowsum(rows[[name]], at, na.rm = TRUE))
  }
  table[table$order_quantity > 0, ]
}

plan_totals <- function(case, review, before) {
  plan <- case$plan
  total <- function(x) if (length(x) > 0) money_sum(x)
  if_any <- function(x) if (any(x, na.rm = TRUE)) total(x)
  figures <- plan_figures(case)
  share <- function(x) if (isFALSE(is.na(x))) as_percent(x)
  c(
    "Items" = total(figures$items),
    "Items to order" = total(figures[["order_lines"]]) %||%
      "None can be worked out, since the stock on hand was not given.",
    "Value of the orders" = total(figures[["order_value"]]),
    "Value of the stock levels" = total(figures[["stock_value"]]),
    "Value of the stock on hand" = total(figures[["on_hand_value"]]),
    "Units expected to be met at once" = share(figures$fill_rate),
    "The same by value" = share(figures[["value_fill_rate"]]),
    "Demands expected to be met in full" = share(figures$demands_met),
    "Units expected to be met with these orders" = share(
      figures[["order_fill_rate"]]
    ),
    "Items not stocked" = total(figures$unstocked),
    "Their share of the expected units" = share(figures$unstocked_demand),
    "Obsolete items" = total(plan$status == "obsolete"),
    "Levels raised to the least fill rate" = if_any(
      plan$rule == "min_fill_rate"
    ),
    "Levels at your minimum" = if_any(plan$rule == "min_level"),
    "Levels at your maximum, or cut for shelf life" = if_any(
      plan$rule %in% c("max_level", "shelf_life")
    ),
    "Value of the transfers" = total(attr(plan, "transfers")$value),
    "Value put off" = total(figures[["put_off_value"]]),
    "Value brought forward for suppliers' minimums" = total(
      plan[["price"]] * plan[["brought_forward"]]
    ),
    "Levels set by hand" = if_any(plan$rule == "by hand"),
    "Levels changed since the previous plan" = if (!is.null(before)) {
      total(has_changed(standing_levels(plan), before))
    },
    "Items to review" = total(length(unique(review$item)))
  )
}

plan_settings <- function(case) {
  plan <- case$plan
  fit <- attr(plan, "fit")
  span <- function(name, format = as_quantity) {
    known <- known_values(plan[[name]])
    if (length(known) > 0) {
      paste(unique(format(range(known))), collapse = " to ")
    }
  }
  calendar <- describe_pattern(fit)
  c(
    "Written" = format(Sys.Date()),
    "Version of lumpy" = format(getNamespaceVersion("lumpy")[[1]]),
    "History" = describe_demand(fit$data),
    "Method" = method_title(fit$spec),
    "Method's settings" = if (fit$spec$method != "pooled") {
      describe_settings(fit$spec)
    },
    "Covariates" = if (!is.null(fit$spec$covariates)) {
      toString(fit$spec$covariates)
    },
    "Seasons and events" = if (length(calendar) > 0) {
      paste(calendar, collapse = "\n")
    },
    "Goal" = plan_goals[[plan$goal[1]]],
    "Target" = span("target", as_percent),
    "A fill rate counts" = if (case$problem$count == "demands") "demands",
    "Least fill rate" = span("min_fill_rate", as_percent),
    "Holding cost" = span("holding_cost", as_exact),
    "Shortage cost" = span("shortage_cost", as_exact),
    "Order cost" = span("order_cost", as_exact),
    "Cash" = if (!is.null(case$problem$cash)) as_money(case$problem$cash),
    "Unmet demand" = if (has_lost_sales(plan)) "lost" else "waits",
    "Times are in" = paste0(period_noun(fit$data$calendar), "s"),
    "Lead time" = span("lead_time"), "Review period" = span("review_period")
  )
}
