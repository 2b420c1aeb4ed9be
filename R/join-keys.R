# The last step for a table that is added to a catalogue: which of its columns
# are the catalogue's keys.

# Reads all the table's columns and finds those that hold the catalogue's keys.
# Sets `keys` to the keys found, and `item` to the positions of their columns.
# Finding none is an error if they are `needed`.
with_keys <- function(table, x, asked, arg, needed = TRUE) {
  if (nrow(table$rows) == 0) {
    names <- table$names[nzchar(table$names)]
    abort_no_table(empty = length(names) > 1 && !any(is_number(names)))
  }
  given <- given_columns(table, asked, "item")
  table$item <- integer()
  table$time <- as.integer(table[["time"]])
  table <- with_columns(table, asked)
  # A title may have been wider than the body.
  absent <- setdiff(seq_along(table$names), seq_along(table$columns))
  table$columns[absent] <- list(rep(NA, table$size))
  keys <- item_keys(x)
  open <- c("none", "number", "label", "party", item_hints, place_hints)
  among <- given %||% union(
    columns_of(table, hints = open), match_columns(names(keys), table$names)
  )
  among <- setdiff(among, NA)
  # Results written by lumpy also have all the keys joined in one column, as in
  # "A1 / North".
  whole <- list(item = demand_items(x))
  joint <- Filter(\(j) any(grepl(" / ", table$rows[, j], fixed = TRUE)), among)
  if (length(keys) > 1 && any(code_shares(table, whole, joint) > 0)) {
    keys <- whole
  }
  if (length(given) > length(keys)) {
    abort_columns(
      "The items are named by {.val {table$names[given]}} in {.arg {arg}}, but
       only by {.val {names(keys)}} in the sales.", table,
      "Give {.arg item} fewer columns. Add up stock over the others with
       {.arg sum}."
    )
  }
  at <- if (length(given) == length(keys)) {
    given
  } else {
    key_columns(table, keys, among, !is.null(given))
  }
  if (!all(given %in% at) || needed && all(is.na(at))) {
    abort_columns(
      "No column of {.arg {arg}} holds the items, such as
       {.val {keys[[1]][1]}}.", table,
      "Give {.arg item} the columns of {.or {.val {names(keys)}}}."
    )
  }
  table$keys <- keys[!is.na(at)]
  table$item <- at[!is.na(at)]
  check_has_header(table)
  with_labels(table)
}

check_has_header <- function(table) {
  first <- unlist(Map(`%in%`, table$names[table$item], table$keys))
  if (any(first & table$hint[table$item] == "none")) {
    ask_user(
      "The header has {.val {table$names[table$item][first][1]}}, which is an
       item's code.", headless_answer(table), "data"
    )
  }
}

# How well each column `at` matches each key, as a keys x columns matrix. The
# score is the share of the column's distinct values that are codes of the key,
# or the share of the codes that are in the column, whichever is larger.
code_shares <- function(table, keys, at) {
  values <- lapply(table$columns[at], function(x) {
    setdiff(distinct_text(x)$values, "")
  })
  shares <- function(codes, spell) {
    codes <- spell(codes)
    vapply(values, function(x) {
      sum(spell(x) %in% codes) / max(1, min(length(x), length(codes)))
    }, double(1))
  }
  do.call(rbind, lapply(lapply(keys, unique), function(codes) {
    exact <- shares(codes, identity)
    if (any(exact >= 0.5)) exact else shares(codes, plain_codes)
  }))
}

# For each key its column, or NA. Values decide, and headers break ties. Numbers
# under an unknown header must match well, since counts may match by chance.
key_columns <- function(table, keys, among, given) {
  at <- rep(NA_integer_, length(keys))
  share <- code_shares(table, keys, among)
  hints <- first_fit(names(keys), column_hints)
  hints[length(keys) == 1 & !hints %in% place_hints] <- "item"
  named <- outer(match_columns(names(keys), table$names), among, `==`)
  named[is.na(named)] <- FALSE
  alike <- outer(hints %in% item_hints, table$hint[among] == "item") |
    outer(hints %in% place_hints, table$hint[among] == "place")
  chance <- !named & !alike & !given & table$type[among][col(named)] == "number"
  score <- (share > 0) + share + named / 2 + alike / 4
  while (max(0, score) > 0) {
    best <- arrayInd(which.max(score), dim(score))
    found <- at[!is.na(at)]
    if (!chance[best] || is_key(table, share[best], found, among[best[2]])) {
      at[best[1]] <- among[best[2]]
      score[best[1], ] <- score[, best[2]] <- 0
    }
    score[best] <- 0
  }
  at
}

# Whether column j, which holds numbers, is a key. At least half of it must
# match, and if other keys were `found`, it must also be needed to tell the rows
# apart. If those two tests disagree, the user is asked.
is_key <- function(table, share, found, j) {
  keys <- lapply(table$columns[found], distinct_values)
  needed <- length(found) == 0 || anyDuplicated(combinations(keys)$id)
  if (length(found) > 0 && needed != (share >= 0.5)) {
    ask_user(
      "Column {.val {table$names[j]}} may be a key, or numbers that match one by
       chance.",
      column_answers(table, list(c(found, j), found), "item")[
        if (needed) 1:2 else 2:1
      ]
    )
  }
  needed && share >= 0.5
}
