# A file is parsed once, in the survey (batch-survey.R). The parsed data is kept
# on disk until the run ends, and later steps put it on the common calendar.

# A `source` has the `path` of an input file, and in `kept` the path at which
# its parsed data is cached.
file_source <- function(files, i) {
  list(path = files$full[i], kept = files$kept[i])
}

# A cache path for each of n files, in a new folder. Any such folder that a
# killed run left behind is deleted first.
kept_paths <- function(store, n) {
  unlink(dir(store, "^parsed-", full.names = TRUE), recursive = TRUE)
  folder <- tempfile("parsed-", store)
  dir.create(folder, showWarnings = FALSE)
  file.path(folder, seq_len(n))
}

# Parses one file. Returns the result of with_notes(), whose `value` is that of
# parse_history() together with the reading arguments, `asked`.
parse_file <- function(path, job) {
  parse <- function(table, asked) {
    parsed <- parse_history(read_rows(table, asked), asked)
    lines <- parsed$lines
    # Check the dates and the size now, so that a problem fails only this file.
    choose_span(lines$times, length(lines$items$names), asked)
    # This closure would keep the whole table in memory and in the cache.
    parsed$lines$times$where <- NULL
    gives <- counted(length(lines$items$names), "item")
    c(parsed, list(asked = asked, gives = gives))
  }
  use_history(check_path(path), job_asked(job), job$earlier, parse)
}

# Caches the parsed data. A failure, as on a worker that cannot see the folder,
# is harmless: the file is then parsed again.
keep_parsed <- function(parsed, source) {
  write <- function() {
    output <- file(source$kept, "wb")
    on.exit(close(output))
    serialize(parsed, output, xdr = FALSE)
  }
  unlink(source$kept)
  tryCatch(suppressWarnings(write()), error = \(e) unlink(source$kept))
}

parsed_source <- function(source, job) {
  tryCatch(
    suppressWarnings(readRDS(source$kept)),
    error = \(e) parse_file(source$path, job)$value
  )
}

source_catalogue <- function(source, job, calendar) {
  parsed <- parsed_source(source, job)
  given <- names(Filter(length, calendar))
  asked <- replace(parsed$asked, given, job_asked(job, calendar)[given])
  asked$inherited <- setdiff(asked$inherited, given)
  parsed_demand(parsed, asked)
}
