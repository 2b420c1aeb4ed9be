# Checks that the code a vignette shows runs when pasted into a fresh R session:
#
#   Rscript tools/paste-vignettes.R [vignette.Rmd ...]
#
# Without a file it checks all of vignettes/. lumpy and its suggested packages
# must be installed. The exit status is 1 if any vignette fails.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))

# Runs lines of code in a new process that reads no profile.
run_fresh <- function(code, failure) {
  file <- tempfile(fileext = ".R")
  log <- tempfile()
  # A backtrace would push the error's message out of the log's last lines.
  writeLines(c("options(rlang_backtrace_on_error = 'none')", code), file)
  status <- system2(
    file.path(R.home("bin"), "Rscript"), c("--vanilla", shQuote(file)),
    stdout = log, stderr = log
  )
  if (status != 0) {
    ending <- utils::tail(readLines(log, warn = FALSE), 20)
    stop(paste(c(failure, ending), collapse = "\n  "), call. = FALSE)
  }
}

# The code comes from the knitted page, because child documents and chunk
# options decide what is shown. Results are comments there, so they do no harm.
visible_code <- function(path) {
  run_fresh(
    c(
      "knitr::opts_chunk$set(error = FALSE)",
      sprintf("knitr::knit(%s, 'page.md', quiet = TRUE)", deparse(path))
    ),
    "It does not knit."
  )
  lines <- readLines("page.md")
  fence <- grepl("^\\s*```", lines)
  in_r_block <- c(FALSE, grepl("^\\s*```+ ?r\\s*$", lines[fence]))
  code <- lines[!fence & in_r_block[cumsum(fence) + 1]]
  if (length(code) == 0) {
    stop("It shows no R code.", call. = FALSE)
  }
  code
}

paste_vignette <- function(path) {
  path <- normalizePath(path, mustWork = TRUE)
  # Two folders, so that pasted code cannot read a file that hidden code wrote.
  code <- withr::with_dir(withr::local_tempdir(), visible_code(path))
  withr::with_dir(
    withr::local_tempdir(), run_fresh(code, "Its code fails when pasted.")
  )
}

paths <- commandArgs(trailingOnly = TRUE)
if (length(paths) == 0) {
  paths <- dir(file.path(root, "vignettes"), "[.]Rmd$", full.names = TRUE)
}
if (length(paths) == 0) {
  stop("There are no vignettes in ", root, call. = FALSE)
}
passed <- vapply(paths, function(path) {
  problem <- tryCatch(paste_vignette(path), error = conditionMessage)
  writeLines(paste0(basename(path), ": ", c(problem, "ok")[1]))
  is.null(problem)
}, logical(1))
quit(status = as.integer(!all(passed)))
