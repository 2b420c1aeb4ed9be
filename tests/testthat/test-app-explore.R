# The numbers in a text, in their order.
numbers_in <- function(text) {
  found <- regmatches(text, gregexpr("-?[0-9][0-9,]*([.][0-9]+)?", text))[[1]]
  as.double(gsub(",", "", found))
}

# Every figure on the screens against a run of a copy of the project.
expect_figures_of_run <- function(app) {
  copy <- withr::local_tempdir()
  file.copy("lumpy-project", copy, recursive = TRUE)
  copy <- file.path(copy, "lumpy-project")
  plan <- suppressWarnings(run(copy))
  totals <- tidy(plan)
  box <- \(id) numbers_in(app$shows(paste0("#totals-figures .", id), "[0-9]"))
  column <- function(screen, id, k) {
    app$click(sprintf(".navbar a[data-value=%s]", screen))
    # The table may be drawn anew at any time, and then shows one page again.
    unlist(eventually(\() app$run(sprintf(
      "const table = $('%s .dataTable:visible').DataTable();
       const page = table.page.info();
       if (page.length !== 99) table.page.len(99).draw();
       const cells = $('%s tbody td:nth-child(%d):not(.dataTables_empty)');
       return cells.length === page.recordsDisplay && cells.get().map(
         (td) => td.querySelector('input')?.value ?? td.textContent)", id, id, k
    )), "all rows"))
  }
  figures <- \(...) numbers_in(paste(column(...), collapse = " "))
  at <- match(column("orders", "#orders-lines", 2), plan$item)
  agree <- \(found, x) expect_equal(found, x, tolerance = 1e-3)
  agree(figures("orders", "#orders-lines", 7), plan$order_quantity[at])
  agree(figures("orders", "#orders-lines", 10), plan$order_value[at])
  expect_equal(sum(plan$order_value[at]), totals$order_value)
  agree(
    figures("orders", "#orders-suppliers", 3),
    tidy(plan, "suppliers")$order_value
  )
  agree(figures("past", "#past-stock", 3), tidy(plan, "stock")$value)
  expect_equal(
    box("orders")[3:4], round(c(totals$order_value, totals$order_lines))
  )
  expect_equal(box("stock"), round(c(totals$stock_value, totals$on_hand_value)))
  shares <- c(totals$demands_met, totals$fill_rate, totals$value_fill_rate)
  expect_equal(box("service")[1:3], round(100 * shares, 1))
  expect_equal(box("items")[1:2], c(sum(plan$stock_level > 0), nrow(plan)))
  list(plan = plan, record = track_record(copy))
}

test_that("a planner gets from untidy exports to orders, for two months", {
  skip_without_browser()
  local_exports()
  app <- local_app()
  expect_match(app$address, "^http://127\\.0\\.0\\.1:")
  app$shows(".project", "saved as you go, in .*lumpy-project$")
  give <- function(slot, name) {
    app$type(sprintf("#files-%s-upload", slot), normalizePath(name))
    app$shows(sprintf("#files-%s-status", slot), name)
  }
  go <- \(screen) app$click(sprintf(".navbar a[data-value=%s]", screen))

  give("sales", "ledger.csv")
  question <- app$shows("#files-sales-details .alert", "Wareneingang")
  expect_match(question, 'Only rows where "Bewegungsart" is "Verkauf"')
  expect_no_match(question, "filter|=")
  app$click("#files-sales-details .answer")
  # (1 + ... + 14 + 14) units in each of 24 months.
  app$shows("#files-sales-details", "28 items over 24 months.*Total: 2,856")
  give("stock", "stock.xlsx")
  give("items", "items.csv")
  give("orders", "orders.csv")
  app$shows("#files-orders-details", "2 of 2 rows.*Total: 7")

  go("target")
  app$shows("#totals-notices", "does not say its unit")
  app$click("#totals-notices .answer")
  app$shows("#totals-figures .items", "lead time: 1.5 months")
  app$set("#target-term-fill_rate", 80)
  app$shows("#totals-figures .service .value", "^8")
  app$set("#target-term-min_fill_rate", 50)
  app$shows("#totals-figures .items", "28 of 28")

  # By keyboard, the first item gets a minimum, and the totals follow.
  go("review")
  expect_equal(app$shows("#review-items a.item", "x"), "<b>x</b> / North")
  app$type("#review-items a.item", "\ue007")
  app$shows("#item-text", "Excess")
  expect_equal(app$run("return $('#review-items b, .modal b').length"), 0)
  app$type("#item-min_level", "1000\ue007")
  app$shows("#item-text", "^Level 1,000.*Order 99")
  app$press("\ue00c")

  go("orders")
  app$shows("#orders-transfers", "P14 South North")
  app$click("button.order")
  app$shows("#orders-lines", "Reset")
  app$reload()
  app$shows("#orders-lines", "Reset")
  app$back()
  app$shows("#review-items", "P14")
  first <- expect_figures_of_run(app)$plan
  expect_equal(first$stock_level[1], 1000)

  # A table is not drawn anew for coming back to it.
  app$run("$('#orders-lines').data('seen', true)")
  go("orders")
  # A search does not outlast its box.
  app$type("#orders-lines input[type=search]", "no such part")
  app$shows("#orders-lines", "nothing here")
  expect_true(app$run("return $('#orders-lines').data('seen')"))
  go("target")
  app$shows("#target-form", "What to aim at")
  expect_equal(app$run("return +$('#target-term-fill_rate').val()"), 80)
  app$set("#target-term-min_fill_rate", "")
  app$set("#target-term-fill_rate", 10)
  app$shows("#totals-figures .service .value", "^1")
  go("orders")
  app$shows("#orders-lines tbody", "<b>x</b>")
  go("target")
  app$set("#target-term-min_fill_rate", 50)
  app$set("#target-term-fill_rate", 80)
  app$shows("#totals-figures .service .value", "^8")
  go("orders")
  app$shows("#orders-downloads-card", "not been written")
  sent <- app$download("form[data-key=order] button", "Acme-2026-01.xlsx")
  expect_equal(
    utils::tail(readxl::read_xlsx(sent)$Value, 1),
    tidy(first, "suppliers")$order_value[1]
  )

  # Next month nothing is asked again.
  write_exports(25)
  go("files")
  give("sales", "ledger.csv")
  app$shows("#files-sales-details", "25 months")
  app$reload()
  go("changes")
  app$shows("#changes-cards", "Of 28 levels, \\d+ changed since the plan of")
  app$shows("#totals-notices", "stock.xlsx has not changed")
  second <- expect_figures_of_run(app)
  expect_equal(second$plan$previous_level, first$stock_level)
  app$shows("#past-last", as_percent(second$record$achieved_demands[1]))
  expect_setequal(dir(), c(
    "ledger.csv", "stock.xlsx", "items.csv", "orders.csv", "lumpy-project"
  ))
})

test_that("a file that cannot serve gets a plain message, in a browser", {
  skip_without_browser()
  local_exports()
  file.create("empty.csv")
  writeBin(as.raw(c(0x89, 0x50, 0x4e, 0x47, 0:200)), "photo.png")
  writeLines(rep("a,b", 1e5), "large.csv")
  app <- local_app("lumpy::explore_stock(max_upload = 0.2)")
  give <- \(name) app$type("#files-sales-upload", normalizePath(name))
  details <- \(pattern) app$shows("#files-sales-details", pattern)

  give("empty.csv")
  expect_match(details("is empty"), "empty.csv' is empty.*another file")
  give("photo.png")
  details("photo.png' is not text")
  give("large.csv")
  app$shows(".shiny-notification", '"large.csv" has more than the 0.2 MB')
  writeLines("format: [", "lumpy-project/lumpy.yml")
  app$shows("#files-others", "not valid YAML")
})
