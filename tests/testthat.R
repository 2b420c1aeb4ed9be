library(testthat)
library(lumpy)

# CRAN allows a few minutes, so the slowest families of tests are left out.
on_cran <- !identical(Sys.getenv("NOT_CRAN"), "true")
slow <- "^(package|batch|read-cells|join)-"
test_check("lumpy", filter = if (on_cran) slow, invert = on_cran)
