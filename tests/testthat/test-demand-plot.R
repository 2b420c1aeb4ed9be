
test_that("periods that were not observed are marked, and zeros are not", {
  plot <- autoplot(as_demand(c(2, 0, NA, 1, NA)))
  expect_equal(ggplot2::layer_data(plot, 2)$x, c(3, 5))
  expect_length(autoplot(as_demand(c(2, 0, 1)))$layers, 1)
})
