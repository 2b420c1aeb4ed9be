# The parts that several screens use.

app_card <- function(title, ...) {
  bslib::card(bslib::card_header(shiny::h2(title)), shiny::div(...))
}

# A button that sets the input `id` to its `key`: see inst/app/app.js.
key_button <- function(id, key, label, style = "outline-primary", ...) {
  shiny::tags$button(
    type = "button", class = paste0("btn btn-sm btn-", style),
    "data-input" = id, "data-key" = key, label, ...
  )
}

# A list that sets the input `id` to its `key` and the chosen `value`.
key_select <- function(id, key, choices, selected, ...) {
  plain_select(
    choices, selected,
    id = paste0(id, "-", key), "data-input" = id, "data-key" = key, ...
  )
}

plain_select <- function(choices, selected, ...) {
  shiny::tags$select(
    class = "form-select form-select-sm", ...,
    unname(Map(function(value, label) {
      shiny::tags$option(
        value = value, selected = if (value == selected) NA, label
      )
    }, choices, names(choices)))
  )
}

# A field that sets the input `id` to its `key` and `value` once it is changed.
key_input <- function(id, key, value, type = "number", ...) {
  box <- type == "checkbox"
  if (is.numeric(value)) value <- format(value, scientific = FALSE, digits = 12)
  shiny::tags$input(
    id = paste0(id, "-", key), type = type, "data-input" = id, "data-key" = key,
    class = if (box) "form-check-input" else "form-control form-control-sm",
    value = if (!box && !identical(value, "NA")) value, step = "any",
    checked = if (box && isTRUE(value)) NA, ...
  )
}

# A form that sets the input `id` to the values of all its fields.
key_form <- function(id, label, ..., key = "") {
  shiny::tags$form(
    class = "bounds", id = id, "data-input" = id, "data-key" = key, ...,
    shiny::tags$button(class = "btn btn-sm btn-outline-primary", label)
  )
}

labelled <- function(label, control) {
  shiny::tags$label(class = "field", shiny::span(label), control)
}

chip <- function(text, id, key, action) {
  shiny::span(class = "chip", text, key_button(
    id, key, "\u00d7", "link",
    title = action, "aria-label" = paste(action, text)
  ))
}

# Says why something was not done.
tell <- function(text) {
  shiny::showNotification(text, duration = 20, type = "error", id = "refusal")
}

# In an output: the value, or else the error in place of the output.
value_of <- function(tried) {
  shiny::validate(if (!is.null(tried$error)) plain_text(tried$error))
  tried$value
}

screen_button <- function(screen, label, style = "primary") {
  shiny::tags$button(
    type = "button", class = paste0("btn btn-", style),
    "data-screen" = screen, label
  )
}

# `kind` is "danger", "warning" or "info". The first line is the main one.
notice <- function(kind, lines, ...) {
  shiny::div(
    class = paste0("alert alert-", kind), role = "alert",
    lapply(lines, shiny::p), ...
  )
}

# A condition, with a button for each of its choices that sets the input `id` to
# "<key> <choice>".
question_notice <- function(kind, condition, id, key, ...) {
  choices <- lasting_choices(condition)
  buttons <- Map(function(choice, name, k) {
    if (!is.null(choice$unit_sizes)) {
      return(sizes_form(names(choice$unit_sizes), id, paste(key, k)))
    }
    said <- c(answer_words(as_settings(choice)), condition[["evidence"]][k])
    key_button(
      id, paste(key, k),
      list(shiny::strong(name), lapply(said, shiny::tags$small)), "light answer"
    )
  }, choices, names(choices), seq_along(choices))
  notice(
    kind, plain_lines(condition),
    if (length(buttons) > 0) shiny::div(class = "answers", unname(buttons)), ...
  )
}

# The reader can only guess how much a box holds, so the user must say.
sizes_form <- function(units, id, key) {
  key_form(id, "Convert them", key = key, lapply(units, function(unit) {
    labelled(paste("Pieces in one", quoted(unit)), shiny::tags$input(
      type = "number", class = "form-control", step = "any", required = NA
    ))
  }))
}

# The choice among `conditions` that such a button or form stands for, or NULL.
chosen_answer <- function(conditions, event) {
  at <- as.integer(strsplit(event$key, " ")[[1]])
  choice <- lasting_choices(conditions[at[1]][[1]])[at[2]][[1]]
  if (!is.null(choice$unit_sizes)) {
    choice$unit_sizes[] <- as.double(unlist(event$value))
  }
  choice
}

figure_box <- function(id, label, value, detail = NULL) {
  shiny::div(
    class = paste("figure-box", id), shiny::div(class = "label", label),
    shiny::div(class = "value", value), shiny::div(class = "detail", detail)
  )
}

column_labels <- c(
  item = "Item", reason = "Why it needs a look", value = "At stake",
  units = "Units at stake", stock_level = "Level", order_quantity = "Order",
  order_lines = "Lines", order_value = "Order value",
  minimum_value = "Supplier's minimum", put_off_value = "Put off",
  brought_forward_value = "Bought early", previous_level = "Last level",
  change = "Why", min_level = "Your minimum", max_level = "Your maximum",
  expected_fill_rate = "Service", put_off = "Units put off",
  due_later = "Due too late", new_due = "New date", send = "",
  transferred = "Moved", new_quantity = "New quantity"
)

# A table with search, sorting and paging, of those `columns` that `rows` has.
# It is served a page at a time, and keeps its place when it is drawn again.
# `cells` names the function of inst/app/app.js that draws any column.
data_table <- function(rows, columns, name, labels = NULL, page = 10,
                       cells = NULL) {
  cells <- c(item = "itemLink", cells)
  columns <- append(columns, "description", match("item", columns, 0))
  columns <- intersect(columns, names(rows))
  rows <- as.data.frame(as.list(rows)[columns], optional = TRUE)
  labels <- c(labels, column_labels)[columns]
  labels[is.na(labels)] <- capitalised(gsub("_", " ", columns[is.na(labels)]))
  long <- nrow(rows) > page
  table <- DT::datatable(
    rows,
    colnames = unname(labels), rownames = FALSE, selection = "none",
    class = "table-sm table-hover", options = list(
      pageLength = page, order = list(), autoWidth = FALSE, stateSave = long,
      paging = long, searching = long, info = long,
      stateSaveCallback = DT::JS(sprintf("lumpy.saveTable('%s')", name)),
      stateLoadCallback = DT::JS(sprintf("lumpy.loadTable('%s')", name)),
      language = list(zeroRecords = "There is nothing here."),
      columnDefs = lapply(which(columns %in% names(cells)), function(at) {
        draw <- DT::JS(paste0("lumpy.", cells[[columns[at]]]))
        list(targets = at - 1, render = draw)
      })
    )
  )
  numbers <- vapply(rows, is.numeric, NA) & !columns %in% names(cells)
  for (at in which(numbers)) {
    table <- if (grepl("_(rate|demands)$", columns[at])) {
      DT::formatPercentage(table, at, 1)
    } else {
      money <- grepl("(price|value)$", columns[at])
      whole <- !money && all(rows[[at]] %% 1 == 0, na.rm = TRUE)
      DT::formatRound(table, at, 2 * !whole, dec.mark = ".")
    }
  }
  table
}

# The rows with their items' descriptions, if the project has a column of them.
described <- function(rows, project) {
  rows <- as.list(rows)[names(rows)]
  column <- term_columns(project$settings())[["description"]]
  if (!is.null(column)) {
    items <- item_data(project$read()$x)
    rows$description <- items[[column]][match(rows$item, items$item)]
  }
  vctrs::new_data_frame(rows)
}

# One of a plan's tables, or else the error in place of the output.
plan_part <- function(plan, name) {
  value_of(attempt(call("tidy", quote(plan), name), plan = plan))
}
