# Runs a step on each file through the user's future plan.

pending_files <- function(files) {
  which(files$status == "pending")
}

# Calls step() with arguments(i) on a worker, and keep(i, value) here. No more
# files are under way than there are workers. Returns `files`, with the failures
# marked.
map_files <- function(files, title, threads, step, arguments, keep,
                      rows = pending_files(files)) {
  running <- list()
  warned <- character()
  bar <- cli::cli_progress_bar(title, total = length(rows))
  while (length(rows) + length(running) > 0) {
    if (length(rows) > 0 && length(running) < future::nbrOfWorkers()) {
      running[[as.character(rows[1])]] <- start_future(
        step, arguments(rows[1]), threads
      )
      rows <- rows[-1]
      next
    }
    finished <- names(Filter(has_finished, running))
    for (i in as.integer(finished)) {
      outcome <- outcome_of(running[[as.character(i)]])
      if (is.null(outcome$error)) {
        keep(i, outcome$value)
      } else {
        files[i, c("status", "error")] <- list("failed", outcome$error)
      }
      warned[files$path[i][length(outcome$warning) > 0]] <- outcome$warning[1]
      cli::cli_progress_update(id = bar)
    }
    running[finished] <- NULL
    Sys.sleep(0.01 * (length(finished) == 0))
  }
  relay_warnings(warned)
  check_any_left(files)
}

check_any_left <- function(files) {
  if (all(files$status == "failed")) {
    abort_lumpy(c("No file could be forecast.", failure_lines(files)), "file")
  }
  files
}

# The `globals` and `packages` that a user's function needs on a worker.
method_needs <- function(method) {
  if (inherits(method, "lumpy_fit")) method <- method$spec[["forecaster"]]
  if (is.function(method)) {
    found <- future::getGlobalsAndPackages(quote(method), environment())
    globals <- found$globals[names(found$globals) != "method"]
    list(globals = lapply(globals, identity), packages = found$packages)
  }
}

# A future, or the error that kept it from starting. One of the `arguments` may
# be a job with `needs`.
start_future <- function(step, arguments, threads) {
  needs <- Find(\(x) is.list(x) && "needs" %in% names(x), arguments)$needs
  call <- as.call(list(on_worker, step, arguments, threads, max_cells()))
  tryCatch(
    future::future(
      call,
      substitute = FALSE, globals = needs$globals %||% FALSE,
      packages = needs$packages, seed = NULL
    ),
    FutureError = identity
  )
}

on_worker <- function(step, arguments, threads, cells) {
  rlang::local_options(lumpy.threads = threads, lumpy.max_cells = cells)
  warned <- character()
  tryCatch(
    list(
      value = withCallingHandlers(
        suppressMessages(do.call(step, arguments)),
        lumpy_warning = function(w) {
          warned <<- c(warned, conditionMessage(w))
          invokeRestart("muffleWarning")
        }
      ),
      warning = warned
    ),
    error = function(e) list(error = conditionMessage(e))
  )
}

has_finished <- function(future) {
  is_error(future) || tryCatch(future::resolved(future), error = \(e) TRUE)
}

outcome_of <- function(future) {
  lost <- function(e) {
    list(error = paste("Its worker was lost:", conditionMessage(e)))
  }
  if (is_error(future)) {
    return(lost(future))
  }
  tryCatch(future::value(future), FutureError = lost, error = lost)
}

relay_warnings <- function(warned) {
  if (length(warned) > 0) {
    warn_lumpy(c(
      "{counted(length(warned), 'file')} gave warnings, such as
       {.file {names(warned)[1]}}:",
      "!" = "{warned[[1]]}"
    ), "partition")
  }
}

failure_lines <- function(files) {
  failed <- utils::head(files[files$status == "failed", ], 10)
  bullets(paste0(failed$path, ": ", strtrim(failed$error, 1000)), "x")
}

report_failures <- function(files) {
  failed <- sum(files$status == "failed")
  if (failed > 0) {
    warn_lumpy(c(
      "{counted(failed, 'file')} of {with_commas(nrow(files))} failed.",
      failure_lines(files)
    ), "failed")
  }
}
