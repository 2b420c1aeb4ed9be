// Runs the pooled model through an item's history.
#ifndef LUMPY_CORE_POOLED_FILTER_H_
#define LUMPY_CORE_POOLED_FILTER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "../series.h"
#include "chance.h"
#include "posterior.h"
#include "size_filter.h"

namespace lumpy::pooled {

// Calls visit(t) for each period with a demand, with no branch per period.
template <class Visitor>
void for_each_demand(Series y, Visitor visit) {
  constexpr std::size_t kBatch = 64;
  std::array<std::size_t, kBatch> sold;
  for (std::size_t from = 0; from < y.size; from += kBatch) {
    std::size_t count = 0;
    for (std::size_t t = from; t < std::min(y.size, from + kBatch); ++t) {
      sold[count] = t;
      count += static_cast<std::size_t>(y[t] > 0.0);
    }
    std::for_each(sold.begin(), sold.begin() + count, visit);
  }
}

// The root mean square of the multipliers, or 1 if that is greater. The model's
// state refers to a period with this multiplier. If it referred to a quiet
// period, a small error in the probability of a demand would become a large
// error at the peak.
inline double busy_multiplier(Series m) {
  const double squares = std::inner_product(m.begin(), m.end(), m.begin(), 0.0);
  return m.size > 0
             ? std::sqrt(std::max(1.0, squares / static_cast<double>(m.size)))
             : 1.0;
}

inline constexpr double kNoFactor = 1.0;
inline constexpr Recycled kOrdinary{&kNoFactor, 0};

template <class Width>
class Filter {
 public:
  // `all` has the multipliers of the whole history, or is empty.
  Filter(const Model& model, Shift shift, Series all)
      : chance_(model.chain, model.chain.start),
        sizes_(model.sizes, shift),
        model_(model),
        busy_(busy_multiplier(all)) {}

  // Each of these takes in further periods, and returns their log likelihood.
  double observe_chance(Series y) {
    constexpr std::size_t kBatch = 64;
    double sum = 0.0;
    for (std::size_t from = 0; from < y.size; from += kBatch) {
      for (const double value : y.slice(from, y.size - from).head(kBatch)) {
        chance_.observe(value);
      }
      sum += std::log(chance_.normalise());
    }
    return sum;
  }

  // The version for multipliers `m`. It calls keep(t, factor) with the factor
  // by which each period's multiplier scales the size of a demand.
  template <class Keep>
  double observe_chance(Series y, Series m, Keep keep) {
    constexpr std::size_t kBatch = 32;
    double sum = 0.0;
    for (std::size_t from = 0; from < y.size; from += kBatch) {
      for (std::size_t t = from; t < std::min(y.size, from + kBatch); ++t) {
        keep(t, chance_.observe(y[t], m[t] / busy_));
      }
      sum += std::log(chance_.normalise());
    }
    return sum;
  }

  double observe_sizes(Series y, Recycled factors) {
    double sum = 0.0;
    double product = 1.0;
    for_each_demand(y, [&](std::size_t t) {
      if (factors[t] == 0.0) {
        return;
      }
      product *= sizes_.observe(y[t], factors[t], seen_ + t + 1 - last_demand_);
      last_demand_ = seen_ + t + 1;
      whole_.observe(y[t]);
      if (product < 1e-100 || product > 1e100) {
        sum += std::log(product);
        product = 1.0;
      }
    });
    seen_ += y.size;
    return sum + std::log(product);
  }

  // The multipliers `m` may be null. They are overwritten.
  void observe(Series y, double* m) {
    if (m == nullptr) {
      observe_chance(y);
      observe_sizes(y, kOrdinary);
    } else {
      observe_chance(y, {m, y.size},
                     [m](std::size_t t, double part) { m[t] = part; });
      observe_sizes(y, {m, 1});
    }
  }

  Posterior posterior() const {
    const SizeModel& m = model_.sizes;
    if (sizes_.started()) {
      return {chance_.state(),
              summarise(m, sizes_.state()),
              sizes_.base(),
              static_cast<double>(seen_ - last_demand_),
              static_cast<double>(whole_.holds()),
              busy_};
    }
    const Estimate<double> mean = m.unsold(sizes_.prior());
    auto state = sizes_.state();
    state.usual = state.changed = {mean.size, mean.variance};
    return {
        chance_.state(), summarise(m, state), mean.size, 0.0, m.p.whole, busy_};
  }

 private:
  ChanceFilter<Width> chance_;
  SizeFilter<Width> sizes_;
  const Model& model_;
  double busy_;
  std::size_t seen_ = 0;
  std::size_t last_demand_ = 0;
  WholeUnits whole_;
};

// Writes the one-step forecast of each period of y, for a multiplier of 1. The
// filter first runs through the periods `before`.
inline void fitted_values(const Model& model, Shift shift, Series before,
                          Series y, double* m, double* out) {
  Filter<Narrow> filter(model, shift, {m, m == nullptr ? 0 : y.size});
  filter.observe(before, nullptr);
  for (std::size_t t = 0; t < y.size; ++t) {
    out[t] = filter.posterior().rate(model);
    filter.observe(y.slice(t, 1), m == nullptr ? m : m + t);
  }
}

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_FILTER_H_
