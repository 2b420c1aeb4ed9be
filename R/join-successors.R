# Passes the demand, stock-outs, events and orders of replaced items to their
# successors.

# Each item's code in the column `key`, or its whole name if `key` is "".
codes_under <- function(x, key) {
  if (nzchar(key)) as_text(x$keys[[key]]) else demand_items(x)
}

# Applies those replacements in `pairs` whose old codes are in the catalogue. An
# item that is renamed loses its item data unless `keep_data` is TRUE.
with_replacements <- function(x, pairs, keep_data = TRUE) {
  before <- demand_items(x)
  renamed <- x
  for (key in intersect(c(names(x$keys), ""), pairs$key)) {
    renamed <- with_new_codes(renamed, pairs[pairs$key == key, ], key)
  }
  after <- demand_items(renamed)
  moved <- which(after != before)
  if (length(moved) == 0) {
    return(x)
  }
  if (!keep_data && !is.null(x$extra)) {
    renamed$extra <- vctrs::vec_assign(x$extra, moved, vctrs::vec_init(x$extra))
  }
  idle <- cpp_profiles(submatrix(x$values, seq_len(nrow(x)), moved), 1L)$idle
  ranked <- c(setdiff(seq_along(after), moved), moved[order(idle)])
  successor <- ranked[match(after, after[ranked])]
  merge_into_successors(renamed, successor)
}

# Items' names after the catalogue's replacements.
successor_names <- function(names, x) {
  follow <- function(codes, key) {
    pairs <- x$replaced[x$replaced$key == key, ]
    at <- match(codes, pairs$old)
    ifelse(is.na(at), codes, pairs$new[at])
  }
  if (!is.null(x$keys)) {
    parts <- strsplit(names, " / ", fixed = TRUE)
    keyed <- which(lengths(parts) == length(x$keys))
    names[keyed] <- join_keys(lapply(seq_along(x$keys), function(k) {
      follow(vapply(parts[keyed], `[`, "", k), names(x$keys)[k])
    }))
  }
  follow(names, "")
}

with_new_codes <- function(x, pairs, key) {
  codes <- codes_under(x, key)
  at <- match(codes, pairs$old)
  if (all(is.na(at))) {
    return(x)
  }
  codes[!is.na(at)] <- pairs$new[at[!is.na(at)]]
  if (nzchar(key)) {
    x$keys[[key]] <- codes
    codes <- join_keys(lapply(x$keys, as_text))
  }
  replace(x, "items", list(codes))
}

# Merges each item into the item at position `successor`, which is its own
# position if it stays. Demand is summed. The marks of the old item are used
# before the successor's first demand, and the successor's own from then on.
merge_into_successors <- function(x, successor) {
  kept <- which(successor == seq_along(successor))
  merged <- which(successor %in% successor[-kept])
  y <- submatrix(x$values, seq_len(nrow(x)), merged)
  sold <- t(!is.na(y) & y > 0)
  launch <- rep(1, ncol(x))
  launch[merged] <- ifelse(rowSums(sold) > 0, max.col(sold, "first"), nrow(x))
  old <- setdiff(merged, kept)
  pass_on <- function(marks, ongoing) {
    marks <- with_ongoing(
      marks, ongoing[ongoing$item %in% old, ], nrow(x), ncol(x)
    )
    if (NROW(marks) == 0 || marks$item[1] == 0) {
      return(marks)
    }
    to <- successor[marks$item]
    stays <- (to == marks$item) == (marks$period >= launch[to])
    new_marks(to[stays], marks$period[stays], marks$value[stays])
  }
  x$stockouts <- pass_on(x$stockouts, x$ongoing)
  for (name in names(x$events)) {
    event <- relative_to_successors(
      x$events[[name]], old, successor[old], nrow(x)
    )
    x$events[[name]] <- replace(
      event, "marks", list(pass_on(event$marks, event$ongoing))
    )
  }
  for (book in intersect(order_books, names(x))) {
    x[[book]]$lines$item <- successor[x[[book]]$lines$item]
  }
  sums <- rowsum(t(y), successor[merged], na.rm = TRUE)
  sums[rowsum(1 * t(!is.na(y)), successor[merged]) == 0] <- NA
  x <- slice_demand(x, seq_len(nrow(x)), kept)
  x$values[, match(as.integer(rownames(sums)), kept)] <- t(sums)
  dimnames(x$values) <- NULL
  x
}

# The marks of a price are differences from the item's last price. This restates
# those of the `old` items as differences from their successors' last prices.
relative_to_successors <- function(event, old, successors, periods) {
  level <- \(items) event$levels$value[match(items, event$levels$item)]
  by <- level(old) - level(successors)
  moved <- which(by != 0)
  if (length(moved) > 0) {
    event$last <- max(event$last, periods)
    event$marks <- shift_marks(event$marks, old[moved], by[moved], event$last)
  }
  event
}
