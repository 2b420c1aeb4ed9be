# One file: reading it, and correcting how it was understood.
#
# A file as it was read is a result of attempt(), with its `name` and `path`,
# the reader's `arguments`, the user's `corrections` of terms, its columns'
# `roles`, the `terms` that they give, and whether it is `used` in the plan.

# The call that reads a file in a slot, and adds it to `fit`.
reading_call <- function(slot, path, arguments, keep) {
  switch(slot,
    sales = rlang::call2("read_demand", path, !!!arguments),
    stock = rlang::call2(
      "add_item_data", quote(fit), path,
      !!!with_argument(list(sum = TRUE, add_new = TRUE), arguments)
    ),
    items = rlang::call2(
      "add_item_data", quote(fit), path,
      !!!arguments, !!!Filter(length, list(keep = keep))
    ),
    orders = rlang::call2("add_open_orders", quote(fit), path, !!!arguments),
    previous = call("read_plan", path)
  )
}

# Until the user has answered anything, last month's answers are tried, and
# kept if they read a file with the same columns.
read_upload <- function(upload, arguments, memory, read) {
  if (is.null(arguments) && !is.null(memory)) {
    file <- read(upload$path, memory$arguments)
    same <- all(memory$columns %in% colnames(file$table$head))
    if (same && !is.null(file$table)) {
      file$warnings <- c(file$warnings, new_kinds_warning(file, memory))
      return(c(file, list(memory = memory)))
    }
  }
  file <- read(upload$path, arguments %||% list())
  if (identical(file$table$period, "day") && is.null(arguments$period)) {
    period <- usual_period(nrow(file$value))
    file <- read(upload$path, c(arguments, list(period = period)))
  }
  file
}

# Last month's choice of rows knows nothing of a kind that is new since.
new_kinds_warning <- function(file, memory) {
  new <- setdiff(file$table$left_out, memory$left_out)
  if (length(new) > 0) {
    list(rlang::warning_cnd(
      message = sprintf(
        "Rows with %s are new, and last month's choice leaves them out.",
        quoted_few(new)
      ),
      choices = list(
        "Choose the rows again" = list(filter = NULL, returns = NULL),
        "Leave them out" = list()
      )
    ))
  }
}

# `upload` is a reactive value of the file's `name` and `path`. `context` has
# the reactives `fit`, `keys`, `keep` and `memory`, and `move`, which moves the
# file to another slot. Returns the file as it was read, or NULL.
file_server <- function(slot, upload, context, given = NULL) {
  shiny::moduleServer(slot, function(input, output, session) {
    said <- shiny::reactiveValues()
    shiny::observeEvent(upload(), ignoreNULL = FALSE, priority = 1, {
      said$arguments <- said$corrections <- said$placed <- NULL
    })
    read <- unless_same(function(path, arguments, fit, keep) {
      call <- reading_call(slot, path, arguments, keep)
      doing <- paste("Reading", upload()$name)
      c(attempt_slowly(doing, call, fit = fit), list(arguments = arguments))
    })
    tried <- shiny::reactive({
      joins <- slot %in% c("stock", "items", "orders")
      fit <- if (joins) context$fit()
      if (is.null(upload())) {
        if (!is.null(given)) c(given, name = "From R", fixed = TRUE)
      } else if (joins && is.null(fit)) {
        c(upload(), waiting = TRUE)
      } else {
        c(upload(), read_upload(
          upload(), said$arguments,
          if (slot != "previous") context$memory(slot),
          \(...) read(..., fit, if (slot == "items") context$keep())
        ))
      }
    })
    keys <- \() if (slot != "sales") context$keys()
    file <- shiny::reactive({
      if (!is.null(tried())) understood(tried(), said, slot, keys())
    })
    observe_corrections(input, file, said, slot, keys)
    shiny::observeEvent(input$move, context$move(slot, input$move$key))
    shiny::observeEvent(input$remove, upload(NULL))
    output$status <- shiny::renderUI(file_status(file(), session$ns))
    output$details <- shiny::renderUI(file_details(file(), slot, session$ns))
    file
  })
}

understood <- function(file, said, slot, keys) {
  file$fixed <- isTRUE(file[["fixed"]])
  file$corrections <- said$corrections %||% file$memory$terms %||% list()
  file$placed <- isTRUE(said$placed %||% file$memory$placed)
  file$elsewhere <- if (!file$placed) likelier_slots(file, slot)
  file$used <- !is.null(file$value) && length(file$elsewhere) == 0
  if (!is.null(file$table)) {
    names <- colnames(file$table$head)
    file$has_terms <- if (slot == "sales" && !is.null(file$value)) {
      names %in% names(item_data(file$value))
    } else {
      rep(slot %in% c("stock", "items"), length(names))
    }
    file$roles <- column_roles(file, slot, keys)
    is_term <- file$roles %in% c(names(term_labels()), "location")
    file$terms <- stats::setNames(as.list(names), file$roles)[is_term]
  }
  file
}

# Where the file seems to belong, if not in this slot.
likelier_slots <- function(file, slot) {
  if (slot == "previous" || is.null(file$path)) {
    return(NULL)
  }
  if (is.null(attempt(call("read_plan", file$path))$error)) {
    return("previous")
  }
  # Another sheet may well belong here.
  sheets <- "sheet" %in% names(file$error$choices[[1]])
  if (!sheets && !slot %in% file$table$kinds) file$table$kinds
}

observe_corrections <- function(input, file, said, slot, keys) {
  # What was brought back from last month is the user's own from now on.
  say <- function(...) {
    now <- replace(file(), ...names(), list(...))
    said$arguments <- now$arguments %||% list()
    said$corrections <- now$corrections
    said$placed <- now$placed
  }
  answer <- \(answer) say(arguments = with_argument(file()$arguments, answer))
  shiny::observeEvent(input$answer, {
    conditions <- c(list(file()$error), file()$warnings)
    answer(chosen_answer(conditions, input$answer))
  })
  shiny::observeEvent(input$apply, answer(form_answer(input, file(), slot)))
  shiny::observeEvent(input$forget, {
    say(arguments = file()$arguments[-as.integer(input$forget$key)])
  })
  shiny::observeEvent(input$placed, say(placed = TRUE))
  shiny::observeEvent(input$role, {
    j <- as.integer(input$role$key)
    shiny::req(j <= length(file()$roles))
    now <- with_role(file(), j, input$role$value, slot, keys())
    say(arguments = now$arguments, corrections = now$corrections)
  })
}
