# The folder of a project's plans. A plan is written to a hidden folder, which
# then takes the place of any earlier one. Whatever a killed run has left is
# cleared by the next.

plans_path <- function(path, ...) {
  file.path(path, "plans", ...)
}

# Evaluates `expr` while no other process can change the project's plans. The
# system releases the lock if this one is killed.
with_plans_locked <- function(path, expr) {
  file <- file.path(path, ".lumpy.lock")
  lock <- with_file_errors(filelock::lock(file, timeout = 0), "write", file)
  if (is.null(lock)) {
    abort_lumpy(c(
      "Another run of this project is under way.",
      i = "Try again when it has ended."
    ), "busy")
  }
  on.exit({
    clear_leftovers(path)
    filelock::unlock(lock)
  })
  clear_leftovers(path)
  expr
}

clear_leftovers <- function(path) {
  for (name in dir(plans_path(path), "^[.](old|new)-", all.files = TRUE)) {
    folder <- plans_path(path, name)
    own <- plans_path(path, substring(name, 6))
    if (startsWith(name, ".old") && !dir.exists(own)) {
      move_folder(folder, own)
    } else {
      unlink(folder, recursive = TRUE, expand = FALSE)
    }
  }
}

move_folder <- function(from, to) {
  with_file_errors(
    file.rename(from, to), "move", from,
    "If one of its files is open in another program, close it there first."
  )
}

# write(folder) fills the plan's folder, and returns its record.
replace_plan <- function(path, name, write) {
  new <- plans_path(path, paste0(".new-", name))
  own <- plans_path(path, name)
  make_folder(new)
  record <- write(new)
  record$written <- as.list(checksums(new))
  keep_files(own, new, record)
  write_lines(yaml_lines(record), file.path(new, "record.yml"))
  if (dir.exists(own)) move_folder(own, plans_path(path, paste0(".old-", name)))
  move_folder(new, own)
  record
}

checksums <- function(folder) {
  files <- dir(folder, recursive = TRUE)
  stats::setNames(tools::md5sum(file.path(folder, files)), files)
}

# Copies the files that a user has added to a plan's folder. Those that lumpy
# wrote go to the subfolder `earlier` if a user has changed them, or if the new
# `record` is of other exports.
keep_files <- function(own, new, record) {
  now <- checksums(own)
  before <- read_record(own)
  written <- c(unlist(before$written), now["record.yml"])
  exports <- \(record) unlist(lapply(record$tables, `[[`, "checksum"))
  same <- (now == written[names(now)]) %in% TRUE &
    setequal(exports(before), exports(record))
  files <- names(now)[!same]
  ours <- files %in% names(written) | file.exists(file.path(new, files))
  time <- format(file.mtime(file.path(own, "record.yml")), "%Y-%m-%d_%H%M%S")
  time <- make.unique(c(dir(file.path(own, "earlier")), time), "_")
  to <- ifelse(ours, file.path("earlier", time[length(time)], files), files)
  for (k in seq_along(files)) {
    from <- file.path(own, files[k])
    make_folder(dirname(file.path(new, to[k])))
    copied <- \() file.copy(from, file.path(new, to[k]), TRUE, copy.date = TRUE)
    with_file_errors(stopifnot(copied()), "copy", from)
  }
}

# A record is what a run noted of itself: see month_record(). NULL if a folder
# has none.
read_record <- function(folder) {
  file <- file.path(folder, "record.yml")
  if (file.exists(file)) read_data(file)
}

# A YAML file that lumpy wrote for itself.
read_data <- function(file) {
  text <- paste(text_lines(file), collapse = "\n")
  record <- with_file_errors(
    yaml::yaml.load(text, handlers = list(int = as.double), eval.expr = FALSE),
    "read", file
  )
  if (!is.list(record) || !identical(record[["format"]], project_format)) {
    abort_lumpy(
      "{.file {file}} is damaged, or from a later version of lumpy.", "format"
    )
  }
  record
}

# The records of all plans, oldest first. A copy of a plan's folder under
# another name is not a plan.
read_records <- function(path) {
  names <- rlang::set_names(dir(plans_path(path)))
  records <- lapply(names, \(name) read_record(plans_path(path, name)))
  own <- vapply(names, \(name) identical(records[[name]]$plan, name), NA)
  records <- records[own]
  records[order(vapply(records, `[[`, 0, "start"))]
}

# The records of the `last` plan before the catalogue `x`, and of its `own`.
records_for <- function(records, x) {
  later <- vapply(records, `[[`, 0, "start") > as.double(future_periods(x, 1))
  if (any(later)) {
    abort_lumpy(c(
      "The sales end in {format_period(x$calendar, nrow(x))}, but there is a
       plan for {names(records)[later][1]} already.",
      i = "Bring the sales up to date, or move that plan out of
           {.file plans}."
    ), "data")
  }
  earlier <- records[names(records) != plan_name(x)]
  list(
    last = if (length(earlier) > 0) earlier[[length(earlier)]],
    own = records[[plan_name(x)]]
  )
}

workbook_of <- function(path, record) {
  if (!is.null(record)) plans_path(path, record$plan, "plan.xlsx")
}
