# A company's untidy exports after so many `months`, in the working folder: a
# ledger of two sites, a stock list by bin, an item file and open orders. Part k
# sells k a month in the north, and 1 in the south.
write_exports <- function(months = 24) {
  parts <- c("<b>x</b>", "007", "A\"1", sprintf("P%02d", 4:14))
  days <- seq(as.Date("2024-01-28"), by = "month", length.out = months)
  ledger <- expand.grid(k = 1:14, site = c("North", "South"), day = days)
  lines <- data.frame(
    Artikel = parts[ledger$k], Werk = ledger$site,
    Datum = format(ledger$day - ledger$k %% 2, "%d.%m.%Y"),
    Bewegungsart = "Verkauf",
    Menge = ifelse(ledger$site == "North", ledger$k, 1)
  )
  receipts <- transform(
    lines[1:50, ], Bewegungsart = "Wareneingang", Menge = 90
  )
  utils::write.csv2(rbind(lines, receipts), "ledger.csv", row.names = FALSE)
  bins <- expand.grid(
    Bin = c("A", "B"), Part = parts, Site = c("North", "South")
  )
  bins$Qty <- replace(rep(1, 56), c(1, 55), c(900, 60))
  writexl::write_xlsx(
    rbind(c("Stock by bin", NA, NA, NA), NA, names(bins), as.matrix(bins)) |>
      as.data.frame(),
    "stock.xlsx",
    col_names = FALSE
  )
  utils::write.csv(data.frame(
    SKU = parts, "Sales price" = 99, "Unit cost" = sprintf("$%d.50", 1:14),
    "Lead time" = c(30, 60), Vendor = c("Acme", "Bolt & Co"), Min = 70,
    Max = 90,
    check.names = FALSE
  ), "items.csv", row.names = FALSE)
  utils::write.csv(data.frame(
    PO = 1:2, Part = parts[4:5], Site = "North", "Open qty" = c(3, 4),
    "Due date" = max(days) + 10, check.names = FALSE
  ), "orders.csv", row.names = FALSE)
}

local_exports <- function(env = parent.frame()) {
  withr::local_dir(withr::local_tempdir(.local_envir = env), .local_envir = env)
  write_exports()
}

# The app without a browser, on the project "acme" in the working folder. `code`
# can call upload(), press(), shown() and others.
with_app <- function(code, x = NULL, project = "acme") {
  testthat::skip_on_cran()
  for (package in c("shiny", "bslib", "DT")) {
    testthat::skip_if_not_installed(package)
  }
  code <- rlang::enquo(code)
  session <- shiny::MockShinySession$new()
  on.exit(session$close())
  refusals <- character()
  session$sendNotification <- function(type, message) {
    refusals <<- c(refusals, as.character(message$html))
  }
  set <- function(id, value) {
    do.call(session$setInputs, rlang::set_names(list(value), id))
  }
  press <- \(id, key = "", value = NULL) set(id, list(key = key, value = value))
  upload <- function(slot, paths, kind = "upload") {
    files <- list(name = basename(paths), datapath = normalizePath(paths))
    set(paste("files", slot, kind, sep = "-"), files)
  }
  helpers <- list(
    set = set, press = press, upload = upload, refused = \() rev(refusals)[1],
    upload_all = function() {
      upload("sales", "ledger.csv")
      press("files-sales-answer", "1 1")
      for (slot in c("stock", "items", "orders")) upload(slot, dir(".", slot))
      press("totals-answer", "1 1")
      press("files-sales-confirm")
      press("files-items-confirm")
    },
    shown = function(id) {
      html <- paste(session$getOutput(id)$html, "")
      html <- gsub("<option value=\"[^\"]*\">[^<]*", "", html)
      trimws(gsub("\\s+", " ", gsub("<[^>]*>", " ", html)))
    },
    download = function(what, value = NULL) {
      press("orders-downloads-get", what, value)
      session$getOutput("orders-downloads-file")
    }
  )
  shiny::withReactiveDomain(session, {
    given <- if (!is.null(x)) given_sales(x)
    path <- open_project(project, given)
    helpers$window <- shiny::isolate(
      app_server(session$input, session$output, path, given)
    )
    shiny::isolate(rlang::eval_tidy(code, helpers))
  })
}
