# Reads and checks lumpy.yml. The settings are a plain list of its sections, in
# which each section of tables is a list of tables, and formulas are text.

project_format <- 1

# In the order in which they are read.
table_sections <- c(
  "sales", "replacements", "stock", "items", "orders", "customer_orders",
  "stockouts", "events"
)

# A second table in these would replace the first.
single_sections <- c("sales", "orders", "customer_orders")

section_keys <- function() {
  own <- \(f, ...) setdiff(names(formals(f)), c("...", ...))
  joined <- c(own(add_item_data, "x", "data"), table_arguments, "unit_sizes")
  ordered <- c("quantity", "due", order_arguments())
  tables <- list(
    sales = own(read_demand), replacements = c("old", "new", table_arguments),
    stock = joined, items = joined, orders = ordered, customer_orders = ordered,
    stockouts = marks_arguments, events = marks_arguments
  )
  lapply(c(lapply(tables, union, x = "path"), list(
    fit = own(fit_demand, "x"), plan = term_names(),
    classes = c("by", "fill_rate"), workbook = c("columns", "projection"),
    current = c("current_level", "current_reorder_point"),
    erp = union("erp", own(write_rules, "plan"))
  )), c, "confirm")
}

settings_path <- function(path) {
  file.path(path, "lumpy.yml")
}

# The project's folder, which may be given as its lumpy.yml.
check_project <- function(path, arg = "path") {
  path <- project_folder(check_string(path, arg))
  if (!file.exists(settings_path(path))) {
    abort_lumpy(c(
      "There is no lumpy.yml in {.file {path}}.",
      i = "{.fn new_project} writes one."
    ), "file")
  }
  normalizePath(path, "/")
}

project_folder <- function(path) {
  if (basename(path) == "lumpy.yml") dirname(path) else path.expand(path)
}

text_lines <- function(path) {
  with_file_errors(
    readLines(path, encoding = "UTF-8", warn = FALSE), "read", path
  )
}

read_settings <- function(path) {
  checked_settings(text_lines(settings_path(path)))
}

checked_settings <- function(lines) {
  settings <- parse_settings(lines)
  for (key in intersect(names(settings), term_names())) {
    abort_settings("{.field {key}} must be indented, under {.field plan}.")
  }
  check_keys(settings, c("format", names(section_keys())), "the top")
  format <- settings[["format"]]
  if (!identical(format, project_format)) {
    abort_lumpy(c(
      "lumpy.yml must have the line {.val format: {project_format}}.",
      i = if (is_plain_number(format) && format[1] > project_format) {
        "It is from a later version of lumpy, so install that."
      }
    ), "format")
  }
  sections <- intersect(names(section_keys()), names(settings))
  Map(checked_section, settings[sections], sections)
}

# YAML would make 007 a number and No a flag, so all is read as text, and
# typed_setting() gives it a type.
parse_settings <- function(lines) {
  if (!all(validUTF8(lines))) {
    abort_settings("line {which(!validUTF8(lines))[1]} is not saved as UTF-8.")
  }
  tagged <- grep("^[^#]*(^|[{,-])\\s*[^\"'`#:]+:\\s+!", lines)
  if (length(tagged) > 0) {
    abort_settings(c(
      "line {tagged[1]} has a value that starts with \"!\".",
      i = "Put the whole value between quotes."
    ))
  }
  bare <- c(
    "bool#yes", "bool#no", "bool#na", "int", "int#hex", "int#oct", "int#na",
    "int#base60", "float", "float#fix", "float#exp", "float#base60",
    "float#inf", "float#neginf", "float#nan", "float#na", "str#na"
  )
  handlers <- lapply(rlang::set_names(bare), \(tag) I)
  refuse <- function(e) {
    abort_settings(c(
      "something is not valid YAML.",
      x = "{conditionMessage(e)}",
      i = "Indent with spaces. Put a value between quotes if it starts with a
           sign such as *, or has a colon, a comma or a bracket."
    ))
  }
  parsed <- tryCatch(
    yaml::yaml.load(
      paste(lines, collapse = "\n"),
      handlers = c(handlers, seq = as.list), eval.expr = FALSE
    ),
    error = refuse, warning = refuse
  )
  typed_setting(parsed, "")
}

# Whatever is under these keys stays text.
text_keys <- c(
  "path", "old", "new", "na", "keep", "time_order", "location", "warehouse",
  "supplier", "covariates", "groups", "columns", "by", "compute", "id",
  "transfer_from"
)

# Elsewhere, a value without quotes is a number if it is written as an ordinary
# one, and a flag if it is true or false.
typed_setting <- function(value, key, text = FALSE) {
  text <- text || key %in% text_keys
  if (is.list(value)) {
    keys <- names(value) %||% rep(key, length(value))
    coded <- key == "overrides" & keys == "item"
    value <- Map(typed_setting, value, keys, text | coded)
    return(Filter(Negate(is.null), value))
  }
  bare <- inherits(value, "AsIs") && !text
  value <- as.vector(value)
  if (bare && grepl("^[-+]?(0|[1-9][0-9]{0,14}|)([.][0-9]+)?$", value)) {
    as.double(value)
  } else if (bare && tolower(value) %in% c("true", "false")) {
    tolower(value) == "true"
  } else {
    value
  }
}

check_keys <- function(given, known, where) {
  if (!is.list(given) || length(given) > 0 && is.null(names(given))) {
    abort_settings("{where} must have lines such as {.val key: value}.")
  }
  for (key in setdiff(names(given), known)) {
    known <- known[order(utils::adist(key, known, ignore.case = TRUE))]
    abort_settings(c(
      "{where} has the unknown key {.val {key}}.",
      i = "The nearest known one is {.val {known[1]}}."
    ))
  }
  given
}

checked_section <- function(value, section) {
  where <- paste("the section", quoted(section))
  # A bare value stands for the section's first key.
  checked <- function(part) {
    keys <- section_keys()[[section]]
    if (is.character(part) && section != "plan") {
      part <- stats::setNames(list(part), keys[1])
    }
    check_keys(part, keys, where)
  }
  if (!section %in% table_sections) {
    return(checked(value))
  }
  tables <- lapply(section_tables(value, section), checked)
  lapply(tables, as_arguments)
  tables
}

section_tables <- function(value, section) {
  if (section == "events") {
    if (is.null(names(value)) || "path" %in% names(value)) {
      abort_settings("each event needs a name, with its table under it.")
    }
  } else if (!is.list(value) || !is.null(names(value))) {
    value <- list(value)
  }
  if (length(value) > 1 && section %in% single_sections) {
    abort_settings(c(
      "the section {.val {section}} must be one table.",
      i = "List its files under one {.field path}."
    ))
  }
  value
}

# Settings as a function's arguments. It is an error if a formula is not sound.
as_arguments <- function(settings) {
  settings[c("path", "confirm")] <- NULL
  Map(function(value, key) {
    if (key == "compute") {
      check_keys(value, names(value), "compute")
      return(Map(as_formula, value, names(value)))
    }
    if (key %in% formula_keys) {
      return(as_formula(value, key))
    }
    if (key %in% column_arguments && isTRUE(grepl("^[0-9]+:[0-9]+$", value))) {
      ends <- pmin(1e5, as.double(strsplit(value, ":")[[1]]))
      return(seq(ends[1], ends[2]))
    }
    if (key == "overrides") overrides_table(value) else unlist(value)
  }, settings, as.character(names(settings)))
}

overrides_table <- function(rows) {
  if (!is.null(names(rows))) rows <- list(rows)
  rows <- lapply(rows, check_keys, c("item", own_bound_terms), "overrides")
  keys <- rlang::set_names(unique(unlist(lapply(rows, names))))
  columns <- lapply(keys, \(key) sapply(rows, \(row) row[[key]][[1]] %||% NA))
  vctrs::new_data_frame(columns)
}
