# Changes a project's settings a step at a time, as the app does.

# Rewrites the sections that differ, and leaves all other lines as they are.
save_settings <- function(path, settings) {
  old <- read_settings(path)
  lines <- text_lines(settings_path(path))
  settings <- without_empty(settings)
  for (section in intersect(names(section_keys()), names(c(old, settings)))) {
    value <- settings[[section]]
    if (!identical(value, old[[section]])) {
      new <- if (!is.null(value)) section_lines(section, value)
      lines <- with_section(lines, section, new)
    }
  }
  checked_settings(lines)
  write_lines(lines, settings_path(path))
}

without_empty <- function(x) {
  if (is.list(x)) Filter(length, lapply(x, without_empty)) else x
}

# Whole lines of comment stay, unless they are a draft's notes on its guesses.
with_section <- function(lines, section, new) {
  first <- grep(paste0("^", section, " *:"), lines)
  if (length(first) == 0) {
    return(c(lines, "", new))
  }
  keys <- grep("^[^ #-]", lines)
  end <- min(keys[keys > first], length(lines) + 1)
  inner <- grep("^[ -]", lines)
  own <- first:max(first, inner[inner < end])
  drafted <- any(grepl("^[ -]*(confirm:|# TO ANSWER)", lines[own]))
  kept <- if (!drafted) grep("^ *#", lines[own], value = TRUE)
  append(lines[-own], c(new, kept), first - 1)
}

# The settings of a table whose roles have yet to be written down.
new_table <- function(section, ...) {
  c(list(...), if (section == "stock") list(sum = TRUE), confirm = "columns")
}

is_new_table <- function(settings) {
  "columns" %in% settings[["confirm"]]
}

# Drafts each new table that can be read, and then the terms of the plan that no
# one has chosen or confirmed. `chosen` terms count if their column is there.
with_drafts <- function(path, settings, read, given = NULL, chosen = list()) {
  drafted <- if (is.null(settings[["plan"]])) given[["section"]]
  drafting <- function(path, table, ...) {
    if (!is_new_table(table$settings)) {
      return(read(path, table, ...))
    }
    table$settings$confirm <- NULL
    draft <- draft_table(path, table, ..., read = read)
    if (is.null(draft[["error"]])) {
      settings[[table$section]][[table$key]] <<- draft$settings
      drafted <<- c(drafted, table$section)
    }
    draft
  }
  found <- read_tables(path, settings, drafting, given)
  if (length(drafted) == 0) {
    return(settings)
  }
  terms <- as.list(settings[["plan"]])
  open <- c(
    "confirm", unlist(terms[["confirm"]]), "on_order"["orders" %in% drafted],
    terms_with("today", TRUE)["stock" %in% drafted]
  )
  terms <- terms[!names(terms) %in% open]
  chosen <- chosen[chosen %in% names(found$x$extra)]
  plan <- draft_plan(found$tables, found$x, utils::modifyList(chosen, terms))
  with_terms(utils::modifyList(plan$others, settings), plan$settings)
}

# The settings with these terms of the plan. An order cost comes with a holding
# rate.
with_terms <- function(settings, terms) {
  if (is.null(terms[["shortage_cost"]])) {
    terms$holding_rate <- usable_terms(terms)[["holding_rate"]]
  }
  terms$confirm <- intersect(unlist(terms[["confirm"]]), names(terms))
  replace(settings, "plan", list(terms))
}

# The settings in which each of the `columns` is that of its term, or of none.
with_columns_for <- function(settings, columns) {
  terms <- as.list(settings[["plan"]])
  for (term in names(columns)) {
    column <- columns[[term]]
    if (term %in% section_keys()$current) {
      settings$current <- replace(as.list(settings$current), term, list(column))
    } else if (term == "description") {
      settings$workbook$columns <- as.list(column)
    } else {
      terms[[term]] <- column
      terms$confirm <- setdiff(unlist(terms[["confirm"]]), term)
    }
  }
  if (is.null(terms[["lead_time"]])) {
    terms$confirm <- c(unlist(terms[["confirm"]]), "lead_time")
    terms[c("lead_time", "lead_time_unit")] <- list(1, NULL)
  }
  with_terms(settings, without_empty(terms))
}

# The column of each term that has one.
term_columns <- function(settings) {
  columns <- c(
    settings[["plan"]], settings[["current"]],
    description = unlist(settings$workbook[["columns"]])[1]
  )
  Filter(rlang::is_string, columns[!names(columns) %in% c("confirm", "count")])
}

# Copies files into the project, and returns their paths from its folder.
keep_upload <- function(path, slot, upload) {
  ending <- sub("^.*?([.][[:alnum:]]{1,8})?$", "\\1", upload$name, perl = TRUE)
  stem <- substr(upload$name, 1, nchar(upload$name) - nchar(ending))
  files <- file.path("exports", slot, paste0(safe_file_names(stem), ending))
  make_folder(file.path(path, "exports", slot))
  Map(function(from, to) {
    write_whole(
      file.path(path, to), \(file) file.copy(from, file, copy.mode = FALSE),
      \(file) file.size(file) == file.size(from)
    )
  }, upload$datapath, files)
  files
}
