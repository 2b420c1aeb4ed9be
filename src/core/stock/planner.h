// The decisions that involve many items at once: levels for a budget or a
// service target, then orders within the cash, then suppliers' minimums. Each
// step adds a column to the problem, which the policy then follows.
#ifndef LUMPY_CORE_STOCK_PLANNER_H_
#define LUMPY_CORE_STOCK_PLANNER_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "../parallel.h"
#include "network.h"
#include "optimiser.h"
#include "suppliers.h"

namespace lumpy::stock {

struct Goals {
  std::optional<Aim> aim;
  // Items without a price get this fill rate, or else that of the others.
  double wanted = kMissing;
  std::optional<double> cash;
  std::size_t sampled = 1;  // see Optimiser::solve()
};

class Planner {
 public:
  Planner(Problem& problem, std::vector<std::uint64_t> keys,
          const Workers& workers, const Goals& goals)
      : problem_(problem),
        keys_(std::move(keys)),
        workers_(workers),
        goals_(goals) {
    if (goals.aim || goals.cash) {
      choose_levels();
    }
    if (goals.cash) {
      ration_cash();
    }
    if (problem.has(&Terms::supplier_minimum)) {
      spend_again(meet_minimums());
    }
  }

  // The problem holds pointers to this object's columns, so it cannot be
  // copied.
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;

  const Optimum& levels() const { return levels_; }

  // The mean and variance of the backorders owed to each row of a network.
  const std::vector<double>& backlogs() const { return backlogs_; }
  const std::vector<double>& backlog_variances() const {
    return backlog_variances_;
  }

  // The cost of the orders that cash was rationed among.
  double spent() const { return orders_.sum.cost; }

 private:
  template <class Curve = Frontier>
  Optimiser<Curve> optimiser(const Aim& aim) const {
    return {problem_, aim, keys_, workers_};
  }
  Aim cash() const { return {true, goals_.cash.value_or(HUGE_VAL)}; }

  void add_column(Term term, const std::vector<double>& values) {
    problem_.columns.emplace_back(
        term, Recycled{values.data(), values.size() > 1 ? 1U : 0U});
  }

  // Chooses the levels for the aim. With cash and no aim, it uses the marginal
  // gain per cost at which this review's orders spend all the cash.
  void choose_levels() {
    constexpr double kHighest = 0.9995;
    if (goals_.aim && problem_.has(&Terms::warehouse)) {
      choose_network_levels(*goals_.aim);
    } else if (goals_.aim) {
      auto best = optimiser(*goals_.aim);
      if (goals_.aim->budget && problem_.has(&Terms::previous_level)) {
        problem_.gain_per_cost = least_gain_per_cost(
            std::min(kBins - 2, best.margin_bin(goals_.sampled)));
      }
      levels_ = best.solve(goals_.sampled);
    } else {
      problem_.cash_alone = problem_.rationing = true;
      const std::size_t bin = optimiser(cash()).margin_bin(goals_.sampled);
      problem_.rationing = false;
      levels_ = optimiser(cash()).through(bin);
    }
    const double reached =
        levels_.worth > 0.0 ? levels_.sum.gain / levels_.worth : 1.0;
    target_ = {std::min(kHighest,
                        std::isnan(goals_.wanted) ? reached : goals_.wanted)};
    add_column(&Terms::target, target_);
    add_column(&Terms::optimum, levels_.levels);
  }

  // The branches go in the order of their keys, which then breaks any ties.
  void choose_network_levels(const Aim& aim) {
    const std::size_t n = problem_.items;
    problem_.branches.resize(n);
    for (std::size_t i = 0; i < n; ++i) {
      const auto row =
          static_cast<std::size_t>(problem_.terms(i).warehouse) - 1;
      if (row != i) {
        std::vector<std::size_t>& rows = problem_.branches.at(row);
        const auto is_before = [&](std::size_t j) {
          return keys_[j] < keys_[i];
        };
        rows.insert(std::partition_point(rows.begin(), rows.end(), is_before),
                    i);
      }
    }
    levels_ = optimiser<NetworkFrontier>(aim).solve(goals_.sampled);
    const std::vector<double> codes = levels_.levels;
    backlogs_.assign(n, 0.0);
    backlog_variances_.assign(n, 0.0);
    const auto keep = [&](std::size_t row, double level, const Backlog& owed) {
      levels_.levels[row] = level;
      backlogs_[row] = owed.mean;
      backlog_variances_[row] = owed.variance;
    };
    workers_.run(n, chunk_size(problem_.cost()),
                 [&](std::size_t begin, std::size_t end) {
                   NetworkFrontier product(problem_);
                   for (std::size_t i = begin; i < end; ++i) {
                     if (!std::isnan(codes[i]) && product.reset(i)) {
                       product.decode(codes[i], levels_.least_ratio, keep);
                     }
                   }
                 });
    add_column(&Terms::backlog, backlogs_);
    add_column(&Terms::backlog_variance, backlog_variances_);
  }

  // Cash is rationed only if the orders cost more than there is. The optimiser
  // drops units that add almost no service, and so would cut orders that can be
  // afforded.
  void ration_cash() {
    if (!problem_.cash_alone) {
      const std::vector<OrderLine> all = order_lines();
      orders_.sum.cost = std::accumulate(all.begin(), all.end(), 0.0,
                                         [](double sum, const OrderLine& line) {
                                           return sum + line.price * line.order;
                                         });
      if (spent() <= cash().amount) {
        return;
      }
    }
    problem_.rationing = true;
    orders_ = optimiser(cash()).solve(goals_.sampled);
    problem_.rationing = false;
    add_column(&Terms::afforded, orders_.levels);
  }

  // Each item's order under the policy. An unknown price or order counts as 0.
  std::vector<OrderLine> order_lines() const {
    std::vector<OrderLine> lines(problem_.items);
    workers_.run(
        problem_.items, chunk_size(problem_.cost()),
        [&](std::size_t begin, std::size_t end) {
          Policy policy(problem_);
          Stock stock;
          for (std::size_t i = begin; i < end; ++i) {
            const bool modelled = policy.reset(i);
            problem_.read_stock(i, policy.terms(), stock);
            const Decision d = policy.decide(stock);
            const double price = std::fmax(0.0, policy.terms().price);
            const bool ahead = modelled && price > 0.0 && policy.is_stocked() &&
                               d.level.units > 0.0;
            lines[i] = {i,
                        policy.rule(),
                        stock.on_hand + d.on_order,
                        ahead ? policy.demand().rate() : 0.0,
                        !modelled || policy.demand().from_now().closing.whole(),
                        price,
                        std::fmax(0.0, d.order)};
          }
        });
    return lines;
  }

  // Sorts the lines by supplier, and returns the suppliers' orders that are
  // below their minimum, including empty ones.
  std::vector<SupplierOrder> short_orders(std::vector<OrderLine>& lines) const {
    std::vector<std::tuple<double, std::uint64_t, std::size_t>> places;
    places.reserve(lines.size());
    for (std::size_t i = 0; i < lines.size(); ++i) {
      places.emplace_back(problem_.terms(i).supplier_id, keys_[i], i);
    }
    std::sort(places.begin(), places.end());
    std::vector<OrderLine> sorted;
    sorted.reserve(lines.size());
    for (const auto& place : places) {
      sorted.push_back(lines[std::get<2>(place)]);
    }
    lines.swap(sorted);
    std::vector<SupplierOrder> orders;
    for (std::size_t from = 0, to = 0; from < lines.size(); from = to) {
      const Terms terms = problem_.terms(lines[from].item);
      while (to < lines.size() &&
             std::get<0>(places[to]) == terms.supplier_id) {
        ++to;
      }
      const SupplierOrder order(lines.data() + from, lines.data() + to,
                                terms.supplier_minimum);
      if (terms.supplier_id > 0.0 && order.value() < terms.supplier_minimum) {
        orders.push_back(order);
      }
    }
    return orders;
  }

  // Fills or puts off each order that is below its supplier's minimum. Cash
  // goes first to the orders that save the most per unit of money. Returns the
  // cash that is available for all other items.
  double meet_minimums() {
    std::vector<OrderLine> lines = order_lines();
    std::vector<SupplierOrder> orders = short_orders(lines);
    double left = cash().amount - spent();
    for (const SupplierOrder& order : orders) {
      left += order.value();
    }
    std::vector<std::pair<double, std::size_t>> ranks(orders.size());
    workers_.run(orders.size(), 16, [&](std::size_t begin, std::size_t end) {
      Policy policy(problem_);
      Stock stock;
      for (std::size_t k = begin; k < end; ++k) {
        SupplierOrder& order = orders[k];
        const bool filled = order.value() > 0.0 &&
                            order.fill(static_cast<double>(problem_.horizon));
        ranks[k] = {filled
                        ? -order.saving(problem_, policy, stock) / order.value()
                        : 0.0,
                    k};
      }
    });
    std::sort(ranks.begin(), ranks.end());
    supplier_orders_.assign(problem_.items, kMissing);
    for (const auto& [loss, k] : ranks) {
      if (loss < 0.0 && orders[k].value() <= left) {
        left -= orders[k].value();
      } else {
        orders[k].put_off();
      }
      for (const OrderLine& line : orders[k]) {
        supplier_orders_[line.item] = line.order;
      }
    }
    add_column(&Terms::supplier_order, supplier_orders_);
    for (const OrderLine& line : lines) {
      left += std::isnan(supplier_orders_[line.item]) ? line.price * line.order
                                                      : 0.0;
    }
    return left;
  }

  // Rations cash again, so that what was freed by putting orders off goes to
  // the other items.
  void spend_again(double cash) {
    if (orders_.levels.empty()) {
      return;
    }
    problem_.rationing = true;
    const Optimum more = optimiser({true, cash}).solve(goals_.sampled);
    problem_.rationing = false;
    for (std::size_t i = 0; i < problem_.items; ++i) {
      orders_.levels[i] = std::fmax(orders_.levels[i], more.levels[i]);
    }
  }

  Problem& problem_;
  std::vector<std::uint64_t> keys_;
  Workers workers_;
  Goals goals_;
  Optimum levels_;
  Optimum orders_;
  std::vector<double> target_;
  std::vector<double> supplier_orders_;
  std::vector<double> backlogs_;
  std::vector<double> backlog_variances_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_PLANNER_H_
