# Installs lumpy and forecasts a simulated catalogue: Rscript tools/demo.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))
install_lumpy(root)
library(lumpy)

cat("The sales in this example are simulated.\n\n")
path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
sales <- utils::read.csv(path, colClasses = c(date = "Date"))
fit <- fit_demand(as_demand(sales, "part", "date", "quantity", "month"))
print(fit)
dir.create("lumpy-demo", showWarnings = FALSE)
ggplot2::ggsave("lumpy-demo/forecasts.png", autoplot(fit))
cat("\nThe plot is in lumpy-demo/forecasts.png\n")
