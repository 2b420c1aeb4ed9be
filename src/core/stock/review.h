// One review: the step from all items' stocks to all their orders. A plan, an
// edit, a replay and a projection all take it, once the JointLevels are known.
#ifndef LUMPY_CORE_STOCK_REVIEW_H_
#define LUMPY_CORE_STOCK_REVIEW_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "../parallel.h"
#include "cash.h"
#include "optimiser.h"
#include "sites.h"
#include "suppliers.h"

namespace lumpy::stock {

class Review {
 public:
  // The `lines` carry over what branches still wait for. They stay empty if
  // nothing ties the items together: decide() then does all the work.
  Review(const Problem& problem, const Workers& workers, OrderLines& lines)
      : problem_(problem), workers_(workers), lines_(lines) {}

  void run() {
    if (!problem_.is_tied()) {
      return;
    }
    ask_policies();
    for_each(problem_.ties->suppliers, [this](const Rows& rows, Clerk& clerk) {
      SupplierOrder(problem_, rows, lines_).meet_minimum(clerk);
    });
    if (problem_.cash) {
      ration(*problem_.cash);
    }
    if (problem_.has(&Terms::order_quantity)) {
      take_pins();
    }
    for (OrderLine& line : lines_) {
      line.waiting = line.branch ? line.order() : 0.0;
    }
  }

  // The first step: each item's order as its policy has it, after any surplus
  // has been moved and the branches have made their requests.
  void ask_policies() {
    lines_.resize(problem_.items);
    const std::vector<Rows>& products = problem_.ties->products;
    if (products.empty()) {
      for_each_item(
          [this](std::size_t i, Clerk& clerk) { clerk.decide(i, lines_[i]); });
    }
    moves_.assign(products.size(), {});
    for_each(products, [&](const Rows& rows, Clerk& clerk) {
      for (const std::size_t row : rows) {
        lines_[row].moved = 0.0;
      }
      Sites sites(problem_, rows, lines_);
      sites.decide(clerk);
      if (problem_.has(&Terms::transfer_cost)) {
        moves_[static_cast<std::size_t>(&rows - products.data())] =
            sites.move_surplus(clerk);
      }
    });
  }

  // After run(): an item's decision. It leaves the clerk's policy ready to
  // evaluate that.
  Decision decide(std::size_t item, Clerk& clerk) const {
    if (!lines_.empty()) {
      clerk.recall(item, lines_[item]);
      return lines_[item].decision;
    }
    Decision d = clerk.ask(item, 0.0);
    d.pin(clerk.policy().terms().order_quantity);
    return d;
  }

  // After run(): the surplus that moves, and what warehouses can send now.
  std::vector<Transfer> transfers() {
    std::vector<Transfer> all;
    for (std::size_t k = 0; k < moves_.size(); ++k) {
      all.insert(all.end(), moves_[k].begin(), moves_[k].end());
      Sites sites(problem_, problem_.ties->products[k], lines_);
      if (const auto& from = sites.warehouse()) {
        sites.ship(lines_[*from].on_hand, [&](std::size_t to, double units) {
          all.push_back({*from, to, units});
        });
      }
    }
    return all;
  }

 private:
  template <class Body>
  void for_each_item(Body body) const {
    workers_.run(problem_.items, chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   Clerk clerk(problem_);
                   for (std::size_t i = begin; i < end; ++i) {
                     body(i, clerk);
                   }
                 });
  }

  template <class Body>
  void for_each(const std::vector<Rows>& groups, Body body) const {
    const std::size_t size = problem_.items / (groups.size() + 1) + 1;
    workers_.run(groups.size(), chunk_size(size * problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   Clerk clerk(problem_);
                   for (std::size_t k = begin; k < end; ++k) {
                     if (!groups[k].empty()) {
                       body(groups[k], clerk);
                     }
                   }
                 });
  }

  // Cash is rationed only if the orders cost more than there is. The optimiser
  // drops units that add almost no service, and so would cut orders that can be
  // afforded.
  void ration(double cash) {
    double total = 0.0;
    for (const OrderLine& line : lines_) {
      (line.weighed ? total : cash) +=
          line.weighed ? line.value() : -line.value();
    }
    if (total <= cash && !problem_.spend_all) {
      return;
    }
    if (!problem_.ties->suppliers.empty()) {
      choose_suppliers(cash);
    }
    std::vector<double> needs =
        Optimiser(problem_, OrderFrontier(problem_, lines_), {true, cash},
                  workers_)
            .solve(problem_.sampled)
            .levels;
    if (!problem_.spend_all) {
      spend_rest(cash, needs);
    }
    for_each_item([&](std::size_t i, Clerk& clerk) {
      OrderLine& line = lines_[i];
      if (!line.weighed) {
        return;
      }
      const double need = std::fmax(0.0, needs[i]);
      if (problem_.spend_all && need > 0.0 &&
          line.decision.order_rule != OrderRule::kSupplier) {
        clerk.decide(i, line, need);
      }
      const double order = line.rule.lots.rounded(need, 0.0);
      line.decision.change(order, order > line.decision.called_for
                                      ? OrderRule::kSupplier
                                      : OrderRule::kCash);
    });
  }

  // Units that add no service in this cycle still fill the backorders of the
  // lead time. So any cash that is left goes to the items that will be short by
  // then, cheapest first, and they catch up.
  void spend_rest(double cash, std::vector<double>& needs) const {
    Rows behind;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const OrderLine& line = lines_[i];
      if (!std::isnan(needs[i])) {
        const double order = line.rule.lots.rounded(needs[i], 0.0);
        cash -= line.price * order;
        if (order < line.most && line.rule.gap == 0.0 &&
            line.position + order < line.demand) {
          behind.push_back(i);
        }
      }
    }
    const std::vector<std::uint64_t>& keys = problem_.ties->keys;
    std::sort(behind.begin(), behind.end(), [&](std::size_t a, std::size_t b) {
      return std::tie(lines_[a].price, keys[a]) <
             std::tie(lines_[b].price, keys[b]);
    });
    for (const std::size_t i : behind) {
      const OrderLine& line = lines_[i];
      const double order = line.rule.lots.rounded(needs[i], 0.0);
      const double units = order + cash / line.price;
      const double more = std::min(
          line.most,
          line.rule.lots.within(line.whole ? std::floor(units) : units));
      if (more > order && cash > 1e-6 * line.value()) {
        cash -= line.price * (more - order);
        needs[i] = more;
      }
    }
  }

  // Decides which suppliers with a minimum get an order at all.
  void choose_suppliers(double cash) {
    const SupplierFrontier curve(problem_, lines_);
    const std::vector<double> funded =
        Optimiser(problem_, curve, {true, cash}, workers_)
            .solve(problem_.items)
            .levels;
    for_each(problem_.ties->suppliers, [&](const Rows& rows, Clerk& /*clerk*/) {
      SupplierFrontier supplier = curve;
      supplier.reset(rows[0]);
      supplier.narrow(funded[rows[0]] > 0.0, lines_);
    });
  }

  // Typed orders come last, so that they change no other purchase.
  void take_pins() {
    for_each(problem_.ties->products, [this](const Rows& rows, Clerk& clerk) {
      Sites(problem_, rows, lines_).pin_requests(clerk);
    });
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      lines_[i].decision.pin(problem_.terms(i).order_quantity);
    }
  }

  const Problem& problem_;
  const Workers& workers_;
  OrderLines& lines_;
  std::vector<std::vector<Transfer>> moves_;  // by product
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_REVIEW_H_
