// The pooled method: HES's pseudocounts, with their priors, forgetting and
// dispersion shared by a catalogue. vignette("stock") states the model.
#ifndef LUMPY_CORE_POOLED_H_
#define LUMPY_CORE_POOLED_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "outlook.h"
#include "series.h"

namespace lumpy::pooled {

// X(enumerator, name in R, default, prior standard deviation). Memories and
// weights are logarithms. Rows with no deviation describe the catalogue.
// Saved fits hold these by name, so a change needs a new format of fit.
#define LUMPY_POOLED_PARAMETERS(X)                     \
  X(kHorizon, "horizon", 1.0, 0.0)                     \
  X(kMeanChance, "mean_chance", 0.0, 0.0)              \
  X(kChanceVariation, "chance_variation", 1.0, 0.0)    \
  X(kMeanSize, "mean_size", 1.0, 0.0)                  \
  X(kSizeVariation, "size_variation", 0.0, 0.0)        \
  X(kLogSize, "log_size", 0.0, 0.0)                    \
  X(kWhole, "whole", 1.0, 0.0)                         \
  X(kShortMemory, "short_memory", 0.0, 1.0)            \
  X(kLongMemory, "long_memory", 2.0, 1.0)              \
  X(kLongWeight, "long_weight", 0.5, 1.5)              \
  X(kPriorWeight, "prior_weight", 1.0, 1.5)            \
  X(kPriorShift, "prior_shift", 0.0, 0.3)              \
  X(kLeadingWeight, "leading_weight", 0.0, 2.0)        \
  X(kChanceShift, "chance_shift", 0.0, 0.1)            \
  X(kChanceSlope, "chance_slope", 1.0, 0.1)            \
  X(kChanceBySize, "chance_by_size", 0.0, 0.1)         \
  X(kDeath, "death", -5.0, 1.5)                        \
  X(kRevival, "revival", -2.0, 1.5)                    \
  X(kUnsoldShift, "unsold_shift", 0.0, 1.0)            \
  X(kSizeMemory, "size_memory", 0.0, 1.0)              \
  X(kSizeLongWeight, "size_long_weight", 2.0, 1.5)     \
  X(kSizePriorWeight, "size_prior_weight", -1.0, 1.5)  \
  X(kSizePriorShift, "size_prior_shift", 0.0, 0.5)     \
  X(kSizeByChance, "size_by_chance", 0.0, 0.3)         \
  X(kSizeByTrend, "size_by_trend", 0.0, 0.1)           \
  X(kSizeShift, "size_shift", 0.0, 0.05)               \
  X(kChanceDoubt, "chance_doubt", 0.0, 0.5)            \
  X(kChanceDrift, "chance_drift", -4.5, 1.5)           \
  X(kChanceDriftSlope, "chance_drift_slope", 0.0, 0.5) \
  X(kUnsoldDrift, "unsold_drift", -3.0, 1.5)           \
  X(kChancePower, "chance_power", 0.5, 0.5)            \
  X(kCountSpread, "count_spread", 0.0, 1.0)            \
  X(kSpread, "spread", -0.7, 1.0)                      \
  X(kSpreadBySize, "spread_by_size", 0.0, 0.3)         \
  X(kSpreadWeight, "spread_weight", 1.0, 1.5)          \
  X(kSizeDoubt, "size_doubt", 0.0, 0.5)                \
  X(kSizeDrift, "size_drift", -4.5, 1.5)               \
  X(kSizePower, "size_power", 0.5, 0.5)

enum Parameter : std::uint8_t {
#define LUMPY_ROW(id, name, usual, deviation) id,
  LUMPY_POOLED_PARAMETERS(LUMPY_ROW) kParameters
#undef LUMPY_ROW
};

struct Description {
  const char* name;
  double usual;
  double deviation;
};

inline constexpr std::array<Description, kParameters> kDescriptions = {{
#define LUMPY_ROW(id, name, usual, deviation) {name, usual, deviation},
    LUMPY_POOLED_PARAMETERS(LUMPY_ROW)
#undef LUMPY_ROW
}};

using Parameters = std::array<double, kParameters>;

inline double logit(double p) { return std::log(p / (1.0 - p)); }
inline double logistic(double x) { return 1.0 / (1.0 + std::exp(-x)); }

// How much of its weight an observation keeps per period.
struct Forgetting {
  double recent;
  double lasting;
  double size;

  bool operator==(const Forgetting& other) const {
    return recent == other.recent && lasting == other.lasting &&
           size == other.size;
  }
};

// Discounted counts. The periods up to and including the first demand are kept
// apart, since the item may not yet have been on sale.
struct Counts {
  double demands = 0.0;
  double periods = 0.0;
  double leading_demands = 0.0;
  double leading_periods = 0.0;

  void observe(double sold, double leading, double keep) {
    demands = keep * demands + sold * (1.0 - leading);
    periods = keep * periods + (1.0 - leading);
    leading_demands = keep * leading_demands + sold * leading;
    leading_periods = keep * leading_periods + leading;
  }
  double all_periods(double leading_weight) const {
    return periods + leading_weight * leading_periods;
  }
  // The posterior mean, from a prior worth `weight` periods.
  double chance(double leading_weight, double prior, double weight) const {
    return (demands + leading_weight * leading_demands + weight * prior) /
           (all_periods(leading_weight) + weight);
  }
};

// What no parameter affects.
struct Traits {
  double log_size;  // of the mean demand
  double surprise;  // odds against so long a silence, at the item's own pace
};

// All that the method keeps of an item. Sizes are in units of the first.
struct Evidence {
  Counts recent;
  Counts lasting;
  double unit = 0.0;
  double recent_sizes = 0.0;
  double recent_total = 0.0;
  double sizes = 0.0;
  double total = 0.0;
  double squares = 0.0;
  double idle = 0.0;
  double active = 0.0;  // periods since the first demand
  bool whole = true;

  bool sold() const { return sizes > 0.0; }
  bool seen() const { return lasting.all_periods(1.0) > 0.0; }

  Traits traits() const {
    if (!sold()) {
      return {0.0, 0.0};
    }
    const double log_odds = sizes * std::log1p(idle / (active - idle + 2.0));
    return {std::log(unit * (total / sizes)),
            std::expm1(std::min(log_odds, 50.0))};
  }

  void observe(double y, const Forgetting& keep) {
    const double leading = sold() ? 0.0 : 1.0;
    const auto demand = static_cast<double>(y > 0.0);
    unit = sold() ? unit : y;
    const double size = unit > 0.0 ? std::min(y / unit, 1e100) : 0.0;
    recent.observe(demand, leading, keep.recent);
    lasting.observe(demand, leading, keep.lasting);
    recent_sizes = keep.size * recent_sizes + demand;
    recent_total = keep.size * recent_total + size;
    idle = (idle + 1.0) * (1.0 - demand);
    active += 1.0 - leading;
    sizes += demand;
    total += size;
    squares += size * size;
    whole = whole && (y >= 0x1p52 ||
                      y == static_cast<double>(static_cast<std::int64_t>(y)));
  }
};

// What the dispersions are functions of.
struct Means {
  double logit_chance;
  double log_size;
  double size;
  double whole;
  double periods;  // worth of evidence behind the chance
  double sizes;    // and behind the size
  double own_sizes;
  double own_spread;
  bool sold;
};

class Model {
 public:
  explicit Model(const Parameters& parameters) : p_(parameters) {
    std::transform(p_.begin(), p_.end(), exp_.begin(),
                   [](double x) { return std::exp(std::min(x, 50.0)); });
    const auto keep = [this](Parameter memory) {
      return 1.0 - 1.0 / (1.0 + p_[kHorizon] * exp_[memory]);
    };
    keep_ = {keep(kShortMemory), keep(kLongMemory), keep(kSizeMemory)};
    centre_ = logit(std::clamp(p_[kMeanChance], 1e-6, 1.0 - 1e-3));
    prior_ = logistic(centre_ + p_[kPriorShift]);
    revival_ = logistic(p_[kRevival]);
    leading_ = logistic(p_[kLeadingWeight]);
  }

  const Forgetting& forgetting() const { return keep_; }

  // The recent rate, shrunk towards the lasting one, itself shrunk towards the
  // catalogue's; cut by the chance that the item has died; then recalibrated.
  double logit_chance(const Evidence& e, const Traits& traits) const {
    const double recent = e.recent.chance(e.sold() ? leading_ : 1.0,
                                          lasting_chance(e), long_weight());
    const double dead = exp_[kDeath] * traits.surprise;
    const double chance = std::clamp(
        recent * (1.0 + revival_ * dead) / (1.0 + dead), 1e-12, 1.0 - 1e-12);
    const double above =
        p_[kChanceSlope] * (logit(chance) - centre_) + p_[kChanceShift];
    // Never having sold cannot put an item above the catalogue.
    return centre_ +
           (e.sold() ? above + p_[kChanceBySize] * relative(traits.log_size)
                     : std::min(0.0, above + p_[kUnsoldShift]));
  }

  // How far the chance lies above the item's lasting one, in logits.
  double trend(const Evidence& e, double logit_chance) const {
    const double lasting = std::clamp(lasting_chance(e), 1e-12, 1.0 - 1e-12);
    return std::clamp(logit_chance - logit(lasting), -3.0, 3.0);
  }

  // The recent mean size, shrunk towards the item's overall one; then towards
  // the catalogue's on the log scale, so that small items are not pulled up.
  double log_size(const Evidence& e, double logit_chance, double trend) const {
    double own = p_[kLogSize];
    if (e.sold()) {
      const double weight = exp_[kSizeLongWeight];
      own = std::log(e.unit * ((e.recent_total + weight * e.total / e.sizes) /
                               (e.recent_sizes + weight)));
    }
    const double pull =
        exp_[kSizePriorWeight] / (e.sizes + exp_[kSizePriorWeight]);
    const double prior =
        p_[kSizePriorShift] +
        p_[kSizeByChance] * std::clamp(logit_chance - centre_, -3.0, 3.0);
    return own + pull * (prior - relative(own)) + p_[kSizeByTrend] * trend +
           p_[kSizeShift];
  }

  Means means(const Evidence& e) const {
    const double chance = logit_chance(e, e.traits());
    const double log_mean = log_size(e, chance, trend(e, chance));
    const double whole = e.sold() ? static_cast<double>(e.whole) : p_[kWhole];
    const double lasting = e.lasting.all_periods(leading_) + exp_[kPriorWeight];
    const double recent = e.recent.all_periods(leading_) + long_weight();
    const double scatter =
        e.sizes > 1.0 ? (e.squares * e.sizes / (e.total * e.total) - 1.0) *
                            e.sizes / (e.sizes - 1.0)
                      : 0.0;
    return {chance,
            log_mean,
            std::max(std::exp(log_mean), whole),
            whole,
            std::min(lasting, 2.0 * recent),
            std::min(e.sizes, 2.0 * (e.recent_sizes + exp_[kSizeLongWeight])) +
                exp_[kSizePriorWeight],
            std::max(0.0, e.sizes - 1.0),
            scatter > 0.0 ? scatter : 0.0,
            e.sold()};
  }

  Doubt chance_doubt(const Means& m) const {
    const double slope =
        p_[kChanceDriftSlope] * std::clamp(m.logit_chance - centre_, -4.0, 4.0);
    return doubt(
        exp_[kChanceDoubt] / m.periods,
        m.sold ? std::exp(p_[kChanceDrift] + slope) : exp_[kUnsoldDrift],
        p_[kChancePower]);
  }

  // The item's own spread, shrunk towards that usual for its size.
  double spread(const Means& m) const {
    const double excess = 1.0 - m.whole / m.size;
    const double usual =
        exp_[kCountSpread] * m.whole * excess / m.size +
        excess * excess *
            std::exp(p_[kSpread] + p_[kSpreadBySize] * relative(m.log_size));
    const double weight = exp_[kSpreadWeight];
    return (m.own_sizes * m.own_spread + weight * usual) /
           (m.own_sizes + weight);
  }

  Doubt size_doubt(const Means& m, double spread) const {
    const double excess = 1.0 - m.whole / m.size;
    return doubt(exp_[kSizeDoubt] * spread / std::max(m.sizes, 0.5),
                 exp_[kSizeDrift] * excess * excess, p_[kSizePower]);
  }

  Outlook outlook(const Evidence& e) const {
    if (!e.sold() && (!e.seen() || p_[kMeanChance] == 0.0)) {
      return new_item();
    }
    const Means m = means(e);
    const double scatter = spread(m);
    return {logistic(m.logit_chance), m.size, scatter, m.whole, chance_doubt(m),
            size_doubt(m, scatter)};
  }

  Evidence evidence(Series observed) const {
    Evidence e;
    for (const double y : observed) {
      e.observe(y, keep_);
    }
    return e;
  }

  // Writes the forecast made before each period of y, which follows `e`.
  void fitted_values(Evidence e, Series y, double* out) const {
    for (std::size_t t = 0; t < y.size; ++t) {
      out[t] = outlook(e).rate();
      if (!std::isnan(y[t])) {
        e.observe(y[t], keep_);
      }
    }
  }

 private:
  // An item with no history is a random one of the catalogue.
  Outlook new_item() const {
    Outlook o{p_[kMeanChance], p_[kMeanSize], 0.0, p_[kWhole], {}, {}};
    o.chance_doubt.base = p_[kChanceVariation];
    o.spread = exp_[kSpread] * o.excess();
    o.size_doubt.base = p_[kSizeVariation];
    return o;
  }

  double long_weight() const { return p_[kHorizon] * exp_[kLongWeight]; }

  double lasting_chance(const Evidence& e) const {
    return e.lasting.chance(e.sold() ? leading_ : 1.0, prior_,
                            exp_[kPriorWeight]);
  }

  // Bounded, so that an item of a wildly different scale stays its own size.
  double relative(double log_size) const {
    return std::clamp(log_size - p_[kLogSize], -4.0, 4.0);
  }

  // `drift` is that over the horizon. A random walk has power 1, and a burst
  // that soon passes has a negative one.
  Doubt doubt(double base, double drift, double power) const {
    power = std::clamp(power, -0.9, 1.0);
    return {base, drift * std::pow(p_[kHorizon], -power), power};
  }

  Parameters p_;
  Parameters exp_{};
  Forgetting keep_{};
  double centre_;
  double prior_;
  double leading_;
  double revival_;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_H_
