small <- c(
  "item,date,qty", "A,2024-01-01,100", "A,2024-02-01,2", "B,2024-03-01,3"
)
total_of <- function(...) sum(values_of(...))

# A file of n rows of one unit, with these descriptions in the rows `at`.
described <- function(at, text, n = 6000) {
  c("item,description,date,qty", paste(
    sprintf("P%d", seq_len(n) %% 50), replace(rep("pipe", n), at, text),
    seq_len(n) %% 30 + 1, 1,
    sep = ","
  ))
}

test_that("a stray quote is a question that names its line, wherever it is", {
  for (text in c('"HD pipe', '"HD" pipe', '"')) {
    for (at in c(1, 150, 300, 5050, 6000)) {
      lines <- described(at, text)
      expect_refusal(
        read_lines(lines),
        paste0("Line ", with_commas(at + 1), ' has a quote.*quote = ""'),
        "ambiguous"
      )
      expect_equal(total_of(lines, quote = ""), 6000)
    }
  }
  lines <- replace(small, 1, 'item,"date,qty')
  expect_refusal(read_lines(lines), "Line 1 has a quote")
})

test_that("two stray quotes do not pass for one long field", {
  for (at in list(c(5, 6), c(20, 900), c(5050, 5060))) {
    lines <- described(at, c('"HD pipe', 'pipe 5"'))
    expect_refusal(read_lines(lines), paste(with_commas(at[1] + 1), "opens"))
    expect_equal(total_of(lines, quote = ""), 6000)
    expect_equal(total_of(lines, quote = '"'), 6000 - diff(at))
  }
})

test_that("fields of several lines are read, wherever they are", {
  field <- '"one, ""two""\n\nthree\r\nfour"'
  for (at in list(1, 299, 300, 5050, 6000, seq(1, 6000, 3))) {
    expect_equal(total_of(described(at, field)), 6000)
  }
  expect_equal(total_of(c('"Sales\nreport"', small, "", " ", "")), 105)
  lines <- c('"Sales\nreport"', small, "C,2024-03-01,x")
  expect_refusal(read_lines(lines), "Line 7 ")
})

test_that("harmless quotes raise no question", {
  expect_equal(total_of(described(c(3, 5050), 'pipe 5"')), 6000)
  escaped <- c('"x,\n"', '"5\\" long"', '"c:\\\\"')
  expect_equal(total_of(described(c(40, 280, 5050), escaped)), 6000)
  x <- read_lines(c(small[1], '"5\\" long",1,1'))
  expect_equal(colnames(x), '5" long')
  x <- read_lines(c(small[1], '"\u00e4\\"",b",1,1', '"c:\\",1,1'))
  expect_equal(colnames(x), c('\u00e4\\",b', "c:\\"))
  expect_equal(total_of(c('"Best" parts', '"of 2024', small)), 105)
  x <- read_lines(c(small[1], '"a""b,2024-01-01,1'), quote = "")
  expect_equal(colnames(x), '"a""b')
})

test_that("rows that fread loses for any other reason are missed", {
  found <- list(filled = 3, rows = 4)
  expect_refusal(check_all_rows(2, found, "a.csv"), "3 rows, but 2", "file")
  expect_refusal(check_all_rows(5, found, "a.csv"), "3 rows, but 5", "file")
})

test_that("Excel's first line gives the separator", {
  lines <- c("item;date;qty", "a,b,c,d;1;2", "a,b,c,d;2;3")
  for (first in c("sep=;", "\ufeffsep=;\r", '"sep=;"', "SEP=;;;")) {
    expect_equal(as.matrix(read_lines(c(first, lines))), cbind("a,b,c,d" = 2:3))
  }
  expect_equal(values_of(c("sep=~", chartr(";", "~", lines))), 2:3)
  expect_refusal(read_lines(c("sep=;", lines, "a;3;x")), "Line 5 ")
})

test_that("a file with no header gets one, and keeps its rows and lines", {
  total <- \(lines, ...) total_of(lines, "V1", "V2", "V3", header = FALSE, ...)
  faulty <- "C,2024-03-01,x"
  marked <- c(paste0("\ufeff", small[2]), small[3:4])
  expect_equal(
    colnames(read_lines(marked, 1, 2, 3, header = FALSE)), c("A", "B")
  )
  expect_refusal(total(c(marked, faulty)), "Line 4 ")
  titled <- c('"A\ntitle",,,,wide', "", small[-1])
  expect_equal(total(titled, skip = 2), 105)
  expect_refusal(total(c(titled, faulty), skip = 2), "Line 7 ")
  expect_equal(total(c("sep=,", small[-1])), 105)
  expect_refusal(total(c("sep=,", small[-1], faulty)), "Line 5 ")
  lines <- c("", described(5050, '"HD')[-1])
  expect_refusal(read_lines(lines, 1, 3, 4, header = FALSE), "Line 5,051 ")
})

test_that("what follows `n_max` rows is not parsed", {
  junk <- c('"never closed', "a,b,c,d,e,f,g,h", '"x" y')
  for (n in c(3, 6000)) {
    lines <- c("Title", described(2, '"two\nlines"', n), junk)
    expect_equal(total_of(lines, n_max = n), n)
    expect_equal(
      total_of(lines, 1, 3, 4, n_max = n, header = FALSE, skip = 2), n
    )
    expect_refusal(read_lines(lines, n_max = n + 1), with_commas(n + 4))
  }
  expect_equal(total_of(small, n_max = 99), 105)
})

test_that("a longer row deep in a file is read, or named", {
  lines <- described(1, "pipe")
  longer <- function(end) replace(lines, 3001, paste0(lines[3001], end))
  expect_equal(total_of(longer(",")), 6000)
  expect_equal(total_of(longer(",,,")), 6000)
  expect_refusal(read_lines(longer(",,7")), "Line 3,001 has more fields")
})

test_that("`header` and `n_max` work together", {
  lines <- c(small[-1], '"End" of report,,,,')
  total <- total_of(lines, "V1", "V2", "V3", header = FALSE, n_max = 3)
  expect_equal(total, 105)
})
