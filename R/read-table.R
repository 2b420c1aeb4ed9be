# From a source and its layout to a catalogue: read the columns, drop the rows
# that are not data, and turn the rest into lines of item, time and quantity.

read_table <- function(table, options) {
  layout <- table$layout
  parsed <- parse_table(table, options)
  x <- build_demand(parsed$lines, parsed$options)
  x["extra"] <- list(
    read_extra(parsed$extra, parsed$lines$rows, parsed$options)
  )
  if (layout$kind == "long" && !options$count_lines) {
    roles <- layout[c("item", "time", "quantity")]
    x$columns <- lapply(roles, function(j) layout$names[j])
  }
  if (layout$kind != "long") {
    warn_hidden_total(x, options)
  }
  report_reading(x, layout, options)
  hide_before_first(x, options)
}

# The `lines`, the `extra` columns, and `options` that can name a row's place.
parse_table <- function(table, options) {
  source <- table$source
  layout <- table$layout
  options[c("unit", "line", "delimited", "usual_decimal")] <- list(
    source$unit, source$line(layout$header), source$delimited,
    likelier_decimal(c(layout$rows[, -c(layout$item, layout$time, 1e9)])) %||%
      source$decimal
  )
  extra <- extra_columns(layout)
  roles <- c(layout$item, layout$time, layout$quantity, extra)
  columns <- source$read(
    layout$header, setdiff(which(nzchar(layout$names)), roles),
    typed_columns(layout)
  )
  if (isTRUE(source$delimited)) {
    check_no_overflow(columns, layout, options)
  }
  labels <- read_labels(columns, layout, options)
  dropped <- rows_to_drop(labels, columns[layout$quantity], layout, options)
  if (length(dropped) > 0) {
    options$rows <- seq_along(labels[[1]]$id)[-dropped]
    columns <- lapply(columns, function(x) if (!is.null(x)) x[options$rows])
    labels <- read_labels(columns, layout, options)
  }
  if (identical(options$blank_labels, "above")) {
    labels <- lapply(labels, fill_down)
  }
  if (length(columns[[roles[1]]]) == 0) {
    abort_lumpy("The table has no rows of data.", "data")
  }
  list(
    lines = table_lines(columns, labels, layout, options), options = options,
    extra = stats::setNames(columns[extra], layout$names[extra])
  )
}

# The item and time columns, each as its distinct values.
read_labels <- function(columns, layout, options) {
  lapply(c(layout$item, layout$time), function(j) {
    x <- columns[[j]]
    as_is <- !j %in% layout$item && !is.null(typed_times(x[0]))
    if (as_is) distinct(x) else distinct_text(x, options)
  })
}

# Columns that are faster read as numbers or dates, and safe to read so.
typed_columns <- function(layout) {
  all_match <- function(pattern) {
    function(j) all(grepl(pattern, layout$rows[, j], perl = TRUE))
  }
  iso <- "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d:\\d\\d([.]\\d+)?Z?)?$"
  c(
    Filter(all_match(iso), layout$time),
    Filter(all_match("^(-?\\d{1,9})?$"), layout$quantity)
  )
}

# A separator inside an unquoted value, as in 1,200, shifts the cells after it.
check_no_overflow <- function(columns, layout, options) {
  last <- max(which(nzchar(layout$names)))
  for (x in columns[-seq_len(last)]) {
    row <- which(!is_blank(x))[1]
    if (!is.na(row)) {
      abort_lumpy(c(
        "{where(options, row)} has more fields than the header.",
        x = "{.val {x[row]}} stands under no name.",
        i = "Put quotes around a value with a separator in it, or name the
             column."
      ), "data")
    }
  }
}

table_lines <- function(columns, labels, layout, options) {
  is_key <- seq_along(labels) <= length(layout$item)
  rows <- length(columns[[c(layout$quantity, layout$time)[1]]])
  quantity <- if (options$count_lines) {
    rep(1, rows)
  } else {
    read_quantities(
      columns[layout$quantity], layout$names[layout$quantity], options
    )
  }
  items <- if (layout$kind == "items_in_columns") {
    column_items(layout, rows)
  } else {
    index_items(labels[is_key], columns[layout$item], layout, rows, options)
  }
  quantity <- orient(quantity, options)
  lines <- list(items = items, rows = items$id, quantity = quantity)
  if (layout$kind == "periods_in_columns") {
    check_one_row_each(items, labels[!is_key], layout, options)
    lines$times <- header_times(labels[!is_key], rows, layout, options)
    lines$items$id <- rep(items$id, length(layout$quantity))
    if (length(layout$time) > 0) {
      lines$times <- drop_months_to_come(lines$times, quantity)
    }
  } else {
    lines$times <- column_times(labels[!is_key], layout, options)
    if (length(layout$quantity) > 1) {
      lines$times$id <- rep(lines$times$id, length(layout$quantity))
    }
  }
  settle_blanks(lines, layout$kind != "long", options)
}

report_reading <- function(x, layout, options) {
  if (isTRUE(options$quiet) && length(options$notes$lines) == 0) {
    return(invisible())
  }
  shown <- c("item", "time", if (layout$kind == "long") "quantity")
  roles <- Filter(length, layout[shown])
  roles <- vapply(roles, function(j) quoted(layout$names[j]), character(1))
  used <- layout$names[unlist(layout[c("item", "time", "quantity")])]
  unused <- utils::head(setdiff(layout$names, c("", used, names(x$extra))), 12)
  details <- c(
    paste0("Layout ", quoted(layout$kind), "."),
    if (length(roles) > 0) {
      paste0("Columns: ", paste(names(roles), "=", roles, collapse = "; "), ".")
    },
    if (!is.null(x$extra)) {
      paste0("Kept per item: ", quoted(names(x$extra)), ".")
    },
    if (length(unused) > 0) paste0("Not used: ", quoted(unused), "."),
    options$notes$lines
  )
  inform_lumpy(c(
    "Read {describe_demand(x)}.",
    i = literal(paste(details, collapse = " "))
  ))
}
