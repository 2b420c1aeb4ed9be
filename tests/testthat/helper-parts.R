# Spare parts whose size falls with their price: 180 sell in ones, 90 in tens
# and 30 in thousands. The last three cost 900, and have next to no history.
priced_parts <- function(periods = 48) {
  withr::local_seed(1)
  size <- rep(c(1, 20, 2000), c(180, 90, 30))
  y <- sapply(size, function(s) {
    rbinom(periods, 1, 0.15) * ceiling(s * rlnorm(periods, 0, 0.6))
  })
  y <- cbind(y, NA, 0, replace(numeric(periods), periods - 5, 1))
  colnames(y) <- c(paste0("P", 1:300), "new", "never", "once")
  quietly(add_item_data(ts(y, 2020, frequency = 12), data.frame(
    item = colnames(y),
    price = c(round(200 / size^0.8 * rlnorm(300, 0, 0.7), 2), 900, 900, 900),
    unit = c(ifelse(size > 100, "metre", "each"), rep("each", 3)),
    noise = rlnorm(303), target = rep(c(0.98, 0.8, 0.8), 101)
  )))
}

with_column <- function(x, ...) {
  quietly(add_item_data(x, data.frame(item = item_data(x)$item, ...)))
}
