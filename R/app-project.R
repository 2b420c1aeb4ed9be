# The app's only state is the project's folder. These reactives follow it
# through the steps of a run, and repeat only those whose inputs have changed.

# A function that does not work again for the arguments that it last had.
unless_same <- function(f) {
  last <- result <- NULL
  function(...) {
    if (!identical(list(...), last)) {
      result <<- f(...)
      last <<- list(...)
    }
    result
  }
}

# As attempt(), with a notice on the page while it runs.
attempt_slowly <- function(doing, call, ...) {
  shiny::withProgress(attempt(call, ...), value = 0.5, message = doing)
}

# A step that is remembered. `stamp` is for whatever it reads from files.
step_of <- function(doing, call) {
  unless_same(\(..., stamp = NULL) attempt_slowly(doing, call, ...))
}

file_stamps <- function(paths) {
  c(file.size(paths), file.mtime(paths))
}

# What tells whether the folder has changed.
folder_stamp <- function(path) {
  settings <- attempt(call("read_settings", path))
  tables <- unlist(unname(settings$value[table_sections]), FALSE)
  given <- unlist(c(lapply(tables, `[[`, "path"), settings$value$plan$previous))
  exports <- lapply(given, \(x) attempt(call("table_paths", path, x))$value)
  plans <- dir(plans_path(path), full.names = TRUE)
  plans <- c(outer(plans, c("plan.xlsx", "record.yml"), file.path))
  list(
    settings = settings$value, fault = settings$error$problem,
    pending = attempt(call("read_pending", path))$value,
    exports = file_stamps(as.character(unlist(exports))),
    plans = file_stamps(plans)
  )
}

# As read_table(), for a table that may be as it was last time.
remembering_reader <- function() {
  readers <- list()
  function(path, table, x, keep) {
    id <- paste(table$section, table$key)
    read <- function(table, ..., stamp) {
      doing <- paste("Reading the", gsub("_", " ", table$section))
      shiny::withProgress(read_table(path, table, ...), message = doing)
    }
    readers[[id]] <<- readers[[id]] %||% unless_same(read)
    given <- unlist(table$settings[["path"]])
    files <- as.character(attempt(call("table_paths", path, given))$value)
    plain <- table
    plain$settings$confirm <- NULL
    found <- readers[[id]](plain, x, keep, stamp = c(files, file_stamps(files)))
    replace(found, "settings", table["settings"])
  }
}

# Returns the reactives of month_steps(), and these:
# * `settings`, and the tables as they were `read`;
# * `outside`, which counts the changes that were not made on this page;
# * edit(change), which saves change(settings);
# * type(item, values), which saves an item's bounds or order;
# * write(), which runs the project if it has changed, and returns the month.
project_window <- function(path, given) {
  stamp <- shiny::reactiveVal(folder_stamp(path))
  outside <- shiny::reactiveVal(0)
  shiny::observe({
    shiny::invalidateLater(2000)
    now <- folder_stamp(path)
    if (!identical(now$settings, shiny::isolate(stamp())$settings)) {
      outside(shiny::isolate(outside()) + 1)
    }
    stamp(now)
  })
  act <- function(call, ...) {
    tried <- attempt(call, ...)
    stamp(folder_stamp(path))
    if (!is.null(tried$error)) tell(plain_text(tried$error))
    tried
  }
  reader <- remembering_reader()
  settings <- shiny::reactive(as.list(stamp()$settings))
  read <- shiny::reactive(read_tables(path, settings(), reader, given))
  written <- NULL
  edited <- function(change) {
    old <- read_settings(path)
    now <- change(old)
    now <- with_drafts(path, now, reader, given, earlier_columns(path, now))
    save_settings(path, following_recipe(now, old))
  }
  c(month_steps(path, given, stamp, settings, read), list(
    path = path, settings = settings, read = read, outside = outside,
    edit = \(change) act(quote(f(change)), f = edited, change = change),
    type = function(item, values) {
      act(call("add_pending", path, plan_name(read()$x), item, values))
    },
    write = function() {
      if (!identical(folder_stamp(path), written$stamp)) {
        written <<- NULL
        month <- shiny::withProgress(
          act(quote(run_month(path, given)), path = path, given = given)$value,
          message = "Writing the plan"
        )
        if (!is.null(month)) written <<- list(stamp = stamp(), month = month)
      }
      written$month
    }
  ))
}

# `tried` has the first `error` on the way to the plan, all `warnings`, and the
# plan as its `value`. `plan` waits for that, `past` is from look_back(), and
# `carried` has what the planner has typed.
month_steps <- function(path, given, stamp, settings, read) {
  look <- step_of("Looking back", quote(look_back(path, previous, records, x)))
  learn <- step_of("Learning", quote(project_fit(x, settings, given)))
  decide <- step_of("Planning", quote(untyped_plan(fit, settings, previous)))
  month <- shiny::reactive(attempt(
    quote({
      records <- read_records(path)
      check_columns_kept(read$tables, settings, records)
      for (table in read$tables) {
        settled(table["error"], paste("In", table$name), table$section)
      }
      compared_month(read, settings, records)
    }),
    path = path, read = read(), settings = settings()
  ))
  past <- shiny::reactive(look(
    path = path, previous = settings()$plan[["previous"]], x = read()$x,
    records = shiny::req(month()$value)$records, stamp = stamp()$plans
  ))
  carried <- shiny::reactive(
    with_pending(shiny::req(past()$value)$carried, stamp()$pending, read()$x)
  )
  fit <- shiny::reactive(
    learn(x = read()$x, settings = settings()[["fit"]], given = given[["fit"]])
  )
  untyped <- shiny::reactive({
    asked <- settings()[intersect(c("plan", "classes"), names(settings()))]
    asked$plan$confirm <- NULL
    decide(fit = fit()$value, settings = asked, previous = carried()$previous)
  })
  typed <- shiny::reactive(attempt(
    quote(with_typed_orders(plan, carried)),
    plan = untyped()$value, carried = carried()
  ))
  tried <- shiny::reactive({
    if (!is.null(stamp()$fault)) {
      return(list(error = simpleError(stamp()$fault)))
    }
    shiny::req(read()$x)
    warnings <- list()
    for (step in list(month, past, fit, untyped, typed)) {
      warnings <- c(warnings, step()$warnings)
      if (!is.null(step()$error)) break
    }
    said <- vapply(warnings, plain_text, "")
    replace(step(), "warnings", list(warnings[!duplicated(said)]))
  })
  list(
    tried = tried, plan = shiny::reactive(shiny::req(tried()$value)), fit = fit,
    carried = carried, past = shiny::reactive(shiny::req(past()$value)),
    records = shiny::reactive(shiny::req(month()$value)$records),
    fault = shiny::reactive(stamp()$fault)
  )
}
