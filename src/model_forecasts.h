// Predictive distributions and pooled models as R holds them.
#ifndef LUMPY_MODEL_FORECASTS_H_
#define LUMPY_MODEL_FORECASTS_H_

#include <algorithm>
#include <cstring>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

#include "core/distribution/forecasts.h"
#include "core/distribution/rate_predictive.h"
#include "core/distribution/sample_paths.h"
#include "core/distribution/uneven.h"
#include "core/pooled/predictor.h"
#include "glue.h"

namespace lumpy {

// In R, the predictive distributions of a rate-only method are a list of these
// columns.
template <class Visitor>
void for_each_field(RatePredictive& o, Visitor visit) {
  visit("chance", o.chance);
  visit("size", o.size);
  visit("spread", o.spread);
  visit("whole", o.whole);
  visit("chance_variance", o.chance_variance);
  visit("size_variance", o.size_variance);
  visit("unseen", o.unseen);
  visit("lag", o.lag);
}

template <class Record>
std::vector<std::string> field_names() {
  std::vector<std::string> names;
  Record any{};
  for_each_field(any, [&](const char* name, double /*value*/) {
    names.emplace_back(name);
  });
  return names;
}

// For the pooled method, the predictive distributions are a list of the
// `model`, a named vector, and the matrix `posterior`, which has a column of
// this many numbers for each item.
inline constexpr std::size_t kPosteriorSize =
    sizeof(pooled::Posterior) / sizeof(double);

inline pooled::Model as_pooled_model(const Rcpp::NumericVector& model) {
  pooled::Parameters parameters{};
  for_each_field(parameters,
                 [&](const char* name, double& value) { value = model[name]; });
  if (model.containsElementNamed("noise_slope")) {
    parameters.variance_slope = model["variance_slope"];
    parameters.noise_slope = model["noise_slope"];
  }
  return pooled::Model(parameters);
}

// Reads either kind of list. It may also have `multipliers`, with the number of
// their periods to `skip` for each item; or, for a single period, one
// `multiplier` for each item.
//
// The list for a user's function also has its `results`, whose first `delay`
// periods are skipped. Each is a column of means as shares of the rate, or a
// matrix of sample paths.
class ModelForecasts final : public Forecasts {
 public:
  explicit ModelForecasts(const Rcpp::List& list) {
    if (list.containsElementNamed("posterior")) {
      posteriors_ = as_columns(list["posterior"]);
      if (posteriors_.periods != kPosteriorSize) {
        Rcpp::stop("expected a posterior in each column");
      }
      size_ = posteriors_.items;
      predictor_.emplace(as_pooled_model(list["model"]));
    } else {
      size_ = as_series(list[0]).size;
      for (const std::string& name : field_names<RatePredictive>()) {
        columns_.push_back(as_recycled(list[name], size_));
      }
    }
    if (list.containsElementNamed("results")) {
      read_results(list["results"], as_recycled(list["delay"], size_));
    }
    bits_ = list.containsElementNamed("bits") ? Rcpp::as<int>(list["bits"]) : 0;
    if (list.containsElementNamed("multipliers")) {
      multipliers_ = as_multipliers(list["multipliers"], size_);
      skip_ = as_recycled(list["skip"], size_);
    } else if (list.containsElementNamed("multiplier")) {
      single_ = as_recycled(list["multiplier"], size_);
    }
  }

  std::size_t size() const { return size_; }
  bool known(std::size_t item) const override {
    return predictor_ || !std::isnan(columns_.front()[item]);
  }

  // Must come before sizes() over up to this many periods.
  void prepare_sizes(std::size_t periods) {
    if (predictor_) {
      predictor_->prepare_sizes(periods);
    }
  }

  // Must be called before fill(), for times up to `reach`. fill() is then
  // faster from time 0 to any of these `lengths` that is a whole number.
  void prepare(const std::set<double>& lengths, double reach) {
    longest_ =
        std::max<std::size_t>(1, static_cast<std::size_t>(std::ceil(reach)));
    for (const double length : lengths) {
      if (length == std::floor(length)) {
        prepared_.insert(static_cast<std::size_t>(length));
      }
    }
    uneven_ = multipliers_ || prepared_.size() < lengths.size() ||
              prepared_.count(longest_) == 0;
    if (predictor_) {
      prepare_sizes(longest_);
      predictor_->prepare_counts(prepared_, workers(1));
    }
  }

  std::size_t cost() const override {
    return 2000 + 20 * most_paths_ + (uneven_ ? 50 * longest_ * longest_ : 0);
  }

  // The distribution of the item's sizes when the multiplier is 1.
  SizeLaw sizes(std::size_t item, std::size_t periods,
                Series m = {nullptr, 0}) const {
    return predictor_ ? predictor_->sizes(posterior(item), periods, m)
                      : rate_predictive(item).sizes();
  }

  // The item's coming multipliers, or none if every one is 1.
  std::vector<double> multipliers(Subject subject, std::size_t periods) const {
    const auto [item, later] = subject;
    std::vector<double> all;
    if (multipliers_) {
      multipliers_->of(item, static_cast<std::size_t>(skip_[item]) + later,
                       periods, all);
    } else if (single_) {
      all.assign(periods, (*single_)[item]);
    }
    if (!results_.empty() && results_[item].items == 1) {
      const Series shares = results_[item][0];
      all.resize(periods, 1.0);
      for (std::size_t t = 0; t < periods; ++t) {
        all[t] *= shares[std::min(later + t, shares.size - 1)];
      }
    }
    const double busy = predictor_ && !all.empty() ? posterior(item).busy : 1.0;
    bool even = true;
    for (double& m : all) {
      m /= busy;
      even = even && m == 1.0;
    }
    all.resize(even ? 0 : periods);
    return all;
  }

  template <class Width>
  UnevenPeriods<Width> uneven(std::size_t item,
                              const std::vector<double>& all) const {
    const Series m{all.data(), all.size()};
    return with_chain(item, [&](const Chain& chain, const States& state) {
      return UnevenPeriods<Width>(chain, state, sizes(item, m.size, m), m);
    });
  }

  // A fraction of a period is treated as a whole period with its multiplier
  // scaled by that fraction.
  void fill(Subject subject, double from, double to,
            Predictive& predictive) const override {
    const std::size_t item = subject.item;
    const auto periods = static_cast<std::size_t>(std::ceil(to));
    if (has_paths(item)) {
      paths(subject, periods).fill(from, to, predictive);
      return;
    }
    std::vector<double> m = multipliers(subject, periods);
    const bool plain = m.empty() && from == 0.0 && to == std::floor(to) &&
                       (periods == 0 || prepared_.count(periods) > 0);
    if (!plain) {
      m.resize(periods, 1.0);
      for (std::size_t t = 0; t < periods; ++t) {
        const auto start = static_cast<double>(t);
        m[t] *=
            std::max(0.0, std::min(to, start + 1.0) - std::max(from, start));
      }
      fill_uneven(item, m, predictive);
      return;
    }
    if (predictor_) {
      predictor_->counts(posterior(item), periods, predictive.counts);
      predictive.sizes = sizes(item, periods);
    } else {
      const RatePredictive own = rate_predictive(item);
      own.beta().counts(periods, predictive.counts);
      predictive.sizes = own.sizes();
    }
    predictive.excess.clear();
  }

  void long_run(Subject subject, std::size_t periods,
                LongRun& out) const override {
    const std::size_t item = subject.item;
    if (has_paths(item)) {
      paths(subject, periods).long_run(periods, out);
      return;
    }
    std::vector<double> m = multipliers(subject, periods);
    m.resize(periods, 1.0);
    with_chain(item, [&](const Chain& chain, const States& state) {
      out.reset(chain, state, sizes(item, 1).mean() + 1e-300,
                {m.data(), periods});
    });
  }

  std::function<void(double*)> sampler(std::size_t item, std::size_t periods,
                                       Random& random) const override;

 private:
  // Drops the first `periods` rows, but always keeps the last row.
  static Columns after(std::size_t periods, Columns all) {
    const std::size_t skipped = std::min(periods, all.periods - 1);
    return {all.data + skipped, all.stride, all.periods - skipped, all.items};
  }

  void read_results(const Rcpp::List& results, Recycled delay) {
    if (static_cast<std::size_t>(results.size()) != size_) {
      Rcpp::stop("expected a result for each item");
    }
    results_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      SEXP result = results[static_cast<R_xlen_t>(i)];
      if (Rf_xlength(result) > 0) {
        const Columns& own = results_[i] =
            after(static_cast<std::size_t>(delay[i]), as_columns(result));
        most_paths_ = std::max(most_paths_, own.items);
      }
    }
  }

  bool has_paths(std::size_t item) const {
    return !results_.empty() && results_[item].items > 1;
  }

  SamplePaths paths(Subject subject, std::size_t periods) const {
    return {after(subject.later, results_[subject.item]),
            multipliers(subject, periods),
            rate_predictive(subject.item).whole > 0.0};
  }

  template <class Use>
  std::invoke_result_t<Use, Chain, States> with_chain(std::size_t item,
                                                      Use use) const {
    if (predictor_) {
      return use(predictor_->chain(), posterior(item).states);
    }
    Levels chances;
    States weights;
    rate_predictive(item).discretise(chances, weights);
    return use(Chain(chances), weights);
  }

  void fill_uneven(std::size_t item, const std::vector<double>& m,
                   Predictive& predictive) const;

  RatePredictive rate_predictive(std::size_t item) const {
    RatePredictive o;
    auto column = columns_.begin();
    for_each_field(o, [&](const char* /*name*/, double& value) {
      value = (*column++)[item];
    });
    return o;
  }

  pooled::Posterior posterior(std::size_t item) const {
    pooled::Posterior posterior;
    std::memcpy(&posterior, posteriors_[item].data, sizeof posterior);
    return posterior;
  }

  std::size_t size_ = 0;
  std::size_t longest_ = 1;
  std::set<std::size_t> prepared_;
  bool uneven_ = false;
  int bits_ = 0;
  std::vector<Recycled> columns_;
  Columns posteriors_{};
  std::vector<Columns> results_;
  std::size_t most_paths_ = 0;
  std::optional<pooled::Predictor> predictor_;
  std::optional<pattern::Multipliers> multipliers_;
  Recycled skip_{};
  std::optional<Recycled> single_;
};

}  // namespace lumpy

#endif  // LUMPY_MODEL_FORECASTS_H_
