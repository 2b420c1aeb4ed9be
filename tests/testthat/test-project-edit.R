test_that("saving rewrites one section, and keeps the comments", {
  lines <- append(project_lines, c("  # counted weekly", "# the master"), 3)
  folder <- local_project(lines)
  settings <- read_settings(folder)
  settings$stock[[1]]$filter <- NULL
  settings$plan$cash <- 1e6
  settings$orders <- NULL
  save_settings(folder, settings)
  expect_equal(read_settings(folder), settings)
  now <- readLines(file.path(folder, "lumpy.yml"))
  expect_equal(now[now %in% lines], lines[c(1, 2, 4, 5, 6, 8)])
  settings$stock[[1]]$filter <- "system('x')"
  expect_refusal(save_settings(folder, settings), "cannot", "settings")
  expect_equal(readLines(file.path(folder, "lumpy.yml")), now)
})

test_that("what is typed waits for a run, and an order only for its own", {
  folder <- local_project()
  add_pending(folder, "2024-01", "No", list(min_level = 44))
  add_pending(folder, "2024-01", "007", list(order_quantity = 3))
  export_month(folder)
  expect_equal(run(folder)$order_quantity, c(15, 14))
  add_pending(folder, "2024-02", "No", list(min_level = NA))
  expect_equal(run(folder)$order_quantity, c(15, 0))
})
