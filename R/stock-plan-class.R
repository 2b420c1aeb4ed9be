# A plan is a tibble with these attributes. Grouped and rowwise tibbles drop
# attributes at every step, so the class is there to put them back.

plan_attributes <- c(
  "format", "fit", "request", "planned", "transfers", "summary"
)

# Formats 1 and 2 have these in place of the request.
old_attributes <- c("deliveries", "lost_sales", "cash")

as_plan <- function(frame, carried) {
  if (!is.data.frame(frame)) {
    return(frame)
  }
  for (name in intersect(c(plan_attributes, old_attributes), names(carried))) {
    attr(frame, name) <- carried[[name]]
  }
  class(frame) <- union("lumpy_plan", class(frame))
  frame
}

# Some of a plan's rows and columns, as a plain tibble without its attributes.
plain_frame <- function(plan, rows = NULL, columns = names(plan)) {
  frame <- as.list(plan)[intersect(columns, names(plan))]
  frame <- tibble::new_tibble(frame, nrow = nrow(plan))
  if (is.null(rows)) frame else vctrs::vec_slice(frame, rows)
}

#' @rawNamespace S3method("[", lumpy_plan, keep_plan)
#' @rawNamespace S3method(dplyr::dplyr_col_modify, lumpy_plan, keep_plan)
#' @rawNamespace S3method(dplyr::dplyr_row_slice, lumpy_plan, keep_plan)
#' @rawNamespace S3method(dplyr::group_by, lumpy_plan, keep_plan)
#' @rawNamespace S3method(dplyr::rowwise, lumpy_plan, keep_plan)
#' @rawNamespace S3method(dplyr::ungroup, lumpy_plan, keep_plan)
keep_plan <- function(x, ...) {
  as_plan(NextMethod(), attributes(x))
}

#' @rawNamespace S3method("[<-", lumpy_plan, keep_assigned)
#' @rawNamespace S3method("[[<-", lumpy_plan, keep_assigned)
#' @rawNamespace S3method("$<-", lumpy_plan, keep_assigned)
#' @rawNamespace S3method("names<-", lumpy_plan, keep_assigned)
keep_assigned <- function(x, ..., value) {
  as_plan(NextMethod(), attributes(x))
}

#' @rawNamespace S3method(dplyr::dplyr_reconstruct, lumpy_plan, keep_template)
keep_template <- function(data, template) {
  as_plan(NextMethod(), attributes(template))
}
