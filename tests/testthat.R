library(testthat)
library(lumpy)

test_check("lumpy")
