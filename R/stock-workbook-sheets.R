# How the sheets of a plan's workbook look.

facts_table <- function(facts) {
  data.frame(What = names(facts), Value = unname(facts))
}

facts_sheet <- function(table) {
  top <- writexl::xl_align(vertical = "top", wrap = TRUE)
  writexl::xl_sheet(
    table,
    cols = Map(writexl::xl_col_spec, 1:2, c(38, 70), format = list(top)),
    freeze = "A2", page = sheet_page()
  )
}

hidden_sheet <- function(table) {
  writexl::xl_sheet(table, view = writexl::xl_sheet_view(visible = FALSE))
}

# The item `columns` that a user named, as a list, or else the description.
item_columns_shown <- function(case, columns) {
  extra <- as.list(case$fit$data$extra)
  if (is.null(columns)) {
    described <- has_words(names(extra), term_words[["description"]])
    return(utils::head(extra[described], 1))
  }
  if (!is.character(columns) || !all(columns %in% names(extra))) {
    abort_argument(
      columns, "columns", "names of item columns",
      escape_braces(paste0("Those are: ", quoted_few(names(extra), 10), "."))
    )
  }
  extra[unique(columns)]
}

# A table with the `described` columns of the `items`, after its own item and
# `keys`. One that it has already is not repeated.
with_described <- function(table, described, items, keys) {
  described <- described[!names(described) %in% names(table)]
  if (is.null(table[["item"]]) || length(described) == 0) {
    return(table)
  }
  ids <- names(table) %in% c("item", keys, paste0(keys, "_key"))
  at <- match(table$item, items)
  vctrs::vec_cbind(table[ids], !!!lapply(described, `[`, at), table[!ids])
}

sheet_page <- function() {
  writexl::xl_page_setup("landscape", fit_to = c(1, 0), repeat_rows = 1)
}

# Renames the `keys` and the user's `own` columns that would be read back as one
# of lumpy's, or as each other.
with_distinct_names <- function(table, keys, own) {
  names <- names(table)
  plain <- plain_header(names)
  foreign <- names %in% c(keys, own)
  read <- c(compared_columns, decided_columns, "standing_level", given_bounds)
  clash <- foreign & (plain %in% c(plain[!foreign], read) | duplicated(plain))
  names[clash] <- ifelse(
    names %in% keys, paste0(names, "_key"), paste0("own_", names)
  )[clash]
  stats::setNames(table, names)
}

# What comes back as `previous` is not rounded, and neither are costs. Codes get
# the format of text, so that a spreadsheet leaves them as they are typed.
table_sheet <- function(table, keys, filter = TRUE) {
  hidden <- names(table) %in% given_bounds
  codes <- names(table) %in% c("item", keys, paste0(keys, "_key"))
  formats <- Map(number_format, table, names(table), codes)
  exact <- c(
    "price", "holding_cost", "shortage_cost", "stock_level", "reorder_point",
    "standing_level", own_bound_terms, given_bounds
  )
  computed <- vapply(table, \(x) is.double(x) && !is.object(x), logical(1)) &
    !names(table) %in% exact & !codes
  table[computed] <- lapply(table[computed], function(x) {
    parts <- which(x != trunc(x))
    small <- abs(x[parts]) < 1
    replace(x, parts, ifelse(small, signif(x[parts], 4), round(x[parts], 4)))
  })
  names(table) <- capitalised(gsub("_", " ", names(table)))
  widths <- Map(function(column, name) {
    shown <- if (is.numeric(column)) {
      as_money(range(0, column, na.rm = TRUE))
    } else {
      as_text(unique(column))
    }
    min(80, max(nchar(name) + 4, nchar(shown, "width") + 3))
  }, table, names(table))
  writexl::xl_sheet(
    table,
    cols = unname(Map(
      writexl::xl_col_spec, seq_along(table), widths, hidden,
      format = formats
    )),
    freeze = "B2", autofilter = filter, page = sheet_page()
  )
}

number_format <- function(column, name, code) {
  if (is.character(column)) {
    left <- writexl::xl_align("left", wrap = name == "reason", indent = 1)
    return(if (code) left + writexl::xl_num_format("@") else left)
  }
  if (is.double(column) && !is.object(column)) {
    share <- grepl(
      "^target$|_(service|met)$|fill_rate|ed_demands$|^demands_", name
    )
    money <- name == "price" || endsWith(name, "value")
    whole <- !money && all(column %% 1 == 0, na.rm = TRUE)
    writexl::xl_num_format(
      if (share) "0.0%" else if (whole) "#,##0" else "#,##0.00"
    )
  }
}
