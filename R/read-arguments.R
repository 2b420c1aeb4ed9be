# What the user asked: the arguments of read_demand(), checked, as one list that
# every step takes and none changes. An argument that was not given is NULL.

table_arguments <- c(
  "period", "layout", "from", "to", "date_order", "decimal", "blanks",
  "before_first", "count_lines", "drop_totals", "blank_labels", "sales_sign",
  "skip"
)
file_arguments <- c("sheet", "sep", "encoding")

check_asked <- function(given = list()) {
  choice <- function(...) function(x, arg) check_choice(x, arg, c(...))
  checks <- list(
    item = function(x, arg) if (isFALSE(x)) x else check_names(x, arg),
    time = check_names, quantity = check_string,
    period = choice(period_choices), layout = choice(sort(names(layouts()))),
    from = check_time, to = check_time,
    date_order = choice(names(date_orders)), decimal = choice(".", ","),
    blanks = choice("zero", "missing"),
    before_first = choice("zero", "missing"),
    blank_labels = choice("above", "drop"), sales_sign = choice("+", "-"),
    count_lines = check_flag, drop_totals = check_flag,
    skip = function(x, arg) check_count(x, arg, 0, 1e4),
    sheet = function(x, arg) {
      if (is.numeric(x)) check_count(x, arg) else check_string(x, arg)
    },
    sep = check_separator, encoding = check_string
  )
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

check_names <- function(x, arg) {
  if (!is.character(x) || length(x) == 0 || any(is_blank(x) | duplicated(x))) {
    abort_argument(x, arg, "column names")
  }
  unname(x)
}

check_separator <- function(x, arg) {
  if (nchar(check_string(x, arg), "bytes") != 1 || grepl("[\"\r\n.]", x)) {
    abort_argument(x, arg, "one character, such as a semicolon")
  }
  x
}

check_time <- function(x, arg) {
  readable <- !missing(x) && is.atomic(x) && length(x) == 1 && !is.logical(x)
  time <- if (readable) try_lumpy(read_times(x, list())$values)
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
