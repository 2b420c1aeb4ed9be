# The method "auto" chooses for each item by the rule that Petropoulos and
# Kourentzes (2015) give, and tsintermittent's idclass() calls PKa.

auto_methods <- c("ses", "croston", "sba")

# The method for each item, as an index into `auto_methods`, judged from the
# first `periods` periods. An item with under two demands has no class, and gets
# SBA.
auto_choices <- function(y, periods, threads) {
  past <- cpp_profiles(y, threads, periods)
  interval <- (past$periods - past$idle) / past$demands
  choice <- ifelse(interval <= 1, 1, 2 + (past$cv2 > 2 - 1.5 * interval))
  replace(choice, past$demands < 2, 3)
}

# Calls run(spec) on all items for each method that was chosen, and merges the
# results so that each item has those of its own method. run() returns a matrix
# with a column per item, or a list of vectors.
by_choice <- function(choice, spec, run) {
  take <- function(all, own, items) {
    if (is.list(all)) {
      return(Map(take, all, own, list(items)))
    }
    cells <- rep(items, each = length(all) / length(items))
    replace(all, cells, own[cells])
  }
  result <- NULL
  for (k in unique(choice)) {
    one <- replace(spec, "method", auto_methods[k])
    one$tuning$free <- intersect(spec$tuning$free, method_factors(one$method))
    own <- run(one)
    result <- if (is.null(result)) own else take(result, own, choice == k)
  }
  result
}

auto_state <- function(y, periods, window, spec, threads) {
  choice <- auto_choices(y, window, threads)
  state <- by_choice(choice, spec, function(spec) {
    cpp_smooth_state(y, periods, window, spec, threads)
  })
  state$size[choice == 1] <- state$interval[choice == 1] <- NA
  c(state, list(choice = choice))
}
