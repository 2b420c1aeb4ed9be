# The app's words for files, roles and arguments, and lumpy's messages without
# their R code.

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

# As they stand in a sentence.
argument_words <- function() {
  labels <- tolower(c(reader_role_labels, term_labels()))
  labels[] <- sub("^(?!today)", "the ", labels, perl = TRUE)
  words <- c(
    data = "the file", sum = "the stock on hand", fill_rate = "service",
    budget = "budget", cash = "cash", previous = "last month's workbook",
    overrides = "the list of your bounds", holding_rate = "the holding rate",
    from = "the first date", to = "the last date",
    filter = "your choice of rows", transfer_cost = "the cost of a transfer",
    add_new = "planning items that never sold", labels
  )
  stats::setNames(words, sprintf("`%s`", names(words)))
}

# The lines of a condition, or of notes. An argument's name becomes words, and a
# sentence that tells what to type in R is left out. What is in double quotes is
# the user's own text, and stays as it is.
plain_lines <- function(x) {
  text <- if (is.character(x)) x else condition_text(x)
  lines <- unlist(strsplit(text, "\n", fixed = TRUE))
  hint <- grepl("^[i\u2139] ", lines)
  lines <- trimws(sub("^[ix!*\u2139\u2716\u2022] ", "", lines))
  lines <- vapply(seq_along(lines), function(k) {
    ends <- unquoted("(?<=[.]) (?=[A-Z`])")
    sentences <- strsplit(gsub(ends, "\n", lines[k], perl = TRUE), "\n")[[1]]
    has <- \(pattern, x) grepl(unquoted(pattern), x, perl = TRUE)
    said <- in_words(sentences)
    kept <- !has(if (hint[k]) "`" else "with `", sentences) & !has("`", said)
    kept[1] <- kept[1] | k == 1 & !is.character(x)
    said <- gsub(unquoted("`"), "", said[which(kept)], perl = TRUE)
    paste(capitalised(said), collapse = " ")
  }, "")
  lines[nzchar(lines)]
}

# With a line for each bullet, however long.
condition_text <- function(condition) {
  rlang::local_options(cli.condition_width = Inf)
  cli::ansi_strip(condition[["problem"]] %||% conditionMessage(condition))
}

unquoted <- function(pattern) {
  paste0('"(?:[^"\\\\]|\\\\.)*"(*SKIP)(*F)|', pattern)
}

in_words <- function(text) {
  words <- c(
    argument_words(),
    "\\bNA\\b" = "not known", "\\bcatalogue\\b(?!')" = "sales history"
  )
  for (pattern in names(words)) {
    text <- gsub(unquoted(pattern), words[[pattern]], text, perl = TRUE)
  }
  text
}

plain_text <- function(condition) {
  paste(plain_lines(condition), collapse = " ")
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
