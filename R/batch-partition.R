#' Forecast one partition of a catalogue
#'
#' @description
#' `forecast_partition()` forecasts one chunk of a large catalogue, from a data
#' frame to a data frame. Use it to run lumpy over chunks of a database, or in
#' an engine such as Spark's `spark_apply()`. Each chunk must hold all the rows
#' of its items.
#'
#' ```r
#' forecast_partition(chunk, "2022-01-01", "2025-12-31", "month", h = 3)
#' ```
#'
#' It is the step that [forecast_files()] runs on each file.
#' `vignette("workflows")` shows it with a database and with Spark.
#'
#' @details
#' You must give the calendar of the whole catalogue. If a chunk ended at its
#' own last sale, an item that has stopped selling could look as if it still
#' sold. Likewise, anything that is learned from the whole catalogue must be
#' passed in as a fit, in `method`. Every chunk is then read as that fit's table
#' was.
#'
#' The order of day and month is never guessed, since chunks might guess
#' differently. An empty chunk gives no rows.
#'
#' @param data A data frame that [as_demand()] can read.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period of the whole catalogue.
#' @param period String: the length of a period, as in [as_demand()]. It is
#'   required for dates.
#' @param method String or function: a method of [fit_demand()]. For the pooled
#'   method, seasons or factors tuned for the catalogue, give a fit of a sample
#'   of all the items.
#' @param h Whole number: how many periods to forecast.
#' @param ... Arguments of [as_demand()], [fit_demand()] and [plan_stock()], by
#'   name. Any [term][lumpy-terms], such as `lead_time`, asks for a stock plan.
#' @return A tibble like that of [forecast()][forecast.lumpy_fit], with each
#'   item's `status` and, if asked for, the columns of [plan_stock()]. These
#'   repeat in each of an item's `h` rows, so sum orders over one period only.
#' @examples
#' chunk <- data.frame(item = c("a", "b"), date = "2024-02-10", qty = c(3, 1))
#' forecast_partition(chunk, "2024-01-01", "2024-12-31", "month", lead_time = 2)
#' @export
forecast_partition <- function(data, from, to, period = NULL, method = "hes",
                               h = 1, ...) {
  if (missing(data) || !is.data.frame(data)) {
    abort_argument(data, "data", "a data frame")
  }
  job <- partition_job(method, h, dots_values(rlang::enquos(...)))
  calendar <- list(
    from = check_time(from, "from"), to = check_time(to, "to"), period = period
  )
  if (inherits(calendar$from, "Date")) {
    check_choice(period, "period", period_choices)
  }
  if (is_optimised(job)) {
    abort_lumpy(c(
      "One partition cannot be optimised without the others.",
      i = "{.fn forecast_files} optimises across files."
    ))
  }
  if (needs_learning(job)) {
    abort_lumpy(c(
      "This method learns from the whole catalogue, not from one partition.",
      i = "Fit it once to a sample of the items, and pass that fit as
           {.arg method}."
    ))
  }
  asked <- job_asked(job, calendar)
  # Forbid guesses about the format, since chunks might guess differently.
  asked$strict <- TRUE
  x <- if (nrow(data) > 0) {
    unless_empty(suppressMessages(read_history(data, asked, job$earlier)))
  }
  if (is.null(x)) no_rows(data, job, asked) else run_job(x, job)
}

# The result for an empty chunk: no rows, but the same columns as other chunks
# give. They are found by a trial on one item with no demand.
no_rows <- function(data, job, asked) {
  table <- table_below(list(top = rbind(rlang::names2(data))), 1)
  item <- asked$item %||% job$earlier[["item"]]
  at <- if (is.null(item)) {
    sort(unlist(named_keys(table)))
  } else {
    stats::na.omit(match_columns(item, table$names))
  }
  keys <- if (length(at) > 1) vctrs::vec_init(tibble::as_tibble(data)[at])
  calendar <- calendar_from(asked$from, asked$period %||% "index")
  x <- new_demand(matrix(0), calendar, "item", keys)
  run_job(x, trial_job(job))[0, ]
}
