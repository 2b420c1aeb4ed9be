// Outlooks and pooled models as R holds them.
#ifndef LUMPY_OUTLOOKS_H_
#define LUMPY_OUTLOOKS_H_

#include <string>
#include <vector>

#include "core/outlook.h"
#include "core/pooled.h"
#include "glue.h"

namespace lumpy {

// In R, outlooks are a list of these columns, with a row per item.
template <class Visitor>
void for_each_field(Outlook& o, Visitor visit) {
  visit("chance", o.chance);
  visit("size", o.size);
  visit("spread", o.spread);
  visit("whole", o.whole);
  visit("chance_doubt", o.chance_doubt.base);
  visit("chance_drift", o.chance_doubt.drift);
  visit("chance_power", o.chance_doubt.power);
  visit("size_doubt", o.size_doubt.base);
  visit("size_drift", o.size_doubt.drift);
  visit("size_power", o.size_doubt.power);
}

inline std::vector<std::string> outlook_fields() {
  std::vector<std::string> names;
  Outlook any;
  for_each_field(any, [&](const char* name, double /*value*/) {
    names.emplace_back(name);
  });
  return names;
}

class OutlookTable {
 public:
  explicit OutlookTable(std::size_t items) : table_(items, outlook_fields()) {}

  void set(std::size_t item, Outlook o) const {
    std::size_t column = 0;
    for_each_field(o, [&](const char* /*name*/, double value) {
      table_.set(item, column++, value);
    });
  }
  Rcpp::List list() const { return table_.list(); }

 private:
  Table table_;
};

class Outlooks {
 public:
  explicit Outlooks(const Rcpp::List& list) : size_(as_series(list[0]).size) {
    for (const std::string& name : outlook_fields()) {
      columns_.push_back(as_recycled(list[name], size_));
    }
  }

  std::size_t size() const { return size_; }
  Outlook operator[](std::size_t item) const {
    Outlook o;
    auto column = columns_.begin();
    for_each_field(o, [&](const char* /*name*/, double& value) {
      value = (*column++)[item];
    });
    return o;
  }

 private:
  std::size_t size_;
  std::vector<Recycled> columns_;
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
