# What a project's plan would have done in the last third of its history, beside
# the company's current rules. Both start from an empty shelf. The limit on cash
# is one month's, so it is left out, unless the plan has no other goal.

# `given` is any fit that came from R.
replay_project <- function(x, settings, bounds, given = NULL) {
  terms <- project_terms(settings, x)
  optimised <- plan_verb(terms) != "plan"
  if (length(terms[["fill_rate"]]) > 1) {
    x$extra[["class target"]] <- terms$fill_rate
    terms$fill_rate <- "class target"
  }
  if (any(goal_terms %in% names(terms))) terms$cash <- NULL
  taken <- setdiff(verb_terms("replay"), c("on_hand", "optimise", "previous"))
  terms <- terms[intersect(names(terms), taken)]
  terms$overrides <- if (nrow(bounds) > 0) bounds[c("item", own_bound_terms)]
  holdout <- ceiling(nrow(x) / 3)
  own <- if (is.null(given)) as_arguments(settings[["fit"]])
  rows <- eval(rlang::call2(
    "backtest_stock", quote(x), list(plan = given %||% own), !!!terms,
    !!!as_arguments(settings[["current"]]),
    holdout = holdout, optimise = optimised, previous = TRUE
  ))
  rows <- plain_frame(rows, rows$method != "normal rule")
  first <- shift_calendar(x$calendar, nrow(x) - holdout)
  structure(rows, span = describe_span(first, holdout))
}
