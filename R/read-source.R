# A source is a table of any origin, as the later steps see it:
#   top       a character matrix of its first rows, the header among them;
#   read      function(header, skipped, typed): the columns below row `header`,
#             with NULL for those in `skipped`. Columns in `typed` may come back
#             as numbers or dates; from a file, the others are text;
#   line      function(header): the line before the first row of those columns;
#   unit      what a user calls a line;
#   decimal   the decimal mark to assume where the numbers do not tell;
#   delimited TRUE for text in which a cell may slip;
#   plain_quotes  TRUE if such text has no quoted fields;
#   in_memory TRUE for a data frame, whose NAs are meant.

top_rows <- function(asked) {
  (asked$skip %||% 0) + 300
}

# The first source with a layout, as a table. If none has, the first one's
# error. A source may be a function that makes one. For a table that is not of
# demand, `asked$find` takes the place of find_layout().
find_table <- function(sources, asked) {
  failure <- NULL
  for (source in sources) {
    if (is.function(source)) source <- source()
    table <- try_lumpy((asked$find %||% find_layout)(source$top, asked))
    if (!is_error(table)) {
      return(c(table, list(source = source)))
    }
    if (inherits(table, "lumpy_error_ambiguous")) stop(table)
    failure <- failure %||% table
  }
  stop(failure)
}
