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

test_that("a mutated file gives a catalogue or a lumpy error", {
  skip_on_cran()
  files <- dir(dirname(input("lead_time_in_days.csv")), full.names = TRUE)
  files <- files[!dir.exists(files) & !grepl("[.](R|rds|md)$", files)]
  expect_gt(length(files), 20)
  folder <- withr::local_tempdir()
  faults <- character()
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 200)))) {
    withr::local_seed(seed)
    file <- sample(files, 1)
    bytes <- readBin(file, "raw", file.size(file))
    for (k in seq_len(sample(4, 1) * (length(bytes) > 0))) {
      bytes <- mutate_bytes(bytes)
    }
    path <- file.path(folder, basename(file))
    writeBin(bytes, path)
    outcome <- tryCatch(
      check_demand(suppressMessages(
        suppressWarnings(read_demand(path), classes = "lumpy_warning")
      )),
      lumpy_error = \(e) NULL, error = identity, warning = identity
    )
    if (inherits(outcome, "condition")) {
      faults <- c(
        faults, paste(seed, basename(file), conditionMessage(outcome))
      )
    }
  }
  expect_equal(faults, character())
})
