// A problem as R holds it: see R/stock-problem.R.
#ifndef LUMPY_PROBLEM_H_
#define LUMPY_PROBLEM_H_

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/stock/problem.h"
#include "model_forecasts.h"

namespace lumpy::stock {

// Reads a problem from R's list. If that has no `predictive` distributions, the
// levels must be given. `drawn` is the number of periods for which sample paths
// will be needed.
class OpenProblem {
 public:
  explicit OpenProblem(const Rcpp::List& list, double drawn = 0.0)
      : names_(list["items"]),
        named_(list["named"]),
        threads_(list["threads"]) {
    const Rcpp::List terms = list["terms"];
    problem_.items = static_cast<std::size_t>(names_.size());
    const auto goal = Rcpp::as<std::string>(list["goal"]);
    problem_.goal = static_cast<Rule>(
        std::find(kRules.begin(), kRules.end(), goal) - kRules.begin());
    problem_.lost_sales = list["lost_sales"];
    problem_.by_demands = Rcpp::as<std::string>(list["count"]) == "demands";
    for (const auto& [name, term] : kTerms) {
      if (terms.containsElementNamed(name)) {
        problem_.columns.emplace_back(term,
                                      as_recycled(terms[name], problem_.items));
      }
    }
    problem_.deliveries = read_lines(list, "deliveries");
    problem_.promises = read_lines(list, "promises");
    if (list.containsElementNamed("predictive")) {
      problem_.horizon = list["horizon"];
      prepare(forecasts_.emplace(Rcpp::as<Rcpp::List>(list["predictive"])),
              drawn);
    }
    read_ties(list);
  }

  // The problem holds pointers into this object, so it cannot be copied.
  OpenProblem(const OpenProblem&) = delete;
  OpenProblem& operator=(const OpenProblem&) = delete;

  const Problem& operator*() const { return problem_; }
  const Problem* operator->() const { return &problem_; }
  int threads() const { return threads_; }

  // Hashes of the items' names. For items that are only numbered, R creates the
  // strings lazily, so the numbers are formatted here instead.
  std::vector<std::uint64_t> keys() const {
    if (named_) {
      return as_keys(names_);
    }
    std::vector<std::uint64_t> keys(problem_.items);
    for (std::size_t i = 0; i < keys.size(); ++i) {
      keys[i] = hash_text(std::to_string(i + 1));
    }
    return keys;
  }

 private:
  static Lines read_lines(const Rcpp::List& list, const char* name) {
    if (!list.containsElementNamed(name)) {
      return {};
    }
    const Rcpp::List lines = list[name];
    return {as_series(lines["item"]), as_series(lines["time"]),
            as_series(lines["quantity"])};
  }

  void read_ties(const Rcpp::List& list) {
    problem_.sampled = list["sampled"];
    if (list.containsElementNamed("aim")) {
      const Rcpp::List aim = list["aim"];
      problem_.aim =
          Aim{aim["budget"], aim["amount"], aim["share"], aim["wanted"]};
    }
    if (list.containsElementNamed("cash")) {
      problem_.cash = Rcpp::as<double>(list["cash"]);
    }
    problem_.spend_all = list["spend_all"];
    if (!problem_.aim && !problem_.is_tied()) {
      return;
    }
    const auto ties = std::make_shared<Ties>();
    ties->keys = keys();
    if (problem_.has(&Terms::product)) {
      ties->products = ties->group(
          [this](std::size_t row) { return problem_.terms(row).product; });
    }
    if (problem_.has(&Terms::supplier_minimum)) {
      ties->suppliers = ties->group([this](std::size_t row) {
        const Terms terms = problem_.terms(row);
        return terms.supplier_minimum > 0.0 ? terms.supplier_id : 0.0;
      });
    }
    problem_.ties = ties;
  }

  void prepare(ModelForecasts& forecasts, double reach) {
    std::set<double> lengths;
    const bool alike =
        problem_.has_one_timing() && !problem_.has(&Terms::last_time);
    const std::size_t timings = alike ? 1 : problem_.items;
    for (std::size_t i = 0; i < timings; ++i) {
      const Terms terms = problem_.terms(i);
      const Timing timing = terms.timing();
      if (timing.known()) {
        lengths.insert({timing.cover, timing.delay(), timing.cycle});
        reach = std::max(reach, timing.reach());
        if (std::isfinite(terms.last_time + terms.end_time)) {
          reach = std::max(reach, terms.end_time);
        }
        if (std::isfinite(terms.shelf_life)) {
          lengths.insert(timing.delay() + terms.shelf_life);
          reach = std::max(reach, timing.delay() + terms.shelf_life);
        }
      }
    }
    forecasts.prepare(lengths, reach);
    problem_.forecasts = &forecasts;
  }

  Rcpp::CharacterVector names_;
  bool named_;
  int threads_;
  Problem problem_;
  std::optional<ModelForecasts> forecasts_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_PROBLEM_H_
