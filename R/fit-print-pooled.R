# What the pooled model learned, in a planner's words.

describe_pooled <- function(model, unit) {
  if (is.null(model)) {
    return("Its forecasts are from an earlier version of the model.")
  }
  m <- as.list(model)
  if (m$sold == 0) {
    return("The catalogue has no demand to learn from.")
  }
  number <- function(x) with_commas(signif(x, 2))
  percent <- function(x) paste0(number(100 * x), "%")
  periods <- function(x) paste0(number(x), " ", unit, "s")
  year <- periods_in_year[setdiff(unit, "year")][1]
  span <- if (is.na(year)) 12 else year
  within <- function(chance) percent(1 - (1 - chance)^span)
  each <- if (is.na(year)) paste("In", periods(span)) else "In a year"
  growth <- round(100 * expm1(m$growth * min(span, m$span)))
  trend <- if (growth == 0) {
    "stay the same"
  } else {
    paste0(if (growth < 0) "fall" else "rise", " by ", abs(growth), "%")
  }
  sizes <- paste0("sell about ", number(m$size), " units at a time")
  bulk <- round(100 * m$bulk)
  sizes <- if (bulk == 0) {
    paste("Items", sizes)
  } else {
    paste0(
      100 - bulk, "% of the items ", sizes, " and the rest about ",
      number(m$size * m$bulk_factor)
    )
  }
  c(
    "Learned from the catalogue:",
    paste0("* ", c(
      paste0(
        "A typical item starts out selling in ",
        percent(sin(min(max(m$centre, 1 / 16), 1) * pi / 2)^2), " of ", unit,
        "s."
      ),
      paste0(sizes, ", give or take ", percent(m$noise), " in each order."),
      paste0(
        each, ", ", within(m$death), " of the items stop selling, ",
        within(m$launch), " of those not selling start, and ", within(m$jump),
        " jump to another pace."
      ),
      paste0(
        "Items are paused for ", percent(m$pause / (m$pause + m$resume)),
        " of the time, for about ", periods(1 / m$resume), " at a stretch."
      ),
      paste0(
        each, ", order sizes ", trend,
        " on average, and shift sharply for ", within(m$shift),
        " of the items. One order in ", number(1 / m$freak),
        " is of a one-off size."
      )
    ))
  )
}
