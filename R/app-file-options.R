# The other ways to read a file. An option has a `label`, the `slots` that take
# it, and the `values` to choose from, or else a function to `read` typed text.

reading_option <- function(label, values = NULL, read = NULL,
                           slots = c("sales", "stock", "items", "orders")) {
  list(label = label, values = as.list(values), read = read, slots = slots)
}

typed_number <- function(text) {
  utils::type.convert(text, as.is = TRUE)
}

typed_list <- function(text) {
  trimws(strsplit(text, "[,;]")[[1]])
}

# A list such as "Box = 10, Pallet = 400".
typed_sizes <- function(text) {
  parts <- typed_list(text)
  sizes <- suppressWarnings(as.double(sub(".*=", "", parts)))
  stats::setNames(sizes, trimws(sub("=.*", "", parts)))
}

reading_options <- list(
  period = reading_option(
    "Plan by",
    c(Day = "day", Week = "week", Month = "month", Quarter = "quarter"),
    slots = "sales"
  ),
  from = reading_option("First date", read = typed_number, slots = "sales"),
  to = reading_option("Last date", read = typed_number, slots = "sales"),
  layout = reading_option("Layout", c(
    "A row for each sale" = "long",
    "A column for each period" = "periods_in_columns",
    "A column for each item" = "items_in_columns"
  ), slots = "sales"),
  blanks = reading_option(
    "An empty quantity", c("Is zero" = "zero", "Is not known" = "missing"),
    slots = "sales"
  ),
  before_first = reading_option("Before an item's first sale", c(
    "Nothing was sold" = "zero", "It was not on sale" = "missing"
  ), slots = "sales"),
  sales_sign = reading_option(
    "Sales are", c(Positive = "+", Negative = "-"),
    slots = "sales"
  ),
  count_lines = reading_option(
    "Each row is one unit", c(Yes = TRUE, No = FALSE),
    slots = "sales"
  ),
  add_new = reading_option(
    "Items that never sold", c("Are planned" = TRUE, "Are left out" = FALSE),
    slots = c("stock", "items")
  ),
  sheet = reading_option("Sheet", read = identity),
  skip = reading_option("Rows above the header", read = typed_number),
  header = reading_option("There is a header", c(Yes = TRUE, No = FALSE)),
  date_order = reading_option("Dates", c(
    "Day first" = "dmy", "Month first" = "mdy", "Year first" = "ymd"
  )),
  decimal = reading_option("Decimal mark", c(Dot = ".", Comma = ",")),
  sep = reading_option("Between columns", c(
    Comma = ",", Semicolon = ";", Tab = "\t", Bar = "|"
  )),
  encoding = reading_option("Character set", read = identity),
  blank_labels = reading_option("A row without an item or date", c(
    "Has the one above" = "above", "Is left out" = "drop", "Is kept" = "keep"
  )),
  drop_totals = reading_option(
    "Totals", c("Are left out" = TRUE, "Are items" = FALSE)
  ),
  unit_sizes = reading_option(
    "Size of each unit", read = typed_sizes
  ),
  # These come only as answers to the reader's questions.
  sum = reading_option("Stock is in", slots = NULL),
  na = reading_option("Not observed", slots = NULL),
  n_max = reading_option("Rows to read", slots = NULL),
  time_order = reading_option("Periods", slots = NULL),
  fiscal_start = reading_option("First month of the year", slots = NULL),
  quote = reading_option(
    "Quotes", c("Enclose text" = '"', "Are ordinary" = ""),
    slots = NULL
  ),
  lead_time_unit = reading_option("Lead times are in", slots = NULL),
  review_period_unit = reading_option(
    "Times between orders are in", slots = NULL
  ),
  shelf_life_unit = reading_option("Shelf lives are in", slots = NULL)
)
