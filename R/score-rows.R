# The rows of a backtest, as `by` asks for them: for each method, one for each
# group of items, origin, horizon and probability.

time_dimensions <- c("origin", "horizon", "prob")

check_by <- function(by, x) {
  columns <- names(Filter(rlang::is_atomic, group_columns(x)))
  known <- c("method", "item", time_dimensions, "forecast", "class", columns)
  if (!is.character(by) || length(by) == 0) check_choice(by, "by", known)
  by <- unique(vapply(by, check_choice, "", "by", unique(known)))
  if ("forecast" %in% by && length(by) > 1) {
    abort_lumpy("{.code by = \"forecast\"} cannot be given with anything else.")
  }
  unname(by)
}

# The `labels` of the groups of items, and each item's `id` among them. Classes
# are those of the first `periods` periods.
scored_groups <- function(x, by, periods, threads) {
  names <- setdiff(by, c("method", "item", time_dimensions))
  columns <- group_columns(x)
  if ("class" %in% setdiff(names, names(columns))) {
    y <- core_demand(x, NULL, periods)
    columns$class <- demand_classes(cpp_profiles(y, threads, periods))
  }
  if ("item" %in% by) {
    labels <- item_frame(x, !!!columns[setdiff(names, names(x$keys))])
    return(list(labels = labels, id = seq_len(ncol(x))))
  }
  columns <- tibble::new_tibble(columns[names], nrow = ncol(x))
  labels <- vctrs::vec_sort(vctrs::vec_unique(columns))
  list(labels = labels, id = vctrs::vec_match(columns, labels))
}

# Sums terms of the items over their groups.
group_terms <- function(terms, groups) {
  count <- nrow(groups$labels)
  if (count == 1) {
    return(lapply(terms, sum))
  }
  if (identical(groups$id, seq_len(count))) {
    return(terms)
  }
  sums <- rowsum(do.call(cbind, terms), groups$id)
  lapply(asplit(sums, 2), as.vector)
}

# The `group`, `prob`, `horizon` and `origin` of each of a method's rows, as
# positions, in the order in which their terms are gathered.
row_positions <- function(design) {
  count <- \(name, n) seq_len(if (name %in% design$by) n else 1)
  expand.grid(
    group = seq_len(nrow(design$groups$labels)),
    prob = count("prob", length(design$probs)),
    horizon = count("horizon", design$h),
    origin = count("origin", length(design$ends)), KEEP.OUT.ATTRS = FALSE
  )
}

# `totals` has each method's terms, and `tied` a column for each method.
backtest_frame <- function(totals, tied, x, design, factors) {
  at <- row_positions(design)
  times <- list(
    origin = period_at(x$calendar, design$ends)[at$origin],
    horizon = at$horizon, prob = design$probs[at$prob]
  )[intersect(time_dimensions, design$by)]
  rows <- order(at$group, at$origin, at$horizon, at$prob)
  frames <- Map(function(terms, label) {
    more <- c(list(tied = unname(tied[, label])), lapply(factors, `[[`, label))
    scores <- score_frame(c(list(method = label), times), terms, more = more)
    labels <- vctrs::vec_slice(design$groups$labels, at$group)
    clash <- names(labels) %in% names(scores)
    names(labels)[clash] <- paste0(names(labels)[clash], "_key")
    vctrs::vec_slice(vctrs::vec_cbind(labels, scores), rows)
  }, totals, names(totals))
  vctrs::vec_rbind(!!!unname(frames))
}

# Which methods are tied with the best in each row. `losses` has a column for
# each method, in which items vary fastest, then probabilities, horizons and
# origins. As in add_cases(), an item is one case if its group has 20 or more.
tied_rows <- function(losses, design) {
  id <- design$groups$id
  count <- nrow(design$groups$labels)
  origins <- length(design$ends)
  slices <- nrow(losses) / length(id) / origins
  slice <- rep(seq_len(slices * origins) - 1, each = length(id))
  if ("origin" %in% design$by) {
    return(tied_within(losses, id + count * slice))
  }
  row <- id + count * (slice %% slices)
  few <- rep_len((tabulate(id) < 20)[id], length(slice))
  case <- seq_along(id) + length(id) * ifelse(few, slice, slice %% slices)
  tied_within(rowsum(losses, case, reorder = FALSE), row[!duplicated(case)])
}
