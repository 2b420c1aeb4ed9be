// Each item's lead time and review period, as R holds them.
#ifndef LUMPY_TIMINGS_H_
#define LUMPY_TIMINGS_H_

#include <set>

#include "core/stock/timing.h"
#include "outlooks.h"

namespace lumpy {

class Timings {
 public:
  Timings(const Rcpp::List& terms, std::size_t items)
      : lead_(as_recycled(terms["lead_time"], items)),
        sd_(as_recycled(terms["lead_time_sd"], items)),
        review_(as_recycled(terms["review_period"], items)) {}

  Timing operator[](std::size_t i) const {
    return {lead_[i], review_[i], sd_[i]};
  }

  void prepare(Outlooks& items) const {
    std::set<double> lengths;
    double reach = 0.0;
    const bool alike = lead_.step + sd_.step + review_.step == 0;
    for (std::size_t i = 0; i < (alike ? 1 : items.size()); ++i) {
      const Timing timing = (*this)[i];
      if (timing.known()) {
        lengths.insert({timing.cover, timing.delay()});
        reach = std::max(reach, timing.reach());
      }
    }
    items.prepare(lengths, reach);
  }

 private:
  Recycled lead_;
  Recycled sd_;
  Recycled review_;
};

}  // namespace lumpy

#endif  // LUMPY_TIMINGS_H_
