#' Fit a method to every item of a catalogue
#'
#' @description
#' `fit_demand()` fits a forecasting method to all items at once. From the
#' result you can forecast, draw quantiles and plan stock.
#'
#' ```r
#' fit <- fit_demand(sales, "pooled")
#' forecast(fit, h = 3)
#' ```
#'
#' An item that cannot be fitted in the usual way, such as one with no data,
#' does not stop the others. It gets a status, which `tidy()` shows.
#'
#' @section Methods:
#' * `"hes"`, `"croston"`, `"sba"`, `"sy"`, `"sbj"`, `"esld"`, `"tsb"`, `"ses"`
#'   and `"ls"`: see [forecast_hes()].
#' * `"adida"` and `"imapa"`: see [forecast_adida()].
#' * `"ma"`: see [forecast_ma()].
#' * `"auto"` chooses a method for each item by tsintermittent's rule PKa. It
#'   takes SES if the item's mean interval `p` is 1; otherwise SBA if its `cv2`
#'   is over `2 - 1.5 p`, and Croston if not (see [classify_demand()]). An item
#'   with under two demands gets SBA. With `tune = "catalogue"`, the factors are
#'   tuned for SBA and used by all three. `tidy()` names each item's method.
#' * `"pooled"` is a probability model in which items are launched, drift, pause
#'   and become obsolete. It is learned from the whole catalogue, or from a
#'   sample of 500,000 cells (at least 500 items) of a large one. It is the best
#'   choice for stock. It is also the only method that learns a forecast above
#'   zero for an item with no demand or no history, so long as another item has
#'   sold. With few items it relies on its priors, and a history of one period
#'   gets a warning. `vignette("pooled")` has the equations.
#' * `"naive"` (the last period's demand), `"mean"` and `"zero"` are benchmarks.
#' * `"empirical"` resamples the item's own past periods. `"wss"` is the
#'   bootstrap of Willemain, Smart and Schwarz (2004): a Markov chain says when
#'   demands come, and a past size `x` becomes `1 + floor(x + z sqrt(x))` for a
#'   standard normal `z`, unless that is not positive. That adds about half a
#'   unit, and does not suit fractional demand. Both draw about 1,000 paths.
#' * For a function of your own, see [lumpy-functions]. For one that learns
#'   across items, for stored forecasts and for combinations, see
#'   [global_method()].
#'
#' A method ignores a smoothing factor that it does not have. One that has
#' neither `alpha` nor `beta` also ignores `init` and `tune`.
#'
#' @section Seasons:
#' With `season = TRUE`, the fit looks for the cycles that suit the calendar:
#' the quarter, month or week of the year. For daily data it also looks at the
#' weekday, the time of the month, dates such as holidays, and closed days. A
#' `ts` without dates has the cycle of its frequency. You need a history of
#' about one and a half cycles.
#'
#' The catalogue's pattern is learned first, then how each group differs from
#' it, and then how each item does. Differences are shrunk towards zero where
#' the evidence is weak. The effects of [add_events()] are learned in the same
#' way, for every method. `vignette("seasons")` has the details.
#'
#' @section Covariates:
#' An item with little history is taken to be like the others. `covariates` tell
#' the pooled method which others: a relay at 900 then sells in ones, like other
#' dear parts, and not by the thousand, like screws. For stock, give the price,
#' the unit of measure if units differ, and the product if it has several
#' locations:
#'
#' ```r
#' fit_demand(sales, "pooled", covariates = c("price", "unit"))
#' ```
#'
#' Text, factors and keys are categories, so make a numeric code a factor. Other
#' numbers need no transformation, and their unit does not matter. A column that
#' says nothing about the sizes of demands is not used. An item with a missing
#' value, a price of 0 or a new category gets the catalogue's wider prior.
#' Printing the fit says what was learned, and `vignette("pooled")` has the
#' equation.
#'
#' @section Tuning:
#' `tune = "catalogue"` finds one pair of smoothing factors for all items, and
#' usually forecasts better than `tune = "item"`, which finds a pair for each. A
#' factor that you give stays fixed, unless it is `NULL`.
#'
#' During tuning, the initial values come from only the first half of an item's
#' history (or up to its first demand), and the one-step forecasts of the rest
#' are scored. If the initial values had seen the scored periods, a factor near
#' 0 would always win. Tuning for the catalogue has more data to score, so there
#' they come from the first two thirds, which is closer to the final fit.
#'
#' | `loss` | distance | of the forecast from |
#' |---|---|---|
#' | `"mse"` | squared | the period's demand; it ranks as Theil's U2 does |
#' | `"mae"` | absolute | the period's demand; it favours zero |
#' | `"msr"` | squared | mean demand up to that period |
#' | `"mar"` | absolute | mean demand up to that period |
#' | `"lead_time"` | squared | mean demand over the next `lead_time` periods |
#'
#' For a catalogue, each item's loss is divided by its own mean squared (or
#' absolute) change from one period to the next, so that large items do not
#' dominate. A large catalogue is tuned on a sample of two million cells (at
#' least 500 items) that does not depend on the order of its items.
#'
#' An item with fewer than two demands, or no periods left to score, cannot be
#' tuned alone. Its factors are 0.1, or the nearest value within `bounds`, and
#' its status is `"too thin to tune"`. One warning counts such items.
#'
#' @param x A [demand] object, or anything that [as_demand()] takes.
#' @param method String, function or `lumpy_method`: see Methods. It can also be
#'   a result of [backtest()] or [backtest_stock()], to fit the overall winner
#'   with its settings. Or it can be an earlier fit, to apply that fit's pooled
#'   model, factors and shared seasons to other items, whose own seasons are
#'   learned from their history. Scoring the result on periods from which the
#'   earlier fit learned gives a warning.
#' @param init `"average"`, `"first"`, or a named numeric vector
#'   `c(size = , interval = )`: see [forecast_hes()].
#' @param tune String: `"none"`, `"item"` or `"catalogue"`.
#' @param loss String: what tuning minimises. See Tuning.
#' @param bounds Two numbers: the least and greatest value of a tuned factor.
#'   The default is the HES paper's range; wider bounds overfit single items.
#' @param lead_time Whole number of periods, for `loss = "lead_time"`.
#' @param season `TRUE` or `FALSE`: whether to learn seasons. `NULL` means
#'   `TRUE` for the pooled method and `FALSE` for the others.
#' @param groups Character vector of keys or columns of [item_data()], such as
#'   the store or the department, whose items may share seasons and the effects
#'   of events. `NULL` means the keys.
#' @param seed Whole number: the seed for a method that draws random
#'   numbers. `NULL` follows [set.seed()].
#' @param covariates Character vector of keys or columns of [item_data()] that
#'   tell the pooled method how large an item's demands are likely to be.
#' @inheritParams forecast_hes
#' @inheritParams forecast_ma
#' @return A `lumpy_fit`, a plain list that holds the catalogue without copying
#'   it. Use it with [forecast()][forecast.lumpy_fit], `tidy()`, `fitted()`,
#'   [update()][update.lumpy_fit], [accuracy()][accuracy.lumpy_fit] and
#'   [autoplot()][autoplot.lumpy_fit], and for stock with [demand_quantiles()],
#'   [simulate()][simulate.lumpy_fit], [plan_stock()] and [optimise_stock()].
#' @examples
#' y <- simulate_demand(200, 48, pattern = "decreasing", seed = 1)
#' fit_demand(y)
#' fit_demand(y, "tsb", tune = "catalogue", loss = "lead_time", lead_time = 3)
#'
#' pooled <- fit_demand(y, "pooled")
#' pooled
#' forecast(fit_demand(cbind(new = NA, young = 3), pooled))
#' @export
fit_demand <- function(x, method = "hes", alpha = 0.1, beta = alpha,
                       init = "average", tune = "none", loss = "mse",
                       threads = NULL, bounds = c(0.01, 0.3), lead_time = NULL,
                       ..., season = NULL, groups = NULL, order = 5,
                       seed = NULL, covariates = NULL) {
  check_dots(...)
  threads <- check_threads(threads)
  x <- to_demand(x)
  here <- environment()
  given <- Filter(\(name) !eval(call("missing", name), here), setting_names[-1])
  settings <- with_settings(method, mget(given), x)
  settings$label <- function_label(method, substitute(method)) %||%
    settings[["label"]]
  spec <- learn_spec(x, nrow(x), settings_spec(settings, x), threads)
  signal_seen(spec, nrow(x))
  warn_untuned(spec, x)
  if (!sees_catalogue(spec$forecaster)) warn_unseen_events(spec, x)
  if (spec$method == "pooled" && is.null(settings[["model"]])) {
    warn_one_period(x)
  }
  if (!has_pooled(spec) && length(covariates) > 0) {
    warn_lumpy("Only the pooled method uses {.arg covariates}.", "unused")
  }
  new_fit(x, spec, nrow(x), threads)
}

has_pooled <- function(spec) {
  spec$method == "pooled" || any(vapply(spec[["members"]], has_pooled, NA))
}

settings_spec <- function(settings, x) {
  get <- function(name) {
    settings[[name]] %||% eval(formals(fit_demand)[[name]], baseenv())
  }
  method <- check_method(get("method"))
  tuning <- tuning_spec(
    get("tune"), get("loss"), get("bounds"), get("lead_time"),
    free = setdiff(method_factors(method), names(settings))
  )
  has_factors <- length(method_factors(method)) > 0
  if (is.null(tuning) && get("tune") != "none" && has_factors) {
    warn_lumpy("Every factor is given, so there is nothing to tune.", "fixed")
  }
  beta <- settings[["beta"]] %||% if (is.null(tuning)) get("alpha") else 0.1
  spec <- method_spec(
    method, get("alpha"), beta, get("init"), ncol(x), demand_items(x)
  )
  spec$tuning <- tuning
  spec <- c(spec, pooled_spec(settings, method, x))
  order <- check_order(get("order"))
  spec$order <- if (method == "ma") order
  spec$seen <- settings[["seen"]]
  if (!is.null(get("seed"))) check_seed(get("seed"))
  if (is_called(method)) {
    spec <- c(spec, called_spec(settings, method, x))
  }
  own <- sees_catalogue(spec$forecaster)
  c(spec, if (!own) pattern_spec(settings, method, x))
}

called_spec <- function(settings, method, x) {
  forecaster <- settings[["method"]]
  if (method != "function") forecaster <- new_method("bootstrap")
  if (is_stored(forecaster)) forecaster <- on_calendar(forecaster, x)
  spec <- list(
    forecaster = forecaster,
    label = settings[["label"]] %||% function_label(settings$method, NULL) %||%
      method,
    seed = check_seed(settings[["seed"]])
  )
  if (inherits(forecaster, "lumpy_combined")) {
    shared <- settings[intersect(setting_names[-1], names(settings))]
    shared$seed <- spec$seed
    spec$members <- lapply(forecaster$members, function(member) {
      settings_spec(one_method(member, shared, x), x)
    })
    seen <- unlist(lapply(spec$members, `[[`, "seen"))
    spec$seen <- if (length(seen) > 0) max(seen)
  }
  spec
}

# A model that was learned already can do without its covariates.
pooled_spec <- function(settings, method, x) {
  spec <- settings[intersect(c("model", "effects"), names(settings))]
  covariates <- settings[["covariates"]]
  if (is.null(spec$model) && !is.null(covariates)) {
    covariates <- check_item_columns(covariates, "covariates", x)
  }
  used <- vapply(spec$effects, `[[`, "", "column")
  lacking <- setdiff(used, names(group_columns(x)))
  if (length(lacking) > 0) {
    warn_lumpy(c(
      "The fit has an effect of {.val {lacking}}, which the data lacks.",
      i = "It is taken as missing for every item: see {.fn add_item_data}."
    ), "missing")
  }
  if (method == "pooled" && length(covariates) > 0) {
    spec$covariates <- covariates
  }
  Filter(Negate(is.null), spec)
}

pattern_spec <- function(settings, method, x) {
  season <- check_flag(settings[["season"]] %||% (method == "pooled"), "season")
  given <- settings[["pattern"]]
  asked <- isTRUE(settings[["season"]]) &&
    (is.null(given) || length(found_terms(given, "season")) > 0)
  if (asked && length(calendar_seasons(x$calendar, 1)) == 0) {
    warn_lumpy(c(
      "The periods have no place in a year or a week, so there is no season.",
      i = "Give the data dates, or make it a {.cls ts} with a frequency."
    ), "season")
  }
  lacking <- setdiff(found_terms(given, "event"), names(x$events))
  if (length(lacking) > 0) {
    warn_lumpy(c(
      "The fit has an effect of {.val {lacking}}, which the data lacks.",
      i = "Past and future are taken to be without it: see {.fn add_events}."
    ), "event")
  }
  groups <- check_groups(settings[["groups"]], x)
  if (season || !is.null(x$events)) {
    list(season = season, groups = groups, pattern = settings[["pattern"]])
  }
}

warn_unseen_events <- function(spec, x) {
  coming <- vapply(x$events, \(event) nrow(event$marks) > 0, logical(1))
  names <- names(x$events)[coming]
  unseen <- names[!sprintf("event %s", names) %in% spec$pattern$learned]
  if (length(unseen) > 0) {
    warn_lumpy(c(
      "{.val {unseen}} never change{?s/} in the history, so the effect is not
       known.",
      i = "The forecasts take it to have none."
    ), "event")
  }
}
