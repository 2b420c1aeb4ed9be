# The arguments of a reader are checked and gathered in one list, `asked`, which
# every step of reading takes and none changes. An argument that was not given
# is NULL.

# These are taken unevaluated.
column_arguments <- c("item", "time", "quantity", "due", "sum", "latest")
quoted_arguments <- c(column_arguments, "filter", "returns", "compute")
file_arguments <- c("sheet", "sep", "encoding", "quote", "header")

# Those that every table takes.
table_arguments <- c(
  "item", "filter", "decimal", "date_order", "skip", "n_max", "blank_labels",
  "drop_totals", "compute", file_arguments
)
marks_arguments <- c(
  table_arguments, "time", "quantity", "count_lines", "layout", "period", "na",
  "time_order", "fiscal_start"
)

argument_checks <- function() {
  choice <- function(...) function(x, arg) check_choice(x, arg, c(...))
  count <- function(...) function(x, arg) check_count(x, arg, ...)
  list(
    item = function(x, arg) if (isFALSE(x)) x else check_names(x, arg),
    time = check_names, quantity = function(x, arg) check_names(x, arg, 2),
    due = function(x, arg) if (isFALSE(x)) x else check_names(x, arg, 1),
    sum = function(x, arg) if (isTRUE(x)) x else check_names(x, arg),
    latest = check_names, compute = as_computations,
    add_new = check_flag, keep = check_labels, period = choice(period_choices),
    layout = choice("items_in_columns", "long", "periods_in_columns"),
    from = check_time, to = check_time,
    date_order = choice("dmy", "mdy", "ymd"), decimal = choice(".", ","),
    blanks = choice("zero", "missing"),
    before_first = choice("zero", "missing"),
    blank_labels = choice("above", "drop", "keep"),
    filter = as_filter, returns = as_filter,
    sales_sign = choice("+", "-"), count_lines = check_flag,
    drop_totals = check_flag, skip = count(0, 1e4), n_max = count(1),
    na = check_labels, time_order = check_labels,
    fiscal_start = check_fiscal_start, unit_sizes = check_unit_sizes,
    sheet = \(x, arg) check_names(x, arg, wanted = "sheets' names or numbers"),
    sep = check_separator, encoding = check_string,
    quote = choice('"', ""), header = check_flag
  )
}

check_asked <- function(given = list()) {
  checks <- argument_checks()
  asked <- lapply(checks, function(check) NULL)
  for (name in names(Filter(Negate(is.null), given))) {
    asked[[name]] <- checks[[name]](given[[name]], name)
  }
  asked
}

# Builds `asked` from the arguments of the calling function: its own named ones,
# and those in `dots`, a list of quosures, which must be among the `allowed`.
# `columns` has the column names if the table is a data frame.
asked_of_caller <- function(columns = NULL, dots = list(), allowed = NULL,
                            frame = parent.frame()) {
  check_known_arguments(dots, allowed)
  for (name in intersect(names(argument_checks()), names(frame))) {
    if (!eval(call("missing", name), frame)) {
      capture <- rlang::call2(rlang::enquo, as.name(name))
      dots[[name]] <- rlang::eval_bare(capture, frame)
    }
  }
  check_asked(dots_values(dots, columns))
}

check_known_arguments <- function(arguments, allowed) {
  unknown <- setdiff(rlang::names2(arguments), allowed)
  if (length(unknown) > 0) {
    do.call(check_dots, stats::setNames(list(NULL), unknown[1]))
  }
}

dots_values <- function(quosures, columns = NULL) {
  Map(function(quosure, name) {
    if (name %in% column_arguments) {
      quosure_names(quosure, columns)
    } else if (!name %in% quoted_arguments) {
      rlang::eval_tidy(quosure)
    } else if (name == "compute") {
      as_computations(quosure, name)
    } else if (!rlang::quo_is_null(quosure)) {
      as_filter(quosure, name)
    }
  }, quosures, rlang::names2(quosures))
}

# Reads again with the first answer to each question, so that one error can list
# them all. Returns the `questions`, what is then `asked`, and the `outcome`.
follow_answers <- function(read, asked) {
  questions <- list()
  outcome <- try_lumpy(read(asked))
  while (is_error(outcome) && length(outcome$answers) > 0) {
    answered <- with_answered(asked, outcome$answers[[1]])
    if (identical(answered, asked) || length(questions) == 20) break
    questions <- c(questions, list(replace(outcome, "asked", list(asked))))
    asked <- answered
    outcome <- try_lumpy(suppressWarnings(read(asked)))
  }
  list(questions = questions, asked = asked, outcome = outcome)
}

with_answered <- function(asked, answer) {
  answer$filter <- and_filter(asked$filter, answer$filter)
  asked[names(answer)] <- check_asked(answer)[names(answer)]
  asked$inherited <- setdiff(asked$inherited, names(answer))
  asked
}

# Columns, by name or by position.
check_names <- function(x, arg, most = Inf, wanted = "column names") {
  positions <- is_plain_number(x) && all(is.finite(x), x >= 1, x <= 1e9) &&
    rlang::is_integerish(x)
  sound <- (is.character(x) || positions) &&
    !any(is_blank(x), duplicated(c(x)), length(x) == 0, length(x) > most)
  if (!sound) {
    abort_argument(x, arg, if (most < 3) "one column" else wanted)
  }
  if (positions) as.integer(x) else as.vector(x)
}

check_labels <- function(x, arg) {
  text <- if (is.character(x) || is.factor(x) || is_plain_number(x)) as_text(x)
  if (length(text) == 0 || any(!nzchar(text) | duplicated(text))) {
    abort_argument(x, arg, "labels, each given once")
  }
  unname(text)
}

check_fiscal_start <- function(x, arg) {
  if (check_count(x, arg, -12, 12) == 0) {
    abort_argument(x, arg, "a month from 1 to 12, or its negative")
  }
  as.integer(x)
}

check_unit_sizes <- function(x, arg) {
  sizes <- check_numbers(x, arg, 0, 1e12, open = TRUE)
  if (!rlang::is_named(x) || anyDuplicated(names(x))) {
    abort_argument(x, arg, "numbers that are named for their units")
  }
  stats::setNames(sizes, names(x))
}

check_separator <- function(x, arg) {
  single <- nchar(check_string(x, arg), "bytes") == 1
  if (!single || grepl("[\"\r\n.[:alnum:]]", x)) {
    abort_argument(x, arg, "one sign, such as a semicolon")
  }
  x
}

check_time <- function(x, arg) {
  readable <- !missing(x) && is.atomic(x) && length(x) == 1 && !is.logical(x)
  time <- if (readable) try_lumpy(read_times(x, NULL)$values)
  if (is.null(time) || is_error(time) || is.na(time)) {
    abort_argument(x, arg, "a date, such as 2024-01-31, or a period number")
  }
  time
}

# Evaluates an argument that names columns, perhaps without quotes. If a name is
# both a variable and one of the `known` columns, it means the column, unless
# the variable itself holds column names, NULL or FALSE.
quosure_names <- function(quo, known = NULL) {
  expr <- rlang::quo_get_expr(quo)
  parts <- if (rlang::is_call(expr, "c")) as.list(expr)[-1] else list(expr)
  if (length(parts) == 0 || !all(vapply(parts, is.symbol, logical(1)))) {
    return(rlang::eval_tidy(quo))
  }
  bare <- vapply(parts, as.character, character(1))
  value <- tryCatch(rlang::eval_tidy(quo), error = function(e) identity)
  is_names <- is.null(value) || isFALSE(value) ||
    (is.character(value) && all(value %in% known))
  if (is_names || !(all(bare %in% known) || is.function(value))) value else bare
}
