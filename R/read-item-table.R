# A table with a row per item and no periods, read for a catalogue's `keys`.

# A head whose `item` has the columns of the keys that are `joined`.
find_item_table <- function(top, keys, asked) {
  head <- table_head(top, header_row(top, asked))
  at <- if (is.null(asked$item)) {
    find_key_columns(head, keys)
  } else if (length(asked$item) == length(keys) && !isFALSE(asked$item)) {
    locate_columns(asked$item, head$names, "item")
  } else {
    abort_lumpy(
      "{.arg item} must name a column for each of {.val {names(keys)}}."
    )
  }
  if (all(is.na(at))) {
    abort_columns(
      "No column of {.arg data} holds the items, such as
       {.val {keys[[1]][1]}}.",
      head$names, "Name it with {.arg item}."
    )
  }
  c(
    head,
    list(item = at[!is.na(at)], time = integer(), joined = which(!is.na(at)))
  )
}

# For each key, the column of its name, or one named as an item's that holds
# some of its codes, or any whose first rows mostly do.
find_key_columns <- function(head, keys) {
  at <- match_columns(names(keys), head$names)
  for (k in which(is.na(at))) {
    codes <- unique(keys[[k]])
    share <- vapply(seq_along(head$names), function(j) {
      cells <- unique(filled_cells(head, j))
      found <- suppressMessages(match_codes(cells, codes))
      sum(!is.na(found)) / max(1, min(length(cells), length(codes)))
    }, double(1))
    place <- names_include(name_words(names(keys)[k]), "place")
    named <- if (place) {
      names_include(head$words, "place")
    } else {
      names_item(head$words)
    }
    # Stock of 1, 2 and 3 must not pass for items with those numbers.
    amounts <- names_include(
      head$words, "stock", "money", "quantity", "outflow"
    ) & !named
    score <- (share + named / 2) * !amounts
    score[at[!is.na(at)]] <- 0
    if (max(score) >= 0.5) at[k] <- which.max(score)
  }
  at
}

# The other `columns`, with a value for each item of the catalogue; the items
# that are `absent`; and those whose rows disagree.
read_item_table <- function(table, keys, asked) {
  table <- with_columns(table, integer(), integer(), asked)
  if (!is.null(asked$filter)) {
    table <- apply_filter(table, asked)
  }
  codes <- lapply(table$item_values, function(x) x$values[x$id])
  rows <- distinct_values(join_keys(codes))
  at <- match_codes(join_keys(keys[table$joined]), rows$values)
  if (all(is.na(at))) {
    abort_lumpy(c(
      "{.arg data} has none of the items.",
      x = "They are such as {.val {join_keys(keys[table$joined])[1]}}, and it
           has {.val {rows$values[1]}} in {.val {table$names[table$item]}}."
    ), "data")
  }
  others <- setdiff(which(nzchar(table$names)), table$item)
  if (length(others) == 0) {
    abort_lumpy("{.arg data} has no column besides the items.", "data")
  }
  wanted <- rows$id %in% at
  columns <- lapply(others, function(j) {
    column <- item_column(table$columns[[j]][wanted], table, asked)
    words <- table$words[j]
    held <- names_include(words, "stock") && !grepl("lead", words)
    agreed_values(
      column, rows$id[wanted], at, held && is.numeric(column$values)
    )
  })
  names(columns) <- quiet_names(table$names[others])
  disputed <- lapply(columns, `[[`, "disputed")
  list(
    columns = lapply(columns, `[[`, "values"), absent = which(is.na(at)),
    disputed = unique(unlist(disputed)),
    disputed_columns = names(which(lengths(disputed) > 0))
  )
}

# The one value of each of the `wanted` items, among rows of `item`. Two rows of
# stock that is `held` may be two bins, so they never agree.
agreed_values <- function(column, item, wanted, held) {
  said <- !is_blank(column$values)[column$id]
  pairs <- data.frame(item = item[said], id = column$id[said])
  if (!held) pairs <- vctrs::vec_unique(pairs)
  disputed <- which(wanted %in% pairs$item[duplicated(pairs$item)])
  id <- replace(pairs$id[match(wanted, pairs$item)], disputed, NA)
  list(values = column$values[id], disputed = disputed)
}
