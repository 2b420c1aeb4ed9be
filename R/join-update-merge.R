# A catalogue with later demand added to it: new periods, new items, and new
# values for periods that it has already.

merge_demand <- function(x, joined, arg) {
  later <- joined$later
  after <- periods_after(x, joined, arg)
  added <- new_columns(joined)
  # A table lists what was sold, so an item that is new in it sold nothing in
  # the earlier periods.
  unsold <- joined$listed && !identical(x$reading$before_first, "missing")
  values <- matrix(
    if (unsold) 0 else NA_real_, nrow(x) + nrow(after), ncol(after)
  )
  values[seq_len(nrow(x)), seq_len(ncol(x))] <- x$values
  values[nrow(x) + seq_len(nrow(after)), ] <- after
  rows <- intersect(seq_len(nrow(x)), joined$first - 1 + seq_len(nrow(later)))
  if (length(rows) > 0) {
    values[rows, ] <- restate(
      values[rows, , drop = FALSE], rows, x, joined, arg
    )
  } else if (nrow(after) == 0) {
    abort_no_later(x, arg)
  }
  items <- x$items %||% colnames(x$values)
  if (length(added) > 0) {
    items <- c(demand_items(x), demand_items(later)[added])
    inform_lumpy(
      "Added {counted(length(added), 'new item')}, such as
       {.val {items[ncol(x) + 1]}}."
    )
  }
  current <- joined$first + nrow(later) > nrow(x)
  newer <- if (current) later$extra[c(joined$at, added), ]
  merged <- new_demand(
    values, merge_calendar(x, joined), items,
    append_rows(x$keys, later$keys[added, ], length(added)),
    refresh_columns(append_rows(x$extra, NULL, length(added)), newer), x$reading
  )
  merged <- with_marks_of(merged, x, seq_len(ncol(x))) |>
    with_stockouts_ended(nrow(x))
  hide_before_first(with_later_marks(merged, joined), x$reading)
}

# A later catalogue's own stock-outs, events and open orders are added.
with_later_marks <- function(x, joined) {
  columns <- c(joined$at, new_columns(joined))
  own <- with_marks_of(list(), joined$later, columns, 1 - joined$first)
  for (part in intersect(c("stockouts", "ongoing"), names(own))) {
    x[[part]] <- combine_marks(x[[part]], own[[part]], ncol(x))
  }
  for (name in intersect(names(own$events), names(x$events))) {
    x$events[[name]] <- combine_events(
      x$events[[name]], own$events[[name]], joined$first, ncol(x)
    )
  }
  for (book in intersect(order_books, names(own))) x[[book]] <- own[[book]]
  x
}

# Ends each ongoing stock-out whose item has a sale in the new periods, which
# are those after the first `known`.
with_stockouts_ended <- function(x, known) {
  if (NROW(x$ongoing) == 0 || nrow(x) == known) {
    return(x)
  }
  open <- marks_by_item(x$ongoing, ncol(x))
  later <- seq(known + 1, nrow(x))
  sold <- t(submatrix(x$values, later, open$item) > 0)
  sold <- sold & !is.na(sold) & outer(open$period, later, `<`)
  over <- which(rowSums(sold) > 0 & open$value == 1)
  until <- known + max.col(sold, "first") - 1
  if (length(over) > 0) {
    x$stockouts <- with_ongoing(x$stockouts, open[over, ], until[over], ncol(x))
    x$ongoing <- open[-over, ]
  }
  inform_lumpy(
    "Of {counted(nrow(open), 'stock-out')} with no last day, {length(over)}
     ended with a sale, and the others go on."
  )
  x
}

abort_no_later <- function(x, arg) {
  abort_lumpy(c(
    "{.arg {arg}} must have periods after the fit's last.",
    x = "The fit ends in {format_period(x$calendar, nrow(x))}."
  ), "data")
}

merge_calendar <- function(x, joined) {
  calendar <- x$calendar
  own <- joined$later$calendar
  seen <- vctrs::vec_c(calendar$seen, own$seen)
  calendar$seen <- if (!is.null(own$seen)) range(seen)
  before <- utils::head(calendar$labels, max(0, joined$first - 1))
  labelled <- !is.null(own$labels) && length(before) == joined$first - 1
  calendar$labels <- if (labelled) c(before, own$labels)
  calendar
}

# The new values of the periods in `rows`, which had the values `old`. An item
# that the later data leaves out, or did not observe, keeps its old ones.
restate <- function(old, rows, x, joined, arg) {
  columns <- c(joined$at, new_columns(joined))
  new <- submatrix(joined$later$values, rows - joined$first + 1, columns)
  new[1, ] <- first_restated(old[1, ], new[1, ], rows[1], x, joined, arg)
  if (identical(joined[["overlap"]], "add")) {
    new[-1, ] <- new[-1, ] + replace(old, is.na(old), 0)[-1, ]
  }
  new[is.na(new)] <- old[is.na(new)]
  known <- seq_len(ncol(x))
  if (!identical(joined[["overlap"]], "replace")) {
    sold <- old > 0 & rep(!is.na(columns), each = length(rows))
    check_not_erased(sold, new, rows, x, joined$listed, arg)
  }
  report_restated(
    old[, known, drop = FALSE], new[, known, drop = FALSE], rows, x
  )
  new
}

# Refuses data that would erase a third or more of the demands in these periods.
# One erased demand may be a correction, so it is allowed, and so are two if the
# new data goes back to the first period. Those get a warning if a table leaves
# a period with no demand at all.
check_not_erased <- function(sold, new, rows, x, listed, arg) {
  lost <- rowSums(sold & new == 0, na.rm = TRUE)
  said <- c(
    "{.arg {arg}} starts in {format_period(x$calendar, rows[1])}, but lacks
     {with_commas(sum(lost))} of the demands that the fit has since then.",
    i = "It may hold a few late lines. If so, give {.code overlap = \"add\"}. If
         it has those periods whole, give {.code overlap = \"replace\"}."
  )
  answers <- overlap_answers()[-1]
  if (sum(lost) >= max(2 + (rows[1] == 1), sum(sold, na.rm = TRUE) / 3)) {
    abort_lumpy(said, "data", choices = answers)
  } else if (listed && any(lost > 0 & rowSums(new, na.rm = TRUE) == 0)) {
    warn_lumpy(said, "overlap", choices = answers)
  }
}

overlap_answers <- function() {
  answers_for("overlap", c(
    "They repeat some lines" = "keep", "They are late lines" = "add",
    "They are the whole period" = "replace"
  ))
}

# The values of the first period that both have. A later export that begins with
# that period replaces it. One that begins part of the way through it adds only
# its lines after the last date already seen, unless `joined$overlap` says to
# "replace" the period or to "add" all its lines.
first_restated <- function(old, new, row, x, joined, arg) {
  seen <- x$calendar$seen
  begins <- joined$later$calendar$seen[1]
  whole <- is.null(seen) || is.null(begins) ||
    begins <= max(seen[1], period_at(x$calendar, row))
  overlap <- joined[["overlap"]] %||%
    if (whole) "replace" else if (begins > seen[2]) "add" else "doubt"
  if (overlap == "replace") {
    return(new)
  }
  old[is.na(old)] <- 0
  unseen <- joined$unseen[c(joined$at, new_columns(joined))] %||% 0
  if (overlap == "doubt") {
    warn_overlap_doubt(old, new - unseen, row, x, begins, arg)
  }
  old + if (overlap == "add") new else unseen
}

# `repeated` is what the later export has of the dates that were already seen.
warn_overlap_doubt <- function(old, repeated, row, x, begins, arg) {
  odd <- which(repeated > 0 & !is_near(repeated, old))
  if (length(odd) > 0) {
    item <- c(demand_items(x), "a new item")[min(odd[1], ncol(x) + 1)]
    warn_lumpy(c(
      "{.arg {arg}} begins on {format(begins)}, within
       {format_period(x$calendar, row)}. Its lines up to
       {format(min(x$calendar$seen[2], period_at(x$calendar, row + 1) - 1))} are
       taken to be in the fit already.",
      x = paste0(
        "Yet they differ from it for {counted(length(odd), 'item')}: they total
         {as_exact(repeated[odd[1]])} for ", escape_braces(quoted(item)),
        ", which has {as_exact(old[odd[1]])}."
      ),
      i = "Give {.code overlap = \"replace\"} if they are the whole period, as
           corrected; {.code \"add\"} if they are late lines; or
           {.code \"keep\"} if they only repeat some."
    ), "overlap", choices = overlap_answers())
  }
}

report_restated <- function(old, new, rows, x) {
  changed <- which(abs(old - new) > 1e-9 * new | is.na(old) != is.na(new))
  inform_lumpy(c(
    "The fit had {counted(length(rows), period_noun(x$calendar))} of these
     already.",
    i = if (length(changed) == 0) {
      "They are unchanged."
    } else {
      "Restated: {counted(length(changed), 'value')}, such as item
       {.val {demand_items(x)[col(old)[changed[1]]]}} in
       {format_period(x$calendar, rows[row(old)[changed[1]]])}, from
       {old[changed[1]]} to {new[changed[1]]}. Their total goes from
       {as_exact(sum(old, na.rm = TRUE))} to
       {as_exact(sum(new, na.rm = TRUE))}."
    }
  ))
}

# Newer per-item values, such as stock on hand, replace older ones. Both tables
# have a row per item.
refresh_columns <- function(table, newer) {
  columns <- as.list(table)
  for (name in names(newer)) {
    value <- newer[[name]]
    columns[[name]] <- tryCatch(
      vctrs::vec_assign(
        vctrs::vec_cast(
          columns[[name]] %||% value, vctrs::vec_ptype2(columns[[name]], value)
        ),
        !is.na(value), value[!is.na(value)]
      ),
      vctrs_error = function(e) {
        ifelse(is.na(value), as_text(columns[[name]]), as_text(value))
      }
    )
  }
  if (length(columns) > 0) tibble::as_tibble(columns)
}
