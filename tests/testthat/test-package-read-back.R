# Random catalogues, written in every layout and spelling, read back equal.

english <- function(d) month.abb[as.POSIXlt(d)$mon + 1]
as_format <- function(pattern) function(d) format(d, pattern)
serial <- function(d) as.character(as.double(d) + 25569)
full_dates <- c(
  lapply(c(
    "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%Y%m%d",
    "%Y-%m-%dT23:59:00-08:00", "%Y-%m-%d 00:00:00", "%m/%d/%Y 11:30 PM"
  ), as_format),
  serial, function(d) paste0(format(d, "%d-"), english(d), format(d, "-%y")),
  function(d) paste0(english(d), format(d, " %d, %Y"))
)
spellings <- list(
  day = full_dates,
  week = c(full_dates, as_format("%G-W%V"), as_format("Week %V %G")),
  month = c(
    full_dates, lapply(c("%Y-%m", "%m/%Y", "%Y%m", "%YM%m"), as_format),
    function(d) paste0(english(d), format(d, "-%y")),
    function(d) {
      paste(
        toupper(month.name[as.POSIXlt(d)$mon + 1]), format(d, "%Y")
      )
    }
  ),
  quarter = c(full_dates[1], function(d) paste(quarters(d), format(d, "%Y"))),
  year = c(full_dates[1], as_format("%Y"))
)
layouts <- c("long", "periods_in_columns", "items_in_columns")
codes <- c(
  "00417", "1E5", "123456789012345678", "\u00d6lfilter 7", "A;B,C", '5" pipe',
  "NA", "TRUE", "2024", "Total Quartz", "46.1030.20", "=SUM(A1)", "{x}"
)

random_case <- function() {
  period <- sample(names(spellings), 1, prob = lengths(spellings))
  start <- as.Date(if (period == "week") "2020-11-02" else "2001-01-01")
  dates <- seq(start, by = period, length.out = sample(16:22, 1))
  items <- sample(codes, sample(2:6, 1))
  y <- matrix(
    sample(
      c(0, 0, 0, 1, 2.5, 1200, 1234567.25), length(dates) * length(items), TRUE
    ),
    length(dates),
    dimnames = list(format(dates), items)
  )
  y[1, ] <- 1.5
  y[, 1] <- y[, 1] + 1
  list(y = y, times = sample(spellings[[period]], 1)[[1]](dates))
}

as_cells <- function(case, layout, decimal, zeros) {
  y <- case$y
  marks <- sample(c("", " ", "'", setdiff(c(".", ","), decimal)), 1)
  text <- trimws(formatC(
    y,
    format = "fg", digits = 12, big.mark = marks, decimal.mark = decimal
  ))
  text[y == 0 & !zeros] <- ""
  order <- if (runif(1) < 0.5) seq_len(nrow(y)) else rev(seq_len(nrow(y)))
  switch(layout,
    long = rbind(
      c("Price", "Part No", "Date", "QTY "),
      cbind("9", colnames(y)[col(y)], case$times[row(y)], c(text))[
        sample(which(y > 0 | zeros)),
      ]
    ),
    periods_in_columns = rbind(
      c(" SKU", "Name", case$times[order], "Total"),
      cbind(colnames(y), "x", t(text[order, ]), "9"),
      c("Grand Total", "", rep("9", nrow(y) + 1))
    ),
    items_in_columns = rbind(
      c("period", colnames(y)), cbind(case$times, text)[order, ]
    )
  )
}

write_cells <- function(cells, path) {
  kind <- sample(c("UTF-8", "bom", "UTF-16LE", "CP1252", "gz", "xlsx"), 1)
  if (runif(1) < 0.5) {
    cells <- rbind(c("Sales report", rep("", ncol(cells) - 1)), "", cells)
  }
  if (kind == "xlsx") {
    return(writexl::write_xlsx(as.data.frame(cells), path, col_names = FALSE))
  }
  sep <- sample(c(",", ";", "\t", "|"), 1)
  quote <- grepl(paste0('["', sep, "]"), cells) | runif(1) < 0.2
  cells[quote] <- paste0('"', gsub('"', '""', cells[quote]), '"')
  text <- paste0(
    if (kind %in% c("bom", "UTF-16LE")) "\ufeff",
    paste0(
      apply(cells, 1, paste, collapse = sep),
      collapse = sample(c("\n", "\r\n"), 1)
    )
  )
  encoding <- if (kind %in% c("bom", "gz")) "UTF-8" else kind
  output <- if (kind == "gz") gzfile(path, "wb") else file(path, "wb")
  writeBin(iconv(enc2utf8(text), "UTF-8", encoding, toRaw = TRUE)[[1]], output)
  close(output)
}

test_that("any catalogue, in any layout and spelling, reads back equal", {
  path <- withr::local_tempfile()
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 240)))) {
    withr::with_seed(seed, {
      case <- random_case()
      layout <- layouts[seed %% 3 + 1]
      cells <- as_cells(case, layout, sample(c(".", ","), 1), runif(1) < 0.5)
      write_cells(cells, path)
    })
    found <- tryCatch(
      by_name(as.matrix(quietly(read_demand(path)))),
      lumpy_error = conditionMessage
    )
    expect_equal(found, by_name(case$y), label = paste("seed", seed))
  }
})

# Issues among receipts and transfers, of which some were reversed.
as_ledger <- function(case) {
  y <- case$y
  sold <- which(y > 0)
  extra <- sample(sold, 3, TRUE)
  cell <- c(sold, extra, extra, sample(length(y), 8, TRUE))
  words <- sample(list(
    c("MvT", "261", "262", "101", "311"),
    c("Entry Type", "Sale", "Sales Return", "Purchase", "Transfer")
  ), 1)[[1]]
  rbind(
    c("Material", words[1], "Posting Date", "Quantity"),
    cbind(
      colnames(y)[col(y)[cell]],
      rep(words[c(2, 2:5)], c(length(sold), 3, 3, 4, 4)),
      case$times[row(y)[cell]],
      c(-y[sold], rep(c(-2, 2, 50, -7), c(3, 3, 4, 4)))
    )[sample(length(cell)), ]
  )
}

# Lines by item, each with a subtotal under a label that says nothing.
as_subtotals <- function(case) {
  y <- case$y
  label <- sample(c("", "Doc. 7", "Yhteensa"), 1)
  blocks <- lapply(seq_len(ncol(y)), function(j) {
    rbind(cbind(colnames(y)[j], case$times, y[, j]), c(label, "", sum(y[, j])))
  })
  rbind(c("Part", "Date", "Qty"), do.call(rbind, blocks), c("", "", sum(y)))
}

as_unknown_labels <- function(case) {
  labels <- replicate(
    nrow(case$y), paste(sample(c("k", "z", "x", "h"), 12, TRUE), collapse = "")
  )
  rbind(c("Part", labels), cbind(colnames(case$y), t(case$y)))
}

test_that("ledgers, subtotals and unknown labels read back, as advised", {
  path <- withr::local_tempfile()
  writers <- list(as_ledger, as_subtotals, as_unknown_labels)
  for (seed in seq_len(as.integer(Sys.getenv("LUMPY_TEST_CASES", 60)))) {
    withr::with_seed(seed, {
      case <- random_case()
      write_cells(writers[[seed %% 3 + 1]](case), path)
    })
    x <- if (seed %% 3 == 1) {
      quietly(read_demand(path))
    } else {
      following_advice(read_demand(path))
    }
    if (seed %% 3 == 2) rownames(case$y) <- NULL
    expect_equal(
      by_name(as.matrix(x)), by_name(case$y), label = paste("seed", seed)
    )
  }
})

test_that("the locale and the time zone change nothing", {
  path <- file_of("item,date,qty", "\u00d6l,1 M\u00e4rz 2024 23:30,1")
  stamps <- data.frame(
    time = as.POSIXct("2024-03-01 23:30", "Pacific/Honolulu"), qty = 1
  )
  withr::local_timezone("Pacific/Auckland")
  withr::local_locale(c(LC_CTYPE = "C", LC_TIME = "C"))
  expect_equal(
    dimnames(as.matrix(quietly(read_demand(path)))),
    list("2024-03-01", "\u00d6l")
  )
  expect_equal(rownames(as.matrix(quietly(as_demand(stamps)))), "2024-03-01")
})
