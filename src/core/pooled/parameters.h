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
  double centre;   // mean of items' starting levels, on a scale of 0 to 1
  double width;    // their standard deviation
  double step;     // chance of moving to a neighbouring level
  double bias;     // log odds that a step at the centre goes up
  double pull;     // how fast those odds fall with the level
  double pause;    // chance that selling stops for a while, with the level kept
  double dormant;  // share of the items that start dormant
  double launch;   // chance that a dormant item starts to sell
  double death;    // chance that a selling item falls dormant

  // How large it is.
  double size;           // median of the items' mean sizes
  double size_variance;  // variance of their logarithms
  double noise;          // median of the items' standard deviations of log size
  double noise_width;    // standard deviation of their logarithms
  double shape;          // of sizes, from lognormal (0) to gamma (1)
  double drift;          // variance that log mean size gains in a period
  double settle;         // rate at which the mean size returns to its base
  double growth;         // what log mean size gains on average
  double outlier;        // chance that a demand is an outlier

  // Properties of the catalogue that the model was fitted to.
  double span;     // its number of periods; drift and growth stop after so many
  double largest;  // its largest mean size of an item, or 0 if it had no demand
  double whole;    // 1 if its sizes are whole numbers

  // What the logs of `size_variance` and `noise` gain for each unit of an
  // item's Shift. A model without covariates has neither.
  double variance_slope;
  double noise_slope;
};

// What an item's covariates add to the log of its prior median size, and the
// variance of that estimate.
struct Shift {
  double mean = 0.0;
  double variance = 0.0;
};

// Saved fits hold these by name, so a change needs a new format of fit.
template <class Visitor>
void for_each_field(Parameters& p, Visitor visit) {
  visit("centre", p.centre);
  visit("width", p.width);
  visit("step", p.step);
  visit("bias", p.bias);
  visit("pull", p.pull);
  visit("pause", p.pause);
  visit("dormant", p.dormant);
  visit("launch", p.launch);
  visit("death", p.death);
  visit("size", p.size);
  visit("size_variance", p.size_variance);
  visit("noise", p.noise);
  visit("noise_width", p.noise_width);
  visit("shape", p.shape);
  visit("drift", p.drift);
  visit("settle", p.settle);
  visit("growth", p.growth);
  visit("outlier", p.outlier);
  visit("span", p.span);
  visit("largest", p.largest);
  visit("whole", p.whole);
}

// The share of items that are atypical of the catalogue. Each prior has a flat
// component of this weight, so that an item's own history can always outweigh
// the prior.
inline constexpr double kAtypical = 0.02;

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
    value = (1.0 - kAtypical) * value / total + kAtypical / kSize;
  }
  return z;
}

}  // namespace lumpy::pooled

#endif  // LUMPY_CORE_POOLED_PARAMETERS_H_
