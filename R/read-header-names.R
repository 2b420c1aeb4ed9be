# What a column's name says about it.

# "ItemNo." and "item_no" both become "item no".
name_words <- function(names) {
  spaced <- gsub("(?<=[a-z])(?=[A-Z])", " ", names, perl = TRUE)
  trimws(gsub("[^a-z0-9]+", " ", fold_case(spaced), perl = TRUE))
}

vocabulary <- list(
  quantity = c(
    "qty", "qnty", "qte", "quantity", "quantities", "units", "demand", "sold",
    "usage", "consumption", "issued", "issues", "shipped", "pieces", "pcs",
    "[a-z]*menge", "anzahl", "stuck(zahl)?", "verbrauch", "absatz", "bedarf",
    "quantite", "cantidad", "unidades", "quantita", "quantidade", "aantal",
    "qtde?", "q ta", "antal", "solgt"
  ),
  not_quantity = c(
    "hand", "stock", "inventory", "measure", "uom", "pack", "case", "min",
    "minimum", "max", "maximum", "forecast", "return(s|ed)?", "to", "by",
    "date", "type", "class", "on order", "reorder", "open", "ytd", "cumulative",
    "budget"
  ),
  money = c(
    "price", "cost", "value", "amount", "revenue", "turnover", "margin",
    "usd", "eur", "gbp", "preis", "wert", "umsatz", "betrag"
  ),
  item = c(
    "(item|part|product|material|article|stock)(no|nr|id|code|number|num)?",
    "skus?", "matnr", "(artikel|teile?|produkt)(nr|nummer)?", "articulo",
    "produit", "producto", "articolo", "produto", "ean", "upc", "gtin",
    "sachnummer", "varenr", "unique id", "series( id)?"
  ),
  not_item = c(
    "group", "category", "class", "type", "family", "line", "status", "count",
    "weight", "supplier", "vendor", "customer", "level", "hand", "safety"
  ),
  code = c("no", "nr", "num", "number", "nummer", "id", "code", "sku"),
  label = c("name", "desc", "description", "text", "bezeichnung"),
  place = c(
    "store", "warehouse", "whse?", "location", "site", "plant", "branch",
    "depot", "dc", "shop", "outlet", "filiale", "lager(ort)?", "werk"
  ),
  year = c("years?", "yr", "jahr", "annee", "ano", "anno", "jaar"),
  fiscal = c("fiscal", "fy", "financial", "geschaftsjahr"),
  party = c("customer", "client", "kunde", "supplier", "vendor", "salesperson"),
  quarter = c("quarter", "qtr", "quartal"),
  month = c("months?", "mth", "monat", "mois", "mes", "mese", "maand"),
  week = c("weeks?", "wk", "kw", "(kalender)?woche", "semaine", "semana"),
  day = c("days?", "tag", "jour", "dia"),
  time = c(
    "[a-z]*date", "[a-z]*datum", "fecha", "data", "time(stamp)?", "periode?",
    "yearmonth", "yyyymm(dd)?", "ds", "index"
  ),
  document = c("order", "invoice", "line", "document", "transaction", "beleg"),
  total = c(
    "(grand|sub) ?totals?", "totals?", "sum", "(gesamt|zwischen)?summe",
    "gesamt(ergebnis)?", "totale", "(eind)?totaal", "total general",
    "report total", "(overall )?result", "ergebnis", "all items", "summa",
    "razem"
  )
)

# Whether any word of each name is in these lists, or with `only`, all of it.
names_include <- function(words, ..., only = FALSE) {
  any_of <- paste(unlist(vocabulary[c(...)]), collapse = "|")
  pattern <- if (only) "^(%s)$" else "\\b(%s)\\b"
  grepl(sprintf(pattern, any_of), words, perl = TRUE)
}

calendar_words <- c("year", "quarter", "month", "week", "day")

names_time <- function(words) {
  (names_include(words, "time", calendar_words) | words %in% c("t", "fy")) &
    !grepl("lead", words) & !names_include(words, "quantity", "money")
}

names_quantity <- function(words) {
  names_include(words, "quantity") &
    !names_include(words, "not_quantity", "money")
}

# A label that is nothing but a word for total.
is_total_label <- function(text) {
  # Most codes have a digit, and there may be millions of them.
  maybe <- which(!grepl("[0-9]", text, perl = TRUE))
  totals <- maybe[names_include(name_words(text[maybe]), "total", only = TRUE)]
  seq_along(text) %in% totals | text %in% c("*", "**")
}

# The positions of the columns that the user named. Letter case and spacing
# count only where they must.
locate_columns <- function(wanted, names, arg) {
  squeeze <- function(x) gsub("[\\s_.]", "", tolower(x), perl = TRUE)
  at <- match(wanted, names)
  at[is.na(at)] <- match(squeeze(wanted[is.na(at)]), squeeze(names))
  if (anyNA(at)) {
    abort_columns(
      "{.arg {arg}} must name a column, and there is no
       {.val {wanted[is.na(at)][1]}}.", names,
      kind = "argument"
    )
  }
  twice <- intersect(names[at], names[duplicated(names)])
  if (length(twice) > 0) {
    abort_lumpy("Several columns are called {.val {twice[1]}}.", "ambiguous")
  }
  at
}

abort_columns <- function(problem, names, hint = NULL, kind = "data",
                          .envir = parent.frame()) {
  abort_lumpy(
    c(problem, i = "The columns are {.val {listed}}.", i = hint), kind,
    .envir = rlang::env(.envir, listed = names[nzchar(names)])
  )
}

abort_either <- function(at, names, arg) {
  abort_lumpy(c(
    "Columns {.val {names[at]}} could each be the {arg}.",
    i = "Choose one with {.code {arg} = }."
  ), "ambiguous")
}
