// The part of model_forecasts.h that is slow to compile.
#include "model_forecasts.h"

#include "core/distribution/paths.h"

void lumpy::ModelForecasts::fill_uneven(std::size_t item,
                                        const std::vector<double>& m,
                                        Predictive& predictive) const {
  with_widest_lanes(bits_, [&](auto width) {
    uneven<decltype(width)>(item, m).fill(predictive);
  });
}

std::function<void(double*)> lumpy::ModelForecasts::sampler(
    std::size_t item, std::size_t periods, Random& random) const {
  if (has_paths(item)) {
    return [own = paths({item}, periods), periods, &random](double* out) {
      own.draw(periods, random, out);
    };
  }
  const std::vector<double> m = multipliers({item}, periods);
  const auto varied =
      m.empty() ? std::nullopt : std::optional(uneven<Narrow>(item, m));
  const SizeLaw usual = sizes(item, periods, {m.data(), m.size()});
  PathSampler units(varied ? varied->sizes() : usual,
                    predictor_ ? predictor_->mean_sizes(posterior(item),
                                                        periods, usual.mean())
                               : std::vector<double>(),
                    periods, random);
  return [this, item, periods, &random, varied, units](double* out) mutable {
    if (varied) {
      varied->draw_periods(random, out);
    } else if (predictor_) {
      predictor_->draw_periods(posterior(item), periods, random, out);
    } else {
      rate_predictive(item).draw_periods(periods, random, out);
    }
    units.draw_sizes(out);
  };
}
