# The header of a table, from its first rows as text. A `head` has the `header`
# row, its `names` and their `words`, the row `above` it, and the `rows` below.
#
# The header is chosen by its looks, and then kept whatever is wrong with it.
# Trying other rows until one can be read would take data for a header.

find_head <- function(top, asked) {
  row <- header_row(top, asked)
  above <- if (is.null(asked$skip)) row - 1:2
  for (rows in c(lapply(above, c, row), list(row + 0:1))) {
    head <- join_header_rows(top, rows[1], rows[2], asked)
    if (!is.null(head)) {
      return(head)
    }
  }
  table_head(top, row)
}

header_row <- function(top, asked) {
  width <- rowSums(top != "")
  last <- max(0, which(width > 0))
  if (!is.null(asked$skip) && asked$skip + 1 >= last && last > 1) {
    abort_lumpy("{.arg skip} must leave a header and at least one row.")
  }
  skip <- asked$skip %||% if (isFALSE(asked$header)) 0
  rows <- if (is.null(skip)) utils::head(which(width > 1), 100) else skip + 1
  rows <- rows[rows < last]
  if (length(rows) == 0) {
    abort_lumpy(c(
      "The table needs a header, two columns and at least one row.",
      i = "For one series with no dates, pass a numeric vector."
    ), "data")
  }
  named <- unlist(Filter(is.character, asked[c("item", "time", "quantity")]))
  has_named <- function(row) !anyNA(match_columns(named, top[row, ]))
  likeliest_header(top, rows, width[rows], vapply(rows, has_named, logical(1)))
}

# The row that has the columns that the user `named`, names the most roles, and
# is about as wide as the table. Of equals it is the last before the data.
likeliest_header <- function(top, rows, width, named) {
  cells <- top[rows, seq_len(min(ncol(top), 60)), drop = FALSE]
  text <- unique(c(cells))
  has <- function(is_so) rowSums(array(is_so[match(cells, text)], dim(cells)))
  words <- name_words(text)
  words[grepl("[0-9]", words)] <- ""
  t <- scan_times(text)
  dates <- has(!is.na(t$period) & !t$bare)
  numbers <- has(is_number(text))
  periods <- has(!is.na(t$period) & !t$bare | t$shape %in% c("M", "W n", "P n"))
  periods <- periods > 1 & periods >= has(nzchar(text)) / 2
  roles <- (has(names_include(words, "item")) > 0) +
    pmax(2 * periods, (has(names_time(words)) > 0) +
      (has(names_quantity(words)) > 0))
  wide <- width >= 0.75 * max(stats::median(width), utils::tail(width, 1))
  item <- has(names_item(words)) > 0
  after <- function(x) cumsum(x) - x > 0
  data <- (numbers + dates > 0) & !periods & after(wide | roles > 1) &
    !(item & !after(item))
  score <- ifelse(data, -1, 10 * named + roles + 1.5 * wide)
  best <- which(score == max(score))
  rows[max(best[1], best[cumsum(data)[best] == 0])]
}
