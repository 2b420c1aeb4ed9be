# What the user asked: the arguments of read_demand(), checked, as one list that
# every step takes and none changes. An argument that was not given is NULL.

# These are taken unevaluated.
quoted_arguments <- c("item", "time", "quantity", "filter", "returns")
file_arguments <- c("sheet", "sep", "encoding", "quote", "header")

argument_checks <- function() {
  choice <- function(...) function(x, arg) check_choice(x, arg, c(...))
  count <- function(...) function(x, arg) check_count(x, arg, ...)
  list(
    item = function(x, arg) if (isFALSE(x)) x else check_names(x, arg),
    time = check_names,
    quantity = function(x, arg) check_names(x, arg, single = TRUE),
    period = choice(period_choices), layout = choice(sort(names(layouts()))),
    from = check_time, to = check_time,
    date_order = choice(names(date_orders)), decimal = choice(".", ","),
    blanks = choice("zero", "missing"),
    before_first = choice("zero", "missing"),
    blank_labels = choice("above", "drop"), filter = as_filter,
    returns = as_filter,
    sales_sign = choice("+", "-"), count_lines = check_flag,
    drop_totals = check_flag, skip = count(0, 1e4), n_max = count(1),
    na = check_labels, time_order = check_labels,
    fiscal_start = check_fiscal_start, unit_sizes = check_unit_sizes,
    sheet = function(x, arg) {
      if (is.numeric(x)) check_count(x, arg) else check_string(x, arg)
    },
    sep = check_separator, encoding = check_string,
    quote = choice('"', ""), header = check_flag
  )
}

check_asked <- function(given = list()) {
  checks <- argument_checks()
  unknown <- setdiff(rlang::names2(given), names(checks))
  if (length(unknown) > 0) {
    abort_lumpy("{.fn read_demand} has no argument {.arg {unknown[1]}}.")
  }
  asked <- lapply(checks, function(check) NULL)
  for (name in names(Filter(Negate(is.null), given))) {
    asked[[name]] <- checks[[name]](given[[name]], name)
  }
  asked
}

# The arguments that the calling function was given. `columns` has the names of
# a frame's columns.
asked_of_caller <- function(columns = NULL, frame = parent.frame()) {
  present <- Filter(
    function(name) !eval(call("missing", name), frame),
    intersect(names(argument_checks()), names(frame))
  )
  check_asked(lapply(stats::setNames(nm = present), function(name) {
    if (!name %in% quoted_arguments) {
      return(frame[[name]])
    }
    capture <- rlang::call2(rlang::enquo, as.name(name))
    quoted_value(rlang::eval_bare(capture, frame), name, columns)
  }))
}

# The same for arguments that came in `...`, which must be among `allowed`.
asked_of_dots <- function(quosures, allowed) {
  unknown <- setdiff(rlang::names2(quosures), allowed)
  if (length(unknown) > 0) {
    do.call(check_dots, stats::setNames(list(NULL), unknown[1]))
  }
  check_asked(dots_values(quosures))
}

dots_values <- function(quosures) {
  Map(function(quosure, name) {
    quoted <- name %in% quoted_arguments
    if (quoted) quoted_value(quosure, name) else rlang::eval_tidy(quosure)
  }, quosures, rlang::names2(quosures))
}

quoted_value <- function(quosure, name, columns = NULL) {
  if (!name %in% c("filter", "returns")) {
    quosure_names(quosure, columns)
  } else if (!rlang::quo_is_null(quosure)) {
    as_filter(quosure, name)
  }
}

# Columns, by name or by position.
check_names <- function(x, arg, single = FALSE) {
  positions <- are_positions(x)
  if (!(is.character(x) || positions) || any(is_blank(x), duplicated(c(x))) ||
    !length(x) %in% seq_len(if (single) 1 else length(x))) {
    abort_argument(x, arg, if (single) "one column" else "column names")
  }
  if (positions) as.integer(x) else as.vector(x)
}

are_positions <- function(x) {
  is_plain_number(x) && rlang::is_integerish(x, finite = TRUE) &&
    all(x >= 1 & x <= 1e9)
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

# A column argument, which may be bare names. A variable that holds names wins
# over a column of the same name only if those names are columns.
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
