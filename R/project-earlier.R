# The settings that the app of version 0.3.0 kept in its workbook: the inputs of
# its `target` screen, the `units` of times, and its answers about the `files`.
# They are R code, but a workbook may come from anyone, so nothing in it can run
# but these few functions.

settings_line <- "For the app next month; do not edit"

harmless_functions <- c(
  "list", "c", "quote", "-", ":", "(", "!", "&", "==", "%in%", "<", ">"
)

# Those of the workbook that the settings name as `previous`, if they are sound.
earlier_settings <- function(path, settings) {
  read <- function() {
    file <- table_paths(path, settings$plan$previous)
    facts <- readxl::read_xlsx(file, "Settings", col_types = "text")
    harmless_value(str2lang(facts$Value[facts$What == settings_line]))
  }
  if (!is.null(settings$plan[["previous"]])) {
    tryCatch(read(), error = function(e) NULL)
  }
}

harmless_value <- function(code) {
  stopifnot(length(foreign_calls(code, harmless_functions)) == 0)
  known <- list2env(mget(harmless_functions, baseenv()), parent = emptyenv())
  eval(code, known)
}

# The columns that the user chose for terms.
earlier_columns <- function(path, settings) {
  files <- earlier_settings(path, settings)$files
  terms <- unlist(lapply(unname(files), `[[`, "terms"))
  as.list(terms[names(terms) %in% term_names()])
}

# A table's settings with the earlier answers about its file.
with_earlier_answers <- function(table, section, earlier) {
  with_answer(table, as.list(earlier$files[[section]]$arguments))
}

# The settings with all that a workbook's `earlier` ones say.
with_earlier_settings <- function(settings, earlier) {
  for (section in intersect(names(earlier$files), names(settings))) {
    table <- with_earlier_answers(settings[[section]][[1]], section, earlier)
    table$confirm <- "columns"
    settings[[section]][[1]] <- table
  }
  target <- as.list(earlier$target)
  aim <- target[["aim"]] %||% "service"
  share <- \(name) setdiff(target[[name]], 0) / 100
  terms <- without_empty(c(earlier$units, list(
    fill_rate = if (aim == "service") share("service"),
    budget = if (aim == "budget") target[["budget"]],
    min_fill_rate = share("least"), holding_rate = share("holding_rate"),
    order_cost = setdiff(target[["order_cost"]], 0),
    pack_size = 1[isTRUE(target[["whole"]])]
  ), target[intersect(names(target), c(
    "cash", "lead_time", "review_period", "count", "lost_sales",
    "keep_obsolete", "transfer_cost"
  ))]))
  own <- as.list(settings$plan)
  if (length(target) > 0) own[c("fill_rate", "budget")] <- NULL
  terms <- terms[!names(terms) %in% names(term_columns(settings))]
  own$confirm <- setdiff(unlist(own[["confirm"]]), names(terms))
  if (isTRUE(nzchar(target[["location"]]))) {
    settings$erp <- target[c("erp", "location")]
  }
  with_terms(settings, utils::modifyList(own, terms))
}
