# The steps of a run, from the settings to the plan.

plan_month <- function(path, settings, given) {
  if (length(c(settings[["sales"]], given)) == 0) {
    abort_settings("there must be a section {.val sales}, with a path.")
  }
  month <- read_tables(path, settings, given = given)
  records <- read_records(path)
  check_columns_kept(month$tables, settings, records)
  for (table in month$tables) {
    settled(table, paste("In", table$name), table$section)
  }
  warn_unconfirmed(settings)
  month <- compared_month(month, settings, records)
  past <- look_back(path, settings$plan[["previous"]], month$records, month$x)
  carried <- with_pending(past$carried, read_pending(path), month$x)
  fit <- in_step(
    "fit", quote(project_fit(x, settings, given)),
    x = month$x, settings = settings[["fit"]], given = given[["fit"]]
  )
  plan <- in_step(
    "plan",
    quote(with_typed_orders(untyped_plan(fit, settings, previous), carried)),
    fit = fit, settings = settings, previous = carried$previous,
    carried = carried
  )
  c(month, list(plan = plan, outcome = past$outcome))
}

# The result of read_tables() with its `records` and `facts`, after any warning
# of how it differs from the month before.
compared_month <- function(month, settings, records) {
  month$records <- records_for(records, month$x)
  month$facts <- lapply(month$tables, table_facts)
  warn_of_differences(
    month$tables, month$facts, month$x, settings, month$records
  )
  month
}

# The `last` plan's workbook, its `outcome`, and what is `carried` over. The
# first plan of a project may follow the workbook that is named as `previous`.
look_back <- function(path, previous, records, x) {
  paths <- lapply(records, workbook_of, path = path)
  paths$last <- paths$last %||% table_paths(path, previous)
  books <- lapply(Filter(length, paths), function(file) {
    where <- paste("In", file.path(basename(dirname(file)), basename(file)))
    settled(attempt(call("read_plan", file)), where, "plan")
  })
  list(
    last = books$last, outcome = score_last_plan(books$last, x),
    carried = carried_over(books$last, books$own)
  )
}

# NULL if there is none, or if it cannot be scored, which stops no plan.
score_last_plan <- function(last, x) {
  if (is.null(attr(last, "expectation"))) {
    return(NULL)
  }
  tried <- attempt(quote(accuracy(last, x)), last = last, x = x)
  if (!is.null(tried[["error"]])) {
    warn_lumpy(c(
      "The last plan cannot be scored.",
      x = "{plain_text(tried$error)}"
    ), "unscored")
  }
  tried[["value"]]
}
