// Views on R's memory, and threads that R can interrupt.
#ifndef LUMPY_GLUE_H_
#define LUMPY_GLUE_H_

#include <Rcpp/Lightest>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "core/history.h"
#include "core/parallel.h"
#include "core/series.h"
#include "core/smoothing.h"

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

// "average", "first", or a size and an interval.
inline Init as_init(SEXP init) {
  if (TYPEOF(init) == REALSXP) {
    const Recycled given = as_recycled(init, 2);
    return {Init::Kind::kGiven, given[0], given[1]};
  }
  const bool first = Rcpp::as<std::string>(init) == "first";
  return {first ? Init::Kind::kFirst : Init::Kind::kAverage, 0.0, 0.0};
}

inline std::uint64_t as_seed(double seed) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(seed));
}

inline Workers workers(int threads) {
  return {static_cast<std::size_t>(threads), Rcpp::checkUserInterrupt};
}

inline double nan_to_na(double x) { return std::isnan(x) ? NA_REAL : x; }

inline Rcpp::NumericMatrix new_matrix(std::size_t rows, std::size_t columns) {
  return Rcpp::no_init(static_cast<int>(rows), static_cast<int>(columns));
}

// A named list of double columns, whose rows any thread may fill.
class Table {
 public:
  Table(std::size_t rows, const std::vector<std::string>& names)
      : list_(names.size()) {
    for (std::size_t j = 0; j < names.size(); ++j) {
      Rcpp::NumericVector column = Rcpp::no_init(static_cast<R_xlen_t>(rows));
      list_[static_cast<R_xlen_t>(j)] = column;
      columns_.push_back(column.begin());
    }
    list_.names() = names;
  }

  void set(std::size_t row, std::size_t column, double value) const {
    columns_[column][row] = nan_to_na(value);
  }

  void set(std::size_t row, std::initializer_list<double> values) const {
    std::size_t column = 0;
    for (const double value : values) {
      set(row, column++, value);
    }
  }

  Rcpp::List list() const { return list_; }

 private:
  Rcpp::List list_;
  std::vector<double*> columns_;
};

// Calls body(i) for i in [0, n). `cost` is the work in one call, as cells read.
// Each chunk has its own copy of body, so what that holds by value is scratch.
template <class Body>
void for_each_index(std::size_t n, std::size_t cost, int threads,
                    const Body& body) {
  workers(threads).run(n, chunk_size(cost),
                       [&](std::size_t begin, std::size_t end) {
                         Body own = body;
                         for (std::size_t i = begin; i < end; ++i) {
                           own(i);
                         }
                       });
}

// Calls body(item, history). `passes` is about how often it reads the history.
template <class Body>
void for_each_history(const Columns& y, std::size_t passes, int threads,
                      Body body) {
  for_each_index(y.items, y.periods * passes, threads,
                 [y, body, history = History()](std::size_t i) mutable {
                   history.load(y[i]);
                   body(i, history);
                 });
}

// A matrix like y, of which body(item, history, out) writes each column.
template <class Body>
Rcpp::NumericMatrix map_histories(const Columns& y, std::size_t passes,
                                  int threads, Body body) {
  Rcpp::NumericMatrix result = new_matrix(y.periods, y.items);
  for_each_history(y, passes, threads,
                   [body, all = result.begin(), rows = y.periods](
                       std::size_t i, const History& history) mutable {
                     double* out = all + i * rows;
                     body(i, history, out);
                     std::transform(out, out + rows, out, nan_to_na);
                   });
  return result;
}

}  // namespace lumpy

#endif  // LUMPY_GLUE_H_
