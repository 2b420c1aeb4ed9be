// Outlooks and pooled models as R holds them.
#ifndef LUMPY_OUTLOOKS_H_
#define LUMPY_OUTLOOKS_H_

#include <algorithm>
#include <cstring>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/pooled/outlook.h"
#include "core/rate_outlook.h"
#include "core/uneven.h"
#include "glue.h"

namespace lumpy {

// In R, the outlooks of a rate-only method are a list of these columns.
template <class Visitor>
void for_each_field(RateOutlook& o, Visitor visit) {
  visit("chance", o.chance);
  visit("size", o.size);
  visit("spread", o.spread);
  visit("whole", o.whole);
  visit("chance_variance", o.chance_variance);
  visit("size_variance", o.size_variance);
  visit("unseen", o.unseen);
  visit("lagging", o.lagging);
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

// The pooled method's are a list of its `model`, a named vector, and a matrix
// with a column of this many numbers for each `posterior`.
inline constexpr std::size_t kPosteriorSize =
    sizeof(pooled::Posterior) / sizeof(double);

inline pooled::Model as_pooled_model(const Rcpp::NumericVector& model) {
  pooled::Parameters parameters{};
  for_each_field(parameters,
                 [&](const char* name, double& value) { value = model[name]; });
  return pooled::Model(parameters);
}

// Either list may also have `multipliers`, with the periods that each item is
// to `skip` in them; or one `multiplier` each, for outlooks of one period.
class Outlooks {
 public:
  explicit Outlooks(const Rcpp::List& list) {
    if (list.containsElementNamed("posterior")) {
      posteriors_ = as_columns(list["posterior"]);
      if (posteriors_.periods != kPosteriorSize) {
        Rcpp::stop("expected a posterior in each column");
      }
      size_ = posteriors_.items;
      predictor_.emplace(as_pooled_model(list["model"]));
    } else {
      size_ = as_series(list[0]).size;
      for (const std::string& name : field_names<RateOutlook>()) {
        columns_.push_back(as_recycled(list[name], size_));
      }
    }
    if (list.containsElementNamed("multipliers")) {
      multipliers_ = as_multipliers(list["multipliers"], size_);
      skip_ = as_recycled(list["skip"], size_);
      avx2_ = Rcpp::as<bool>(list["avx2"]);
    } else if (list.containsElementNamed("multiplier")) {
      single_ = as_recycled(list["multiplier"], size_);
    }
  }

  std::size_t size() const { return size_; }
  bool known(std::size_t item) const {
    return predictor_ || !std::isnan(rate_outlook(item).chance);
  }

  // Must come before sizes() over up to this many periods.
  void prepare_sizes(std::size_t periods) {
    if (predictor_) {
      predictor_->prepare_sizes(periods);
    }
  }

  // Must come before fill() over any of these numbers of periods.
  void prepare(const std::set<std::size_t>& lengths) {
    longest_ = lengths.empty() ? 1 : *lengths.rbegin();
    if (predictor_) {
      prepare_sizes(longest_);
      predictor_->prepare_counts(lengths, workers(1));
    }
  }

  // The work that an item takes, as cells read.
  std::size_t cost() const {
    return 2000 + (multipliers_ ? 50 * longest_ * longest_ : 0);
  }

  // When the multiplier is 1.
  SizeLaw sizes(std::size_t item, std::size_t periods,
                Series m = {nullptr, 0}) const {
    return predictor_ ? predictor_->sizes(posterior(item), periods, m)
                      : rate_outlook(item).sizes();
  }

  // The item's coming multipliers, or none if every one is 1.
  std::vector<double> multipliers(std::size_t item, std::size_t periods) const {
    std::vector<double> all;
    if (multipliers_) {
      multipliers_->of(item, static_cast<std::size_t>(skip_[item]), periods,
                       all);
    } else if (single_) {
      all.assign(periods, (*single_)[item]);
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
    if (predictor_) {
      return {predictor_->chain(), posterior(item).states,
              sizes(item, m.size, m), m};
    }
    pooled::Levels chances;
    pooled::States weights;
    rate_outlook(item).discretise(chances, weights);
    return {pooled::Chain(chances), weights, sizes(item, m.size), m};
  }

  const Outlook& fill(std::size_t item, std::size_t periods,
                      Outlook& outlook) const {
    const std::vector<double> m = multipliers(item, periods);
    if (!m.empty()) {
      fill_uneven(item, m, outlook);
      return outlook;
    }
    if (predictor_) {
      predictor_->counts(posterior(item), periods, outlook.counts);
    } else {
      rate_outlook(item).beta().counts(periods, outlook.counts);
    }
    outlook.sizes = sizes(item, periods);
    outlook.excess.clear();
    return outlook;
  }

  void draw_periods(std::size_t item, std::size_t periods, Random& random,
                    double* out) const {
    if (predictor_) {
      predictor_->draw_periods(posterior(item), periods, random, out);
    } else {
      rate_outlook(item).draw_periods(periods, random, out);
    }
  }

 private:
  void fill_uneven(std::size_t item, const std::vector<double>& m,
                   Outlook& outlook) const;

  RateOutlook rate_outlook(std::size_t item) const {
    RateOutlook o;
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
  bool avx2_ = false;
  std::vector<Recycled> columns_;
  Columns posteriors_{};
  std::optional<pooled::Predictor> predictor_;
  std::optional<pattern::Multipliers> multipliers_;
  Recycled skip_{};
  std::optional<Recycled> single_;
};

}  // namespace lumpy

#endif  // LUMPY_OUTLOOKS_H_
