# How this month's tables differ from those that an earlier run recorded.

# What a run records of a table.
table_facts <- function(table) {
  list(
    section = table$section, key = as.character(table$key),
    checksum = table[["checksum"]] %||% "",
    columns = setdiff(table_columns(table), ""),
    total = table[["table"]]$total, values = table[["table"]]$filtered
  )
}

facts_before <- function(table, record) {
  Find(function(facts) {
    facts$section == table$section && facts$key == table$key
  }, record$tables)
}

# The total of each period, as the record has it.
sales_by_period <- function(x) {
  totals <- rowSums(x$values, na.rm = TRUE)
  names(totals) <- format_period(x$calendar, seq_len(nrow(x)))
  as.list(utils::tail(totals, 60))
}

# It is an error if a column has gone that the settings use. The plan takes a
# column from the last table that has it.
check_columns_kept <- function(tables, settings, records) {
  record <- if (length(records) > 0) records[[length(records)]]
  computed <- Filter(\(table) is.null(table$paths), tables)
  used <- c(
    unlist(settings[c("fit", "plan", "classes", "workbook", "erp")]),
    unlist(lapply(computed, \(table) formula_columns(table$settings)))
  )
  for (table in rev(Filter(\(table) !is.null(table$paths), tables))) {
    now <- table_columns(table)
    own <- c(unlist(table$settings), formula_columns(table$settings))
    before <- as.character(facts_before(table, record)$columns)
    before <- setdiff(before, names(table$settings[["compute"]]))
    gone <- before[before %in% c(own, used) & is.na(match_columns(before, now))]
    if (length(now) > 0 && length(gone) > 0) {
      abort_lumpy(c(
        "The file {table$name} no longer has the column{?s} {.val {gone}}.",
        i = "Its columns are {quoted_few(now)}.",
        i = "Export it as before, or change the name in lumpy.yml."
      ), "data")
    }
    used <- setdiff(used, now)
  }
}

# `records` is from records_for(), and `facts` are the tables' own.
warn_of_differences <- function(tables, facts, x, settings, records) {
  held <- unlist(settings$plan[terms_with("today", TRUE)])
  before <- records$last %||% records$own
  for (k in seq_along(tables)) {
    table <- tables[[k]]
    warn_if_stale(table, facts[[k]], records$last, held)
    then <- facts_before(table, before)
    warn_new_values(table, facts[[k]]$values, then$values)
    leeway <- c(stock = 1.5, orders = 3)[table$section]
    warn_far(
      paste("The total of", table$name), facts[[k]]$total, then$total, leeway,
      before
    )
  }
  warn_same_month(tables, facts, records$own, x)
  warn_odd_sales(
    unlist(sales_by_period(x)), unlist(before$sales), tables[[1]]$name, before
  )
}

is_unchanged <- function(table, facts, record) {
  identical(facts$checksum, facts_before(table, record)$checksum)
}

# Stock and open orders change every month, unless there are none.
warn_if_stale <- function(table, facts, last, held) {
  moves <- table$section %in% c("stock", "orders") && isTRUE(facts$total > 0) ||
    table$section == "items" && any(held %in% facts$columns)
  if (moves && !is.null(table$paths) && is_unchanged(table, facts, last)) {
    warn_lumpy(c(
      "The file {table$name} has not changed since the plan for {last$plan}.",
      i = "If it was not refreshed, what you have ordered since is ordered
           again."
    ), "stale")
  }
}

# A month is run again to correct something. If the stock is new or a whole
# period has passed, the next month may have been meant.
warn_same_month <- function(tables, facts, own, x) {
  same <- unlist(Map(is_unchanged, tables, facts, list(own)))
  stock <- vapply(tables, `[[`, "", "section") == "stock"
  days <- if (is_dated(x$calendar)) days_in[[x$calendar$period]] else Inf
  late <- isTRUE(Sys.Date() - as.Date(own[["made"]] %||% NA) >= 0.9 * days)
  if (!is.null(own) && (late || !all(same[stock]))) {
    warn_lumpy(c(
      "The file {tables[[1]]$name} {if (same[1]) 'has not changed' else
       'is read no further than before'}, so this replaces the plan for
       {own$plan}.",
      i = "For the next plan, bring the sales and any last date up to date. A
           plan that is replaced stays in its subfolder {.file earlier}."
    ), "stale")
  }
}

warn_new_values <- function(table, now, then) {
  for (column in intersect(names(now), names(then))) {
    new <- setdiff(now[[column]], then[[column]])
    if (length(new) > 0) {
      warn_lumpy(c(
        "In {table$name}, {.val {column}} has the new value{?s} {.val {new}}.",
        i = "Check that the filter treats such rows as it should:
             {table$settings$filter}."
      ), "changed")
    }
  }
}

warn_far <- function(what, now, then, leeway, before) {
  if (isTRUE(then > 0 & (now >= then * leeway | now <= then / leeway))) {
    warn_lumpy(
      "{what} is {as_money(now)}, and was {as_money(then)} for {before$plan}.",
      "changed"
    )
  }
}

# The periods that both exports have should agree, and a new one should be
# within reach of the twelve before it.
warn_odd_sales <- function(now, then, name, before) {
  shared <- intersect(names(now)[-1], names(then)[-length(then)])
  warn_far(
    paste("The total of the earlier sales in", name), sum(now[shared]),
    sum(then[shared]), 1.1, before
  )
  usual <- utils::tail(then, 12)
  last <- names(then)[length(then)]
  new <- now[seq_along(now) > c(which(names(now) == last), Inf)[1]]
  odd <- new[new > 2 * max(usual, 0) | new < min(usual, Inf) / 2]
  if (length(odd) > 0) {
    warn_lumpy(
      "In {name}, {names(odd)[1]} has sales of {as_exact(odd[[1]])}. The periods
       before had from {as_exact(min(usual))} to {as_exact(max(usual))}.",
      "changed"
    )
  }
}

# For each section that has any, the keys that are still to be confirmed.
unconfirmed <- function(settings) {
  sections <- rlang::set_names(as.character(names(settings)))
  Filter(length, lapply(sections, function(section) {
    parts <- settings[[section]]
    if (!section %in% table_sections) parts <- list(parts)
    unique(unlist(lapply(parts, `[[`, "confirm")))
  }))
}

warn_unconfirmed <- function(settings) {
  marked <- unconfirmed(settings)
  if (length(marked) > 0) {
    warn_lumpy(c(
      "lumpy.yml has guesses that no one has confirmed:
       {paste(lapply(marked, toString), 'under', names(marked),
       collapse = '; ')}.",
      i = "Check them, and delete each {.field confirm}."
    ), "guess")
  }
}
