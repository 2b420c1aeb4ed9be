// One item's observed periods, checked and indexed in a single pass.
//
// A branch per period mispredicts on intermittent demand, and costs more than
// the smoothing. So the pass marks the demands in a bit mask, without
// branching, and the methods then visit only those.
#ifndef LUMPY_CORE_HISTORY_H_
#define LUMPY_CORE_HISTORY_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "lanes.h"
#include "series.h"

namespace lumpy {

struct InvalidDemand : std::domain_error {
  InvalidDemand() : std::domain_error("demand is negative or too large") {}
};

class History {
 public:
  // Drops the periods that were not observed, since no method updates its state
  // in them. The series must outlive its use through this object.
  void load(Series y) {
    source_ = y;
    if (!scan(y)) {
      scan(keep_observed(y));
    }
  }

  Series source() const { return source_; }  // with every period
  Series values() const { return values_; }
  std::size_t periods() const { return values_.size; }
  std::size_t demands() const { return demands_; }
  double total() const { return total_; }

  // The index of the first demand, or periods() without one.
  std::size_t first_demand() const {
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      if (marks_[word] != 0) {
        return word * kWord + lowest_bit(marks_[word]);
      }
    }
    return periods();
  }

  // Calls visit(demand, zeros before it), and returns the zeros at the end.
  template <class Visitor>
  std::size_t for_each_demand(Visitor visit) const {
    std::size_t next = 0;
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      for (std::uint64_t m = marks_[word]; m != 0; m &= m - 1) {
        const std::size_t t = word * kWord + lowest_bit(m);
        visit(values_[t],
              static_cast<double>(static_cast<std::int64_t>(t - next)));
        next = t + 1;
      }
    }
    return periods() - next;
  }

  std::size_t idle() const {
    return for_each_demand([](double /*y*/, double /*zeros*/) {});
  }

 private:
  using Pair = Narrow::Vector;
  using Bits = Narrow::Bits;
  static constexpr std::size_t kWord = 64;
  static constexpr std::uintptr_t kPrefetchBytes = 2048;

  static std::size_t lowest_bit(std::uint64_t mask) {
    return static_cast<std::size_t>(__builtin_ctzll(mask));
  }

  // Returns false if a value is missing, negative or too large, which shows in
  // the sign bits or in the total.
  __attribute__((flatten)) bool scan(Series y) {
    values_ = y;
    marks_.resize((y.size + kWord - 1) / kWord);
    Pair sum = {0.0, 0.0};
    Bits signs = {0, 0};
    std::size_t demands = 0;
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      const std::size_t from = word * kWord;
      marks_[word] =
          scan_word(y.slice(from, std::min(kWord, y.size - from)), sum, signs);
      demands += static_cast<std::size_t>(__builtin_popcountll(marks_[word]));
    }
    demands_ = demands;
    total_ = sum[0] + sum[1];
    return total_ <= kLargestDemand && ((signs[0] | signs[1]) >> 63U) == 0;
  }

  static std::uint64_t scan_word(Series y, Pair& sum, Bits& signs) {
    const Pair zero = {0.0, 0.0};
    Bits marks = {0, 0};
    Bits bit = {1, 2};
    const auto take = [&](Pair v) {
      signs |= reinterpret_cast<Bits>(v);
      marks |= reinterpret_cast<Bits>(v > zero) & bit;
      bit <<= 2U;
      return v;
    };
    const auto pair_at = [&](std::size_t t) {
      Pair v;
      std::memcpy(&v, y.data + t, sizeof v);
      return take(v);
    };
    std::size_t t = 0;
    for (; t + 8 <= y.size; t += 8) {
      prefetch(y.data + t);
      const Pair a = pair_at(t);
      const Pair b = pair_at(t + 2);
      const Pair c = pair_at(t + 4);
      const Pair d = pair_at(t + 6);
      sum += (a + b) + (c + d);
    }
    prefetch(y.data + t);
    for (; t + 2 <= y.size; t += 2) {
      sum += pair_at(t);
    }
    if (t < y.size) {
      sum += take(Pair{y[t], 0.0});
    }
    return marks[0] | marks[1];
  }

  // The address may lie past the matrix, so it is formed as an integer.
  static void prefetch(const double* here) {
    const auto ahead = reinterpret_cast<std::uintptr_t>(here) + kPrefetchBytes;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(ahead));
  }

  Series keep_observed(Series y) {
    observed_.resize(y.size);
    std::size_t kept = 0;
    for (const double value : y) {
      if (value < 0.0 || value > kLargestDemand) {
        throw InvalidDemand();
      }
      observed_[kept] = value;
      kept += static_cast<std::size_t>(!std::isnan(value));
    }
    return {observed_.data(), kept};
  }

  Series source_{nullptr, 0};
  Series values_{nullptr, 0};
  std::size_t demands_ = 0;
  double total_ = 0.0;
  std::vector<std::uint64_t> marks_;
  std::vector<double> observed_;
};

}  // namespace lumpy

#endif  // LUMPY_CORE_HISTORY_H_
