# Several files or sheets as one source of cells, and columns that are computed.
# Such a source has further fields (see read-cells.R):
#   header    the row of `top` that has the names;
#   place     function(row): where a row of data is, as in "Line 7 of a.csv";
#   parts     the names of the files and sheets, and `part`, that of each row;
#   lacking   for each part, the positions of the columns that it lacks;
#   computed  the positions of the computed columns.

# Calls find(source, asked) on all of `data`, and returns the table that it
# finds. `store` is from new_cell_store().
find_whole_table <- function(data, asked, find, store) {
  several <- is.character(data) && max(lengths(list(data, asked$sheet))) > 1
  if (!several && is.null(asked$compute)) {
    return(find_table(data, asked, find, store))
  }
  table <- if (several) {
    bound_table(data, asked, store)
  } else {
    whole_table(data, asked, store)
  }
  table <- find(table_source(with_computed(table, asked)), asked)
  check_parts_complete(table, asked)
  table
}

# A table with all its `columns`.
whole_table <- function(data, asked, store) {
  table <- with_columns(find_table(data, asked, find_header, store), asked)
  width <- max(which(nzchar(table$names)), length(table$columns))
  columns <- table$columns[seq_len(width)]
  columns[lengths(columns) == 0] <- list(rep(NA, table$size))
  table$columns <- columns
  table$names <- c(table$names, character(width))[seq_len(width)]
  table
}

# The rows of each sheet of each file, under the columns of all of them.
bound_table <- function(paths, asked, store) {
  parts <- expand.grid(
    sheet = seq_len(max(1, length(asked$sheet))), path = seq_along(paths)
  )
  files <- if (anyDuplicated(basename(paths))) paths else basename(paths)
  names <- paste0(
    if (length(asked$sheet) > 1) paste("sheet", asked$sheet[parts$sheet], ""),
    if (length(asked$sheet) > 1 && length(paths) > 1) "of ",
    if (length(paths) > 1) files[parts$path]
  )
  names <- trimws(names)
  tables <- Map(function(path, sheet, name) {
    asked["sheet"] <- list(asked$sheet[sheet])
    tryCatch(whole_table(path, asked, store), lumpy_error = function(error) {
      stop(with_preface(error, paste0("In ", name, ":")))
    })
  }, paths[parts$path], parts$sheet, names, USE.NAMES = FALSE)
  decimals <- vapply(tables, \(table) table_decimal(table) %||% "", "")
  decimal <- tables[[1]]$source$decimal
  if (all(c(".", ",") %in% decimals)) {
    decimal <- asked$decimal %||% "."
    tables <- Map(with_decimal, tables, decimals, decimal, list(asked))
  }
  headers <- Reduce(with_names_of, tables, character())
  at <- lapply(tables, function(table) {
    match(unique_names(headers), part_names(table, headers))
  })
  sizes <- vapply(tables, `[[`, 0, "size")
  add_note("Read as one: ", quoted_few(names, 4), ".")
  part <- rep(seq_along(sizes), sizes)
  list(
    names = headers, size = sum(sizes), header = 1,
    columns = lapply(seq_along(headers), function(j) {
      bind_cells(Map(function(table, at) {
        if (is.na(at[j])) rep(NA, table$size) else table$columns[[at[j]]]
      }, tables, at))
    }),
    place = parts_place(lapply(tables, `[[`, "place"), names, sizes),
    source = list(
      kind = tables[[1]]$source$kind, decimal = decimal, parts = names,
      part = part,
      lacking = lapply(at, \(at) which(is.na(at) & nzchar(headers)))
    )
  )
}

# The table with the numbers that have its `own` decimal mark in the `common`
# one.
with_decimal <- function(table, own, common, asked) {
  codes <- c(
    which(table$hint %in% item_hints),
    if (!is.logical(asked$item)) match_columns(asked$item, table$names)
  )
  at <- which(table$type[seq_along(table$columns)] %in% number_types)
  for (j in if (nzchar(own) && own != common) setdiff(at, codes)) {
    cells <- table$columns[[j]]
    written <- is.character(cells) & !is.na(loose_numbers(cells, own)) &
      !grepl(number_mark, cells, fixed = TRUE, useBytes = TRUE)
    if (any(written)) {
      table$columns[[j]][written] <- chartr(".,", ",.", cells[written])
    }
  }
  table
}

# Names that tell apart the columns of one name, by their order.
unique_names <- function(names) {
  paste(names, data.table::rowid(names))
}

# A part's names, spelt as in the `headers`.
part_names <- function(table, headers) {
  at <- match_columns(table$names, headers)
  unique_names(ifelse(is.na(at), table$names, headers[at]))
}

with_names_of <- function(headers, table) {
  known <- part_names(table, headers) %in% unique_names(headers)
  c(headers, table$names[!known])
}

# One column from its pieces. If they differ in type, it is text.
bind_cells <- function(pieces) {
  filled <- Filter(\(x) !all(is.na(x)), pieces)
  if (length(unique(lapply(filled, class))) > 1) {
    pieces <- lapply(pieces, function(x) {
      if (is.numeric(x)) replace(number_text(x), is.na(x), "") else as_text(x)
    })
  } else if (length(filled) > 0) {
    blank <- \(x) vctrs::vec_init(filled[[1]], length(x))
    pieces <- lapply(pieces, \(x) if (all(is.na(x))) blank(x) else x)
  }
  do.call(c, pieces)
}

parts_place <- function(places, names, sizes) {
  force(list(places, names, sizes))
  function(rows) {
    part <- findInterval(rows - 1, cumsum(sizes)) + 1
    own <- rows - c(0, cumsum(sizes))[part]
    said <- character(length(rows))
    for (k in unique(part)) said[part == k] <- places[[k]](own[part == k])
    paste(said, "of", names[part])
  }
}

# The source of a table whose columns have been read. It keeps any rows above
# the header, which may have the years of the periods.
table_source <- function(table) {
  source <- table$source
  above <- matrix("", table$header - 1, length(table$names))
  shared <- seq_len(min(ncol(above), ncol(source[["top"]]) %||% 0))
  above[, shared] <- source[["top"]][seq_len(nrow(above)), shared]
  columns <- table$columns
  source$top <- rbind(
    above, table$names, text_rows(columns, min(table$size, 300))
  )
  source$read <- \(header, skipped, typed) rows_below(columns, 0, skipped)
  replace(source, c("header", "place"), table[c("header", "place")])
}

# The table with the columns of `compute`. Each may use those before it, and
# replaces any column of its name.
with_computed <- function(table, asked) {
  rlang::local_options(scipen = 100)
  for (name in names(asked$compute)) {
    table[c("rows", "type", "hint")] <- find_header(table_source(table), asked)[
      c("rows", "type", "hint")
    ]
    values <- tryCatch(
      computed_values(table, name, asked),
      lumpy_error = \(error) stop(replace(error, "in_table", TRUE))
    )
    j <- match(name, table$names, length(table$names) + 1)
    table$names[j] <- name
    table$columns[[j]] <- values
    table$source$computed <- union(table$source$computed, j)
    if (anyNA(values)) {
      add_note(
        quoted(name), " is blank in ", counted(sum(is.na(values)), "row"), "."
      )
    }
  }
  table
}

computed_values <- function(table, name, asked) {
  expression <- asked$compute[[name]]
  at <- filter_columns(expression, table)
  table$quantity <- Filter(function(j) {
    odd <- typed_column(table$columns[[j]], table, asked)$odd
    warn_unreadable(table, odd, j, "What is computed from it is missing.")
    length(odd) > 0
  }, at)
  values <- evaluate_on_table(expression, table, "compute", asked)
  values <- if (!is.null(values)) readable_column(values)
  if (!is.atomic(values) || !length(values) %in% c(1, table$size)) {
    abort_lumpy("In {.arg compute}, {.val {name}} needs a value for each row.")
  }
  if (is.numeric(values)) values[is.infinite(values)] <- NA
  rep(values, length.out = table$size)
}

# Names a part that lacks a column. That is an error if the column has a role,
# unless it is one of a wide table's periods or items.
check_parts_complete <- function(table, asked) {
  spread <- if (any(table[["layout"]] != "long")) table$quantity
  used <- c(
    unlist(table[reader_roles]), filter_columns(asked$filter, table),
    if (!is.logical(asked$sum)) match_columns(asked$sum, table$names)
  )
  filled <- c(spread, table$source[["computed"]])
  lacking <- lapply(table$source[["lacking"]], setdiff, filled)
  needed <- lapply(lacking, intersect, used)
  fatal <- any(lengths(needed) > 0)
  if (fatal) lacking <- needed
  odd <- which(lengths(lacking) > 0)
  if (length(odd) > 0) {
    said <- "{table$source$parts[odd[1]]} has no column
      {.val {table$names[lacking[[odd[1]]]]}}, which others have."
    if (fatal) {
      abort_lumpy(c(
        said,
        i = "If it has another name there, join the two, as in
             {.code compute = list(Qty = ifelse(is.na(Qty), Units, Qty))}."
      ), "data", in_table = TRUE)
    }
    warn_lumpy(c(said, i = "Its cells are taken as blank."), "missing")
  }
}
