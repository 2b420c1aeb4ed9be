// Learns the pooled method's parameters in four stages, each holding the
// earlier ones fixed: the chance, the size, and then the dispersion of each.
// The means therefore do not rest on the shape of the distribution being right.
#ifndef LUMPY_CORE_POOLED_LEARNING_H_
#define LUMPY_CORE_POOLED_LEARNING_H_

#include <algorithm>
#include <armadillo>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "gauss_newton.h"
#include "pooled_losses.h"

namespace lumpy::pooled {

// A window, and what the earlier stages make of its origin.
struct Case {
  Window window;
  Means means;
  Traits traits;
  double trend;
};

struct ChanceStage {
  static constexpr Parameter kFirst = kShortMemory;
  static constexpr Parameter kLast = kUnsoldShift;
  static constexpr bool kFitsMean = true;
  static bool uses(const Case& /*c*/) { return true; }
  static double predict(const Model& model, const Evidence& e, const Case& c) {
    return model.logit_chance(e, c.traits);
  }
  static LossTerm loss(const Case& c, double x) {
    return chance_loss(c.window, x);
  }
};

struct SizeStage {
  static constexpr Parameter kFirst = kSizeMemory;
  static constexpr Parameter kLast = kSizeShift;
  static constexpr bool kFitsMean = true;
  static bool uses(const Case& c) { return c.window.demands > 0.0; }
  static double predict(const Model& model, const Evidence& e, const Case& c) {
    return model.log_size(e, c.means.logit_chance, c.trend);
  }
  static LossTerm loss(const Case& c, double x) {
    return size_loss(c.window, x);
  }
};

struct CountStage {
  static constexpr Parameter kFirst = kChanceDoubt;
  static constexpr Parameter kLast = kChancePower;
  static constexpr bool kFitsMean = false;
  static bool uses(const Case& c) { return c.window.periods > 1.0; }
  static double predict(const Model& model, const Case& c) {
    return std::log(model.chance_doubt(c.means).over(c.window.periods));
  }
  static LossTerm loss(const Case& c, double x) {
    return count_loss(c.window, logistic(c.means.logit_chance), x);
  }
};

struct TotalStage {
  static constexpr Parameter kFirst = kCountSpread;
  static constexpr Parameter kLast = kSizePower;
  static constexpr bool kFitsMean = false;
  static bool uses(const Case& c) {
    return c.window.demands > 0.0 && c.means.size > 1.001 * c.means.whole;
  }
  static double predict(const Model& model, const Case& c) {
    const double n = c.window.demands;
    const double spread = model.spread(c.means);
    const Doubt doubt = model.size_doubt(c.means, spread);
    return std::log(n * (spread + n * doubt.over(c.window.periods)));
  }
  static LossTerm loss(const Case& c, double x) {
    return total_loss(c.window, c.means, x);
  }
};

// A stage as a problem for GaussNewton. Means are learned on windows of the
// horizon; dispersions also on shorter ones, to see how they grow.
template <class Stage>
class StageProblem {
 public:
  StageProblem(const Lessons& lessons, const Workers& workers)
      : lessons_(lessons), cases_(lessons.items.size()) {
    std::vector<std::size_t> lengths{lessons.horizon};
    if (!Stage::kFitsMean) {
      lengths = {lessons.horizon, (lessons.horizon + 2) / 3, 1};
      lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
    }
    const Model model(lessons.parameters);
    workers.run(cases_.size(), 64, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        cases_[i] = find_cases(lessons.items[i], model, lengths);
      }
    });
  }

  std::size_t groups() const { return cases_.size(); }
  std::size_t cases(std::size_t item) const { return cases_[item].size(); }

  Parameters with(const arma::vec& x) const {
    Parameters all = lessons_.parameters;
    std::copy(x.begin(), x.end(), all.begin() + Stage::kFirst);
    return all;
  }
  Model at(const arma::vec& x) const { return Model(with(x)); }

  void predict(std::size_t item, const std::vector<Model>& models,
               arma::mat& out) const {
    std::vector<Evidence> shared;
    std::vector<Evidence> own;
    for (arma::uword j = 0; j < out.n_rows && out.n_cols > 0; ++j) {
      const Model& model = models[j];
      const bool same = model.forgetting() == models[0].forgetting();
      std::vector<Evidence>& evidence = same ? shared : own;
      if (Stage::kFitsMean && (j == 0 || !same)) {
        lessons_.items[item].replay(model.forgetting(), evidence);
      }
      for (arma::uword k = 0; k < out.n_cols; ++k) {
        const Case& c = cases_[item][k];
        if constexpr (Stage::kFitsMean) {
          out.at(j, k) = Stage::predict(model, evidence[c.window.origin], c);
        } else {
          out.at(j, k) = Stage::predict(model, c);
        }
      }
    }
  }

  // Periods in a window are not independent, nor are the lengths of one origin,
  // so each counts for half against the prior.
  LossTerm loss(std::size_t item, std::size_t k, double prediction) const {
    const LossTerm term = Stage::loss(cases_[item][k], prediction);
    const double weight = 0.5 * lessons_.weight;
    return {weight * term.value, weight * term.slope, weight * term.curvature};
  }

 private:
  static std::vector<Case> find_cases(const Item& item, const Model& model,
                                      const std::vector<std::size_t>& lengths) {
    std::vector<Evidence> evidence;
    item.replay(model.forgetting(), evidence);
    std::vector<Case> cases;
    for (std::size_t k = 0; k < evidence.size(); ++k) {
      const Evidence& e = evidence[k];
      const Means means = model.means(e);
      Case c{{}, means, e.traits(), model.trend(e, means.logit_chance)};
      for (const std::size_t length : lengths) {
        c.window = item.window(k, length);
        if (Stage::uses(c)) {
          cases.push_back(c);
        }
      }
    }
    return cases;
  }

  const Lessons& lessons_;
  std::vector<std::vector<Case>> cases_;
};

template <class Stage>
void learn_stage(Lessons& lessons, const Workers& workers) {
  constexpr arma::uword kCount = Stage::kLast - Stage::kFirst + 1;
  arma::vec mean(kCount);
  arma::vec deviation(kCount);
  for (arma::uword j = 0; j < kCount; ++j) {
    mean[j] = kDescriptions[Stage::kFirst + j].usual;
    deviation[j] = kDescriptions[Stage::kFirst + j].deviation;
  }
  const StageProblem<Stage> problem(lessons, workers);
  lessons.parameters = problem.with(
      GaussNewton(problem, mean, deviation, workers).minimise(0.1));
}

inline Parameters learn(const Columns& y, const Workers& workers) {
  Lessons lessons(y);
  if (lessons.parameters[kMeanChance] > 0.0) {
    learn_stage<ChanceStage>(lessons, workers);
    learn_stage<SizeStage>(lessons, workers);
    learn_stage<CountStage>(lessons, workers);
    learn_stage<TotalStage>(lessons, workers);
  }
  return lessons.parameters;
}

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_LEARNING_H_
