# Values as messages and printed results show them.

# A short description of a value, for an error message.
describe_value <- function(x) {
  if (missing(x)) {
    return("absent")
  }
  if (is.null(x)) {
    return("NULL")
  }
  if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    return(if (is.character(x)) encodeString(x, quote = '"') else format(x))
  }
  type <- if (is.object(x)) class(x)[1] else mode(x)
  sprintf("<%s> of length %s", type, with_commas(length(x)))
}

# Text that a cli template shows as it is.
escape_braces <- function(text) {
  gsub("([{}])", "\\1\\1", text)
}

# The decimal mark is a dot, whatever R's option OutDec says.
with_commas <- function(n, scientific = FALSE) {
  format(
    n,
    big.mark = ",", decimal.mark = ".", scientific = scientific, trim = TRUE
  )
}

# "1 item", "2,674 items".
counted <- function(n, noun) {
  paste0(with_commas(n), " ", noun, if (n != 1) "s")
}

capitalised <- function(text) {
  sub("^(.)", "\\U\\1", text, perl = TRUE)
}

quoted <- function(x) {
  toString(encodeString(x, quote = '"'))
}

quoted_few <- function(x, most = 12) {
  more <- length(x) - most
  paste0(
    quoted(utils::head(x, most)), if (more > 0) paste(" and", more, "more")
  )
}

print_wrapped <- function(...) {
  for (line in paste0(...)) {
    indent <- 2 * startsWith(line, "* ")
    writeLines(strwrap(line, getOption("width"), exdent = indent))
  }
}

# Lines of text as the bullets of a message.
bullets <- function(lines, mark) {
  stats::setNames(escape_braces(lines), rep(mark, length(lines)))
}

# Formats amounts of money: as whole numbers if the largest is 100 or more, and
# otherwise with two decimals. If all are below 0.01, they keep two significant
# digits so that they do not show as 0.
as_money <- function(x) {
  top <- max(0, abs(x), na.rm = TRUE)
  with_commas(if (top < 0.01) signif(x, 2) else round(x, 2 * (top < 100)))
}

money_sum <- function(x) {
  as_money(sum(x, na.rm = TRUE))
}

as_percent <- function(x, digits = 1) {
  sprintf("%.15g%%", round(100 * x, digits))
}

# Rounds an estimate: to a whole number from 10 up, and to two significant
# digits below that.
rough <- function(x) {
  ifelse(abs(x) < 10, signif(x, 2), round(x))
}

as_quantity <- function(x) {
  as_exact(rough(x))
}

# Formats a price, a stock level or an order to six significant digits, but
# never rounds away digits before the decimal point.
as_exact <- function(x) {
  formatC(
    as.double(ifelse(abs(x) < 1e5, signif(x, 6), round(x))),
    digits = 15, format = "fg", big.mark = ",", decimal.mark = ".", width = 1
  )
}

# deparse(), but a character that the locale lacks is still read back as itself.
code_lines <- function(x, width, control = "niceNames") {
  lines <- deparse(x, width, backtick = TRUE, control = control)
  if (l10n_info()$`UTF-8`) {
    return(lines)
  }
  gsub("<U[+]([0-9A-F]{4,8})>", "\\\\U{\\1}", lines)
}

uncapitalised <- function(x) {
  paste0(tolower(substr(x, 1, 1)), substring(x, 2))
}

plain_header <- function(names) {
  gsub(" ", "_", tolower(names))
}
