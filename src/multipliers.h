// Multipliers as R holds them: see R/method-multipliers.R.
#ifndef LUMPY_MULTIPLIERS_H_
#define LUMPY_MULTIPLIERS_H_

#include <vector>

#include "core/pattern/multipliers.h"
#include "views.h"

namespace lumpy {

inline std::vector<Rcpp::List> as_lists(SEXP x) {
  return Rcpp::as<std::vector<Rcpp::List>>(x);
}

inline pattern::Marks as_marks(SEXP marks) {
  if (Rf_isNull(marks) == TRUE) {
    return {};
  }
  const Rcpp::List list(marks);
  const Series value = as_series(list["value"]);
  const auto integers = [&](SEXP x) {
    if (TYPEOF(x) != INTSXP ||
        static_cast<std::size_t>(Rf_xlength(x)) != value.size) {
      Rcpp::stop("expected an integer for each mark");
    }
    return INTEGER_RO(x);
  };
  return {integers(list["item"]), integers(list["period"]), value};
}

inline pattern::Season as_season(const Rcpp::List& list, std::size_t periods,
                                 std::size_t items) {
  pattern::Season season{
      as_series(list["position"]), Rcpp::as<std::size_t>(list["slots"]), {}};
  bool fits =
      season.position.size >= periods && season.slots <= pattern::kMostSlots;
  for (const Rcpp::List& layer : as_lists(list["layers"])) {
    season.layers.push_back(
        {as_columns(layer["effects"]), as_recycled(layer["column"], items)});
    fits = fits && season.layers.back().factors.periods == season.slots;
  }
  if (!fits) {
    Rcpp::stop("expected a position for each period, and a factor per slot");
  }
  return season;
}

inline pattern::Multipliers as_multipliers(const Rcpp::List& list,
                                           std::size_t items) {
  pattern::Multipliers m;
  m.open = as_series(list["open"]);
  for (const Rcpp::List& season : as_lists(list["seasons"])) {
    m.seasons.push_back(as_season(season, m.open.size, items));
  }
  for (const Rcpp::List& event : as_lists(list["events"])) {
    const Recycled range = as_recycled(event["range"], 2);
    m.events.push_back({as_marks(event["marks"]),
                        as_recycled(event["effect"], items), range[0],
                        range[1]});
  }
  m.stockouts = as_marks(list["stockouts"]);
  return m;
}

}  // namespace lumpy

#endif  // LUMPY_MULTIPLIERS_H_
