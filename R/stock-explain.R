#' Why an item has its stock level
#'
#' A few sentences on the item's history, its forecast, the demand that the
#' level must cover, and the order, with any reason that [review_stock()] has to
#' look twice. `autoplot()` draws the history and the forecast beside the
#' distribution of that demand, with the level marked.
#'
#' @param fit A `lumpy_fit`; or a result of [plan_stock()] or
#'   [optimise_stock()], whose line is then explained as it stands.
#' @param item String or whole number: the item. It may be left out if there is
#'   only one.
#' @param ... For a fit, arguments of [plan_stock()].
#' @return A list of class `lumpy_explanation`, with the sentences as `text` and
#'   the item's row of the plan as `plan`.
#' @examples
#' y <- cbind(bolt = rep(c(0, 0, 3, 1), 6), seal = rep(c(2, 0), c(6, 18)))
#' why <- explain_item(fit_demand(y), "bolt", lead_time = 3, on_hand = 2)
#' why
#' autoplot(why)
#' @export
explain_item <- function(fit, item = NULL, ...) {
  if (!missing(fit) && is.data.frame(fit)) {
    plan <- check_plan(fit, "fit")
    check_dots(...)
  } else {
    plan <- plan_stock(fit, ...)
  }
  row <- pick_positions(
    item %||% seq_len(nrow(plan)), nrow(plan), as.character(plan[["item"]]),
    "item", "item"
  )
  check_one_item(row)
  case <- plan_case(plan[row, ], "fit")
  doubts <- review_case(case, min_value = 0)$reason
  planned <- !is.na(case$plan$stock_level)
  text <- c(
    explain_history(case),
    if (planned) {
      c(explain_demand(case), explain_level(case), explain_order(case$plan))
    },
    doubts
  )
  structure(
    list(item = case$plan$item, text = text, plan = case$plan),
    class = "lumpy_explanation"
  )
}

#' @rdname explain_item
#' @param x,object A result of `explain_item()`.
#' @export
print.lumpy_explanation <- function(x, ...) {
  print_wrapped("Item ", quoted(x$item), ":")
  print_wrapped(paste("*", x$text))
  invisible(x)
}

in_time <- function(periods, x) {
  paste0(
    as_quantity(periods), " ", period_noun(x$calendar), if (periods != 1) "s"
  )
}

explain_history <- function(case) {
  x <- case$fit$data
  past <- case$profile
  if (past$periods == 0) {
    return("No period of it is on record.")
  }
  if (past$demands == 0) {
    return(
      sprintf("It sold nothing in %s on record.", in_time(past$periods, x))
    )
  }
  sold <- which(x$values > 0)
  sizes <- x$values[sold]
  sprintf(
    paste(
      "It sold %s in %s, with a demand in %s of them: typically %s at a time,",
      "and at most %s. The last was in %s."
    ),
    as_quantity(sum(sizes)), in_time(past$periods, x),
    as_quantity(length(sold)), as_quantity(stats::median(sizes)),
    as_quantity(max(sizes)), format_period(x$calendar, max(sold))
  )
}

explain_demand <- function(case) {
  plan <- case$plan
  x <- case$fit$data
  terms <- plan_terms(plan)
  cover <- terms$lead_time + terms$review_period
  at <- function(...) case_levels(case, terms, ...)
  none <- at("level", 0)$service
  m <- multipliers_ahead(
    x, case$fit$spec$pattern, nrow(x), max(1, ceiling(cover)), 1L
  )
  c(
    paste0(
      "The stock must cover ", in_time(cover, x), ": a lead time of ",
      as_quantity(terms$lead_time), if (terms$lead_time_sd > 0) {
        paste(", give or take", as_quantity(terms$lead_time_sd))
      }, if (terms$review_period > 0) {
        paste(", and", as_quantity(terms$review_period), "until the next order")
      }, "."
    ),
    paste0(
      "Demand in that time is ", as_quantity(plan$expected_demand),
      " on average. ", if (none >= 0.05) {
        paste0(
          "There is a chance of ", as_percent(none, 0), " that there is none. "
        )
      }, "One time in 20 it is over ",
      as_quantity(at("service_level", 0.95)$level), "."
    ),
    if (abs(mean(m %||% 1) - 1) >= 0.1) {
      sprintf(
        "Seasons and events make that %s times the usual.", round(mean(m), 1)
      )
    }
  )
}

explain_level <- function(case) {
  plan <- case$plan
  level <- as_quantity(plan$stock_level)
  why <- switch(plan$goal,
    service_level = paste(
      "the least that has a", as_percent(plan$target), "chance of no shortage"
    ),
    fill_rate = paste(
      "the least that meets", as_percent(plan$target), "of the units at once"
    ),
    cost = "where one more would cost more to hold than it saves in shortages",
    optimised = if (isTRUE(plan$price > 0)) {
      paste0(
        "since at ", as_money(plan$price), " each, further money buys more ",
        "service in other items"
      )
    } else {
      "for the catalogue's fill rate, since it has no price"
    }
  )
  if (plan$stock_level == 0 && plan$status %in% c("obsolete", "no demand")) {
    why <- "since so long a silence means that it is no longer needed"
  }
  paste0(
    "The level is ", level, ", ", why, ".",
    if (!is.na(plan$expected_service)) {
      sprintf(
        " It should meet %s of the units, with no shortage %s of the time.",
        as_percent(plan$expected_fill_rate, 0),
        as_percent(plan$expected_service)
      )
    }
  )
}

explain_order <- function(plan) {
  order <- plan[["order_quantity"]]
  if (is.null(order) || is.na(order)) {
    return(NULL)
  }
  need <- plan$stock_level - plan$on_hand - plan$on_order
  paste0(
    "With ", as_quantity(plan$on_hand), " on hand and ",
    as_quantity(plan$on_order), " on order",
    if (isTRUE(plan[["due_later"]] > 0)) " that will come in time", ", order ",
    if (order > 0) as_quantity(order) else "nothing",
    if (isFALSE(is_as_planned(plan))) {
      paste0(" (set by hand; the level needs ", as_quantity(max(0, need)), ")")
    } else if (isTRUE(order > max(0, need) * (1 + 1e-9))) {
      paste0(" (", as_quantity(need), " raised to the pack or minimum)")
    },
    if (isTRUE(plan[["order_value"]] > 0)) {
      paste(", for", as_money(plan$order_value))
    }, "."
  )
}
