#' @rdname demand
#' @export
item_data <- function(x, ...) {
  check_dots(...)
  if (!missing(x) && inherits(x, "lumpy_fit")) x <- x$data
  x <- to_demand(x)
  extra <- as.list(x$extra)
  names(extra)[names(extra) == "item"] <- "item_data"
  vctrs::vec_cbind(item_frame(x), !!!extra, .name_repair = "unique")
}

#' Add stock, prices or lead times to a catalogue or a fit
#'
#' Joins the columns of another table to the items, by their codes and never by
#' their order. A column replaces one of the same name. Its name can then be
#' given to [plan_stock()] or [optimise_stock()].
#'
#' The table is joined on each of the catalogue's keys that it has, so a price
#' per product serves all its stores. A key is found by its name, or else as the
#' column that holds its codes. Codes that have lost their leading zeros still
#' match.
#'
#' Items that the table lacks get `NA`, and so does an item whose rows disagree
#' or that has several rows of stock; one warning counts both. Rows of other
#' items are left out.
#'
#' @param x A [demand] object, anything that [as_demand()] takes, or a
#'   `lumpy_fit`.
#' @param data A data frame, or the path of a file that [read_demand()] can
#'   open, with a row per item.
#' @param ... Arguments of [read_demand()] that say how to read `data`: `item`
#'   (its key columns, in the order of the catalogue's), `filter`, `decimal`,
#'   `skip`, `sheet`, `sep`, `encoding`, `quote` and `header`.
#' @return `x`, with the columns added. [item_data()] shows them.
#' @examples
#' sales <- as_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 4)))
#' stock <- data.frame(part = c("seal", "bolt"), on_hand = c(1, 8), weeks = 2:3)
#' sales <- add_item_data(sales, stock)
#' item_data(sales)
#' plan_stock(fit_demand(sales), lead_time = 2, on_hand = "on_hand")
#' @export
add_item_data <- function(x, data, ...) {
  if (missing(x)) check_is_data(x, "x")
  UseMethod("add_item_data")
}

#' @export
add_item_data.default <- function(x, data, ...) {
  x <- to_demand(x)
  asked <- asked_of_dots(
    rlang::enquos(...), c("item", "filter", "decimal", "skip", file_arguments)
  )
  keys <- item_keys(x)
  asked$find <- function(top, asked) find_item_table(top, keys, asked)
  read <- function(table, asked) read_item_table(table, keys, asked)
  found <- if (!missing(data) && is.data.frame(data)) {
    read(find_table(list(frame_source(data)), asked), asked)
  } else if (!missing(data) && rlang::is_string(data)) {
    use_file(check_path(data, "data"), asked, read)
  } else {
    abort_argument(data, "data", "a data frame, or the path of a file")
  }
  warn_not_joined(found, demand_items(x))
  columns <- replace(as.list(x$extra), names(found$columns), found$columns)
  x$extra <- tibble::as_tibble(columns)
  x
}

# The catalogue's keys as text, named for their columns.
item_keys <- function(x) {
  if (!is.null(x$keys)) {
    return(lapply(x$keys, as_text))
  }
  name <- x$reading[["item"]]
  if (!rlang::is_string(name)) name <- "item"
  stats::setNames(list(demand_items(x)), name)
}

warn_not_joined <- function(found, items) {
  problems <- c(
    if (length(found$absent) > 0) {
      "{.arg data} lacks {counted(length(found$absent), 'item')}, such as
       {.val {items[found$absent[1]]}}."
    },
    if (length(found$disputed) > 0) {
      "Rows disagree on {.val {found$disputed_columns}} for
       {counted(length(found$disputed), 'item')}, such as
       {.val {items[found$disputed[1]]}}. Add them up first, or choose with
       {.arg filter}."
    }
  )
  if (length(problems) > 0) {
    warn_lumpy(c(problems, i = "Those values are NA."), "missing")
  }
}
