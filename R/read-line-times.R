# The times of a table's lines: distinct `values`, each line's `id` among them,
# the `period` that they imply, and `where(i)`, the place of value i.

column_times <- function(labels, layout, options) {
  words <- layout$words[layout$time]
  found <- labels[[1]]
  if (length(labels) > 1) {
    found <- join_time_columns(labels, words)
  }
  weeks <- length(labels) == 1 && (says(words, "week") ||
    identical(options$period, "week") && all(grepl("^\\d{6}$", found$values)))
  times <- read_times(found$values, options, weeks)
  times$id <- found$id
  times$where <- function(i) where(options, match(i, found$id))
  check_times(times, found$values)
}

join_time_columns <- function(labels, words) {
  found <- combinations(labels)
  text <- lapply(labels, function(x) as_text(x$values)[x$id[found$first]])
  units <- c("week", "quarter", "day")
  unit <- vapply(words, function(word) {
    c(units[vapply(units, says, logical(1), words = word)], "month")[1]
  }, character(1))
  year <- which.max(says(words, "year") & unit == "month")
  rest <- setdiff(order(unit == "day"), year)
  joined <- join_year(text[[year]], text[[rest[1]]], unit[[rest[1]]])
  list(values = do.call(paste, c(list(joined), text[rest[-1]])), id = found$id)
}

# With a year column, the headers are months of each row's year.
header_times <- function(years, rows, layout, options) {
  labels <- layout$labels
  id <- rep(seq_along(labels), each = rows)
  if (length(years) > 0) {
    year <- as_text(years[[1]]$values)
    id <- (id - 1L) * length(year) + years[[1]]$id
    labels <- join_year(
      rep(year, length(labels)), rep(labels, each = length(year)), "month"
    )
  }
  weeks <- identical(options$period, "week") && all(grepl("^\\d{6}$", labels))
  times <- read_times(labels, options, weeks)
  times$id <- id
  times$where <- function(i) "The header"
  twice <- anyDuplicated(check_times(times, labels)$values)
  if (twice > 0) {
    abort_lumpy(c(
      "Period {.val {labels[twice]}} heads more than one column.",
      i = "Keep one column per period, with the quantities."
    ), "ambiguous")
  }
  times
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
