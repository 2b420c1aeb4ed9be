# Reading and writing files, with failures reported as lumpy errors.

# Runs another package's code on a file, and reports its failure as ours. Its
# warnings count too: they mean that rows were lost. They are muffled, not
# caught, so that the code can clean up.
with_file_errors <- function(expr, problem, path, hint = NULL) {
  fail <- function(cause) {
    abort_lumpy(c(
      "Cannot {problem} {.file {path}}.",
      x = "{conditionMessage(cause)}", i = hint
    ), "file")
  }
  warned <- NULL
  value <- tryCatch(
    withCallingHandlers(expr, warning = function(w) {
      warned <<- warned %||% w
      invokeRestart("muffleWarning")
    }),
    error = function(e) fail(warned %||% e)
  )
  if (is.null(warned)) value else fail(warned)
}

check_path <- function(path, arg = "path") {
  path <- path.expand(check_string(path, arg))
  if (!file.exists(path) || dir.exists(path)) {
    abort_lumpy("There is no file {.file {path}}.", "file")
  }
  path
}

# Calls write(file) on a temporary file in the folder of `path`, and moves it to
# `path` only if is_whole(file). The check is needed because a writer may not
# report that the disk is full.
write_whole <- function(path, write, is_whole) {
  if (!dir.exists(dirname(path)) || dir.exists(path)) {
    abort_lumpy(
      "{.file {path}} must be a file in a folder that exists.", "file"
    )
  }
  partial <- tempfile(".partial-", dirname(path), paste0("-", basename(path)))
  on.exit(unlink(partial, expand = FALSE))
  with_file_errors(write(partial), "write", path)
  if (!isTRUE(tryCatch(is_whole(partial), error = function(e) FALSE))) {
    abort_lumpy(c(
      "Cannot write {.file {path}}: what was written is incomplete.",
      i = "The disk may be full. Any earlier file is unchanged."
    ), "file")
  }
  if (file.exists(path)) {
    Sys.chmod(partial, file.mode(path), use_umask = FALSE)
  }
  with_file_errors(
    file.rename(partial, path), "replace", path,
    "If it is open in another program, such as Excel, close it there first."
  )
}

# Adds bytes to the end of a scratch file, or fails.
append_bytes <- function(bytes, path) {
  size <- sum(file.size(path), length(bytes), na.rm = TRUE)
  append <- function() {
    output <- file(path, "ab")
    on.exit(close(output))
    writeBin(bytes, output)
  }
  with_file_errors(append(), "write", path)
  if (file.size(path) != size) {
    abort_lumpy("Cannot write {.file {path}}; the disk may be full.", "file")
  }
  path
}

# At most n bytes of a file, after the first `skip`.
read_bytes <- function(path, skip, n) {
  with_file_errors(cpp_read_bytes(enc2native(path), skip, n), "read", path)
}

find_bytes <- function(pattern, bytes) {
  grepRaw(pattern, bytes, fixed = TRUE, all = TRUE)
}

make_folder <- function(path) {
  if (!dir.exists(path)) {
    with_file_errors(dir.create(path, recursive = TRUE), "make", path)
  }
}

# Names that every system takes for a file, and that differ in more than case.
safe_file_names <- function(names) {
  names <- substr(enc2utf8(names), 1, 60)
  names <- gsub("[[:cntrl:]<>:\"/\\\\|?*]|^[. ~]|[. ]$", "_", names)
  foreign <- is.na(iconv(names, "UTF-8", ""))
  names[foreign] <- iconv(names[foreign], "UTF-8", "ASCII", "_")
  devices <- "^(con|prn|aux|nul|com[0-9]|lpt[0-9])([.]|$)"
  names <- sub(devices, "\\1_\\2", names, ignore.case = TRUE)
  lower <- tolower(names)
  paste0(names, substring(make.unique(lower, " "), nchar(lower) + 1))
}
