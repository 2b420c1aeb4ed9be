# Which methods in a backtest are tied with the best, and which of them to fit.

# `losses` has a column per method and a row per independent case, such as an
# item. The cases are in groups, numbered from 1. Returns a row for each group,
# of whether each method is tied with the best, by a paired t test at 95% on the
# cases that all scored. A method with no score is not tied, unless no method
# has a score.
tied_within <- function(losses, group) {
  scored <- rowsum(1 - is.na(losses), group) > 0
  common <- rowSums(is.na(losses)) == rowSums(!scored)[group]
  losses[is.na(losses) | !common] <- 0
  n <- c(rowsum(as.double(common), group))
  best <- max.col(replace(-rowsum(losses, group), !scored, -Inf), "first")
  excess <- losses - losses[cbind(seq_along(group), best[group])]
  mean <- rowsum(excess, group) / n
  squares <- rowsum(common * (excess - mean[group, , drop = FALSE])^2, group)
  counts <- unique(n)
  critical <- stats::qt(0.975, pmax(1, counts - 1))[match(n, counts)]
  near <- n < 2 | mean <= critical * sqrt(squares / (n * (n - 1)))
  `rownames<-`(scored & near | rowSums(scored) == 0, NULL)
}

tied_with_best <- function(losses) {
  tied_within(losses, rep(1L, nrow(losses)))[1, ]
}

# The cases that every method scored, ignoring methods that scored none.
common_cases <- function(losses) {
  rowSums(is.na(losses)) == sum(colSums(!is.na(losses)) == 0)
}

common_means <- function(losses, counts) {
  rows <- common_cases(losses)
  sums <- function(x) colSums(x[rows, , drop = FALSE])
  ratio(sums(losses), sums(counts))
}

# Sorts the scores, best first. If a method failed on some items, the scores on
# the cases that all share (the attribute "common") are used instead.
ranked <- function(scores, x) {
  common <- attr(x, "common")[names(scores)]
  if (!all(is.na(common))) scores[] <- common
  sort(scores, na.last = TRUE)
}

# Adds one origin's losses to the cases of the t test. One item's errors are
# correlated between origins, so each item is one case. With under 20 items that
# gives too few, and each item at each origin is a case.
add_cases <- function(cases, losses) {
  if (length(losses) < 20) c(cases, losses) else (cases %||% 0) + losses
}

# The order of preference among tied methods: first those that lower their
# forecast when an item stops selling, and last the benchmarks.
preferred_methods <- c(
  "pooled", "hes", "tsb", "imapa", "adida", "ses", "esld", "sy", "sba", "sbj",
  "auto", "croston", "ma", "ls", "function", "wss", "empirical", "mean",
  "naive", "zero"
)

# The label of the method to fit. `scores` are sorted, best first.
winner <- function(scores, x) {
  tied <- tied_labels(scores, x)
  methods <- vapply(attr(x, "settings")[tied], \(s) check_method(s$method), "")
  failed <- tied %in% attr(x, "errors")$method
  tied[order(failed, match(methods, preferred_methods))[1]]
}

# The labels of the best method and those tied with it. If the user has removed
# all the tied methods from the result, only the best that is left is returned.
tied_labels <- function(scores, x) {
  tied <- names(which(attr(x, "tied") %||% logical()))
  best <- names(scores)[1]
  if (best %in% tied) intersect(names(scores), tied) else best
}

winning_settings <- function(scores, x) {
  known <- !is.na(scores[1]) &&
    all(names(scores) %in% names(attr(x, "settings")))
  if (!known) {
    abort_lumpy(c(
      "The backtest has no winner to fit.",
      i = "Give {.arg method} as a name, such as {.val hes}."
    ))
  }
  if ("item" %in% names(x)) {
    inform_lumpy(c(
      "The backtest is by item, but one method is fitted to all:
       {.val {winner(scores, x)}}, the best overall.",
      i = "One item's few held-out periods would pick its winner by chance."
    ))
  }
  attr(x, "settings")[[winner(scores, x)]]
}

print_ties <- function(scores, x) {
  tied <- tied_labels(scores, x)
  if (!is.null(attr(x, "common"))) {
    print_wrapped("These are over the items on which no method failed.")
  }
  if (is.na(scores[1])) {
    print_wrapped("Nothing could be scored, so there is no winner to fit.")
  } else if (length(tied) > 1) {
    print_wrapped(
      "These cannot be told apart: ", toString(tied), ". Of them, ",
      "fit_demand() takes ", winner(scores, x), ", the safest."
    )
  }
}
