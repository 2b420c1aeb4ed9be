# Seeded mutations of the test files. Each must give a catalogue or a lumpy
# error. A crash or a hang would end the test run.

withr::local_options("rlang:::disable_trace_capture" = TRUE)

tokens <- lapply(c(
  "\"", ",", ";", "\t", "\n", "\r", "-", ".", "/", "e", "1e999", "NA", "Total",
  "9999-12-31", "0000", "{x}", "\\", " ", "\u00e9", strrep("9", 400), ",,,,,\n"
), charToRaw)

mutate_bytes <- function(bytes) {
  at <- sample(length(bytes), 1)
  span <- seq(at, min(length(bytes), at + rgeom(1, 0.1)))
  switch(sample(6, 1),
    replace(bytes, at, as.raw(sample(0:255, 1))),
    append(bytes, sample(tokens, 1)[[1]], at),
    append(bytes[-span], sample(tokens, 1)[[1]], at - 1),
    append(bytes, rep(bytes[span], sample(40, 1)), at),
    c(bytes[-span], bytes[at]),
    bytes[seq_len(at)]
  )
}

mutate_file <- function(file, path) {
  bytes <- readBin(file, "raw", file.size(file))
  for (k in seq_len(sample(4, 1) * (length(bytes) > 0))) {
    bytes <- mutate_bytes(bytes)
  }
  writeBin(bytes, path)
}

typed <- list(
  NA, -1, 0, 2.5, 1e300, TRUE, "", "n/a", "12", "A", "=1+1", "{x}", "Item",
  as.Date("2024-01-31")
)

# Types over a cell or a header, or drops or repeats a row or a column.
mutate_sheet <- function(sheet) {
  j <- sample(ncol(sheet), 1)
  value <- sample(typed, 1)[[1]]
  some <- \(n) sample(n, max(1, n + sample(c(-1, 1), 1)), replace = TRUE)
  switch(sample(5, 1, prob = c(4, 2, 1, 1, 1)),
    sheet[[j]] <- replace(sheet[[j]], sample(nrow(sheet), 1), value[1]),
    sheet[[j]] <- value,
    names(sheet)[j] <- sample(c(names(sheet), "", "x"), 1),
    sheet <- sheet[some(nrow(sheet)), ],
    if (ncol(sheet) > 1) sheet[[j]] <- NULL
  )
  sheet
}

mutate_cells <- function(file, path) {
  sheets <- rlang::set_names(readxl::excel_sheets(file))
  book <- lapply(sheets, \(name) as.data.frame(readxl::read_xlsx(file, name)))
  read_back <- c("All items", "All items", "Request", "Request by item")
  for (name in sample(read_back, sample(6, 1), replace = TRUE)) {
    book[[name]] <- tryCatch(
      suppressWarnings(mutate_sheet(book[[name]])),
      error = \(e) book[[name]]
    )
  }
  writexl::write_xlsx(book, path)
}

# What went wrong when read(path) was given mutations of these files.
fuzz_faults <- function(files, read, cases, mutate = mutate_file) {
  folder <- withr::local_tempdir()
  faults <- character()
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", cases)))) {
    withr::local_seed(seed)
    file <- sample(files, 1)
    path <- file.path(folder, basename(file))
    mutate(file, path)
    outcome <- tryCatch(
      suppressMessages(suppressWarnings(read(path), classes = "lumpy_warning")),
      lumpy_error = \(e) NULL, error = identity, warning = identity
    )
    if (is_demand(outcome)) outcome <- try_lumpy(check_demand(outcome))
    if (inherits(outcome, "condition")) {
      faults <- c(
        faults, paste(seed, basename(file), conditionMessage(outcome))
      )
    }
  }
  faults
}

test_that("a mutated file gives a catalogue or a lumpy error", {
  files <- dir(dirname(input("lead_time_in_days.csv")), full.names = TRUE)
  expect_gt(length(files), 20)
  expect_equal(fuzz_faults(files, read_demand, 200), character())
})

test_that("so does a mutated table that is joined to a catalogue", {
  x <- steady_sales(item = c("A", "B"))
  files <- c(
    file_of("item,bin,qty,UoM", "A,L1,5,EA", "A,L2,1.5,Box", "C,L1,2,EA"),
    file_of("PO;Part;Qty;Received;Due", "P1;A;9;2;15.01.2024", "P2;B;4;0;"),
    file_of(
      "item,from,to,qty", "A,2023-01-05,2023-02-10,0.5", "B,2023-11-01,,1"
    ),
    file_of("item,date,out", "A,2023-01,yes", "B,2023-02,no"),
    file_of("item,2023-01,2023-02", "A,1,0", "B,,0.5"),
    file_of("old,new", "A,B", "C,A")
  )
  for (join in list(
    \(path) add_item_data(x, path),
    \(path) add_item_data(x, path, sum = 3, add_new = TRUE),
    \(path) add_item_data(x, path, sum = TRUE, keep = "qty"),
    \(path) add_open_orders(x, path), \(path) mark_stockouts(x, path),
    \(path) add_events(x, price = path), \(path) replace_items(x, path)
  )) {
    expect_equal(fuzz_faults(files, join, 30), character())
  }
})

test_that("so does a workbook whose cells were changed", {
  x <- steady_sales(item = c("A", "B", "C"))
  workbook <- withr::local_tempfile(fileext = ".xlsx")
  plan <- steady_plan(
    x,
    price = 1:3, max_level = 99, supplier = c("x", "y", "y"), order_cost = 1,
    holding_rate = 0.2, overrides = data.frame(item = "B", min_level = 40)
  )
  plan$lead_time[1] <- 3
  write_plan(plan, workbook)
  planned <- 0
  previous <- function(path) {
    tidy(steady_plan(x, previous = path), "changes")
    planned <<- planned + 1
    review_stock(update(read_plan(path), fit_demand(x)))
  }
  expect_equal(fuzz_faults(workbook, previous, 60, mutate_cells), character())
  expect_gt(planned, 20)
})

test_that("so does a mutated item file that a plan is made from", {
  x <- steady_sales(item = c("A", "B"))
  items <- file_of(
    "item,price,low,high,life days,end,vendor,least,held",
    "A,2.5,1,90,200,2024-06-30,V,100,2", "B,$4,,,,,V,100,0"
  )
  plan <- function(path) {
    plan <- steady_plan(
      add_item_data(x, path),
      price = "price", min_level = "low", max_level = "high", end_date = "end",
      shelf_life = "life days", supplier = "vendor", supplier_minimum = "least",
      reserved = "held", order_cost = 5, holding_rate = 0.2
    )
    list(review_stock(plan), tidy(plan), project_stock(plan, 2, nsim = 2))
  }
  expect_equal(fuzz_faults(items, plan, 60), character())
})

# The outcome of a run with the settings at `path`, as fuzz_faults() wants it.
run_with <- function(folder, path) {
  file.copy(path, file.path(folder, "lumpy.yml"), overwrite = TRUE)
  unlink(plans_path(folder), recursive = TRUE, expand = FALSE)
  run_project(folder)
}

setting_values <- c(
  "", "~", "[]", "{}", "[1, [2]]", "{a: b}", "-1", "0", "2.5", "1e999", "true",
  "No", "'{x}'", "Held", "[Held, Part]", "stock.csv", "'*'", ".", "2024-02-30",
  "'1:3'", "&a x", "*a", "99999999999"
)

# Gives a key of a section, known or not, an odd value.
mutate_setting <- function(file, path) {
  settings <- yaml::read_yaml(file)
  section <- sample(rep(names(section_keys()), 1 + 4 * (
    names(section_keys()) %in% names(settings)
  )), 1)
  own <- if (is.list(settings[[section]])) settings[[section]]
  own[[sample(section_keys()[[section]], 1)]] <- "ODD"
  settings[[section]] <- if (runif(1) < 0.1) "ODD" else own
  text <- sub("ODD", sample(setting_values, 1), yaml::as.yaml(settings))
  writeLines(text, path)
}

test_that("mutated settings give a plan or a lumpy error", {
  folder <- local_project()
  file <- file_of(project_lines)
  read <- \(path) run_with(folder, path)
  expect_s3_class(quietly(read(file)), "lumpy_plan")
  expect_equal(fuzz_faults(file, read, 40), character())
  expect_equal(fuzz_faults(file, read, 80, mutate_setting), character())
})

random_formula <- function(depth = 3) {
  leaves <- list(
    quote(Part), quote(Month), quote(Sold), quote(Absent), 0, 2, -1.5, "007",
    "(", "", NA, TRUE, NULL, Inf
  )
  if (depth == 0 || runif(1) < 0.3) {
    return(sample(leaves, 1)[[1]])
  }
  inner <- lapply(seq_len(sample(c(1, 2, 2, 3), 1)), function(k) {
    random_formula(depth - 1)
  })
  as.call(c(as.name(sample(formula_functions, 1)), inner))
}

test_that("so does any formula of the functions that are allowed", {
  sales <- file.path(local_project(), "sales-1.csv")
  read <- function(path) {
    text <- readLines(path)
    settings <- sample(list(
      list(filter = text, quantity = "Sold"),
      list(returns = text, quantity = "Sold"),
      list(compute = list(net = text), quantity = "net"),
      list(compute = list(Month = text), quantity = "Sold")
    ), 1)[[1]]
    arguments <- as_arguments(settings)
    rlang::inject(read_demand(sales, "Part", "Month", !!!arguments))
  }
  write_formula <- \(file, path) writeLines(deparse1(random_formula()), path)
  expect_equal(fuzz_faults("formula", read, 150, write_formula), character())
})

test_that("so do mutated customers' orders and stored forecasts", {
  x <- steady_sales(item = c("A", "B"))
  orders <- file_of("Order,Part,Qty,Due", "S1,A,9,2024-03-15", "S2,B,4,")
  plan <- \(path) review_orders(steady_plan(add_customer_orders(x, path)))
  expect_equal(fuzz_faults(orders, plan, 30), character())
  forecasts <- file_of(
    "item,origin,horizon,prob,quantile",
    paste0(rep(c("A", "B"), each = 2), ",2023-11,1,", c("0.5,10", "0.9,12"))
  )
  score <- \(path) backtest(x, list(a = stored_method(path)), origins = 1)
  expect_s3_class(suppressWarnings(score(forecasts)), "data.frame")
  expect_equal(fuzz_faults(forecasts, score, 60), character())
})
