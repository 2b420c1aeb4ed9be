# From a sales file to a stock plan, installing lumpy first:
#
#   Rscript tools/demo.R [file] [name=value ...]
#
# Without a file it uses simulated sales. A name is lead_time, service_level or
# an argument of read_demand(), as in: sales.xlsx period=month lead_time=2

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))
install_lumpy(root)
library(lumpy)
options(warn = 1, rlang_backtrace_on_error = "none")

words <- commandArgs(trailingOnly = TRUE)
named <- grepl("^[a-z_]+=", words)
given <- lapply(sub("^[a-z_]+=", "", words[named]), type.convert, as.is = TRUE)
names(given) <- sub("=.*", "", words[named])
path <- words[!named][1]
step <- function(title) cat("\n== ", title, "\n", sep = "")

step("Read")
if (is.na(path)) {
  cat("The sales in this example are simulated.\n")
  path <- system.file("extdata", "simulated_sales.csv", package = "lumpy")
}
reading <- given[!names(given) %in% c("lead_time", "service_level")]
sales <- do.call("read_demand", c(path, reading))

step("Classify")
classes <- classify_demand(sales)
print(table(class = classes$class, obsolete = classes$obsolete))

step("Backtest")
h <- min(3, nrow(sales) %/% 6)
scores <- if (h > 0) backtest(sales, h = h)
if (h > 0) print(scores) else cat("Too few periods to compare methods.\n")

step("Forecast")
fit <- fit_demand(sales, if (h > 0) scores else "pooled")
print(fit)

step("Plan")
plan_with <- function(lead_time) {
  plan_stock(
    fit, lead_time, c(given$service_level, 0.95)[1],
    review_period = 1, on_hand = Find(
      function(name) grepl("on.?hand", name, TRUE), names(item_data(sales))
    )
  )
}
plan <- tryCatch(plan_with(given$lead_time), lumpy_error = function(e) {
  if (!is.null(given$lead_time)) stop(e)
  cat("No lead times found: assuming 1 period. Set it with lead_time=2.\n")
  plan_with(1)
})
plan$forecast <- tidy(fit)$rate
plan[c("class", "idle", "obsolete")] <- classes[c("class", "idle", "obsolete")]
cat("Stock levels for one order per period:\n")
print(plan)

dir.create("lumpy-demo", showWarnings = FALSE)
write_results(plan, "lumpy-demo/plan.xlsx")
results <- list(forecasts = fit, classes = classes, backtest = scores)
for (name in names(Filter(Negate(is.null), results))) {
  file <- file.path("lumpy-demo", paste0(name, ".png"))
  ggplot2::ggsave(file, autoplot(results[[name]]), width = 8, height = 6)
}
cat("\nWritten to lumpy-demo: ", toString(dir("lumpy-demo")), "\n", sep = "")
