// Finds the pair of factors with the least loss, kLanes candidates at a time:
// a coarse grid, then a pattern search from each of its best local minima.
#ifndef LUMPY_CORE_METHODS_SEARCH_H_
#define LUMPY_CORE_METHODS_SEARCH_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <utility>

#include "../lanes.h"

namespace lumpy {

struct Factors {
  double alpha;
  double beta;
};

// The values that one factor may take. It is fixed if the ends are equal.
struct Range {
  double lower;
  double upper;

  bool fixed() const { return lower == upper; }
  double nearest(double factor) const {
    return std::clamp(factor, lower, upper);
  }
  // u runs from 0 to 1, in finer steps near the lower end, where the loss
  // changes fastest.
  template <class Real>
  Real at(const Real& u) const {
    using std::clamp;
    return clamp(lower + (upper - lower) * (u * (0.25 + 0.75 * u)), lower,
                 upper);
  }
};

// Settings for how thorough the search is. Steps are on the scale of u in
// Range::at().
struct Effort {
  double tolerance;  // the step at which to stop
  double shrink;     // the factor on the step when no point improves
  // Local minima with a loss within this factor of the best are refined too.
  double within;
};

// Losses is callable as LaneValues(alphas, betas).
template <class Width, class Losses>
class Search {
 public:
  Search(Range alpha, Range beta, Effort effort, const Losses& losses)
      : alpha_(alpha), beta_(beta), effort_(effort), losses_(losses) {}

  // A factor keeps its `usual` value if that gives as low a loss as the best.
  Factors minimise(Factors usual) const {
    const Point best = planar() ? search_plane() : search_line();
    const Factors found{alpha_.at(best.u), beta_.at(best.v)};
    LaneValues alphas;
    LaneValues betas;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      alphas[lane] = lane < 2 ? alpha_.nearest(usual.alpha) : found.alpha;
      betas[lane] = lane % 2 == 0 ? beta_.nearest(usual.beta) : found.beta;
    }
    const LaneValues loss = losses_(alphas, betas);
    std::size_t lane = 0;
    while (lane < 3 && improves(best.loss, loss[lane])) {
      ++lane;
    }
    return {alphas[lane], betas[lane]};
  }

 private:
  struct Point {
    double u = 0.0;
    double v = 0.0;
    double loss = std::numeric_limits<double>::infinity();
  };
  using Real = Lanes<Width>;
  using Grid = std::array<LaneValues, kLanes>;
  static constexpr LaneValues kCounts = {0, 1, 2, 3, 4, 5, 6, 7};
  static constexpr std::size_t kMinima = 3;
  static constexpr int kMostMoves = 200;

  bool planar() const { return !alpha_.fixed() && !beta_.fixed(); }

  // Whether `loss` is below `on` by more than rounding error.
  static bool improves(double loss, double on) {
    return loss < on * (1.0 - 1e-13);
  }

  LaneValues score(const Real& u, const Real& v) const {
    return losses_(alpha_.at(u).values(), beta_.at(v).values());
  }

  // Scores these points, and says whether one of them replaced `best`. The
  // minimum is found without branches, which the processor would mispredict.
  bool take_best(const Real& u, const Real& v, Point& best) const {
    const LaneValues loss = score(u, v);
    const auto lesser = [&loss](std::size_t a, std::size_t b) {
      return a + (b - a) * static_cast<std::size_t>(loss[b] < loss[a]);
    };
    const std::size_t least = lesser(lesser(lesser(0, 1), lesser(2, 3)),
                                     lesser(lesser(4, 5), lesser(6, 7)));
    const bool better = improves(loss[least], best.loss);
    if (better) {
      best = {u.values()[least], v.values()[least], loss[least]};
    }
    return better;
  }

  static Real unit(const Real& u) { return clamp(u, 0.0, 1.0); }
  static double share(std::size_t i, std::size_t n) {
    return static_cast<double>(i) / static_cast<double>(n - 1);
  }
  // share(i, n) for kLanes consecutive values of i, starting at `from`.
  static Real shares(std::size_t from, std::size_t n) {
    return (Real(kCounts) + static_cast<double>(from)) /
           static_cast<double>(n - 1);
  }

  // One factor is fixed, so u and v can move together.
  Point search_line() const {
    constexpr std::size_t kPoints = 3 * kLanes;
    static constexpr LaneValues kOffsets = {-1, 1, -2, 2, -3, 3, -4, 4};
    Point best;
    for (std::size_t from = 0; from < kPoints; from += kLanes) {
      take_best(shares(from, kPoints), shares(from, kPoints), best);
    }
    double step = share(1, kPoints);
    while (step > effort_.tolerance) {
      step /= 5.0;
      const Real u = unit(best.u + Real(kOffsets) * step);
      take_best(u, u, best);
    }
    return best;
  }

  Point search_plane() const {
    Grid grid;
    for (std::size_t i = 0; i < kLanes; ++i) {
      grid[i] = score(share(i, kLanes), shares(0, kLanes));
    }
    std::array<Point, kMinima> minima;
    for (std::size_t i = 0; i < kLanes; ++i) {
      for (std::size_t j = 0; j < kLanes; ++j) {
        if (is_local_minimum(grid, i, j)) {
          insert_in_order(minima,
                          {share(i, kLanes), share(j, kLanes), grid[i][j]});
        }
      }
    }
    Point best = minima[0];
    for (std::size_t h = 0; h < kMinima; ++h) {
      if (h == 0 || minima[h].loss < effort_.within * minima[0].loss) {
        const Point other = descend(minima[h]);
        best = improves(other.loss, best.loss) ? other : best;
      }
    }
    return best;
  }

  // Where neighbouring points tie, only the first counts as a minimum.
  static bool is_local_minimum(const Grid& grid, std::size_t i, std::size_t j) {
    const double loss = grid[i][j];
    return (i == 0 || loss < grid[i - 1][j]) &&
           (j == 0 || loss < grid[i][j - 1]) &&
           (i + 1 == kLanes || loss <= grid[i + 1][j]) &&
           (j + 1 == kLanes || loss <= grid[i][j + 1]);
  }

  static void insert_in_order(std::array<Point, kMinima>& kept, Point point) {
    for (Point& held : kept) {
      if (point.loss < held.loss) {
        std::swap(point, held);
      }
    }
  }

  // Tries eight points in a ring around the best one. When none is better the
  // ring shrinks and rotates, so that the search can follow a narrow valley.
  Point descend(Point best) const {
    constexpr double kCos = 0.955336489125606;  // of 0.3 radians
    constexpr double kSin = 0.295520206661340;
    static constexpr LaneValues kAcross = {1, 1, 0, -1, -1, -1, 0, 1};
    static constexpr LaneValues kUp = {0, 1, 1, 1, 0, -1, -1, -1};
    double step = 0.5 * share(1, kLanes);
    double cos = 1.0;
    double sin = 0.0;
    for (int move = 0; move < kMostMoves && step > effort_.tolerance; ++move) {
      const Real across = step * Real(kAcross);
      const Real up = step * Real(kUp);
      if (!take_best(unit(best.u + across * cos - up * sin),
                     unit(best.v + across * sin + up * cos), best)) {
        step *= effort_.shrink;
        sin = std::exchange(cos, cos * kCos - sin * kSin) * kSin + sin * kCos;
      }
    }
    return best;
  }

  Range alpha_;
  Range beta_;
  Effort effort_;
  const Losses& losses_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_SEARCH_H_
