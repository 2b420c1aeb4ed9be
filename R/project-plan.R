# From a project's catalogue to its plan, with what the planner has typed.

# A fit that was `given` from R has the method, whatever the settings say.
project_fit <- function(x, settings, given = NULL) {
  if (!inherits(given, "lumpy_fit")) {
    eval(rlang::call2("fit_demand", quote(x), !!!as_arguments(settings)))
  } else if (identical(x, given$data)) {
    given
  } else {
    fit_demand(x, given)
  }
}

# The name of the plan that follows a catalogue.
plan_name <- function(x) {
  format_period(x$calendar, nrow(x) + 1)
}

plan_verb <- function(terms) {
  has <- \(...) any(c(...) %in% names(terms))
  whole <- has("price") && has("fill_rate", "budget", "cash") &&
    !has("service_level", "shortage_cost")
  if (has("transfer_time")) {
    "network"
  } else if (check_flag(terms[["optimise"]] %||% whole, "optimise")) {
    "optimise"
  } else {
    "plan"
  }
}

# The arguments of the plan, with the targets of any classes.
project_terms <- function(settings, x) {
  terms <- as_arguments(settings[["plan"]])
  odd <- Filter(\(term) any(grepl("^[0-9][0-9e.,]* ?%?$", term)), terms)
  odd <- Filter(is.character, odd[!names(odd) %in% text_keys])
  for (name in names(odd)[!odd %in% names(x$extra)]) {
    abort_settings(c(
      "{.field {name}} is {.val {odd[[name]]}}, which is no number or column.",
      i = "Write numbers as in 25000 and 0.95."
    ))
  }
  if (length(settings$classes[["fill_rate"]]) > 0) {
    terms$fill_rate <- class_targets(settings$classes, terms[["fill_rate"]], x)
  }
  terms
}

class_targets <- function(classes, others, x) {
  data <- item_data(x)
  by <- check_choice(classes[["by"]], "by", names(data))
  targets <- unlist(classes[["fill_rate"]])
  if (!rlang::is_named(targets) || !is_plain_number(others)) {
    abort_settings(
      "classes need a {.field fill_rate} for each listed value, and one under
       {.field plan} for all other items."
    )
  }
  check_probability(targets, "fill_rate", single = FALSE)
  codes <- plain_codes(as_text(data[[by]]))
  absent <- names(targets)[!plain_codes(names(targets)) %in% codes]
  if (length(absent) > 0) {
    warn_lumpy("No item has {.val {absent}} in {.val {by}}.", "unmatched")
  }
  at <- match(codes, plain_codes(names(targets)), length(targets) + 1)
  unname(c(targets, others[1]))[at]
}

# What a plan takes over: the `last` plan's levels, and the planner's edits.
# Those are in the plan's `own` workbook if it has been written before, and else
# in the last one. Bounds that lumpy.yml gives do not outlast their line there.
carried_over <- function(last, own) {
  previous <- if (!is.null(last)) read_previous(last)
  planner <- if (!is.null(own)) read_previous(own) else previous
  table <- previous$table
  if (!is.null(table)) table[given_bounds] <- NA_real_
  list(
    previous = new_previous(table, planner$edits, FALSE, planner$accepted),
    typed = attr(own, "typed"), stock = if (!is.null(own)) stock_of(own)
  )
}

# The same with the edits that are `pending`: see read_pending().
with_pending <- function(carried, pending, x) {
  named <- function(edits) {
    lapply(edits, function(edit) {
      stats::setNames(edit, current_names(names(edit), x, say = invisible))
    })
  }
  bounds <- merge_edits(
    named(carried$previous$edits),
    named(pending[intersect(own_bound_terms, names(pending))])
  )
  carried$previous$edits <- Filter(length, lapply(bounds, \(x) x[!is.na(x)]))
  carried$typed <- named(Filter(length, carried$typed))
  carried$pending <- if (identical(pending[["plan"]], plan_name(x))) {
    named(pending[intersect(typed_columns, names(pending))])
  }
  carried
}

stock_of <- function(plan) {
  ordered <- (plan[["on_order"]] %||% 0) + (plan[["due_later"]] %||% 0)
  vctrs::data_frame(
    item = plan$item, on_hand = plan[["on_hand"]] %||% 0, ordered = ordered
  )
}

# The plan before the levels and orders that were typed.
untyped_plan <- function(fit, settings, previous) {
  terms <- project_terms(settings, fit$data)
  verb <- plan_verb(terms)
  moves <- if (verb != "network") terms[c("location", "transfer_cost")]
  terms[c("optimise", "previous", known_values(names(moves)))] <- NULL
  plan <- eval(rlang::call2(
    plan_functions[[verb]], quote(fit), !!!terms,
    previous = quote(previous)
  ))
  if (length(unlist(moves)) == 0 || is.null(terms[["on_hand"]])) {
    return(plan)
  }
  plan_transfers(
    plan, moves[["location"]],
    transfer_cost = moves[["transfer_cost"]] %||% 0
  )
}

# An order that was typed lapses once it shows in the stock or the open orders,
# or it would be placed twice.
with_typed_orders <- function(plan, carried) {
  typed <- carried$typed
  order <- typed[["order_quantity"]]
  if (length(order) > 0) {
    then <- carried$stock[match(names(order), carried$stock$item), ]
    now <- stock_of(plan)[match(names(order), plan$item), ]
    placed <- which(order > 0 & (
      now$ordered > then$ordered | now$on_hand >= then$on_hand + order
    ))
    again <- names(carried$pending[["order_quantity"]])
    placed <- placed[!now$item[placed] %in% again]
    if (length(placed) > 0) {
      warn_lumpy(
        "The order that you typed seems to have been placed, and is not
         repeated, for {quoted_few(now$item[placed], 5)}.", "placed"
      )
      typed$order_quantity <- order[-placed]
    }
  }
  typed <- lapply(merge_edits(typed, carried$pending), \(x) x[!is.na(x)])
  typed <- Filter(length, typed[intersect(names(typed), names(plan))])
  if (length(typed) == 0) plan else current_plan(with_typed(plan, typed))
}

# The planner's own bounds and orders for an item, or NA.
typed_for <- function(carried, item) {
  typed <- merge_edits(carried$typed, carried$pending)
  typed <- c(carried$previous$edits, typed)
  names <- rlang::set_names(c(own_bound_terms, "order_quantity"))
  lapply(names, \(name) edited_values(typed[[name]], item))
}

# A row for each item that has any of those.
typed_table <- function(carried) {
  edits <- c(carried$previous$edits, carried$typed, carried$pending)
  item <- as.character(unique(unlist(lapply(edits, names))))
  rows <- data.frame(item, lapply(typed_for(carried, item), as.double))
  rows[rowSums(!is.na(rows[-1])) > 0, ]
}
