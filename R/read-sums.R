# What was added together: the amount under each value of a column that has only
# a few, such as a status or a reason.

most_sorts <- 8

# The columns that may sort the rows, as far as the first rows show: text, or
# whole numbers that repeat, under a header that does not say that they count or
# measure.
sorting_columns <- function(table) {
  coded <- c("none", "number", "code", kind_hints, place_hints)
  at <- union(
    columns_of(table, c("text", "empty")), columns_of(table, "number", coded)
  )
  Filter(function(j) {
    cells <- unique(table$rows[, j])
    length(cells) <= most_sorts &&
      (table$type[j] != "number" ||
        all(grepl("^[0-9]*$", cells)) && 2 * length(cells) <= nrow(table$rows))
  }, utils::head(intersect(spare_columns(table), at), 30))
}

# For up to four of the columns `at`, the sum of the rows' `amounts` under each
# value. Columns come first if they differ within an `item`. Any other is shown
# only if two rows share a value.
amounts_by <- function(table, at, amounts, item) {
  labels <- lapply(table$columns[at], distinct_text)
  names(labels) <- table$names[at]
  sizes <- vapply(labels, \(label) length(label$values), 0)
  labels <- labels[sizes > 1 & sizes <= most_sorts]
  mixed <- vapply(labels, function(label) {
    own <- cpp_one_per_item(label$id, logical(most_sorts), item, max(item))
    length(own) == 0
  }, NA)
  repeated <- vapply(labels, \(x) length(x$id) > length(x$values), NA)
  shown <- utils::head(c(which(mixed), which(!mixed & repeated)), 4)
  lapply(labels[shown], function(label) {
    sums <- known_sums(amounts, label$id, length(label$values))
    sort(stats::setNames(sums, label$values), decreasing = TRUE)
  })
}

describe_sums <- function(sums) {
  unlist(Map(function(name, amounts) {
    values <- vapply(strtrim(names(amounts), 30), quoted, "")
    parts <- paste(sub('^""$', "blank", values), vapply(amounts, as_exact, ""))
    sprintf(
      "Added together, by %s: %s.", quoted(name), paste(parts, collapse = "; ")
    )
  }, names(sums), sums), use.names = FALSE)
}
