# What the pooled model learned, in a planner's words.

describe_pooled <- function(model, unit) {
  if (is.null(model)) {
    return("Its forecasts are from an earlier version of the model.")
  }
  m <- as.list(model)
  if (m$largest == 0) {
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
  exposure <- typical_exposure(m)
  trend <- if (growth == 0) {
    "stay the same"
  } else {
    paste0(if (growth < 0) "fall" else "rise", " by ", abs(growth), "%")
  }
  c(
    "Learned from the catalogue:",
    paste0("* ", c(
      paste0(
        "A typical item starts out selling in ",
        percent(sin(min(max(m$centre, 1 / 16), 1) * pi / 2)^2), " of ", unit,
        "s."
      ),
      paste0(
        describe_sizes(m, number), ", give or take ", percent(m$noise),
        " in each order."
      ),
      paste0(
        each, ", ", within(m$death), " of the items stop selling, and ",
        within(m$launch), " of those not selling start."
      ),
      paste0(
        each, ", order sizes ", trend, " on average, and ",
        percent(-expm1(-m$settle * exposure * span)),
        " of a swing in them fades."
      ),
      paste0(
        "One order in ", number(1 / (m$outlier * exposure)),
        " is of a one-off size."
      )
    ))
  )
}

# If sizes differ between items by factors of ten, the median would mislead.
describe_sizes <- function(m, number) {
  if (m$size_variance > log(10)^2) {
    return("Each item sells its own amount at a time")
  }
  units <- number(if (m$whole > 0) max(1, round(m$size)) else m$size)
  noun <- if (units == "1") "unit" else "units"
  paste("Items sell about", units, noun, "at a time")
}

# A line for each covariate, with the values whose sizes differ most.
describe_covariates <- function(spec, x) {
  used <- vapply(spec$effects, `[[`, "", "column")
  vapply(spec$covariates, function(column) {
    if (!column %in% used) {
      return(paste0("* ", quoted(column), " says nothing more of the sizes."))
    }
    effect <- spec$effects[[match(column, used)]]
    ends <- c(which.min(effect$mean), which.max(effect$mean))
    at <- effect$knots[ends]
    if (isTRUE(effect$log)) at <- exp(at)
    values <- if (is.null(at)) {
      vapply(effect$labels[ends], quoted, "")
    } else if (inherits(x$extra[[column]], "Date")) {
      format(as_date(round(at)))
    } else {
      vapply(signif(at, 2), as_exact, "")
    }
    sprintf(
      "* Demands are %s times as large where %s is %s as where it is %s.",
      with_commas(signif(exp(diff(effect$mean[ends])), 2)), quoted(column),
      values[2], values[1]
    )
  }, "", USE.NAMES = FALSE)
}
