# The screen of files. The sales are fitted once, and the other files are added
# to the fit, each in its turn. One that cannot be used is passed over.

files_ui <- function(id, max_upload) {
  ns <- shiny::NS(id)
  slots <- names(file_slots)
  tile <- function(slot) {
    shiny::div(
      class = "card tile", "data-limit" = max_upload,
      "data-too-large" = ns("too_large"),
      shiny::fileInput(
        ns(paste0(slot, "_upload")),
        list(
          shiny::strong(slot_title(slot)), shiny::span(file_slots[[slot]][2])
        ),
        buttonLabel = "Choose a file", width = "100%"
      ),
      shiny::uiOutput(shiny::NS(ns(slot), "status"))
    )
  }
  details <- lapply(slots, function(slot) {
    shiny::tabPanel(
      slot_title(slot), shiny::uiOutput(shiny::NS(ns(slot), "details")),
      value = slot
    )
  })
  shiny::tagList(
    shiny::div(
      class = "screen-head",
      shiny::div(shiny::h1("Give your exports"), shiny::p(sprintf(
        "Text, CSV, Excel or Parquet, up to %g MB each. They stay on this
         machine.", max_upload
      ))),
      shiny::uiOutput(ns("onward"))
    ),
    shiny::div(class = "tiles", lapply(slots, tile)),
    bslib::card(do.call(shiny::tabsetPanel, c(details, id = ns("shown"))))
  )
}

# Returns these reactives: the `files` that were given, as they were read; the
# `fit` with all that they add, or NULL; whether it is `ready`; the `terms`,
# each with its column; the `start` of the first period to plan; the `steps` of
# the script; and last month's `settings`. `describe` adds items' descriptions
# to a table.
files_server <- function(id, given) {
  shiny::moduleServer(id, function(input, output, session) {
    slots <- rlang::set_names(names(file_slots))
    uploads <- lapply(slots, \(slot) shiny::reactiveVal())
    show <- \(slot) shiny::updateTabsetPanel(session, "shown", slot)
    context <- list(
      memory = \(slot) settings()$files[[slot]],
      keys = \() key_roles_of(read$sales()),
      keep = \() unlist(read$stock()$terms[summed_terms], use.names = FALSE),
      move = function(from, to) {
        shiny::req(to %in% slots)
        other <- uploads[[to]]()
        uploads[[to]](uploads[[from]]())
        uploads[[from]](other)
        show(to)
      }
    )
    value <- \(slot) if (isTRUE(read[[slot]]()$used)) read[[slot]]()$value
    learn <- unless_same(fitted_sales)
    fitted <- shiny::reactive(learn(value("sales")))
    # The fit as it is before each file, and after them all.
    fits <- list(
      stock = \() fitted()$value, items = \() value("stock") %||% fits$stock(),
      orders = \() value("items") %||% fits$items(),
      all = \() value("orders") %||% fits$orders()
    )
    read <- lapply(slots, function(slot) {
      file_server(
        slot, uploads[[slot]], c(context, fit = fits[[slot]]),
        if (slot == "sales") given
      )
    })
    settings <- shiny::reactive(saved_settings(value("previous")))
    files <- shiny::reactive(Filter(length, lapply(read, \(file) file())))
    observe_uploads(input, session, uploads, show)
    output$onward <- shiny::renderUI(
      onward_button(files(), fitted(), session$ns)
    )
    list(
      files = files, fit = shiny::reactive(fits$all()), settings = settings,
      ready = shiny::reactive(!is.null(fits$stock())),
      terms = shiny::reactive(file_terms(files())),
      describe = function(rows) {
        with_descriptions(rows, fits$all(), file_terms(files())$description)
      },
      start = shiny::reactive(forecast(fits$stock(), h = 1)$period[1]),
      steps = shiny::reactive(file_steps(files(), fitted()))
    )
  })
}

with_descriptions <- function(rows, fit, column) {
  rows <- as.list(rows)
  if (!is.null(column)) {
    items <- item_data(fit)
    rows$description <- items[[column]][match(rows$item, items$item)]
  }
  vctrs::new_data_frame(rows[names(rows)])
}

key_roles_of <- function(sales) {
  sales$roles[sales$table$roles$item]
}

fitted_sales <- function(sales) {
  if (inherits(sales, "lumpy_fit")) {
    list(value = sales, call = quote(sales))
  } else if (!is.null(sales)) {
    call <- quote(fit_demand(sales, "pooled"))
    attempt_slowly("Learning from the sales", call, sales = sales)
  }
}

observe_uploads <- function(input, session, uploads, show) {
  others <- c("stock", "items", "orders")
  held <- \() Filter(length, lapply(uploads[others], \(upload) upload()$name))
  lapply(names(uploads), function(slot) {
    shiny::observeEvent(input[[paste0(slot, "_upload")]], priority = 2, {
      file <- input[[paste0(slot, "_upload")]]
      if (slot == "sales" && !is.null(uploads$sales()) && length(held()) > 0) {
        shiny::showModal(stale_files_dialog(unlist(held()), session$ns))
      }
      uploads[[slot]](list(name = file$name, path = file$datapath))
      show(slot)
    })
  })
  shiny::observeEvent(input$drop_others, {
    for (upload in uploads[others]) upload(NULL)
  })
  shiny::observeEvent(input$example, {
    for (slot in c("sales", others)) {
      name <- sprintf("simulated_%s.csv", slot)
      path <- system.file("extdata", name, package = "lumpy")
      uploads[[slot]](list(name = name, path = path))
    }
  })
  shiny::observeEvent(input$too_large, {
    shiny::showModal(shiny::modalDialog(
      title = "That file is too large", easyClose = TRUE, fade = FALSE,
      sprintf(
        "%s has more than the %g MB that can be opened here. Export fewer years
         or columns, or the sales summed by month. Nothing has changed.",
        quoted(input$too_large$name), input$too_large$limit
      ),
      footer = shiny::modalButton("Close")
    ))
  })
}

stale_files_dialog <- function(names, ns) {
  shiny::modalDialog(
    title = "Keep the other files?", fade = FALSE,
    shiny::p(quoted(names), "came with the earlier sales."),
    footer = list(
      key_button(
        ns("drop_others"), "", "Remove them",
        "data-bs-dismiss" = "modal"
      ),
      key_button(
        ns("keep_others"), "", "Keep them", "primary",
        "data-bs-dismiss" = "modal"
      )
    )
  )
}

onward_button <- function(files, fitted, ns) {
  if (length(files) == 0) {
    key_button(ns("example"), "", "Try it with example files")
  } else if (!is.null(fitted$error)) {
    notice("danger", plain_lines(fitted$error))
  } else if (!is.null(fitted)) {
    screen_button("target", "Next: set the target")
  }
}

file_terms <- function(files) {
  files <- Filter(\(file) file$used, files)
  chosen_terms(
    files$sales$terms, files$stock$terms, files$items$terms,
    !is.null(files$orders)
  )
}

file_steps <- function(files, fitted) {
  calls <- lapply(Filter(\(file) file$used, files), `[[`, "call")
  joins <- calls[intersect(c("stock", "items", "orders"), names(calls))]
  c(
    sales = calls$sales %||% quote(x), fit = fitted$call,
    stats::setNames(joins, rep("fit", length(joins))),
    previous = calls$previous
  )
}
