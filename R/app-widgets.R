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
  shiny::tags$select(
    id = paste0(id, "-", key), class = "form-select form-select-sm",
    "data-input" = id, "data-key" = key, ...,
    unname(Map(function(value, label) {
      shiny::tags$option(
        value = value, selected = if (value == selected) NA, label
      )
    }, choices, names(choices)))
  )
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
  choices <- condition[["choices"]]
  buttons <- Map(function(choice, name, k) {
    if (!is.null(choice$unit_sizes)) {
      return(sizes_form(names(choice$unit_sizes), id, paste(key, k)))
    }
    key_button(
      id, paste(key, k),
      list(
        shiny::strong(name),
        lapply(answer_words(with_argument(list(), choice)), shiny::tags$small)
      ),
      "light answer"
    )
  }, choices, names(choices), seq_along(choices))
  notice(
    kind, plain_lines(condition),
    if (length(buttons) > 0) shiny::div(class = "answers", unname(buttons)), ...
  )
}

# The reader can only guess how much a box holds, so the user must say.
sizes_form <- function(units, id, key) {
  tags <- shiny::tags
  tags$form(
    class = "bounds", "data-input" = id, "data-key" = key,
    lapply(units, function(unit) {
      tags$label("Pieces in one", quoted(unit), tags$input(
        type = "number", class = "form-control", min = 0, step = "any",
        required = NA
      ))
    }),
    tags$input(type = "submit", class = "btn answer", value = "Convert them")
  )
}

# The choice among `conditions` that such a button or form stands for, or NULL.
chosen_answer <- function(conditions, event) {
  at <- as.integer(strsplit(event$key, " ")[[1]])
  choice <- conditions[at[1]][[1]][["choices"]][at[2]][[1]]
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
  due_later = "Due too late"
)

# A table with search, sorting and paging, of those `columns` that `rows` has.
# It is served a page at a time, and keeps its place when it is drawn again.
data_table <- function(rows, columns, name, labels = NULL, page = 10) {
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
      pageLength = page, order = list(), autoWidth = FALSE, stateSave = TRUE,
      paging = long, searching = long, info = long,
      stateSaveCallback = DT::JS(sprintf("lumpy.saveTable('%s')", name)),
      stateLoadCallback = DT::JS(sprintf("lumpy.loadTable('%s')", name)),
      language = list(zeroRecords = "There is nothing here."),
      columnDefs = lapply(which(columns == "item") - 1, function(at) {
        list(targets = at, render = DT::JS("lumpy.itemLink"))
      })
    )
  )
  for (at in which(vapply(rows, is.numeric, NA))) {
    table <- if (endsWith(columns[at], "_rate")) {
      DT::formatPercentage(table, at, 1)
    } else {
      money <- grepl("(price|value)$", columns[at])
      whole <- !money && all(rows[[at]] %% 1 == 0, na.rm = TRUE)
      DT::formatRound(table, at, 2 * !whole, dec.mark = ".")
    }
  }
  table
}

# A download that is made first, so that a failure can be told in plain words.
download_button <- function(id, label, style = "outline-primary") {
  shiny::tagList(
    shiny::actionButton(id, label, class = paste0("btn-", style)),
    shiny::downloadLink(paste0(id, "_file"), NULL, hidden = NA)
  )
}

# `write` takes a path, and returns a result of attempt(). `name` is a reactive.
serve_download <- function(id, name, write, session) {
  link <- paste0(id, "_file")
  folder <- tempfile()
  dir.create(folder)
  session$onSessionEnded(\() unlink(folder, recursive = TRUE))
  made <- NULL
  shiny::observeEvent(session$input[[id]], {
    made <<- file.path(folder, name())
    tried <- write(made)
    for (condition in c(tried$warnings, list(tried$error))) {
      if (is.null(condition)) break
      shiny::showNotification(
        plain_text(condition),
        duration = 15, type = "warning"
      )
    }
    if (is.null(tried$error)) {
      session$sendCustomMessage("save", session$ns(link))
    }
  })
  session$output[[link]] <- shiny::downloadHandler(
    \() basename(made), \(file) file.copy(made, file)
  )
  shiny::outputOptions(session$output, link, suspendWhenHidden = FALSE)
}
