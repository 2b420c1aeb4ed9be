# A table's columns as values, and the user's conditions on them.

# As read_numbers(). Where these cells do not show their decimal mark, the
# table's other numbers or its kind of file may.
table_numbers <- function(cells, table, asked) {
  read_numbers(cells, asked$decimal, table_decimal(table, asked$usual$decimal))
}

# The decimal mark that the numbers in a table's first rows show, or else the
# `usual` one, or else that of its kind of file. It may be NULL.
table_decimal <- function(table, usual = NULL) {
  aside <- c(table[["item"]], table[["time"]], table$source[["computed"]])
  others <- setdiff(which(table$type == "number"), aside)
  digits <- split_unit(unique(c(table$rows[, others])))$digits
  likelier_decimal(both_decimals(digits)) %||% usual %||% table$source$decimal
}

# A column as its distinct `values` and each row's `id` among them. Text is
# converted to numbers if all of it can be, and none looks like a code. If most
# of it is numbers but some cells are not, it stays text, and `odd` gives the
# rows of those cells. Dates in the user's `date_order` are rewritten year
# first.
typed_column <- function(x, table, asked) {
  column <- distinct_values(x)
  if (!is.character(x)) {
    if (table$source$kind == "text" && !is.object(x)) {
      column$values <- as.double(column$values)
    }
    return(column)
  }
  text <- as_text(column$values)
  said <- which(says_something(text))
  dates <- year_first(text, said, asked)
  if (!is.null(dates)) {
    return(distinct_text(dates[column$id]))
  }
  counts <- mostly(is_number(text[said][evenly(length(said), 100)])) ||
    all(startsWith(text[said], "#"))
  if (!counts || any(grepl("^0[0-9]|^[0-9]{16}", text, perl = TRUE))) {
    return(distinct_text(x))
  }
  numbers <- table_numbers(column$values, table, asked)$number
  if (any(is.nan(numbers))) {
    return(c(distinct_text(x), list(odd = which(is.nan(numbers)[column$id]))))
  }
  distinct_values(numbers[column$id])
}

# The `text` with its dates year first, or NULL unless those `said` are mostly
# dates and some need the user's `date_order`.
year_first <- function(text, said, asked) {
  t <- if (!is.null(asked$date_order)) scan_times(text)
  if (any(t$unordered) && mostly(t$dated[said])) {
    days <- with_notes(read_times(text[t$unordered], asked))$value$values
    text[t$unordered] <- ifelse(is.na(days), text[t$unordered], format(days))
    text
  }
}

# As typed_column(), but keeps the column as text rather than asking which
# decimal mark it has.
typed_or_text <- function(x, table, asked) {
  tryCatch(typed_column(x, table, asked), lumpy_error = \(e) distinct_text(x))
}

has_computed_quantity <- function(table) {
  any(table$quantity %in% table$source[["computed"]])
}

# The positions of the columns that a filter may use.
filter_columns <- function(filter, table) {
  words <- function(e) {
    if (is.call(e)) lapply(as.list(e), words) else as.character(e)
  }
  which(table$names %in% unlist(words(filter$expr)) & nzchar(table$names))
}

# A filter sees numbers as numbers, and dates as dates.
filter_column <- function(j, table, asked) {
  x <- table$columns[[j]]
  if (!is.character(x)) {
    return(short_as_double(x))
  }
  column <- typed_or_text(x, table, asked)
  values <- column$values
  if (is.character(values) && j %in% table$quantity) {
    values <- table_numbers(values, table, asked)$number
  } else if (is.character(values) && table$type[j] %in% "time") {
    dates <- read_times(values, asked)$values
    if (all(is_no_value(values[is.na(dates)]))) values <- dates
  }
  values[column$id]
}

# The value of an expression from as_filter(), which the user gave in `arg`.
evaluate_on_table <- function(expression, table, arg, asked) {
  at <- filter_columns(expression, table)
  columns <- lapply(at, filter_column, table, asked)
  base <- baseenv()
  if (!is.null(expression$allowed)) {
    base <- list2env(mget(expression$allowed, base), parent = emptyenv())
  }
  evaluate <- function() {
    rlang::eval_tidy(
      expression$expr, stats::setNames(columns, table$names[at]),
      list2env(expression$values, parent = base)
    )
  }
  tryCatch(
    withCallingHandlers(evaluate(), simpleWarning = function(w) {
      warn_lumpy(c(
        "{.arg {arg}} may not give what you meant.",
        x = "{conditionMessage(w)}"
      ), "expression")
      invokeRestart("muffleWarning")
    }),
    error = function(e) {
      known <- c(table$names, names(expression$values), names(base))
      absent <- setdiff(all.vars(expression$expr), known)
      why <- if (length(absent) > 0) {
        "The table has no column {.val {absent}}."
      } else {
        "{conditionMessage(e)}"
      }
      abort_columns(
        c("{.arg {arg}} cannot be applied.", x = why), table,
        if (length(absent) > 0 && any(grepl(" ", table$names))) {
          "Put a name with spaces between backticks."
        }, "argument"
      )
    }
  )
}

# Whether each row meets the condition `arg`, or NULL if there is none. As in
# dplyr, NA leaves a row out.
rows_where <- function(table, arg, asked) {
  filter <- asked[[arg]]
  if (is.null(filter)) {
    return(NULL)
  }
  kept <- evaluate_on_table(filter, table, arg, asked)
  if (!is.logical(kept) || !length(kept) %in% c(1, table$size)) {
    abort_argument(kept, arg, "TRUE or FALSE for each row")
  }
  rep_len(kept & !is.na(kept), table$size)
}

# Builds a filter condition to suggest to the user: that column `name` has one
# of these labels or, if `not`, none of them.
is_among <- function(name, labels, not = FALSE) {
  numbers <- all(grepl("^[1-9][0-9]{0,8}$", labels))
  values <- if (numbers) sort(as.double(labels)) else labels
  one <- length(values) == 1 && !not
  among <- call(if (one) "==" else "%in%", as.name(name), values)
  if (not) call("!", among) else among
}

# "Line 3 has "see note" in column "qty"."
describe_place <- function(table, row, j) {
  sprintf(
    "%s has %s in column %s.", table$place(row),
    sub('^""$', "nothing", quoted(as_text(table$columns[[j]][row]))),
    quoted(table$names[j])
  )
}

# Reads the columns `at` as numbers, stacked into one vector of `values`, and
# gives their `decimal` mark. An empty cell is NA, and any other cell that is
# not a number is NaN. `odd` has the positions of the unreadable ones, which
# excludes markers such as "N/A", and `words` has their distinct texts.
read_amounts <- function(table, at, asked) {
  columns <- unname(table$columns[at])
  plain <- vapply(columns, \(x) is.numeric(x) || all(is.na(x)), logical(1))
  cells <- lapply(columns[!plain], \(x) if (is.character(x)) x else as_text(x))
  cells <- distinct_values(as.character(unlist(cells)))
  text <- as_text(cells$values)
  said <- text %in% asked$na
  read <- table_numbers(replace(cells$values, said, ""), table, asked)
  odd <- is.nan(read$number)
  numbers <- replace(read$number, said | tolower(text) %in% missing_marks, NaN)
  if (!all(plain)) columns[!plain] <- list(numeric(table$size))
  # unlist() would copy a single column, of perhaps millions of rows.
  values <- lapply(columns, as.double)
  values <- if (length(at) == 1) values[[1]] else unlist(values)
  written <- if (!all(plain)) which(rep(!plain, each = table$size))
  if (!all(plain)) values[written] <- numbers[cells$id]
  for (mark in stats::na.omit(suppressWarnings(as.double(asked$na)))) {
    values[which(values == mark)] <- NaN
  }
  list(
    values = values, decimal = read$decimal, odd = written[odd[cells$id]],
    words = text[odd]
  )
}

# As read_amounts() for the `quantity` columns, in which an unreadable cell is
# an error. The exception is a cell such as #N/A, which gets a warning.
read_quantities <- function(table, asked) {
  read <- read_amounts(table, table$quantity, asked)
  words <- c(asked$na, unique(read$words))
  place <- function(cell) {
    j <- table$quantity[(cell - 1) %/% table$size + 1]
    escape_braces(describe_place(table, (cell - 1) %% table$size + 1, j))
  }
  if (!all(tolower(read$words) %in% missing_marks)) {
    few <- length(words) < 10 && !any(grepl("^[^#]*[0-9]", words))
    ask_user(
      c("Quantities must be numbers.", x = place(read$odd[1])),
      if (few) list("It was not observed" = list(na = words)), "data"
    )
  } else if (length(read$odd) > 0) {
    warn_lumpy(c(place(read$odd[1]), i = "It is not observed."), "unreadable")
  }
  if (identical(read$decimal, ",")) add_note("Numbers have a decimal comma.")
  list(quantity = read$values, decimal = read$decimal)
}

# Names the first of these `rows`, whose cells in column j cannot be read.
warn_unreadable <- function(table, rows, j, result) {
  if (length(rows) > 0) {
    warn_lumpy(c(
      "Cannot read {counted(length(rows), 'cell')} of column
       {.val {table$names[j]}}.",
      x = "{describe_place(table, rows[1], j)}", i = result
    ), "unreadable", rows = tibble::tibble(place = table$place(rows)))
  }
}

# Reads the columns `at` as times, all in the same format. Returns each column's
# `values`, the `period` that the format implies, and each column's `odd` rows,
# which could not be read. Those rows and blank ones are NA.
column_dates <- function(table, at, asked) {
  columns <- lapply(table$columns[at], distinct_text)
  text <- unique(unlist(lapply(columns, `[[`, "values")))
  text <- text[says_something(text) & !is_zero_date(text)]
  times <- if (length(text) > 0) read_times(text, asked) else list(values = NA)
  at <- lapply(columns, function(x) match(x$values, text)[x$id])
  list(
    values = lapply(at, function(i) times$values[i]), period = times$period,
    odd = lapply(at, function(i) which(!is.na(i) & is.na(times$values[i])))
  )
}

# Names the first of the `days` in column j that is a placeholder for the far
# future, such as 2999-12-31.
warn_far_dates <- function(table, days, j, result) {
  rows <- which(as.double(days) >= as.double(as.Date("2099-01-01")))
  if (length(rows) > 0) {
    warn_lumpy(c(
      "{counted(length(rows), 'row')} may have a placeholder for a date.",
      x = "{describe_place(table, rows[1], j)}", i = result,
      i = "Leave such rows out with {.arg filter}, or change the date with
           {.arg compute}."
    ), "placeholder")
  }
}
