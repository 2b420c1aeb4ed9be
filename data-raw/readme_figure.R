# Draws man/figures/forecasts.png, the README's picture.

library(lumpy)
path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
fit <- fit_demand(read_demand(path), "pooled")
plot <- autoplot(fit, items = c("BELT-001", "PUMP-003")) +
  ggplot2::facet_wrap("item", scales = "free_y") +
  ggplot2::labs(title = "A living part and a dying one (simulated sales)")
ggplot2::ggsave(
  "man/figures/forecasts.png", plot,
  width = 8, height = 3.2, dpi = 100
)
