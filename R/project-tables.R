# Reads a project's tables. Each is an attempt(), with its `section`, its `key`
# within that, its `settings`, its `paths` and the `name` that messages give it.

# Returns the `tables`, and the catalogue `x` as far as they could be read. A
# table that fails is passed over, and without sales the others are not tried.
# `given` is a table that stands for the sales, with its catalogue as `value`.
read_tables <- function(path, settings, read = read_table, given = NULL) {
  x <- given[["value"]]
  tables <- list(given)[!is.null(given)]
  if (!is.null(given)) settings$sales <- NULL
  for (section in intersect(table_sections, names(settings))) {
    for (k in seq_along(settings[[section]])) {
      table <- list(
        section = section, key = names(settings[[section]])[k] %||% k,
        settings = settings[[section]][[k]]
      )
      if (section == "sales" || !is.null(x)) {
        table <- read(path, table, x, summed_columns(tables))
        x <- table[["value"]] %||% x
      }
      table$value <- NULL
      tables <- c(tables, list(table))
    }
  }
  list(x = x, tables = tables)
}

# An item file does not replace the columns that the stock list has summed.
summed_columns <- function(tables) {
  columns <- unlist(lapply(in_section(tables, "stock"), role_names, "sum"))
  if (length(columns) > 0) columns
}

in_section <- function(tables, ...) {
  Filter(\(table) table$section %in% c(...), tables)
}

table_columns <- function(table) {
  as.character(colnames(table[["table"]]$head))
}

role_names <- function(table, role) {
  table_columns(table)[table[["table"]]$roles[[role]]]
}

read_table <- function(path, table, x, keep) {
  given <- unlist(table$settings[["path"]])
  found <- attempt(quote(table_paths(path, given)), path = path, given = given)
  table$paths <- found[["value"]]
  table$name <- table_name(table, given)
  table$checksum <- toString(tools::md5sum(as.character(table$paths)))
  if (is.null(found[["error"]])) {
    found <- attempt(table_call(table, keep), x = x)
  }
  if (identical(table$settings[["to"]], "complete")) {
    found <- up_to_complete(found, table)
  }
  replace(table, names(found), found)
}

table_name <- function(table, given) {
  files <- basename(if (length(table$paths) == 1) table$paths else c(given, ""))
  files <- files[nzchar(files)]
  if (length(files) > 0) toString(files) else gsub("_", " ", table$section)
}

# A `*` or `?` in a file's name stands for every file that fits it, other than
# the lock file of a spreadsheet program.
table_paths <- function(path, given) {
  unique(unlist(lapply(given, function(file) {
    file <- path.expand(check_string(file, "path"))
    if (!grepl("^([/\\\\]|[A-Za-z]:)", file)) file <- file.path(path, file)
    names <- if (!file.exists(file)) dir(dirname(file), "^[^~]")
    pattern <- gsub("([^[:alnum:]*? ])", "\\\\\\1", basename(file), perl = TRUE)
    pattern <- gsub("*", ".*", chartr("?", ".", pattern), fixed = TRUE)
    names <- grep(paste0("^", pattern, "$"), names, value = TRUE, perl = TRUE)
    if (length(names) == 0) {
      return(check_path(file))
    }
    file.path(dirname(file), sort(names, method = "radix"))
  })))
}

# The call that reads a table, or joins it to the catalogue `x`. Items without a
# path are the item data so far, from which new columns are computed.
table_call <- function(table, keep = NULL) {
  own <- as_arguments(table$settings)
  if (identical(own[["to"]], "complete")) own$to <- NULL
  paths <- table$paths
  join <- function(name, data = paths, defaults = list()) {
    own <- c(own, defaults[setdiff(names(defaults), names(own))])
    rlang::call2(name, quote(x), data, !!!own)
  }
  switch(table$section,
    sales = rlang::call2("read_demand", paths, !!!own),
    replacements = rlang::call2(
      "replace_items", quote(x), !!!list(paths)[!is.null(paths)], !!!own
    ),
    stock = join("add_item_data", defaults = list(add_new = TRUE)),
    items = if (is.null(paths) && !is.null(own[["compute"]])) {
      call("with_item_formulas", quote(x), own$compute)
    } else {
      join("add_item_data", defaults = list(keep = keep))
    },
    orders = join("add_open_orders"),
    customer_orders = join("add_customer_orders"),
    stockouts = join("mark_stockouts"),
    events = rlang::call2("add_events", quote(x), !!!stats::setNames(
      list(rlang::call2("list", paths, !!!own)), table$key
    ))
  )
}

with_item_formulas <- function(x, compute) {
  keys <- as.list(x$keys %||% item_frame(x))
  extra <- as.list(x$extra)[setdiff(names(x$extra), names(keys))]
  data <- vctrs::new_data_frame(c(keys, extra))
  rlang::inject(add_item_data(
    x, data,
    item = !!names(keys), compute = !!compute,
    keep = setdiff(names(data), names(compute)), drop_totals = FALSE
  ))
}

# Reads the sales again without a last period that looks incomplete.
up_to_complete <- function(found, table) {
  odd <- Find(\(w) inherits(w, "lumpy_warning_incomplete"), found$warnings)
  if (is.null(odd)) {
    return(found)
  }
  table$settings <- with_answer(table$settings, odd$choices[[1]])
  found <- attempt(table_call(table))
  said <- paste(plain_lines(odd)[1], "That is left out.")
  if (!is.null(found[["table"]])) {
    found$table$summary <- paste(found$table$summary, said)
  }
  replace(found, "messages", list(c(found$messages, said)))
}
