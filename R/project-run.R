#' Do a project's month
#'
#' @description
#' A project is a folder whose file `lumpy.yml` says once how a company's month
#' is done. [new_project()] drafts that file, and [lumpy-project] describes it.
#' Each month, refresh the exports and run it:
#'
#' ```r
#' run_project("acme")
#' ```
#'
#' It reads the files, scores the last plan, makes the new one, and writes these
#' to a folder such as `plans/2026-12`. That is named after the first period
#' that the sales do not have.
#'
#' | file | what it has |
#' |---|---|
#' | `plan.xlsx` | the workbook of [write_plan()] |
#' | `orders/` | a workbook for each supplier, from [write_orders()] |
#' | `rules.csv` | given an `erp`, the file of [write_rules()] |
#' | `account.txt` | what was read, what changed, and every warning |
#' | `record.yml` | what later runs and [track_record()] need |
#'
#' @section A month that differs:
#' The run stops if a column that it uses has gone, or if the sales end before
#' the newest plan. It warns of:
#' * stock or open orders that are the same file as last month;
#' * a new value in a column that a filter sorts by;
#' * stock, or a value of the levels, that is 1.5 times last month's or more, or
#'   as far below it; and of open orders that are 3 times;
#' * earlier sales whose total has changed by a tenth;
#' * a new period that sold twice the most of the twelve before it, or half the
#'   least.
#'
#' @section What you type:
#' Type into the newest workbook. A minimum or maximum in "All items", and a
#' line that you accept in "Review", go on to later plans.
#'
#' While the sales end in the same period, a run replaces that period's plan,
#' and still compares it with the one before. It then also keeps a level or an
#' order that you typed, in "All items" or "Orders". So to change an order, type
#' it, save, and run again; the suppliers' files follow. A typed order lapses,
#' with a warning, once the item's open orders have risen or the stock has come.
#'
#' Files that you added to the plan's folder stay, and those that you changed
#' are kept in its subfolder `edited`. A run that fails or is killed changes no
#' plan, and a second run at the same time is refused.
#' @param path String: the project's folder.
#' @param ... Must be empty.
#' @return The [plan][lumpy-plan], invisibly.
#' @examples
#' dir.create(acme <- tempfile())
#' example <- system.file("extdata", package = "lumpy")
#' file.copy(dir(example, full.names = TRUE), acme)
#' writeLines(readLines(file.path(acme, "lumpy.yml")))
#' run_project(acme)
#' @export
run_project <- function(path = ".", ...) {
  check_dots(...)
  path <- check_project(path)
  settings <- read_settings(path)
  warnings <- list()
  withCallingHandlers(
    with_plans_locked(path, {
      month <- plan_month(path, settings)
      account <- write_month(path, settings, month, \() warnings)
    }),
    warning = \(w) warnings <<- c(warnings, list(w))
  )
  inform_lumpy(c(
    "The plan is in {.file {plans_path(path, plan_name(month$x))}}.",
    bullets(account, "*")
  ))
  invisible(month$plan)
}

# The value of an attempt, whose conditions are raised as a project's.
settled <- function(tried, where, section) {
  if (!is.null(tried[["error"]])) {
    stop(in_settings(tried$error, where, section))
  }
  for (w in tried$warnings) warning(in_settings(w, where, section))
  tried[["value"]]
}

in_step <- function(section, call, ...) {
  where <- paste("In the", sub("erp", "rules for the ERP", section))
  settled(attempt(call, ...), where, section)
}

plan_month <- function(path, settings) {
  if (length(settings[["sales"]]) == 0) {
    abort_settings("there must be a section {.val sales}, with a path.")
  }
  month <- read_tables(path, settings)
  records <- read_records(path)
  check_columns_kept(month$tables, settings, unlist(
    unname(utils::tail(records, 1)), FALSE
  ))
  for (table in month$tables) {
    settled(table, paste("In", table$name), table$section)
  }
  warn_unconfirmed(settings)
  month$records <- records_for(records, month$x)
  month$facts <- lapply(month$tables, table_facts)
  warn_of_differences(
    month$tables, month$facts, month$x, settings, month$records
  )
  books <- read_workbooks(path, settings, month$records)
  month$outcome <- score_last_plan(books$last, month$x)
  carried <- carried_over(books$last, books$own)
  fit <- in_step("fit", fit_call(settings), x = month$x)
  month$plan <- in_step(
    "plan",
    quote(with_typed_orders(untyped_plan(fit, settings, previous), carried)),
    fit = fit, settings = settings, previous = carried$previous,
    carried = carried
  )
  month
}

# The `last` plan's workbook and the plan's `own`, where there are any. The
# first plan of a project may follow the workbook that its `previous` names.
read_workbooks <- function(path, settings, records) {
  paths <- lapply(records, workbook_of, path = path)
  paths$last <- paths$last %||% table_paths(path, settings$plan[["previous"]])
  lapply(Filter(length, paths), function(file) {
    where <- paste("In", file.path(basename(dirname(file)), basename(file)))
    settled(attempt(call("read_plan", file)), where, "plan")
  })
}

# NULL if there is none, or if it cannot be scored, which stops no plan.
score_last_plan <- function(last, x) {
  if (is.null(attr(last, "outlook"))) {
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

# Returns the lines of the account. warnings() gives those so far.
write_month <- function(path, settings, month, warnings) {
  totals <- tidy(month$plan)
  last <- month$records$last
  warn_far(
    "The value of the levels", totals[["stock_value"]],
    last$totals[["stock_value"]], 1.5, last
  )
  account <- NULL
  replace_plan(path, plan_name(month$x), function(folder) {
    calls <- writing_calls(settings, month$plan, folder)
    for (k in seq_along(calls)) {
      in_step(
        names(calls)[k], calls[[k]],
        plan = month$plan, outcome = month$outcome
      )
    }
    account <<- month_account(month, totals, length(warnings()))
    write_lines(
      account_file(account, month, warnings()), file.path(folder, "account.txt")
    )
    month_record(month, totals)
  })
  account
}

# Each is named after the section that has its settings.
writing_calls <- function(settings, plan, folder) {
  book <- as_arguments(settings[["workbook"]])
  rules <- basename(unlist(settings$erp[["path"]]) %||% "rules.csv")
  erp <- as_arguments(settings[["erp"]])
  if (length(erp) > 0) {
    erp$location <- erp[["location"]] %||% settings$plan[["location"]]
  }
  Filter(length, list(
    workbook = call(
      "write_plan", quote(plan), file.path(folder, "plan.xlsx"),
      columns = book[["columns"]], outcome = quote(outcome),
      projection = if (!is.null(book[["projection"]])) {
        call("project_stock", quote(plan), book$projection)
      }
    ),
    workbook = if (!is.null(plan[["on_hand"]])) {
      call(
        "write_orders", quote(plan), file.path(folder, "orders"),
        columns = book[["columns"]]
      )
    },
    erp = if (length(erp) > 0) {
      rlang::call2(
        "write_rules", quote(plan),
        path = file.path(folder, rules), !!!erp
      )
    }
  ))
}
