// An item's future as sample paths that a user's method drew.
#ifndef LUMPY_CORE_DISTRIBUTION_SAMPLE_PATHS_H_
#define LUMPY_CORE_DISTRIBUTION_SAMPLE_PATHS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "../random.h"
#include "../series.h"
#include "long_run.h"
#include "orders_in_period.h"
#include "predictive.h"

namespace lumpy {

class SamplePaths {
 public:
  // `paths` has a column for each path. `multipliers` may be empty. If the item
  // sells in `whole` units, totals are rounded at random, which keeps their
  // mean.
  SamplePaths(const Columns& paths, std::vector<double> multipliers, bool whole)
      : paths_(paths), multipliers_(std::move(multipliers)), whole_(whole) {}

  // A fraction of a period gets the customer orders that fall in it: see
  // demand_by().
  void fill(double from, double to, Predictive& predictive) const {
    const bool parts = from != std::floor(from) || to != std::floor(to);
    const double usual = parts ? usual_size() : 0.0;
    predictive.counts.clear();
    predictive.sizes.whole = static_cast<double>(whole_);
    predictive.draws.assign(paths_.items, {0.0, 0.0, weight()});
    for (std::size_t path = 0; path < paths_.items; ++path) {
      Draw& draw = predictive.draws[path];
      for (auto t = static_cast<std::size_t>(from); static_cast<double>(t) < to;
           ++t) {
        const double all = demand(path, t);
        const auto until = [&](double time) {
          const double share = time - static_cast<double>(t);
          if (share <= 0.0 || share >= 1.0 || all == 0.0) {
            return share > 0.0 ? all : 0.0;
          }
          return demand_by(share, all, usual, Random(path, t));
        };
        const double units = until(to) - until(from);
        draw.total += units;
        draw.demands += static_cast<double>(units > 0.0);
      }
      draw.total = rounded(draw.total, path);
    }
  }

  void long_run(std::size_t periods, LongRun& out) const {
    out.no_demand.assign(periods + 1, 0.0);
    out.demands.assign(periods + 1, 0.0);
    double units = 0.0;
    double demands = 0.0;
    for (std::size_t path = 0; path < paths_.items; ++path) {
      double total = 0.0;
      for (std::size_t t = 0; t < periods; ++t) {
        total += demand(path, t);
        demands += static_cast<double>(demand(path, t) > 0.0);
        out.no_demand[t + 1] += total == 0.0 ? weight() : 0.0;
        out.demands[t + 1] += total * weight();
      }
      units += total;
    }
    out.no_demand[0] = 1.0;
    out.size = units > 0.0 ? units / demands : 1.0;
    for (double& expected : out.demands) {
      expected /= out.size;
    }
  }

  // Writes the first periods of a path that is taken at random.
  void draw(std::size_t periods, Random& random, double* out) const {
    const std::size_t path = random() % paths_.items;
    double total = 0.0;
    for (std::size_t t = 0; t < periods; ++t) {
      const double before = rounded(total, path);
      total += demand(path, t);
      out[t] = whole_ ? rounded(total, path) - before : demand(path, t);
    }
  }

 private:
  double weight() const { return 1.0 / static_cast<double>(paths_.items); }

  double demand(std::size_t path, std::size_t t) const {
    return paths_[path][std::min(t, paths_.periods - 1)] *
           (multipliers_.empty() ? 1.0 : multipliers_[t]);
  }

  double rounded(double total, std::size_t path) const {
    return whole_ && total != std::floor(total)
               ? std::floor(total + Random(path, ~0ULL).uniform())
               : total;
  }

  double usual_size() const {
    constexpr std::size_t kEnough = 2000;
    std::vector<double> first(std::min(kEnough, paths_.items));
    for (std::size_t path = 0; path < first.size(); ++path) {
      first[path] = paths_[path][0];
    }
    History history;
    history.load({first.data(), first.size()});
    return usual_order(Profile(history));
  }

  Columns paths_;
  std::vector<double> multipliers_;
  bool whole_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_SAMPLE_PATHS_H_
