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

# What went wrong when read(path) was given mutations of these files.
fuzz_faults <- function(files, read, cases) {
  folder <- withr::local_tempdir()
  faults <- character()
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", cases)))) {
    withr::local_seed(seed)
    file <- sample(files, 1)
    bytes <- readBin(file, "raw", file.size(file))
    for (k in seq_len(sample(4, 1) * (length(bytes) > 0))) {
      bytes <- mutate_bytes(bytes)
    }
    path <- file.path(folder, basename(file))
    writeBin(bytes, path)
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

test_that("so does a mutated workbook or item file that a plan is made from", {
  x <- steady_sales(item = c("A", "B"))
  workbook <- withr::local_tempfile(fileext = ".xlsx")
  write_plan(steady_plan(x), workbook)
  previous <- \(path) tidy(steady_plan(x, previous = path), "changes")
  expect_equal(fuzz_faults(workbook, previous, 30), character())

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
