// The levels that give a whole catalogue the most service within a budget, or
// some service for the least money.
//
// Both problems are solved by a Lagrange multiplier: one marginal gain per cost
// for all items. Each item keeps the points between two values that bracket it,
// and a knapsack search chooses among those. In a large catalogue, the bracket
// is estimated from a sample.
#ifndef LUMPY_CORE_STOCK_OPTIMISER_H_
#define LUMPY_CORE_STOCK_OPTIMISER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "../parallel.h"
#include "knapsack.h"
#include "tally.h"

namespace lumpy::stock {

struct Optimum {
  std::vector<double> levels;  // of each of the rows; NaN if it took no part
  Point sum;
  double worth = 0.0;        // the gain if all demand were met
  double reach = 0.0;        // the gain with every level at its ceiling
  double least_ratio = 0.0;  // the argument that was given to Frontier::trace()

  void take(std::size_t k, const Point& point) {
    levels[k] = point.level;
    sum.cost += point.cost;
    sum.gain += point.gain;
    sum.bonus += point.bonus;
  }
};

// A `Curve` gives the points of one item after another: see Frontier.
template <class Curve>
class Optimiser {
 public:
  Optimiser(const Problem& problem, Curve curve, const Aim& aim,
            const Workers& workers)
      : Optimiser(problem, all_rows(problem.items), std::move(curve), aim,
                  workers) {}

  // For some of the problem's items.
  Optimiser(const Problem& problem, Rows rows, Curve curve, const Aim& aim,
            const Workers& workers)
      : problem_(problem),
        rows_(std::move(rows)),
        curve_(std::move(curve)),
        aim_(aim),
        keys_(problem.ties->keys),
        workers_(workers) {}

  // A catalogue of under twice `sampled` items keeps all its points.
  Optimum solve(std::size_t sampled) {
    const std::size_t every = rows_.size() / sampled;
    const std::size_t centre = every > 1 ? margin_bin(sampled) : 0;
    for (std::size_t margin = every > 1 ? kMargin : kBins;; margin *= 4) {
      const std::size_t first = centre - std::min(centre, margin);
      const std::size_t last = std::min(kBins - 1, centre + margin);
      keep_between(first, last);
      if ((first == 0 || !is_past_goal(false)) &&
          (last == kBins - 1 || is_past_goal(true))) {
        return or_previous(solve_knapsack());
      }
    }
  }

  // After solve() for a gain: what the last of that gain costs.
  double cost_per_gain() const { return cost_per_gain_; }

  // The bin in which the aim is reached, as a sample of that size shows it.
  std::size_t margin_bin(std::size_t sampled) const {
    const std::size_t every = std::max<std::size_t>(1, rows_.size() / sampled);
    using Row = typename Tally<Curve>::Row;
    Rows sample;
    std::copy_if(rows_.begin(), rows_.end(), std::back_inserter(sample),
                 [&](std::size_t row) { return keys_[row] % every == 0; });
    const auto tally = Tally<Curve>::of(problem_, sample, curve_, {}, workers_);
    return tally.bin_reaching(
        aim_.budget ? &Row::cost : &Row::gain,
        aim_.amount / static_cast<double>(every) + aim_.share * tally.reach());
  }

  // Takes every step up to the end of this bin, whatever the aim.
  Optimum through(std::size_t bin) {
    keep_between(bin + 1, bin);
    return without_bonus(solve_knapsack());
  }

 private:
  static constexpr std::size_t kMargin = 16;

  double goal() const { return aim_.amount + aim_.share * reach_; }

  // Steps before the `first` bin are taken, and those after the `last` are not.
  void keep_between(std::size_t first, std::size_t last) {
    kept_.assign(rows_.size(), {});
    least_ratio_ = least_gain_per_cost(last);
    std::vector<double> worths(rows_.size(), 0.0);
    std::vector<double> reaches = worths;
    previous_.assign(problem_.has(&Terms::previous_level) ? rows_.size() : 0,
                     std::nullopt);
    workers_.run(
        rows_.size(), chunk_size(problem_.cost()),
        [&](std::size_t begin, std::size_t end) {
          Curve frontier = curve_;
          std::vector<std::size_t> corners;
          for (std::size_t i = begin; i < end; ++i) {
            if (!frontier.reset(rows_[i])) {
              continue;
            }
            const Points& points = frontier.trace(least_ratio_);
            find_corners(points, corners);
            const auto corner_before = [&](std::size_t bin) {
              std::size_t k = 0;
              while (k + 1 < corners.size() &&
                     bin_of(points[corners[k]], points[corners[k + 1]]) < bin) {
                ++k;
              }
              return points.data() + corners[k];
            };
            kept_[i].assign(corner_before(first), corner_before(last + 1) + 1);
            worths[i] = frontier.worth();
            reaches[i] = frontier.reach();
            if (!previous_.empty()) {
              previous_[i] = frontier.previous();
            }
          }
        });
    worth_ = std::accumulate(worths.begin(), worths.end(), 0.0);
    reach_ = std::accumulate(reaches.begin(), reaches.end(), 0.0);
  }

  // With every item at the first point that it kept, or at the last.
  double sum_kept(bool at_last) const {
    double sum = 0.0;
    for (const Points& points : kept_) {
      if (!points.empty()) {
        const Point& point = at_last ? points.back() : points.front();
        sum += aim_.budget ? point.cost : point.gain;
      }
    }
    return sum;
  }

  bool is_past_goal(bool at_last) const { return sum_kept(at_last) > goal(); }

  // Minimising cost for a given gain is the same knapsack problem, starting
  // from the highest levels: service given up is its cost, and money saved its
  // gain. This maps a point to that problem, and is its own inverse.
  Point mirrored(const Point& p) const {
    return aim_.budget ? p : Point{p.level, -p.gain, -p.cost, p.bonus};
  }

  Optimum solve_knapsack() {
    Optimum best{std::vector<double>(rows_.size(), kMissing),
                 {},
                 worth_,
                 reach_,
                 least_ratio_};
    std::vector<std::pair<std::uint64_t, std::size_t>> open;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      if (kept_[i].size() > 1) {
        open.emplace_back(keys_[rows_[i]], i);
      } else if (!kept_[i].empty()) {
        best.take(i, kept_[i][0]);
      }
    }
    std::sort(open.begin(), open.end());
    std::vector<Points> choices;
    for (const auto& [key, item] : open) {
      Points& points = choices.emplace_back(std::move(kept_[item]));
      if (!aim_.budget) {
        std::reverse(points.begin(), points.end());
      }
      for (Point& point : points) {
        point = mirrored(point);
      }
    }
    Curve frontier = curve_;
    const auto between = [&](std::size_t k, const Point& from, const Point& to,
                             double most) {
      frontier.reset(rows_[open[k].second]);
      return mirrored(frontier.last_between(
          mirrored(from), to.level,
          [&](const Point& point) { return mirrored(point).cost <= most; }));
    };
    const double limit = aim_.budget ? goal() : -goal();
    const Knapsack knapsack(choices, mirrored(best.sum), limit, between);
    const Points chosen = knapsack.solve();
    cost_per_gain_ = aim_.budget ? kMissing : knapsack.margin();
    for (std::size_t k = 0; k < open.size(); ++k) {
      best.take(open[k].second, mirrored(chosen[k]));
    }
    return best;
  }

  Optimum without_bonus(Optimum best) const {
    if (problem_.gain_per_cost > 0.0) {
      best.sum.gain -= best.sum.bonus;
    } else {
      best.sum.cost += best.sum.bonus;
    }
    return best;
  }

  // The search is not exact, so it may miss that no level need change. The
  // previous levels all stay if they still meet the aim, and the `best` that
  // was found is hardly better.
  Optimum or_previous(Optimum best) const {
    constexpr double kHardly = 1e-3;
    if (previous_.empty()) {
      return without_bonus(std::move(best));
    }
    Optimum before{best.levels, {}, worth_, reach_, least_ratio_};
    for (std::size_t i = 0; i < previous_.size(); ++i) {
      if (const std::optional<Point>& point = previous_[i]) {
        before.take(i, *point);
      } else if (!std::isnan(best.levels[i])) {
        return without_bonus(std::move(best));
      }
    }
    const Point own = mirrored(before.sum);
    const double limit = aim_.budget ? goal() : -goal();
    const bool stays =
        own.cost <= limit + 1e-9 * std::abs(limit) &&
        mirrored(best.sum).gain <= own.gain + kHardly * std::abs(own.gain);
    return without_bonus(stays ? std::move(before) : std::move(best));
  }

  const Problem& problem_;
  Rows rows_;
  Curve curve_;
  Aim aim_;
  const std::vector<std::uint64_t>& keys_;
  const Workers& workers_;
  std::vector<Points> kept_;
  std::vector<std::optional<Point>> previous_;
  double worth_ = 0.0;
  double reach_ = 0.0;
  double cost_per_gain_ = kMissing;
  double least_ratio_ = 0.0;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_OPTIMISER_H_
