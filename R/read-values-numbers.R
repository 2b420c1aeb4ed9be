# Numbers as people write them.

blank_marks <- c("", "-", "\u2013", "\u2014")
missing_marks <- c("na", "n/a", "n.a.", "#n/a", "#nv", "null", "nan", "\\n")

# A numeric cell in a workbook's column of text gets this zero-width space
# appended, to show that it is exact and needs no guess about its decimal mark.
# as_text() trims it away.
number_mark <- "\u200b"

number_text <- function(x) {
  paste0(as_text(x), number_mark)
}

# Parses distinct cells as numbers. Returns each one's `text`, `number` and any
# `unit` written beside it, which accepts(units) must allow. A blank cell is NA,
# and an unreadable one is NaN. If the cells do not show their `decimal` mark,
# the `usual` one is taken, and `guess` is a cell whose value depends on that.
read_numbers <- function(cells, decimal = NULL, usual = NULL,
                         accepts = is_plain_unit) {
  exact <- grepl(number_mark, cells, fixed = TRUE, useBytes = TRUE)
  text <- as_text(cells)
  parts <- split_unit(chartr("\uff10-\uff19\uff0c\uff0e", "0-9,.", text))
  digits <- replace(parts$digits, exact, "")
  labelled <- which(nzchar(parts$unit))
  digits[labelled[!accepts(parts$unit[labelled])]] <- ""
  ways <- both_decimals(digits)
  decimal <- decimal %||% likelier_decimal(ways)
  guess <- if (is.null(decimal)) utils::head(which(ways[[1]] != ways[[2]]), 1)
  if (length(guess) > 0) {
    decimal <- usual %||% ask_decimal(text[guess], vapply(ways, `[`, 0, guess))
    add_note(
      quoted(text[guess]), " is read as ", as_text(ways[[decimal]][guess]),
      ".",
      see = "decimal", guess = "decimal"
    )
  }
  number <- replace(ways[[decimal %||% "."]], exact, as.double(text[exact]))
  number[is.na(number) & says_something(text)] <- NaN
  list(
    text = text, number = number, unit = parts$unit, decimal = decimal,
    guess = text[guess]
  )
}

# Asks which decimal mark is meant. The larger reading is offered first, since
# "1.200" is more likely 1200 units than 1.2.
ask_decimal <- function(text, numbers) {
  ask_user(
    "{.val {text}} can be read in two ways. As {numbers[1]}, a dot is the
     decimal mark. As {numbers[2]}, a comma is.",
    answers_for("decimal", names(numbers), paste("As", numbers))[
      order(-abs(numbers))
    ]
  )
}

# "$5", "5 pcs" and "5 days" are each the `digits` 5 and a `unit`.
split_unit <- function(text) {
  unit <- character(length(text))
  at <- grep("^[-+(]?[0-9.,]*[)]?$", text, perl = TRUE, invert = TRUE)
  pattern <- paste0(
    "^([-+(]?)([A-Z]{0,3}\\p{Sc}|(?:[A-Z]{3}|kr[.]?)(?= ))?\\h?",
    "([-(.,]?[0-9](?:.*[0-9])?[.]?)\\h?([^-0-9\\h.)][^0-9]*?)?( ?[-)]?)$"
  )
  at <- at[grepl(pattern, text[at], perl = TRUE)]
  unit[at] <- sub(pattern, "\\2\\4", text[at], perl = TRUE)
  text[at] <- sub(pattern, "\\1\\3\\5", text[at], perl = TRUE)
  list(digits = text, unit = unit)
}

# Spellings of "one piece".
is_piece <- function(units) {
  pieces <- "^(units?|ea|each|pcs?|pce|pieces?|st|stk|stuck|un|uds?|pza?|nos?)$"
  grepl(pieces, name_words(units))
}

# Whether each unit can be ignored: it means pieces, or is the commonest
# currency. Amounts in any other currency cannot be compared with those.
is_plain_unit <- function(units) {
  money <- grepl(paste0(
    "(?i)\\p{Sc}|^(usd|eur|gbp|chf|[sdn][eko]k|pln|czk|huf|[ca][au]d|nzd|jpy|",
    "cny|rmb|inr|brl|mxn|zar|rub|kr[.]?|z\u0142)$"
  ), units, perl = TRUE)
  is_piece(units) | units %in% names(which.max(table(units[money])))
}

# Each text as a number with that decimal mark, or NA.
parse_numbers <- function(text, decimal) {
  plain <- grepl("^-?[0-9]+$", text, perl = TRUE)
  value <- rep(NA_real_, length(text))
  value[plain] <- as.double(text[plain])
  x <- gsub("\u2212", "-", text[!plain], fixed = TRUE)
  x <- sub("^[(](.*)[)]$|^(.*\\d) ?-$", "-\\1\\2", x, perl = TRUE)
  x <- gsub("[\u00a0\u202f\u2009'\u2019]", " ", x, perl = TRUE)
  if (decimal == ",") x <- chartr(".,", ",.", x)
  whole <- "(\\d+|[1-9]\\d{0,2}((,\\d{3})+|( \\d{3})+|(,\\d\\d)+,\\d{3}))"
  number <- sprintf("^[-+]?(%s([.]\\d*)?|[.]\\d+)([eE][-+]?\\d+)?$", whole)
  valid <- grepl(number, x, perl = TRUE)
  value[!plain][valid] <- as.double(gsub("[, ]", "", x[valid]))
  value
}

both_decimals <- function(text) {
  lapply(c("." = ".", "," = ","), parse_numbers, text = text)
}

# The decimal mark under which more of the texts are numbers, or NULL for a tie.
# `ways` is from both_decimals().
likelier_decimal <- function(ways) {
  read <- vapply(ways, function(x) sum(!is.na(x)), integer(1))
  if (read[1] != read[2]) names(which.max(read))
}

# A column as numbers, under either decimal mark, and with no question asked.
loose_numbers <- function(x, decimal = NULL) {
  if (is.numeric(x) || length(x) == 0) {
    return(as.double(x))
  }
  cells <- distinct_values(if (is.character(x)) x else as_text(x))
  with_notes(read_numbers(cells$values, decimal, "."))$value$number[cells$id]
}

is_number <- function(text) {
  !is.na(loose_numbers(text, ".")) | !is.na(loose_numbers(text, ","))
}

is_no_value <- function(text) {
  tolower(text) %in% c(blank_marks, missing_marks)
}

# Whether a cell is neither blank nor a marker such as "N/A". A spreadsheet
# error such as #N/A counts as content, since it shows that something went
# wrong.
says_something <- function(text) {
  !is_no_value(text) | startsWith(text, "#")
}

# 1 for yes, 0 for no and NA for any other text. A blank is no.
read_flags <- function(text) {
  yes <- c(
    "1", "true", "t", "yes", "y", "x", "ja", "j", "wahr", "oui", "vrai", "si",
    "sim", "verdadero", "tak", "\u0434\u0430", "\u662f"
  )
  no <- c(
    "0", "false", "f", "no", "n", "nein", "nee", "nej", "falsch", "non", "faux",
    "nao", "falso", "nie", "none", "\u043d\u0435\u0442", "\u5426", blank_marks
  )
  rep(c(1, 0), lengths(list(yes, no)))[match(fold_case(text), c(yes, no))]
}
