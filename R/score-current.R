# The levels and reorder points that a company uses today, which
# backtest_stock() replays beside the methods.

# The problem that replays today's levels, or NULL if none were given. It keeps
# the times, opening stock, packs, prices and costs, and drops the planner's
# rules, such as bounds and cash.
current_problem <- function(problem, level, point, x) {
  if (is.null(level)) {
    if (is.null(point)) {
      return(NULL)
    }
    abort_lumpy("{.arg current_reorder_point} needs {.arg current_level} too.")
  }
  if (!is.null(problem$terms[["branch"]])) {
    abort_lumpy("{.arg current_level} cannot be replayed in a network.")
  }
  level <- optional_values(level, "current_level", x)
  point <- optional_values(
    point %||% NA, "current_reorder_point", x,
    blank = Inf, min = -1
  )
  above <- such_items(point > level & is.finite(point), x)
  if (!is.null(above)) {
    warn_lumpy(c(
      paste0(
        "{.arg current_reorder_point} is above the level for ", above, "."
      ),
      i = "Those are ordered up to the level after any demand."
    ), "contradiction")
  }
  kept <- c(
    time_terms, "on_hand", "pack_size", "min_order", "price", "holding_cost",
    "shortage_cost", "order_cost"
  )
  problem$terms <- c(
    problem$terms[intersect(kept, names(problem$terms))],
    list(stock_level = level, gap = pmax(0, level - point))
  )
  untied(problem)
}

# Replays today's levels, and appends their rows to `replay`. `runs` has the
# methods' records, as new_replay() takes them.
with_current <- function(replay, runs, problem, actual, from, by, x) {
  if (is.null(problem)) {
    return(replay)
  }
  given <- replace(problem, "goal", "by hand")
  sums <- cpp_simulate(given, actual, from, nrow(x), NULL)$record
  loss <- if (problem$goal == "cost") replay_loss(sums, problem) else NA_real_
  rows <- replay_frame("current", problem, sums, loss, by, x)
  structure(
    vctrs::vec_restore(
      vctrs::vec_rbind(tibble::as_tibble(replay), rows), replay
    ),
    saving = if (by == "method") {
      vctrs::vec_rbind(!!!unname(Map(
        method_saving, names(runs), runs, list(sums), list(problem)
      )))
    }
  )
}

# Compares a method's `records` with `today`'s, on the items that both ran
# alike.
method_saving <- function(method, records, today, problem) {
  same <- today$periods > 0 & records[[1]]$periods == today$periods
  row_of <- function(record) {
    record <- lapply(record, replace, !same, NA)
    replay_frame(method, problem, record, NA_real_, "method", NULL)
  }
  stock_savings(vctrs::vec_rbind(!!!lapply(records, row_of)), row_of(today))
}

# The stock that each method needs to reach the fill rate of `today`,
# interpolated between the method's targets. If every target gives a higher fill
# rate, it is the least stock that any of them held.
stock_savings <- function(replay, today) {
  held <- if (is.null(today[["stock_value"]])) "mean_stock" else "stock_value"
  methods <- unique(replay$method)
  needed <- vapply(methods, function(method) {
    own <- replay[replay$method == method & !is.na(replay$achieved_fill_rate), ]
    if (nrow(own) == 0) {
      return(NA_real_)
    }
    stats::approx(
      c(-1, own$achieved_fill_rate), c(min(own[[held]]), own[[held]]),
      today$achieved_fill_rate,
      ties = min
    )$y
  }, 0, USE.NAMES = FALSE)
  tibble::tibble(
    method = methods, fill_rate = today$achieved_fill_rate,
    current = today[[held]], needed = needed, saving = today[[held]] - needed
  )
}
