// What an item's own freaks or shifts show: how often they come, and how large
// they are.
#ifndef LUMPY_CORE_POOLED_RECORD_H_
#define LUMPY_CORE_POOLED_RECORD_H_

#include <cmath>

#include "parameters.h"

namespace lumpy::pooled {

// The normal law of the log of the factor that an event brings.
struct LogFactor {
  double mean;
  double variance;
};

// The same as a forecast needs it, with the event's chance.
struct Event {
  double chance;
  double mean;  // of the factor itself
  double log_variance;
};

// What is `usual` is the catalogue's.
class Record {
 public:
  Record(const Parameters& p, LogFactor usual)
      : usual_(usual), own_(usual), variety_(p.variety), habit_(p.habit) {}

  // A proneness multiplies the odds, and has a gamma prior with mean 1.
  double chance(double usual) const {
    const double odds = usual * (1.0 + variety_ * seen_);
    return odds / (odds + (1.0 - usual) * (1.0 + variety_ * expected_));
  }

  const LogFactor& log_factor() const { return own_; }

  Event event(double usual) const {
    return {chance(usual), std::exp(own_.mean + 0.5 * own_.variance),
            own_.variance};
  }

  // Takes in the chance that the event has just happened, and that which was
  // expected for a proneness of 1.
  void count(double seen, double expected) {
    seen_ += seen;
    expected_ += expected;
  }

  // Takes in a factor that it brought with that chance. The item's own mean of
  // their logs has a normal prior, with the share `habit` of the variance.
  void measure(double chance, double log_factor) {
    measured_ += chance;
    excess_ += chance * (log_factor - usual_.mean);
    const double gain = habit_ / (1.0 - habit_ + habit_ * measured_);
    own_ = {usual_.mean + gain * excess_,
            usual_.variance * (1.0 - habit_) * (1.0 + gain)};
  }

 private:
  LogFactor usual_;
  LogFactor own_;
  double variety_;
  double habit_;
  double seen_ = 0.0;
  double expected_ = 0.0;
  double measured_ = 0.0;
  double excess_ = 0.0;
};

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_RECORD_H_
