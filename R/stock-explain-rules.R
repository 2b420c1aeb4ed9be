# The sentences of explain_item() on what the policy decided.

in_time <- function(periods, x) {
  paste0(
    as_quantity(periods), " ", period_noun(x$calendar), if (periods != 1) "s"
  )
}

explain_level <- function(case) {
  plan <- case$plan
  least <- function(target, of) {
    sprintf(paste("the least that", of), as_percent(target))
  }
  meets <- "meets %s of the units at once"
  why <- switch(plan$rule,
    service_level = least(plan$target, "has a %s chance of no shortage"),
    fill_rate = least(plan$target, if (case$problem$count == "demands") {
      "meets %s of the demands in full"
    } else {
      meets
    }),
    min_fill_rate = paste0(
      least(plan[["min_fill_rate"]], meets), ", which is its floor"
    ),
    cost = "where one more would cost more to hold than it saves in shortages",
    optimised = if (isTRUE(plan$expected_fill_rate >= 0.9995)) {
      "since more would add next to nothing"
    } else {
      sprintf(
        "since at %s each, further money buys more service in other items",
        as_exact(plan[["price"]])
      )
    },
    "no price" = "for the catalogue's fill rate, since it has no price",
    obsolete = "since so long a silence means that it is no longer needed",
    "never sold" = "one typical order of its likes, since it has never sold",
    dormant = "since it has probably stopped selling, or has yet to start",
    "no cover" = "since there is no time to cover",
    "enough stock" = "which is enough, and it has that on hand or on order",
    min_level = "which is your minimum",
    max_level = "which is your maximum",
    shelf_life = "since more would probably expire unsold",
    end_date = "since an order would come after its demand ends",
    last_order = "for all the demand until its end, since no order can follow",
    min_order = "since a whole pack or minimum is too dear to hold any sooner",
    previous = "as in the last plan, since a change would gain little",
    "by hand" = paste0("set by hand", in_place_of(case, "stock_level"))
  )
  paste0(
    "The level is ", as_exact(plan$stock_level), ", ", why, ".",
    explain_service(
      plan$expected_fill_rate, plan$expected_service, "It should"
    ),
    explain_change(plan)
  )
}

explain_change <- function(plan) {
  before <- plan[["previous_level"]] %||% NA
  standing <- standing_levels(plan)
  paste0(
    if (isTRUE(has_changed(standing, plan$stock_level))) {
      sprintf(
        " That is for this review; its standing level is %s.",
        as_exact(standing)
      )
    },
    if (isTRUE(has_changed(standing, before))) {
      sprintf(" The last plan had %s%s.", as_exact(before), change_cause(plan))
    } else if (!is.na(before) && plan$rule != "previous") {
      " That is as in the last plan."
    }
  )
}

# Explains the reorder point, if it is more than one unit below the level.
explain_point <- function(case) {
  plan <- case$plan
  if (!isTRUE(plan$stock_level - plan[["reorder_point"]] > 1)) {
    return(NULL)
  }
  why <- if (case$by_hand$reorder_point) {
    "which was set by hand"
  } else if (isTRUE(plan[["order_cost"]] > 0)) {
    paste("since each order costs", as_exact(plan$order_cost))
  } else {
    "so that a whole pack or minimum has room"
  }
  sprintf(
    "It is ordered only at or below the reorder point of %s, %s.",
    as_exact(plan$reorder_point), why
  )
}

explain_service <- function(fill_rate, service, start) {
  if (isTRUE(service >= 0)) {
    sprintf(
      " %s meet %s of the units, with no shortage %s of the time.", start,
      as_percent(fill_rate, 0), as_percent(service)
    )
  }
}

explain_order <- function(case) {
  plan <- case$plan
  order <- plan[["order_quantity"]]
  differs <- abs(plan[["order_fill_rate"]] - plan$expected_fill_rate) >= 0.005
  really <- function(start) {
    if (isTRUE(differs)) {
      explain_service(plan$order_fill_rate, plan[["order_service"]], start)
    }
  }
  if (is.null(order) || is.na(order)) {
    return(trimws(really("In the long run, packs and minimums make it")))
  }
  source <- known_values(c(plan[["supplied_by"]], plan[["supplier"]]))
  paste0(
    "With ", as_exact(plan$on_hand), " on hand",
    if (isTRUE(plan[["reserved"]] > 0)) {
      paste0(", ", as_exact(plan$reserved), " reserved")
    }, explain_promised(plan), explain_transfers(plan),
    " and ", as_exact(plan$on_order), " on order",
    if (isTRUE(plan[["due_later"]] > 0)) " that can be counted on",
    ", order ", if (order > 0) as_exact(order) else "nothing",
    if (order > 0 && length(source) > 0) paste(" from", source[1]),
    sprintf(" (%s)", order_remark(case)),
    if (isTRUE(plan[["order_value"]] > 0)) {
      paste(", for", as_money(plan$order_value))
    }, ".", really("That should"), explain_later(plan)
  )
}

# Why the order differs from what the level needs, or NULL if it does not.
order_remark <- function(case) {
  plan <- case$plan
  need <- max(0, plan$stock_level - stock_position(plan))
  if (case$by_hand$order_quantity) {
    paste("set by hand; the level needs", as_exact(need))
  } else if (identical(plan[["order_rule"]], "next_review")) {
    paste("its next day to order is", format(plan$next_review))
  } else if (identical(plan[["order_rule"]], "last_order")) {
    paste("it cannot be ordered after", format(plan$last_order))
  } else if (isTRUE(plan[["put_off"]] > 0)) {
    paste(
      as_exact(plan$put_off), "put off,", put_off_causes[[plan$order_rule]]
    )
  } else if (isTRUE(plan[["brought_forward"]] > 0)) {
    paste(
      as_exact(plan$brought_forward),
      "brought forward to reach the supplier's minimum"
    )
  } else if (plan$order_quantity > need * (1 + 1e-6)) {
    paste(as_exact(need), "raised to the pack or minimum")
  }
}

explain_promised <- function(plan) {
  if (isTRUE(plan[["promised"]] > 0)) {
    paste0(", ", as_exact(plan$promised), " promised to customers in that time")
  }
}

explain_later <- function(plan) {
  if (isTRUE(plan[["promised_later"]] > 0)) {
    sprintf(
      " The %s promised to customers for later is left to a later order.",
      as_exact(plan$promised_later)
    )
  }
}

explain_transfers <- function(plan) {
  moved <- plan[["transferred"]] %||% 0
  if (moved != 0) {
    paste0(
      ", ", as_exact(abs(moved)), if (moved > 0) " from" else " for",
      " other locations"
    )
  }
}

# Why a product is held at the warehouse or at its branches.
explain_network <- function(case) {
  plan <- case$plan
  if (!is_network(plan)) {
    return(NULL)
  }
  share <- plan[["central_share"]] %||% NA
  cover <- plan$lead_time + plan$review_period
  wait <- ratio(plan$backlog * cover, plan$expected_demand)
  c(
    if (is.na(plan$supplied_by)) {
      "This is the warehouse, and that demand is the whole product's."
    } else if (isTRUE(wait > 0)) {
      sprintf(
        "It is supplied by %s, which keeps it waiting a further %s on average.",
        plan$supplied_by, in_time(wait, case$fit$data)
      )
    },
    if (isTRUE(share > 0)) {
      sprintf(
        paste(
          "The warehouse holds %s of the product's stock, since a unit there",
          "covers any branch through the supplier's lead time. The rest is at",
          "the branches, where it meets a demand at once."
        ),
        as_percent(share, 0)
      )
    } else if (!is.na(share)) {
      paste(
        "The warehouse holds none of the product, since a unit meets more",
        "demand on a branch's own shelf."
      )
    }
  )
}
