// Outlooks and pooled models as R holds them.
#ifndef LUMPY_OUTLOOKS_H_
#define LUMPY_OUTLOOKS_H_

#include <vector>

#include "core/outlook.h"
#include "core/pooled.h"
#include "glue.h"

namespace lumpy {

// In R, a list of these columns with a row per item.
class OutlookTable {
 public:
  explicit OutlookTable(std::size_t items)
      : table_(items, {"chance", "size", "spread", "whole", "chance_doubt",
                       "chance_drift", "chance_power", "size_doubt",
                       "size_drift", "size_power"}) {}

  void set(std::size_t item, const Outlook& o) const {
    table_.set(item,
               {o.chance, o.size, o.spread, o.whole, o.chance_doubt.base,
                o.chance_doubt.drift, o.chance_doubt.power, o.size_doubt.base,
                o.size_doubt.drift, o.size_doubt.power});
  }
  Rcpp::List list() const { return table_.list(); }

 private:
  Table table_;
};

class Outlooks {
 public:
  explicit Outlooks(const Rcpp::List& list) : size_(as_series(list[0]).size) {
    for (std::size_t j = 0; j < c_.size(); ++j) {
      c_[j] = as_recycled(list.at(j), size_);
    }
  }

  std::size_t size() const { return size_; }
  Outlook operator[](std::size_t i) const {
    return {c_[0][i],
            c_[1][i],
            c_[2][i],
            c_[3][i],
            {c_[4][i], c_[5][i], c_[6][i]},
            {c_[7][i], c_[8][i], c_[9][i]}};
  }

 private:
  std::size_t size_;
  std::array<Recycled, 10> c_{};
};

inline pooled::Model as_pooled_model(SEXP model) {
  const Recycled given = as_recycled(model, pooled::kParameters);
  pooled::Parameters parameters;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    parameters[j] = given[j];
  }
  return pooled::Model(parameters);
}

}  // namespace lumpy

#endif  // LUMPY_OUTLOOKS_H_
