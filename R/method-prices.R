# No one effect per unit of money fits items whose prices differ. The layers of
# such an event are `relative`: they work on the logs of its ratios to each
# item's last value.

is_relative <- function(name, event, pattern) {
  learned <- Find(\(l) l$kind == "event" && l$name == name, pattern$layers)
  if (!is.null(learned) || is.null(event$levels)) {
    return(isTRUE(learned$relative))
  }
  levels <- event$levels
  at <- match(event$marks$item, levels$item)
  all <- seq_len(nrow(levels))
  sums <- rowsum(c(event$marks$value, 0 * all), c(at, all))
  means <- levels$value + sums / max(1, event$last)
  values <- c(levels$value, levels$value[at] + event$marks$value)
  isTRUE(mean(values > 0) > 0.99) && max(means) > 2 * min(means)
}

# The event's marks, on the scale of its layers.
scaled_marks <- function(name, event, relative) {
  marks <- event$marks
  if (!relative) {
    return(marks)
  }
  if (is.null(event$levels)) {
    abort_lumpy(c(
      "The fit took {.val {name}} for a price, and it is not one here.",
      i = "Give all of its values to {.fn add_events}."
    ), "data")
  }
  levels <- event$levels$value[match(marks$item, event$levels$item)]
  ratios <- 1 + marks$value / levels
  # Anything further off is likelier a slip, and would sway the effect for all.
  kept <- which(ratios >= 0.1 & ratios <= 10)
  replace(marks[kept, ], "value", list(log(ratios[kept])))
}
