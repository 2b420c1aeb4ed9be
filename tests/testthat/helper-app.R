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

# The app without a browser. `code` can call upload(), press() and shown().
with_app <- function(code, x = NULL) {
  testthat::skip_on_cran()
  for (package in c("shiny", "bslib", "DT")) {
    testthat::skip_if_not_installed(package)
  }
  code <- rlang::enquo(code)
  session <- shiny::MockShinySession$new()
  on.exit(session$close())
  set <- function(id, value) {
    do.call(session$setInputs, rlang::set_names(list(value), id))
  }
  helpers <- list(
    set = set,
    upload = function(slot, path) {
      file <- list(name = basename(path), datapath = normalizePath(path))
      set(paste0("files-", slot, "_upload"), file)
    },
    press = function(id, key = "", value = NULL) {
      set(id, list(key = key, value = value))
    },
    shown = function(id) {
      html <- paste(session$getOutput(id)$html, "")
      html <- gsub("<option value=\"[^\"]*\">[^<]*", "", html)
      trimws(gsub("\\s+", " ", gsub("<[^>]*>", " ", html)))
    },
    download = function(id) {
      set(paste0("orders-", id), 1)
      session$getOutput(paste0("orders-", id, "_file"))
    }
  )
  shiny::withReactiveDomain(session, {
    given <- if (!is.null(x)) given_sales(x)
    shiny::isolate(app_server(session$input, session$output, session, given))
    set("target-service", 95)
    rlang::eval_tidy(code, helpers)
  })
}

# Runs a script in a new R process, in the working folder.
run_script <- function(path) {
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  withr::local_envvar(R_LIBS = libraries)
  system2(
    file.path(R.home("bin"), "Rscript"), shQuote(path),
    stdout = FALSE, stderr = FALSE
  )
}

all_sheets <- function(path) {
  sheets <- rlang::set_names(readxl::excel_sheets(path))
  lapply(sheets, \(sheet) readxl::read_xlsx(path, sheet))
}
