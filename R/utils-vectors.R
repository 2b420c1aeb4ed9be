# Small operations on vectors and matrices.

is_blank <- function(x) {
  if (is.character(x)) is.na(x) | !nzchar(x) else is.na(x)
}

ratio <- function(numerator, denominator) {
  result <- numerator / denominator
  result[!is.finite(result)] <- NA
  result
}

# Rows and columns of a matrix, without the copy that unclass() makes of a `ts`.
submatrix <- function(values, rows, columns = seq_len(ncol(values))) {
  .subset(values, rows, columns, drop = FALSE)
}

# At most `most` positions from 1 to n, evenly spread.
evenly <- function(n, most) {
  round(seq(1, n, length.out = min(n, most)))
}

# The sum of x in each group, where `group` numbers them from 1 to `groups`.
group_sums <- function(x, group, groups) {
  sums <- rowsum(as.double(x), group, reorder = FALSE)
  replace(numeric(groups), unique(group), sums)
}

# As group_sums(), ignoring missing values.
known_sums <- function(x, group, groups) {
  group_sums(replace(x, is.na(x), 0), group, groups)
}

# Whether `x` and `other` differ by no more than rounding error.
is_near <- function(x, other) {
  (abs(x - other) <= 1e-9 * (1 + abs(other))) %in% TRUE
}
