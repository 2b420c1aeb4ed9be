# Dates as people write them, whatever the locale and the time zone.

# English, German, French, Spanish, Italian, Portuguese and Dutch. Any start of
# a name will do, from three letters, if it fits only one month.
month_names <- strsplit(c(
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz maerz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro"
), " ")

month_of_word <- function(words) {
  names <- unlist(month_names)
  numbers <- rep(1:12, lengths(month_names))
  known <- unique(words)
  vapply(known, function(word) {
    fits <- unique(numbers[startsWith(names, word)])
    if (nchar(word) >= 3 && length(fits) == 1) fits else NA_integer_
  }, integer(1))[match(words, known)]
}

date_noise <- paste(
  "(?<=\\d)[t ,]+\\d\\d?:\\d\\d.*$", # a time of day
  "^(mon|tue|wed|thu|fri|sat|sun)(day|sday|nesday|rsday|urday)?\\b",
  "[*\u5e74\u6708\u65e5]", # a footnote mark; year, month and day in Chinese
  "(?<=\\d)(st|nd|rd|th|er)\\b", "\\b(de|of)\\b",
  "^(w/[ce]|week (ending|starting|commencing|of))",
  "\\bfys?(?= ?\\d)", # see place_fiscal()
  "^x(?=\\d)", # as read.csv() mangles a header
  sep = "|"
)

# A text's `shape`, such as "n M Y", and its numbers `a`, `b` and `c` in order.
# Y is four digits, M a month name, W, Q and P words for a week, quarter or
# other period, and ? anything else.
date_tokens <- function(text) {
  x <- sub("\\bfy ?(\\d\\d)(?!\\d)", "fy20\\1", fold_case(text), perl = TRUE)
  x <- gsub(date_noise, " ", x, perl = TRUE)
  x <- sub("^(\\d{5})[.,]\\d+$", "\\1", x, perl = TRUE)
  x <- gsub("(?<=\\d)(?=[a-z])|(?<=[a-z])(?=\\d)", " ", x, perl = TRUE)
  tokens <- strsplit(trimws(gsub("[-/._, '\u00a0\u2013]+", " ", x)), " ")
  token <- as.character(unlist(tokens))
  digits <- grepl("^[0-9]+$", token)
  value <- suppressWarnings(as.double(token))
  value[!digits] <- month_of_word(token[!digits])
  kind <- ifelse(is.na(value), "?", ifelse(digits, "n", "M"))
  kind[digits & nchar(token) == 4] <- "Y"
  kind[token %in% c("w", "wk", "week", "kw", "cw")] <- "W"
  kind[token %in% c("q", "qtr", "quarter")] <- "Q"
  kind[token %in% c("m", "month", "p", "period", "t", "d", "day")] <- "P"

  owner <- rep(seq_along(text), lengths(tokens))
  nth <- function(values, owner, n, otherwise) {
    at <- sequence(rle(owner)$lengths) == n
    replace(rep(otherwise, length(text)), owner[at], values[at])
  }
  number <- function(n) nth(value[!is.na(value)], owner[!is.na(value)], n, NA)
  kinds <- lapply(1:5, function(n) nth(kind, owner, n, ""))
  list(
    text = text, shape = trimws(do.call(paste, kinds)),
    a = number(1), b = number(2), c = number(3)
  )
}

full_year <- function(year) {
  year + ifelse(year < 69, 2000, ifelse(year < 100, 1900, 0))
}

make_date <- function(year, month, day = 1) {
  year <- full_year(year)
  valid <- year >= 1000 & year <= 9999 & month %in% 1:12 & day %in% 1:31
  number <- ifelse(valid, year * 12 + month - 1, NA)
  date <- month_start(number) + (day - 1)
  replace(date, which(month_number(date) != number), NA)
}

# Week 1 is the one with 4 January in it. Other systems call the last days of
# any year week 53, and those join its last week.
iso_week <- function(year, week, day = 1) {
  monday <- function(date) date - (as.double(date) + 3) %% 7
  start <- monday(make_date(year, 1, 4)) + 7 * (week - 1)
  start <- pmin(start, monday(make_date(year, 12, 28)))
  replace(start + (day - 1), !(week %in% 1:53 & day %in% 1:7), NA)
}

# Each shape that names a period, and where its year and the parts of that are:
# "cba" says that the year is c, the month, week or quarter b, and the day a.
date_shapes <- c(
  "Y n n" = "day abc", "Y M n" = "day abc", "n M Y" = "day cba",
  "n M n" = "day cba", "M n Y" = "day cab", "M n n" = "day cab",
  "Y W n n" = "day abc", "Y W n" = "week ab", "W n Y" = "week ba",
  "W n n" = "week ba", "Y n" = "month ab", "Y M" = "month ab",
  "n M" = "month ab", "Y P n" = "month ab", "n Y" = "month ba",
  "M Y" = "month ba", "M n" = "month ba", "P n Y" = "month ba",
  "Y Q n" = "quarter ab", "Q n Y" = "quarter ba", "Q n n" = "quarter ba",
  "n Q Y" = "quarter ba"
)

# A bare number may be 20240131, 202401, an Excel serial or a year.
number_dates <- function(n, weeks) {
  within <- function(low, high) n >= low & n <= high
  period <- rep("index", length(n))
  days <- n
  put <- function(at, name, date) {
    at <- which(at & !is.na(date))
    period[at] <<- name
    days[at] <<- as.double(date)[at]
  }
  year <- n %/% 1e4
  put(within(19e6, 1e8), "day", make_date(year, n %/% 100 %% 100, n %% 100))
  date <- if (weeks) iso_week else make_date
  unit <- if (weeks) "week" else "month"
  put(within(19e4, 22e4), unit, date(n %/% 100, n %% 100))
  put(within(2e4, 8e4), "day", n - 25569)
  put(within(1900, 2200), "year", make_date(n, 1))
  list(days = days, period = period)
}

# Parses each text as a time. Returns its tokens, its `period` (NA if it is not
# a time), and `days`, which is days since 1970 or a period number. A date such
# as 03/04/2024 is `unordered`, and has no `days` until the order of its parts
# is chosen. A time is `dated` unless it is a `bare` number, such as "5" or
# "W5".
scan_times <- function(text, weeks = FALSE) {
  t <- date_tokens(text)
  t$days <- rep(NA_real_, length(text))
  t$period <- rep(NA_character_, length(text))
  t$shape[grepl("^[01]?[0-9]/[0-9]{2}$", text) & t$b > 12] <- "M n"
  if (weeks) {
    t$shape <- sub("^Y n$", "Y W n", sub("^n Y$", "W n Y", t$shape))
  }
  for (shape in intersect(t$shape, names(date_shapes))) {
    at <- which(t$shape == shape)
    rule <- strsplit(date_shapes[[shape]], " ")[[1]]
    parts <- lapply(unname(t[strsplit(rule[2], "")[[1]]]), `[`, at)
    if (rule[1] == "quarter") parts[[2]] <- 3 * parts[[2]] - 2
    t$days[at] <- do.call(if (grepl("W", shape)) iso_week else make_date, parts)
    t$period[at[!is.na(t$days[at])]] <- rule[1]
  }
  bare <- which(t$shape %in% c("n", "Y") & t$a < 1e9 & !startsWith(text, "-"))
  numbers <- number_dates(t$a[bare], weeks)
  t$days[bare] <- numbers$days
  t$period[bare] <- numbers$period
  counted <- which(grepl("^[WP] [nY]$", t$shape) & t$a < 1e9)
  t$days[counted] <- t$a[counted]
  t$period[counted] <- "index"
  t$bare <- seq_along(text) %in% c(bare, counted)
  t$unordered <- t$shape %in% c("n n Y", "n n n") & t$b <= 31 &
    pmin(t$a, t$b) <= 12 & t$a <= 99
  t$period[t$unordered] <- "day"
  t$dated <- !is.na(t$period) & !t$bare
  t
}

# With `fiscal`, also "FY24" and "2023/24".
is_year <- function(text, fiscal = FALSE) {
  grepl("^(19|20)[0-9]{2}$", text, perl = TRUE) | fiscal & is_fiscal_year(text)
}

is_fiscal_year <- function(text) {
  grepl("^(FY ?(20)?\\d\\d|(FY ?)?20\\d\\d[-/](20)?[1-9]\\d)$", text, TRUE) &
    !grepl("[-/]1[0-2]$", text)
}

# Years, each followed by its months, as in a compact pivot table.
is_outline_of_years <- function(text) {
  shape <- if (isTRUE(is_year(text[1]))) date_tokens(text)$shape
  any(shape == "M") && mean(shape %in% c("Y", "Q n", "M")) >= 0.75
}
