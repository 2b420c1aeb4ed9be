# A job is what is done to each partition: how to `read`, `fit` and `plan` it.

# Sorts the arguments into those for reading, fitting and planning.
partition_job <- function(method, h, arguments) {
  earlier <- NULL
  if (inherits(method, "lumpy_fit")) {
    method <- check_fit(method, "method")
    earlier <- method$data$reading
  }
  names <- rlang::names2(arguments)
  reading <- names %in% intersect(
    names(argument_checks()), names(formals(read_demand))
  )
  planning <- names %in% term_names()
  for (name in setdiff(names[planning], verb_terms("batch"))) {
    abort_lumpy(c(
      "{.arg {name}} needs all the items at once, and not partitions.",
      i = "Use {.fn plan_stock} or {.fn optimise_stock} on one catalogue."
    ))
  }
  fit <- check_settings(arguments[!reading & !planning])
  # Workers must not each draw a seed.
  if (!inherits(method, "lumpy_fit") && is_called(check_method(method))) {
    fit$seed <- check_seed(fit[["seed"]])
  }
  job <- list(
    read = arguments[reading], plan = arguments[planning], h = check_horizon(h),
    fit = c(
      list(method = method), default_lead_time(fit, arguments[["lead_time"]])
    )
  )
  job$plan <- with_partial_previous(job$plan)
  if (is_optimised(job) && is_by_item(job$plan$fill_rate)) {
    abort_lumpy(c(
      "Optimising for a {.arg fill_rate} by item needs all the items at once.",
      i = "Use {.fn optimise_stock} on one catalogue."
    ))
  }
  check_parted(job$fit$method)
  # A trial on one zero finds bad arguments before any file is read.
  check_asked(job$read)
  suppressWarnings(run_job(to_demand(0), trial_job(job)))
  job$earlier <- earlier
  job
}

# A method of all the items at once cannot be run on a part of them.
check_parted <- function(method) {
  if (inherits(method, "lumpy_fit")) method <- method$spec[["forecaster"]]
  if (inherits(method, c("lumpy_global", "lumpy_combined"))) {
    abort_lumpy(c(
      "A {method$kind} method needs all the items at once, and not partitions.",
      i = "Use {.fn fit_demand} on one catalogue."
    ))
  }
}

# The last plan is read once, for all partitions. Each of those has only some of
# its items, and of those in `overrides`.
with_partial_previous <- function(plan) {
  if (!is.null(plan$previous %||% plan$overrides)) {
    previous <- if (!is.null(plan$previous)) read_previous(plan$previous)
    plan$previous <- new_previous(previous$table, previous$edits, TRUE)
  }
  plan
}

# The job adapted for a trial on one dummy item. Terms that refer to particular
# items or to their calendar are replaced by neutral values.
trial_job <- function(job) {
  job$fit[c("groups", "covariates")] <- NULL
  if (is_stored(job$fit$method)) job$fit$method <- "mean"
  if (length(job$plan) == 0) {
    return(job)
  }
  plan <- Filter(Negate(is.null), job$plan)
  is_one_number <- \(x) is.numeric(x) && length(x) == 1 && is.null(names(x))
  own <- !vapply(plan, is_one_number, logical(1)) |
    unit_argument(names(plan)) %in% names(plan)
  own <- own & !names(plan) %in% terms_with("scope", "catalogue")
  shares <- c("service_level", "fill_rate", "min_fill_rate", "holding_rate")
  plan[own] <- ifelse(names(plan) %in% shares, 0.9, 1)[own]
  plan[own & names(plan) %in% c(bound_terms, date_terms())] <- NA
  plan <- plan[!endsWith(names(plan), "_unit")]
  job$plan <- utils::modifyList(list(lead_time = 1), plan)
  job
}

job_asked <- function(job, calendar = list()) {
  check_asked(utils::modifyList(job$read, calendar))
}

needs_learning <- function(job) {
  if (is_stored(job$fit$method)) {
    return(FALSE)
  }
  x <- to_demand(0)
  settings <- with_settings(job$fit$method, job$fit[-1], x)
  spec <- suppressWarnings(
    settings_spec(settings[!names(settings) %in% c("groups", "covariates")], x)
  )
  identical(spec$tuning$tune, "catalogue") ||
    (isTRUE(spec$season) && is.null(spec$pattern)) ||
    (spec$method == "pooled" && is.null(spec$model))
}

is_optimised <- function(job) {
  isTRUE(job$plan$optimise) || !is.null(job$plan$budget)
}

job_aim <- function(job) {
  catalogue_aim(job$plan$fill_rate, job$plan$budget)
}

optimised_terms <- function(job) {
  given <- job$plan[names(job$plan) != "optimise"]
  check_terms(given, verb_terms("optimise"))
  Filter(Negate(is.null), given)
}

# The levels that are kept from the last plan play no part in sharing the goal.
job_problem <- function(fit, job) {
  problem <- suppressMessages(curve_problem(fit, optimised_terms(job), NULL))
  problem$terms$previous_level <- NULL
  problem
}

job_fit <- function(x, job) {
  do.call(fit_demand, c(list(quote(x)), job$fit))
}

# `job$goal` is this partition's part of a goal for the whole catalogue.
job_plan <- function(fit, job) {
  if (is_optimised(job)) {
    aim <- job$goal %||% job_aim(job)
    return(suppressMessages(
      make_plan("optimise", fit, optimised_terms(job), NULL, aim)
    ))
  }
  suppressMessages(do.call(plan_as_asked, c(list(quote(fit)), job$plan)))
}

run_job <- function(x, job) {
  fit <- job_fit(x, job)
  more <- list(status = fit_status(fit))
  if (length(job$plan) > 0) {
    more <- as.list(job_plan(fit, job))[-seq_len(1 + length(x$keys))]
  }
  item_frame(
    x,
    !!!as.list(forecast(fit, job$h))[-seq_len(1 + length(x$keys))],
    !!!lapply(more, rep, each = job$h),
    each = job$h
  )
}
