# The second and third steps of reading: finding the header, and each column's
# type. At this stage a table is a list of its `source`, the number of its
# `header` row, the column `names`, the `hint` that each name gives of its role
# (see read-words.R), the first `rows` below the header as text, and each
# column's `type` in those rows.
#
# The header is chosen once, by its appearance, and is kept even if reading then
# fails. Trying other rows until one works could take a row of data for the
# header.

top_rows <- function(asked) {
  (asked$skip %||% 0) + 300
}

# For `header = FALSE`, a row V1, V2, ... below those that are skipped.
with_made_up_header <- function(top, asked) {
  row <- seq_len(nrow(top)) - (asked$skip %||% 0)
  data <- top[row > 0 & row <= (asked$n_max %||% Inf), , drop = FALSE]
  named <- seq_len(max(0, which(colSums(data != "") > 0)))
  names <- replace(character(ncol(top)), named, sprintf("V%d", named))
  rbind(
    top[row <= 0, , drop = FALSE], if (isFALSE(asked$header)) names,
    top[row > 0, , drop = FALSE]
  )
}

# A matrix of "number", "time", "text" or "empty".
cell_types <- function(cells) {
  text <- unique(c(cells))
  type <- ifelse(is_number(text), "number", "text")
  type[type == "text"][scan_times(text[type == "text"])$dated] <- "time"
  type[is_no_value(text) | is_total_label(text)] <- "empty"
  array(type[match(cells, text)], dim(cells))
}

# The commonest type in each column. Stray text does not outvote numbers.
column_types <- function(types) {
  kinds <- c("empty", "number", "time", "text")
  counts <- vapply(kinds[-1], \(x) colSums(types == x), double(ncol(types)))
  kinds[max.col(matrix(c(numeric(ncol(types)), counts), ncol = 4), "first")]
}

find_header <- function(source, asked) {
  if (!is.null(source[["header"]])) {
    return(table_below(source, source$header))
  }
  top <- source$top
  width <- rowSums(top != "")
  skip <- asked$skip %||% if (isFALSE(asked$header)) 0
  if (isTRUE(skip > 0 && skip + 1 >= max(0, which(width > 0)))) {
    abort_lumpy("{.arg skip} must leave a header and at least one row.")
  }
  rows <- which(width >= min(2, max(1, width)))
  if (length(rows) == 0) abort_no_table()
  row <- if (is.null(skip)) header_row(source, rows, asked) else skip + 1
  table_below(source, row)
}

abort_no_table <- function(...) {
  abort_lumpy(c(
    "The table needs a header, two columns and at least one row.",
    i = "For one series with no dates, give {.fn as_demand} a vector."
  ), "data", ...)
}

# Chooses the header by scoring the candidate `rows`. A row that has the columns
# that the user named beats any that does not. Beyond that, a row gains for each
# distinct cell above a column of data, again if that cell is a label above
# values of another type, and for each role that it names. It loses for each row
# above it, back to the last empty row, that looks like data.
header_row <- function(source, rows, asked) {
  cells <- utils::head(source$top[rows, , drop = FALSE], c(100, 60))
  rows <- utils::head(rows, 100)
  types <- cell_types(cells)
  body <- column_types(utils::tail(types, max(1, length(rows) %/% 2)))
  body <- body[col(cells)]
  text <- unique(c(cells))
  first <- !duplicated(c(row(cells) + 100 * match(cells, text)))
  counted <- first & cells != "" & body != "empty"
  contrast <- rowSums(counted & types != body & types %in% c("time", "text"))
  hint <- first_fit(text, column_hints)[match(cells, text)]
  known <- types == "text" & !grepl("[0-9]", cells) &
    hint %in% c("item", time_hints, "outflow", "quantity", "stock", "open")
  filled <- rowSums(counted)
  data <- contrast == 0 & filled >= 0.75 * stats::median(filled)
  block <- cumsum(c(TRUE, diff(rows) > 1))
  above <- stats::ave(as.double(data), block, FUN = cumsum) - data
  wanted <- unlist(Filter(is.character, asked[column_arguments]))
  named <- vapply(rows, \(i) !anyNA(match_columns(wanted, source$top[i, ])), NA)
  # A frame's own names are its header, unless R made most of them up.
  own <- rows == 1 & source$kind %in% c("frame", "parquet") &
    !mostly(grepl("^([.]{3}\\d+|X([.]\\d+)?|V\\d+|)$", source$top[1, ]))
  score <- 2000 * own + 1000 * named + filled + contrast +
    1.5 * (pmin(3, rowSums(known & first)) - above)
  best <- which(score == max(score))
  # Of consecutive rows that tie, take the last: the upper ones name groups of
  # columns.
  rows[max(best[best - best[1] == seq_along(best) - 1 & !data[best]], best[1])]
}

table_below <- function(source, row, names = source$top[row, ]) {
  rows <- source$top[-seq_len(row), , drop = FALSE]
  rows <- rows[rowSums(rows != "") > 0, , drop = FALSE]
  types <- cell_types(rows)
  # Rows of units or notes, with no value at all, say nothing of the types.
  values <- rowSums(types == "number" | types == "time") > 0
  types[cumsum(values) == 0 & any(values) & seq_along(values) < 4, ] <- "empty"
  list(
    source = source, header = row, names = names, rows = rows,
    hint = first_fit(names, column_hints), type = column_types(types)
  )
}

# The columns that have one of these types and one of these hints.
columns_of <- function(table, types = table$type, hints = table$hint) {
  used <- nzchar(table$names) | table$type != "empty"
  at <- which(used & table$type %in% types & table$hint %in% hints)
  setdiff(at, role_columns(table))
}

# A column with no values yet may be one of numbers.
number_types <- c("number", "empty")

role_columns <- function(table) {
  unlist(table[c("item", "time", "quantity")], use.names = FALSE)
}

# The cells of column j in the first rows, without blanks and markers such as
# "N/A".
filled_cells <- function(table, j) {
  cells <- table$rows[, j]
  cells[!is_no_value(cells)]
}

# The positions of the `wanted` columns. A name with no exact match is matched
# again ignoring case, spaces, underscores and dots.
match_columns <- function(wanted, names) {
  if (is.numeric(wanted)) {
    return(match(wanted, seq_along(names)))
  }
  squeeze <- function(x) gsub("[\\s_.]", "", tolower(x), perl = TRUE)
  at <- match(wanted, names)
  at[is.na(at)] <- match(squeeze(wanted[is.na(at)]), squeeze(names))
  at
}
