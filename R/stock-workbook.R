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
#' | Review | the list of [review_stock()], in which you can accept a line |
#' | Open orders | if there are any: [review_orders()], with changes first |
#' | Stock | given `on_hand`: how much is within the levels, excess or dead |
#' | Last plan | given `outcome`: how the plan before turned out |
#' | All items | the whole plan, with the rule that set each level |
#' | Settings | the method, the targets, the date and the version of lumpy |
#' | Request | the function and the terms that made the plan, as plain data |
#' | Request by item | if there are any: terms that differ, and lasting edits |
#' | Accepted | if there are any: the lines to review that you have accepted |
#'
#' Hidden sheets hold what the plan expects, for
#' [accuracy()][accuracy.lumpy_plan], and what it decided. So `read_plan()` also
#' finds a quantity that you type into "Orders", and takes a line that you
#' delete there for an order of 0.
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
#' @param columns Character: columns of [item_data()] to show beside each item.
#'   `NULL` means one whose header says that it is a description, if any.
#' @param outcome A result of [accuracy()][accuracy.lumpy_plan] for the plan
#'   before, or `NULL`.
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
                       notes = NULL, columns = NULL, outcome = NULL) {
  check_dots(...)
  if (!is.null(notes) && !(is.character(notes) && rlang::is_named(notes))) {
    abort_argument(notes, "notes", "a named character vector")
  }
  if (!is.null(outcome) && !"forecast_units" %in% colnames(outcome)) {
    abort_argument(outcome, "outcome", "`accuracy()` of a plan")
  }
  case <- with_plan_before(plan_case(plan), previous)
  path <- path.expand(check_string(path, "path"))
  if (!endsWith(tolower(path), ".xlsx")) {
    abort_argument(path, "path", "an .xlsx file")
  }
  check_sheet_rows(nrow(case$plan))
  described <- item_columns_shown(case, columns)
  review <- without_accepted(review_case(case), case)
  tables <- plan_tables(case, review$open, projection, outcome, notes)
  keys <- names(item_frame(case$fit$data))[-1]
  own <- setdiff(names(case$plan), names(attr(case$plan, "planned")$table))
  sheets <- Map(function(table, name) {
    if (name %in% c("Summary", "Settings")) {
      return(facts_sheet(sheet_table(as_plain_table(table))))
    }
    shown <- with_described(table, described, case$plan$item, keys)
    table <- sheet_table(as_plain_table(shown))
    added <- setdiff(names(shown), names(tables[[name]]))
    table_sheet(with_distinct_names(table, keys, c(own, added)), keys)
  }, tables, names(tables))
  plain <- c(request_sheets(case$plan), list(Accepted = review$accepted))
  plain <- Filter(\(table) NROW(table) > 0, plain)
  hidden <- expectation_sheets(case)
  hidden$Decided <- decided_sheet(case$plan)
  as_sheets <- \(tables) lapply(tables, \(x) sheet_table(as_plain_table(x)))
  write_workbook(c(tables, plain, hidden), path, c(
    sheets, as_sheets(plain), lapply(as_sheets(hidden), hidden_sheet)
  ))
  invisible(plan)
}

# For read_typed().
decided_sheet <- function(plan) {
  names <- intersect(typed_columns, names(plan))
  pins <- attr(plan, "request")$edits
  pins <- lapply(pins[intersect(names, names(pins))], edited_values, plan$item)
  names(pins) <- sprintf("typed_%s", names(pins))
  vctrs::vec_cbind(
    plain_frame(plan, TRUE, c("item", names)),
    listed = if (length(names) > 1) is_bought(plan) %in% TRUE, !!!pins
  )
}

# The tables that people read.
plan_tables <- function(case, review, projection, outcome, notes) {
  plan <- case$plan
  all <- with_given_bounds(plan)
  all$rule <- unname(rule_words[all$rule])
  book <- if (!is.null(plan[["on_hand"]])) order_book(plan)
  stock <- stock_parts(case)
  Filter(Negate(is.null), list(
    Summary = facts_table(plan_totals(case, review, book)),
    Orders = order_lines(all, case, review),
    Suppliers = supplier_totals(all),
    Transfers = attr(plan, "transfers"),
    Purchases = if (!is.null(projection)) purchases_table(projection, all),
    Review = vctrs::vec_cbind(utils::head(review, 2^20 - 1), accepted = ""),
    "Open orders" = if (NROW(book) > 0) {
      utils::head(book[order(book$action == "keep", -book$value), ], 2^20 - 1)
    },
    Stock = if (!is.null(stock)) tibble::as_tibble(stock),
    "Last plan" = outcome, "All items" = all,
    Settings = facts_table(c(plan_settings(case), notes))
  ))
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
