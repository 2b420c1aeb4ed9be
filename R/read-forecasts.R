# A table of forecasts that were made elsewhere: see ?global_method.

# The columns of each form of table. The last holds the values.
forecast_forms <- list(
  mean = "forecast", path = c("draw", "quantity"),
  quantile = c("prob", "quantile")
)

# The fields of a stored method. `above` counts a file's lines before its rows.
read_forecasts <- function(data) {
  store <- new_cell_store()
  cells <- with_notes(
    find_whole_table(data, check_asked(), forecast_cells, store)
  )$value
  data <- names(cells) %in% c("item", "origin", "horizon", "value", "part")
  empty <- which(is.na(loose_numbers(cells$horizon, cells$decimal)))
  empty <- empty[Reduce(`&`, lapply(cells[data], \(x) is_blank(x[empty])))]
  if (length(empty) > 0) cells[data] <- lapply(cells[data], `[`, -empty)
  if (length(cells$item) == 0) abort_lumpy("{.arg table} has no rows.", "data")
  items <- distinct_text(cells$item)
  distinct <- if (is.character(cells$origin)) distinct_text else distinct_values
  origins <- distinct(cells$origin)
  times <- plain_times(origins$values, "origin")$values
  found <- list(
    form = cells$form, above = cells$above, empty = empty,
    items = items$values, item = items$id, origins = unique(times),
    origin = match(times, unique(times))[origins$id],
    horizon = loose_numbers(cells$horizon, cells$decimal),
    value = loose_numbers(cells$value, cells$decimal)
  )
  part <- cells[["part"]] %||% rep(1L, length(found$item))
  if (found$form == "quantile") part <- loose_numbers(part, cells$decimal)
  parts <- distinct_values(part)
  found[c("parts", "part")] <- parts
  check_forecast_cells(found, is.character(cells$value))
  found
}

forecast_cells <- function(source, asked) {
  top <- tolower(source$top)
  header <- match(TRUE, rowSums(top == "origin" | top == "horizon") > 0, 1)
  names <- top[header, ]
  forms <- Filter(\(columns) all(columns %in% names), forecast_forms)
  wanted <- c("item", "origin", "horizon")
  if (!all(wanted %in% names) || length(forms) != 1) {
    abort_lumpy(c(
      "{.arg table} must have the columns {.field {wanted}}, and just one of:
       {.field forecast}; {.field draw} and {.field quantity}; {.field prob} and
       {.field quantile}.",
      x = "It has {quoted_few(source$top[header, nzchar(names)])}."
    ), "data")
  }
  at <- match(c(wanted, rev(forms[[1]])), names)
  skipped <- setdiff(seq_len(max(which(nzchar(names)))), at)
  cells <- source$read(header, skipped, at[3])[at]
  names(cells) <- c(wanted, "value", "part")[seq_along(at)]
  c(cells, list(
    form = names(forms), decimal = source$decimal,
    above = if (is.null(source$parts)) source$line(header) else 0
  ))
}

check_forecast_cells <- function(found, typed) {
  horizon <- found$horizon
  prob <- if (found$form == "quantile") found$parts else 0.5
  faults <- list(
    "has no item" = !nzchar(found$items)[found$item],
    "has no date or period number as its origin" =
      is.na(found$origins)[found$origin],
    "has no whole number from 1 as its horizon" = is.na(horizon) | horizon < 1 |
      horizon > limits$lead_time | horizon != floor(horizon),
    "has no probability above 0 and below 1" =
      (is.na(prob) | prob <= 0 | prob >= 1)[found$part],
    "has a value that is not a number" = typed & is.nan(found$value)
  )
  for (fault in names(faults)) {
    row <- match(TRUE, faults[[fault]])
    if (!is.na(row)) abort_row(found, row, fault)
  }
}

abort_row <- function(table, row, fault, hint = NULL) {
  # Empty rows were dropped, and count for the row's number.
  before <- table$above + sum(table$empty - seq_along(table$empty) < row)
  abort_lumpy(c(
    paste("Row", with_commas(before + row), "of the stored forecasts {fault}."),
    x = "It is for item {.val {table$items[table$item[row]]}}, from the origin
         {format(table$origins[table$origin[row]])}.",
    i = if (!is.null(hint)) "{hint}"
  ), "data")
}
