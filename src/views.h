// Views on R's memory.
#ifndef LUMPY_VIEWS_H_
#define LUMPY_VIEWS_H_

#include <Rcpp/Lightest>

#include <algorithm>
#include <cstddef>

#include "core/series.h"

namespace lumpy {

// Rcpp's vectors ask for a writable pointer, which makes R copy a matrix that
// it shares between objects. Inputs are therefore taken as SEXP.
inline Series as_series(SEXP x) {
  if (TYPEOF(x) != REALSXP) {
    Rcpp::stop("expected a double vector");
  }
  return {REAL_RO(x), static_cast<std::size_t>(Rf_xlength(x))};
}

// The first `periods` rows of a matrix, or all of them. A vector is one item.
inline Columns as_columns(SEXP y, int periods = -1) {
  const Series all = as_series(y);
  const bool matrix = Rf_isMatrix(y) == TRUE;
  const auto rows = matrix ? static_cast<std::size_t>(Rf_nrows(y)) : all.size;
  const auto items = matrix ? static_cast<std::size_t>(Rf_ncols(y)) : 1;
  const auto wanted = periods < 0 ? rows : static_cast<std::size_t>(periods);
  return {all.data, rows, std::min(wanted, rows), items};
}

inline Recycled as_recycled(SEXP x, std::size_t n) {
  const Series values = as_series(x);
  if (values.size != 1 && values.size != n) {
    Rcpp::stop("expected one value, or one for each item");
  }
  return {values.data, values.size == 1 ? 0U : 1U};
}

}  // namespace lumpy

#endif  // LUMPY_VIEWS_H_
