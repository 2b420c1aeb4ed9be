// Summary statistics of an item's history, which do not depend on the method.
#ifndef LUMPY_CORE_PROFILE_H_
#define LUMPY_CORE_PROFILE_H_

#include "history.h"

namespace lumpy {

struct Profile {
  double periods;
  double demands;
  double leading;  // zeros before the first demand
  double idle;
  double size;  // mean size of a demand
  double cv2;   // sample variance of the sizes, over size squared
  WholeUnits whole;

  explicit Profile(const History& history)
      : periods(static_cast<double>(history.periods())),
        demands(static_cast<double>(history.demands())),
        leading(static_cast<double>(history.first_demand())),
        size(demands > 0.0 ? history.total() / demands : kMissing) {
    double squares = 0.0;
    idle = static_cast<double>(
        history.for_each_demand([&](double y, double /*zeros*/) {
          const double deviation = y / size - 1.0;
          squares += deviation * deviation;
          whole.observe(y);
        }));
    cv2 = demands > 1.0 ? squares / (demands - 1.0) : kMissing;
  }
};

}  // namespace lumpy

#endif  // LUMPY_CORE_PROFILE_H_
