# Odd arguments, odd catalogues and damaged fits.

# Thousands of errors are raised here, and their backtraces are slow to take.
withr::local_options("rlang:::disable_trace_capture" = TRUE)

odd_values <- rlang::exprs(
  NULL, NA, NA_real_, NA_character_, NaN, Inf, -1, 0, 0.5, 2L, 95, 1e-300, 1e99,
  1e300, 2^31, TRUE, "", "{x}", c("a", "a"), character(), numeric(),
  factor("a"),
  c(0.1, NA, 7), c(a = 1, a = 2), list(), list(1, "a"), 1i, as.raw(1), identity,
  as.Date("2024-01-01"), matrix(0, 0, 2), matrix("a"), array(1, c(2, 2, 2)),
  matrix(c(1e99, 0, 1e-300, 0), 12, 3), matrix(NA, 12, 3), matrix(1:36, 12),
  data.frame(), data.frame(a = 1), data.frame(date = 1:2, qty = c(Inf, NaN))
)
names(odd_values) <- vapply(odd_values, deparse1, character(1))
odd_values <- lapply(odd_values, eval)

# A catalogue is the user's own numbers, in which NaN means not observed.
is_clean <- function(x) {
  if (inherits(x, c("ggplot", "lumpy_demand", "shiny.appobj"))) {
    return(TRUE)
  }
  if (is.list(x)) {
    return(all(vapply(unclass(x), is_clean, logical(1))))
  }
  !is.double(x) || !any(is.nan(unclass(x)) | is.infinite(unclass(x)))
}

# The value, or else the error or the warning that is not lumpy's own.
outcome_of <- function(code) {
  tryCatch(
    suppressMessages(suppressWarnings(code, classes = "lumpy_warning")),
    error = identity, warning = identity
  )
}

# Each *_fault() gives "" if all is well, or else what went wrong.
result_fault <- function(outcome) {
  if (inherits(outcome, "condition")) {
    text <- gsub("\\s+", " ", conditionMessage(outcome))
    paste0("<", class(outcome)[1], "> ", text)
  } else if (is_clean(outcome)) {
    ""
  } else {
    "NaN or Inf"
  }
}

expect_faults <- function(faults) {
  found <- faults[nzchar(faults)]
  problems <- c(
    if (length(faults) == 0) "Nothing was tried.",
    sprintf("%s: %s", names(found), found)
  )
  expect(length(problems) == 0, paste(problems, collapse = "\n"))
}

y <- random_catalogue(3, 12) + 1:0
fit <- fit_demand(y)
sales <- data.frame(
  item = c("a", "b"), date = c("2024-01", "2024-03"), qty = 1:2
)
folder <- withr::local_tempdir()
path <- file.path(folder, "sales.csv")
write.csv(sales, path, row.names = FALSE)
workbook <- file.path(folder, "earlier.xlsx")
write_plan(plan_stock(fit, 2), workbook)
project <- local_project()
sites <- fit_demand(at_sites(y[, 1:2], 2))
scored <- list(actual = y, forecast = y / 2)

valid_calls <- c(
  sapply(
    paste0("forecast_", c(smoothers, "adida", "imapa", "ma")),
    \(f) list(list(y = y))
  ),
  sapply(c("metric_mase", "metric_bias", "metric_rmsse"), function(f) {
    list(c(scored, list(history = y)))
  }),
  sapply(c("metric_u2", "metric_rgrmse", "metric_pb"), function(f) {
    list(c(scored, baseline = 1))
  }),
  list(
    metric_mae = scored, metric_mmr = scored, metric_pis = scored,
    metric_pinball = c(scored, prob = 0.5),
    metric_crps = list(actual = y[, 1], draws = y),
    compare_methods = list(scores = backtest(y, c("hes", "ses"), by = "item")),
    as_demand = list(data = sales), read_demand = list(path = path),
    add_item_data = list(x = y, data = data.frame(item = "p1", price = 2)),
    add_open_orders = list(x = y, data = data.frame(item = "p1", qty = 2)),
    add_customer_orders = list(x = y, data = data.frame(item = "p1", qty = 2)),
    mark_stockouts = list(x = y, out = y > 3),
    add_events = list(x = y, offer = y > 3),
    replace_items = list(x = y, old = "p1", new = "p2"),
    item_data = list(x = y), classify_demand = list(x = y),
    fit_demand = list(x = y, tune = "item"),
    fit_demand = list(x = y, method = "pooled"),
    backtest = list(x = y, origins = 1),
    global_method = list(f = \(x, h) NA),
    stored_method = list(table = backtest(y, "hes", by = "forecast")),
    combined_method = list("hes", "tsb", weights = 1:2),
    backtest_stock = list(x = y, lead_time = 1, service_level = 0.9),
    demand_quantiles = list(fit = fit),
    plan_stock = list(fit = fit, lead_time = 2, on_hand = 1),
    plan_stock = list(
      fit = fit, lead_time = 2, on_hand = 1, holding_cost = 1,
      shortage_cost = 9, lost_sales = TRUE
    ),
    optimise_stock = list(fit = fit, lead_time = 2, price = 3, budget = 20),
    stock_curve = list(fit = fit, lead_time = 2, price = 3),
    review_stock = list(plan = plan_stock(fit, 2, on_hand = 1)),
    explain_item = list(fit = fit, item = 1, lead_time = 2),
    write_plan = list(
      plan = plan_stock(fit, 2), path = file.path(folder, "plan.xlsx")
    ),
    read_plan = list(path = workbook),
    run_project = list(path = project), track_record = list(path = project),
    new_project = list(path = quote(tempfile()), sales = path),
    review_orders = list(plan = plan_stock(fit, 2, on_hand = 1, on_order = 9)),
    write_orders = list(
      plan = plan_stock(fit, 2, on_hand = 0), folder = file.path(folder, "to")
    ),
    accuracy.lumpy_plan = list(
      object = plan_stock(fit, 2, on_hand = 1), actual = y
    ),
    tidy.lumpy_plan = list(x = plan_stock(fit, 2, on_hand = 1, price = 1)),
    project_stock = list(
      plan = plan_stock(fit, 2, on_hand = 1), h = 2, nsim = 5
    ),
    write_rules = list(
      plan = plan_stock(fit, 2), path = file.path(folder, "rules.csv"),
      erp = "odoo"
    ),
    plan_transfers = list(
      plan = plan_stock(sites, 2, on_hand = c(9, 0), price = 1),
      location = "site"
    ),
    optimise_network = list(
      fit = sites, location = "site", lead_time = 2, transfer_time = 1,
      price = 3, budget = 20
    ),
    explore_stock = list(x = y),
    as_forecast = list(fit = fit, item = 1),
    simulate_demand = list(periods = 5),
    run_experiment = list(warmup = 9, periods = 3, runs = 2),
    reproduce_paper = list(tables = 11, runs = 2),
    write_results = list(results = sales, path = file.path(folder, "out.csv")),
    forecast_partition = list(
      data = sales, from = "2024-01", to = "2024-06", period = "month"
    ),
    forecast_files = list(paths = path), HES = list(y = "qty"),
    forecast.lumpy_fit = list(object = fit),
    fitted.lumpy_fit = list(object = fit),
    update.lumpy_fit = list(object = fit, new_data = y),
    accuracy.lumpy_fit = list(object = fit, actual = y),
    simulate.lumpy_fit = list(object = fit),
    autoplot.lumpy_fit = list(object = fit),
    "[.lumpy_demand" = list(x = fit$data, i = 1:2, j = 1)
  )
)

test_that("every export is among those tried", {
  generics <- c("forecast", "accuracy", "tidy", "autoplot")
  expect_setequal(
    setdiff(getNamespaceExports("lumpy"), names(valid_calls)), generics
  )
})

needs <- list(
  HES = "fabletools", forecast_files = "future",
  explore_stock = c("shiny", "bslib", "DT")
)
valid_calls <- valid_calls[vapply(names(valid_calls), function(name) {
  is.null(needs[[name]]) || rlang::is_installed(needs[[name]])
}, logical(1))]

# A method is called as users call it, through its generic.
generic_of <- function(name) sub("\\.lumpy_.*", "", name)

# A method's first argument picks the method, so it cannot be odd.
arguments_of <- function(name) {
  all <- setdiff(names(formals(get(name, asNamespace("lumpy")))), "...")
  if (generic_of(name) == name) all else all[-1]
}

# An error is of the class lumpy_error_argument and names the odd argument,
# unless it has one of these causes. "ARG" stands for that name.
demand_arguments <- c(
  "y", "x", "data", "new_data", "actual", "forecast", "baseline", "history"
)
cause <- function(arguments, kind, pattern) {
  data.frame(arg = arguments, class = paste0("lumpy_error_", kind), pattern)
}
other_causes <- rbind(
  cause(demand_arguments, "data", "ARG must (be finite|not be negative)"),
  cause(demand_arguments, "data", "ARG must have (at least one|its own name)"),
  cause(c("new_data", "actual"), "data", "ARG has no item names"),
  cause(demand_arguments, "data", "table needs a header, two columns"),
  cause(demand_arguments, "data", 'Item "1" has Inf in period 1'),
  cause("data", "argument", "must be a period number, as the table's times"),
  cause("x", "data", "history is too short"),
  cause("table", "file", "There is no file"),
  cause("table", "data", "ARG must have the columns|table needs a header"),
  cause(c("h", "origins", "holdout", "lead_time"), "data", "too short.*ARG"),
  cause("review_period", "data", "too short.*ARG"),
  cause(c("path", "paths", "previous"), "file", "There is no file"),
  cause("path", "file", "There is no lumpy.yml|has a lumpy.yml already"),
  cause(c("sales", "stock", "items", "orders"), "file", "There is no file"),
  cause(c("sales", "stock", "items", "orders"), "settings", "In lumpy.yml"),
  cause("holding_rate", "argument", "`order_cost` needs `holding_cost`"),
  cause("sum", "data", "Cannot find a column of stock on hand.*ARG"),
  cause("encoding", "file", "Cannot decode"),
  cause("out", "data", "ARG|table needs a header|has Inf in period"),
  cause("x", "data", "`(out|offer)` has none of the items"),
  cause("x", "argument", "`old` must have items of the catalogue"),
  cause(c("item", "quantity", "quote", "out"), "data", "Cannot find the dates"),
  cause("pattern", "data", "found no season"),
  cause("time_order", "data", "Times must be in ARG"),
  cause(c("x", "data"), "data", "`data` (has none of|holds) the items"),
  cause(c("data", "new_data", "actual", "out"), "file", "There is no file")
)

refusal_fault <- function(error, name, arg) {
  fitting <- rbind(cause(arg, "argument", "ARG"), other_causes)
  fitting <- fitting[fitting$arg == arg & fitting$class == class(error)[1], ]
  patterns <- sub("ARG", paste0("`", arg, "`"), fitting$pattern)
  said <- result_fault(error)
  if (!any(vapply(patterns, grepl, logical(1), said))) {
    return(said)
  }
  from <- deparse1(conditionCall(error)[[1]])
  if (from %in% c(name, generic_of(name))) "" else paste("reported from", from)
}

argument_fault <- function(name, arguments, arg) {
  outcome <- outcome_of(do.call(generic_of(name), arguments))
  if (inherits(outcome, "lumpy_error")) {
    refusal_fault(outcome, name, arg)
  } else if (name == "write_results" && identical(outcome, arguments$results)) {
    "" # It returns what it was given.
  } else {
    result_fault(outcome)
  }
}

test_that("the calls that are made odd are valid to begin with", {
  expect_faults(mapply(function(name, arguments) {
    result_fault(outcome_of(do.call(generic_of(name), arguments)))
  }, names(valid_calls), valid_calls))
})

test_that("an odd argument gives a clean result, or an error that names it", {
  withr::local_dir(folder)
  withr::local_seed(1)
  tried <- as.integer(Sys.getenv("LUMPY_TEST_CASES", 8))
  faults <- character()
  for (k in seq_along(valid_calls)) {
    name <- names(valid_calls)[k]
    for (arg in arguments_of(name)) {
      cases <- sprintf("%s(%s = %s)", name, arg, names(odd_values))
      for (i in utils::head(sample(length(cases)), tried)) {
        arguments <- replace(valid_calls[[k]], arg, odd_values[i])
        fault <- argument_fault(name, arguments, arg)
        faults <- c(faults, stats::setNames(fault, cases[i]))
      }
    }
  }
  expect_faults(faults)
})

test_that("so does an odd term", {
  withr::local_dir(folder)
  withr::local_seed(1)
  valid <- list(
    fit = fit_demand(y), lead_time = 2, on_hand = 1, price = 3, supplier = "S",
    order_cost = 5, holding_rate = 0.2, fill_rate = 0.9
  )
  terms <- setdiff(verb_terms("optimise"), c("holding_cost", "budget"))
  tried <- as.integer(Sys.getenv("LUMPY_TEST_CASES", 8))
  faults <- character()
  for (term in setdiff(terms, "shelf_life_unit")) {
    for (i in utils::head(sample(length(odd_values)), tried)) {
      faults[paste(term, "=", names(odd_values)[i])] <- argument_fault(
        "optimise_stock", replace(valid, term, odd_values[i]), term
      )
    }
  }
  expect_faults(faults)
})

test_that("terms of absurd sizes give clean plans, in any mix", {
  sizes <- c(1e-99, 1e-9, 0.5, 3, 1e9, 1e17, 1e99)
  terms <- c(
    "on_hand", "on_order", "reserved", "pack_size", "min_order", "min_level",
    "max_level", "order_cost", "supplier_minimum", "weight", "cash"
  )
  faults <- character()
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 40)))) {
    withr::local_seed(seed)
    given <- utils::modifyList(
      list(
        fit = fit_demand(y * sample(c(1, sizes[-7]), 1)), lead_time = 2,
        on_hand = 1, price = sample(sizes, 1), supplier = "S", fill_rate = 0.9
      ),
      as.list(stats::setNames(sample(sizes, 4, TRUE), sample(terms, 4)))
    )
    if (!is.null(given$order_cost)) given$holding_cost <- sample(sizes, 1)
    outcome <- outcome_of({
      plan <- do.call(optimise_stock, given)
      list(plan, review_stock(plan), project_stock(plan, 3, nsim = 5))
    })
    crossed <- isTRUE(given$min_level > given$max_level)
    faults[paste("seed", seed)] <- if (crossed) "" else result_fault(outcome)
  }
  expect_faults(faults)
})

test_that("a first argument that is needed and left out is named", {
  optional <- c(
    "simulate_demand", "run_experiment", "reproduce_paper", "HES",
    "explore_stock", "combined_method"
  )
  faults <- character()
  for (name in setdiff(names(valid_calls), optional)) {
    if (generic_of(name) == name) {
      arguments <- valid_calls[[name]]
      outcome <- outcome_of(do.call(name, arguments[-1]))
      faults[name] <- if (inherits(outcome, "condition")) {
        refusal_fault(outcome, name, names(arguments)[1])
      } else {
        "no error"
      }
    }
  }
  expect_faults(faults)
})

test_that("every method gives results for odd catalogues, from fit to stock", {
  withr::local_seed(2)
  values <- c(0, 0, 0, 1, 3, 0.25, 1e-300, 1e9, 1e99, NA)
  faults <- character()
  for (i in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 150)))) {
    periods <- sample(c(1, 2, 5, 30), 1)
    odd <- matrix(sample(sample(values, 3), 4 * periods, TRUE), periods)
    x <- ts(odd, 2020, frequency = 4) |>
      mark_stockouts(sample(c(0, 0, 0.5, 0.99), periods, TRUE)) |>
      add_events(odd = sample(values, periods + 3, TRUE))
    x <- if (i %% 2 == 0) x else odd
    methods <- c(all_methods, bootstraps)
    method <- methods[i %% length(methods) + 1]
    faults[paste("case", i, method)] <- result_fault(outcome_of({
      fit <- fit_demand(
        x, method, sample(c(0, 0.1, 1), 1),
        season = is_demand(x),
        init = sample(starts, 1)[[1]],
        tune = sample(c("none", "item", "catalogue"), 1)
      )
      plan <- plan_stock(
        fit, sample(0:40, 1),
        fill_rate = 0.99, review_period = 2
      )
      observed <- colSums(!is.na(odd)) > 0 & !is_demand(x)
      stopifnot(
        nrow(plan) == 4, !anyNA(plan$stock_level[observed]),
        identical(is.na(plan$stock_level), is.na(tidy(fit)$rate))
      )
      list(
        plan, tidy(update(fit, odd)), fitted(fit), accuracy(fit, odd),
        simulate(fit, 3, h = 3), classify_demand(x)
      )
    }))
  }
  expect_faults(faults)
})

uses <- list(
  print = function(fit) capture.output(print(fit)),
  tidy = tidy, forecast = forecast, fitted = fitted,
  update = function(fit) tidy(update(fit, y + 1)),
  plan_stock = function(fit) structure(plan_stock(fit, 2), fit = NULL),
  fit_demand = function(fit) tidy(fit_demand(y, fit))
)

paths_in <- function(x, at = character()) {
  inner <- if (is.list(x)) lapply(names(x), \(n) paths_in(x[[n]], c(at, n)))
  c(if (length(at) > 0) list(at), unlist(inner, recursive = FALSE))
}

# Copies of a fit with one part replaced, or with one number of a part replaced,
# which keeps its type and length. Each is named for its damage.
damaged_copies <- function(whole, parts) {
  copies <- list()
  for (at in paths_in(unclass(whole)[parts])) {
    part <- whole[[at]]
    damages <- list(
      " = NULL" = NULL, " = x" = "x", " = NA" = NA_real_, " = -1" = -1,
      " = Inf" = Inf, " = 1:7" = 1:7, " = list()" = list(),
      " = matrix" = matrix(-1, 2, 3)
    )
    if (is.numeric(part) && length(part) > 0) {
      numbers <- list("[1] = NA" = NA, "[1] = -1" = -1L, "[1] = Inf" = Inf)
      damages <- c(damages, lapply(numbers, replace, x = part, list = 1))
    }
    for (damage in names(damages)) {
      broken <- whole
      broken[[at]] <- damages[[damage]]
      copies[[paste0(paste(at, collapse = "$"), damage)]] <- broken
    }
  }
  copies
}

# For each damage, the uses that neither refuse it nor give the whole fit's
# result. Refusals are slow, so the uses take turns to go first, and a copy that
# the first refuses goes no further.
misled_uses <- function(whole, parts = names(whole)) {
  right <- lapply(uses, function(use) use(whole))
  copies <- damaged_copies(whole, parts)
  refused <- function(outcome) inherits(outcome, "lumpy_error_format")
  mapply(function(broken, turn) {
    if (refused(outcome_of(uses[[turn %% length(uses) + 1]](broken)))) {
      return("")
    }
    fine <- mapply(function(use, expected) {
      outcome <- outcome_of(use(broken))
      refused(outcome) || identical(outcome, expected)
    }, uses, right)
    toString(names(uses)[!fine])
  }, copies, seq_along(copies))
}

test_that("every use of a fit refuses a damaged one", {
  for (use in uses) {
    expect_refusal(use(replace(fit, "window", -1L)), "its window", "format")
  }
})

test_that("a damaged tuned fit is refused or still right", {
  misled <- misled_uses(fit_demand(y, tune = "item"))
  # These leave legal values, and may change only the uses that read them.
  legal <- c(
    # The first period was not observed.
    "data$values[1] = NA" = "fitted, update, plan_stock",
    # The periods are numbered from -1.
    "data$calendar$start[1] = -1" = "print, forecast",
    # Each item's factors were given, not tuned.
    "spec$tuning = NULL" = "print, fit_demand"
  )
  expect_equal(misled[names(legal)], legal)
  expect_faults(misled[!names(misled) %in% names(legal)])
})

test_that("a damaged pooled fit is refused or still right", {
  # Its other parts are those of a tuned fit.
  misled <- misled_uses(fit_demand(y, "pooled"), c("spec", "state"))
  # The centre of the levels may lie below the lowest, and any name may be that
  # of a season which was looked for.
  legal <- c("spec$model[1] = -1", "spec$pattern$learned = x")
  expect_faults(misled[!names(misled) %in% legal])
})
