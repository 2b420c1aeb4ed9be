#' @rdname write_plan
#' @export
read_plan <- function(path, ...) {
  check_dots(...)
  path <- check_path(path)
  read_workbook_plan(path, TRUE)
}

# Unless it is read `whole`, it has only what `previous` needs.
read_workbook_plan <- function(path, whole) {
  sheets <- tryCatch(readxl::excel_sheets(path), error = function(e) NULL)
  if (!"All items" %in% sheets) {
    abort_lumpy(c(
      "{.file {path}} is not the workbook of a plan.",
      i = "That is an .xlsx file from lumpy, with a sheet {.val All items}."
    ), "file")
  }
  read <- function(sheet, ...) {
    if (sheet %in% sheets) {
      with_file_errors(suppressWarnings(readxl::read_xlsx(
        path, sheet, ...,
        trim_ws = FALSE, guess_max = 2^20, progress = FALSE,
        .name_repair = "minimal"
      )), "read", path)
    }
  }
  request <- read_request(read("Request"), read("Request by item"))
  request$accepted <- read_accepted(read("Review"), read("Accepted"))
  names <- plan_names(names(read("All items", n_max = 1)))
  # These are read cell by cell, so that a date is not taken for a number.
  typed <- names %in% c(decided_columns, "standing_level", own_bound_terms)
  plan <- read("All items", col_types = if (any(typed)) {
    ifelse(typed, "list", "guess")
  })
  names(plan) <- plan_names(names(plan))
  if (!is.null(plan[["item"]])) plan$item <- code_text(plan$item)
  plan <- with_numbers(plan, request$edits, function() {
    book <- xlsx_book(xlsx_parts(path, path))
    with_file_errors(book$misread(match("All items", sheets)), "read", path)
  })
  facts <- read("Settings", col_types = "text")
  settings <- as.character(facts[["Value"]])
  pins <- if (whole) read_typed(plan, read("Orders"), read("Decided"))
  structure(
    with_typed(plan, pins),
    settings = stats::setNames(settings, facts[["What"]][seq_along(settings)]),
    request = request, expectation = if (whole) read_expectation(read),
    typed = pins,
    class = c("lumpy_written_plan", class(plan))
  )
}

# The lines to review that a planner has marked now, or marked before: see
# without_accepted().
read_accepted <- function(review, earlier) {
  lines <- function(table, rows) {
    if (all(c("item", "kind", "units") %in% names(table))) {
      vctrs::data_frame(
        item = code_text(table$item), kind = as_text(table$kind),
        units = loose_numbers(table$units)
      )[rows, ]
    }
  }
  if (!is.null(review)) names(review) <- plain_header(names(review))
  marked <- which(!read_flags(as_text(review[["accepted"]])) %in% 0)
  vctrs::vec_rbind(lines(review, marked), lines(earlier, TRUE))
}

# A plan's column names from a sheet's headers. In an earlier release's
# workbook, a key may have the header of one of lumpy's own columns.
plan_names <- function(headers) {
  names <- plain_header(headers)
  first <- match("expected_demand", names, 0)
  keys <- seq_along(names) > 1 & seq_along(names) < first
  clash <- keys & names %in% names[!keys]
  names[clash] <- paste0(names[clash], "_key")
  later <- duplicated(names)
  quiet_names(replace(names, later, paste0("own_", names[later])))
}

# Makes lumpy's numeric columns numbers again, and names the cells that are not.
# A bad bound is put back as it was written. A cell with a formula's error is
# read as blank, so `error_cells()` is asked if a written bound has gone.
with_numbers <- function(plan, edits, error_cells) {
  text <- c("status", "goal", "rule", "order_rule", "change", "supplied_by")
  numeric <- c(plan_columns, terms_with("shown", TRUE), given_bounds)
  numeric <- setdiff(numeric, c(text, "supplier", date_terms(), "review_after"))
  faults <- character()
  for (j in which(names(plan) %in% numeric)) {
    name <- names(plan)[j]
    cells <- if (is.list(plan[[j]])) sheet_column(plan[[j]]) else plan[[j]]
    numbers <- loose_numbers(cells)
    bad <- which(is.na(numbers) & !is.na(cells))
    bad <- bad[nzchar(as_text(cells[bad]))]
    if (name %in% own_bound_terms) {
      own <- edited_values(edits[[name]], plan[["item"]] %||% NA)
      gone <- which(!is.na(own) & is.na(numbers))
      errors <- if (length(gone) > 0) error_cells()
      errors <- intersect(errors$row[errors$column == j] - 1, gone)
      bad <- union(c(bad, errors), which(numbers < 0 | numbers > limits$demand))
      given <- loose_numbers(plan[[given_bounds[[name]]]])
      numbers[bad] <- ifelse(is.na(own[bad]), given[bad], own[bad])
    }
    plan[[j]] <- numbers
    faults <- c(faults, sprintf(
      "%s of %s (row %d)", name, plan[["item"]][bad] %||% "an item", bad + 1
    ))
  }
  if (length(faults) > 0) {
    warn_lumpy(c(
      "In the sheet {.val All items}, {counted(length(faults), 'cell')} cannot
       be read: {utils::head(faults, 5)}.",
      i = "A bound stays as it was written, and any other value is left out."
    ), "unreadable")
  }
  plan
}
