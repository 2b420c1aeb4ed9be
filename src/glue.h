// Arguments and results as R holds them, and threads that R can interrupt.
#ifndef LUMPY_GLUE_H_
#define LUMPY_GLUE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "core/history.h"
#include "core/methods/smoothing.h"
#include "core/parallel.h"
#include "core/random.h"
#include "core/series.h"
#include "multipliers.h"
#include "views.h"

namespace lumpy {

// A matrix of demand, with the multipliers, if any, that it is divided by
// before a method sees it.
struct Catalogue {
  Columns y;
  std::optional<pattern::Multipliers> multipliers;

  // Implicit, since a plain matrix is a catalogue.
  Catalogue(const Columns& columns) : y(columns) {}
  Catalogue(const Columns& columns, SEXP by)
      : y(columns), multipliers(as_multipliers(by, columns.items)) {}

  // Empty if there are none.
  Series multipliers_of(std::size_t item, std::vector<double>& scratch) const {
    return multipliers ? multipliers->of(item, 0, y.periods, scratch)
                       : Series{nullptr, 0};
  }

  Series relative(std::size_t item, std::vector<double>& scratch) const {
    return multipliers_of(item, scratch).size == 0
               ? y[item]
               : pattern::relative_demand(y[item], scratch);
  }
};

// A matrix, or a list of those `values` and their `multipliers`.
inline Catalogue as_catalogue(SEXP y, int periods = -1) {
  if (TYPEOF(y) != VECSXP) {
    return as_columns(y, periods);
  }
  const Rcpp::List list(y);
  return {as_columns(list["values"], periods), list["multipliers"]};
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

// Hashes of the items' names.
inline std::vector<std::uint64_t> as_keys(const Rcpp::CharacterVector& names) {
  std::vector<std::uint64_t> keys;
  keys.reserve(static_cast<std::size_t>(names.size()));
  for (R_xlen_t i = 0; i < names.size(); ++i) {
    keys.push_back(hash_text(Rf_translateCharUTF8(STRING_ELT(names, i))));
  }
  return keys;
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

  void set_missing(std::size_t row) const {
    for (double* column : columns_) {
      column[row] = NA_REAL;
    }
  }

  Rcpp::List list() const { return list_; }

 private:
  Rcpp::List list_;
  std::vector<double*> columns_;
};

// Calls body(i) for i in [0, n). `cost` is the work in one call, in the units
// of chunk_size(). Each chunk has its own copy of body, so whatever that
// captures by value is safe to use as workspace.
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

// Calls body(item, history), with demand relative to its multipliers. `passes`
// is about how often it reads the history.
template <class Body>
void for_each_history(const Catalogue& x, std::size_t passes, int threads,
                      Body body) {
  for_each_index(x.y.items, x.y.periods * passes, threads,
                 [&x, body, history = History(),
                  scratch = std::vector<double>()](std::size_t i) mutable {
                   history.load(x.relative(i, scratch));
                   body(i, history);
                 });
}

// A matrix of one-step forecasts. body(item, history, out) writes them for a
// multiplier of 1, and they are then multiplied by each period's own.
template <class Body>
Rcpp::NumericMatrix map_histories(const Catalogue& x, std::size_t passes,
                                  int threads, Body body) {
  const std::size_t rows = x.y.periods;
  Rcpp::NumericMatrix result = new_matrix(rows, x.y.items);
  for_each_history(
      x, passes, threads,
      [&x, body, all = result.begin(), rows, scratch = std::vector<double>()](
          std::size_t i, const History& history) mutable {
        double* out = all + i * rows;
        body(i, history, out);
        const Series m = x.multipliers_of(i, scratch);
        std::transform(m.begin(), m.end(), out, out, std::multiplies<>());
        std::transform(out, out + rows, out, nan_to_na);
      });
  return result;
}

}  // namespace lumpy

#endif  // LUMPY_GLUE_H_
