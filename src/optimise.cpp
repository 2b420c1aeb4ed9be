// Marginal analysis over a catalogue: one pass tallies every item's steps, and
// another takes those that are good enough.
#include "core/stock/frontier.h"
#include "core/stock/policy.h"
#include "timings.h"

namespace {

using lumpy::Frontier;
using lumpy::kBins;

// The `aim` has each item's `price`, `weight` and `least` level, whether it is
// `free` to rise, and whether to count `demands`. No item may add more than
// `most_cost`, and none counts for more than `most_gain`. Steps after the
// `last_bin` (from 1) may be left out.
class Catalogue {
 public:
  struct Scratch {
    lumpy::Policy policy;
    Frontier frontier;
    double worth = 0.0;  // the weighted demand of a period
  };

  Catalogue(const Rcpp::List& outlook, const Rcpp::List& terms,
            const Rcpp::List& aim)
      : items_(outlook),
        timings_(terms, items_.size()),
        price_(lumpy::as_recycled(aim["price"], items_.size())),
        weight_(lumpy::as_recycled(aim["weight"], items_.size())),
        least_(lumpy::as_recycled(aim["least"], items_.size())),
        free_(lumpy::as_recycled(aim["free"], items_.size())),
        most_cost_(aim["most_cost"]),
        most_gain_(aim["most_gain"]),
        least_ratio_(lumpy::least_gain_per_cost(
            Rcpp::as<double>(aim["last_bin"]) - 1.0)),
        demands_(aim["demands"]) {
    timings_.prepare(items_);
  }

  const lumpy::Outlooks& items() const { return items_; }
  double price(std::size_t i) const { return price_[i]; }

  // False for an item that cannot take part.
  bool trace(std::size_t i, Scratch& s) const {
    const lumpy::Timing timing = timings_[i];
    if (!items_.known(i) || !timing.known() || timing.cover == 0.0 ||
        std::isnan(price_[i] + weight_[i] + least_[i])) {
      return false;
    }
    const lumpy::Future future{items_, i};
    lumpy::Policy& policy = s.policy;
    policy.reset(future, timing);
    if (demands_) {
      policy.count_demands(future, timing);
    }
    s.worth =
        weight_[i] / timing.cycle *
        std::max(0.0, demands_ ? policy.cycle_demands() : policy.cycle_units());
    const double room = free_[i] * s.worth > 0.0 ? most_cost_ / price_[i] : 0.0;
    s.frontier.trace(
        [&](double level) {
          return demands_ ? policy.demand_fill_rate(level)
                          : policy.fill_rate(level);
        },
        least_[i], least_[i] + room,
        least_ratio_ * price_[i] * policy.cover().step() / (s.worth + 1e-300),
        policy.cover().typical(), policy.cover().step());
    return true;
  }

  // Calls visit(bin, from, to, cost, gain).
  template <class Visitor>
  void for_each_step(std::size_t i, Scratch& s, Visitor visit) const {
    s.frontier.for_each_step(
        s.frontier.points()[0].share + most_gain_ / (s.worth + 1e-300),
        [&](const Frontier::Point& from, const Frontier::Point& to) {
          const double cost = price_[i] * (to.level - from.level);
          const double gain = s.worth * (to.share - from.share);
          visit(lumpy::bin_of(gain / cost), from.level, to.level, cost, gain);
        });
  }

 private:
  lumpy::Outlooks items_;
  lumpy::Timings timings_;
  lumpy::Recycled price_;
  lumpy::Recycled weight_;
  lumpy::Recycled least_;
  lumpy::Recycled free_;
  double most_cost_;
  double most_gain_;
  double least_ratio_;
  bool demands_;
};

// Rows of cost, gain and items stocked.
struct Tally {
  std::vector<std::array<double, 3>> rows;
  Catalogue::Scratch scratch;

  void add(std::size_t row, double cost, double gain, bool stocked) {
    rows[row] = {rows[row][0] + cost, rows[row][1] + gain,
                 rows[row][2] + static_cast<double>(stocked)};
  }

  friend Tally operator+(Tally a, const Tally& b) {
    for (std::size_t row = 0; row < a.rows.size(); ++row) {
      for (std::size_t k = 0; k < 3; ++k) {
        a.rows[row][k] += b.rows[row][k];
      }
    }
    return a;
  }
};

}  // namespace

// The `cost`, `gain` and items `stocked`. The rows are the least levels; each
// bin's steps; all demand met; and each of the rising `targets`, were it set
// for every item.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tally_steps(const Rcpp::List& outlook, const Rcpp::List& terms,
                           const Rcpp::List& aim,
                           const std::vector<double>& targets, int threads) {
  constexpr std::size_t kParts = 64;
  const Catalogue catalogue(outlook, terms, aim);
  const std::size_t n = catalogue.items().size();
  Tally none;
  none.rows.resize(kBins + 2 + targets.size());
  const Tally all = lumpy::workers(threads).sum(
      n, std::max(lumpy::chunk_size(catalogue.items().cost()), n / kParts),
      none, [&](std::size_t i, Tally& tally) {
        Catalogue::Scratch& s = tally.scratch;
        if (!catalogue.trace(i, s)) {
          return;
        }
        auto point = s.frontier.points().begin();
        const auto add_point = [&](std::size_t row) {
          tally.add(row, catalogue.price(i) * point->level,
                    s.worth * point->share, point->level > 0.0);
        };
        add_point(0);
        catalogue.for_each_step(
            i, s,
            [&](std::size_t bin, double from, double /*to*/, double cost,
                double gain) { tally.add(1 + bin, cost, gain, from == 0.0); });
        tally.add(1 + kBins, 0.0, s.worth, true);
        for (std::size_t k = 0; k < targets.size(); ++k) {
          while (point->share < targets[k] &&
                 point + 1 != s.frontier.points().end()) {
            ++point;
          }
          add_point(2 + kBins + k);
        }
      });
  const lumpy::Table table(all.rows.size(), {"cost", "gain", "stocked"});
  for (std::size_t row = 0; row < all.rows.size(); ++row) {
    table.set(row, {all.rows[row][0], all.rows[row][1], all.rows[row][2]});
  }
  return table.list();
}

// Each item's `level` after its steps in the bins before the last, and
// the level `above` that its steps in that bin lead to, for a `gain`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_take_steps(const Rcpp::List& outlook, const Rcpp::List& terms,
                          const Rcpp::List& aim, int threads) {
  const Catalogue catalogue(outlook, terms, aim);
  const auto last = Rcpp::as<std::size_t>(aim["last_bin"]) - 1;
  const lumpy::Table table(catalogue.items().size(),
                           {"level", "above", "gain"});
  lumpy::for_each_index(
      catalogue.items().size(), catalogue.items().cost(), threads,
      [&, s = Catalogue::Scratch()](std::size_t i) mutable {
        if (!catalogue.trace(i, s)) {
          table.set(i, {NA_REAL, NA_REAL, NA_REAL});
          return;
        }
        double level = s.frontier.points()[0].level;
        double above = level;
        double gained = 0.0;
        catalogue.for_each_step(i, s,
                                [&](std::size_t own, double /*from*/, double to,
                                    double /*cost*/, double gain) {
                                  level = own < last ? to : level;
                                  above = own <= last ? to : above;
                                  gained += own == last ? gain : 0.0;
                                });
        table.set(i, {level, above, gained});
      });
  return table.list();
}
