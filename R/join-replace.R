#' Let a new part number inherit an old one's history
#'
#' When one part number supersedes another, `replace_items()` adds the old
#' item's demand to the new item's and drops the old item. The new item is then
#' forecast from their combined history.
#'
#' ```r
#' sales <- replace_items(sales, old = "A1", new = "A2")
#' sales <- replace_items(sales, "supersessions.csv")
#' ```
#'
#' @details
#' Several old items may be replaced by one new item. Chains are followed to
#' their end: if B replaces A and C replaces B, then C gets the demand of both.
#' `update()` and `accuracy()` count later sales of an old number as sales of
#' the new one.
#'
#' The new item keeps its own item data, so stock that is held under the old
#' number is not counted. If the new item is not in the catalogue yet, the old
#' item that sold most recently is renamed, and keeps all its data.
#'
#' The old item's stock-outs and events apply until the new item's first demand,
#' and the new item's own apply from then on. Open orders pass to the new item,
#' also if they are added later.
#'
#' @inheritParams fit_demand
#' @param old,new Character vectors, or numeric codes: the items, and what
#'   replaced each. With several keys they may be the codes of one key, such as
#'   the product, which is then replaced in every store. Without `new`, `old` is
#'   a data frame or the path of a file, with a column for each.
#' @param ... For a table, arguments of [read_demand()] that say how to read it.
#'   `item` names the columns of the old codes and of the new, in that order.
#' @return A [demand] object.
#' @examples
#' sales <- cbind(A1 = c(4, 5, 0, 0), A2 = c(0, 1, 6, 4), B = c(1, 0, 0, 2))
#' replace_items(sales, old = "A1", new = "A2")
#' @export
replace_items <- function(x, old, new, ...) {
  x <- to_demand(x)
  if (missing(new) && !missing(old)) {
    asked <- asked_of_caller(names(old), rlang::enquos(...), table_arguments)
    old <- check_table(old, "old")
    pairs <- read_any(
      old, asked, find_replacements, read_replacements,
      joining_call("replace_items", old, "old")
    )$value$pairs
    old <- pairs[[1]]
    new <- pairs[[2]]
  } else {
    check_dots(...)
  }
  old <- check_codes(old, "old")
  new <- check_codes(new, "new")
  if (!length(new) %in% c(1, length(old))) {
    abort_lumpy("{.arg new} must have one code, or one for each of {.arg old}.")
  }
  pairs <- as_known(x, tibble::tibble(old = old, new = new))
  x$replaced <- follow_chains(unique(vctrs::vec_rbind(x$replaced, pairs)))
  with_replacements(x, x$replaced)
}

# A table whose `item` has the columns of the old codes and of the new.
find_replacements <- function(source, asked) {
  table <- with_given_roles(find_header(source, asked), asked, "item")
  at <- columns_of(table, c("text", "number"), setdiff(table$hint, "label"))
  says <- \(...) at[has_words(table$names[at], any_word(...))]
  new <- says("new|neue?r?|to|by|successor|replacement|nuevo|nouveau")
  old <- setdiff(
    says("old|alte?r?|from|previous|superseded|replaced|obsolete"), new
  )
  ways <- list(c(old, new), c(setdiff(at, new), new), c(old, setdiff(at, old)))
  named <- lengths(list(old, new, old)) == 1
  table$item <- table[["item"]] %||% Find(\(x) length(x) == 2, ways[named])
  if (length(table[["item"]]) != 2) {
    abort_columns(
      "Cannot tell which column has the old codes, and which the new.", table,
      "Give {.arg item} those two, in that order.",
      answers = if (length(at) > 1) {
        column_answers(table, list(at[1:2], at[2:1]), "item")
      }
    )
  }
  places <- columns_of(table, hints = "place")
  if (length(places) > 0 && is.null(asked$item)) {
    ask_user(
      "Column {.val {table$names[places]}} cannot be used: a code is replaced in
       every place, unless it has all of its keys, as in {.val A1 / North}.",
      column_answers(table, list(table$item), "item")
    )
  }
  replace(table, "time", list(integer()))
}

# The old codes and the new. A row with no new code replaces nothing.
read_replacements <- function(table, asked) {
  codes <- row_codes(apply_filter(with_columns(table, asked), asked))
  pairs <- lapply(codes, `[`, nzchar(codes[[1]]) & nzchar(codes[[2]]))
  first <- vapply(pairs, \(codes) quoted(codes[1]), "")
  list(pairs = pairs, gives = paste("pairs such as", first[1], "to", first[2]))
}

check_codes <- function(x, arg) {
  usable <- !missing(x) && is.null(dim(x)) &&
    (is.character(x) || is.factor(x) || is_plain_number(x))
  text <- if (usable) as_text(x)
  if (length(text) == 0 || !all(nzchar(text))) {
    abort_argument(x, arg, "codes of items")
  }
  unname(text)
}

# Adds to the pairs the `key` whose codes they match best, and respells each
# code as the catalogue has it.
as_known <- function(x, pairs) {
  keys <- c("", names(x$keys))
  old <- plain_codes(pairs$old)
  found <- vapply(
    keys, \(key) sum(old %in% plain_codes(codes_under(x, key))), 0
  )
  pairs$key <- keys[which.max(found)]
  known <- unique(c(codes_under(x, pairs$key[1]), x$replaced$old))
  for (part in c("old", "new")) {
    at <- match_codes(pairs[[part]], known)
    pairs[[part]][!is.na(at)] <- known[at[!is.na(at)]]
  }
  unknown <- setdiff(pairs$old, c(known, pairs$new))
  if (all(pairs$old %in% unknown)) {
    abort_lumpy(c(
      "{.arg old} must have items of the catalogue.",
      x = "There is no item {.val {unknown[1]}}."
    ))
  }
  if (length(unknown) > 0) {
    warn_lumpy(
      "{.arg old} has {counted(length(unknown), 'item')} that the catalogue
       lacks, such as {.val {unknown[1]}}.", c("unmatched", "missing")
    )
  }
  pairs
}

follow_chains <- function(pairs) {
  twice <- pairs$old[duplicated(pairs[c("old", "key")])]
  if (length(twice) > 0) {
    abort_lumpy(c(
      "{.arg old} must give each item one replacement.",
      x = "{.val {twice[1]}} has {.val {pairs$new[pairs$old == twice[1]]}}."
    ))
  }
  # Each round doubles the length of the chains that are followed.
  for (round in seq_len(ceiling(log2(nrow(pairs))) + 1)) {
    at <- match(pairs$new, pairs$old)
    pairs$new[!is.na(at)] <- pairs$new[at[!is.na(at)]]
  }
  circle <- pairs$new[pairs$new %in% pairs$old]
  if (length(circle) > 0) {
    abort_lumpy(
      "{.arg old} and {.arg new} go in a circle, through {.val {circle[1]}}."
    )
  }
  pairs
}
