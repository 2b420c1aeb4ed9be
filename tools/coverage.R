# Prints the tests' line coverage of the R and C++ code, and the lines missed.
# Run it from the top of the checkout, with covr installed.

# Threads that share coverage counters crawl, so the run keeps to one core, and
# the property tests to a few cases.
invisible(parallel::mcaffinity(1))
Sys.setenv(NOT_CRAN = "true", LUMPY_TEST_CASES = "3")
options(covr.flags = c(CXX17FLAGS = "-O1 --coverage", LDFLAGS = "--coverage"))
coverage <- covr::package_coverage(
  line_exclusions = list("R/RcppExports.R", "src/RcppExports.cpp")
)
lines <- covr::tally_coverage(coverage, by = "line")
language <- ifelse(startsWith(lines$filename, "R/"), "R", "C++")
missed <- lines[lines$value == 0, ]
by_file <- vapply(split(missed$line, missed$filename), toString, character(1))
writeLines(paste0(names(by_file), ": ", by_file))
print(round(100 * tapply(lines$value > 0, language, mean), 1))
