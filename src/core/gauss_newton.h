// Minimises a sum of losses, each a function of one prediction, plus a normal
// prior on the parameters, by damped Gauss-Newton steps.
#ifndef LUMPY_CORE_GAUSS_NEWTON_H_
#define LUMPY_CORE_GAUSS_NEWTON_H_

#include <algorithm>
#include <armadillo>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "parallel.h"

namespace lumpy {

// A loss and its first two derivatives in the prediction.
struct LossTerm {
  double value = 0.0;
  double slope = 0.0;
  double curvature = 0.0;  // not negative
};

// A Problem has groups() groups of cases() cases each, and:
//   at(parameters)                  a point, ready to predict from;
//   predict(group, points, out)     out(point, case) for each point;
//   loss(group, case, prediction)   a LossTerm.
template <class Problem>
class GaussNewton {
 public:
  GaussNewton(const Problem& problem, arma::vec mean,
              const arma::vec& deviation, const Workers& workers)
      : problem_(problem),
        mean_(std::move(mean)),
        precision_(1.0 / arma::square(deviation)),
        workers_(workers) {}

  // Stops when a step gains less than `enough` in log-likelihood.
  arma::vec minimise(double enough) const {
    constexpr int kMostSteps = 30;
    arma::vec x = mean_;
    Quadratic here = expand(x);
    double damping = 0.01;
    for (int i = 0; i < kMostSteps; ++i) {
      arma::mat system = here.curvature;
      system.diag() += damping * (system.diag() + 10.0 * precision_);
      arma::vec step;
      if (!system.is_finite() || !here.slope.is_finite() ||
          !arma::solve(step, system, -here.slope, arma::solve_opts::fast)) {
        break;
      }
      if (-0.5 * arma::dot(step, here.slope) < enough) {
        break;
      }
      step /= std::max(1.0, arma::abs(step).max() / 1.5);
      const Quadratic there = expand(x + step);
      if (there.value < here.value) {
        x += step;
        here = there;
        damping *= 0.1;
      } else {
        damping = std::max(0.003, 10.0 * damping);
      }
    }
    return x;
  }

 private:
  // Moving an Armadillo matrix may allocate, which Workers would report.
  // NOLINTNEXTLINE(bugprone-exception-escape)
  struct Quadratic {
    double value;
    arma::vec slope;
    arma::mat curvature;

    Quadratic operator+(const Quadratic& other) const {
      return {value + other.value, slope + other.slope,
              curvature + other.curvature};
    }

    // Plain loops: the sizes are tiny, and BLAS may start threads of its own.
    void add(const LossTerm& loss, const double* gradient) {
      value += loss.value;
      for (arma::uword j = 0; j < slope.n_elem; ++j) {
        slope[j] += loss.slope * gradient[j];
        const double scaled = loss.curvature * gradient[j];
        double* column = curvature.colptr(j);
        for (arma::uword k = 0; k <= j; ++k) {
          column[k] += scaled * gradient[k];
        }
      }
    }
  };

  // Predictions are differentiated by forward differences.
  Quadratic expand(const arma::vec& x) const {
    constexpr double kNudge = 1e-6;
    constexpr std::size_t kGroupsPerChunk = 32;
    const arma::uword n = x.n_elem;
    std::vector<decltype(problem_.at(x))> points{problem_.at(x)};
    for (arma::uword j = 0; j < n; ++j) {
      arma::vec nudged = x;
      nudged[j] += kNudge;
      points.push_back(problem_.at(nudged));
    }
    const Quadratic zero{0.0, arma::zeros(n), arma::zeros(n, n)};
    Quadratic sum = workers_.sum(
        problem_.groups(), kGroupsPerChunk, zero,
        [&](std::size_t group, Quadratic& total) {
          arma::mat out(n + 1, static_cast<arma::uword>(problem_.cases(group)));
          problem_.predict(group, points, out);
          for (arma::uword c = 0; c < out.n_cols; ++c) {
            double* p = out.colptr(c);
            for (arma::uword j = 1; j <= n; ++j) {
              p[j] = (p[j] - p[0]) * (1.0 / kNudge);
            }
            total.add(problem_.loss(group, c, p[0]), p + 1);
          }
        });
    const arma::vec away = x - mean_;
    return {sum.value + 0.5 * arma::dot(precision_, arma::square(away)),
            sum.slope + precision_ % away,
            arma::symmatu(sum.curvature) + arma::diagmat(precision_)};
  }

  const Problem& problem_;
  arma::vec mean_;
  arma::vec precision_;
  const Workers& workers_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_GAUSS_NEWTON_H_
