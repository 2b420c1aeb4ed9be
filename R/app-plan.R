# From the files' terms and the target's inputs to the calls that make the plan.

# The arguments that describe the items. `columns` has the terms that the files
# give, which go before the `inputs`.
plan_terms_of <- function(columns, inputs, units) {
  priced <- !is.null(columns$price)
  terms <- utils::modifyList(Filter(length, list(
    lead_time = inputs[["lead_time"]] %||% 1,
    review_period = inputs$review_period %||% 1,
    min_fill_rate = as_share(setdiff(inputs$least, 0)),
    order_cost = if (priced) setdiff(inputs$order_cost, 0),
    count = if (priced) setdiff(inputs$count, "units"),
    pack_size = if (isTRUE(inputs$whole)) 1,
    lost_sales = if (isTRUE(inputs$lost_sales)) TRUE,
    keep_obsolete = if (isTRUE(inputs$keep_obsolete)) TRUE
  )), columns[!names(columns) %in% c("location", "description", current_terms)])
  terms$holding_rate <- as_share(inputs$holding_rate)
  terms <- usable_terms(Filter(length, terms))
  timed <- c(
    "lead_time"[!is.null(c(columns[["lead_time"]], inputs[["lead_time"]]))],
    names(columns)
  )
  c(terms, units[names(units) %in% paste0(timed, "_unit")])
}

current_terms <- c("current_level", "current_reorder_point")

# Rounded, so that the script's text is the very same number.
as_share <- function(percent) {
  as.double(format(percent / 100, digits = 10, decimal.mark = "."))
}

# The arguments of the target; or what the user has yet to say, in words.
aim_arguments <- function(inputs, terms) {
  priced <- !is.null(terms$price)
  aim <- if (priced) inputs$aim %||% "service" else "service"
  value <- inputs[[aim]]
  if (aim == "service" && !isTRUE(value > 0 && value < 100)) {
    return("Give a service above 0% and below 100%.")
  }
  if (is.null(value)) {
    return(sprintf("Give the %s as a sum of money.", aim))
  }
  Filter(length, list(
    fill_rate = if (aim == "service") as_share(value),
    budget = if (aim == "budget") value, cash = if (priced) inputs$cash
  ))
}

# A result of attempt(), with the `steps` of the script.
try_plan <- function(files, terms, inputs, overrides) {
  aim <- aim_arguments(inputs, terms)
  if (is.character(aim)) {
    return(list(error = simpleError(aim)))
  }
  previous <- files$files()$previous$value
  call <- rlang::call2(
    if (is.null(terms$price)) "plan_stock" else "optimise_stock", quote(fit),
    !!!terms, !!!aim
  )
  if (!is.null(previous)) call$previous <- quote(previous)
  if (nrow(overrides) > 0) {
    call$overrides <- rlang::call2("data.frame", !!!overrides)
  }
  location <- files$terms()$location
  steps <- list(plan = call)
  moving <- !is.null(location) && isTRUE(inputs$transfers)
  if (moving && !is.null(terms$on_hand)) {
    steps <- c(steps, plan = call(
      "plan_transfers", quote(plan), location,
      transfer_cost = (if (!is.null(terms$price)) inputs$transfer_cost) %||% 0
    ))
  }
  code <- as.call(
    c(quote(`{`), lapply(unname(steps), \(x) call("<-", quote(plan), x)))
  )
  tried <- attempt_slowly(
    "Planning", code,
    fit = files$fit(), previous = previous
  )
  c(tried, list(steps = steps))
}

# The planner's own bounds: the reactive `rows`, which are the argument
# `overrides`; `set` for one item; and `undo`, if there are any `changes`.
new_overrides <- function() {
  none <- data.frame(
    item = character(), min_level = double(), max_level = double()
  )
  history <- shiny::reactiveVal(list(none))
  list(
    rows = \() history()[[1]], changes = \() length(history()) - 1,
    set = function(item, min_level, max_level) {
      rows <- history()[[1]]
      rows <- rbind(
        rows[rows$item != item, ], data.frame(item, min_level, max_level)
      )
      history(c(list(rows), history()))
    },
    undo = \() if (length(history()) > 1) history(history()[-1])
  )
}
