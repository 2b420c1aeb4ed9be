# From lines of item, time and quantity to the periods x items matrix.

# A column as its distinct values, in order of appearance, and each row's
# position among them. Parsing then costs one step per value, not per row.
distinct <- function(x) {
  id <- vctrs::vec_group_id(x)
  list(values = vctrs::vec_slice(x, vctrs::vec_unique_loc(id)), id = id)
}

index_items <- function(keys) {
  found <- distinct(vctrs::new_data_frame(as.list(keys)))
  labels <- lapply(found$values, as.character)
  list(
    id = found$id, names = do.call(paste, c(unname(labels), sep = " / ")),
    keys = if (length(keys) > 1) tibble::as_tibble(found$values)
  )
}

build_demand <- function(items, times, quantity, period) {
  dates <- times$values
  calendar <- calendar_from(dates, period %||% infer_period(dates))
  position <- as.integer(position_of(calendar, dates))
  values <- cpp_tabulate(
    position[times$id], items$id, quantity, max(position),
    length(items$names), 0
  )
  values <- floor_returns(values, items$names, "quantity")
  new_demand(values, calendar, items$names, items$keys)
}
