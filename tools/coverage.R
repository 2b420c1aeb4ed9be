# Prints the tests' line coverage of the R and C++ code, and the lines missed.
# Run it from the top of the checkout, with covr installed.

Sys.setenv(NOT_CRAN = "true")
coverage <- covr::package_coverage(
  line_exclusions = list("R/RcppExports.R", "src/RcppExports.cpp")
)
lines <- covr::tally_coverage(coverage, by = "line")
language <- ifelse(startsWith(lines$filename, "R/"), "R", "C++")
missed <- lines[lines$value == 0, ]
by_file <- vapply(split(missed$line, missed$filename), toString, character(1))
writeLines(paste0(names(by_file), ": ", by_file))
print(round(100 * tapply(lines$value > 0, language, mean), 1))
