#' @rdname write_plan
#' @export
read_plan <- function(path, ...) {
  check_dots(...)
  path <- check_path(path)
  sheets <- tryCatch(readxl::excel_sheets(path), error = function(e) NULL)
  if (!"All items" %in% sheets) {
    abort_lumpy(c(
      "{.file {path}} is not the workbook of a plan.",
      i = "That is an .xlsx file from lumpy, with a sheet {.val All items}."
    ), "file")
  }
  read <- function(sheet, ...) {
    with_file_errors(
      readxl::read_xlsx(
        path, sheet, ...,
        trim_ws = FALSE, progress = FALSE, .name_repair = quiet_names
      ),
      "read", path
    )
  }
  plan <- read("All items", guess_max = 2^20)
  names(plan) <- gsub(" ", "_", tolower(names(plan)))
  facts <- if ("Settings" %in% sheets) read("Settings", col_types = "text")
  settings <- as.character(facts[["Value"]])
  structure(plan, settings = stats::setNames(settings, facts[["What"]]))
}
