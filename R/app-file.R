# One slot of the screen of files. Each control changes the settings of the
# slot's table.

slot_section <- function(slot) {
  sub("formulas", "items", slot)
}

# The slot's place among its section's tables, or the next free one.
slot_key <- function(slot, settings) {
  tables <- settings[[slot_section(slot)]]
  filed <- vapply(tables, \(table) !is.null(table[["path"]]), NA)
  match(slot != "formulas", filed, length(tables) + 1)
}

# Its table as it was read, or NULL.
slot_table <- function(slot, project) {
  tables <- in_section(project$read()$tables, slot_section(slot))
  tables[slot_key(slot, project$settings())][[1]]
}

# change(table) gives the slot's new settings. Formulas come after all files.
with_slot <- function(settings, slot, change) {
  section <- slot_section(slot)
  tables <- as.list(settings[[section]])
  k <- slot_key(slot, settings)
  table <- change(tables[k][[1]])
  tables <- if (k > length(tables) && slot != "formulas") {
    c(list(table), tables)
  } else {
    replace(tables, k, list(table))
  }
  replace(settings, section, list(without_empty(tables)))
}

# show(slot) brings its details to the front.
file_server <- function(slot, project, show) {
  force(slot)
  shiny::moduleServer(slot, function(input, output, session) {
    file <- shiny::reactive(with_roles(slot_table(slot, project), project))
    on <- function(id, change, after = \(settings, event) settings) {
      shiny::observeEvent(input[[id]], project$edit(function(settings) {
        event <- input[[id]]
        after(with_slot(settings, slot, \(table) change(table, event)), event)
      }))
    }
    # A file that goes takes the terms of its own columns with it.
    without_terms <- function(settings, event) {
      table <- settings[[slot_section(slot)]][slot_key(slot, settings)][[1]]
      gone <- is.null(table) || is_new_table(table)
      terms <- if (gone) own_terms(file(), project)
      if (length(terms) == 0) {
        return(settings)
      }
      with_columns_for(settings, rlang::rep_named(terms, list(NULL)))
    }
    receive <- function(more) {
      function(table, upload) {
        show(slot)
        paths <- keep_upload(project$path, slot, upload)
        earlier <- earlier_settings(project$path, project$settings())
        table <- table %||% with_earlier_answers(new_table(slot), slot, earlier)
        # A last date or row was that of the earlier export.
        table[c("n_max", "to"[!identical(table[["to"]], "complete")])] <- NULL
        paths <- union(if (more) unlist(table[["path"]]), paths)
        c(list(path = paths), table[names(table) != "path"])
      }
    }
    on("upload", receive(FALSE))
    on("more", receive(TRUE))
    on("remove", function(table, event) {
      table$path <- unlist(table$path)[-as.integer(event$key)]
      if (length(table$path) > 0) table
    }, without_terms)
    on("afresh", \(own, ...) new_table(slot, path = own$path), without_terms)
    observe_answers(on, file, slot)
    output$status <- shiny::renderUI(file_status(file(), session$ns))
    output$details <- shiny::renderUI(file_details(file(), slot, session$ns))
  })
}

observe_answers <- function(on, file, slot) {
  answered <- function(table, answer) {
    table$confirm <- setdiff(unlist(table[["confirm"]]), names(answer))
    with_answer(as.list(table), answer)
  }
  on("answer", function(table, event) {
    answered(table, chosen_answer(file_conditions(file()), event))
  })
  on("option", function(table, event) {
    answered(replace(table, event$key, NULL), option_answer(event))
  })
  on("sheets", function(table, event) {
    answered(table, list(sheet = file_sheets(file())[unlist(event$value)]))
  })
  on("leave_out", function(table, event) {
    at <- as.integer(strsplit(event$key, " ")[[1]])
    sums <- file()$table$sums[at[1]]
    among <- call("%in%", as.name(names(sums)), names(sums[[1]])[at[2]])
    answered(table, list(filter = call("!", among)))
  })
  on("formula", function(table, event) {
    name <- trimws(event$value[[1]])
    if (!nzchar(name)) stop("Give the new column a name.")
    as_formula(event$value[[2]], name)
    table$compute[[name]] <- event$value[[2]]
    replace(as.list(table), "compute", list(as.list(table$compute)))
  })
  on("forget", function(table, event) {
    key <- names(other_answers(table))[as.integer(event$key)]
    if (startsWith(key, "compute ")) table$compute[[substring(key, 9)]] <- NULL
    replace(table, key, NULL)
  })
  confirm_terms <- function(settings, event) {
    open <- setdiff(unlist(settings$plan[["confirm"]]), file()$roles)
    utils::modifyList(settings, list(plan = list(confirm = open)))
  }
  on("confirm", \(table, event) replace(table, "confirm", NULL), confirm_terms)
  role <- \(event) with_role(file(), as.integer(event$key), event$value, slot)
  on(
    "role", \(table, event) answered(table, role(event)$answer),
    \(settings, event) with_columns_for(settings, role(event)$columns)
  )
}

# The terms whose columns no other table has.
own_terms <- function(file, project) {
  others <- Filter(function(table) {
    !is.null(table$paths) && !identical(table[1:2], file[1:2])
  }, project$read()$tables)
  own <- setdiff(table_columns(file), unlist(lapply(others, table_columns)))
  terms <- term_columns(project$settings())
  names(terms)[terms %in% own]
}
