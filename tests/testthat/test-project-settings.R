test_that("codes stay text, and ordinary numbers and flags do not", {
  codes <- c("007", "No", "1e3", "0x1F", "1:30", "y", "2024-01-31", ".inf")
  read <- parse_settings(c(
    paste0("a: [", toString(codes), "]"), "b: [0.90, -2, true, '5']",
    "location: 1.50", "c: {007: 1, No: 2, 100000: 3}"
  ))
  expect_equal(read, list(
    a = as.list(codes), b = list(0.9, -2, TRUE, "5"), location = "1.50",
    c = list("007" = 1, No = 2, "100000" = 3)
  ))
  odd <- list(
    a = as.list(c(codes, "true", "5", "!x", "a: b # c", "\u00e9'\"", " ")),
    b = list(1e6, 1e-4, FALSE)
  )
  expect_equal(parse_settings(yaml_lines(odd)), odd)
})

test_that("settings that are wrong are named, and nothing is written", {
  changed <- \(from, to) sub(from, to, project_lines, fixed = TRUE)
  wrong <- list(
    'key "reveiw_period".*"review_period"' = changed("review", "reveiw"),
    'key "stok".*"stock"' = changed("stock:", "stok:"),
    'key "filtre".*"filter"' = changed("filter", "filtre"),
    "not valid YAML" = changed("Sold}", "Sold"),
    "not valid YAML.*Duplicate" = c(project_lines, "fit: tsb"),
    "line 3 has a value that starts" = changed("State !=", "! State =="),
    "line 9 has a value that starts" = c(project_lines, "erp: !expr 1"),
    "line 9 is not saved as UTF-8" = c(project_lines, "# caf\xe9"),
    "budget must be indented" = c(project_lines, "budget: 5"),
    "service_level is .95%" = changed("0.95", "95%"),
    "must be one formula" = changed("Cost / Per", "Cost Per"),
    "needs a name" = c(project_lines, "events: {path: a.csv}"),
    "section .sales." = project_lines[-2], "must have lines" = "just text"
  )
  for (said in names(wrong)) {
    folder <- local_project(wrong[[said]])
    expect_refusal(run(folder), said, "settings")
    expect_false(dir.exists(file.path(folder, "plans")))
  }
  later <- local_project(changed("format: 1", "format: 2"))
  expect_refusal(run(later), "later version", "format")
  absent <- local_project(changed("stock.csv", "bins*.csv"))
  expect_refusal(run(absent), "bins", "file")
})

test_that("a formula has columns, constants and the listed functions only", {
  mark <- withr::local_tempfile()
  formula <- function(text, env = parent.frame()) {
    line <- sprintf('items: {path: items.csv, compute: {price: "%s"}}', text)
    local_project(replace(project_lines, 4, line), env)
  }
  calls <- c(
    "file.create('%s')", "base::file.create('%s')", "(file.create)('%s')",
    "abs(file.create('%s'))", "!!file.create('%s')", "'file.create'('%s')",
    "c(function() file.create('%s'))", "{file.create('%s')}"
  )
  for (text in sprintf(calls, mark)) {
    expect_refusal(run(formula(text)), "which a formula cannot", "settings")
  }
  expect_false(file.exists(mark))
  expect_refusal(run(formula("pi * Cost")), 'no column "pi"')
  rates <- "round(Cost * c(B = 1.26, 'A/S' = 2)[Vendor])"
  expect_equal(run(formula(rates))$price, c(500, 5))
})
