# Draws man/figures/explanation.png, the README's picture.

library(lumpy)
path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
fit <- fit_demand(read_demand(path), "pooled")
plot <- autoplot(explain_item(fit, "BELT-001", 2, review_period = 1)) +
  ggplot2::labs(title = "Why a part needs its stock (simulated sales)")
ggplot2::ggsave(
  "man/figures/explanation.png", plot,
  width = 8, height = 3.2, dpi = 100
)
