# The times of a table's lines: distinct `values`, each line's `id` among them,
# the `period` that they imply, and `where(i)`, the place of value i.

# `weeks` is TRUE where the column is known to hold weeks.
line_times <- function(written, id, where, asked, weeks = FALSE) {
  year_weeks <- identical(asked$period, "week") &&
    all(grepl("^\\d{6}$", written))
  times <- read_times(written, asked, weeks || year_weeks)
  check_times(c(times, list(id = id, where = where)), written)
}

column_times <- function(table, asked) {
  words <- table$words[table$time]
  found <- table$time_values[[1]]
  if (length(words) > 1) {
    found <- join_time_columns(table$time_values, words)
  }
  line_times(
    found$values, found$id, function(i) table$place(match(i, found$id)), asked,
    weeks = length(words) == 1 && names_include(words, "week")
  )
}

join_time_columns <- function(labels, words) {
  found <- combinations(labels)
  text <- lapply(labels, function(x) as_text(x$values)[x$id[found$first]])
  units <- c("week", "quarter", "day")
  unit <- vapply(words, function(word) {
    c(units[vapply(units, names_include, logical(1), words = word)], "month")[1]
  }, character(1))
  year <- which.max(names_include(words, "year") & unit == "month")
  rest <- setdiff(order(unit == "day"), year)
  joined <- join_year(text[[year]], text[[rest[1]]], unit[[rest[1]]])
  list(values = do.call(paste, c(list(joined), text[rest[-1]])), id = found$id)
}

check_times <- function(times, written) {
  bad <- which(is.na(times$values))[1]
  if (!is.na(bad)) {
    text <- as_text(written[bad])
    abort_lumpy(c(
      "Times must be dates or period numbers, all of one kind.",
      x = if (nzchar(text)) {
        "{times$where(bad)} has {.val {text}}."
      } else {
        "{times$where(bad)} has no time."
      },
      i = if (nzchar(text)) {
        "See {.help read_demand} for the spellings that are read."
      } else {
        blank_label_hint
      }
    ), "data")
  }
  times
}
