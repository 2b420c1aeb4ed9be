# The item and time columns of a table's rows.

# A ditto mark is a blank label, and so is a time such as "NA".
with_labels <- function(table) {
  text <- function(x, is_none) {
    label <- distinct_text(x, table$source)
    none <- which(is_none(label$values))
    if (length(none) == 0) {
      return(label)
    }
    merged <- distinct_values(replace(label$values, none, ""))
    list(values = merged$values, id = merged$id[label$id])
  }
  ditto <- function(x) x %in% c('"', "''", "\u3003", "\u201d", "ditto", "-\"-")
  table$item_values <- lapply(table$columns[table$item], text, ditto)
  table$time_values <- lapply(table$columns[table$time], function(x) {
    if (is.null(typed_times(x[0]))) {
      text(x, \(x) ditto(x) | is_no_value(x))
    } else {
      distinct_values(x)
    }
  })
  table
}

without_rows <- function(table, dropped) {
  if (length(dropped) == 0) {
    return(table)
  }
  kept <- seq_len(table$size)[-dropped]
  table$columns <- lapply(table$columns, function(x) if (!is.null(x)) x[kept])
  table$size <- length(kept)
  table$place <- kept_place(table$place, kept)
  with_labels(table)
}

# A function of its own, so that the result does not hold on to the columns.
kept_place <- function(place, kept) {
  force(place)
  force(kept)
  function(row) place(kept[row])
}

# Gives each blank label the one above it.
with_labels_above <- function(table) {
  labels <- c(table$item_values, table$time_values)
  at <- label_columns(table)
  table$columns[at] <- Map(function(x, label) {
    blank <- is_blank(label$values)[label$id]
    x[pmax(1L, cummax(seq_along(blank) * !blank))]
  }, table$columns[at], labels)
  with_labels(table)
}

ask_blank_label <- function(problem, fill_first = TRUE) {
  answers <- list(
    "Repeat the label above it, as a pivot table means" = list(
      blank_labels = "above"
    ),
    "Leave such rows out" = list(blank_labels = "drop")
  )
  ask_user(
    escape_braces(problem), if (fill_first) answers else rev(answers), "data"
  )
}
