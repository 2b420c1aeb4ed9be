# The items that the rows of a table name.

# `id` gives each row's item, among `names` and `keys`.
row_items <- function(table, asked) {
  labels <- table$item_values
  if (length(labels) == 0) {
    return(list(id = rep(1L, table$size), names = "1"))
  }
  columns <- table$columns[table$item]
  names(columns) <- table$names[table$item]
  Map(check_key, labels, columns, names(columns), list(table))
  if (length(labels) == 1 && !isTRUE(asked$keep_key)) {
    return(list(id = labels[[1]]$id, names = labels[[1]]$values))
  }
  found <- combinations(labels)
  text <- lapply(labels, function(label) label$values[label$id[found$first]])
  keys <- Map(function(x, text) {
    if (is.character(x) || anyNA(x)) text else x[found$first]
  }, columns, text)
  list(
    id = found$id, names = join_keys(text),
    keys = tibble::as_tibble(keys, .name_repair = quiet_names)
  )
}

quiet_names <- function(names) {
  vctrs::vec_as_names(names, repair = "unique", quiet = TRUE)
}

# Keys that could blur into their neighbours are quoted, to keep names unique.
join_keys <- function(text) {
  if (length(text) > 1) {
    text <- lapply(text, function(x) {
      odd <- grep('(^| )/( |$)|^"', x, perl = TRUE)
      replace(x, odd, encodeString(x[odd], quote = '"'))
    })
  }
  do.call(paste, c(text, sep = " / "))
}

check_key <- function(label, column, name, table) {
  blank <- match("", label$values)
  if (!is.na(blank)) {
    ask_blank_label(
      sprintf(
        "%s has nothing in column %s.", table$place(match(blank, label$id)),
        quoted(name)
      ),
      fill_first = mean(label$id == blank) >= 0.25
    )
  }
  mangled <- grep("^[0-9][.,][0-9]+E[+][0-9]+$", label$values, perl = TRUE)
  if (length(mangled) > 0) {
    warn_lumpy(
      "Codes such as {.val {label$values[mangled[1]]}} have lost digits in a
       spreadsheet, so different items may have merged.", "codes"
    )
  }
  if (is.double(column) && !is.object(column) && max(abs(column)) >= 2^53) {
    abort_lumpy(c(
      "Column {.val {name}} holds long codes as numbers, which lose digits.",
      i = "Store the codes as text. For Parquet, installing bit64 will do."
    ), "data")
  }
}

# As match(). Spreadsheets and read.csv() drop leading zeros, and people change
# case, so a code that is absent may match its one such variant that is not
# itself among the `codes`.
match_codes <- function(codes, table) {
  at <- match(codes, table)
  absent <- unique(codes[is.na(at)])
  spare <- if (length(absent) > 0) unique(table[!table %in% codes])
  if (length(spare) == 0) {
    return(at)
  }
  plain <- function(x) {
    x <- gsub("(^| / )0+(?=[0-9]+( / |$))", "\\1", tolower(x), perl = TRUE)
    replace(x, vctrs::vec_duplicate_detect(x), NA)
  }
  variant <- spare[match(plain(absent), plain(spare), incomparables = NA)]
  found <- which(!is.na(variant))
  if (length(found) > 0) {
    inform_lumpy(
      "{.val {variant[found[1]]}} is taken for {.val {absent[found[1]]}}:
       {counted(length(found), 'code')} matched but for zeros or case."
    )
  }
  loose <- match(variant[match(codes, absent)], table, incomparables = NA)
  ifelse(is.na(at), loose, at)
}

# `unknown` are those of n codes that match no item.
check_known_codes <- function(unknown, n, arg) {
  if (length(unknown) == n) {
    abort_lumpy(c(
      "{.arg {arg}} must have items of the catalogue.",
      x = "It has others, such as {.val {unknown[1]}}.",
      i = "One series for all items has no name."
    ), "data")
  }
  if (length(unknown) > 0) {
    warn_lumpy(
      "{.arg {arg}} has {counted(length(unknown), 'item')} that the catalogue
       lacks, such as {.val {unknown[1]}}.", "missing"
    )
  }
}
