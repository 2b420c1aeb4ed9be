#' Use your own forecasting method
#'
#' @description
#' You can give a function `function(y, h)` wherever a method's name goes: in
#' [fit_demand()], [backtest()], [backtest_stock()] and [run_experiment()]. It
#' receives one item's history `y`. It returns either the mean demand in each of
#' the next `h` periods, or a matrix of sample paths with `h` rows and a column
#' for each path.
#'
#' ```r
#' last_year <- function(y, h) rep(mean(tail(y, 12)), h)
#' backtest(sales, list("hes", last_year = last_year), h = 3)
#' ```
#'
#' In a list of methods, the name that you give the function labels its results.
#' [global_method()] is for a function of all items at once, and for forecasts
#' that were made elsewhere.
#'
#' @section What the function receives:
#' `y` is a plain numeric vector, oldest period first, with `NA` for a period
#' that was not observed. It ends at the forecast origin. If there are seasons,
#' events or stock-outs, `y` is adjusted for them, and their effect is applied
#' to your result afterwards. A period in which almost no demand was expected is
#' then `NA` too.
#'
#' The function is called again for each origin, forecast and plan, with the `h`
#' that is needed: 1 for a fit, and up to three years for a plan by cost. Sample
#' paths must be a matrix even when `h` is 1.
#'
#' Each call has its own stream of random numbers, from L'Ecuyer's generator,
#' which depends on `seed`, the item's name and the origin. So results are
#' reproducible, and do not depend on the other items.
#' @section What it returns:
#' Sample paths are used as the item's predictive distribution. Quantiles, plans
#' and simulations come from their totals over time, which are rounded if the
#' item sells in whole units. Give 1,000 paths or more for a service level of
#' 95%.
#'
#' If the function returns only means, lumpy puts around them the variance that
#' the default method, HES, would have: see `vignette("policies")`. A negative
#' value counts as 0.
#' @section When it fails:
#' If the function gives an error, a bare `NA` or a value that is not finite,
#' that item gets no forecast and the status `"failed"`. The other items are not
#' affected. One warning of class `lumpy_warning_method` counts the failures,
#' and its field `errors` lists them; a backtest also keeps that table as its
#' attribute `"errors"`. A result of the wrong shape is an error of class
#' `lumpy_error_method`.
#' @examples
#' y <- simulate_demand(50, 36, probability = 0.3, seed = 1)
#' last_year <- function(y, h) rep(mean(tail(y, 12)), h)
#' resample <- function(y, h) matrix(sample(y, h * 500, replace = TRUE), h)
#' backtest(y, list("hes", last_year = last_year, resample = resample), h = 3)
#' plan_stock(fit_demand(y, resample, seed = 1), lead_time = 2)
#' @name lumpy-functions
NULL

# A function that returns only means borrows its variance from this method.
spread_spec <- list(method = "hes", alpha = 0.1, beta = 0.1, init = "average")

# A backtest or a plan passes the horizon that it needs as `ahead`. The state
# then caches the function's results, so that it is called only once per item.
function_state <- function(x, y, periods, spec, threads, ahead) {
  state <- cpp_smooth_state(y, periods, periods, spread_spec, threads)
  found <- run_function(
    x, periods, spec, ahead %||% 1, state$periods > 0, !is.null(ahead)
  )
  state$rate <- found$means[1, ]
  state <- state[c("idle", "rate", "demands", "periods")]
  if (is.null(ahead)) state else structure(state, found = found)
}

# The function's results for `h` periods, from the state's cache if that has
# them. An item that has failed already is not tried again.
function_results <- function(x, periods, spec, state, h, draws = TRUE) {
  found <- attr(state, "found")
  if (!is.null(found) && all(found$h == h)) {
    return(found)
  }
  run_function(x, periods, spec, h, !is.na(state$rate), draws)
}

function_fitted <- function(x, spec) {
  seen <- logical(ncol(x))
  rates <- matrix(NA_real_, nrow(x), ncol(x))
  for (t in seq_len(nrow(x) - 1)) {
    seen <- seen | !is.na(c(submatrix(x$values, t)))
    # Many methods fail on the first few periods, and a stored one has only some
    # origins. That is not worth a warning.
    rates[t + 1, ] <- tryCatch(
      suppressWarnings(
        run_function(x, t, spec, 1, seen)$means,
        classes = "lumpy_warning_method"
      ),
      lumpy_error_origin = \(error) NA
    )
  }
  y <- core_demand(x, spec$pattern, nrow(x))
  rates * (multiplier_matrix(y, 0, nrow(x), check_threads()) %||% 1)
}

# Returns a function that gives the forecasts of the items at some positions,
# each for its own `h`: a list of their `results`, with the `reason` that any of
# them fails for, and perhaps their exact `means`. Without `draws`, only the
# means are needed.
method_caller <- function(method, x, periods, spec, h, draws) {
  UseMethod("method_caller")
}

#' @export
method_caller.default <- function(method, x, periods, spec, h, draws) {
  y <- core_demand(x, spec$pattern, periods)
  items <- demand_items(x)
  function(at) {
    history <- unname(relative_matrix(y, 0, periods, 1L, at))
    if (!is.function(method)) {
      wss <- spec$method == "wss"
      paths <- cpp_bootstrap(history, items[at], h[at], spec$seed, wss)
      return(list(results = paths))
    }
    states <- cpp_random_states(items[at], spec$seed, periods)
    call_on_each(method, history, h[at], states)
  }
}

# Calls the method on the first `periods` of the items that are `wanted`, each
# for its own `h`. The result is that of cpp_read_results(), with `results` only
# if `draws` are needed.
run_function <- function(x, periods, spec, h, wanted, draws = FALSE) {
  items <- demand_items(x)
  h <- as.integer(rep_len(h, ncol(x)))
  check_cells(c(max(h), ncol(x)), "Look less far ahead.")
  found <- list(
    h = h, means = matrix(NA_real_, max(h), ncol(x)),
    rate = rep(NA_real_, ncol(x)), results = vector("list", ncol(x))
  )
  errors <- rep(NA_character_, ncol(x))
  caller <- method_caller(spec$forecaster, x, periods, spec, h, draws)
  in_chunks(which(wanted), spec$label, function(at) {
    called <- caller(at)
    errors[at] <<- called$reason %||% NA
    read <- cpp_read_results(called$results, h[at], max(h))
    if (!is.null(read$misshapen)) {
      k <- read$misshapen
      abort_bad_shape(called$results[[k]], spec$label, items[at[k]], h[at[k]])
    }
    found$means[, at] <<- called$means %||% read$means
    found$rate[at] <<- read$rate
    if (draws) {
      check_cells(
        c(mean(lengths(read$results)), sum(wanted)),
        "Return fewer sample paths, or take fewer items at a time."
      )
      found$results[at] <<- read$results
    }
  })
  errors[is.na(errors)] <- "Its result is missing, infinite or too large."
  failed <- which(wanted & is.na(found$rate))
  if (length(failed) > 0) {
    warn_failures(tibble::tibble(
      method = spec$label, item = items[failed],
      origin = period_at(x$calendar, periods), error = errors[failed]
    ))
  }
  found
}

# Calls work() on chunks of the items, which grow tenfold while they take under
# 50 ms. So a slow function shows its progress and a wrong result is found
# early, at little cost to a fast function.
in_chunks <- function(items, label, work) {
  bar <- cli::cli_progress_bar(escape_braces(label), total = length(items))
  done <- 0
  size <- 1
  while (done < length(items)) {
    start <- proc.time()[["elapsed"]]
    work(items[seq(done + 1, min(length(items), done + size))])
    done <- min(length(items), done + size)
    cli::cli_progress_update(set = done, id = bar)
    quick <- proc.time()[["elapsed"]] - start < 0.05
    size <- min(2^14, size * if (quick) 10 else 1)
  }
}

# Calls f on each column of `history`, with that item's random number state.
# Setting up tryCatch() is slow beside a simple f, so one handler covers the
# whole loop, which is resumed after each error.
call_on_each <- function(f, history, h, states) {
  session <- globalenv()
  if (is.null(session$.Random.seed)) stats::runif(1)
  before <- session$.Random.seed
  on.exit(session$.Random.seed <- before)
  results <- vector("list", length(h))
  reason <- rep(NA_character_, length(h))
  i <- 0L
  while (i < length(h)) {
    tryCatch(
      for (i in seq(i + 1L, length(h))) {
        session$.Random.seed <- states[, i]
        results[i] <- list(f(history[, i], h[i]))
      },
      error = function(error) {
        results[[i]] <<- NA
        reason[i] <<- conditionMessage(error)
      }
    )
  }
  list(results = results, reason = reason)
}

describe_shape <- function(result) {
  if (is.array(result)) {
    kind <- if (is.matrix(result)) "matrix" else "array"
    paste("a", paste(dim(result), collapse = " x "), mode(result), kind)
  } else {
    describe_value(result)
  }
}

abort_bad_shape <- function(result, label, item, h) {
  abort_lumpy(c(
    "Method {.val {label}} must return {counted(h, 'mean')}, or a matrix of
     sample paths with {counted(h, 'row')}.",
    x = "For item {.val {item}} it returned {describe_shape(result)}.",
    i = if (is.list(result)) "Return only the part that has the forecasts.",
    i = if (h == 1 && is.numeric(result)) {
      "Draws must be a matrix even for one period: {.code matrix(draws, h)}."
    }
  ), "method")
}

warn_failures <- function(errors) {
  first <- errors[errors$method == errors$method[1], ]
  others <- setdiff(errors$method, first$method)
  warn_lumpy(c(
    "Method {.val {first$method[1]}} failed on
     {counted(length(unique(first$item)), 'item')}, such as
     {.val {first$item[1]}}: {first$error[1]}",
    "!" = if (length(others) > 0) "{.val {others}} failed on some too.",
    i = "Those have no forecast, and are left out of that method's scores."
  ), "method", errors = errors)
}

# Evaluates `expr`, and merges all warnings about failures of a user's function
# into one. The failures also become the attribute "errors" of the value.
gathering_failures <- function(expr) {
  errors <- list()
  seen <- FALSE
  value <- withCallingHandlers(
    expr,
    lumpy_warning_method = function(warning) {
      errors[[length(errors) + 1]] <<- warning$errors
      invokeRestart("muffleWarning")
    },
    lumpy_seen = function(condition) seen <<- TRUE
  )
  if (seen) warn_leakage()
  if (length(errors) > 0) {
    attr(value, "errors") <- vctrs::vec_rbind(!!!errors)
    warn_failures(attr(value, "errors"))
  }
  value
}

warn_leakage <- function() {
  warn_lumpy(c(
    "A fit that serves as the method has seen the periods that are scored, so
     the scores flatter it.",
    i = "Give the method by name, so that it is learned from earlier periods."
  ), "seen")
}
