// An item's demand over the coming years, which determines how long leftover
// stock would take to sell.
#ifndef LUMPY_CORE_DISTRIBUTION_LONG_RUN_H_
#define LUMPY_CORE_DISTRIBUTION_LONG_RUN_H_

#include <vector>

#include "../series.h"
#include "chain.h"

namespace lumpy {

struct LongRun {
  // Element t is the probability of no demand in the first t periods.
  std::vector<double> no_demand;
  // Element t is the expected demand in those periods, divided by `size`.
  std::vector<double> demands;
  double size = 1.0;

  void reset(const Chain& chain, const States& state, double mean_size,
             Series multipliers) {
    using Mass = lumpy::Mass<Narrow>;
    const Steps<Narrow> steps(chain);
    Mass any(state);
    Mass unsold = any;
    size = mean_size;
    no_demand.assign(1, 1.0);
    demands.assign(1, 0.0);
    for (const double m : multipliers) {
      demands.push_back(demands.back() + m * (any * steps.chance()).total());
      any = steps.move(any);
      if (no_demand.back() > 1e-12) {
        unsold = steps.move(
            unsold - unsold * (m == 1.0 ? steps.chance() : steps.chance(m)));
      }
      no_demand.push_back(unsold.total());
    }
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_LONG_RUN_H_
