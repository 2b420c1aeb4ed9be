# What a new plan says of levels that rest on little evidence, and of tables
# that do not fit each other.

# A level is far beyond anything sold if it is over `far_beyond` times all that
# its item has sold. A plan speaks up if doubtful levels hold `much_money`, as a
# share of all.
far_beyond <- 5
much_money <- 0.25

doubt_levels <- function(plan) {
  fit <- attr(plan, "fit")
  request <- attr(plan, "request")
  past <- cpp_profiles(fit$data$values, request$threads)
  money <- plan[["stock_value"]] %||% plan$stock_level
  share_of <- function(rows) {
    ratio(sum(money[rows], na.rm = TRUE), sum(money, na.rm = TRUE))
  }
  thin <- isTRUE(share_of(past$demands < 5) > much_money)
  far <- far_levels(plan, past, request$terms[["idle_limit"]])
  if (isTRUE(share_of(far) > much_money)) {
    warn_far_levels(plan, far[order(-money[far])], share_of(far))
  }
  doubt_tables(plan, past)
  warn_dormant(plan)
  if (request$goal != "optimised") report_unsold(plan)
  if (thin && lacks_prices(fit, plan[["price"]], past$size)) {
    column <- Filter(rlang::is_string, list(request$given$price, "price"))[[1]]
    code <- paste("covariates =", deparse(column))
    inform_lumpy(c(
      "The size of a demand here depends on the item's price, which the fit does
       not know. Dear items with little history may be overstocked.",
      i = paste0("Fit with {.code ", escape_braces(code), "}.")
    ))
  }
}

# Warns if the stock or the open orders that came from a table are over 20
# years' demand, in all or for most of the items that have any. A year counts
# for at least one demand.
doubt_tables <- function(plan, past) {
  x <- attr(plan, "fit")$data
  given <- attr(plan, "request")$given
  units <- list(
    on_hand = if (is.character(given[["on_hand"]])) plan$on_hand,
    on_order = if (!is.numeric(given[["on_order"]])) {
      plan[["on_order"]] + (plan[["due_later"]] %||% 0)
    }
  )
  for (arg in names(Filter(\(units) any(units > 0, na.rm = TRUE), units))) {
    year <- past$size *
      pmax(1, past$demands / past$periods * periods_a_year(x$calendar, 12))
    years <- units[[arg]] / year
    sold <- which(years >= 0)
    overall <- max(
      sum(units[[arg]][sold]) / sum(year[sold]),
      stats::median(years[which(years > 0)]), 0,
      na.rm = TRUE
    )
    if (overall > 20) {
      worst <- which.max(units[[arg]] * (years > 20))
      warn_lumpy(c(
        "{capitalised(argument_words(arg))} is about {rough(overall)} years'
         demand, so its table may have been misread.",
        x = paste0(
          "Item {.val {plan$item[worst]}} has ", as_exact(units[[arg]][worst]),
          ", and uses about {rough(year[worst])} a year."
        ),
        i = "Check its column and its unit, and that no running balance was
             added up."
      ), "proportion")
    }
  }
}

# The share of the expected demand that lies with the levels set by a `rule`.
demand_under <- function(plan, rule) {
  rate <- attr(plan, "planned")$rate
  ratio(sum(rate[which(plan$rule == rule)]), sum(rate, na.rm = TRUE))
}

warn_dormant <- function(plan) {
  share <- demand_under(plan, "dormant")
  if (isTRUE(share > 0.05)) {
    items <- such_items(plan$rule %in% "dormant", attr(plan, "fit")$data)
    warn_lumpy(c(
      paste0("For want of recent sales, no stock is planned for ", items, "."),
      x = "Such items start now and then, and have {as_percent(share, 0)} of the
           expected units. If you know that one will, give it a minimum level.",
      i = "{.code keep_obsolete = TRUE} stocks them all."
    ), "dormant")
  }
}

# An optimised plan says what it leaves out in its own report.
report_unsold <- function(plan) {
  share <- demand_under(plan, "never sold")
  if (isTRUE(share > 0.1)) {
    inform_lumpy(c(
      "Items that have never sold are expected to have {as_percent(share, 0)} of
       the demand. They get one typical order each, which is less than the goal
       asks for.",
      i = "A {.arg min_fill_rate} or a {.arg min_level} stocks them further."
    ))
  }
}

# The rows whose levels are far beyond anything sold. A history that is shorter
# than the time to cover is scaled up to it. An item that has never sold is
# taken to have sold a `typical` order.
far_levels <- function(plan, past, typical) {
  rows <- which(plan$stock_level > far_beyond * pmax(1, total_sold(past)))
  past <- lapply(past, `[`, rows)
  sold <- ifelse(past$demands > 0, total_sold(past), typical[rows] %||% 0)
  cover <- plan$lead_time[rows] + plan$review_period[rows]
  sold <- sold * pmax(1, cover / pmax(1, past$periods))
  rows <- rows[plan$stock_level[rows] > far_beyond * sold]
  rows[rests_on_history(lapply(plan[c("stock_level", "rule")], `[`, rows))]
}

warn_far_levels <- function(plan, rows, share) {
  request <- attr(plan, "request")
  spec <- attr(plan, "fit")$spec
  warn_lumpy(c(
    "{counted(length(rows), 'level')} of over {far_beyond} times all that the
     item has sold hold{if (length(rows) == 1) 's' else ''}
     {as_percent(share, 0)} of the stock. The largest is
     {as_exact(plan$stock_level[rows[1]])}, for {.val {plan$item[rows[1]]}}.",
    i = if (request$count == "units" && request$goal != "cost") {
      "A target in units chases rare, large orders. Give a {.arg fill_rate} with
       {.code count = \"demands\"}."
    },
    i = if (spec$method == "pooled" && is.null(spec$covariates)) {
      "Give {.fn fit_demand} the price or the unit of measure as
       {.arg covariates}."
    },
    i = "A lower target or a {.arg max_level} limits them, and
         {.fn review_stock} lists them."
  ), "evidence")
}

# Whether the fit is pooled without covariates, and the `price` would explain a
# tenth of the variance of its items' log `sizes`.
lacks_prices <- function(fit, price, sizes) {
  if (fit$spec$method != "pooled" || !is.null(fit$spec$covariates) ||
    is.null(price)) {
    return(FALSE)
  }
  sold <- which(sizes > 0)
  sold <- sold[evenly(length(sold), 1e4)]
  sizes <- log(sizes[sold])
  bands <- covariate_bands(price[sold])
  isTRUE(shrunk_means(sizes, bands$band)$spread > 0.1 * stats::var(sizes))
}
