# Groups of items that may share seasons and event effects. A grouping splits
# the items by the keys or item columns named in `by`. If `by` is empty, the
# whole catalogue is one group.

group_columns <- function(x) {
  c(as.list(x$keys), as.list(x$extra))
}

check_groups <- function(groups, x) {
  if (is.null(groups)) {
    return(as.character(names(x$keys)))
  }
  check_item_columns(groups, "groups", x)
}

check_item_columns <- function(names, arg, x) {
  known <- names(Filter(rlang::is_atomic, group_columns(x)))
  if (!is.character(names) || !all(names %in% known)) {
    abort_lumpy(c(
      "{.arg {arg}} must be names of keys or item columns.",
      x = if (is.character(names)) {
        "There is no column {.val {setdiff(names, known)[1]}}."
      },
      i = if (length(known) > 0) "The catalogue has {.val {known}}.",
      i = "{.fn add_item_data} joins a column to the items by their names."
    ))
  }
  unique(as.vector(names))
}

# The groups' sorted `labels`, and each item's `group` as an index into them.
# The index is 0 for an item with a blank in a `by` column, and for every item
# if the catalogue lacks one of those columns.
item_groups <- function(x, by) {
  if (length(by) == 0 || !all(by %in% names(group_columns(x)))) {
    return(list(labels = "", group = rep(1L * (length(by) == 0), ncol(x))))
  }
  columns <- vctrs::new_data_frame(group_columns(x)[by])
  id <- vctrs::vec_group_id(columns)
  text <- lapply(columns[!duplicated(id), , drop = FALSE], as_text)
  names <- replace(join_keys(text), !Reduce(`&`, lapply(text, nzchar)), NA)
  labels <- sort(unique(names), method = "radix")
  list(labels = labels, group = match(names, labels, 0L)[id])
}

# The groupings to learn from, coarse to fine: the whole catalogue, then each
# column of `groups`, followed by its crossing with the columns before it. A
# grouping is dropped if it repeats an earlier one, or if its groups average
# under 1.5 items (5 for a crossing). Each has a `sample` of up to 1,000 of its
# groups.
shared_groupings <- function(x, groups) {
  count <- vapply(groups, \(by) length(item_groups(x, by)$labels), 0)
  groups <- groups[order(count)]
  crossed <- lapply(seq_along(groups), utils::head, x = groups)
  choices <- unique(c(list(character()), rbind(as.list(groups), crossed)))
  all <- lapply(choices, function(by) {
    grouping <- item_groups(x, by)
    sample <- evenly(length(grouping$labels), 1000)
    c(grouping, list(by = by, own = FALSE, sample = sample))
  })
  splits <- lapply(all, \(g) match(g$group, g$group))
  size <- vapply(all, \(g) sum(g$group > 0) / max(1, length(g$labels)), 0)
  least <- c(0, 1.5, 5)[pmin(lengths(choices), 2) + 1]
  all[!duplicated(splits) & size >= least]
}

# Each item as a group of its own.
own_grouping <- function(x, periods, threads) {
  list(
    labels = demand_items(x), group = seq_len(ncol(x)), by = character(),
    own = TRUE,
    sample = sample_items(x, periods, sample_size(periods, 1e5), threads)
  )
}
