// The predictive distribution over periods whose multipliers differ.
//
// A multiplier m scales the rate at which customers' orders arrive. That
// changes a period's probability of a demand, as in Steps::chance(). The mean
// size makes up the rest, so that expected demand is exactly m times the usual.
#ifndef LUMPY_CORE_DISTRIBUTION_UNEVEN_H_
#define LUMPY_CORE_DISTRIBUTION_UNEVEN_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../random.h"
#include "../series.h"
#include "chain.h"
#include "counts.h"
#include "predictive.h"

namespace lumpy {

template <class Width>
class UnevenPeriods {
 public:
  // The item is in `state`, and has sizes `usual` when the multiplier is 1.
  UnevenPeriods(const Chain& chain, const States& state, const SizeLaw& usual,
                Series multipliers)
      : steps_(chain), start_(state) {
    const double size = usual.mean();
    const double least = std::max(
        usual.least_mean(),
        size * order_share((start_ * steps_.chance()).total(), usual.spread()));
    Mass mass = start_;
    double demands = 0.0;
    double sum = 0.0;
    double squares = 0.0;
    periods_.reserve(multipliers.size);
    for (const double m : multipliers) {
      Period period{steps_.chance(m), 1.0};
      const double chance = (mass * period.chance).total();
      if (chance > 0.0) {
        period.size = m * (mass * steps_.chance()).total() / chance;
      }
      // If the size would fall below its minimum, the probability of a demand
      // is lowered instead.
      const double kept =
          least > 0.0 ? std::min(1.0, period.size * size / least) : 1.0;
      period = {period.chance * kept, period.size / kept};
      demands += kept * chance;
      sum += kept * chance * period.size;
      squares += kept * chance * period.size * std::max(period.size, 1.0);
      periods_.push_back(period);
      mass = steps_.move(mass);
    }
    const double factor = sum > 0.0 ? sum / demands : 1.0;
    sizes_ = usual.scaled(factor, sum > 0.0 ? squares / (sum * factor) : 1.0);
    for (Period& period : periods_) {
      period.size /= factor;
    }
  }

  // The distribution of sizes in the average period.
  const SizeLaw& sizes() const { return sizes_; }

  // A forward recursion over the state and the number of demands so far.
  void fill(Predictive& predictive) const {
    std::vector<Moments> rows;
    rows.reserve(periods_.size() + 1);
    rows.push_back({start_, {}, {}});
    std::size_t fewest = 0;
    for (const Period& period : periods_) {
      add_period(period, rows, fewest);
      while (rows.size() > fewest + 1 && is_negligible(rows.back())) {
        rows.pop_back();
      }
      while (rows.size() > fewest + 1 && is_negligible(rows[fewest])) {
        rows[fewest++] = {};
      }
    }
    predictive.counts.assign(periods_.size() + 1, 0.0);
    predictive.excess = predictive.excess_squared = predictive.counts;
    for (std::size_t n = fewest; n < rows.size(); ++n) {
      predictive.counts[n] = rows[n].chance.total();
      predictive.excess[n] = rows[n].excess.total();
      predictive.excess_squared[n] = rows[n].excess_squared.total();
    }
    predictive.sizes = sizes_;
  }

  // Writes each period's relative size if it has a demand, and else 0. The
  // hidden state is marginalised: each period is drawn given those before it.
  void draw_periods(Random& random, double* out) const {
    Mass mass = start_;
    for (const Period& period : periods_) {
      const Mass sold = mass * period.chance;
      const bool sells = random.uniform() < sold.total();
      *out++ = sells ? period.size : 0.0;
      mass = sells ? sold : mass - sold;
      mass = steps_.move(mass * (1.0 / mass.total()));
    }
  }

 private:
  using Mass = lumpy::Mass<Width>;

  struct Period {
    Mass chance;
    double size;  // relative to that of the average period
  };

  // The `counts`, `excess` and `excess_squared` of Predictive for one number of
  // demands, split by the chain's state.
  struct Moments {
    Mass chance;
    Mass excess;
    Mass excess_squared;
  };

  static bool is_negligible(const Moments& row) {
    return row.chance.total() < 1e-20;
  }

  void add_period(const Period& period, std::vector<Moments>& rows,
                  std::size_t fewest) const {
    const double d = period.size - 1.0;
    rows.emplace_back();
    Moments arriving{};
    for (std::size_t n = fewest; n < rows.size(); ++n) {
      Moments& row = rows[n];
      const Moments sold{row.chance * period.chance, row.excess * period.chance,
                         row.excess_squared * period.chance};
      row = {steps_.move(row.chance - sold.chance + arriving.chance),
             steps_.move(row.excess - sold.excess + arriving.excess),
             steps_.move(row.excess_squared - sold.excess_squared +
                         arriving.excess_squared)};
      const Mass excess = sold.excess + sold.chance * d;
      arriving = {sold.chance, excess,
                  sold.excess_squared + (sold.excess + excess) * d};
    }
  }

  Steps<Width> steps_;
  Mass start_;
  SizeLaw sizes_;
  std::vector<Period> periods_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_DISTRIBUTION_UNEVEN_H_
