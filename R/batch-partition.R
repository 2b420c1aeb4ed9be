#' Forecast one partition of a catalogue
#'
#' The step that [forecast_files()] runs on each file, as a function from a data
#' frame to a data frame. Hand it to an engine such as Spark's `spark_apply()`,
#' or run it over chunks of a database; each chunk must hold all the rows of its
#' items. Only R itself and clusters of the future package have been tried.
#'
#' The calendar must be given. A partition that took its last period from its
#' own rows would make an item that stopped selling look alive. For the same
#' reason, what is learned from the whole catalogue must come as a fit.
#'
#' @param data A data frame that [as_demand()] can read.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period of the whole catalogue.
#' @param period String: the length of a period, as in [as_demand()]. It is
#'   required for dates.
#' @param method String: a method of [fit_demand()]. For the pooled method or
#'   factors tuned for the catalogue, a fit of a sample of all the items.
#' @param h Whole number: how many periods to forecast.
#' @param ... Arguments of [as_demand()], [fit_demand()] and [plan_stock()], by
#'   name. Any of the last, such as `lead_time`, asks for a stock plan.
#' @return A tibble like that of [forecast()][forecast.lumpy_fit], with each
#'   item's `status` and, if asked for, the columns of [plan_stock()].
#' @examples
#' chunk <- data.frame(item = c("a", "b"), date = "2024-02-10", qty = c(3, 1))
#' forecast_partition(chunk, "2024-01-01", "2024-12-31", "month", lead_time = 2)
#' @export
forecast_partition <- function(data, from, to, period = NULL, method = "hes",
                               h = 1, ...) {
  if (missing(data) || !is.data.frame(data)) {
    abort_argument(data, "data", "a data frame")
  }
  job <- partition_job(method, h, list(...))
  calendar <- list(
    from = check_time(from, "from"), to = check_time(to, "to"), period = period
  )
  if (inherits(calendar$from, "Date")) {
    check_choice(period, "period", period_choices)
  }
  if (needs_learning(job)) {
    abort_lumpy(c(
      "This method learns from the whole catalogue, not from one partition.",
      i = "Fit it once to a sample of the items, and pass that fit as
           {.arg method}."
    ))
  }
  run_job(suppressMessages(read_frame(data, job_asked(job, calendar))), job)
}

plan_arguments <- c(
  "lead_time", "service_level", "fill_rate", "review_period", "on_hand",
  "on_order"
)

# Sorts the arguments into those for reading, fitting and planning.
partition_job <- function(method, h, arguments) {
  names <- rlang::names2(arguments)
  reading <- names %in% names(argument_checks())
  planning <- names %in% plan_arguments
  fit <- check_settings(arguments[!reading & !planning])
  job <- list(
    read = arguments[reading], plan = arguments[planning], h = check_horizon(h),
    fit = c(list(method = method), default_lead_time(fit, arguments$lead_time))
  )
  # A trial on one zero finds bad arguments before any file is read.
  check_asked(job$read)
  trial <- job
  trial$plan <- Filter(\(x) length(x) == 1 && !is.character(x), job$plan)
  trial$plan$on_order <- NULL
  trial$plan$lead_time <- trial$plan$lead_time %||% 1
  suppressWarnings(run_job(to_demand(0), trial))
  job
}

job_asked <- function(job, calendar = list()) {
  check_asked(utils::modifyList(job$read, calendar))
}

needs_learning <- function(job) {
  x <- to_demand(0)
  settings <- with_settings(job$fit$method, job$fit[-1], x)
  spec <- settings_spec(settings, x)
  identical(spec$tuning$tune, "catalogue") ||
    (spec$method == "pooled" && is.null(spec$model))
}

run_job <- function(x, job) {
  fit <- do.call(fit_demand, c(list(quote(x)), job$fit))
  more <- list(status = fit_status(fit))
  if (length(job$plan) > 0) {
    plan <- suppressMessages(do.call(plan_stock, c(list(quote(fit)), job$plan)))
    more <- as.list(plan)[-seq_len(1 + length(x$keys))]
  }
  item_frame(
    x,
    !!!as.list(forecast(fit, job$h))[-seq_len(1 + length(x$keys))],
    !!!lapply(more, rep, each = job$h),
    each = job$h
  )
}
