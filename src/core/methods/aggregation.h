// ADIDA and IMAPA: sum periods into blocks in which demand is no longer
// intermittent, smooth those, and spread the forecast back over the periods.
#ifndef LUMPY_CORE_METHODS_AGGREGATION_H_
#define LUMPY_CORE_METHODS_AGGREGATION_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "../history.h"
#include "search.h"
#include "smoothing.h"
#include "tuning.h"

namespace lumpy {

class Aggregator {
 public:
  // ADIDA uses one block length; IMAPA averages over all from 1 up to it.
  Aggregator(bool all_lengths, int bits)
      : all_lengths_(all_lengths), bits_(bits) {}

  // The mean interval up to the last demand, rounded.
  static std::size_t block_length(const History& history) {
    const auto span = static_cast<double>(history.periods() - history.idle());
    const auto demands = static_cast<double>(history.demands());
    return demands > 0.0
               ? static_cast<std::size_t>(std::nearbyint(span / demands))
               : 1;
  }

  // Calls visit(first period, periods, forecast) for each block after the
  // first, at each length, and returns the forecast of the periods to come.
  template <class Visitor>
  double forecast(const History& history, Visitor visit) {
    if (history.periods() == 0) {
      return kMissing;
    }
    const std::size_t longest = block_length(history);
    const std::size_t shortest = all_lengths_ ? 1 : longest;
    double sum = 0.0;
    for (std::size_t length = shortest; length <= longest; ++length) {
      sum += smooth_blocks(history, length, visit);
    }
    return sum / static_cast<double>(longest - shortest + 1);
  }

  // Writes the forecast of each period of y from the blocks before its own.
  void fitted_values(const History& history, Series y, double* out) {
    std::vector<double> sums(history.periods() + 1);
    std::vector<double> counts(sums.size());
    sums.back() =
        forecast(history, [&](std::size_t from, std::size_t n, double rate) {
          for (std::size_t t = from; t < from + n; ++t) {
            sums[t] += rate;
            counts[t] += 1.0;
          }
        });
    counts.back() = 1.0;
    std::size_t seen = 0;
    for (std::size_t t = 0; t < y.size; ++t) {
      out[t] = counts[seen] > 0.0 ? sums[seen] / counts[seen] : kMissing;
      seen += static_cast<std::size_t>(!std::isnan(y[t]));
    }
  }

 private:
  // Drops the oldest periods that do not fill a block. SES starts from the
  // first block, with the factor in [0.1, 0.3] of least squared error.
  template <class Visitor>
  double smooth_blocks(const History& history, std::size_t length,
                       Visitor& visit) {
    const Series y = history.values();
    const double total = history.total() > 0.0 ? history.total() : 1.0;
    const std::size_t dropped = y.size % length;
    std::vector<double>& blocks = trial_.y;
    blocks.clear();
    for (std::size_t t = dropped; t < y.size; t += length) {
      const Series block = y.slice(t, length);
      blocks.push_back(std::accumulate(block.begin(), block.end(), 0.0) /
                       total);
    }
    trial_.start = Start::from(blocks[0], 1.0);
    trial_.targets = blocks;
    const auto losses = [this](const LaneValues& alpha,
                               const LaneValues& beta) {
      return losses_of<Ses>(trial_, alpha, beta, bits_);
    };
    const Factors best = Search<Narrow, decltype(losses)>(
                             {0.1, 0.3}, {0.0, 0.0}, {1e-6, 0.0, 0.0}, losses)
                             .minimise({0.1, 0.0});

    const double per_period = total / static_cast<double>(length);
    State<double> s = trial_.start.state(best.alpha, best.beta);
    for (std::size_t b = 1; b < blocks.size(); ++b) {
      visit(dropped + b * length, length, Ses::forecast(s) * per_period);
      step<Ses>(s, blocks[b]);
    }
    return Ses::forecast(s) * per_period;
  }

  bool all_lengths_;
  int bits_;
  Trial trial_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_METHODS_AGGREGATION_H_
