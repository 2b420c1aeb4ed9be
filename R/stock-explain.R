#' Why an item has its stock level
#'
#' @description
#' `explain_item()` says in a few sentences how one item came to have its level
#' and its order:
#'
#' ```r
#' why <- explain_item(plan, "00417")
#' why
#' autoplot(why)
#' ```
#'
#' The sentences cover the item's history, the demand that the level must cover,
#' the rule that set the level, and the order. They end with any reason that
#' [review_stock()] has to check the item.
#'
#' `autoplot()` draws the history and the forecast beside the distribution of
#' the demand to be covered, with the level marked. With lost sales, it marks
#' the stock that is expected once the order has arrived.
#'
#' @param fit A `lumpy_fit`, which is planned first; or a [plan][lumpy-plan],
#'   whose row is explained as it stands.
#' @param item String or whole number: the item. It may be left out if there is
#'   only one.
#' @param ... For a fit, arguments of [plan_stock()]; or with a `budget`,
#'   `cash` or `optimise = TRUE`, of [optimise_stock()].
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
    plan <- current_plan(fit, "fit")
    check_dots(...)
  } else {
    plan <- plan_as_asked(fit, ...)
  }
  row <- pick_positions(
    item %||% seq_len(nrow(plan)), nrow(plan), as.character(plan[["item"]]),
    "item", "item"
  )
  check_one_item(row)
  case <- plan_case(plan[row, ], "fit")
  review <- review_case(case, min_value = 0)
  planned <- !is.na(case$plan$stock_level)
  text <- c(
    explain_history(case),
    if (!is.na(case$plan$expected_demand)) explain_demand(case),
    if (planned) {
      c(
        explain_level(case), explain_network(case), explain_point(case),
        explain_order(case)
      )
    },
    review$reason[!review$kind %in% c("edited", "put off", "early", "capped")]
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

# The parts of the time that a level is for: the `wait` until the day to order,
# the `lead` time, and the `review` period, which for a last order lasts until
# the demand ends.
cover_parts <- function(case) {
  plan <- case$plan
  terms <- case$problem$terms
  wait <- terms[["order_delay"]] %||% 0
  review <- plan$review_period
  if (is.infinite(supplied_until(case))) {
    rest <- end_times(terms, case$fit$data) - wait - plan$lead_time
    review <- max(review, rest[is.finite(rest)])
  }
  c(wait = wait, lead = plan$lead_time, review = review)
}

# The time whose demand the stock must meet. It is all of that, or with lost
# sales only the cycle after the order arrives.
covered_time <- function(case) {
  parts <- cover_parts(case)
  cycle <- if (isTRUE(parts[["review"]] > 0)) parts[["review"]] else 1
  if (has_lost_sales(case$plan)) min(sum(parts), cycle) else sum(parts)
}

# The mean demand in covered_time(), from what the engine `found`.
covered_demand <- function(case, found) {
  if (has_lost_sales(case$plan)) {
    return(found$rate * covered_time(case))
  }
  found$expected_demand
}

explain_demand <- function(case) {
  plan <- case$plan
  x <- case$fit$data
  parts <- cover_parts(case)
  cover <- sum(parts)
  sd <- plan[["lead_time_sd"]] %||% 0
  empty <- case_levels(case, 0)
  high <- case_levels(case, target = 0.95)
  m <- multipliers_ahead(
    x, case$fit$spec$pattern, nrow(x), max(1, ceiling(cover)), 1L
  )
  c(
    paste0(
      "The stock must cover ", in_time(cover, x), ": ",
      if (parts[["wait"]] > 0) {
        paste0(as_quantity(parts[["wait"]]), " until its day to order, ")
      }, "a lead time of ", as_quantity(plan$lead_time),
      if (sd > 0) paste(", give or take", as_quantity(sd)),
      if (parts[["review"]] > 0) {
        paste(
          ", and", as_quantity(parts[["review"]]), "until",
          if (plan$rule %in% "last_order") "its end" else "the next order"
        )
      }, "."
    ),
    if (has_lost_sales(plan)) {
      paste0(
        "Sales that are not met at once are lost, so this order is only for ",
        "the last ", in_time(covered_time(case), x),
        ", on top of whatever is left by then."
      )
    },
    paste0(
      "Demand in that time is ", as_quantity(covered_demand(case, empty)),
      " on average. ", if (empty$expected_service >= 0.05) {
        sprintf(
          "There is a chance of %s that there is none. ",
          as_percent(empty$expected_service, 0)
        )
      }, if (high$rule != "end_date") {
        paste0("One time in 20 it is over ", as_quantity(high$stock_level), ".")
      }
    ) |> trimws(),
    if (!is.na(plan[["end_date"]] %||% NA)) {
      paste0("No demand is counted after ", format(plan$end_date), ".")
    },
    if (abs(mean(m %||% 1) - 1) >= 0.1) {
      sprintf(
        "Seasons and events make that %s times the usual.", round(mean(m), 1)
      )
    }
  )
}
