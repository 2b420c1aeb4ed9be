# The reasons of review_stock() to doubt a level, from the item's own history.

rests_on_history <- function(plan) {
  plan$stock_level > 0 & !plan$rule %in% c("by hand", "min_level")
}

total_sold <- function(profile) {
  replace(profile$size * profile$demands, profile$demands == 0, 0)
}

# The history's profile without its last `periods` periods. It always includes
# at least the first period.
profile_before <- function(x, periods) {
  y <- core_demand(x, NULL, nrow(x))
  cpp_profiles(y, check_threads(), max(1, nrow(x) - periods))
}

# An order of at least three times the next largest may or may not come again.
# It is reported as an outlier ("freak") if the level depends on it, and as a
# "spike" if it is recent and the level would not cover another.
large_orders <- function(case) {
  plan <- case$plan
  top <- case$largest
  x <- case$fit$data
  large <- top$first >= 3 * top$second & top$second > 0
  if (!any(large, na.rm = TRUE)) {
    return(NULL)
  }
  rows <- which(large & rests_on_history(plan))
  trimmed <- edited_levels(case, rows, top$period[rows], top$second[rows])
  outlier <- !is.na(trimmed) & trimmed <= 2 / 3 * plan$stock_level
  # An order from a season's peak is scaled down to the coming season.
  again <- top$first *
    pmin(1, coming_multipliers(plan, case$fit) / top$multiplier)
  spike <- large & !outlier & top$period > nrow(x) - latest_periods(x) &
    again >= 2 * pmax(plan$stock_level, top$second)
  when <- format_period(x$calendar, seq_len(nrow(x)))[top$period]
  vctrs::vec_rbind(
    findings(
      "freak", which(outlier), plan$stock_level - trimmed,
      "The level of %s rests on one order of %s in %s. At %s, in line with the
       next largest, the level would be about %s.",
      plan$stock_level, rough(top$first), when, rough(top$second),
      rough(trimmed)
    ),
    findings(
      "spike", which(spike), top$first - plan$stock_level,
      "An order of %s in %s is taken as a one-off, since the next largest is %s.
       If it is not, the level of %s is too low.",
      rough(top$first), when, rough(top$second), plan$stock_level
    )
  )
}

# Sales in a period that was mostly out of stock are scaled up to a whole
# period, which magnifies any noise or error in them. This finds the levels that
# depend on such sales.
scaled_sales <- function(case) {
  plan <- case$plan
  x <- case$fit$data
  out <- stockouts_until(x, nrow(x))
  recent <- out$period > nrow(x) - latest_periods(x)
  out <- out[recent & out$value > 0.5 & out$value < 1, ]
  if (NROW(out) == 0) {
    return(NULL)
  }
  out <- marks_by_item(out, ncol(x))
  out <- out[which(rests_on_history(plan)[out$item]), ]
  without <- edited_levels(case, out$item, out$period, NA)
  findings(
    "scaled", which(without <= 2 / 3 * plan$stock_level),
    plan$stock_level - without,
    "The level of %s rests on sales while it was mostly out of stock, scaled up.
     Without them it would be about %s.",
    plan$stock_level, rough(without)
  )
}

# The levels that the plan's goal would give if the history had `values` at
# these `items` and `periods`. The other items' levels are NA.
edited_levels <- function(case, items, periods, values) {
  levels <- rep(NA_real_, nrow(case$plan))
  rows <- unique(items)
  if (length(rows) == 0) {
    return(levels)
  }
  some <- some_items(case, case$plan[rows, ])
  some$fit$data$values[cbind(periods, match(items, rows))] <- values
  some$fit <- with_data(some$fit, some$fit$data)
  found <- solve_case(some, some$problem$goal, target = own_targets(some))
  replace(levels, rows, found$stock_level)
}

weak_histories <- function(case) {
  plan <- case$plan
  past <- case$profile
  x <- case$fit$data
  level <- plan$stock_level
  age <- past$periods - past$leading
  total <- total_sold(past)
  years <- 3 * periods_a_year(x$calendar, 12)
  old <- profile_before(x, years)
  lately <- total - total_sold(old)
  faded <- nrow(x) > years & past$periods - old$periods >= 2 / 3 * years &
    level > 5 * pmax(1, lately) & total > 2 * lately
  kind <- rep(NA_character_, nrow(plan))
  kind[which(faded)] <- "faded"
  sold <- total * pmax(1, 12 / past$periods)
  kind[which(past$demands < 3 | level > sold)] <- "thin"
  kind[total > 0 & profile_before(x, latest_periods(x))$demands == 0] <- "new"
  kind[off_season_items(plan, case$fit)] <- "off season"
  kind[plan$status == "stale"] <- "stale"
  kind[plan$status == "forecast lags demand"] <- "lagging"
  kind[kind %in% "thin" & past$periods == 0] <- "unseen"
  rows <- function(name) which(kind == name & rests_on_history(plan))
  unit <- period_noun(x$calendar)
  vctrs::vec_rbind(
    findings(
      "thin", rows("unseen"), level,
      "No history: the level of %s rests on the other items.", level
    ),
    findings(
      "thin", rows("thin"), level,
      "Thin history: the level of %s rests on %s sold in all, in %s of %s %ss.",
      level, total, past$demands, past$periods, unit
    ),
    findings(
      "faded", rows("faded"), level,
      "Faded: the level of %s rests on old demand. It sold %s in the last %s
       %ss.",
      level, pmax(0, round(lately, 6)), years, unit
    ),
    findings(
      "off season", rows("off season"), level,
      "Off season: the level of %s is for a demand that is unlikely to come
       before the next delivery.",
      level
    ),
    findings(
      "new", rows("new"), level,
      "New: the level of %s rests on the last %s, since it first sold.",
      level, counted_periods(age, x)
    ),
    findings(
      "stale", rows("stale"), level,
      "Stale: the level of %s rests on old data, since the latest is missing.",
      level
    ),
    findings(
      "lagging", rows("lagging"), level,
      "Recent demand is above the forecast, and the level of %s is too low.",
      level
    )
  )
}
