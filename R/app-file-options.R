# The other ways to read a file. An option has a `label`, the `slots` that take
# it, and the `values` to choose from, or else an `example` of what to type.

reading_option <- function(label, values = NULL, example = NULL,
                           slots = table_sections) {
  values <- as.list(values)
  list(label = label, values = values, example = example, slots = slots)
}

reading_options <- function() {
  c(sales_options(), table_options())
}

sales_options <- function() {
  option <- \(...) reading_option(..., slots = "sales")
  list(
    period = option("Plan by", c(
      Day = "day", Week = "week", Month = "month", Quarter = "quarter"
    )),
    from = option("First date", example = "2025-01-31"),
    to = option("Last date", example = "2025-12-31, or complete"),
    layout = option("Layout", c(
      "A row for each sale" = "long",
      "A column for each period" = "periods_in_columns",
      "A column for each item" = "items_in_columns"
    )),
    blanks = option(
      "An empty quantity", c("Is zero" = "zero", "Is not known" = "missing")
    ),
    before_first = option("Before an item's first sale", c(
      "Nothing was sold" = "zero", "It was not on sale" = "missing"
    )),
    sales_sign = option("Sales are", c(Positive = "+", Negative = "-")),
    count_lines = option("Each row is one unit", c(Yes = TRUE, No = FALSE))
  )
}

table_options <- function() {
  option <- reading_option
  list(
    filter = option("Read only rows where", example = 'Type == "Sale"'),
    add_new = option(
      "Items that never sold", c("Are planned" = TRUE, "Are left out" = FALSE),
      slots = c("stock", "items")
    ),
    skip = option("Rows above the header", example = "2"),
    header = option("There is a header", c(Yes = TRUE, No = FALSE)),
    date_order = option("Dates", c(
      "Day first" = "dmy", "Month first" = "mdy", "Year first" = "ymd"
    )),
    decimal = option("Decimal mark", c(Dot = ".", Comma = ",")),
    sep = option("Between columns", c(
      Comma = ",", Semicolon = ";", Tab = "\t", Bar = "|"
    )),
    encoding = option("Character set", example = "latin1"),
    blank_labels = option("A row without an item or date", c(
      "Has the one above" = "above", "Is left out" = "drop", "Is kept" = "keep"
    )),
    drop_totals = option("Totals", c("Left out" = TRUE, "Items" = FALSE))
  )
}
