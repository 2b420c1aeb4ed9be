# Numbers as people write them.

blank_marks <- c("", "-", "\u2013", "\u2014")
missing_marks <- c("na", "n/a", "n.a.", "#n/a", "#nv", "null", "nan", "\\n")

# A workbook's number among cells of text ends in this space of no width, so
# that no decimal mark is guessed for it. as_text() trims it away.
number_mark <- "\u200b"

number_text <- function(x) {
  paste0(as_text(x), number_mark)
}

# Distinct cells as `text`, and as a `number` with the `unit` beside it, if
# accepts(units) allows that. A cell that says nothing is NA, and one that
# cannot be read is NaN. Where the cells do not show their `decimal` mark, it is
# the `usual` one, and a cell that this decides is the `guess`.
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
      "; see `decimal`.",
      guess = "decimal"
    )
  }
  number <- replace(ways[[decimal %||% "."]], exact, as.double(text[exact]))
  number[is.na(number) & says_something(text)] <- NaN
  list(
    text = text, number = number, unit = parts$unit, decimal = decimal,
    guess = text[guess]
  )
}

# Whole units are likelier than thousandths.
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

# Pieces, or the commonest currency: amounts in any other cannot be compared.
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

# The mark under which more texts are numbers, given both `ways`; or NULL.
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

# An error such as #N/A says that something went wrong.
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
