// What the pooled method learns from: origins inside each item's history, and
// the demand that followed them.
#ifndef LUMPY_CORE_POOLED_CASES_H_
#define LUMPY_CORE_POOLED_CASES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "history.h"
#include "pooled.h"
#include "profile.h"

namespace lumpy::pooled {

struct Window {
  std::size_t origin;  // index into the item's origins
  double periods;
  double demands;
  double total;
};

struct Item {
  std::vector<double> y;             // the observed periods
  std::vector<std::size_t> origins;  // rising

  Window window(std::size_t origin, std::size_t length) const {
    const std::size_t from = origins[origin];
    Window w{origin, 0.0, 0.0, 0.0};
    for (std::size_t t = from; t < std::min(y.size(), from + length); ++t) {
      w.periods += 1.0;
      w.demands += static_cast<double>(y[t] > 0.0);
      w.total += y[t];
    }
    return w;
  }

  // The evidence at each origin.
  void replay(const Forgetting& keep, std::vector<Evidence>& out) const {
    out.resize(origins.size());
    Evidence e;
    std::size_t t = 0;
    for (std::size_t k = 0; k < origins.size(); ++k) {
      for (; t < origins[k]; ++t) {
        e.observe(y[t], keep);
      }
      out[k] = e;
    }
  }
};

// A weighted mean and variance, by West's update.
struct Moments {
  double weight = 0.0;
  double mean = 0.0;
  double squares = 0.0;

  void add(double x, double w = 1.0) {
    weight += w;
    const double before = x - mean;
    mean += before * w / weight;
    squares += w * before * (x - mean);
  }
  double variance() const { return weight > 0.0 ? squares / weight : 0.0; }
};

struct Lessons {
  std::vector<Item> items;
  Parameters parameters{};  // the defaults, and the catalogue's description
  std::size_t horizon = 1;
  double weight = 1.0;  // of a window, less than 1 where they overlap

  explicit Lessons(const Columns& y) {
    std::transform(kDescriptions.begin(), kDescriptions.end(),
                   parameters.begin(),
                   [](const Description& d) { return d.usual; });
    std::vector<Profile> profiles;
    History history;
    for (std::size_t i = 0; i < y.items; ++i) {
      history.load(y[i]);
      if (history.periods() > 0) {
        items.push_back(
            {{history.values().begin(), history.values().end()}, {}});
        profiles.emplace_back(history);
      }
    }
    if (!items.empty()) {
      describe(profiles);
      place_origins(
          median(profiles, [](const Profile& p) { return p.periods; }));
    }
  }

 private:
  template <class Measure>
  static double median(const std::vector<Profile>& profiles, Measure measure) {
    std::vector<double> values(profiles.size());
    std::transform(profiles.begin(), profiles.end(), values.begin(), measure);
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  }

  // Sizes are capped at 100 times the median, so that one odd item cannot move
  // the whole catalogue.
  void describe(std::vector<Profile> profiles) {
    Moments chance;
    for (const Profile& p : profiles) {
      chance.add(p.demands / p.periods);
    }
    profiles.erase(
        std::remove_if(profiles.begin(), profiles.end(),
                       [](const Profile& p) { return p.demands == 0; }),
        profiles.end());
    if (profiles.empty()) {
      return;
    }
    const double middle =
        median(profiles, [](const Profile& p) { return p.size; });
    Moments size;
    Moments log_size;
    Moments whole;
    for (const Profile& p : profiles) {
      const double relative = std::clamp(p.size / middle, 0.01, 100.0);
      size.add(relative, p.demands / p.periods);
      log_size.add(std::log(relative));
      whole.add(static_cast<double>(p.whole));
    }
    const double most = chance.mean * (1.0 - chance.mean);
    const double share =
        most > 0.0 ? std::min(chance.variance() / most, 0.9) : 0.0;
    parameters[kMeanChance] = chance.mean;
    parameters[kChanceVariation] = share / (1.0 - share);
    parameters[kMeanSize] = size.mean * middle;
    parameters[kSizeVariation] = size.variance() / (size.mean * size.mean);
    parameters[kLogSize] = log_size.mean + std::log(middle);
    parameters[kLogSizeVariation] = log_size.variance();
    parameters[kWhole] =
        static_cast<double>(whole.mean > 0.5 && parameters[kMeanSize] >= 1.0);
  }

  // The horizon grows with the history: 9 periods for 39, and 47 for 1,000.
  // Origins spread over the last 60% of it, more of them for fewer items.
  void place_origins(double periods) {
    const double length = std::max(
        1.0, std::round(std::min(periods / 4, 1.5 * std::sqrt(periods))));
    horizon = static_cast<std::size_t>(length);
    parameters[kHorizon] = length;
    const double nearest = std::ceil(length / 2);
    const double span = std::max(0.0, std::floor(0.6 * periods) - nearest);
    const double wanted =
        std::clamp(12000.0 / static_cast<double>(items.size()), 5.0, 24.0);
    const double gaps =
        std::floor(std::min({wanted - 1.0, span, 3.0 * span / length}));
    const double spacing = gaps > 0.0 ? span / gaps : length;
    weight = std::min(1.0, spacing / length);
    for (auto k = static_cast<int>(gaps); k >= 0; --k) {
      const auto back =
          static_cast<std::size_t>(nearest + std::round(k * spacing));
      for (Item& item : items) {
        if (back < item.y.size()) {
          item.origins.push_back(item.y.size() - back);
        }
      }
    }
  }
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_CASES_H_
