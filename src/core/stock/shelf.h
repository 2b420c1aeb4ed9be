// The service and the leftover stock that a given supply achieves in the cycle
// that an order serves.
#ifndef LUMPY_CORE_STOCK_SHELF_H_
#define LUMPY_CORE_STOCK_SHELF_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "cycle.h"

namespace lumpy::stock {

// A delivery that is due within the cycle.
struct LateDelivery {
  double quantity = 0.0;
  TotalDemand before;  // cumulative demand, as in Cycle, until it arrives
  double no_demand =
      0.0;            // the chance of no demand since the delivery before it
  bool lost = false;  // whether unmet demand before it arrives is lost
};

// One value of a random quantity of stock, and its probability.
struct Outcome {
  double units;
  double chance;
};
using Supply = std::vector<Outcome>;

// What a target refers to: the cycles with no shortage, the units that are met
// at once, or the demands that are met in full.
enum class Measure : std::uint8_t { kCycles, kUnits, kDemands };

// Each function takes the units that are `added` to the supply. They are a
// level if the supply leaves out the item's current stock, and an order if it
// includes it.
class Shelf {
 public:
  Shelf(Cycle& cycle, const Supply& supply, std::vector<LateDelivery>& late)
      : cycle_(&cycle), supply_(&supply), late_(&late) {}

  Cycle& cycle() const { return *cycle_; }

  template <class Function>
  double expect(double added, Function of_stock) const {
    double sum = 0.0;
    for (const Outcome& stock : *supply_) {
      sum += stock.chance * of_stock(stock.units + added);
    }
    return sum;
  }

  // The cycle service level: the probability of no shortage when the cycle
  // ends, or, if it is lower, that of no demand going unmet while a late
  // delivery is awaited.
  double service(double added) const {
    return expect(added, [this](double stock) {
      double least = 1.0;
      TotalDemand* start = &cycle_->opening;
      for (LateDelivery& late : *late_) {
        least = std::min(least, late.before.cdf(stock) +
                                    late.no_demand * (1.0 - start->cdf(stock)));
        stock += late.quantity;
        start = &late.before;
      }
      return std::min(least, cycle_->closing.cdf(stock));
    });
  }

  // The expected units of the cycle's demand that are not met from stock.
  double unmet(double added) const {
    if (late_->empty() && supply_->size() > 1) {
      return expect(added, [this](double s) { return cycle_->unmet(s); });
    }
    return expect(added, [this](double stock) {
      double sum = 0.0;
      TotalDemand* start = &cycle_->opening;
      for (LateDelivery& late : *late_) {
        const double unmet = unmet_between(*start, late.before, stock);
        sum += unmet;
        stock += late.quantity + (late.lost ? unmet : 0.0);
        start = &late.before;
      }
      return sum + unmet_between(*start, cycle_->closing, stock);
    });
  }

  double fill_rate(double added) const {
    const double units = cycle_->units();
    return units > 0.0 ? std::clamp(1.0 - unmet(added) / units, 0.0, 1.0) : 1.0;
  }

  // The share of demands that are met in full, without any late delivery.
  double demands_met(double added) const {
    return expect(added, [this](double s) { return cycle_->at_demand.cdf(s); });
  }

  double met(Measure measure, double added) const {
    return measure == Measure::kCycles  ? service(added)
           : measure == Measure::kUnits ? fill_rate(added)
                                        : demands_met(added);
  }

  // The stock expected on hand when the cycle closes, and when it opens.
  double left(double added) const {
    for (const LateDelivery& late : *late_) {
      added += late.quantity;
    }
    return expect(added,
                  [this](double s) { return cycle_->closing.surplus(s); });
  }
  double opening(double added) const {
    return expect(added,
                  [this](double s) { return cycle_->opening.surplus(s); });
  }

  // The least to add for a target.
  double least(double target, Measure measure) const {
    return cycle_->closing.least_level(
        target, [&](double added) { return met(measure, added); });
  }

 private:
  Cycle* cycle_;
  const Supply* supply_;
  std::vector<LateDelivery>* late_;
};

// A level or an order to be evaluated: a Shelf, and the units to add to it.
struct Claim {
  Shelf shelf;
  double added;

  double service() const { return shelf.service(added); }
  double fill_rate() const { return shelf.fill_rate(added); }
  double met(Measure measure) const { return shelf.met(measure, added); }
  double left() const { return shelf.left(added); }
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_SHELF_H_
