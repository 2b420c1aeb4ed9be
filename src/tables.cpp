// The steps from a table's rows to the periods x items matrix that are too slow
// in R. Positions count from 1.
#include <cstring>

#include "glue.h"

namespace {

// Numbers the distinct keys in order of appearance, by open addressing.
template <class Key>
Rcpp::List number_keys(R_xlen_t n, std::size_t expected, Key key_of) {
  struct Slot {
    std::uint64_t key;
    int id;
  };
  std::size_t capacity = 1024;
  while (capacity < 2 * expected) {
    capacity *= 2;
  }
  std::vector<Slot> slots(capacity, Slot{0, 0});
  const auto home = [&slots](std::uint64_t key) {
    const std::uint64_t mixed = (key ^ (key >> 32U)) * 0x9e3779b97f4a7c15U;
    return static_cast<std::size_t>(mixed >> 32U) & (slots.size() - 1);
  };
  const auto find = [&](std::uint64_t key) -> Slot& {
    std::size_t at = home(key);
    while (slots[at].id != 0 && slots[at].key != key) {
      at = (at + 1) & (slots.size() - 1);
    }
    return slots[at];
  };
  Rcpp::IntegerVector ids = Rcpp::no_init(n);
  int* const id = ids.begin();
  std::vector<int> first;
  constexpr R_xlen_t kAhead = 16;
  for (R_xlen_t row = 0; row < n; ++row) {
    // A sorted table repeats each key many times.
    if (row > 0 && key_of(row) == key_of(row - 1)) {
      id[row] = id[row - 1];
      continue;
    }
    if (row + kAhead < n) {
      __builtin_prefetch(&slots[home(key_of(row + kAhead))]);
    }
    Slot& slot = find(key_of(row));
    if (slot.id == 0) {
      first.push_back(static_cast<int>(row + 1));
      slot = {key_of(row), static_cast<int>(first.size())};
    }
    id[row] = slot.id;
    if (2 * first.size() > slots.size()) {
      std::vector<Slot> old(4 * slots.size(), Slot{0, 0});
      old.swap(slots);
      for (const Slot& held : old) {
        if (held.id != 0) {
          find(held.key) = held;
        }
      }
    }
  }
  return Rcpp::List::create(Rcpp::Named("id") = ids,
                            Rcpp::Named("first") = first);
}

}  // namespace

// Each row's `id` among the distinct values, and the `first` row of each. R
// keeps one copy of a string per encoding, so strings are compared by address.
// vctrs does the same job, but sizes its hash table by the number of rows and
// not of distinct values.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distinct(SEXP x, bool mostly_distinct = false) {
  const R_xlen_t n = Rf_xlength(x);
  const auto expected = static_cast<std::size_t>(mostly_distinct ? n : 0);
  if (TYPEOF(x) == STRSXP) {
    return number_keys(n, expected, [values = STRING_PTR_RO(x)](R_xlen_t row) {
      return std::uint64_t{reinterpret_cast<std::uintptr_t>(values[row])};
    });
  }
  if (TYPEOF(x) == INTSXP || TYPEOF(x) == LGLSXP) {
    return number_keys(n, expected, [values = INTEGER_RO(x)](R_xlen_t row) {
      return static_cast<std::uint64_t>(values[row]);
    });
  }
  return number_keys(n, expected,
                     [values = lumpy::as_series(x).data](R_xlen_t row) {
                       std::uint64_t bits = 0;
                       std::memcpy(&bits, values + row, sizeof bits);
                       return bits;
                     });
}

// For each item, its one `value` that is not blank. Empty if an item has two.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_one_per_item(const Rcpp::IntegerVector& value,
                                  const Rcpp::LogicalVector& blank,
                                  const Rcpp::IntegerVector& item, int items) {
  std::vector<int> found(static_cast<std::size_t>(items), NA_INTEGER);
  const R_xlen_t rows = value.size();
  for (R_xlen_t row = 0; row < rows; ++row) {
    int& held = found[static_cast<std::size_t>(item[row] - 1)];
    if (blank[value[row] - 1] == 0) {
      if (held != NA_INTEGER && held != value[row]) {
        return {};
      }
      held = value[row];
    }
  }
  return found;
}

// Sums lines into cells. A line's period is period_of[time], and NA leaves it
// out. A cell whose lines all lack a quantity was not observed, and a cell with
// no line is `absent`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tabulate(const Rcpp::IntegerVector& time,
                        const Rcpp::IntegerVector& period_of,
                        const Rcpp::IntegerVector& item, SEXP quantity,
                        int periods, int items, double absent) {
  const lumpy::Series q = lumpy::as_series(quantity);
  const auto rows = static_cast<std::size_t>(periods);
  Rcpp::NumericMatrix values =
      lumpy::new_matrix(rows, static_cast<std::size_t>(items));
  std::fill(values.begin(), values.end(), absent);
  const auto cell_of = [rows, all = values.begin(), t = time.begin(),
                        p = period_of.begin(),
                        i = item.begin()](std::size_t line) -> double* {
    const int period = p[t[line] - 1];
    return period == NA_INTEGER
               ? nullptr
               : all + static_cast<std::size_t>(i[line] - 1) * rows +
                     (period - 1);
  };
  // Calls change(cell, quantity) for the lines whose quantity is wanted.
  const auto each_line = [&](auto wanted, auto change) {
    for (std::size_t line = 0; line < q.size; ++line) {
      if (wanted(q[line])) {
        __builtin_prefetch(cell_of(std::min(line + 32, q.size - 1)));
        if (double* cell = cell_of(line)) {
          change(*cell, q[line]);
        }
      }
    }
  };
  const bool plain =
      std::all_of(q.begin(), q.end(), [](double x) { return x >= 0.0; });
  if (!plain) {
    each_line([](double x) { return std::isnan(x); },
              [](double& cell, double /*x*/) { cell = NA_REAL; });
  }
  each_line(
      [](double x) { return !std::isnan(x); },
      [](double& cell, double x) { cell = std::isnan(cell) ? x : cell + x; });
  // Returns that cancel sales, as in 0.1 + 0.2 - 0.3, leave a rounding error
  // that must not count as a demand.
  double returns = 0.0;
  if (!plain) {
    each_line([](double x) { return x < 0.0; },
              [&returns](double& cell, double x) {
                returns += 1.0;
                cell = std::abs(cell) < -1e-12 * x ? 0.0 : cell;
              });
  }
  return Rcpp::List::create(Rcpp::Named("values") = values,
                            Rcpp::Named("returns") = returns);
}

// Maps time intervals (spells) onto the periods between `edges`. Each has a
// `value` from time `from` until before `to`, and belongs to one of the
// `groups`. They come sorted by group, start and decreasing end, and where they
// overlap the later one counts. Gives the `share` of each period that is
// covered, and the `mean` value over that part.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lay_spells(const Rcpp::IntegerVector& group,
                          const Rcpp::NumericVector& from,
                          const Rcpp::NumericVector& to,
                          const Rcpp::NumericVector& value, int groups,
                          const Rcpp::NumericVector& edges) {
  const int periods = static_cast<int>(edges.size()) - 1;
  Rcpp::NumericMatrix mean(periods, groups);
  Rcpp::NumericMatrix share(periods, groups);
  for (R_xlen_t next = 0; next < group.size();) {
    const int column = group[next] - 1;
    const auto waits = [&] {
      return next < group.size() && group[next] - 1 == column;
    };
    std::vector<R_xlen_t> begun;
    double now = edges[0];
    for (int t = 0; t < periods;) {
      while (waits() && from[next] <= now) {
        begun.push_back(next++);
      }
      while (!begun.empty() && to[begun.back()] <= now) {
        begun.pop_back();
      }
      double until =
          std::min<double>(edges[t + 1], waits() ? from[next] : HUGE_VAL);
      if (!begun.empty()) {
        until = std::min<double>(until, to[begun.back()]);
        // A running mean stays exact while the value does not change.
        share(t, column) += until - now;
        mean(t, column) += (value[begun.back()] - mean(t, column)) *
                           ((until - now) / share(t, column));
      }
      now = until;
      if (now == edges[t + 1]) {
        share(t, column) /= now - edges[t];
        ++t;
      }
    }
    while (waits()) {
      ++next;
    }
  }
  return Rcpp::List::create(Rcpp::Named("mean") = mean,
                            Rcpp::Named("share") = share);
}

// A copy in which the periods before each item's first demand are NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_hide_before_first(SEXP y) {
  const lumpy::Columns columns = lumpy::as_columns(y);
  Rcpp::NumericMatrix result =
      lumpy::new_matrix(columns.periods, columns.items);
  double* out = result.begin();
  for (std::size_t i = 0; i < columns.items; ++i) {
    bool launched = false;
    for (const double value : columns[i]) {
      launched = launched || value > 0.0;
      *out++ = launched ? value : NA_REAL;
    }
  }
  return result;
}
