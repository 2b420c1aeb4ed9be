plans_now <- function(folder) {
  top <- file.path(folder, "plans")
  files <- dir(top, recursive = TRUE, all.files = TRUE)
  stats::setNames(unname(tools::md5sum(file.path(top, files))), files)
}

# A run in another R, which stops for good when it comes to the function `at`.
stalled_run <- function(folder, at, calls = 1, env = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("processx")
  code <- sprintf(
    "n <- 0; trace('%s', where = asNamespace('lumpy'), print = FALSE, quote(
       if ((n <<- n + 1) == %d) { cat('stalled\\n'); Sys.sleep(600) }
     )); lumpy::run_project(commandArgs(TRUE))", at, calls
  )
  process <- processx::process$new(
    file.path(R.home("bin"), "Rscript"), c("-e", gsub("\n", " ", code), folder),
    stdout = "|", cleanup_tree = TRUE
  )
  withr::defer(process$kill(), env)
  while (!"stalled" %in% process$read_output_lines()) {
    stopifnot(process$is_alive())
    process$poll_io(1000)
  }
  process
}

test_that("a run that fails while it writes changes nothing", {
  folder <- local_project()
  run(folder)
  before <- plans_now(folder)
  writeLines(c(project_lines, "erp: sap"), file.path(folder, "lumpy.yml"))
  expect_refusal(run(folder), "needs a `location`")
  expect_equal(plans_now(folder), before)
})

test_that("a second run is refused, and one that is killed loses nothing", {
  folder <- local_project()
  run(folder)
  writeLines("mine", plan_file(folder, name = "notes.txt"))
  before <- plans_now(folder)
  for (stall in list(list("write_orders", 1), list("move_folder", 2))) {
    process <- stalled_run(folder, stall[[1]], stall[[2]])
    expect_refusal(run(folder), "under way", "busy")
    process$kill()
    with_plans_locked(folder, NULL)
    expect_equal(plans_now(folder), before)
  }
})

test_that("a copy of a plan's folder is no plan", {
  folder <- local_project()
  run(folder)
  dir.create(copy <- plan_file(folder, "2024-01 sent", ""))
  file.copy(plan_file(folder, name = "record.yml"), copy)
  expect_equal(track_record(folder)$plan, "2024-01")
  writeLines("format: 2", plan_file(folder, name = "record.yml"))
  expect_refusal(run(folder), "later version", "format")
})
