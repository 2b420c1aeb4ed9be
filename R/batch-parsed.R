# A file is parsed once, by its survey. What that found is kept on disk until
# the run ends, and the later steps lay it on the common calendar.

# A `source` is a file's `path`, and the file that `kept` what was parsed.
file_source <- function(files, i) {
  list(path = files$full[i], kept = files$kept[i])
}

# A path for each of n files, in a new folder. A killed run may have left one.
kept_paths <- function(store, n) {
  unlink(dir(store, "^parsed-", full.names = TRUE), recursive = TRUE)
  folder <- tempfile("parsed-", store)
  dir.create(folder, showWarnings = FALSE)
  file.path(folder, seq_len(n))
}

# The result of parse_history(), with what was `asked`; as the `value` of
# with_notes().
parse_file <- function(path, job) {
  parse <- function(table, asked) {
    parsed <- parse_history(read_rows(table, asked), asked)
    lines <- parsed$lines
    # This file's own stray dates and size are its own failure.
    choose_span(lines$times, length(lines$items$names), asked)
    # This would hold on to the whole table.
    parsed$lines$times$where <- NULL
    c(parsed, list(asked = asked))
  }
  use_history(check_path(path), job_asked(job), job$earlier, parse)
}

# If this fails, as for a worker that cannot see the folder, the file is only
# parsed again.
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
