# Drafts settings from the files. Whatever is guessed is listed under `confirm`.
# A question is left open, since no answer to it is the favourite.

# As read_table(), but the table's `settings` have all its roles, and it has the
# `notes` that explain its guesses and questions.
draft_table <- function(path, table, x, keep, read = read_answering) {
  given <- table$settings
  if (table$section == "stock") table$settings$sum <- given[["sum"]] %||% TRUE
  found <- read(path, table, x, keep)
  guesses <- list()
  if (identical(found[["table"]]$period, "day") && is.null(given$period)) {
    table$settings$period <- usual_period(nrow(found$value))
    found <- read(path, table, x, keep)
    guesses$period <- paste0("Days are summed by ", table$settings$period, ".")
  }
  if (!is.null(found[["error"]])) {
    return(found)
  }
  if (isTRUE(given[["sum"]])) given$sum <- NULL
  settings <- c(given, found_roles(found))
  if (length(found$table$roles[["due"]]) > 0) {
    settings <- c(settings, found_date_order(path, found, x))
  }
  for (w in Filter(\(w) length(w[["choices"]]) > 0, found$warnings)) {
    keys <- choice_keys(w)
    if (identical(keys, "to")) settings$to <- "complete"
    guesses[keys] <- list(plain_lines(w))
  }
  settings <- settings[!duplicated(names(settings))]
  open <- unlist(lapply(found$questions, choice_keys))
  settings[setdiff(open, names(given))] <- NULL
  settings$confirm <- c(settings$confirm, names(guesses))
  found$notes <- c(
    as_comments(unique(unlist(guesses))),
    unlist(lapply(utils::head(found$questions, 1), question_notes))
  )
  replace(found, "settings", list(settings))
}

choice_keys <- function(condition) {
  unique(unlist(lapply(condition$choices, names)))
}

question_notes <- function(question) {
  c(
    as_comments(c("TO ANSWER:", plain_lines(question))),
    as_comments("Take the # off the lines of the right answer."),
    sub("^# # ", "#   ", paste("#", choice_lines(question)))
  )
}

# Reads a table with the first answer to each of its `questions`, so that the
# tables after it can be drafted.
read_answering <- function(path, table, x, keep) {
  questions <- list()
  repeat {
    found <- read_table(path, table, x, keep)
    choices <- found[["error"]]$choices
    if (length(choices) == 0 || length(questions) == 10) break
    questions <- c(questions, list(found$error))
    table$settings <- with_answer(table$settings, choices[[1]])
  }
  c(found, list(questions = questions))
}

# The settings that read a table as it has just been read.
found_roles <- function(found) {
  if (found$section == "sales") {
    reading <- found$value$reading
    keys <- c(
      "item", "time", "quantity", "layout", "date_order", "decimal", "blanks"
    )
    period <- setdiff(found$value$calendar$period, "index")
    return(Filter(length, c(
      reading[intersect(keys, names(reading))], list(period = period)
    )))
  }
  names <- table_columns(found)
  roles <- lapply(found[["table"]]$roles, column_value, names)
  if (found$section %in% c("orders", "customer_orders")) {
    roles$due <- roles[["due"]] %||% FALSE
  }
  as_settings(roles[intersect(names(roles), section_keys()[[found$section]])])
}

# The one order of day and month that gives the dates as they were read, if any.
found_date_order <- function(path, found, x) {
  fits <- Filter(function(order) {
    table <- found[c("section", "key", "settings")]
    table$settings$date_order <- order
    identical(read_table(path, table, x, NULL)[["value"]], found$value)
  }, c("dmy", "mdy"))
  if (length(fits) == 1) list(date_order = fits)
}

# Columns by their names, or by position if those are not clear or are many.
column_value <- function(at, names) {
  clear <- nzchar(names[at]) & !names[at] %in% names[duplicated(names)]
  if (all(clear) && length(at) <= 12) names[at] else at
}

# The `settings` of the plan, from the `given` ones, the recipe and the columns
# of the tables that have been read. It has `notes` too, and the `others`
# of the sections for which there are columns.
draft_plan <- function(tables, x, given = list()) {
  of <- function(section) {
    do.call(c, lapply(rev(in_section(tables, section)), table_terms, x))
  }
  orders <- !is.null(x$orders) || length(in_section(tables, "orders")) > 0
  found <- chosen_terms(of("sales"), of("stock"), of("items"), orders)
  others <- Filter(length, list(
    current = found[intersect(section_keys()$current, names(found))],
    workbook = Filter(length, list(columns = found[["description"]]))
  ))
  found <- found[setdiff(intersect(term_names(), names(found)), names(given))]
  usual <- c(list(lead_time = 1), recommended_plan)
  if (any(c("service_level", "shortage_cost") %in% names(given))) {
    usual$count <- NULL
  }
  if (any(c("service_level", "shortage_cost", "budget") %in% names(given))) {
    usual$fill_rate <- NULL
  }
  terms <- c(given, found, usual)
  terms <- terms[!duplicated(names(terms))]
  terms <- utils::modifyList(usable_terms(terms), given)
  terms <- terms[order(match(names(terms), term_names()))]
  summed <- summed_columns(tables)
  guessed <- names(terms) %in% c(names(found), "lead_time", "holding_rate") &
    !names(terms) %in% names(given) & !terms %in% summed &
    plain_header(terms) != names(terms)
  notes <- as_comments(c(
    if (any(guessed & names(terms) %in% names(found))) {
      "The columns to confirm were chosen by their headers."
    },
    if (is.null(c(given[["lead_time"]], found[["lead_time"]]))) {
      "No column of lead times was found, so one period is assumed."
    },
    if (is.null(terms[["on_hand"]])) "Name on_hand, or there are no orders.",
    if (is.null(terms[["price"]])) {
      "Name price, so that the money goes where it buys the most service."
    }
  ))
  list(
    settings = c(terms, Filter(length, list(confirm = names(terms)[guessed]))),
    notes = c(notes, time_questions(terms, x)), others = others
  )
}

time_questions <- function(terms, x) {
  timed <- c(terms_with("type", "times"), terms_with("type", "text"))
  given <- as_arguments(terms[intersect(timed, names(terms))])
  tried <- attempt(quote(read_terms(given, NULL, x)), given = given, x = x)
  if (length(tried[["error"]]$choices) > 0) question_notes(tried$error)
}
