# What a column's name says about it.

# "ItemNo." and "item_no" both become "item no".
name_words <- function(names) {
  spaced <- gsub("(?<=[a-z])(?=[A-Z])", " ", names, perl = TRUE)
  trimws(gsub("[^a-z0-9]+", " ", fold_case(spaced), perl = TRUE))
}

vocabulary <- list(
  quantity = c(
    "qty", "qnty", "qte", "quantity", "quantities", "units", "pieces", "pcs",
    "[a-z]*menge", "anzahl", "stuck(zahl)?", "quantite", "cantidad", "ctd",
    "unidades", "quantita", "quantidade", "aantal", "qtde?", "q ta", "antal"
  ),
  outflow = c(
    "demand", "sold", "unit sales", "usage", "consumption", "consumed",
    "issued", "issues", "shipped", "dispensed", "distributed",
    "(qty|quantity|^) ?out$", "[a-z]*verbrauch", "absatz", "bedarf", "solgt",
    "consumo", "consommees?", "consommation", "vendidas?"
  ),
  not_demand = c(
    "received", "receipts?", "(qty|quantity) in$", "zugang[a-z]*", "recues?",
    "cantidad entrada", "remaining", "restmenge", "average", "avg", "mean",
    "requested", "adjust[a-z]*", "cancell?ed"
  ),
  not_quantity = c(
    "hand", "stock(?! (issued|distributed|dispensed))", "inventory", "measure",
    "uom", "pack", "case", "min", "minimum", "max", "maximum", "forecast",
    "return(s|ed)?", "to", "by", "date", "type", "class", "on order", "reorder",
    "open", "ytd", "cumulative", "budget"
  ),
  money = c(
    "price", "cost", "value", "amount", "revenue", "turnover", "margin",
    "usd", "eur", "gbp", "preis", "wert", "umsatz", "betrag"
  ),
  item = c(
    "(item|part|product|material|article|stock)(no|nr|id|code|number|num)?",
    "skus?", "matnr", "(artikel|teile?|produkt)(nr|nummer)?", "articulo",
    "produit", "producto", "articolo", "produto", "ean", "upc", "gtin",
    "sachnummer", "varenr", "commodity", "unique id", "series( id)?"
  ),
  not_item = c(
    "group", "category", "class", "type", "family", "line", "status", "count",
    "weight", "supplier", "vendor", "customer", "level", "hand", "safety"
  ),
  code = c("no", "nr", "nbr", "num", "number", "nummer", "id", "code", "sku"),
  label = c("name", "desc", "description", "text", "bezeichnung"),
  place = c(
    "store", "warehouse", "whse?", "location", "site", "plant", "branch",
    "depot", "dc", "shop", "outlet", "filiale", "lager(ort)?", "werks?",
    "plnt", "sloc", "s loc", "lgort", "facility", "centro", "almacen", "tienda",
    "sucursal", "bodega", "magasin", "entrepot", "usine", "magazzino",
    "stabilimento", "negozio", "loja", "filial", "magazijn", "vestiging"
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
  stock = c(
    "hand", "onhand", "soh", "qoh", "stock", "inventory", "balance",
    "available", "unrestricted", "(lager)?bestand", "existencias?", "on order",
    "backorders?", "in transit", "lead ?time"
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
  # "Days out of stock" counts days, and names none.
  unit <- names_include(words, calendar_words) & !names_include(words, "stock")
  (names_include(words, "time") | unit | words %in% c("t", "fy")) &
    !grepl("lead", words) &
    !names_include(words, "quantity", "outflow", "money")
}

names_quantity <- function(words) {
  names_include(words, "quantity", "outflow") &
    !names_include(words, "not_quantity", "not_demand", "money")
}

# "Item", "Part No." or "sku_id", and not "days out of stock".
names_item <- function(words) {
  item <- paste(vocabulary$item, collapse = "|")
  code <- paste(vocabulary$code, collapse = "|")
  grepl(sprintf("^(%s)( (%s))?$", item, code), words, perl = TRUE) &
    words != "stock"
}

# A label that is nothing but a word for total.
is_total_label <- function(text) {
  # Most codes have a digit, and there may be millions of them.
  maybe <- which(!grepl("[0-9]", text, perl = TRUE))
  totals <- maybe[names_include(name_words(text[maybe]), "total", only = TRUE)]
  seq_along(text) %in% totals | text %in% c("*", "**")
}

# The positions of the columns that the user named.
locate_columns <- function(wanted, names, arg) {
  at <- match_columns(wanted, names)
  if (anyNA(at)) {
    abort_columns(
      "{.arg {arg}} must name a column, and there is no
       {.val {wanted[is.na(at)][1]}}.", names,
      kind = "argument"
    )
  }
  twice <- intersect(names[at], names[duplicated(names)])
  if (is.character(wanted) && length(twice) > 0) {
    abort_lumpy(c(
      "Columns {which(names == twice[1])} are all called {.val {twice[1]}}.",
      i = "Give {.arg {arg}} as the numbers of its columns."
    ), "ambiguous")
  }
  at
}

# Letter case and spacing count only where they must.
match_columns <- function(wanted, names) {
  if (is.numeric(wanted)) {
    return(match(wanted, seq_along(names)))
  }
  squeeze <- function(x) gsub("[\\s_.]", "", tolower(x), perl = TRUE)
  at <- match(wanted, names)
  at[is.na(at)] <- match(squeeze(wanted[is.na(at)]), squeeze(names))
  at
}

# Columns as an argument names them: by name if that is short and clear.
column_argument <- function(at, names) {
  unclear <- !nzchar(names[at]) | names[at] %in% names[duplicated(names)]
  if (any(unclear) || length(at) > 12) as.integer(at) else names[at]
}

# An answer for each of the columns that could be `arg`.
column_answers <- function(at, names, arg) {
  answers <- lapply(at, function(j) {
    stats::setNames(list(column_argument(j, names)), arg)
  })
  stats::setNames(answers, sprintf("Take %s", vapply(names[at], quoted, "")))
}

# With `answers`, it is a question.
abort_columns <- function(problem, names, hint = NULL, kind = "data",
                          answers = NULL, .envir = parent.frame()) {
  ask_user(
    c(problem, i = "The columns are {.val {listed}}.", i = hint), answers, kind,
    .envir = rlang::env(.envir, listed = names[nzchar(names)])
  )
}

ask_which_column <- function(at, names, arg, first = NULL) {
  ask_user(
    "Columns {.val {names[at]}} could each be the {arg}.",
    c(first, column_answers(at, names, arg))
  )
}

planned_words <- "f|fc|fcst|forecast|budget|plan|projected|prognose"

# "Qty Jan-24" and "Jan-24 (prelim)" are January's quantity.
without_measure <- function(names) {
  words <- c(vocabulary[c("quantity", "outflow")], "sales", "sum of")
  pattern <- sprintf(
    "(?<![a-z])(%s)(?![a-z])|(?<=[0-9]) ?([(][a-z. ]+[)]|a|act(uals?)?|%s)$",
    paste(unlist(words), collapse = "|"), planned_words
  )
  trimws(gsub(pattern, "", names, TRUE, perl = TRUE), whitespace = "[ _.:()-]")
}
