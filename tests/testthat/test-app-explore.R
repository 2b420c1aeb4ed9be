test_that("the app goes from upload to download, in a browser", {
  skip_without_browser()
  withr::local_dir(withr::local_tempdir())
  y <- counts(rep(5, 24), 30) + 1
  colnames(y)[1:2] <- c("<b>x</b>", "007")
  long <- as.data.frame(dated(y))
  # Transfers are no demand, and the app must ask about them.
  long <- rbind(
    cbind(long, movement_type = "Sale"),
    cbind(long[1:200, ], movement_type = "Transfer")
  )
  write.csv(long, "sales.csv", row.names = FALSE)
  items <- data.frame(
    item = colnames(y), price = c(3, 1:29), lead_time_months = 2,
    on_hand = c(9000, rep(8, 29))
  )
  write.csv(items, "items.csv", row.names = FALSE)
  writeBin(as.raw(c(0x50, 0x4b, 3, 4, 0:200)), "broken.xlsx")

  app <- local_app()
  expect_match(app$address, "^http://127\\.0\\.0\\.1:")
  expect_match(app$shows(".help-block", "MB"), "up to 200 MB")
  app$type("#sales", normalizePath("broken.xlsx"))
  expect_match(app$shows(".alert-danger", "."), "broken.xlsx")

  app$type("#sales", normalizePath("sales.csv"))
  app$shows("#answer", "Sale")
  app$click("#answer input[value='1']")
  app$click("#answered")
  app$shows(".alert-info", "30 items")
  app$type("#items", normalizePath("items.csv"))
  app$shows("#summary", "meet 95")
  app$slide("service", 80)
  app$shows("#summary", "meet 80")

  app$click("a[data-value='Review']")
  expect_equal(app$shows("a.item", "x"), "<b>x</b>")
  app$click("a.item")
  expect_match(app$shows("#explanation", "Excess"), "^<b>x</b>")
  expect_equal(app$run("return $('#review b, #explanation b').length"), 0)
  app$type("#item", "file.create('typed')")
  app$shows("#explanation", "no such item")

  workbook <- app$download("#workbook", "plan.xlsx")
  quietly(source(app$download("#code", "plan.R"), local = new.env()))
  sheet <- function(path) readxl::read_xlsx(path, "All items")
  expect_equal(sheet(workbook), sheet("plan.xlsx"))
  expect_setequal(sheet(workbook)$Item, colnames(y))
  expect_equal(sheet(workbook)$Target[1], 0.8, tolerance = 0.01)

  app$click("#aim input[value='budget']")
  app$slide("budget", 0)
  expect_match(app$shows("#summary", "worth 0"), "30 of 30 items unstocked")

  # A floor stocks every item, and leaves the sliders where they were.
  app$click("#aim input[value='service']")
  app$slide("service", 50)
  app$shows("#summary", "meet 50")
  app$run("$('#least').val(40).change()")
  expect_match(app$shows("#summary", " 0 of 30 items unstocked"), "meet 5\\d")
  expect_equal(app$run("return $('#service').val()"), "50")
})

test_that("the app plans a catalogue that it is given, without prices", {
  skip_if_not_installed("shiny")
  x <- dated(counts(rep(5, 24), 4))
  server <- function(input, output, session) app_server(input, output, x)
  shiny::testServer(server, {
    session$setInputs(
      lead_time = "0", lead = 3, unit = "weeks", review_period = 1, service = 90
    )
    sheet <- readxl::read_xlsx(output$workbook, "All items")
    plan <- quietly(plan_stock(
      fit_demand(x, "pooled"), 3,
      fill_rate = 0.9, review_period = 1, lead_time_unit = "week"
    ))
    expect_equal(sheet$`Stock level`, plan$stock_level)
    session$setInputs(lead = -1)
    expect_error(output$summary, "`lead_time` must be")
  })
})
