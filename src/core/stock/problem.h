// What is to be planned: a table with a row of terms for each item, the
// deliveries that are due, and a model's forecasts. R has checked them all.
#ifndef LUMPY_CORE_STOCK_PROBLEM_H_
#define LUMPY_CORE_STOCK_PROBLEM_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "../distribution/forecasts.h"
#include "../series.h"
#include "ties.h"
#include "timing.h"

namespace lumpy::stock {

// One item's row. A term that was not given has the value here, and one that
// could not be read is NaN. Times are in periods.
struct Terms {
  double lead_time = 0.0;
  double lead_time_sd = 0.0;
  double review_period = 0.0;
  // An order is placed this long after its review, on the supplier's day.
  // Problem::terms() adds that to the lead time.
  double order_delay = 0.0;
  double first_review = 0.0;
  double last_time = HUGE_VAL;  // no order is placed from then on
  double target = 0.0;          // a service level or a fill rate
  double holding_cost = 1.0;
  double shortage_cost = 0.0;
  double min_fill_rate = 0.0;
  double obsolete = 0.0;  // 1 if the item is not to be stocked
  // The highest level for an item that is not selling: one typical order if it
  // has never sold, and 0 if it is dormant.
  double idle_limit = HUGE_VAL;
  double price = kMissing;
  double weight = 1.0;
  double pack_size = 0.0;
  double min_order = 0.0;
  double on_hand = 0.0;
  double on_order = 0.0;  // with no date
  double reserved = 0.0;
  double transferred = 0.0;  // from other locations, less what goes to them
  double min_level = 0.0;
  double max_level = HUGE_VAL;
  double shelf_life = HUGE_VAL;
  double end_time = HUGE_VAL;
  double order_cost = 0.0;
  double supplier_id = 0.0;
  double supplier_minimum = 0.0;
  // Rows that are one product in several places have its number, from 1. The
  // places are numbered in the order of their names.
  double product = 0.0;
  double place = 0.0;
  // The cost of a line that moves a surplus here. A row with NaN neither gives
  // nor takes.
  double transfer_cost = HUGE_VAL;
  // In a network: 1 if the product's warehouse supplies this row, and the part
  // of the product's demand that the row's own customers make.
  double branch = 0.0;
  double share = 1.0;
  // The units that the warehouse owes a branch: their mean and variance.
  double backlog = 0.0;
  double backlog_variance = 0.0;
  // A gap is a level less its reorder point.
  double previous_level = kMissing;
  double previous_gap = kMissing;
  // The planner's pins. Where these are known, they are taken and not decided.
  double stock_level = kMissing;
  double gap = kMissing;
  double order_quantity = kMissing;
  // The level that the goal gives, if that is known already. Bounds apply to
  // it.
  double optimum = kMissing;

  Timing timing() const {
    Timing timing(lead_time, review_period, lead_time_sd);
    timing.first_review = first_review;
    return timing;
  }
};

using Term = double Terms::*;

// Each term's column in R.
inline constexpr std::array<std::pair<const char*, Term>, 40> kTerms{{
    {"lead_time", &Terms::lead_time},
    {"lead_time_sd", &Terms::lead_time_sd},
    {"review_period", &Terms::review_period},
    {"order_delay", &Terms::order_delay},
    {"first_review", &Terms::first_review},
    {"last_time", &Terms::last_time},
    {"target", &Terms::target},
    {"holding_cost", &Terms::holding_cost},
    {"shortage_cost", &Terms::shortage_cost},
    {"min_fill_rate", &Terms::min_fill_rate},
    {"obsolete", &Terms::obsolete},
    {"idle_limit", &Terms::idle_limit},
    {"price", &Terms::price},
    {"weight", &Terms::weight},
    {"pack_size", &Terms::pack_size},
    {"min_order", &Terms::min_order},
    {"on_hand", &Terms::on_hand},
    {"on_order", &Terms::on_order},
    {"reserved", &Terms::reserved},
    {"min_level", &Terms::min_level},
    {"max_level", &Terms::max_level},
    {"shelf_life", &Terms::shelf_life},
    {"end_time", &Terms::end_time},
    {"order_cost", &Terms::order_cost},
    {"supplier_id", &Terms::supplier_id},
    {"supplier_minimum", &Terms::supplier_minimum},
    {"previous_level", &Terms::previous_level},
    {"previous_gap", &Terms::previous_gap},
    {"optimum", &Terms::optimum},
    {"transferred", &Terms::transferred},
    {"product", &Terms::product},
    {"place", &Terms::place},
    {"transfer_cost", &Terms::transfer_cost},
    {"branch", &Terms::branch},
    {"share", &Terms::share},
    {"backlog", &Terms::backlog},
    {"backlog_variance", &Terms::backlog_variance},
    {"gap", &Terms::gap},
    {"stock_level", &Terms::stock_level},
    {"order_quantity", &Terms::order_quantity},
}};

// What set a level. The first five are also the goals that a problem may have.
enum class Rule : std::uint8_t {
  kServiceLevel,
  kFillRate,
  kCost,
  kOptimised,
  kGiven,
  kFloor,
  kObsolete,
  kNoPrice,
  kNoCover,
  kEnoughStock,
  kMinLevel,
  kMaxLevel,
  kShelfLife,
  kEnded,
  kLargeLots,
  kPrevious,
  kNeverSold,
  kLastOrder,
  kDormant,
};

// Their names in R.
inline constexpr std::array<const char*, 19> kRules{
    "service_level", "fill_rate",  "cost",       "optimised", "by hand",
    "min_fill_rate", "obsolete",   "no price",   "no cover",  "enough stock",
    "min_level",     "max_level",  "shelf_life", "end_date",  "min_order",
    "previous",      "never sold", "last_order", "dormant"};

// Why an order is not the one that its level calls for.
enum class OrderRule : std::uint8_t {
  kCeiling,
  kCash,
  kSupplier,
  kTooEarly,
  kTooLate,
};
inline constexpr std::array<const char*, 5> kOrderRules{
    "ceiling", "cash", "supplier", "next_review", "last_order"};

// An item keeps its previous level unless that costs more than the best level
// by over this share.
inline constexpr double kWorthChanging = 0.1;

struct Delivery {
  double time;
  double quantity;
};

// The state that an order is decided from. The earliest lines come first.
struct Stock {
  double on_hand = 0.0;  // less backorders and reservations
  std::vector<Delivery> due;
  std::vector<Delivery> promised;  // to customers, on top of the forecast
  double now = 0.0;                // the time since the plan was made
};

// Dated lines, in order of item (from 1) and time.
struct Lines {
  Series item{};
  Series time{};
  Series quantity{};

  bool empty() const { return item.begin() == item.end(); }

  // Appends the lines of an item, and returns the position of its first.
  std::size_t read(std::size_t of, std::vector<Delivery>& lines) const {
    const auto [first, last] =
        std::equal_range(item.begin(), item.end(), static_cast<double>(of + 1));
    for (const double* line = first; line != last; ++line) {
      const auto k = static_cast<std::size_t>(line - item.begin());
      lines.push_back({time[k], quantity[k]});
    }
    return static_cast<std::size_t>(first - item.begin());
  }
};

struct Level {
  double units = kMissing;
  Rule rule = Rule::kGiven;
};

// A policy's decision in that state.
struct Decision {
  Level level;
  double standing = kMissing;  // the level if unmet demand were backordered
  double point = kMissing;     // the reorder point
  double order = kMissing;
  // The order that the level calls for, in whole lots, before any OrderRule.
  double called_for = kMissing;
  std::optional<OrderRule> order_rule;
  double on_order = 0.0;   // what counts towards the level
  double due_later = 0.0;  // the rest of what is due
  double promised = 0.0;   // the customers' orders that this order is for
  double promised_later = 0.0;

  bool is_held() const {
    return order_rule == OrderRule::kTooEarly ||
           order_rule == OrderRule::kTooLate;
  }

  void change(double units, OrderRule why) {
    if (!std::isnan(units + order) && units != order) {
      order = units;
      order_rule = units == called_for ? std::nullopt : std::optional(why);
    }
  }

  // Takes the planner's own order, if that is known.
  void pin(double units) {
    if (!std::isnan(units)) {
      order = called_for = units;
      order_rule.reset();
    }
  }
};

// If `budget`, the cost must be at most `amount`. Otherwise the gain must be at
// least `amount` plus a `share` of the gain that is within reach. If the share
// is NaN, the items of each target meet that together.
struct Aim {
  bool budget = false;
  double amount = 0.0;
  double share = 0.0;
  // Items without a price get this fill rate, or else that of the others.
  double wanted = kMissing;
};

struct Problem {
  std::size_t items = 0;
  const Forecasts* forecasts = nullptr;
  Rule goal = Rule::kGiven;
  bool lost_sales = false;
  bool by_demands = false;  // a fill rate counts demands, and not units
  // The number of periods for which the cost of holding a leftover is counted.
  std::size_t horizon = 0;
  std::vector<std::pair<Term, Recycled>> columns;
  Lines deliveries;
  Lines promises;
  // If there are any, these take the place of the stock in the terms.
  const std::vector<Stock>* stocks = nullptr;
  // The periods from now until the review, which set its season and end dates.
  std::size_t later = 0;

  // What ties the items together.
  std::optional<Aim> aim;
  std::optional<double> cash;
  bool spend_all = false;  // the cash sets the levels too
  std::shared_ptr<const Ties> ties;
  std::size_t sampled = 1;     // see Optimiser::solve()
  double gain_per_cost = 0.0;  // of the last step within a budget

  // Whether one item's order can depend on another's stock.
  bool is_tied() const {
    return cash || has(&Terms::supplier_minimum) || has(&Terms::product);
  }

  // The `values` must outlive the problem.
  void set(Term term, const std::vector<double>& values) {
    drop(term);
    columns.emplace_back(term,
                         Recycled{values.data(), values.size() > 1 ? 1U : 0U});
  }

  void drop(Term term) {
    const auto is_it = [&](const auto& column) { return column.first == term; };
    columns.erase(std::remove_if(columns.begin(), columns.end(), is_it),
                  columns.end());
  }

  Terms terms(std::size_t item) const {
    Terms row;
    for (const auto& [term, column] : columns) {
      // R's NA is a signalling NaN, which fmax() and fmin() do not ignore.
      row.*term = std::isnan(column[item]) ? kMissing : column[item];
    }
    row.lead_time += row.order_delay;
    return row;
  }

  // The work that one item takes, in the units of chunk_size().
  std::size_t cost() const {
    return forecasts != nullptr ? forecasts->cost() : 200;
  }

  bool has(Term term) const {
    return std::any_of(columns.begin(), columns.end(), [&](const auto& column) {
      return column.first == term;
    });
  }

  bool has_one_timing() const {
    return std::none_of(columns.begin(), columns.end(), [](const auto& column) {
      const Term term = column.first;
      return column.second.step > 0 &&
             (term == &Terms::lead_time || term == &Terms::lead_time_sd ||
              term == &Terms::review_period || term == &Terms::shelf_life ||
              term == &Terms::order_delay || term == &Terms::first_review);
    });
  }

  // Reads an item's stock. Units on order with no date are treated as due now.
  void read_stock(std::size_t item, const Terms& row, Stock& stock) const {
    if (stocks != nullptr) {
      stock = (*stocks)[item];
      return;
    }
    stock.on_hand = row.on_hand - row.reserved + row.transferred;
    stock.due.assign(1, {0.0, row.on_order});
    deliveries.read(item, stock.due);
    stock.promised.clear();
    promises.read(item, stock.promised);
  }
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PROBLEM_H_
