# A fill rate is a share of the demand that comes, however unlikely that is. So
# it keeps stock through an off season, which a planner should know.

# For each item of a plan, the ratio of its expected demand to what it would be
# without seasons and events.
coming_multipliers <- function(plan, fit) {
  if (is.null(fit$spec$pattern)) {
    return(rep(1, nrow(plan)))
  }
  cover <- plan$lead_time + plan$review_period
  plan$expected_demand / (cover * fit$state$rate)
}

off_season_items <- function(plan, fit) {
  which(plan$stock_level > 0 & coming_multipliers(plan, fit) < 0.1)
}

warn_off_season <- function(plan, fit) {
  if (is.null(fit$spec$pattern)) {
    return()
  }
  idle <- sum(plan$stock_level[off_season_items(plan, fit)])
  share <- idle / sum(plan$stock_level, na.rm = TRUE)
  if (isTRUE(share > 0.25)) {
    warn_lumpy(c(
      "{as_percent(share)} of the stock is for items that are off season until
       after the next delivery.",
      i = "A fill rate covers a demand however unlikely it is. A service level,
           or costs, would let that stock run down."
    ), "off_season")
  }
}
