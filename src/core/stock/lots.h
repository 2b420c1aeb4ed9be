// The quantities that a supplier sells: whole packs, and at least a minimum.
#ifndef LUMPY_CORE_STOCK_LOTS_H_
#define LUMPY_CORE_STOCK_LOTS_H_

#include <algorithm>
#include <cmath>

#include "problem.h"
#include "shelf.h"

namespace lumpy::stock {

class Lots {
 public:
  Lots() = default;

  // If the pack size or the minimum could not be read, order() is NaN, and the
  // other functions ignore that term.
  explicit Lots(const Terms& terms)
      : pack_(std::fmax(0.0, terms.pack_size)),
        least_(in_packs(std::fmax(0.0, terms.min_order))),
        known_(!std::isnan(terms.pack_size + terms.min_order)) {}

  bool any() const { return pack_ + least_ > 0.0; }

  double pack() const { return pack_; }
  double smallest() const { return std::max(pack_, least_); }

  // The largest order that is at most the `room`.
  double within(double room) const {
    const double order =
        pack_ > 0.0 ? std::floor(room / pack_ + 1e-9) * pack_ : room;
    return order >= least_ ? order : 0.0;
  }

  // The least order that brings the position up to the level.
  double order(double level, double position) const {
    return known_ ? rounded(level, position) : kMissing;
  }

  // The need, rounded up to the minimum and to whole packs. A level is accurate
  // only to a millionth, so a need that small does not add a pack.
  double rounded(double level, double position) const {
    const double need = level - position;
    const double slack = 1e-6 * level;
    if (need <= slack) {
      return 0.0;
    }
    return std::max(least_, pack_ > 0.0 ? in_packs(need - slack) : need);
  }

  // The long-run distribution of the inventory position after ordering, less
  // the level. With packs it is uniform over one pack. With a minimum order it
  // is uniform over the minimum, except just after a demand large enough to
  // need more than that. `review` is workspace for the demand between reviews.
  void long_run_excess(ItemDemand& demand, TotalDemand& review,
                       Supply& excess) const {
    const TotalDemand& cover = demand.from_now().closing;
    double after_large = 1.0;
    excess.clear();
    if (least_ > pack_) {
      demand.between(0.0, demand.timing().cycle, review);
      const double enters =
          (review.shortfall(least_) - review.shortfall(2.0 * least_)) / least_;
      const double leaves = review.cdf(least_ + 0.5 * pack_) - review.cdf(0.0);
      after_large = std::max(0.0, enters / (enters + leaves + 1e-300));
      spread(least_, 1.0 - after_large, cover, excess);
    }
    spread(pack_, after_large, cover, excess);
  }

 private:
  double in_packs(double units) const {
    return pack_ > 0.0 ? std::max(0.0, std::ceil(units / pack_ - 1e-9)) * pack_
                       : units;
  }

  // Adds a discrete uniform distribution from 0 to below `width`, with total
  // probability `chance`. A greater width gets more points.
  static void spread(double width, double chance, const TotalDemand& cover,
                     Supply& excess) {
    constexpr double kMostPoints = 16.0;
    const double points =
        std::clamp(std::ceil(std::min(width / cover.step(),
                                      kMostPoints * width / cover.typical())),
                   1.0, kMostPoints);
    const double span = cover.whole() ? std::ceil(width) : width;
    for (int k = 0; k < static_cast<int>(points); ++k) {
      const double middle = (k + 0.5) * span / points;
      excess.push_back(
          {cover.whole() ? std::floor(middle) : middle, chance / points});
    }
  }

  double pack_ = 0.0;
  double least_ = 0.0;
  bool known_ = true;
};

// A rule that a stock system could follow: at or below `level` less `gap`,
// order up to the level. An order is rounded down if it would pass the
// `ceiling`, unless that leaves the position below the `floor`.
struct Reordering {
  Lots lots;
  double level = kMissing;
  double gap = 0.0;
  double floor = 0.0;
  double ceiling = HUGE_VAL;

  double called_for(double position) const {
    const bool waits = gap > 0.0 && position > level - gap + 1e-9 * level;
    return lots.order(level, waits ? level : position);
  }

  // The order within the ceiling, sized as if `sold` more units had been sold.
  double order(double position, double sold = 0.0) const {
    const double wanted = called_for(position - sold);
    return position + wanted > ceiling * (1.0 + 1e-9) && wanted > 0.0
               ? std::max(lots.within(ceiling - position),
                          lots.rounded(floor, position))
               : wanted;
  }
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_LOTS_H_
