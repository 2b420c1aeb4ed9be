# From a company's exports to a workbook of orders for each supplier:
#
#   Rscript tools/demo.R [folder] [app]
#   Rscript tools/demo.R sales [items ...] [name=value ...] [app]
#
# The first form runs a project, or a copy of the example one. The second drafts
# a project from your files first. A name is a section of lumpy.yml, such as
# `stock` or `orders`, or an argument of read_demand() or of the plan:
#
#   Rscript tools/demo.R sales.xlsx items.csv stock=bins.csv orders=open.csv \
#     period=month budget=50000
#
# With `app`, it opens the project in a browser. The exit status is not 0 if the
# run fails.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
words <- commandArgs(trailingOnly = TRUE)
source(file.path(root, "tools", "setup.R"))
install_lumpy(root, suggested = c("shiny", "bslib", "DT")["app" %in% words])
library(lumpy)
options(warn = 1, rlang_backtrace_on_error = "none", showErrorCalls = FALSE)

named <- grepl("^[a-z_]+=", words)
given <- lapply(sub("^[a-z_]+=", "", words[named]), type.convert, as.is = TRUE)
names(given) <- sub("=.*", "", words[named])
paths <- setdiff(words[!named], "app")

folders <- c("lumpy-demo", paste0("lumpy-demo-", 2:999))
folder <- folders[!dir.exists(folders)][1]
if (length(paths) == 1 && (dir.exists(paths) || endsWith(paths, ".yml"))) {
  folder <- paths
} else if (length(paths) > 0) {
  reading <- names(given) %in% names(formals(read_demand))
  do.call(new_project, c(given[!reading], list(
    path = folder, sales = c(list(path = paths[1]), given[reading]),
    items = if (length(paths) > 1) as.list(paths[-1])
  )))
} else if (!"app" %in% words) {
  cat("The files in this example are simulated.\n")
  dir.create(folder, recursive = TRUE)
  example <- dir(system.file("extdata", package = "lumpy"), full.names = TRUE)
  stopifnot(file.copy(example, folder, copy.mode = FALSE))
}

if ("app" %in% words) {
  shiny::runApp(explore_stock(project = folder), launch.browser = TRUE)
} else {
  run_project(folder)
}
