# A bounded sample of the items, from which to learn for all of them.

sample_size <- function(periods, cells) {
  as.integer(max(500, cells %/% periods))
}

sample_items <- function(values, periods, cells, threads) {
  cpp_sample_items(values, periods, sample_size(periods, cells), threads)
}
