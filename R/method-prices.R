# The scale on which an event is learned and applied. A `held` event, such as a
# price, keeps its value until it is changed. It is measured from each item's
# value in the `base` period, the last that its effect was learned from, so that
# a later price does not change past multipliers. A layer that was saved without
# a base is measured from the last value given.
#
# If items' prices differ widely, no single effect per unit of money fits them
# all. The layers are then `relative`: they use log(value / base value).

event_scale <- function(name, event, pattern, periods) {
  learned <- Find(\(l) l$kind == "event" && l$name == name, pattern$layers)
  if (!is.null(learned) || is.null(event$levels)) {
    return(list(relative = isTRUE(learned$relative), base = learned[["base"]]))
  }
  marks <- marks_until(event$marks, periods)
  levels <- event$levels
  at <- match(marks$item, levels$item)
  means <- levels$value + group_sums(marks$value, at, nrow(levels)) / periods
  positive <- mean(c(means, levels$value[at] + marks$value) > 0) > 0.99
  list(
    relative = isTRUE(positive) && max(means) > 2 * min(means), base = periods
  )
}

# The event's marks on a `scale`, for n items: those of the first `periods`
# periods, and of at least so many `ahead`.
scaled_marks <- function(name, event, scale, n, periods, ahead = 0) {
  marks <- with_ongoing(event$marks, event$ongoing, periods + ahead, n)
  levels <- event$levels
  if (!is.null(scale[["base"]]) && !is.null(levels)) {
    base <- marks[marks$period == min(scale$base, periods), ]
    marks <- shift_marks(marks, base$item, -base$value, periods + ahead)
    at <- match(base$item, levels$item)
    levels$value[at] <- levels$value[at] + base$value
  }
  if (!isTRUE(scale$relative)) {
    return(marks)
  }
  if (is.null(levels)) {
    abort_lumpy(c(
      "The fit took {.val {name}} for a price, and it is not one here.",
      i = "Give all of its values to {.fn add_events}."
    ), "data")
  }
  ratios <- 1 + marks$value / levels$value[match(marks$item, levels$item)]
  # A tenfold change is probably a data error, and would distort the effect for
  # all items.
  kept <- which(ratios >= 0.1 & ratios <= 10)
  replace(marks[kept, ], "value", list(log(ratios[kept])))
}
