# What a run says of itself, and what it records.

# `month` is from plan_month().
month_record <- function(month, totals) {
  x <- month$x
  list(
    format = project_format, plan = plan_name(x),
    start = as.double(future_periods(x, 1)), made = format(Sys.Date()),
    totals = without_unknown(totals),
    scored = if (!is.null(month$outcome)) month$records$last$plan,
    outcome = without_unknown(month$outcome), tables = month$facts,
    sales = sales_by_period(x)
  )
}

without_unknown <- function(row) {
  Filter(is.finite, as.list(row))
}

# The lines of the short account.
month_account <- function(month, totals, warnings) {
  plan <- month$plan
  actions <- if (!is.null(plan[["on_hand"]])) order_book(plan)$action
  c(
    vapply(month$tables, table_words, ""),
    outcome_words(month$outcome, month$records$last$plan),
    level_words(plan, totals, month$records$last), dear_words(plan),
    order_words(totals),
    paste0("To look at: ", toString(c(
      counted(length(unique(review_stock(plan)$item)), "item"),
      if (length(actions) > 0) counted(sum(actions != "keep"), "open order"),
      counted(warnings, "warning")
    )), ".")
  )
}

table_words <- function(table) {
  total <- table[["table"]]$total
  paste0(
    table$name, ": ", c(table[["table"]]$summary, table$messages, "Read.")[1],
    if (!is.null(total)) paste0(" Total: ", as_exact(total), ".")
  )
}

outcome_words <- function(outcome, name) {
  if (is.null(outcome)) {
    return(NULL)
  }
  paste0(
    "The plan for ", name, " expected ", as_quantity(outcome$forecast_units),
    " units to sell, and ", as_exact(outcome$actual_units), " did.",
    if (!is.na(outcome$achieved_demands + outcome$demands_low)) {
      sprintf(
        " Its stock met %s of demands, where chance allows %s to %s.",
        as_percent(outcome$achieved_demands), as_percent(outcome$demands_low),
        as_percent(outcome$demands_high)
      )
    }
  )
}

level_words <- function(plan, totals, last) {
  worth <- \(value, words) if (!is.null(value)) paste(words, as_money(value))
  paste0(
    "The levels should meet ", as_percent(totals$demands_met), " of demands",
    " and ", as_percent(totals$fill_rate), " of units",
    worth(totals[["stock_value"]], ", and are worth"), ".",
    if (!is.null(last)) {
      paste0(
        " Since ", last$plan, ", ",
        with_commas(sum(plan$change != "unchanged", na.rm = TRUE)), " of ",
        with_commas(nrow(plan)), " have changed",
        worth(last$totals[["stock_value"]], "; they were worth"), "."
      )
    }
  )
}

dear_words <- function(plan) {
  rows <- which(is_left_short(plan))
  if (length(rows) > 0) {
    dearest <- rows[which.max((plan$price * plan$expected_demand)[rows])]
    paste0(
      "To save money, ", counted(length(rows), "dear item"), " will usually ",
      "run out, such as ", quoted(plan$item[dearest]), ". A minimum level or ",
      "a least fill rate prevents that."
    )
  }
}

order_words <- function(totals) {
  if (is.null(totals[["order_lines"]])) {
    return("There are no orders, since the plan has no on_hand.")
  }
  paste0(
    "To order: ", counted(totals$order_lines, "line"),
    if (!is.null(totals[["order_value"]])) {
      paste(", worth", as_money(totals$order_value))
    },
    if (isTRUE(totals[["put_off_value"]] > 0)) {
      paste0(", with ", as_money(totals$put_off_value), " put off")
    }, "."
  )
}

# The same, with all that each step said.
account_file <- function(account, month, warnings) {
  c(
    paste("The plan for", plan_name(month$x)), "", account,
    unlist(lapply(warnings, \(w) c("", paste("Warning:", plain_text(w))))),
    unlist(lapply(month$tables, \(table) c("", table$name, table$messages)))
  )
}
