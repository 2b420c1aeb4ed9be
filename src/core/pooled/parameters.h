// The pooled model's parameters, as vignette("pooled") names them. Chances are
// per period unless they say otherwise.
#ifndef LUMPY_CORE_POOLED_PARAMETERS_H_
#define LUMPY_CORE_POOLED_PARAMETERS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace lumpy::pooled {

struct Parameters {
  // Whether there is a demand.
  double centre;    // of the levels that items start at, from 0 to 1
  double width;     // their standard deviation
  double step;      // chance of moving to a neighbouring level
  double top_step;  // the same, to or from the top one
  double bias;      // log odds that a step at the centre goes up
  double pull;      // how fast those odds fall with the level
  double jump;      // chance of a level drawn afresh
  double pause;     // chance that selling stops, with the level kept
  double resume;    // chance that a pause ends
  double dormant;   // share of the items that start dormant
  double launch;    // chance that a dormant item starts to sell
  double death;     // chance that a selling item falls dormant

  // How large it is.
  double size;            // median of the ordinary items' mean sizes
  double size_variance;   // variance of their logarithms
  double bulk;            // share of the items that sell in bulk
  double bulk_factor;     // their median, over the ordinary one
  double noise;           // median of the items' deviations of log size
  double noise_width;     // standard deviation of their logarithms
  double shape;           // of sizes, from lognormal (0) to gamma (1)
  double drift;           // variance that log mean size gains in a period
  double growth;          // what it gains on average
  double freak;           // chance that a demand is a freak
  double shift;           // chance that mean size shifts
  double surge;           // log of the mean factor by which it shifts
  double shift_variance;  // variance of that factor's logarithm
  double settle;          // chance that a shift ends
  double lasting;         // share of shifts that end by becoming usual
  double variety;         // variance of the items' proneness to either event
  double habit;           // share of either's log variance that is the item's

  // Facts of the catalogue.
  double span;     // its periods, beyond which drift and growth are not carried
  double largest;  // of its items' mean sizes
  double whole;    // 1 if its sizes are whole numbers
  double sold;     // 0 if it had no demand

  double former;  // 1 in fits saved in format 2: see Rules in sizes.h
};

// Saved fits hold these by name, so a change needs a new format of fit.
template <class Visitor>
void for_each_field(Parameters& p, Visitor visit) {
  visit("centre", p.centre);
  visit("width", p.width);
  visit("step", p.step);
  visit("top_step", p.top_step);
  visit("bias", p.bias);
  visit("pull", p.pull);
  visit("jump", p.jump);
  visit("pause", p.pause);
  visit("resume", p.resume);
  visit("dormant", p.dormant);
  visit("launch", p.launch);
  visit("death", p.death);
  visit("size", p.size);
  visit("size_variance", p.size_variance);
  visit("bulk", p.bulk);
  visit("bulk_factor", p.bulk_factor);
  visit("noise", p.noise);
  visit("noise_width", p.noise_width);
  visit("shape", p.shape);
  visit("drift", p.drift);
  visit("growth", p.growth);
  visit("freak", p.freak);
  visit("shift", p.shift);
  visit("surge", p.surge);
  visit("shift_variance", p.shift_variance);
  visit("settle", p.settle);
  visit("lasting", p.lasting);
  visit("variety", p.variety);
  visit("habit", p.habit);
  visit("span", p.span);
  visit("largest", p.largest);
  visit("whole", p.whole);
  visit("sold", p.sold);
  visit("former", p.former);
}

// The share of items that are unlike the catalogue. Each prior gives it to all
// values alike, so that an item's own record can always overrule the others'.
inline constexpr double kUnlike = 0.02;

// A prior on a grid, from each value's distance in standard deviations.
template <std::size_t kSize>
std::array<double, kSize> normal_weights(std::array<double, kSize> z) {
  double nearest = HUGE_VAL;
  for (const double distance : z) {
    nearest = std::min(nearest, distance * distance);
  }
  double total = 0.0;
  for (double& value : z) {
    value = std::exp(0.5 * (nearest - value * value));
    total += value;
  }
  for (double& value : z) {
    value = (1.0 - kUnlike) * value / total + kUnlike / kSize;
  }
  return z;
}

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_PARAMETERS_H_
