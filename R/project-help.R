#' The settings of a project
#'
#' @description
#' A project's `lumpy.yml` says how a company's month is done. [new_project()]
#' drafts it, and [run_project()] follows it.
#'
#' ```yaml
#' format: 1
#' sales:  {path: exports/shipments-*.csv, item: Item No., time: Posting Date,
#'          quantity: Quantity, period: month}
#' stock:  {path: exports/bins.xlsx, sum: Qty. on Hand, filter: Status == 'OK'}
#' items:  {path: exports/items.xlsx, compute: {price: Cost / Per}}
#' orders: {path: exports/purchases.csv, quantity: Outstanding, due: Expected}
#' fit:    {method: pooled, covariates: [price]}
#' plan:   {lead_time: Lead days, review_period: 1, price: price,
#'          on_hand: Qty. on Hand, fill_rate: 0.95, count: demands}
#' erp:    odoo
#' ```
#'
#' @section Sections:
#' Each section holds the arguments of one function, under their own names. They
#' are followed in this order, and only `format`, `sales` and `plan` are needed.
#'
#' | section | holds the arguments of |
#' |---|---|
#' | `sales` | [read_demand()] |
#' | `replacements` | [replace_items()]: a `path`, or `old` and `new` |
#' | `stock` | [add_item_data()], with `add_new` true unless you say otherwise |
#' | `items` | [add_item_data()]; what the stock has summed is not replaced |
#' | `orders` | [add_open_orders()] |
#' | `customer_orders` | [add_customer_orders()] |
#' | `stockouts` | [mark_stockouts()] |
#' | `events` | [add_events()]: each event's name, with its table under it |
#' | `fit` | [fit_demand()] |
#' | `plan` | the plan: see [lumpy-terms] |
#' | `classes` | a column `by`, and a `fill_rate` for some of its values |
#' | `workbook` | `columns` as in [write_plan()]; a `projection`, in periods |
#' | `current` | today's rules as in [backtest_stock()], for the app |
#' | `erp` | [write_rules()], with `path` for the file's name |
#'
#' The plan is that of [optimise_network()] if it has a `transfer_time`. It is
#' that of [optimise_stock()] if it has a `price` with a `fill_rate`, `budget`
#' or `cash`, unless `optimise` is false. Otherwise it is that of
#' [plan_stock()]. With a `location`, [plan_transfers()] follows. A workbook
#' that is named as `previous` serves until the project has a plan of its own.
#'
#' ```yaml
#' classes: {by: Criticality, fill_rate: {A: 0.99, B: 0.95}}
#' plan:
#'   fill_rate: 0.9   # for all other items
#'   next_review: {Acme: 2027-03-01}
#'   overrides:
#'     - {item: 00417, min_level: 2}
#' ```
#'
#' @section Tables:
#' A `path` is relative to `lumpy.yml`. It may be a list, and a `*` in a file's
#' name stands for anything. All those files are read as one table, so the sales
#' can gain a file each month, but last month's stock must be replaced.
#'
#' `replacements`, `stock`, `items` and `stockouts` may be lists of several
#' tables. A later one replaces an earlier one's columns of the same name. A
#' table of `items` without a path has just `compute`, whose formulas use the
#' columns of all the tables before it. [add_customer_orders()] says how to keep
#' delivered orders out of the sales.
#'
#' If the sales are exported some days into a period, give them `to: complete`.
#' A last period that looks incomplete is then left out. Columns can be given by
#' position, and a run of them as `28:4`. Each run fits all the sales anew.
#'
#' @section Values:
#' A value is a number if it is written as an ordinary one, and a flag if it is
#' `true` or `false`. Anything else is text, such as `007`, `No` and `1e3`. Put
#' quotes around a column's name that is a number, and around any value that
#' starts with a sign or a backtick. Within braces, a value with a comma needs
#' them too. Save the file as UTF-8.
#'
#' `filter`, `returns` and `compute` hold formulas, written as in R: see
#' [lumpy-tables]. They can use columns, constants and nothing but these
#' functions, so running a project runs no code of its author's:
#' `r formula_help("\x60")`.
#'
#' A project reads any file that its settings name, and writes only within its
#' own folder.
#' @name lumpy-project
NULL
