# The app's words for files, roles and arguments.

file_slots <- list(
  sales = c("Sales", "What was sold or issued, and when. Only this is needed."),
  stock = c("Stock", "What is on hand now, by item, bin or lot."),
  items = c("Item terms", "Prices, lead times, suppliers and packs."),
  orders = c("Open orders", "What is ordered and has yet to arrive."),
  previous = c("Last month's workbook", "The one that you downloaded here.")
)

slot_title <- function(slot) {
  vapply(file_slots[slot], `[`, "", 1, USE.NAMES = FALSE)
}

# Roles that are arguments of a reader, or parts of one.
reader_role_labels <- c(
  item = "Item code", key = "Variant or second code", location = "Location",
  time = "Date", year = "Year", quantity = "Quantity",
  received = "Received so far", due = "Due date"
)

term_labels <- function() {
  c(
    unlist(term_field("label")),
    current_reorder_point = "Today's reorder point",
    current_level = "Today's maximum", description = "Description"
  )
}

# 'rows where "Type" is "Sale" or "Return"', of the filters that readers offer.
filter_words <- function(filter, not = FALSE) {
  if (!is.call(filter)) {
    return("every row")
  }
  switch(as.character(filter[[1]]),
    "(" = filter_words(filter[[2]], not),
    "!" = filter_words(filter[[2]], !not),
    "&" = paste(
      filter_words(filter[[2]], not), if (not) "or" else "and",
      filter_words(filter[[3]], not)
    ),
    paste(
      quoted(as.character(filter[[2]])), if (not) "is not" else "is",
      quoted_few(as.character(eval(filter[[3]], baseenv())), 8)
    )
  )
}

# A sentence for each of a reader's arguments.
answer_words <- function(arguments) {
  unlist(Map(function(value, name) {
    option <- reading_options[[name]]
    label <- c(option$label, reader_role_labels[name], name)
    label <- label[!is.na(label)][1]
    if (name %in% c("filter", "returns") && is.call(value)) {
      not <- name == "filter" && rlang::is_call(value, "!")
      kind <- c(filter = "Only rows", returns = "Returns are rows")[[name]]
      if (not) kind <- "Without rows"
      return(paste(kind, "where", filter_words(value, not)))
    }
    meaning <- names(option$values)[vapply(option$values, identical, NA, value)]
    switch(name,
      filter = "Every row counts",
      paste0(label, ": ", c(meaning, value_words(value))[1])
    )
  }, arguments, names(arguments)))
}

value_words <- function(value) {
  if (!is.null(names(value))) {
    toString(paste(names(value), "=", value))
  } else if (is.character(value)) {
    quoted_few(value, 4)
  } else if (isFALSE(value)) {
    "none"
  } else {
    toString(value, 40)
  }
}

# "1 Feb 2026", whatever the locale.
as_day <- function(date) {
  day <- as.POSIXlt(date)
  paste(day$mday, month.abb[day$mon + 1], day$year + 1900)
}
