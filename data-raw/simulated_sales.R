# Writes inst/extdata/simulated_sales.csv: monthly sales of 120 made-up parts,
# with no line for a month without sales. Every seventh part dies.

set.seed(1)
months <- seq(as.Date("2022-01-01"), by = "month", length.out = 48)
kinds <- c("BELT", "SEAL", "PUMP", "FUSE", "HOSE", "DISC")

parts <- lapply(1:120, function(i) {
  chance <- rep(rbeta(1, 2, 3), 48)
  if (i %% 7 == 3) {
    chance <- ifelse(1:48 <= sample(20:34, 1), max(chance, 0.6), 0)
  }
  sold <- runif(48) < chance
  data.frame(
    part = sprintf("%s-%03d", kinds[(i - 1) %% 6 + 1], i),
    date = months,
    quantity = 1 + rnbinom(48, size = runif(1, 0.5, 3), mu = rlnorm(1, 0.7)),
    lead_time = sample(1:4, 1),
    on_hand = rpois(1, 6)
  )[sold, ]
})
write.csv(
  do.call(rbind, parts), "inst/extdata/simulated_sales.csv",
  row.names = FALSE, quote = FALSE
)

# Their prices, packs, suppliers and lead times, in simulated_items.csv.
items <- data.frame(
  part = sprintf("%s-%03d", kinds, 1:120),
  price = round(rlnorm(120, 3, 1.3), 2),
  pack_size = sample(c(1, 1, 1, 2, 5, 10), 120, replace = TRUE),
  supplier = c("North Supply", "East Supply", "West Supply")
)
items$lead_time <- vapply(parts, \(lines) c(lines$lead_time, 2)[1], 0)
write.csv(
  rbind(items, list("GEAR-121", 84.5, 1, "North Supply", 3)),
  "inst/extdata/simulated_items.csv",
  row.names = FALSE, quote = FALSE
)

# Their stock by bin, with one part that never sold, in simulated_stock.csv.
held <- c(items$part, "GEAR-121")[rep(1:121, rpois(121, 0.6) + 1)]
stock <- data.frame(
  part = held,
  bin = paste0(sample(LETTERS[1:6], length(held), TRUE), seq_along(held)),
  on_hand = rpois(length(held), 4) + 1
)
write.csv(
  stock, "inst/extdata/simulated_stock.csv",
  row.names = FALSE, quote = FALSE
)

# The lines of their open purchase orders, in simulated_orders.csv.
orders <- data.frame(
  order = sprintf("PO-%d", 7001 + 0:39 %/% 4),
  part = sample(items$part, 40, replace = TRUE),
  open_quantity = 1 + rnbinom(40, size = 2, mu = 6),
  due_date = as.Date("2025-12-20") + sort(rgeom(40, 1 / 40))
)
write.csv(
  orders, "inst/extdata/simulated_orders.csv",
  row.names = FALSE, quote = FALSE
)
