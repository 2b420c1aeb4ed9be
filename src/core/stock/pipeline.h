// A product's demand while its warehouse waits for the supplier, and what the
// warehouse then owes each branch.
#ifndef LUMPY_CORE_STOCK_PIPELINE_H_
#define LUMPY_CORE_STOCK_PIPELINE_H_

#include "backlog.h"
#include "policy.h"

namespace lumpy::stock {

class Pipeline {
 public:
  void reset(Policy& warehouse) {
    lead_time_ = warehouse.terms().lead_time;
    warehouse.demand().until(0.0, lead_time_, demand_);
  }

  TotalDemand& demand() { return demand_; }

  // The warehouse's backorders at a level, averaged over the inventory
  // positions that its gap and the supplier's packs and minimum lead to.
  Backlog backorders(Policy& warehouse, double level) {
    if (!warehouse.lots().any() && !warehouse.has_gap()) {
      return beyond(demand_, level);
    }
    const Shelf shelf = warehouse.long_run(level).shelf;
    const double mean = shelf.expect(
        level, [this](double stock) { return demand_.shortfall(stock); });
    const double square = shelf.expect(level, [this](double stock) {
      return beyond(demand_, stock).square();
    });
    return {mean, square - mean * mean};
  }

  // The variance of a branch's demand over its mean: see Backlog::part().
  double lot(Policy& branch) {
    branch.demand().between(0.0, lead_time_, stretch_);
    const Backlog total = beyond(stretch_, 0.0);
    return total.variance / (total.mean + 1e-300);
  }

 private:
  double lead_time_ = 0.0;
  TotalDemand demand_;
  TotalDemand stretch_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PIPELINE_H_
