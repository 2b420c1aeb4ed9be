# From a file's bytes to plain text: compression, encoding and line ends.

# The path of the file as UTF-8 or single-byte text whose lines end in LF or
# CR LF: `path` itself, or a copy at `decoded`.
decode_text <- function(path, decoded, asked) {
  plain <- unpack(path, decoded)
  bytes <- readBin(plain, "raw", 1024)
  encoding <- asked$encoding %||% wide_encoding(bytes)
  if (length(bytes) == 0 || (is.null(encoding) && is_binary(bytes))) {
    abort_lumpy(c(
      "{.file {path}} is {if (length(bytes) == 0) 'empty' else 'not text'}.",
      i = "The kinds that can be read are delimited text, xlsx, xls and
           Parquet."
    ), "file")
  }
  rewrite <- function(change, ...) {
    bytes <- change(readBin(plain, "raw", file.size(plain)), ...)
    unlink(decoded)
    append_bytes(bytes, decoded)
  }
  if (!is.null(encoding)) {
    plain <- rewrite(transcode, encoding, path)
  }
  start <- readBin(plain, "raw", 2^16)
  if (any(start[-length(start)] == 0x0d & start[-1] != 0x0a)) {
    plain <- rewrite(plain_line_ends)
  }
  plain
}

# Whether these bytes are not text. A few zero bytes are allowed, as some
# exports pad their text with them.
is_binary <- function(bytes) {
  any(bytes == 0) && (mean(bytes == 0) > 0.25 || any(bytes %in% as.raw(1:6)))
}

# Decompresses the file to `decoded` and returns that path, or returns `path` if
# it is not compressed. fread() trusts a file's ending over its content, so a
# plain file that is named as an archive is copied too.
unpack <- function(path, decoded) {
  start <- readBin(path, "raw", 1024)
  if (identical(bzip2_streams(start)[1], 1L)) {
    return(unpack_bzip2(path, decoded))
  }
  input <- with_file_errors(gzfile(path, "rb"), "read", path)
  on.exit(close(input))
  read <- function(n) with_file_errors(readBin(input, "raw", n), "unpack", path)
  bytes <- read(1024)
  archive <- grepl("[.](b?gz|bz2|zip|tar)$", path, ignore.case = TRUE)
  if (identical(bytes, start) && !archive) {
    return(path)
  }
  while (file.size(append_bytes(bytes, decoded)) > 0 && length(bytes) > 0) {
    bytes <- read(2^24)
  }
  # R reads a gzip file that was cut short without complaint. A whole one ends
  # with its last member's length, which cannot exceed what was unpacked.
  if (identical(start[1:2], as.raw(c(0x1f, 0x8b)))) {
    last <- read_bytes(path, max(0, file.size(path) - 4), 4)
    if (sum(as.integer(last) * 256^(0:3)) > file.size(decoded)) {
      abort_cut_short(path)
    }
  }
  decoded
}

# R's bzip2 connection stops without an error at damaged data. memDecompress()
# reports the damage, but takes one stream at a time, and parallel compressors
# write many streams to a file.
unpack_bzip2 <- function(path, decoded) {
  bytes <- readBin(path, "raw", file.size(path))
  starts <- c(bzip2_streams(bytes), length(bytes) + 1)
  for (i in seq_along(starts)[-1]) {
    append_bytes(tryCatch(
      memDecompress(bytes[starts[i - 1]:(starts[i] - 1)], "bzip2"),
      error = function(e) abort_cut_short(path)
    ), decoded)
  }
  decoded
}

# A stream starts with "BZh", a digit and the mark of a block.
bzip2_streams <- function(bytes) {
  intersect(find_bytes("BZh", bytes), find_bytes("1AY&SY", bytes) - 4L)
}

abort_cut_short <- function(path) {
  abort_lumpy("{.file {path}} was cut short or damaged; copy it again.", "file")
}

# UTF-16 shows in its byte-order mark, or in a zero in every other byte.
wide_encoding <- function(bytes) {
  mark <- paste(utils::head(bytes, 2), collapse = "")
  zeros <- c(mean(bytes[c(FALSE, TRUE)] == 0), mean(bytes[c(TRUE, FALSE)] == 0))
  alternate <- isTRUE(max(zeros) > 0.5 && min(zeros) < 0.05)
  if (mark %in% c("fffe", "feff")) {
    if (mark == "fffe") "UTF-16LE" else "UTF-16BE"
  } else if (alternate) {
    c("UTF-16LE", "UTF-16BE")[which.max(zeros)]
  }
}

transcode <- function(bytes, encoding, path) {
  text <- iconv(list(bytes), encoding, "UTF-8") |>
    with_file_errors("decode", path)
  if (is.na(text)) {
    abort_lumpy(
      "{.file {path}} is not valid {encoding}; set {.arg encoding}.", "file"
    )
  }
  charToRaw(text)
}

# Normalises line ends to LF. A CR next to an LF is part of that line end, and
# is dropped. Other CRs are line ends if they outnumber the LFs. Otherwise they
# are breaks within a cell, and become spaces.
plain_line_ends <- function(bytes) {
  cr <- find_bytes("\r", bytes)
  lf <- find_bytes("\n", bytes)
  run <- cumsum(c(TRUE, diff(cr) > 1))
  joined <- run %in% run[(cr + 1) %in% lf | (cr - 1) %in% lf]
  bytes[cr] <- charToRaw(if (sum(!joined) > length(lf)) "\n" else " ")
  if (any(joined)) bytes[-cr[joined]] else bytes
}
