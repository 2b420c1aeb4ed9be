#' Forecast a catalogue that is split into files
#'
#' @description
#' `forecast_files()` forecasts, and can plan stock for, a catalogue that is too
#' large to handle at once. Split it into files so that all the rows of an item
#' are in one file. Each worker then holds one file at a time.
#'
#' ```r
#' future::plan(future::multisession, workers = 4)
#' forecast_files(Sys.glob("sales/*.csv"), "pooled", h = 3, output = "results")
#' ```
#'
#' The work runs under whatever `future::plan()` you have set: one process,
#' several, a cluster or a batch scheduler. Workers need lumpy installed, and
#' access to `paths` and `output`. A method of your own is sent with the
#' variables, functions and attached packages that it uses.
#'
#' @section How it works:
#' Each file is parsed once, to find the common calendar and to check that no
#' item is in two files. The parsed data takes about 16 bytes a row, and is kept
#' until the run ends, beside the results or in a temporary folder. If one file
#' shows the order of dates, the decimal mark or the meaning of blanks, files
#' that leave it in doubt are parsed again in the same way.
#'
#' For the pooled method, seasons or `tune = "catalogue"`, each file also
#' contributes to a sample, from which these are learned once for all files.
#' Each file is then forecast as by [forecast_partition()].
#'
#' The result is that of one [fit_demand()] of all the items, with one
#' exception. A catalogue that is large enough to be sampled gives a slightly
#' different sample here, and its groups' seasons are learned from that sample.
#'
#' @section Failures and reruns:
#' If a file is bad, its worker is lost or your method fails on all its items,
#' the other files go on, and one warning names the failures. You are also
#' warned if a file of 20 items or more ends well before the others.
#'
#' With `output`, each result is written whole or not at all, and a rerun does
#' only what is missing or out of date. A result is out of date if its file's
#' size or modification time has changed. All are out of date if the calendar,
#' the arguments or what was learned have changed. The hidden folder `.lumpy` in
#' `output` keeps track of this. A file that fails keeps the result of an
#' earlier run, so check `status` in the returned table.
#'
#' @param paths Character vector of files that [read_demand()] can read.
#' @param method String or function: a method of [fit_demand()]. It can also be
#'   a fit or a backtest, as there.
#' @param h Whole number: how many periods to forecast.
#' @param ... Arguments of [read_demand()], [fit_demand()] and [plan_stock()],
#'   by name. Giving any [term][lumpy-terms], such as `lead_time`, adds a stock
#'   plan. With a `budget`, or `optimise = TRUE` and a `fill_rate`, the plan is
#'   that of [optimise_stock()], optimised over all the files together. Terms
#'   that tie one review's orders together, such as `cash` and
#'   `supplier_minimum`, are refused.
#' @param output String or `NULL`: a folder for one result file per input file.
#'   Use it when the results would not fit in memory.
#' @param format String: `"parquet"` or `"csv"`, for those files.
#' @param threads Whole number of threads per worker. `NULL` means one, unless
#'   there is only one worker.
#' @return Without `output`, the rows of [forecast_partition()] for all files;
#'   the attribute `"files"` has the table below. With `output`, a tibble with a
#'   row per file: `path`, `output`, `items`, `status` (`"done"`, `"up to date"`
#'   or `"failed"`) and `error`.
#' @examplesIf rlang::is_installed("future", version = "1.40.0")
#' path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
#' sales <- read.csv(path)
#' paths <- tempfile(c("early", "late"), fileext = ".csv")
#' write_results(sales[sales$part < "H", ], paths[1])
#' write_results(sales[sales$part >= "H", ], paths[2])
#'
#' forecast_files(paths, "pooled", lead_time = "lead_time")
#' @export
forecast_files <- function(paths, method = "hes", h = 1, ..., output = NULL,
                           format = "parquet", threads = NULL) {
  check_paths(paths)
  job <- partition_job(method, h, dots_values(rlang::enquos(...)))
  if (length(paths) > 1) warn_unnamed_values(job)
  format <- check_choice(format, "format", c("parquet", "csv"))
  check_installed("future", "`forecast_files()`", "1.40.0")
  # Running a future attaches the future package, and that changes how
  # fabletools fits models. So it is detached again afterwards.
  if (!"package:future" %in% search()) {
    on.exit(if ("package:future" %in% search()) detach("package:future"))
  }
  job$needs <- method_needs(job$fit$method)
  alone <- future::nbrOfWorkers() == 1
  threads <- check_threads(threads %||% if (!alone) 1)
  files <- partition_files(paths, output, format)
  store <- new_store(output)
  if (is.null(output)) {
    on.exit(unlink(store, recursive = TRUE), add = TRUE)
  }

  files$kept <- kept_paths(store, nrow(files))
  on.exit(unlink(dirname(files$kept[1]), recursive = TRUE), add = TRUE)
  surveyed <- survey_files(files, job, store, threads)
  files <- surveyed$files
  job$earlier <- surveyed$reading
  calendar <- common_calendar(files, surveyed$surveys, job)
  check_disjoint(files, job, store)
  if (needs_learning(job)) {
    learned <- learn_from_files(
      files, surveyed$surveys, job, calendar, store, threads
    )
    files <- learned$files
    job$fit <- list(method = learned$fit)
  } else if (inherits(method, "lumpy_fit")) {
    job$fit$method <- slice_fit(job$fit$method, 1)
    job$fit$method$spec$pattern <- shared_pattern(job$fit$method$spec$pattern)
  }
  shared <- if (is_optimised(job)) {
    share_goal(files, job, calendar, store, threads)
  }
  forecast_each(
    shared$files %||% files, job, shared$goals, calendar, store, threads
  )
}

check_paths <- function(paths) {
  if (missing(paths) || !is.character(paths) || length(paths) == 0 ||
    any(is_blank(paths))) {
    abort_argument(paths, "paths", "the paths of files")
  }
}

warn_unnamed_values <- function(job) {
  per_item <- c(job$plan, job$fit[c("alpha", "beta")])
  unnamed <- Filter(function(x) {
    NROW(x) > 1 && is.null(if (is.matrix(x)) rownames(x) else names(x))
  }, per_item)
  if (length(unnamed) > 0) {
    warn_lumpy(c(
      "{.arg {names(unnamed)[1]}} has no names, so every file gives these same
       values to its items, by position.",
      i = "Give the name of a column, or values named after their items."
    ), "position")
  }
}

# A row per file. Its `name` is its path below the folder that all share.
partition_files <- function(paths, output, format) {
  full <- normalizePath(paths, "/", mustWork = FALSE)
  below <- below_common_folder(full)
  name <- gsub("[/:]", "_", sub("[.][A-Za-z]+([.]gz)?$", "", below))
  if (anyDuplicated(full)) {
    abort_lumpy("{.arg paths} has {.file {paths[duplicated(full)][1]}} twice.")
  }
  files <- tibble::tibble(
    path = unname(paths), full = full, name = make.unique(name, "-"),
    output = NA_character_, items = NA_integer_, status = "pending",
    error = NA_character_
  )
  if (!is.null(output)) {
    dir.create(check_string(output, "output"), FALSE, recursive = TRUE)
    folder <- normalizePath(output, "/", mustWork = FALSE)
    if (!dir.exists(folder) || folder %in% dirname(full)) {
      abort_lumpy(
        "{.arg output} must be a folder apart from the inputs'.", "file"
      )
    }
    files$output <- file.path(folder, paste0(files$name, ".", format))
  }
  files
}

below_common_folder <- function(paths) {
  folders <- strsplit(dirname(paths), "/", fixed = TRUE)
  shared <- Reduce(function(a, b) {
    n <- seq_len(min(length(a), length(b)))
    a[n][cumprod(a[n] == b[n]) == 1]
  }, folders)
  substring(paths, sum(nchar(shared) + 1) + 1)
}

forecast_each <- function(files, job, goals, calendar, store, threads) {
  job_of <- function(i) c(job, goal = goals[i])
  stamp <- function(i) {
    list(file_stamp(c(files$full[i], files$output[i])), job_of(i), calendar)
  }
  saving <- !is.na(files$output[1])
  for (i in if (saving) pending_files(files)) {
    if (!is.null(store_get(store, "done", files$name[i], stamp(i)))) {
      files$status[i] <- "up to date"
    }
  }
  results <- vector("list", nrow(files))
  files <- map_files(
    files, "Forecasting", threads, forecast_file,
    \(i) list(file_source(files, i), job_of(i), calendar, files$output[i]),
    function(i, value) {
      results[i] <<- list(value)
      if (saving) store_put(store, "done", files$name[i], stamp(i), TRUE)
    }
  )
  files$status[pending_files(files)] <- "done"
  files$output[files$status == "failed"] <- NA
  report_failures(files)
  files <- files[c("path", "output", "items", "status", "error")]
  if (saving) files else structure(vctrs::vec_rbind(!!!results), files = files)
}

forecast_file <- function(source, job, calendar, output) {
  failures <- NULL
  result <- withCallingHandlers(
    run_job(source_catalogue(source, job, calendar), job),
    lumpy_warning_method = \(w) failures <<- w$errors
  )
  if (!is.null(failures) && all(is.na(result$forecast))) {
    abort_lumpy(
      "The method failed on every item: {failures$error[1]}", "method"
    )
  }
  if (is.na(output)) {
    return(result)
  }
  write_results(result, output)
  NULL
}
