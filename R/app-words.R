# The app's words for files, roles and settings.

file_slots <- list(
  sales = c("Sales", "What was sold or issued. Only this is needed."),
  stock = c("Stock", "What is on hand now, by item, bin or lot."),
  items = c("Item terms", "Prices, lead times, suppliers and packs."),
  orders = c("Open orders", "What you have ordered, and has yet to arrive."),
  customer_orders = c("Customers' orders", "Known demand, beyond the usual."),
  previous = c("An earlier workbook", "Only one from outside this project."),
  formulas = c("Formulas", paste(
    "A formula here uses the columns of all files, once they are joined to the",
    "items. Put a name with spaces between backticks."
  ))
)

price_advice <- paste(
  "This formula works row by row. For a price from totals, give the file",
  "under Stock or Item terms, mark its value and its quantity as added up, and",
  "divide them under Formulas."
)

slot_title <- function(slot) {
  file_slots[[slot]][1]
}

# Roles that are arguments of a reader, or parts of one.
reader_role_labels <- c(
  item = "Item code", key = "Variant or second code", location = "Location",
  time = "Date", year = "Year", quantity = "Quantity",
  received = "Received so far", due = "Due date", sum = "Added up"
)

term_labels <- function() {
  c(
    unlist(term_field("label")),
    current_reorder_point = "Today's reorder point",
    current_level = "Today's maximum", description = "Description"
  )
}

answer_labels <- c(
  filter = "Only rows where", returns = "Returns are rows where",
  sheet = "Sheet", na = "Not observed", n_max = "Rows to read",
  time_order = "Periods", fiscal_start = "First month of the year",
  unit_sizes = "Size of each unit", latest = "Each item's last row by",
  sum = "Stock is in", lead_time_unit = "Lead times are in",
  review_period_unit = "Times between orders are in",
  shelf_life_unit = "Shelf lives are in"
)

# A formula in words, as far as it only compares columns with constants.
filter_words <- function(e, not = FALSE) {
  if (rlang::is_call(e, c("(", "!"))) {
    filter_words(e[[2]], xor(not, rlang::is_call(e, "!")))
  } else if (rlang::is_call(e, "&") && !not) {
    paste(filter_words(e[[2]]), "and", filter_words(e[[3]]))
  } else if (rlang::is_call(e, names(sign_words)) && is.symbol(e[[2]]) &&
    length(all.vars(e)) == 1) {
    comparison_words(e, not)
  } else {
    deparse1(if (not) call("!", call("(", e)) else e)
  }
}

sign_words <- c(
  "==" = "is", "%in%" = "is", "!=" = "is not", "<" = "is below",
  ">" = "is above", "<=" = "is at most", ">=" = "is at least"
)

comparison_words <- function(e, not) {
  values <- if (rlang::is_call(e[[3]], "c")) e[[3]][-1] else e[3]
  said <- sign_words[[as.character(e[[1]])]]
  if (not) said <- sub(" not not", "", sub("is", "is not", said), fixed = TRUE)
  paste(
    quoted(as.character(e[[2]])), said,
    toString(vapply(as.list(values), deparse1, ""), 200)
  )
}

# A sentence for each of a table's settings.
answer_words <- function(settings) {
  options <- reading_options()
  unlist(Map(function(value, name) {
    value <- unlist(value)
    if (name == "filter" && isTRUE(value)) {
      return("Every row counts")
    }
    if (name %in% c("filter", "returns")) {
      return(paste(answer_labels[[name]], filter_words(str2lang(value))))
    }
    option <- options[[name]]
    label <- c(option$label, c(answer_labels, reader_role_labels)[name])
    label <- c(label[!is.na(label)], sub("^compute ", "", name))[1]
    meaning <- names(option$values)[vapply(option$values, identical, NA, value)]
    paste0(label, ": ", c(meaning, value_words(value))[1])
  }, settings, as.character(names(settings))), use.names = FALSE)
}

value_words <- function(value) {
  if (!is.null(names(value))) value <- paste(names(value), "=", value)
  if (isFALSE(value)) "none" else toString(value, 120)
}

# "1 Feb 2026", whatever the locale.
as_day <- function(date) {
  day <- as.POSIXlt(date)
  paste(day$mday, month.abb[day$mon + 1], day$year + 1900)
}

period_word <- function(project) {
  sub("index", "period", project$read()$x$calendar$period %||% "period")
}
