# What a header, or a label in a table, says. Words only break ties: a table in
# any other language is read by the types of its columns.

any_word <- function(...) sprintf("\\b(%s)\\b", paste(c(...), collapse = "|"))
only_word <- function(...) sprintf("^(%s)$", paste(c(...), collapse = "|"))

item_words <- paste0(
  "(item|part|product|material|article|stock(?=.))(no|nr|id|code|number|num)?|",
  "skus?|matnr|(artikel|teile?|produkt)(nr|nummer)?|articulo|produit|producto|",
  "articolo|produto|ean|upc|gtin|sachnummer|varenr|commodity|unique id|",
  "series( id)?"
)
code_words <- "no|nr|nbr|num|number|nummer|id|code|sku"
text_words <- "name|desc|description|text|bezeichnung|reason|notes?|comments?"
place_words <- any_word(
  "store|warehouse|whse?|location|site|plant|branch|depot|dc|shop|outlet",
  "filiale?|lager(ort)?|werks?|plnt|s ?loc|lgort|facility|centro|almacen",
  "tienda|sucursal|bodega|magasin|entrepot|usine|magazzino|stabilimento",
  "negozio|loja|magazijn|vestiging"
)
quantity_words <- c(
  "qty|qnty|qte|quantit(y[a-z]*|ies)|units|pieces|pcs|cnt|[a-z]*menge|anzahl",
  "stuck(zahl)?|quantite|cantidad|ctd|unidades|quantita|quantidade|aantal",
  "qtde?|q ta|antal"
)
outflow_words <- c(
  "demand|sold|unit sales|usage|consumption|consumed|issued|issues|shipped",
  "dispensed|distributed|(qty|quantity|^) ?out$|[a-z]*verbrauch|absatz|bedarf",
  "solgt|consumo|consommees?|consommation|vendidas?"
)
package_words <- paste0(
  "\\b(box|bx|case|carton|ctn|kar|pack|pk|pallet|pal|dozen|dz|caja|kiste|bag)",
  "(e?s)?(\\b|\\d)"
)
total_words <- c(
  "(grand|sub) ?totals?|totals?|sum|(gesamt|zwischen)?summe|gesamt(ergebnis)?",
  "totale|(eind)?totaal|total general|report total|(overall )?result|ergebnis",
  "all items|summa|razem"
)

# A column's hint is the name of the first pattern that its header fits.
column_hints <- c(
  item = sprintf("^(%s)( (%s))?$", item_words, code_words),
  outflow = "^(y|unit sales)$",
  vague = only_word("value|amount|count|volume|(.* )?(sales|vent[ae]s?)"),
  movement = paste0(
    "^(mv ?t|mvt ty(pe)?|bw ?art|bw a|cmv|d c|shkzg|in out|direction|s h)$|",
    "\\b(movement|move|transaction|trans|txn|entry|operation|picking|document|",
    "doc|voucher|line|record) (type|kind|class)\\b|^movement( code)?$|",
    "(bewegungs|beleg|buchungs|posten)art|movimi?ento$|mouvement$|debit credit"
  ),
  source = "^(from|source|src|origin)( location)?( id| name)?$",
  destination = "^(to|dest(ination)?|location dest)( location)?( id| name)?$",
  unit = paste0(
    "^((base|sales|entry|order|purchase|stock) )?(unit|uo ?m|u o? ?m)$|",
    "\\bunit of (measure|entry)|",
    "^([beo] ?un|um|umb|b?me|meins|(basis)?(mengen)?einheit|unidad|unite)$"
  ),
  measure = paste0(
    "^(measure|metric|key figure|kennzahl|version|scenario|indicator|kpi|",
    "variable|values|data type|kind)s?( names?)?$"
  ),
  status = "\\b(status|statut|estado|stato)$",
  type = only_word("type|typ|tipo|order type"),
  lead_time = "lead ?time|^lt\\b|lieferzeit",
  price = any_word("price|cost|[a-z]*preis|prix|precio"),
  money = any_word(
    "value|amount|revenue|turnover|margin|usd|eur|gbp|wert|umsatz|betrag"
  ),
  date = any_word("[a-z]*date|[a-z]*datum|fecha|timestamp|yyyymm(dd)?|eta"),
  on_order = any_word(
    "on ?(order|po)s?|onorderqty|in ?transit|incoming|inbound|due in",
    "(open|outstanding|pending) ?(purchase )?(pos?|orders?|purchases?)",
    "po (qty|quantity|open)|scheduled receipts?|bestellt|bestellbestand",
    "offene bestell[a-z]*|en commande|en transito|in bestelling"
  ),
  open = any_word(
    "open|outstanding|remain(ing|der)|pending|restmenge|offene?|pendiente",
    "restante?|to (be )?(receive|deliver)(e?d)?|(balance|qty|quantity) due"
  ),
  received = any_word(
    "received|receipts?|(qty|quantity) in$|zugang[a-z]*|recues?|recibid[oa]",
    "cantidad entrada"
  ),
  term = any_word(
    "pack|case|min|minimum|max|maximum|moq|multiple|reorder|safety|weight"
  ),
  stock = any_word(
    "hand|onhand|soh|qoh|stock(?! (issued|distributed|dispensed|location))",
    "inventory|balance|available|unrestricted|(lager)?bestand|existencias?",
    "backorders?"
  ),
  other = any_word(
    "average|avg|mean|requested|adjust[a-z]*|cancell?ed|measure|uom|forecast",
    "return(s|ed)?|to|by|type|class|ytd|cumulative|budget|odometer|mileage",
    "status|level|pct|percent|discount"
  ),
  group = any_word("group|category|family"),
  outflow = any_word(outflow_words),
  quantity = any_word(quantity_words),
  day = any_word("days?|tag|jour|dia"),
  week = any_word("weeks?|wk|kw|(kalender)?woche|semaine|semana"),
  month = any_word("(year)?months?|mth|monat|mois|mese?|maand"),
  quarter = any_word("quarter|qtr|quartal"),
  year = any_word("years?|yr|jahr|annee|ann?o|jaar|^fy$"),
  period = any_word("data|time|periode?|ds|index|^t$"),
  party = any_word("customer|client|kunde|supplier|vendor|salesperson"),
  document = any_word("order|invoice|line|documento?|transaction|beleg|po|pos"),
  total = any_word(total_words),
  item_name = sprintf("(?=.*\\b(%s)\\b).*\\b(%s)\\b", text_words, item_words),
  item_like = any_word(item_words),
  place_name = sprintf("(?=.*\\b(%s)\\b).*%s", text_words, place_words),
  place = place_words, code = only_word(code_words),
  label = any_word(text_words), number = any_word(code_words),
  other = any_word("rating|score|points|tax|vat|net|gross|shipping|hours?")
)

time_hints <- c("date", period_choices, "period")
item_hints <- c("item", "item_like", "code", "item_name")
place_hints <- c("place", "place_name")
kind_hints <- c(
  "movement", "source", "destination", "unit", "measure", "status", "type"
)
stock_hints <- c("stock", "on_order", "open")
# Numbers that hold for an item however many rows it has.
term_hints <- c("price", "lead_time", "term")

available_words <- any_word("available|free|verfugbar|disponible")
supplier_words <- "supplier|vendor|lieferant(en)?|fournisseur|proveedor"
lead_time_words <- paste0(
  column_hints[["lead_time"]],
  "|delivery (time|days|weeks)|plifz|wiederbeschaffung|delai|plazo"
)

# The stock term that a column holds is the name of the first pattern that its
# header fits. Of two columns for one term, the earlier pattern wins. A column
# called "Min" or "Max" is taken for the rule in use today, not for a bound on
# the plan.
term_words <- c(
  supplier_minimum = sprintf(
    "(%s) min|\\bmin(imum)? order (value|amount)|^mov$|mindestbestellwert",
    supplier_words
  ),
  lead_time_sd = sprintf("(?=.*(%s)).*\\b(sd|std|deviation)", lead_time_words),
  lead_time = lead_time_words,
  review_period = "\\b(review|order) (period|cycle|interval)",
  order_cost = "\\border(ing)? cost|bestellkosten",
  holding_cost = "\\b(holding|carrying) cost|lagerkosten",
  shelf_life = "shelf ?life|haltbarkeit",
  end_date = "\\bend (date|of life)|\\beol\\b|discontinu|phase ?out|auslauf",
  none = paste0(
    "\\b(sales?|sell(ing)?|list|retail|vk) ?(price|preis)|verkauf|",
    any_word("total|extended|value|wert|safety|days")
  ),
  price = "\\b(cost|(purchase|buying) price|ek)\\b|einkaufspreis|\\bcosto?\\b",
  price = column_hints[["price"]],
  min_order = paste0(
    "\\b(moq|bstmi)\\b|\\bmin(imum)? (order|lot|purchase)|",
    "mindest(bestell)?menge"
  ),
  pack_size = any_word(
    "pack(size)?|multiple|case (size|qty)|vpe|bstrf", "conditionnement"
  ),
  reserved = any_word("reserv(ed?|iert|ado)|allocated|committed"),
  on_order = column_hints[["on_order"]],
  current_reorder_point = any_word(
    "re ?order (point|level)|rop|min(imum)?|minbe|(melde|mindest)bestand"
  ),
  current_level = any_word("max(imum)?|order up to|mabst|hochstbestand"),
  on_hand = any_word("hand|onhand|soh|qoh|unrestricted|(lager)?bestand"),
  on_hand = "\\b(stock|inventory|balance|existencias?)( q[a-z]+y| level)?$",
  on_hand = "^(stock|inventory|existencias?) (phys|actu|real|final|curr)",
  on_hand = available_words,
  supplier = sprintf("^(%s) name$", supplier_words),
  supplier = sprintf(
    "^((main|default|preferred) )?(%s)( ?(%s))?$", supplier_words, code_words
  ),
  description = sprintf(
    "^((%s) )?(name|desc|description|bezeichnung|designation)$", item_words
  )
)

due_words <- paste0(
  "\\b(due|eta)\\b|expect|deliver|receipt|promis|confirm|arriv|schedul|",
  "planned|requir|liefer|fallig|entrega|livraison|consegna"
)

# A label's meaning in a ledger. SAP's movement types are its goods issues for
# consumption and sale, and their reversals.
label_meanings <- c(
  void = "cancel|storn|annul|anulad|\\bvoid|\\bdraft|reject|delet|entwurf",
  other = any_word(
    "(?<!sales )receipts?|received|purchases?|in|inbound|incoming|transfers?",
    "internal|adjust\\w*|adjmt|scrap\\w*|inventory|stock|count|output|opening",
    "quot\\w+|waiting|pending|budget|forecast|plan|planned|target|prices?",
    "costs?|value|revenue|amount|margin|eur|usd|gbp|\\w*eingang|umbuchung",
    "einkauf|umlagerung|entrada|compra|vendors?|suppliers?|preis|umsatz"
  ),
  return = paste0(
    "return|credit (note|memo)|refund|retour|gutschrift|devoluc|",
    "^(2[02-9]2|602|65[1357])$"
  ),
  order = "\\borders?$|auftrag",
  demand = any_word(
    "sales?|sold|issues?d?|consum\\w*|usage|demand|ship\\w*|deliver\\w*",
    "invoiced?|out|outbound|outgoing|customers?|production|done|complete\\w*",
    "closed|posted|paid|actuals?|units|qty|quantity|\\w*ausgang|verbrauch",
    "verkauf|menge|ist|salida|venta|^(2[02-9]1|601|h)$"
  )
)

# For each text, the name of the first pattern that its words fit, or "none".
first_fit <- function(text, patterns) {
  words <- name_words(text)
  found <- rep("none", length(words))
  for (k in rev(seq_along(patterns))) {
    found[grepl(patterns[k], words, perl = TRUE)] <- names(patterns)[k]
  }
  found
}

# The meaning of each label in a ledger. Orders count as demand only if no other
# label does, since an order beside its invoice or delivery is the same sale
# again.
label_meaning <- function(labels) {
  meaning <- first_fit(labels, label_meanings)
  sold <- if ("demand" %in% meaning) "other" else "demand"
  replace(meaning, meaning == "order", sold)
}

has_words <- function(text, pattern) {
  grepl(pattern, name_words(text), perl = TRUE)
}

# A label that is nothing but a word for total, in Russian and Chinese too.
is_total_label <- function(text) {
  # Most codes have a digit, and there may be millions of them.
  maybe <- which(!grepl("[0-9]", text, perl = TRUE))
  totals <- maybe[has_words(text[maybe], only_word(total_words))]
  seq_along(text) %in% totals | text %in% c(
    "*", "**", "\u0418\u0442\u043e\u0433\u043e", "\u5408\u8ba1", "\u603b\u8ba1"
  )
}

planned_words <- "f|fc|fcst|forecast|budget|plan|projected|prognose"

# "Qty Jan-24" and "Jan-24 (prelim)" are January's quantity.
without_measure <- function(names) {
  pattern <- sprintf(
    "(?<![a-z])(%s)(?![a-z])|(?<=[0-9]) ?([(][a-z. ]+[)]|a|act(uals?)?|%s)$",
    paste(c(quantity_words, outflow_words, "sales|sum of"), collapse = "|"),
    planned_words
  )
  trimws(gsub(pattern, "", names, TRUE, perl = TRUE), whitespace = "[ _.:()-]")
}
