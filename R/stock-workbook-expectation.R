# A plan's expectation as three hidden sheets of its workbook, so that it can be
# scored without its fit: see stock-expectation.R. They cover a month, or fewer
# periods if the plan is large.

expectation_sheets <- function(case) {
  x <- case$fit$data
  n <- ncol(x)
  month <- ceiling(periods_a_year(x$calendar, 12) / 12)
  h <- max(1, min(month, 2e5 %/% n))
  expectation <- plan_expectation(case, h)
  expected <- vctrs::data_frame(
    item = rep(expectation$items, each = h), forecast = c(expectation$forecast)
  )
  periods <- vctrs::data_frame(
    period = x$calendar$period, start = as.double(future_periods(x, h))
  )
  supply <- expectation[["supply"]]
  if (is.null(supply) || nrow(supply) >= 2^20) {
    return(list(Expected = expected, Periods = periods))
  }
  blocks <- over_drawn_service(expectation, function(drawn, items) {
    means <- \(values) c(colMeans(aperm(values, c(2, 1, 3))))
    list(
      means = vctrs::new_data_frame(lapply(drawn[service_measures], means)),
      totals = lapply(drawn, rowSums, dims = 2)
    )
  })
  totals <- Reduce(\(a, b) Map(`+`, a, b), lapply(blocks, `[[`, "totals"))
  so_far <- lapply(totals, \(x) lower.tri(diag(h), diag = TRUE) %*% x)
  usual <- replace(expectation$usual, is.infinite(expectation$usual), NA)
  supply$item <- expectation$items[supply$item]
  list(
    Expected = vctrs::vec_cbind(
      expected, vctrs::vec_rbind(!!!lapply(blocks, `[[`, "means")),
      until = rep(expectation$until, each = h), usual = rep(usual, each = h)
    ),
    Periods = vctrs::vec_cbind(
      periods, !!!chance_ranges(so_far),
      lost_sales = expectation$lost_sales
    ),
    Supply = supply
  )
}

# The reverse, from the sheets as read(name) gives them. The result also has
# `history`, a catalogue of its items that ends where the plan's did. NULL if
# the sheets are not there, or have been changed.
read_expectation <- function(read) {
  expected <- read("Expected")
  periods <- read("Periods")
  h <- NROW(periods)
  items <- unique(code_text(expected[["item"]]))
  if (!is_whole_expectation(expected, periods, items)) {
    return(NULL)
  }
  cells <- \(name) matrix(as.double(expected[[name]]), h)
  start <- periods$start[1]
  if (periods$period[1] != "index") start <- as_date(start)
  calendar <- shift_calendar(new_calendar(periods$period[1], start), -1)
  expectation <- list(
    items = items, forecast = cells("forecast"),
    history = new_demand(matrix(NA_real_, 1, length(items)), calendar, items)
  )
  supply <- read("Supply")
  if (!all(c(service_measures, "until", "usual") %in% names(expected)) ||
    !identical(names(supply), c("item", "time", "quantity"))) {
    return(expectation)
  }
  supply <- vctrs::data_frame(
    item = match(code_text(supply$item), items),
    time = loose_numbers(supply$time), quantity = loose_numbers(supply$quantity)
  )
  usual <- cells("usual")[1, ]
  supply <- supply[stats::complete.cases(supply), ]
  c(expectation, list(
    supply = supply[order(supply$item, supply$time), ],
    until = cells("until")[1, ], usual = replace(usual, is.na(usual), Inf),
    lost_sales = isTRUE(as.logical(periods[["lost_sales"]][1])),
    expected = lapply(rlang::set_names(service_measures), cells),
    ranges = periods[grep("_(low|high)$", names(periods))]
  ))
}

is_whole_expectation <- function(expected, periods, items) {
  numbers <- \(table) !any(vapply(table[-1], is.character, NA))
  all(
    length(items) > 0, "forecast" %in% names(expected),
    identical(code_text(expected[["item"]]), rep(items, each = NROW(periods))),
    isTRUE(periods[["period"]][1] %in% c("index", period_choices)),
    isTRUE(is.finite(periods[["start"]][1])), numbers(expected)
  )
}
