# From a sales export, a stock list and open orders to a workbook of orders:
#
#   Rscript tools/demo.R [sales [items ...]] [name=value ...] [app]
#
# Without files it uses simulated ones. A name is `stock`, a list by bin or lot;
# `orders`, the open purchase orders; `previous`, last time's workbook; or an
# argument of read_demand() or optimise_stock(). For example:
#
#   Rscript tools/demo.R sales.xlsx items.csv stock=bins.csv orders=open.csv \
#     period=month budget=50000
#
# With `app`, it then opens the catalogue in a browser. With nothing but `app`,
# you give the files there.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
words <- commandArgs(trailingOnly = TRUE)
source(file.path(root, "tools", "setup.R"))
install_lumpy(root, suggested = c("shiny", "bslib", "DT")["app" %in% words])
library(lumpy)
options(warn = 1, rlang_backtrace_on_error = "none")
if (identical(words, "app")) {
  shiny::runApp(explore_stock(), launch.browser = TRUE)
  quit()
}

named <- grepl("^[a-z_]+=", words)
given <- lapply(sub("^[a-z_]+=", "", words[named]), type.convert, as.is = TRUE)
names(given) <- sub("=.*", "", words[named])
if (!is.null(given$filter)) given$filter <- str2lang(format(given$filter))
paths <- setdiff(words[!named], "app")
step <- function(title) cat("\n== ", title, "\n", sep = "")

# The value of a reader, whose message names the likely column of each term.
columns <- list()
reading_terms <- function(expr) {
  withCallingHandlers(expr, lumpy_message = function(m) {
    found <- as.list(colnames(m$table$head)[m$table$terms])
    columns[names(m$table$terms)] <<- found
  })
}

step("Read")
if (length(paths) == 0) {
  cat("The files in this example are simulated.\n")
  files <- sprintf("simulated_%s.csv", c("sales", "items", "stock", "orders"))
  files <- system.file("extdata", files, package = "lumpy")
  paths <- files[1:2]
  given <- modifyList(list(stock = files[3], orders = files[4]), given)
}
reading <- names(given) %in% names(formals(read_demand))
sales <- reading_terms(do.call("read_demand", c(paths[1], given[reading])))
if (!is.null(given$stock)) {
  summed <- if (is.null(given$on_hand)) TRUE else given$on_hand
  sales <- reading_terms(
    add_item_data(sales, given$stock, sum = !!summed, add_new = TRUE)
  )
}
for (path in paths[-1]) {
  sales <- reading_terms(add_item_data(sales, path))
}
if (!is.null(given$orders)) {
  sales <- add_open_orders(sales, given$orders)
}

step("Forecast")
price <- Filter(is.character, list(given$price, columns$price, character()))
fit <- fit_demand(sales, "pooled", covariates = price[[1]])
print(fit)

step("Plan")
usual <- c("lead_time", "price", "on_hand", "on_order", "pack_size", "supplier")
columns <- columns[intersect(usual, names(columns))]
if (!is.null(given$orders)) columns$on_order <- NULL
files <- c("stock", "orders")
own <- given[!names(given) %in% c(files, names(formals(read_demand)))]
arguments <- modifyList(c(columns, review_period = 1), own)
if (is.null(arguments$lead_time)) {
  cat("No lead times were found, so 1 period is assumed. Say lead_time=2.\n")
  arguments$lead_time <- 1
}
per_item <- any(c("service_level", "shortage_cost") %in% names(arguments))
if (!per_item && is.null(c(arguments$fill_rate, arguments$budget))) {
  arguments$fill_rate <- 0.95
}
if (!per_item && is.null(arguments$count)) arguments$count <- "demands"
priced <- !is.null(arguments$price) && !per_item
planner <- if (priced) quote(optimise_stock) else quote(plan_stock)
planning <- as.call(c(planner, quote(fit), arguments))
print(planning)
plan <- eval(planning)

step("Review")
review <- review_stock(plan)
top <- utils::head(review)
cat(nrow(review), "lines need a person. The first:\n")
writeLines(strwrap(sprintf("%s: %s", top$item, top$reason), exdent = 2))

dir.create("lumpy-demo", showWarnings = FALSE)
write_plan(plan, "lumpy-demo/plan.xlsx")
cat("\nThe plan is in lumpy-demo/plan.xlsx.\n")
if ("app" %in% words) {
  shiny::runApp(explore_stock(fit), launch.browser = TRUE)
}
