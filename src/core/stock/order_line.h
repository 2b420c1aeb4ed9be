// One item's part in a review that ties items together.
#ifndef LUMPY_CORE_STOCK_ORDER_LINE_H_
#define LUMPY_CORE_STOCK_ORDER_LINE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "policy.h"

namespace lumpy::stock {

struct OrderLine {
  // False for an item whose own review is at another time. Its order is then
  // what it still waits for from its warehouse.
  bool reviewed = true;
  bool branch = false;
  double moved = 0.0;    // the surplus that it gets, less what it gives
  double waiting = 0.0;  // a branch's request, less what has been sent

  // For a warehouse, sums over its branches: of their requests, of what their
  // floors need, and of their levels.
  double requested = 0.0;
  double needed = 0.0;
  double branch_levels = 0.0;

  // The rest is from Clerk::decide().
  Decision decision;
  Reordering rule;
  double on_hand = 0.0;   // free, after moves and before requests
  double position = 0.0;  // after requests, with what is on order
  double price = 0.0;     // 0 if it is not known
  double rate = 0.0;      // the forecast for a period
  double demand = 0.0;    // and for the lead time and review period
  double kept = 0.0;      // the stock that it does not give away
  double behind = 0.0;    // see Clerk::at_branches()
  bool whole = true;
  bool stocked = false;  // it has a forecast, and a level above 0
  bool weighed = false;  // its service can be weighed against its price
  bool last = false;     // no order can follow this one
  // The range of orders that cash may be spent on.
  double least = 0.0;
  double most = 0.0;

  double order() const { return std::fmax(0.0, decision.order); }
  double value() const { return branch ? 0.0 : price * order(); }
  // The backorders that nothing is on order for.
  double owed() const { return std::max(0.0, -position - behind); }
};
using OrderLines = std::vector<OrderLine>;

// Puts an item's stock before its policy, and writes down the decision.
class Clerk {
 public:
  explicit Clerk(const Problem& problem)
      : problem_(&problem), policy_(problem) {}

  Policy& policy() { return policy_; }
  const Problem& problem() const { return *problem_; }

  // Has the policy decide with the item's stock, to which units are `added`.
  // See Policy::decide() for `bought`.
  Decision ask(std::size_t item, double added, double bought = 0.0) {
    modelled_ = policy_.reset(item);
    view_stock(*problem_, item, policy_.terms(), stock_);
    stock_.on_hand += added;
    return policy_.decide(stock_, bought);
  }

  // After ask(): whether the item has a forecast, and terms that could be read.
  bool modelled() const { return modelled_; }
  const Stock& stock() const { return stock_; }

  // Prepares the policy to evaluate the line's orders.
  void recall(std::size_t item, const OrderLine& line, double added = 0.0) {
    ask(item, line.moved - line.requested + added);
  }

  void decide(std::size_t item, OrderLine& line, double bought = 0.0) {
    if (!line.reviewed) {
      line.decision = {};
      line.decision.order = line.decision.called_for = line.waiting;
      line.kept = HUGE_VAL;
      line.stocked = line.weighed = line.last = false;
      line.least = line.most = 0.0;
      return;
    }
    const Decision& d = line.decision =
        ask(item, line.moved - line.requested, bought);
    line.branch = policy_.terms().branch > 0.0;
    line.rule = policy_.rule();
    line.on_hand = stock_.on_hand + line.requested;
    line.position = stock_.on_hand + d.on_order - d.promised;
    line.price = std::fmax(0.0, policy_.terms().price);
    const bool open = modelled_ && !d.is_held();
    line.stocked = open && policy_.is_stocked() && d.level.units > 0.0;
    line.weighed = open && policy_.can_be_weighed() && !line.branch &&
                   !std::isnan(d.order);
    line.last = policy_.is_last();
    line.kept = std::max(d.level.units, d.standing);
    if (modelled_) {
      const TotalDemand& cover = policy_.demand().from_now().closing;
      line.rate = policy_.demand().rate();
      line.demand = cover.forecast();
      line.whole = cover.whole();
      line.behind = at_branches(line);
      if (policy_.has_ended()) {
        line.kept =
            std::max(line.kept,
                     line.whole ? std::ceil(line.demand - 1e-9) : line.demand);
      }
    }
    line.kept += d.promised + d.promised_later;
    if (problem_->cash) {
      set_range(line);
    }
  }

 private:
  // The branches' stock meets demand before a warehouse's order is missed. So
  // the order is valued as if the warehouse had that stock too, up to the level
  // at which it would meet the catalogue's fill rate by itself.
  double at_branches(const OrderLine& line) {
    if (line.branch_levels == 0.0) {
      return 0.0;
    }
    const auto [shelf, added] = policy_.claim(line.decision.level.units);
    const double alone = shelf.least(policy_.terms().target, policy_.measure());
    return std::fmin(std::fmax(0.0, alone - added), line.branch_levels);
  }

  // The least order is what the floors need. The most is what the level calls
  // for, or what the ceiling allows if cash is the only goal. Until that goal
  // has given a level, an economic order has no size.
  void set_range(OrderLine& line) {
    const Terms& terms = policy_.terms();
    line.most = line.order();
    if (problem_->spend_all && line.weighed && policy_.is_stocked() &&
        std::isnan(terms.stock_level) &&
        (!policy_.has_gap() || std::isnan(terms.optimum))) {
      line.most = std::max(
          line.most, line.rule.lots.within(line.rule.ceiling - line.position));
    }
    const double floor = modelled_ ? policy_.floor() : line.rule.floor;
    const double free = line.position + line.requested - line.needed;
    line.least = floor > 0.0 || line.needed > 0.0
                     ? std::fmin(std::fmax(0.0, floor - free), line.most)
                     : 0.0;
  }

  const Problem* problem_;
  Policy policy_;
  Stock stock_;
  bool modelled_ = false;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_ORDER_LINE_H_
