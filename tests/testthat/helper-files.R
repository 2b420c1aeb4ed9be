input <- function(name) testthat::test_path("fixtures", "inputs", name)

# A file of these lines, deleted when the calling test ends.
file_of <- function(..., envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".csv", .local_envir = envir)
  writeBin(charToRaw(paste0(enc2utf8(c(...)), "\n", collapse = "")), path)
  path
}

quietly <- function(code) {
  suppressMessages(suppressWarnings(code, classes = "lumpy_warning_incomplete"))
}

# The value of code that may have to guess a column's role.
guessing <- function(code) {
  suppressWarnings(quietly(code), classes = "lumpy_warning_guess")
}

read_lines <- function(lines, ...) quietly(read_demand(file_of(lines), ...))

# The demand of a file with these lines, item by item.
values_of <- function(lines, ...) c(as.matrix(read_lines(lines, ...)))

by_name <- function(y) y[, order(colnames(y)), drop = FALSE]

# What a new R process prints when it runs this code, after any commands of
# the `shell`.
in_new_r <- function(code, shell = NULL) {
  script <- withr::local_tempfile(fileext = ".R")
  writeLines(deparse(code), script)
  withr::local_envvar(
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = ""
  )
  command <- shQuote(c(file.path(R.home("bin"), "Rscript"), script))
  system(
    paste(c(shell, command), collapse = " "),
    intern = TRUE, ignore.stderr = TRUE, timeout = 120
  )
}

# The demand that a fit has after update(), item by item.
demand_after <- function(fit, new_data) {
  c(as.matrix(quietly(update(fit, new_data))$data))
}

# What the first answer to each of an error's questions gives.
following_advice <- function(code, regexp = NULL, envir = parent.frame()) {
  error <- testthat::expect_error(quietly(code), regexp, class = "lumpy_error")
  advice <- error$advice
  quietly(eval(str2lang(advice), envir))
}

# The demand of a file with these lines, read as its questions advise.
advised_values <- function(lines, regexp = NULL, ...) {
  path <- file_of(lines)
  c(as.matrix(following_advice(read_demand(path, ...), regexp)))
}

# Ten a month through 2022 and 2023, for each combination of these keys.
steady_sales <- function(...) {
  months <- data.frame(date = months_from("2022-01-01", 24), qty = 10)
  quietly(as_demand(merge(data.frame(...), months)))
}

# A plan in which each of those needs 30.
steady_plan <- function(x, on_hand = 5, ...) {
  plan_stock(fit_demand(x), 2, review_period = 1, on_hand = on_hand, ...)
}

# The value of code that gives a warning of this kind, with these words.
with_warning <- function(code, kind, regexp = NULL) {
  withr::local_options(cli.condition_width = Inf)
  class <- paste0("lumpy_warning_", kind)
  testthat::expect_warning(value <- quietly(code), regexp, class = class)
  value
}

# Two items that sell 10 a month, planned for 1 January 2024.
steady_pair <- function() steady_sales(item = c("A", "B"))

# Order lines for the first of them.
lines_of <- function(quantity, due, item = "A") {
  order <- paste0("PO", seq_along(quantity))
  data.frame(item, order, quantity, due = as.Date(due))
}

january <- function(qty = 10, item = c("A", "B")) {
  data.frame(item, date = as.Date("2024-01-01"), qty)
}
