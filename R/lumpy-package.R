#' @section Where to start:
#' * To forecast one series, use [forecast_hes()] or another method on its page.
#' * To plan a company's stock month after month, use [new_project()] and
#'   [run_project()], or [explore_stock()] in a browser.
#' * To do those steps yourself, use [read_demand()], [add_item_data()],
#'   [add_open_orders()] and [fit_demand()], then [optimise_stock()] or
#'   [plan_stock()], [review_stock()] and [write_plan()]. `vignette("stock")`
#'   walks through a month's planning.
#' * To find which method is best, use [backtest()], [compare_methods()] and
#'   [backtest_stock()]. [lumpy-functions] shows how to add your own.
#' * To rerun or vary the experiments of the HES paper, use [reproduce_paper()]
#'   and [run_experiment()].
#' * For limits, options and error classes, see [lumpy-limits].
#' @keywords internal
#' @useDynLib lumpy, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @importFrom stats density fitted quantile residuals simulate update
"_PACKAGE"

#' @importFrom generics forecast
#' @export
generics::forecast

#' @importFrom generics accuracy
#' @export
generics::accuracy

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
