# Which roles were only guessed. A role is certain if the user named it, if only
# one column could have it, or if just one header is exactly a known word for
# it.

# The headers that are exactly a known word for each role.
exact_words <- function() {
  hinted <- \(...) column_hints[names(column_hints) %in% c(...)]
  list(
    item = hinted("item"), time = hinted(time_hints),
    quantity = hinted("outflow", "quantity", "open", "on_order"),
    due = c(sprintf("\\w*(%s)\\w*", due_words), hinted("date")),
    sum = c(
      "\\b(on|in)\\b", term_words[names(term_words) == "on_hand"],
      hinted("quantity")
    )
  )
}

# Whether each header has nothing but words that fit these patterns.
is_exactly <- function(names, patterns) {
  words <- name_words(names)
  left <- gsub(paste(patterns, collapse = "|"), "", words, perl = TRUE)
  nzchar(words) & !nzchar(trimws(left))
}

# Notes a guess for each of the `roles`, a list of the columns that have them,
# unless it is certain.
note_guessed_roles <- function(table, asked, roles) {
  for (arg in names(Filter(length, roles))) {
    given <- !is.null(asked[[arg]]) && !isTRUE(asked[[arg]])
    at <- roles[[arg]]
    own <- if (arg == "item") setdiff(at, which(table$hint %in% place_hints))
    own <- Find(length, list(own, at))
    rivals <- if (!given) role_rivals(table, arg, own, unlist(roles))
    # A column that the user computed is as good as a known word.
    exact <- is_exactly(table$names, exact_words()[[arg]]) |
      seq_along(table$names) %in% table$source[["computed"]]
    if (length(rivals) > 0 && (!all(exact[own]) || any(exact[rivals]))) {
      add_role_guess(table, arg, at, own, rivals)
    }
  }
}

# The role has the columns `at`, of which its `own` have these `rivals`.
add_role_guess <- function(table, arg, at, own, rivals) {
  kept <- if (arg != "quantity") setdiff(at, own)
  shown <- utils::head(rivals, 5)
  others <- lapply(shown, \(j) sort(c(j, kept)))
  add_guess(
    c(
      sprintf(
        "The %s is taken to be %s, but could also be:", role_nouns[[arg]],
        column_samples(table, own)
      ),
      vapply(shown, column_samples, "", table = table),
      if (length(rivals) > 5) quoted_few(table$names[rivals[-(1:5)]])
    ),
    column_answers(table, c(list(at), others), arg)
  )
}

role_nouns <- c(
  item = "item", time = "time", quantity = "quantity", due = "due date",
  sum = "stock on hand"
)

# The other columns whose cells would suit a role, the likeliest first. It
# leaves out one that would read the same, and one whose header is exactly a
# known word for something else.
role_rivals <- function(table, arg, own, taken) {
  at <- setdiff(columns_of(table), c(taken, table[["due"]]))
  at <- utils::head(at, 200)
  exact <- is_exactly(table$names[at], exact_words()[[arg]])
  known <- vapply(at, function(j) {
    patterns <- column_hints[names(column_hints) == table$hint[j]]
    length(patterns) > 0 && is_exactly(table$names[j], patterns)
  }, NA)
  kin <- table$hint[at] %in% c("vague", "code", stock_hints, "received")
  suits <- vapply(at, function(j) {
    alike <- if (arg == "item") same_groups else same_cells
    fits <- switch(arg,
      item = table$type[j] == "text" ||
        table$type[j] == "number" && looks_like_code(j, table),
      time = ,
      due = table$type[j] == "time",
      table$type[j] == "number"
    )
    fits && !alike(table, c(own[1], j))
  }, NA)
  named <- table$hint[at] %in% table$hint[own] | table$hint[at] == "quantity"
  rival <- suits & (exact | kin | !known)
  at[rival][order(!exact[rival], !named[rival])]
}

# The columns' names, each with a few of its values.
column_samples <- function(table, at) {
  toString(vapply(at, function(j) {
    cells <- strtrim(utils::head(unique(filled_cells(table, j)), 3), 24)
    sprintf("%s (%s)", quoted(table$names[j]), toString(cells))
  }, ""))
}

# Adds to the one warning about guesses. `lines` say what was guessed, and the
# first of the `answers` confirms it.
add_guess <- function(lines, answers) {
  rlang::signal("", "lumpy_guess", lines = lines, answers = answers)
}

warn_guesses <- function(guesses) {
  if (length(guesses) == 0) {
    return(invisible())
  }
  lines <- lapply(guesses, function(guess) {
    c(bullets(guess$lines[1], "!"), bullets(guess$lines[-1], "*"))
  })
  answers <- lapply(guesses, `[[`, "answers")
  code <- as_code(do.call(c, lapply(answers, `[[`, 1)))
  warn_lumpy(c(
    "The table could be read in another way.", unlist(lines),
    i = paste0("If this is right, say {.code ", escape_braces(code), "}.")
  ), "guess", choices = do.call(c, answers))
}
