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
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "../parallel.h"
#include "knapsack.h"
#include "tally.h"

namespace lumpy::stock {

struct Optimum {
  std::vector<double> levels;  // NaN for an item that took no part
  Point sum;
  double worth = 0.0;        // the gain if all demand were met
  double least_ratio = 0.0;  // the argument that was given to Frontier::trace()

  void take(std::size_t item, const Point& point) {
    levels[item] = point.level;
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
      : problem_(problem),
        curve_(std::move(curve)),
        aim_(aim),
        keys_(problem.ties->keys),
        workers_(workers) {}

  // A catalogue of under twice `sampled` items keeps all its points.
  Optimum solve(std::size_t sampled) {
    const std::size_t every = problem_.items / sampled;
    const std::size_t centre = every > 1 ? margin_bin(sampled) : 0;
    for (std::size_t margin = every > 1 ? kMargin : kBins;; margin *= 4) {
      const std::size_t first = centre - std::min(centre, margin);
      const std::size_t last = std::min(kBins - 1, centre + margin);
      keep_between(first, last);
      if ((first == 0 || !is_past_goal(false)) &&
          (last == kBins - 1 || is_past_goal(true))) {
        return aim_.share > 0.0 && sum_kept(true) < goal(worth_)
                   ? within_reach(sampled)
                   : or_previous(solve_knapsack());
      }
    }
  }

  // The bin in which the aim is reached, as a sample of that size shows it.
  std::size_t margin_bin(std::size_t sampled) const {
    const std::size_t every =
        std::max<std::size_t>(1, problem_.items / sampled);
    using Row = typename Tally<Curve>::Row;
    const auto tally =
        Tally<Curve>::of(problem_, curve_, {}, workers_,
                         [&](std::size_t i) { return keys_[i] % every == 0; });
    return tally.bin_reaching(
        aim_.budget ? &Row::cost : &Row::gain,
        aim_.amount / static_cast<double>(every) + aim_.share * tally.worth());
  }

  // Takes every step up to the end of this bin, whatever the aim.
  Optimum through(std::size_t bin) {
    keep_between(bin + 1, bin);
    return without_bonus(solve_knapsack());
  }

 private:
  static constexpr std::size_t kMargin = 16;

  double goal(double worth) const { return aim_.amount + aim_.share * worth; }

  // Steps before the `first` bin are taken, and those after the `last` are not.
  void keep_between(std::size_t first, std::size_t last) {
    kept_.assign(problem_.items, {});
    least_ratio_ = least_gain_per_cost(last);
    std::vector<double> worths(problem_.items, 0.0);
    previous_.assign(problem_.has(&Terms::previous_level) ? problem_.items : 0,
                     std::nullopt);
    workers_.run(
        problem_.items, chunk_size(problem_.cost()),
        [&](std::size_t begin, std::size_t end) {
          Curve frontier = curve_;
          std::vector<std::size_t> corners;
          for (std::size_t i = begin; i < end; ++i) {
            if (!frontier.reset(i)) {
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
            if (!previous_.empty()) {
              previous_[i] = frontier.previous();
            }
          }
        });
    worth_ = std::accumulate(worths.begin(), worths.end(), 0.0);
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

  bool is_past_goal(bool at_last) const {
    return sum_kept(at_last) > goal(worth_);
  }

  // Aiming at a share of demand that cannot be reached would stock every item
  // to its limit. The share is applied to the greatest reachable gain instead.
  Optimum within_reach(std::size_t sampled) {
    aim_ = {false, aim_.share * sum_kept(true)};
    return solve(sampled);
  }

  // Minimising cost for a given gain is the same knapsack problem, starting
  // from the highest levels: service given up is its cost, and money saved its
  // gain. This maps a point to that problem, and is its own inverse.
  Point mirrored(const Point& p) const {
    return aim_.budget ? p : Point{p.level, -p.gain, -p.cost, p.bonus};
  }

  Optimum solve_knapsack() {
    Optimum best{std::vector<double>(problem_.items, kMissing),
                 {},
                 worth_,
                 least_ratio_};
    std::vector<std::pair<std::uint64_t, std::size_t>> open;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      if (kept_[i].size() > 1) {
        open.emplace_back(keys_[i], i);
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
      frontier.reset(open[k].second);
      return mirrored(frontier.last_between(
          mirrored(from), to.level,
          [&](const Point& point) { return mirrored(point).cost <= most; }));
    };
    const double limit = aim_.budget ? goal(worth_) : -goal(worth_);
    const Points chosen =
        Knapsack(choices, mirrored(best.sum), limit, between).solve();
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
    Optimum before{best.levels, {}, worth_, least_ratio_};
    for (std::size_t i = 0; i < previous_.size(); ++i) {
      if (const std::optional<Point>& point = previous_[i]) {
        before.take(i, *point);
      } else if (!std::isnan(best.levels[i])) {
        return without_bonus(std::move(best));
      }
    }
    const Point own = mirrored(before.sum);
    const double limit = aim_.budget ? goal(worth_) : -goal(worth_);
    const bool stays =
        own.cost <= limit + 1e-9 * std::abs(limit) &&
        mirrored(best.sum).gain <= own.gain + kHardly * std::abs(own.gain);
    return without_bonus(stays ? std::move(before) : std::move(best));
  }

  const Problem& problem_;
  Curve curve_;
  Aim aim_;
  const std::vector<std::uint64_t>& keys_;
  const Workers& workers_;
  std::vector<Points> kept_;
  std::vector<std::optional<Point>> previous_;
  double worth_ = 0.0;
  double least_ratio_ = 0.0;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_OPTIMISER_H_
