# Item codes: joining keys into names, and matching codes that another table
# spells differently.

quiet_names <- function(names) {
  vctrs::vec_as_names(names, repair = "unique", quiet = TRUE)
}

# Joins each item's keys into one name, as in "A1 / North". A key that could be
# confused with the separator is quoted, to keep the names unique.
join_keys <- function(text) {
  if (length(text) > 1) {
    text <- lapply(text, function(x) {
      odd <- grep('(^| )/( |$)|^"', x, perl = TRUE)
      replace(x, odd, encodeString(x[odd], quote = '"'))
    })
  }
  do.call(paste, c(unname(text), sep = " / "))
}

# A catalogue's keys as text, named for their columns.
item_keys <- function(x) {
  if (!is.null(x$keys)) {
    return(lapply(x$keys, as_text))
  }
  name <- x$reading[["item"]]
  if (!rlang::is_string(name)) name <- "item"
  stats::setNames(list(demand_items(x)), name)
}

has_item_names <- function(x) {
  items <- x$items %||% colnames(x$values)
  !is.null(items) && !(identical(items, "1") && !is.character(x$reading$item))
}

# Odoo writes "[A100] name" for A100.
without_name <- function(x) {
  sub("^\\[([^]]+)\\].*", "\\1", x, perl = TRUE)
}

# Reduces codes to a form for loose matching. In each key, "[A100] name" becomes
# A100, leading zeros are dropped (as spreadsheets and read.csv() drop them),
# and case is ignored.
plain_codes <- function(x) {
  x <- gsub("(^| / )\\[([^]]+)\\].*?(?= / |$)", "\\1\\2", x, perl = TRUE)
  gsub("(^| / )0+(?=[0-9]+( / |$))", "\\1", fold_case(x), perl = TRUE)
}

# As match(), but a code with no exact match may match an entry of `table` that
# has the same plain_codes(). That entry must be the only such one, and not
# itself among the `codes`. Loose matches are reported through say().
match_codes <- function(codes, table, say = \(x) inform_lumpy("{x}")) {
  at <- match(codes, table)
  absent <- unique(codes[is.na(at)])
  spare <- if (length(absent) > 0) unique(table[!table %in% codes])
  if (length(spare) == 0) {
    return(at)
  }
  plain <- lapply(list(absent, spare), function(x) {
    x <- plain_codes(x)
    replace(x, vctrs::vec_duplicate_detect(x), NA)
  })
  variant <- spare[match(plain[[1]], plain[[2]], incomparables = NA)]
  found <- which(!is.na(variant))
  if (length(found) > 0) {
    say(sprintf(
      "%s and %s are one item: %s matched but for zeros or case, or a name.",
      quoted(absent[found[1]]), quoted(variant[found[1]]),
      counted(length(found), "code")
    ))
  }
  loose <- match(variant[match(codes, absent)], table, incomparables = NA)
  ifelse(is.na(at), loose, at)
}

# Codes that were stored as numbers may have lost digits.
check_keys_whole <- function(table) {
  Map(
    check_codes_whole, lapply(table$item_values, `[[`, "values"),
    table$columns[table$item], table$names[table$item]
  )
}

check_codes_whole <- function(codes, column, name) {
  mangled <- grep("^[0-9][.,][0-9]+E[+][0-9]+$", codes, perl = TRUE)
  if (length(mangled) > 0) {
    warn_lumpy(
      "Codes such as {.val {codes[mangled[1]]}} have lost digits in a
       spreadsheet, so different items may have merged.", "codes"
    )
  }
  plain <- is.double(column) && !is.object(column)
  if (plain && max(0, abs(column), na.rm = TRUE) >= 2^53) {
    abort_lumpy(c(
      "Column {.val {name}} holds long codes as numbers, which lose digits.",
      i = "Store the codes as text. For Parquet, installing bit64 will do."
    ), "data")
  }
}

# Adds n rows to a per-item table. They are NA where `more` lacks a column. A
# column whose new values do not fit its type becomes text.
append_rows <- function(table, more, n) {
  if (!is.null(table)) {
    tibble::as_tibble(Map(function(column, name) {
      new <- more[[name]] %||% vctrs::vec_init(column, n)
      tryCatch(
        vctrs::vec_c(column, new),
        vctrs_error = function(e) c(as_text(column), as_text(new))
      )
    }, table, names(table)))
  }
}
