# A small project, whose two parts each sell 10 a month until December 2023. A
# level of 30 covers the lead time and the review period.

project_lines <- c(
  "format: 1",
  "sales: {path: sales-*.csv, item: Part, time: Month, quantity: Sold}",
  "stock: {path: stock.csv, sum: Held, filter: State != 'damaged'}",
  "items: {path: items.csv, compute: {price: Cost / Per}}",
  "orders: {path: orders.csv, item: Part, quantity: Open, due: Due}",
  "fit: hes",
  "plan: {lead_time: 2, review_period: 1, service_level: 0.95, on_hand: Held,",
  "  price: price, supplier: Vendor}"
)

export <- function(folder, name, ...) {
  utils::write.csv(
    data.frame(..., check.names = FALSE), file.path(folder, name),
    row.names = FALSE
  )
}

export_stock <- function(folder, held, state = "free") {
  export(folder, "stock.csv", Part = c("007", "No"), State = state, Held = held)
}

export_orders <- function(folder, open, due = "2024-02-01") {
  export(folder, "orders.csv", Part = c("007", "No"), Open = open, Due = due)
}

export_month <- function(folder, month = "2024-01-01", sold = 10) {
  name <- paste0("sales-", month, ".csv")
  export(folder, name, Part = c("007", "No"), Month = month, Sold = sold)
}

local_project <- function(lines = project_lines, env = parent.frame()) {
  folder <- withr::local_tempdir("a [project] ", .local_envir = env)
  writeLines(lines, file.path(folder, "lumpy.yml"))
  export(
    folder, "sales-1.csv",
    Part = c("007", "No"), Sold = 10,
    Month = rep(seq(as.Date("2022-01-01"), by = "month", length = 24), each = 2)
  )
  export_stock(folder, c(15, 30))
  export_orders(folder, 0)
  export(
    folder, "items.csv",
    Part = c("007", "No"), Cost = c(250, 4), Per = c(100, 1),
    Vendor = c("A/S", "B")
  )
  folder
}

# The project's lines with a further term of the plan.
with_term <- function(term, lines = project_lines) {
  sub("plan: {", paste0("plan: {", term, ", "), lines, fixed = TRUE)
}

run <- function(folder) {
  suppressMessages(run_project(folder))
}

# The messages of the warnings of a run.
run_warnings <- function(folder) {
  found <- character()
  withCallingHandlers(run(folder), lumpy_warning = function(w) {
    found <<- c(found, gsub("\\s+", " ", conditionMessage(w)))
    invokeRestart("muffleWarning")
  })
  found
}

# Saves a workbook again, after edit() has changed its list of sheets.
edit_workbook <- function(path, edit) {
  names <- rlang::set_names(readxl::excel_sheets(path))
  writexl::write_xlsx(edit(lapply(names, readxl::read_xlsx, path = path)), path)
}

plan_file <- function(folder, plan = "2024-01", name = "plan.xlsx") {
  file.path(folder, "plans", plan, name)
}
