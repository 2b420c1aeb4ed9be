# Units of time as people write them: in a column's name, in its cells, or in a
# column beside it.

days_in <- c(
  minute = 1 / 1440, hour = 1 / 24, day = 1, "working day" = 7 / 5, week = 7,
  month = 30.4375, quarter = 91.3125, year = 365.25
)

# Working days come first, since their words hold those for days.
unit_words <- list(
  "working day" = c(
    "(work(ing)?|wrk|business|bus|biz|week) ?days?", "(arbeits|werk)tage?n?",
    "werkdagen", "ar(be[ij]d|bet)sdag(e|er|ar)", "jours? ouvr(e|able)s?",
    "dias? (uteis|util|habil(es)?|laborables?)", "(giorni|gg) lavorativi",
    "dni robocz[a-z]+"
  ),
  day = c(
    "days?", "dys", "tage?n?", "jours?", "jrs", "dias?", "giorn[oi]", "gg",
    "dag(en?|er|ar)?", "dni", "dn[uy]"
  ),
  week = c(
    "weeks?", "wks?", "wochen?", "semaines?", "semanas?", "settiman[ae]",
    "weken", "veck(a|or)", "u[gk]er", "tygodnie?"
  ),
  month = c(
    "months?", "mn?ths?", "mos", "monate?n?", "mois", "mes(es|e|i)?",
    "maand(en)?", "mnd", "man[ae]der"
  ),
  quarter = c("quarters?", "qtrs?", "quartale?", "trimestres?"),
  year = c("years?", "yrs?", "jahre?n?", "annees?", "ans", "anos?", "anni"),
  hour = c(
    "hours?", "hrs?", "stunden?", "heures?", "horas?", "ore", "uur", "uren"
  ),
  minute = c("minut(e[sn]?|os|i)", "mins"),
  period = c("periods", "perioden", "periodes", "periodos")
)

# These abbreviations mean a unit only at the end of a name: "LT (d)" is in
# days, but "LT w/o QA" is not in weeks.
unit_letters <- list(
  "working day" = c("wd", "bd", "at", "wt"),
  day = c("d", "dd", "j", "kt", "tg"), week = c("w", "wo", "sem"),
  month = c("m", "mo", "mon"), year = "y", hour = "h"
)

# Chinese, Japanese and Russian, whose letters name_words() drops.
unit_signs <- c(
  "working days" = "\u5de5\u4f5c\u65e5|\u55b6\u696d\u65e5",
  days = "\u5929|\u65e5|(?<!\\p{L})[\u0414\u0434]\u043d",
  weeks = "[\u5468\u9031](?!\u671f)|[\u041d\u043d]\u0435\u0434",
  months = "\u6708|[\u041c\u043c]\u0435\u0441(?!\u0442)"
)

# What may be run together with a unit, as in "LEADTIMEDAYS" or "Liefertage".
unit_prefix <- paste0(
  "(?:lead(?:time)?|lt|review(?:period)?|delivery|transit|liefer|lever|",
  "kalender|calendar ?|cal ?)?(?:in)?"
)

# For each text, the `units` that it names, and the `rest` of its words.
find_units <- function(text) {
  for (unit in names(unit_signs)) {
    text <- gsub(
      unit_signs[[unit]], paste0(" ", unit, " "), enc2utf8(text),
      perl = TRUE
    )
  }
  rest <- name_words(text)
  units <- vector("list", length(text))
  for (unit in names(unit_words)) {
    last <- sprintf("%s$", unit_letters[[unit]])
    pattern <- sprintf(
      "\\b(%s)(?:%s)\\b|\\b(?:%s)", unit_prefix,
      paste(unit_words[[unit]], collapse = "|"),
      paste(c(last, "(?!)"), collapse = "|")
    )
    at <- grep(pattern, rest, perl = TRUE)
    units[at] <- lapply(units[at], c, unit)
    # The underscore stops the previous word from now counting as the last.
    rest[at] <- gsub(pattern, "\\1 _", rest[at], perl = TRUE)
  }
  list(units = units, rest = gsub("[ _]", "", rest))
}

# The unit that each text is, with nothing else beside it, or NA.
as_unit <- function(text) {
  cells <- distinct_text(as.character(text))
  found <- find_units(sub("^period$", "periods", tolower(cells$values)))
  alone <- lengths(found$units) == 1 &
    found$rest %in% c("", "s", "cal", "calendar", "kalender")
  unit <- rep(NA_character_, length(alone))
  unit[alone] <- as.character(found$units[alone])
  unit[cells$id]
}

# Finds the column of the item data `extra` that holds the time units of column
# `name`, or returns NULL. The result is `sure` if that column is named after
# `name`, or is called a unit and comes right after it. One that is only
# adjacent, or only called a unit, may be about something else.
unit_column <- function(name, extra) {
  names <- names(extra)
  words <- name_words(names)
  label <- "\\b(units?|u ?o ?m|um|unite|unidade?|unita|eenheid)\\b|einheit\\b"
  labelled <- grepl(label, words, perl = TRUE)
  stem <- gsub(" ", "", gsub(label, "", words, perl = TRUE))
  stems <- find_units(names)$rest
  step <- seq_along(names) - match(name, names)
  own <- labelled & nzchar(stem) & stem == stems[step == 0]
  for_another <- labelled & nzchar(stem) & !own & stem %in% stems
  near <- which(step != 0 & !for_another & (labelled | abs(step) == 1))
  for (j in near[order(!own[near], step[near] != 1)]) {
    cells <- unit_cells(extra[[j]])
    if (length(cells) > 0) {
      metres <- all(tolower(cells) == "m")
      follows <- labelled[j] & step[j] == 1 & !metres
      return(list(name = names[j], sure = own[j] | follows))
    }
  }
}

# The units among a column's first cells, if most of those are units.
unit_cells <- function(column) {
  cells <- if (is.character(column) || is.factor(column)) as.character(column)
  cells <- utils::head(cells[!is_blank(cells)], 1000)
  is_unit <- if (length(cells) > 0) !is.na(as_unit(cells)) else FALSE
  if (mean(is_unit) > 0.5) cells[is_unit]
}
