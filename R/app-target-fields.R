# The fields of the target's screen. Each is a term of the plan.

# `kind` is "number", "percent" or "flag". The field is shown if the plan has
# all the terms that it `needs`. "%s" in a label is the sales' period.
target_field <- function(card, label, kind = "number", needs = NULL) {
  list(card = card, label = label, kind = kind, needs = needs)
}

target_fields <- list(
  fill_rate = target_field("aim", "Demand to meet from stock (%%)", "percent"),
  budget = target_field("aim", "Or the most money in stock", needs = "price"),
  cash = target_field(
    "aim", "Most to spend on these orders",
    needs = c("price", "on_hand")
  ),
  min_fill_rate = target_field(
    "aim", "Least service for any item (%%)", "percent"
  ),
  lead_time = target_field("timing", "Lead time of every item"),
  review_period = target_field("timing", "Time between orders, in %ss"),
  pack_size = target_field("timing", "Order in multiples of"),
  lost_sales = target_field(
    "more", "A sale that is not met at once is lost", "flag", "on_hand"
  ),
  keep_obsolete = target_field("more", "Stock what is not selling too", "flag"),
  order_cost = target_field("more", "Cost of an order line", needs = "price"),
  holding_rate = target_field(
    "more", "Cost of holding, a year (%% of price)", "percent", "holding_rate"
  ),
  transfer_cost = target_field(
    "more", "Cost of a transfer",
    needs = c("location", "price", "on_hand")
  ),
  transfer_time = target_field(
    "more", "With a central warehouse: the time from it to a site",
    needs = c("location", "price")
  )
)

field_label <- function(name, period) {
  gsub("%%", "%", sub("%s", period, target_fields[[name]]$label), fixed = TRUE)
}

# The fields of one card, for a plan with these `terms`.
card_fields <- function(card, terms, period, id) {
  shown <- Filter(function(field) {
    field$card == card && all(field$needs %in% names(terms))
  }, target_fields)
  unname(Map(function(field, name) {
    value <- terms[[name]]
    label <- field_label(name, period)
    if (length(value) > 1 || is.character(value)) {
      label <- c(term_labels(), fill_rate = "Service")[name]
      return(shiny::p(paste0(label, ": ", if (length(value) == 1) {
        paste("the column", quoted(value))
      } else {
        value_words(unlist(value))
      })))
    }
    if (field$kind == "percent") value <- 100 * value
    type <- if (field$kind == "flag") "checkbox" else "number"
    labelled(label, key_input(id, name, if (length(value)) value, type))
  }, shown, names(shown)))
}

# What was typed, as a setting. It is an error in the field's own words if it
# cannot be one.
field_value <- function(text, label, kind = "number") {
  if (kind == "flag") {
    return(if (isTRUE(text)) TRUE)
  }
  scale <- c(number = 1, percent = 100)[[kind]]
  value <- suppressWarnings(as.double(text))
  if (!nzchar(text) || scale > 1 && value %in% 0) {
    return(NULL)
  }
  if (!isTRUE(value >= 0 & value < c(1e15, 100)[1 + (scale > 1)])) {
    stop(quoted(label), " must be a number from 0", " to 99.9"[scale > 1], ".")
  }
  value / scale
}

# The settings with one term changed. A service and a budget replace each other.
with_target <- function(settings, name, value) {
  terms <- as.list(settings[["plan"]])
  if (name %in% goal_terms && !is.null(value)) terms[goal_terms] <- NULL
  terms[[name]] <- value
  if (!any(c(goal_terms, "cash") %in% names(terms))) {
    stop("The plan needs a service, a budget or a limit on its orders.")
  }
  if (is.null(terms[["fill_rate"]])) settings$classes <- NULL
  terms$confirm <- setdiff(unlist(terms[["confirm"]]), name)
  with_columns_for(with_terms(settings, terms), list())
}

# A list for the unit of the lead time, and of any other column of times.
unit_selects <- function(terms, period, id) {
  timed <- names(Filter(is.character, terms[c("review_period", "shelf_life")]))
  lapply(c("lead_time", timed), function(term) {
    arg <- paste0(term, "_unit")
    choices <- union(c("day", "working day", "week", "month"), terms[[arg]])
    in_file <- is.character(terms[[term]])
    default <- if (in_file) "What the file says, or %ss" else "%ss"
    labelled(answer_labels[[arg]], key_select(id, arg, stats::setNames(
      c("", choices),
      capitalised(c(sprintf(default, period), paste0(choices, "s")))
    ), terms[[arg]] %||% ""))
  })
}

# The values of each item column that has few enough to be classes.
class_columns <- function(x) {
  values <- lapply(item_data(x)[-1], function(column) {
    found <- unique(column[!is.na(column)])
    if (length(found) <= 10) as.character(sort(found))
  })
  Filter(length, values)
}

class_fields <- function(settings, x, ns) {
  columns <- class_columns(x)
  by <- settings$classes[["by"]]
  if (length(columns) == 0 || !is.numeric(settings$plan[["fill_rate"]])) {
    return(NULL)
  }
  choices <- stats::setNames(seq_along(columns), names(columns))
  values <- if (!is.null(by)) columns[[by]]
  shiny::tagList(
    labelled("Another service for some items, by", key_select(
      ns("classes"), "by", c("(none)" = 0, choices),
      match(c(by, "")[1], names(columns), 0)
    )),
    lapply(seq_along(values), function(k) {
      own <- 100 * unlist(settings$classes$fill_rate[values[k]])
      labelled(
        sprintf("Where it is %s (%%)", quoted(values[k])),
        key_input(ns("class"), k, if (length(own)) own, placeholder = "usual")
      )
    })
  )
}
