test_that("a month's work is the same in any locale and time zone", {
  skip_on_os("windows")
  withr::local_dir(withr::local_tempdir())
  parts <- c("\u00d6l", "zange", "Zahn", "\u87ba\u4e1d")
  days <- format(as.Date("2024-01-01") + 0:103 * 7 + 0:103 %% 3, "%d.%m.%Y")
  file.copy(file_of(
    "Artikel;Datum;Menge", paste(parts, days, c("1,5", "4", "2"), sep = ";")
  ), "sales.csv")
  file.copy(file_of(
    "Artikel;St\u00fcckpreis;Bestand;Lieferant;Auslauf",
    paste0(parts, ";", 1:4, ",25;2;", c("\u00c4pfel", "bolt"), ";31.03.2026")
  ), "items.csv")
  month <- function(name, setup) {
    rlang::expr({
      !!setup
      library(lumpy)
      x <- read_demand("sales.csv", period = "month") |>
        add_item_data("items.csv")
      price <- paste0("St", intToUtf8(252), "ckpreis")
      plan <- optimise_stock(
        fit_demand(x, "pooled"), 1.5, price, 0.9,
        on_hand = "Bestand", supplier = "Lieferant", end_date = "Auslauf"
      )
      write_plan(
        plan, !!paste0(name, ".xlsx"), projection = project_stock(plan)
      )
      write_rules(plan, !!paste0(name, ".csv"), "odoo")
      cat(explain_item(plan, 2)$text, sep = "\n")
    })
  }
  run <- function(name, locale, zone, setup = NULL) {
    shell <- sprintf("LC_ALL=%s TZ=%s", locale, zone)
    said <- in_new_r(month(name, setup), shell)
    path <- paste0(name, ".xlsx")
    sheets <- rlang::set_names(readxl::excel_sheets(path)) |>
      lapply(readxl::read_xlsx, path = path)
    sheets$Settings <- sheets$Settings[-1, ]
    list(said, sheets, readBin(paste0(name, ".csv"), "raw", 1e4))
  }
  usual <- run("usual", "C.UTF-8", "UTC")
  expect_setequal(usual[[2]]$`All items`$Item, parts)
  expect_equal(run("plain", "C", "Pacific/Honolulu"), usual)
  comma <- quote(options(OutDec = ","))
  expect_equal(run("comma", "C.UTF-8", "Pacific/Kiritimati", comma), usual)
  latin <- grep("^de_DE.*8859", system("locale -a", TRUE), value = TRUE)
  if (length(latin) > 0) {
    expect_equal(run("latin", latin[1], "Asia/Kathmandu", comma), usual)
  }
})
