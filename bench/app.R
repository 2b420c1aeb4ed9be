# How long the app takes to answer in a browser, beside the bare plan. It needs
# Chromium, ChromeDriver, and the packages of the app's tests.
source("bench/common.R")
browser_tools <- new.env()
sys.source("tests/testthat/helper-browser.R", browser_tools)

# Seconds from an action's first event until the element has other numbers, by
# the page's own clock.
wait_for <- function(app, css, action) {
  app$run(sprintf(
    "const text = () => $('%s').text(), before = text();
     window.start = window.taken = null;
     const begin = () => { window.start ??= performance.now(); };
     for (const name of ['click', 'change', 'submit']) {
       addEventListener(name, begin, true);
     }
     $(document).on('change', begin);
     new MutationObserver((_, observer) => {
       if (text() !== before && /[0-9]/.test(text())) {
         window.taken = (performance.now() - window.start) / 1000;
         observer.disconnect();
       }
     }).observe(document.body, {childList: true, subtree: true});", css
  ))
  force(action)
  while (is.null(taken <- app$run("return window.taken"))) Sys.sleep(1)
  # Whatever follows, such as a plot, is not to count against the next action.
  Sys.sleep(1.5)
  while (app$run("return $('html').hasClass('shiny-busy')")) Sys.sleep(0.1)
  taken
}

time_app <- function(sales, items) {
  app <- browser_tools$local_app("lumpy::explore_stock(project = tempfile())")
  give <- function(slot, path) {
    wait_for(
      app, sprintf("#files-%s-details", slot),
      app$type(sprintf("#files-%s-upload", slot), normalizePath(path))
    )
  }
  go <- \(screen) app$click(sprintf(".navbar a[data-value=%s]", screen))
  rows <- "#review-items tbody"
  times <- c(
    "read the sales" = give("sales", sales),
    "add the item file" = give("items", items),
    "fit and first plan" = wait_for(app, "#totals-figures", go("target")),
    "change the target" = stats::median(vapply(86:92, function(service) {
      field <- "#target-term-fill_rate"
      wait_for(app, "#totals-figures", app$set(field, service))
    }, 0)),
    "review list" = wait_for(app, rows, go("review")),
    "list of all items" = wait_for(app, rows, app$click("input[value=all]")),
    "its next page" = wait_for(app, rows, app$click(".next a")),
    "open an item" = wait_for(app, "#item-text", app$click("a.item")),
    "set its minimum" = wait_for(
      app, "#item-totals", app$type("#item-min_level", "9000\ue007")
    ),
    "order lines" = {
      app$press("\ue00c")
      wait_for(app, "#orders-lines tbody", go("orders"))
    },
    "change one" = stats::median(vapply(901:905, function(units) {
      wait_for(app, "#totals-figures", app$set(
        "#orders-lines tr:first-child input.order", units
      ))
    }, 0))
  )
  x <- suppressMessages(add_item_data(read_demand(sales), items))
  fit <- fit_demand(x, "pooled", covariates = "price")
  bare <- seconds(suppressWarnings(suppressMessages(optimise_stock(
    fit, "lead_time_months", "price", 0.9,
    review_period = 1, on_hand = "on_hand", count = "demands"
  ))))
  c(times, "a bare `optimise_stock()`" = bare)
}

exports <- function(y, lead_time, price) {
  paths <- tempfile(c("sales", "items"), fileext = ".csv")
  item <- sprintf("P%06d", seq_len(ncol(y)))
  rownames(y) <- format(
    seq(as.Date("2019-01-01"), by = "month", length.out = nrow(y)), "%Y-%m"
  )
  write_results(data.frame(item, t(y), check.names = FALSE), paths[1])
  write_results(data.frame(
    item, price,
    lead_time_months = lead_time, on_hand = round(3 * colMeans(y))
  ), paths[2])
  paths
}

items <- utils::read.csv(data_path("raf_items"))
catalogues <- list(
  "raf, seconds" = exports(
    as.matrix(data_file("raf")), items$lead_time_months, items$price_gbp
  ),
  "100,000 items, seconds" = exports(
    bench_catalogue(1e5, 60), 1:4, round(stats::rlnorm(1e5, 3), 2)
  )
)
times <- lapply(catalogues, \(paths) time_app(paths[1], paths[2]))
report(step = names(times[[1]]), data.frame(times, check.names = FALSE))
