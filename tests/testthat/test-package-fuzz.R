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
  skip_on_cran()
  files <- dir(dirname(input("lead_time_in_days.csv")), full.names = TRUE)
  expect_gt(length(files), 20)
  expect_equal(fuzz_faults(files, read_demand, 200), character())
})

test_that("so does a mutated table that is joined to a catalogue", {
  skip_on_cran()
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
    \(path) add_open_orders(x, path), \(path) mark_stockouts(x, path),
    \(path) add_events(x, price = path), \(path) replace_items(x, path)
  )) {
    expect_equal(fuzz_faults(files, join, 30), character())
  }
})
