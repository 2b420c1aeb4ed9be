# The words by which a ledger's columns, and the kinds of row in them, are
# known.

kind_names <- c(
  movement = paste0(
    "^(mv ?t|mvt ty(pe)?|bw ?art|bw a|cmv|d c|shkzg|in out|direction|s h)$|",
    "\\b(movement|move|transaction|trans|txn|entry|operation|picking|document|",
    "doc|voucher|line|record) (type|kind|class)\\b|^movement( code)?$|",
    "(bewegungs|beleg|buchungs|posten)art|movimi?ento$|mouvement$|debit credit"
  ),
  source = "^(from|source|src|origin)( location)?( id| name)?$",
  destination = "^(to|dest(ination)?|location dest)( location)?( id| name)?$",
  unit = paste0(
    "^((base|sales|entry|order) )?(unit|uo ?m|u m)$|",
    "\\bunit of (measure|entry)|",
    "^(b ?un|e ?un|um|umb|me|meins|(basis)?(mengen)?einheit|unidad|unite)$"
  ),
  measure = paste0(
    "^(measure|metric|key figure|kennzahl|version|scenario|indicator|kpi|",
    "variable|values|data type|kind)s?( names?)?$"
  ),
  status = "\\b(status|statut|estado|stato)$",
  type = "^(type|typ|tipo|order type)$"
)

# What kind of row each column sorts by, as its name has it, or NA.
kind_of_name <- function(words) {
  kind <- rep(NA_character_, length(words))
  for (name in rev(names(kind_names))) {
    kind[grepl(kind_names[[name]], words, perl = TRUE)] <- name
  }
  kind
}

# A label has the first meaning that fits. SAP's movement types are its goods
# issues for consumption and sale, and their reversals.
kind_labels <- c(
  void = "cancel|storn|annul|anulad|\\bvoid|\\bdraft|reject|delet|entwurf",
  other = paste0(
    "\\b((?<!sales )receipts?|received|purchases?|in|inbound|incoming|",
    "transfers?|internal|adjust\\w*|adjmt|scrap\\w*|inventory|stock|count|",
    "output|opening|",
    "quot\\w+|waiting|pending|budget|forecast|plan|planned|target|prices?|",
    "costs?|value|revenue|amount|margin|eur|usd|gbp|\\w*eingang|umbuchung|",
    "einkauf|umlagerung|entrada|compra|vendors?|suppliers?|preis|umsatz)\\b"
  ),
  return = paste0(
    "return|credit (note|memo)|refund|retour|gutschrift|devoluc|",
    "^(2[02-9]2|602|65[1357])$"
  ),
  order = "\\borders?$|auftrag",
  demand = paste0(
    "\\b(sales?|sold|issues?d?|consum\\w*|usage|demand|ship\\w*|deliver\\w*|",
    "invoiced?|out|outbound|outgoing|customers?|production|done|complete\\w*|",
    "closed|posted|paid|actuals?|units|qty|quantity|\\w*ausgang|verbrauch|",
    "verkauf|menge|ist|salida|venta)\\b|^(2[02-9]1|601|h)$"
  )
)

label_meaning <- function(labels) {
  words <- name_words(labels)
  meaning <- rep("unknown", length(words))
  for (name in rev(names(kind_labels))) {
    meaning[grepl(kind_labels[[name]], words, perl = TRUE)] <- name
  }
  # An order beside its invoice or delivery is the same sale again.
  replace(
    meaning, meaning == "order",
    if ("demand" %in% meaning) "other" else "demand"
  )
}

# Spellings of "one piece".
is_piece <- function(words) {
  grepl(
    "^(units?|ea|each|pcs?|pce|pieces?|st|stk|stuck|un|uds?|pz|pza|nos?)$",
    words
  )
}
