# The table of terms. Every list of terms, every refusal of one, the app's
# labels and the table in ?"lumpy-terms" come from here.

stock_verbs <- c("plan", "optimise", "network", "curve", "replay", "batch")

# A row of the table.
#
# * `type` and `says` describe the term in the help.
# * `read(value, name, x, known)` checks a term that differs by item, and gives
#   its values for the catalogue `x`, or a list of several terms. `known` has
#   the terms that were read before it, and the others as they were given. The
#   core uses the same names: see Terms in src/core/stock/problem.h.
# * `blank` is the value that stands for no such rule, if there is one.
# * `scope` is what a value belongs to: "item", "product" (in a network),
#   "supplier" or "catalogue".
# * `needs` are the terms that must be given with it.
# * `label` is its name in the app, if a file's column can be given as it.
# * `verbs` take it, `today` marks what changes from one review to the next, and
#   a term that is not `shown` is no column of a plan.
term <- function(type, says, read = NULL, blank = NULL, scope = "item",
                 needs = NULL, label = NULL, verbs = stock_verbs,
                 today = FALSE, shown = !is.null(read)) {
  as.list(environment())
}

all_but <- function(...) {
  setdiff(stock_verbs, c(...))
}

read_within <- function(min = 0, max = limits$demand, blank = NA) {
  \(value, name, x, known) item_values(value, name, x, min, max, blank)
}

read_optional <- function(...) {
  \(value, name, x, known) optional_values(value, name, x, ...)
}

read_dates <- function(days) {
  \(value, name, x, known) item_dates(value, name, x, days)
}

term_table <- function() {
  c(time_table(), stock_table(), goal_table(), rule_table(), joint_table())
}

time_table <- function() {
  list(
    lead_time = term(
      "times", "the time from an order to its arrival",
      function(value, name, x, known) {
        times <- item_times(value, known[["lead_time_unit"]], name, x)
        list(lead_time = times$periods, lead_unit = times$unit)
      },
      scope = "product", label = "Lead time"
    ),
    lead_time_unit = term("text", "the unit of that time"),
    lead_time_sd = term(
      "numbers", "the standard deviation of the lead time",
      \(value, name, x, known) lead_time_spread(value, known$lead_unit, x),
      blank = 0, scope = "product", label = "Spread of the lead time"
    ),
    review_period = term(
      "times", "the time between orders",
      function(value, name, x, known) {
        item_periods(value, known[["review_period_unit"]], name, x)
      },
      label = "Time between orders"
    ),
    review_period_unit = term("text", "the unit of that time"),
    next_review = term(
      "dates, or period numbers", "a day to order on, and none before it",
      read_dates(\(read) as.double(read$values)),
      blank = NA, scope = "product", label = "Next day to order",
      verbs = all_but("replay", "curve")
    )
  )
}

stock_table <- function() {
  list(
    on_hand = term(
      "numbers", "the stock held now, negative for backorders",
      read_within(-limits$demand),
      label = "On hand", today = TRUE
    ),
    on_order = term(
      "numbers or matrix", "the stock that is already ordered",
      read_within(blank = 0),
      blank = 0, needs = "on_hand", label = "On order",
      verbs = all_but("replay"), today = TRUE
    ),
    reserved = term(
      "numbers", "units that are promised, on top of the forecast",
      read_optional(),
      blank = 0, needs = "on_hand", label = "Reserved",
      verbs = all_but("replay"), today = TRUE
    ),
    price = term(
      "numbers", "what a unit costs to buy",
      # What becomes of an item with no price depends on the goal.
      function(...) {
        suppressWarnings(read_within()(...), classes = "lumpy_warning_missing")
      },
      scope = "product", label = "Price"
    ),
    pack_size = term(
      "numbers", "an order must be a multiple of this", read_optional(),
      blank = 0, scope = "product", label = "Pack size"
    ),
    min_order = term(
      "numbers", "an order must be 0, or at least this", read_optional(),
      blank = 0, scope = "product", label = "Minimum order"
    ),
    supplier = term(
      "text or numbers", "whom the item is bought from",
      \(value, name, x, known) item_suppliers(value, x),
      blank = NA, scope = "product", label = "Supplier"
    ),
    supplier_minimum = term(
      "numbers", "the least value of an order to them", read_optional(),
      blank = 0, scope = "supplier", needs = c("supplier", "price", "on_hand"),
      label = "Supplier's minimum value", verbs = all_but("curve", "batch")
    )
  )
}

goal_table <- function() {
  by_item <- c("plan", "replay", "batch")
  list(
    service_level = term(
      "numbers", "the chance that a cycle has no shortage",
      verbs = by_item
    ),
    fill_rate = term(
      "numbers", "the share of demand to meet at once from stock",
      verbs = all_but("curve")
    ),
    count = term(
      "string", "whether a fill rate counts `\"units\"` or `\"demands\"`",
      scope = "catalogue"
    ),
    holding_cost = term(
      "numbers", "the cost of a unit left at the end of a period",
      read_within(1 / limits$demand),
      scope = "product", label = "Holding cost"
    ),
    holding_rate = term(
      "numbers", "a year's `holding_cost`, as a share of `price`",
      \(value, name, x, known) item_targets(value, name, x),
      scope = "product", needs = "price", shown = FALSE
    ),
    shortage_cost = term(
      "numbers", "the cost of a unit that is not met at once", read_within(),
      verbs = by_item
    ),
    order_cost = term(
      "numbers", "what an order line costs", read_optional(),
      blank = 0, scope = "product", needs = "holding_cost",
      label = "Cost of an order line"
    ),
    lost_sales = term(
      "flag", "`TRUE` if unmet demand is lost, `FALSE` if it waits",
      scope = "catalogue", needs = "on_hand", verbs = all_but("network")
    )
  )
}

rule_table <- function() {
  list(
    min_level = term(
      "numbers", "the least that `stock_level` may be", read_optional(),
      blank = 0, label = "Minimum level"
    ),
    max_level = term(
      "numbers", "the most that it may be", read_optional(blank = Inf),
      blank = Inf, label = "Maximum level"
    ),
    min_fill_rate = term(
      "numbers", "the least fill rate that an item must get",
      read_optional(max = 1 - 1e-6),
      blank = 0, label = "Least service"
    ),
    shelf_life = term(
      "times", "how long a unit keeps",
      function(value, name, x, known) {
        item_shelf_lives(value, known[["shelf_life_unit"]], x)
      },
      blank = Inf, label = "Shelf life", verbs = all_but("network")
    ),
    shelf_life_unit = term(
      "text", "the unit of that time",
      needs = "shelf_life", verbs = all_but("network")
    ),
    end_date = term(
      "dates, or period numbers", "the last day with any demand",
      read_dates(last_days),
      blank = NA, label = "End of demand", verbs = all_but("network")
    ),
    last_order = term(
      "dates, or period numbers", "the last day on which it can be ordered",
      read_dates(last_days),
      blank = NA, needs = "end_date", label = "Last day to order",
      verbs = all_but("network", "replay", "curve")
    ),
    keep_obsolete = term(
      "flag", "`TRUE` to stock obsolete and dormant items too",
      scope = "catalogue"
    ),
    previous = term(
      "plan or path", "the last plan, or its workbook",
      scope = "catalogue", verbs = all_but("curve")
    ),
    overrides = term(
      "data frame", "bounds that you set for some items",
      scope = "catalogue", verbs = all_but("curve")
    )
  )
}

joint_table <- function() {
  sited <- c("network", "replay")
  list(
    optimise = term(
      "flag", "`TRUE` to plan as [optimise_stock()] does",
      scope = "catalogue", verbs = c("replay", "batch")
    ),
    budget = term(
      "number", "the most to invest in stock levels",
      scope = "catalogue", verbs = all_but("plan", "curve")
    ),
    cash = term(
      "number", "the most that one review's orders may cost",
      scope = "catalogue", needs = "on_hand", verbs = c("optimise", sited)
    ),
    weight = term(
      "numbers", "how much an item's unit or demand counts for", read_within(),
      label = "Importance", verbs = all_but("plan")
    ),
    location = term(
      "string", "the key that names an item's location",
      scope = "catalogue", verbs = sited
    ),
    transfer_cost = term(
      "numbers", "what a line that moves a surplus costs", read_optional(),
      needs = c("location", "on_hand"), verbs = sited, shown = FALSE
    ),
    transfer_time = term(
      "times", "the time from the warehouse to a branch",
      function(value, name, x, known) {
        unit <- known[["transfer_time_unit"]] %||% known[["lead_time_unit"]]
        times <- item_times(value, unit, name, x)
        list(transfer_time = times$periods, transfer_unit = times$unit)
      },
      needs = "location", verbs = sited, shown = FALSE
    ),
    transfer_time_unit = term(
      "text", "the unit of that time",
      needs = "transfer_time", verbs = sited
    ),
    warehouse = term(
      "string", "the warehouse's name as a location",
      scope = "catalogue", needs = "transfer_time", verbs = sited
    )
  )
}

term_names <- function() {
  names(term_table())
}

verb_terms <- function(verb) {
  names(Filter(\(row) all(verb %in% row$verbs), term_table()))
}

# One field of the table, for the terms that have it.
term_field <- function(field) {
  Filter(Negate(is.null), lapply(term_table(), `[[`, field))
}

# The terms whose `field` has one of these values.
terms_with <- function(field, ...) {
  names(Filter(\(value) value %in% c(...), term_field(field)))
}

term_help <- function() {
  marks <- stats::setNames(c("P", "O", "N", "C", "B", "F"), stock_verbs)
  taken <- vapply(term_field("verbs"), function(verbs) {
    paste(marks[stock_verbs %in% verbs], collapse = "")
  }, "")
  rows <- sprintf(
    "| `%s` | %s | %s | %s |", names(taken), term_field("type"),
    term_field("says"), replace(taken, nchar(taken) == length(marks), "all")
  )
  head <- c("| term | type | what it says | taken by |", "|---|---|---|---|")
  paste(c(head, rows), collapse = "\n")
}

# The terms that the calling function was given, as its own arguments or in
# `dots`.
given_terms <- function(dots, verb, env = parent.frame()) {
  check_terms(dots, verb_terms(verb))
  own <- intersect(term_names(), names(formals(rlang::frame_fn(env))))
  absent <- vapply(own, \(name) eval(call("missing", as.name(name)), env), NA)
  Filter(Negate(is.null), c(mget(own[!absent], env), dots))
}

# It is an error if `given` has anything but the terms that are `taken`.
check_terms <- function(given, taken) {
  for (name in setdiff(intersect(names(given), term_names()), taken)) {
    abort_lumpy(c(
      "There is no argument {.arg {name}} here.",
      i = "This function cannot honour that term."
    ))
  }
  do.call(check_dots, given[!rlang::names2(given) %in% taken], quote = TRUE)
  twice <- names(given)[duplicated(names(given))]
  if (length(twice) > 0) {
    abort_lumpy("{.arg {twice}} is given twice.")
  }
}

# The names of the given terms, with `holding_rate` counted as `holding_cost`.
term_kinds <- function(given) {
  names <- sub("holding_rate", "holding_cost", names(given), fixed = TRUE)
  if (anyDuplicated(names)) {
    abort_lumpy("Give only one of {.arg holding_cost} and {.arg holding_rate}.")
  }
  names
}

goal_terms <- c("fill_rate", "budget", "service_level", "shortage_cost")

# A plan shows these as blank.
bound_terms <- c("min_level", "max_level", "shelf_life")

date_terms <- function() {
  terms_with("type", "dates, or period numbers")
}

time_terms <- c("lead_time", "review_period", "lead_time_sd")
