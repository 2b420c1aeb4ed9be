# Writes the files of a month's plan.

# Returns the lines of the `account`, and the files of the `orders` by supplier.
# warnings() gives those so far.
write_month <- function(path, settings, month, warnings) {
  totals <- tidy(month$plan)
  last <- month$records$last
  warn_far(
    "The value of the levels", totals[["stock_value"]],
    last$totals[["stock_value"]], 1.5, last
  )
  account <- orders <- NULL
  replace_plan(path, plan_name(month$x), function(folder) {
    calls <- writing_calls(settings, month$plan, folder)
    for (k in seq_along(calls)) {
      value <- in_step(
        names(calls)[k], calls[[k]],
        plan = month$plan, outcome = month$outcome
      )
      if (names(calls)[k] == "orders") orders <<- as.list(value)
    }
    account <<- month_account(month, totals, length(warnings()))
    write_lines(
      account_file(account, month, warnings()), file.path(folder, "account.txt")
    )
    month_record(month, totals)
  })
  list(account = account, orders = lapply(orders, basename))
}

writing_calls <- function(settings, plan, folder) {
  book <- as_arguments(settings[["workbook"]])
  erp <- as_arguments(settings[["erp"]])
  Filter(length, list(
    workbook = call(
      "write_plan", quote(plan), file.path(folder, "plan.xlsx"),
      columns = book[["columns"]], outcome = quote(outcome),
      projection = if (!is.null(book[["projection"]])) {
        call("project_stock", quote(plan), book$projection)
      }
    ),
    orders = if (!is.null(plan[["on_hand"]])) {
      call(
        "write_orders", quote(plan), file.path(folder, "orders"),
        columns = book[["columns"]]
      )
    },
    erp = if (length(erp) > 0) {
      rlang::call2(
        "write_rules", quote(plan),
        path = file.path(folder, rules_name(settings)), !!!erp
      )
    }
  ))
}

rules_name <- function(settings) {
  basename(unlist(settings$erp[["path"]]) %||% "rules.csv")
}

plan_suppliers <- function(plan) {
  sort(unique(order_suppliers(plan)), method = "radix")
}

# It is an error if the settings' ERP could not be given the plan's rules.
check_rules <- function(settings, plan) {
  make_folder(folder <- tempfile())
  on.exit(unlink(folder, recursive = TRUE))
  call <- writing_calls(settings, plan, folder)$erp
  if (!is.null(call)) suppressWarnings(eval(call, list(plan = plan)))
}
