#' @rdname demand
#' @export
item_data <- function(x, ...) {
  check_dots(...)
  x <- to_demand(x)
  extra <- as.list(x$extra)
  names(extra)[names(extra) == "item"] <- "item_data"
  vctrs::vec_cbind(item_frame(x), !!!extra, .name_repair = "unique")
}
