test_that("an interrupt stops threaded work and leaves R usable", {
  skip_on_os("windows")
  printed <- in_new_r(quote({
    library(lumpy)
    # Left alone, this call runs for many minutes.
    predictive <- lumpy:::fit_predictive(fit_demand(c(0, 1e7, 3e7, 0, 2e7)), 1L)
    predictive <- lapply(predictive[names(predictive) != "bits"], rep, 3e6)
    system(paste("sleep 1 && kill -INT", Sys.getpid()), wait = FALSE)
    cat(tryCatch(
      lumpy:::cpp_quantiles(predictive, 1e4, 0.9, 2L)[1],
      interrupt = function(e) "interrupted"
    ))
    cat("", sum(forecast_hes(matrix(2, 60, 1e5))) / 1e5)
  }))
  expect_equal(printed, "interrupted 2")
})

test_that("threads work in the children of a fork", {
  skip_on_os("windows")
  y <- random_catalogue(items_for_threads(40), 40)
  run <- function(method) rates(y, method, threads = 2)
  here <- lapply(c("hes", "pooled"), run)
  expect_identical(
    parallel::mclapply(c("hes", "pooled"), run, mc.cores = 2), here
  )
})
