# Which columns are the time, the keys and the quantity, where none was named.

# The columns `at` that hold times, and the `rank` of each one's period, finest
# first. Bare numbers are times only under a header that says so, or if nothing
# else is and they all spell a date, as 20240131 does.
date_columns <- function(table) {
  rank_of <- function(j) {
    cells <- filled_cells(table, j)
    t <- scan_times(cells[!is_total_label(cells)], table$hint[j] == "week")
    t$period[grepl("^1[0-9]{9}([0-9]{3})?$", t$text)] <- "day"
    t$period[is_outline_of_years(cells)] <- "month"
    rank <- match(t$period, c(period_choices, "index"))
    if (mostly(!is.na(rank))) which.max(tabulate(rank)) else NA
  }
  open <- setdiff(table$hint, c(item_hints, "outflow", "quantity"))
  at <- unique(c(
    columns_of(table, hints = time_hints), columns_of(table, "time", open),
    Filter(\(j) is_outline_of_years(table$rows[, j]), 1)
  ))
  rank <- vapply(at, rank_of, double(1))
  if (all(is.na(rank))) {
    spelt <- \(j) all(grepl("^(19|20)\\d\\d.\\d", filled_cells(table, j)))
    at <- Filter(spelt, utils::head(columns_of(table, "number", "none"), 30))
    rank <- vapply(at, rank_of, double(1))
    rank[rank > 3] <- NA
  }
  list(at = at[!is.na(rank)], rank = rank[!is.na(rank)])
}

# One column with the finest times, or a year's column and those that divide it.
guess_time <- function(table) {
  dates <- date_columns(table)
  hinted <- function(hint) columns_of(table, hints = hint)[1]
  year <- c(dates$at[dates$rank == 5], hinted("year"))[1]
  month <- c(hinted("month"), hinted("period"))
  month <- month[!is.na(month)][1]
  parts <- Find(function(way) !anyNA(way) && !anyDuplicated(way), list(
    c(year, month, hinted("day")), c(year, hinted("week")), c(year, month),
    c(year, hinted("quarter"))
  ))
  if (length(parts) > 0 && !any(dates$rank < 5)) {
    return(parts)
  }
  at <- dates$at[dates$rank == min(dates$rank, Inf)]
  posted <- has_words(table$names[at], "post|buchung")
  at <- at[order(colSums(table$rows[, at, drop = FALSE] == ""), !posted)]
  # Codes such as 10.11.12 pass for dates, so a column named as one comes first.
  named <- table$hint[at] %in% time_hints
  clerical <- has_words(table$names[at], "updat|modif|cancel|print")
  choose_column(
    table, "time", list(at[named & !clerical], at[named], at[!clerical], at)
  )
}

# The keys that their headers name: an item's column, with those of any places.
named_keys <- function(table) {
  at <- Find(length, lapply(item_hints, \(x) columns_of(table, hints = x)))
  if (length(at) > 1) {
    # Of an item's code and its name, prefer the code. A column called just
    # "item" or "sku" wins outright if the others tell no more rows apart.
    apart <- vapply(at, \(j) max(row_groups(table, j)), 0)
    plain <- has_words(table$names[at], "^(item|sku)$") &
      apart == max(row_groups(table, at)) & !same_groups(table, at)
    at <- at[order(-apart, !has_words(table$names[at], any_word(code_words)))]
    ranks <- list(utils::head(intersect(at, sort(at)[plain]), 1), at)
    at <- choose_column(table, "item", ranks, same_groups)
  }
  places <- Find(length, lapply(place_hints, \(x) columns_of(table, hints = x)))
  list(item = at, places = places)
}

has_item_column <- function(table) {
  length(c(table[["item"]], columns_of(table, hints = item_hints))) > 0
}

# Guesses the key columns of a table with a row per sale. If no header names an
# item, it is the one column of text. A column called just "No." whose values
# never repeat is a line number, not an item.
guess_long_keys <- function(table) {
  keys <- named_keys(table)
  numbering <- identical(table$hint[keys$item], "code") &&
    never_repeats(keys$item, table)
  if (length(keys$item) == 1 && !numbering) {
    return(sort(c(keys$item, keys$places)))
  }
  text <- unnamed_keys(table)
  numbers <- columns_of(table, "number", c("none", "number"))
  codes <- Filter(
    \(j) looks_like_code(j, table) && !never_repeats(j, table), numbers
  )
  candidates <- unique(c(codes, text, numbers))
  sure <- length(text) > 0 && same_groups(table, c(text, codes)) &&
    !any(numbering, table$hint[text[1]] == "party")
  if (!sure && length(candidates) > 0) {
    sets <- c(as.list(candidates), if (length(text) > 1) list(sort(text)))
    sets <- append(
      lapply(sets, c, keys$places), list(keys$places), length(text)
    )
    abort_columns(
      "Cannot tell which column names the item.", table,
      answers = c(
        column_answers(table, Filter(length, sets), "item"),
        list("The table is one series" = list(item = FALSE))
      )
    )
  }
  sort(c(integer(), utils::head(text, 1), keys$places))
}

never_repeats <- function(j, table) {
  nrow(table$rows) > 5 && !anyDuplicated(filled_cells(table, j))
}

# The columns of text that may name items, likeliest first. Columns of yes and
# no are ruled out. Columns that group items, or whose values never repeat, are
# used only if there are no others.
unnamed_keys <- function(table) {
  open <- c("none", "label", "number", "party", "period", "group")
  at <- Filter(function(j) {
    cells <- filled_cells(table, j)
    anyNA(read_flags(cells)) || all(nchar(cells) == 1)
  }, columns_of(table, "text", open))
  grouping <- table$hint[at] == "group"
  unlikely <- vapply(at, never_repeats, logical(1), table) + 2 * grouping
  at <- at[unlikely == min(unlikely, 3)]
  size <- colMeans(nchar(table$rows[, at, drop = FALSE]))
  at[order(table$hint[at] == "party", size)]
}

# The columns whose headers say that they hold quantities. A vague header, such
# as "Sales", says so only of numbers that are not money.
named_quantities <- function(table) {
  hinted <- function(hints, types) {
    unlist(lapply(hints, function(hint) columns_of(table, types, hint)))
  }
  Find(length, list(
    hinted(c("outflow", "quantity"), number_types),
    hinted(c("outflow", "quantity"), "text"),
    Filter(\(j) !is_money(table, j), hinted("vague", "number"))
  ))
}

is_money <- function(table, j) {
  any(grepl("[.,]\\d\\d$|\\p{Sc}", filled_cells(table, j), perl = TRUE))
}

# Whether column j holds whole numbers that are all of the same length, of five
# digits or more.
looks_like_code <- function(j, table) {
  cells <- filled_cells(table, j)
  all(grepl("^[0-9]{5,}$", cells)) && length(unique(nchar(cells))) == 1
}

# Whether column j describes the items, as a price or a lead time does, or is
# such a price times one of the columns `at`.
is_explained <- function(j, at, table) {
  items <- row_groups(table, c(table$item, columns_of(table, "text")))
  by_item <- \(x) vctrs::vec_unique_count(cbind(items, x)) == max(items)
  own <- loose_numbers(table$rows[, j])
  if (!is_money(table, j)) {
    return(
      anyDuplicated(items) && by_item(own) && any(own != own[1], na.rm = TRUE)
    )
  }
  counts <- c(
    list(1), lapply(setdiff(at, j), \(k) loose_numbers(table$rows[, k]))
  )
  # Kilograms are a multiple of their value too, but seldom a larger one.
  counts <- Filter(\(x) identical(x, 1) || !any(x > own, na.rm = TRUE), counts)
  any(vapply(counts, \(count) by_item(signif(own / count, 3)), logical(1)))
}

# Guesses the quantity where no header names it. It is the one column of numbers
# that is not money, a code or a property of the items. The user is asked if
# there is not exactly one, or if another column of numbers may be the item.
# `others` are further answers to offer.
guess_quantity <- function(table, others = NULL) {
  at <- columns_of(table, "number", c("vague", "none"))
  money <- vapply(at, is_money, logical(1), table = table)
  aside <- length(at) > 1 & vapply(at, function(j) {
    looks_like_code(j, table) || is_explained(j, at, table)
  }, logical(1))
  keyed <- length(c(table$item, columns_of(table, "text"))) > 0
  uncertain <- ifelse(aside, table$hint[at] == "vague", money)
  if (all(sum(!aside) == 1, !uncertain, keyed | length(at) == 1)) {
    return(at[!aside])
  }
  size <- colMeans(nchar(table$rows[, at, drop = FALSE]))
  at <- at[order(table$hint[at] != "vague", aside, money, size)]
  abort_columns(
    "Cannot find a quantity column.", table, "Name it with {.arg quantity}.",
    answers = c(column_answers(table, at, "quantity"), others)
  )
}
