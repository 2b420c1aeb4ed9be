# Numbers as people write them.

blank_marks <- c("", "-", "\u2013", "\u2014")
missing_marks <- c("na", "n/a", "n.a.", "#n/a", "#nv", "null", "nan", "\\n")

# Each text as a number with that decimal mark, or NA.
parse_numbers <- function(text, decimal) {
  plain <- grepl("^-?[0-9]+$", text, perl = TRUE)
  value <- rep(NA_real_, length(text))
  value[plain] <- as.double(text[plain])
  x <- gsub("\u2212", "-", text[!plain], fixed = TRUE)
  x <- sub("^[(](.*)[)]$|^(.*\\d) ?-$", "-\\1\\2", x, perl = TRUE)
  x <- gsub("[\u00a0\u202f\u2009'\u2019]", " ", x, perl = TRUE)
  if (identical(decimal, ",")) {
    x <- chartr(".,", ",.", x)
  }
  whole <- "(\\d+|[1-9]\\d{0,2}(([, ]\\d{3})+|(,\\d\\d)+,\\d{3}))"
  number <- sprintf("^[-+]?(%s([.]\\d*)?|[.]\\d+)([eE][-+]?\\d+)?$", whole)
  valid <- grepl(number, x, perl = TRUE)
  value[!plain][valid] <- as.double(gsub("[, ]", "", x[valid]))
  value
}

is_number <- function(text) {
  !is.na(parse_numbers(text, ".")) | !is.na(parse_numbers(text, ","))
}

is_no_value <- function(text) {
  tolower(text) %in% c(blank_marks, missing_marks)
}

# The mark under which more of the texts are numbers, or NULL.
likelier_decimal <- function(text) {
  dot <- sum(!is.na(parse_numbers(text, ".")))
  comma <- sum(!is.na(parse_numbers(text, ",")))
  if (dot != comma) if (dot > comma) "." else ","
}
