// What the pooled method remembers of an item's history.
#ifndef LUMPY_CORE_POOLED_EVIDENCE_H_
#define LUMPY_CORE_POOLED_EVIDENCE_H_

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace lumpy::pooled {

// How much of its weight an observation keeps per period.
struct Forgetting {
  double recent;
  double lasting;
  double size;

  bool operator==(const Forgetting& other) const {
    return recent == other.recent && lasting == other.lasting &&
           size == other.size;
  }
};

// Discounted counts. The periods up to and including the first demand are kept
// apart, since the item may not yet have been on sale.
struct Counts {
  double demands = 0.0;
  double periods = 0.0;
  double leading_demands = 0.0;
  double leading_periods = 0.0;

  void observe(double sold, double leading, double keep) {
    demands = keep * demands + sold * (1.0 - leading);
    periods = keep * periods + (1.0 - leading);
    leading_demands = keep * leading_demands + sold * leading;
    leading_periods = keep * leading_periods + leading;
  }
  double all_periods(double leading_weight) const {
    return periods + leading_weight * leading_periods;
  }
  // The posterior mean, from a prior worth `weight` periods.
  double chance(double leading_weight, double prior, double weight) const {
    return (demands + leading_weight * leading_demands + weight * prior) /
           (all_periods(leading_weight) + weight);
  }
};

// What no parameter affects.
struct Traits {
  double log_size;  // of the mean demand
  double surprise;  // odds against so long a silence, at the item's own pace
};

// All that the method keeps of an item. Sizes are in units of the first.
struct Evidence {
  Counts recent;
  Counts lasting;
  double unit = 0.0;
  double recent_sizes = 0.0;
  double recent_total = 0.0;
  double sizes = 0.0;
  double total = 0.0;
  double squares = 0.0;
  double idle = 0.0;
  double active = 0.0;  // periods since the first demand
  bool whole = true;

  bool sold() const { return sizes > 0.0; }
  bool seen() const { return lasting.all_periods(1.0) > 0.0; }

  Traits traits() const {
    if (!sold()) {
      return {0.0, 0.0};
    }
    const double log_odds = sizes * std::log1p(idle / (active - idle + 2.0));
    return {std::log(unit * (total / sizes)),
            std::expm1(std::min(log_odds, 50.0))};
  }

  void observe(double y, const Forgetting& keep) {
    const double leading = sold() ? 0.0 : 1.0;
    const auto demand = static_cast<double>(y > 0.0);
    unit = sold() ? unit : y;
    const double size = unit > 0.0 ? std::min(y / unit, 1e100) : 0.0;
    recent.observe(demand, leading, keep.recent);
    lasting.observe(demand, leading, keep.lasting);
    recent_sizes = keep.size * recent_sizes + demand;
    recent_total = keep.size * recent_total + size;
    idle = (idle + 1.0) * (1.0 - demand);
    active += 1.0 - leading;
    sizes += demand;
    total += size;
    squares += size * size;
    whole = whole && (y >= 0x1p52 ||
                      y == static_cast<double>(static_cast<std::int64_t>(y)));
  }
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_EVIDENCE_H_
