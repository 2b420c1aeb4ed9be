// The pooled method: HES's pseudocounts, with their priors, forgetting and
// dispersion shared by a catalogue. vignette("stock") states the model.
#ifndef LUMPY_CORE_POOLED_H_
#define LUMPY_CORE_POOLED_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "outlook.h"
#include "pooled_evidence.h"
#include "pooled_parameters.h"
#include "series.h"

namespace lumpy::pooled {

inline double logit(double p) { return std::log(p / (1.0 - p)); }
inline double logistic(double x) { return 1.0 / (1.0 + std::exp(-x)); }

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
  double kinship = 1.0;  // the chance that the item is like the catalogue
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

  // The recent mean size, shrunk towards the item's overall one.
  double own_log_size(const Evidence& e) const {
    const double weight = exp_[kSizeLongWeight];
    return std::log(e.unit * ((e.recent_total + weight * e.total / e.sizes) /
                              (e.recent_sizes + weight)));
  }

  // That, shrunk towards the catalogue's on the log scale, so that small items
  // are not pulled up.
  double log_size(const Evidence& e, double logit_chance, double trend) const {
    const double own = e.sold() ? own_log_size(e) : p_[kLogSize];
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
    const double weight =
        m.kinship * exp_[kSpreadWeight] + (1.0 - m.kinship) * 0.5;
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
    Means m = means(e);
    if (e.sold()) {
      heed_own_record(e, m);
    }
    const double scatter = spread(m);
    return Outlook{
        logistic(m.logit_chance), m.size, scatter, m.whole, chance_doubt(m),
        size_doubt(m, scatter)}
        .feasible();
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

  // Priors have thin tails, so they would drag even a long and steady record
  // towards a catalogue of another kind. An item that lies about four standard
  // errors from the catalogue's sizes, or from what the model makes of it, is
  // forecast from its own record instead.
  void heed_own_record(const Evidence& e, Means& m) const {
    constexpr double kDeviance = 16.0;
    const Traits traits = e.traits();
    const double alive = logistic(logit_chance(e, {traits.log_size, 0.0}));
    const double lasting = e.lasting.chance(leading_, 0.5, 0.02);
    const double recent = e.recent.chance(leading_, lasting, 1.0);
    const double chance = e.recent.chance(leading_, lasting, long_weight());
    const double nearest =
        std::clamp(alive, std::min(recent, lasting), std::max(recent, lasting));
    const double size = own_log_size(e);
    const double noise = 1.0 / e.sizes;
    const auto square = [](double x) { return x * x; };
    const double deviance = std::max(
        {2.0 * e.lasting.all_periods(leading_) * divergence(nearest, alive),
         square(std::log(m.size) - size) /
             (noise * (m.own_spread + noise + 0.02)),
         square(traits.log_size - p_[kLogSize]) /
             (p_[kLogSizeVariation] + noise)});
    m.kinship = logistic(0.5 * (kDeviance - deviance));
    const double survival = logistic(m.logit_chance) / alive;
    m.logit_chance = logit(
        std::clamp(survival * (m.kinship * alive + (1.0 - m.kinship) * chance),
                   1e-12, 1.0 - 1e-12));
    m.log_size = m.kinship * m.log_size + (1.0 - m.kinship) * size;
    m.size = std::max(std::exp(m.log_size), m.whole);
  }

  // Kullback and Leibler's, of one chance from another.
  static double divergence(double p, double q) {
    q = std::clamp(q, 1e-12, 1.0 - 1e-12);
    return p * std::log(p / q) + (1.0 - p) * std::log((1.0 - p) / (1.0 - q));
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
