# Four partitions of sales lines. The items of the last stopped selling early.
y <- random_catalogue(40, 24) + c(1, rep(0, 23))
y[13:24, 31:40] <- 0
y[24, 1] <- 1
rownames(y) <- format(months_from("2023-01-01", 24))
lines <- data.frame(
  item = colnames(y)[col(y)], date = rownames(y)[row(y)], qty = c(y)
)
parts <- split(lines[y > 0, ], (col(y)[y > 0] - 1) %/% 10)

write_parts <- function(envir = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = envir)
  paths <- file.path(folder, c("a.csv", "b.parquet", "c.csv", "d.csv"))
  Map(write_results, parts, paths)
  paths
}

local_cluster <- function(envir = parent.frame()) {
  cluster <- parallelly::makeClusterPSOCK(2, rscript_libs = .libPaths())
  before <- future::plan(future::cluster, workers = cluster)
  withr::defer(envir = envir, {
    future::plan(before)
    for (i in 1:2) try(parallel::stopCluster(cluster[i]), silent = TRUE)
  })
  cluster
}

local_function <- function(name, f, envir = parent.frame()) {
  before <- utils::getFromNamespace(name, "lumpy")
  utils::assignInNamespace(name, f, "lumpy")
  withr::defer(utils::assignInNamespace(name, before, "lumpy"), envir)
}

test_that("one partition is forecast on the calendar that it is given", {
  run <- function(...) forecast_partition(parts[[4]], "2023-01-01", ...)
  result <- run("2024-12-31", "month", h = 2, lead_time = 3)
  fit <- fit_demand(y[, 31:40])
  expect_equal(result[1:4], forecast(fit, 2))
  expect_equal(
    result$stock_level, rep(plan_stock(fit, 3)$stock_level, each = 2)
  )
  expect_refusal(run(), "`to` must be")
  expect_refusal(run("2024-12-31"), "`period` must be")
  expect_refusal(run("2024-12-31", "month", "pooled"), "whole catalogue")
  expect_refusal(run("2024-12-31", "month", service_level = 95), "0.95")
})

skip_if_not_installed("future", "1.40.0")

test_that("a file of many items that ends early gets a warning", {
  paths <- file.path(withr::local_tempdir(), c("new.csv", "old.csv"))
  steady <- transform(lines, qty = 1)
  old <- steady$item %in% colnames(y)[21:40]
  write_results(steady[!old, ], paths[1])
  write_results(steady[old & steady$date < "2024", ], paths[2])
  expect_warning(
    forecast_files(paths), "old.csv.+ends", class = "lumpy_warning_incomplete"
  )
  expect_warning(forecast_files(paths, to = "2023-12-31"), NA)
  write_results(steady[old & steady$date < "2024-12", ], paths[2])
  expect_warning(forecast_files(paths), NA)
})

test_that("the search path is left as it was", {
  before <- search()
  forecast_files(write_parts())
  expect_equal(search(), before)
})

test_that("files share one calendar and what was learned", {
  paths <- write_parts()
  for (settings in list(
    list("hes"), list("pooled"), list("tsb", tune = "catalogue", alpha = 0.2)
  )) {
    result <- do.call(forecast_files, c(list(paths), settings, lead_time = 2))
    fit <- do.call(fit_demand, c(list(y), settings))
    expect_equal(result[1:4], forecast(fit), ignore_attr = "files")
    expect_equal(result$stock_level, plan_stock(fit, 2)$stock_level)
  }
})

test_that("a file is sampled again only if its survey's will not do", {
  # Enough items for files of very different sizes to be sampled.
  y <- random_catalogue(3000, 1000) + c(1, rep(0, 998), 1)
  y[1000, 2901:3000] <- 0
  paths <- file.path(withr::local_tempdir(), paste0(1:6, ".parquet"))
  file <- rep(1:6, c(1300, 400, 400, 400, 400, 100))
  sold <- which(y > 0, arr.ind = TRUE)
  lines <- data.frame(item = sold[, 2], period = sold[, 1], qty = y[sold])
  Map(write_results, split(lines, file[sold[, 2]]), paths)
  run <- function() forecast_files(paths, "tsb", tune = "catalogue")

  again <- character()
  read_again <- sample_file
  local_function("sample_file", function(source, ...) {
    again <<- c(again, basename(source$path))
    read_again(source, ...)
  })
  early <- run()
  expect_equal(again, c("1.parquet", "6.parquet"))
  local_function("sample_serves", function(...) FALSE)
  expect_identical(run(), early)
})

test_that("each file is parsed once, unless what was kept of it is lost", {
  paths <- write_parts()
  output <- withr::local_tempdir()
  parsed <- 0
  parse <- parse_file
  local_function("parse_file", function(...) {
    parsed <<- parsed + 1
    parse(...)
  })
  run <- function(...) {
    quietly(forecast_files(
      paths, "pooled",
      lead_time = 2, price = 3, budget = 500, keep_obsolete = TRUE, ...
    ))
  }
  once <- run()
  expect_equal(parsed, 4)
  run(output = output)
  expect_length(dir(file.path(output, ".lumpy"), "parsed"), 0)
  local_function("keep_parsed", function(...) NULL)
  expect_identical(run(), once)
  expect_gt(parsed, 16)
})

test_that("a rerun does only what is missing or out of date", {
  paths <- write_parts()
  output <- withr::local_tempdir()
  run <- function(...) forecast_files(paths, ..., output = output)
  first <- run()
  expect_equal(first$status, rep("done", 4))
  expect_equal(
    nanoparquet::read_parquet(first$output[4])$forecast, rates(y[, 31:40])
  )
  unlink(first$output[1])
  write_results(parts[[3]][-2, ], paths[3])
  expect_equal(run()$status, c("done", "up to date", "done", "up to date"))
  expect_equal(run("pooled")$status, rep("done", 4))
  expect_equal(run("pooled")$status, rep("up to date", 4))

  write_results(rbind(parts[[1]], list("p1", "2025-01-01", 1)), paths[1])
  expect_equal(run("pooled")$status, rep("done", 4))
  expect_refusal(forecast_files(paths, output = dirname(paths[1])), "apart")
})

test_that("a bad file is named and loses nothing else", {
  paths <- write_parts()
  writeLines(c("item,date,qty", "x,2023-01-01,{oops}"), paths[3])
  expect_warning(
    result <- forecast_files(c(paths, "absent.csv")), "c.csv.*oops.*absent",
    class = "lumpy_warning_failed"
  )
  expect_equal(result$forecast, rates(y[, -(21:30)]))
  expect_refusal(forecast_files(paths[3]), "No file", "file")
})

test_that("an item in two files is an error", {
  paths <- write_parts()
  write_results(rbind(parts[[3]], parts[[1]][1, ]), paths[3])
  expect_refusal(forecast_files(paths), '"p1" is in.*a.csv.*c.csv', "data")
})

test_that("a two-worker cluster gives the results of one process", {
  paths <- write_parts()
  alone <- forecast_files(paths, "pooled", h = 2, lead_time = 2)
  cluster <- local_cluster()
  has_worked <- function() {
    any(unlist(parallel::clusterEvalQ(cluster, isNamespaceLoaded("lumpy"))))
  }
  expect_false(has_worked())
  expect_identical(forecast_files(paths, "pooled", h = 2, lead_time = 2), alone)
  expect_true(has_worked())
})

test_that("a killed worker loses one file, and a rerun resumes", {
  paths <- write_parts()
  output <- withr::local_tempdir()
  parallel::clusterEvalQ(local_cluster(), trace(
    "write_results",
    quote(if (basename(path) == "a.parquet") {
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }),
    where = asNamespace("lumpy"), print = FALSE
  ))
  expect_warning(first <- forecast_files(paths, output = output), "a.csv.*lost")
  expect_equal(first$status, c("failed", "done", "done", "done"))
  expect_equal(dir(output), c("b.parquet", "c.parquet", "d.parquet"))

  future::plan(future::sequential)
  second <- forecast_files(paths, output = output)
  expect_equal(second$status, c("done", rep("up to date", 3)))
  saved <- do.call(rbind, lapply(second$output, nanoparquet::read_parquet))
  expect_equal(saved$forecast, rates(y))
})

test_that("what one file settles holds for the others", {
  means <- function(..., period = "month") {
    paths <- vapply(list(...), file_of, "", envir = environment())
    quietly(forecast_files(paths, "mean", period = period))$forecast
  }
  header <- "item;date;qty"
  sure <- c(header, "B;01/15/2024;1,5", "B;03/31/2024;1,5")
  expect_equal(
    means(c(header, "A;01/02/2024;6", "A;01/03/2024;3"), sure), c(3, 1)
  )
  expect_equal(means(c(header, "A;02/03/2024;1.200"), sure), c(400, 1))
  header <- "item,2024-01,2024-02"
  expect_equal(means(c(header, "A,,4"), c(header, "B,0,4")), c(4, 2))
  expect_warning(
    means(
      c("item,date,qty", "A,02/03/2024,1"), c("item,date,qty", "B,2024-02,1")
    ),
    "date_order",
    class = "lumpy_warning_failed"
  )
})

test_that("a filter and its variables reach the workers", {
  paths <- write_parts()
  local_cluster()
  wanted <- c("p1", "p11", "p21", "p31")
  result <- forecast_files(paths, filter = item %in% wanted)
  expect_equal(result$forecast, rates(y[, wanted]))
})

test_that("values by position go to each file's items, with a warning", {
  paths <- write_parts()
  expect_warning(
    result <- forecast_files(paths, lead_time = 1:10), "by position",
    class = "lumpy_warning_position"
  )
  expect_equal(result$lead_time, rep(1:10, length(paths)))
})

test_that("a user's method reaches workers with the helpers that it calls", {
  skip_on_cran()
  skip_if_not_installed("future", "1.40.0")
  paths <- write_parts()
  output <- withr::local_tempdir()
  local_cluster()
  rlang::local_bindings(.env = globalenv(), uplift = 2)
  helpers <- eval(quote(list(
    level_of = \(y) uplift * mean(y), mine = \(y, h) rep(level_of(y), h)
  )), globalenv())
  rlang::local_bindings(!!!helpers, .env = globalenv())
  for (uplift in 2:3) {
    assign("uplift", uplift, globalenv())
    files <- forecast_files(paths, helpers$mine, output = output)
    expect_equal(files$status, rep("done", 4))
    first <- nanoparquet::read_parquet(files$output[1])
    expect_equal(first$forecast, unname(uplift * colMeans(y)[first$item]))
  }
})

test_that("a file on all of whose items the method fails is not done", {
  skip_if_not_installed("future", "1.40.0")
  lately <- function(y, h) {
    if (sum(utils::tail(y, 12)) == 0) stop("too quiet") else rep(1, h)
  }
  paths <- write_parts()
  output <- withr::local_tempdir()
  for (again in 1:2) {
    files <- suppressWarnings(forecast_files(paths, lately, output = output))
    expect_equal(files$status[4], "failed")
    expect_match(files$error[4], "every item: too quiet")
  }
})
