# Arguments that may differ by item: numbers, or the name of a column that came
# with the catalogue. Numbers are checked strictly. A column is data, in which
# one odd item must not stop the rest, so its bad values become NA.

# An empty cell of a column is `blank`.
item_values <- function(value, arg, x, min, max, blank = NA) {
  if (!rlang::is_string(value)) {
    return(given_numbers(value, arg, x, min, max) |> warn_unknown(arg, x))
  }
  numbers <- column_numbers(value, arg, x, blank = blank)$number
  usable_values(numbers, numbers >= min & numbers <= max, value, arg, x)
}

# `...` goes to check_numbers().
given_numbers <- function(value, arg, x, ...) {
  value <- per_item(value, arg, ncol(x), demand_items(x), join_hint)
  known <- if (all(is.na(value))) value else value[!is.na(value)]
  check_numbers(known, arg, ...)
  as.double(value)
}

usable_values <- function(numbers, usable, name, arg, x) {
  if (!any(usable, na.rm = TRUE)) {
    abort_unusable(name, arg, x)
  }
  warn_unknown(replace(numbers, !usable %in% TRUE, NA), arg, x)
}

warn_unknown <- function(value, arg, x) {
  if (anyNA(value)) {
    warn_lumpy(
      "{.arg {arg}} is missing or invalid for
       {counted(sum(is.na(value)), 'item')}, such as
       {.val {demand_items(x)[is.na(value)][1]}}; the results there are NA.",
      "missing"
    )
  }
  value
}

# The `name` of what is aimed at, and its `target` unless it is by `costs`.
stock_goal <- function(service_level, fill_rate, service_given, holding_cost,
                       shortage_cost, x) {
  by_cost <- !is.null(holding_cost) || !is.null(shortage_cost)
  by_service <- service_given && !is.null(service_level)
  if (sum(by_service, !is.null(fill_rate), by_cost) > 1) {
    abort_lumpy(
      "Give only one of {.arg service_level}, {.arg fill_rate} and the costs
       ({.arg holding_cost} with {.arg shortage_cost})."
    )
  }
  if (by_cost) {
    return(cost_goal(holding_cost, shortage_cost, x))
  }
  name <- if (is.null(fill_rate)) "service_level" else "fill_rate"
  list(name = name, target = fill_rate %||% service_level)
}

cost_goal <- function(holding_cost, shortage_cost, x) {
  if (is.null(holding_cost) || is.null(shortage_cost)) {
    abort_lumpy("Give both {.arg holding_cost} and {.arg shortage_cost}.")
  }
  most <- limits$demand
  costs <- list(
    holding_cost = item_values(holding_cost, "holding_cost", x, 1 / most, most),
    shortage_cost = item_values(shortage_cost, "shortage_cost", x, 0, most)
  )
  list(name = "cost", target = costs[[2]] / costs[[1]], costs = costs)
}

item_targets <- function(value, arg, x) {
  hint <- "Write 95% as 0.95."
  if (!rlang::is_string(value)) {
    target <- given_numbers(value, arg, x, 0, 1, open = TRUE, hint = hint)
    return(warn_unknown(target, arg, x))
  }
  cells <- column_numbers(value, arg, x, function(text) {
    ifelse(text == "%", text, NA)
  })
  target <- cells$number / ifelse(is.na(cells$unit), 1, 100)
  percent <- target > 1 & target <= 100
  if (is_most(percent)) {
    abort_lumpy(c(
      "{.arg {arg}} must be above 0 and below 1.",
      x = "Column {.val {value}} seems to hold percentages, such as
           {target[which(percent)[1]]}.",
      i = paste(hint, "Divide the column by 100."), i = join_hint
    ))
  }
  usable_values(target, target > 0 & target < 1, value, arg, x)
}

# Stock on order that is left out is ordered a second time.
warn_unused_orders <- function(x, on_hand) {
  names <- as.character(setdiff(names(x$extra), on_hand))
  unused <- Filter(
    function(name) any(loose_numbers(x$extra[[name]]) > 0, na.rm = TRUE),
    names[has_words(names, column_hints[["on_order"]])]
  )
  if (length(unused) > 0) {
    warn_lumpy(c(
      "Column {.val {unused[1]}} is not used, so stock that is on order may be
       ordered again.",
      i = "Count it with {.code on_order = {quoted(unused[1])}}, or leave it
           out with {.code on_order = 0}."
    ), "unused")
  }
}
