#' Forecast one partition of a catalogue
#'
#' The step that [forecast_files()] runs on each file, as a function from a data
#' frame to a data frame. Hand it to an engine such as Spark's `spark_apply()`,
#' or run it over chunks of a database; each chunk must hold all the rows of its
#' items. `vignette("workflows")` shows both; Spark has not been run.
#'
#' The calendar must be given. A partition that took its last period from its
#' own rows would make an item that stopped selling look alive. For the same
#' reason, what is learned from the whole catalogue must come as a fit. Every
#' chunk is then read as that fit's table was, and a chunk never guesses the
#' order of day and month. An empty chunk gives no rows.
#'
#' @param data A data frame that [as_demand()] can read.
#' @param from,to Dates, ISO strings or period numbers: the first and last
#'   period of the whole catalogue.
#' @param period String: the length of a period, as in [as_demand()]. It is
#'   required for dates.
#' @param method String: a method of [fit_demand()]. For the pooled method,
#'   seasons or factors tuned for the catalogue, a fit of a sample of all the items.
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
  job <- partition_job(method, h, dots_values(rlang::enquos(...)))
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
  asked <- job_asked(job, calendar)
  # What one chunk would guess, another might guess otherwise.
  asked$strict <- TRUE
  x <- if (nrow(data) > 0) {
    unless_empty(suppressMessages(read_frame(data, asked, job$earlier)))
  }
  if (is.null(x)) no_rows(data, job, asked) else run_job(x, job)
}

# NULL for a table in which no row is demand.
unless_empty <- function(expr) {
  tryCatch(expr, lumpy_error = function(e) if (!isTRUE(e$empty)) stop(e))
}

# The columns that other chunks give, from a trial on one item with no demand.
no_rows <- function(data, job, asked) {
  names <- rlang::names2(data)
  head <- table_head(rbind(names, "?", deparse.level = 0), 1)
  item <- asked$item %||% job$earlier[["item"]]
  at <- if (is.null(item)) {
    sort(unlist(guess_keys(head, integer())))
  } else {
    stats::na.omit(match_columns(item, names))
  }
  keys <- if (length(at) > 1) vctrs::vec_init(tibble::as_tibble(data)[at])
  calendar <- calendar_from(asked$from, asked$period %||% "index")
  x <- new_demand(matrix(0), calendar, "item", keys)
  run_job(x, trial_job(job))[0, ]
}

plan_arguments <- c(
  "lead_time", "service_level", "fill_rate", "review_period", "on_hand",
  "on_order", "lead_time_unit", "review_period_unit"
)

# Sorts the arguments into those for reading, fitting and planning.
partition_job <- function(method, h, arguments) {
  earlier <- NULL
  if (inherits(method, "lumpy_fit")) {
    method <- check_fit(method, "method")
    earlier <- method$data$reading
  }
  names <- rlang::names2(arguments)
  reading <- names %in% names(argument_checks())
  planning <- names %in% plan_arguments
  fit <- check_settings(arguments[!reading & !planning])
  job <- list(
    read = arguments[reading], plan = arguments[planning], h = check_horizon(h),
    fit = c(
      list(method = method), default_lead_time(fit, arguments[["lead_time"]])
    )
  )
  # A trial on one zero finds bad arguments before any file is read.
  check_asked(job$read)
  suppressWarnings(run_job(to_demand(0), trial_job(job)))
  job$earlier <- earlier
  job
}

# The job with 1 in place of each value that belongs to particular items, or to
# their calendar.
trial_job <- function(job) {
  job$fit$groups <- NULL
  if (length(job$plan) == 0) {
    return(job)
  }
  plan <- Filter(Negate(is.null), job$plan)
  own <- !vapply(
    plan, function(x) is.numeric(x) && length(x) == 1, logical(1)
  ) |
    lengths(lapply(plan, names)) > 0 |
    unit_argument(names(plan)) %in% names(plan)
  plan[own] <- ifelse(
    names(plan) %in% c("service_level", "fill_rate"), 0.9, 1
  )[own]
  plan <- plan[!endsWith(names(plan), "_unit")]
  job$plan <- utils::modifyList(list(lead_time = 1), plan)
  job
}

job_asked <- function(job, calendar = list()) {
  check_asked(utils::modifyList(job$read, calendar))
}

needs_learning <- function(job) {
  x <- to_demand(0)
  settings <- with_settings(job$fit$method, job$fit[-1], x)
  spec <- suppressWarnings(settings_spec(settings[names(settings) != "groups"], x))
  identical(spec$tuning$tune, "catalogue") ||
    (isTRUE(spec$season) && is.null(spec$pattern)) ||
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
