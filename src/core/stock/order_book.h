// When each of an item's open orders is needed, and how much of it: when and
// what the policy would buy if the line were not there.
#ifndef LUMPY_CORE_STOCK_ORDER_BOOK_H_
#define LUMPY_CORE_STOCK_ORDER_BOOK_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "order_line.h"

namespace lumpy::stock {

class OrderBook {
 public:
  // What would not be used within the `horizon` is surplus.
  OrderBook(const Problem& problem, double horizon)
      : clerk_(problem), horizon_(horizon) {}

  // The item's dated lines as they should be. Those of an item that has no plan
  // stay as they are.
  const std::vector<Delivery>& review(std::size_t item) {
    decision_ = clerk_.ask(item, 0.0);
    const Stock& stock = clerk_.stock();
    lines_.assign(stock.due.begin() + 1, stock.due.end());
    if (!clerk_.modelled() || std::isnan(decision_.order)) {
      return lines_;
    }
    free_ = lines_;
    promised_ = stock.promised;
    for (Delivery& promise : promised_) {
      peg(free_, promise, timing().lead_time);
    }
    const double owed = units_before(promised_, HUGE_VAL);
    const double useful = most_useful();
    double supply = stock.on_hand + stock.due[0].quantity;
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      Delivery& line = lines_[k];
      const double pegged = line.quantity - free_[k].quantity;
      const bool sells = line.time < policy().terms().end_time;
      const double lack = std::max(0.0, owed + (sells ? useful : 0.0) - supply);
      line.quantity =
          std::min(line.quantity, policy().lots().rounded(pegged + lack, 0.0));
      if (line.quantity > 0.0 && pegged == 0.0) {
        line.time = best_time(line.time, supply);
      }
      supply += line.quantity - pegged;
    }
    return lines_;
  }

 private:
  // A line is put back only so far that the policy has this chance of wanting
  // it sooner.
  static constexpr double kRisk = 0.1;

  Policy& policy() { return clerk_.policy(); }
  const Timing& timing() { return policy().demand().timing(); }

  TotalDemand& until(double time) {
    policy().demand().between(0.0, time, total_);
    return total_;
  }

  // The level and the horizon's demand, or what may sell before demand ends.
  double most_useful() {
    const Terms& terms = policy().terms();
    const double level = decision_.standing;
    const bool ending = policy().has_ended() && terms.obsolete == 0.0;
    if (level == 0.0 && !ending) {
      return 0.0;
    }
    const bool last_buy = std::isfinite(terms.last_time + terms.end_time);
    if (terms.end_time < horizon_ || last_buy) {
      const double sure = std::fmax(1.0 - kRisk, last_buy ? terms.target : 0.0);
      return std::max(level, std::min(terms.max_level,
                                      until(terms.end_time).quantile(sure)));
    }
    const double demand = until(horizon_).forecast();
    return level + (total_.whole() ? std::ceil(demand - 1e-6) : demand);
  }

  double chance_over(double units, double time) {
    return units < 0.0 ? 1.0 : time > 0.0 ? 1.0 - until(time).cdf(units) : 0.0;
  }

  // The first review, from 0, by which the policy orders with over this chance.
  double first_order(double supply, double chance) {
    const double gap = decision_.level.units - decision_.point;
    const double grain = policy().demand().from_now().closing.whole() ? 1 : 0;
    const double slack =
        supply - decision_.standing + gap - std::min(gap, grain);
    const auto orders = [&](double review) {
      const double time = timing().first_review + review * timing().cycle;
      const double promised =
          units_before(promised_, time + timing().serves_until());
      return chance_over(slack - promised + 1e-6 * decision_.standing, time) >
             chance;
    };
    double low = 0.0;
    double high = std::ceil(horizon_ / timing().cycle);
    for (double probe = 0.0; low < high;) {
      if (orders(probe)) {
        high = probe;
      } else {
        low = probe + 1.0;
      }
      probe = std::floor(std::min(2.0 * low, 0.5 * (low + high)));
    }
    return low;
  }

  // The time by which the supply has more likely than not run out, or `due` if
  // that is sooner. A warehouse with no customers of its own may run empty.
  double runs_out(double supply, double due) {
    const auto is_out = [&](double time) {
      return chance_over(supply - units_before(promised_, time), time) > 0.5;
    };
    double early = 0.0;
    double late = due;
    if (policy().terms().share == 0.0 || !is_out(late)) {
      return due;
    }
    for (int round = 0; round < 8; ++round) {
      const double middle = 0.5 * (early + late);
      (is_out(middle) ? late : early) = middle;
    }
    return early;
  }

  double best_time(double due, double supply) {
    const Timing& t = timing();
    const auto arrival = [&](double review) {
      return t.first_review + review * t.cycle + t.lead_time;
    };
    const double end =
        std::min(policy().terms().end_time,
                 policy().terms().last_time - t.cycle + t.lead_time);
    if (t.cycle > 0.0 && !policy().is_last()) {
      const double safe = first_order(supply, kRisk);
      if (safe > 0.0 && due < arrival(safe) && arrival(safe) < end) {
        return arrival(safe);
      }
    }
    double time = runs_out(supply, std::min(due, horizon_));
    time = time < horizon_ ? time : due;
    // The policy would buy again what comes later than its own order would.
    if (t.cycle > 0.0 && due > arrival(0.0)) {
      const double likely = first_order(supply, 0.5);
      const bool again = likely > 0.0 ? due >= arrival(likely + 1.0) &&
                                            likely * t.cycle < horizon_
                                      : decision_.order > 0.0;
      time = again ? std::min(time, arrival(likely)) : time;
    }
    return time;
  }

  Clerk clerk_;
  double horizon_;
  Decision decision_;
  std::vector<Delivery> lines_;
  std::vector<Delivery> free_;      // the lines, less what is for promises
  std::vector<Delivery> promised_;  // and the promises, less those lines
  TotalDemand total_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_ORDER_BOOK_H_
