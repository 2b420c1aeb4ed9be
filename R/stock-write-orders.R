#' Write a workbook of orders for each supplier
#'
#' @description
#' `write_orders()` writes the plan's purchases as one Excel workbook for each
#' supplier, which can be sent as it is:
#'
#' ```r
#' write_orders(plan, "orders/january")
#' ```
#'
#' A workbook has that supplier's lines, with their codes, descriptions,
#' quantities in units and packs, prices, totals and the dates on which they are
#' wanted. It has nothing of your stock, your forecasts or other suppliers.
#'
#' @details
#' A line is wanted when its lead time ends, counted from the first day after
#' the history, or from its `next_review`. A plan with several keys, such as
#' product and warehouse, has a column for each. A network's transfers are not
#' purchases, and are left out.
#'
#' Each file is named after its supplier, with `_` for any character that a
#' file's name cannot have. Lines with no supplier go to `No supplier.xlsx`. A
#' file of the same name is replaced, and any other stays, so use a new folder
#' for each plan.
#' @inheritParams write_plan
#' @param folder String: the folder, which is made if it does not exist.
#' @return The paths of the files, named by supplier, invisibly.
#' @examples
#' fit <- fit_demand(cbind(bolt = c(0, 2, 0, 1), seal = c(5, 0, 0, 0)))
#' plan <- plan_stock(fit, 2, on_hand = 0, price = 4, supplier = c("A", "B"))
#' basename(write_orders(plan, tempfile()))
#' @export
write_orders <- function(plan, folder, ..., columns = NULL) {
  check_dots(...)
  case <- bare_case(plan)
  check_has_stock(case$plan)
  folder <- path.expand(check_string(folder, "folder"))
  lines <- purchase_lines(case, item_columns_shown(case, columns))
  rows <- which(is_bought(case$plan))
  supplier <- order_suppliers(case$plan)
  names <- sort(unique(supplier), method = "radix")
  make_folder(folder)
  paths <- file.path(folder, sprintf("%s.xlsx", safe_file_names(names)))
  groups <- split(rows, match(supplier, names))
  for (k in seq_along(names)) {
    write_order(lines[groups[[k]], ], names[k], paths[k])
  }
  if (length(rows) == 0) inform_lumpy("The plan orders nothing.")
  invisible(stats::setNames(paths, names))
}

# The supplier of each line that is bought.
order_suppliers <- function(plan) {
  supplier <- rep_len(as_text(plan[["supplier"]] %||% NA), nrow(plan))
  replace(supplier, !nzchar(supplier), "No supplier")[which(is_bought(plan))]
}

# A line for each row of the plan. Its attribute `codes` names the keys.
purchase_lines <- function(case, described) {
  plan <- case$plan
  x <- case$fit$data
  ids <- lapply(x$keys %||% list(item = plan$item), as_text)
  pack <- plan[["pack_size"]]
  if (!is.null(pack)) pack[pack %in% 0] <- NA
  lines <- vctrs::data_frame(
    !!!ids, !!!described,
    quantity = plan$order_quantity, pack_size = pack,
    packs = if (!is.null(pack)) plan$order_quantity / pack,
    price = plan[["price"]], value = plan[["order_value"]],
    order_date = plan[["next_review"]], wanted = wanted_dates(case),
    .name_repair = quiet_names
  )
  structure(lines, codes = names(ids))
}

# The day, or the period, in which each order's lead time ends.
wanted_dates <- function(case) {
  x <- case$fit$data
  terms <- case$problem$terms
  lead <- case$plan$lead_time
  delay <- terms[["order_delay"]] %||% 0
  day <- day_ahead(x, lead + delay)
  if (is_dated(x$calendar)) {
    unit <- terms$lead_unit %||% "period"
    end <- lead_time_ends(lead, unit, x$calendar, nrow(x)) +
      day_ahead(x, delay) - day_ahead(x, 0)
    day <- ifelse(is.na(end), day, end)
  }
  as_calendar_time(x, day)
}

write_order <- function(lines, supplier, path) {
  codes <- attr(lines, "codes")
  lines <- lines[order(lines[[1]], method = "radix"), ]
  lines <- Filter(\(column) !all(is.na(column)), lines)
  lines <- vctrs::vec_cbind(
    supplier = if (supplier != "No supplier") supplier, lines,
    .name_repair = quiet_names
  )
  if (!is.null(lines[["value"]])) {
    total <- vctrs::vec_init(lines)
    total[[1]] <- "Total"
    total$value <- sum(lines$value)
    lines <- vctrs::vec_rbind(lines, total)
  }
  table <- sheet_table(as_plain_table(lines))
  write_workbook(
    list(Order = table), path, list(Order = table_sheet(table, codes, FALSE))
  )
}
