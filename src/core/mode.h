// The mode of a posterior whose prior is standard normal, by a quasi-Newton
// method. The curvature starts as the outer product of the scores (Berndt,
// Hall, Hall and Hausman), and is corrected by how the gradient changed over
// the moves so far.
//
// Armadillo must be included first: RcppArmadillo configures it for R.
#ifndef LUMPY_CORE_MODE_H_
#define LUMPY_CORE_MODE_H_

#include <algorithm>
#include <functional>

namespace lumpy {

// Gives a column of log likelihoods for each column of points, with a row for
// each part of the data.
using Likelihoods = std::function<arma::mat(const arma::mat&)>;

struct Mode {
  arma::vec x;
  bool found = false;  // false if the search reached its limit of rounds
};

// One BFGS update for each move between columns. Powell's damping keeps the
// curvature positive where the posterior is not concave.
inline arma::mat corrected(arma::mat curvature, const arma::mat& points,
                           const arma::mat& gradients) {
  for (arma::uword k = 1; k < points.n_cols; ++k) {
    const arma::vec move = points.col(k) - points.col(k - 1);
    const arma::vec predicted = curvature * move;
    arma::vec fall = gradients.col(k - 1) - gradients.col(k);
    const double share = arma::dot(move, fall) / arma::dot(move, predicted);
    const double weight = share < 0.2 ? 0.8 / (1.0 - share) : 1.0;
    fall = weight * fall + (1.0 - weight) * predicted;
    curvature += fall * fall.t() / arma::dot(move, fall) -
                 predicted * predicted.t() / arma::dot(move, predicted);
  }
  return curvature;
}

// Newton's step, with Levenberg's damping until no part of it exceeds 1.
inline arma::vec bounded_step(const arma::mat& curvature,
                              const arma::vec& gradient) {
  arma::vec values;
  arma::mat axes;
  arma::eig_sym(values, axes, arma::symmatu(curvature));
  const arma::vec along = axes.t() * gradient;
  values = arma::clamp(values, 1e-6, arma::datum::inf);
  for (double damping = 0.0;; damping = std::max(1.0, 2.0 * damping)) {
    arma::vec step = axes * (along / (values + damping));
    if (!(arma::norm(step, "inf") > 1.0)) {
      return step;
    }
  }
}

// The search stays within six prior standard deviations of 0. It ends when a
// step raises the log posterior by less than the `tolerance`.
inline Mode posterior_mode(arma::vec x, const Likelihoods& likelihoods,
                           int rounds, double tolerance) {
  constexpr double kDifference = 1e-4;
  constexpr double kFurthest = 6.0;
  const auto value = [](const arma::vec& at, const arma::vec& terms) {
    return arma::accu(terms) - 0.5 * arma::dot(at, at);
  };
  const arma::mat unit = arma::eye(x.n_elem, x.n_elem);
  arma::vec terms = likelihoods(x);
  arma::mat points;
  arma::mat gradients;
  for (int round = 0; round < rounds; ++round) {
    arma::mat scores =
        likelihoods(arma::repmat(x, 1, x.n_elem) + kDifference * unit);
    scores = (scores.each_col() - terms) / kDifference;
    const arma::vec gradient = arma::sum(scores).t() - x;
    points.insert_cols(points.n_cols, x);
    gradients.insert_cols(gradients.n_cols, gradient);
    const arma::vec step = bounded_step(
        corrected(scores.t() * scores + unit, points, gradients), gradient);
    // The outer product overstates the curvature far from the mode.
    const double before = value(x, terms);
    for (const arma::rowvec& lengths :
         {arma::rowvec{1.0, 2.5}, arma::rowvec{0.3, 0.05}}) {
      arma::mat tried = step * lengths;
      tried = arma::clamp(tried.each_col() + points.tail_cols(1), -kFurthest,
                          kFurthest);
      const arma::mat found = likelihoods(tried);
      for (arma::uword k = 0; k < tried.n_cols; ++k) {
        if (value(tried.col(k), found.col(k)) > value(x, terms)) {
          x = tried.col(k);
          terms = found.col(k);
        }
      }
      if (value(x, terms) > before) {
        break;
      }
    }
    if (value(x, terms) - before < tolerance) {
      return {x, true};
    }
  }
  return {x, false};
}

}  // namespace lumpy

#endif  // LUMPY_CORE_MODE_H_
