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

sheet_page <- function() {
  writexl::xl_page_setup("landscape", fit_to = c(1, 0), repeat_rows = 1)
}

table_sheet <- function(table, hidden = NULL) {
  hidden <- names(table) %in% hidden
  formats <- Map(number_format, table, names(table))
  computed <- vapply(table, \(x) is.double(x) && !is.object(x), logical(1)) &
    !names(table) %in% c("price", "holding_cost", "shortage_cost")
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
    freeze = "B2", autofilter = TRUE, page = sheet_page()
  )
}

number_format <- function(column, name) {
  if (is.character(column)) {
    return(writexl::xl_align("left", wrap = name == "reason", indent = 1))
  }
  if (is.double(column) && !is.object(column)) {
    share <- grepl("^target$|_(service|fill_rate)$", name)
    money <- name == "price" || endsWith(name, "value")
    whole <- !money && all(column %% 1 == 0, na.rm = TRUE)
    writexl::xl_num_format(
      if (share) "0.0%" else if (whole) "#,##0" else "#,##0.00"
    )
  }
}
