// One product's places in a review: the surplus that moves between them, what
// the branches ask of their warehouse, and what it can send them.
#ifndef LUMPY_CORE_STOCK_SITES_H_
#define LUMPY_CORE_STOCK_SITES_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <tuple>
#include <vector>

#include "order_line.h"

namespace lumpy::stock {

struct Transfer {
  std::size_t from;
  std::size_t to;
  double units;
};

class Sites {
 public:
  Sites(const Problem& problem, const Rows& rows, OrderLines& lines)
      : problem_(problem), rows_(rows), lines_(lines) {
    if (problem.has(&Terms::branch)) {
      for (const std::size_t row : rows) {
        warehouse_ = problem.terms(row).branch > 0.0 ? warehouse_ : row;
      }
    }
  }

  const Rows& rows() const { return rows_; }
  const std::optional<std::size_t>& warehouse() const { return warehouse_; }

  // Decides each place's order. The warehouse's covers its branches' requests.
  void decide(Clerk& clerk) {
    for (const std::size_t row : rows_) {
      if (row != warehouse_) {
        clerk.decide(row, lines_[row]);
      }
    }
    decide_warehouse(clerk);
  }

  // After decide(): moves stock from places that have more than they keep to
  // those that need it, wherever that lowers a purchase by more than the
  // transfers cost.
  std::vector<Transfer> move_surplus(Clerk& clerk) {
    std::vector<Transfer> moves = match();
    if (moves.empty()) {
      return moves;
    }
    // A pack or a minimum may leave the purchase as it was.
    std::vector<double> before;
    for (const std::size_t row : rows_) {
      before.push_back(lines_[row].order());
    }
    apply(moves, clerk);
    std::vector<Transfer> paying;
    for (const Transfer& move : moves) {
      const std::size_t buyer = buyer_for(move.to);
      double spent = 0.0;
      for (const Transfer& other : moves) {
        spent += buyer_for(other.to) == buyer ? cost_to(other.to) : 0.0;
      }
      const double saved = before[index_of(buyer)] - lines_[buyer].order();
      if (saved > 0.0 && lines_[buyer].price * saved >= spent) {
        paying.push_back(move);
      }
    }
    if (paying.size() < moves.size()) {
      apply(paying, clerk);
    }
    return paying;
  }

  // Takes the branches' typed orders. The warehouse's order changes by as much
  // as its level then calls for more or less, whatever had limited it.
  void pin_requests(Clerk& clerk) {
    bool any = false;
    for (const std::size_t row : rows_) {
      Decision& d = lines_[row].decision;
      const double before = d.order;
      d.pin(lines_[row].branch ? problem_.terms(row).order_quantity : kMissing);
      any = any || (d.order != before && !std::isnan(d.order));
    }
    if (any && warehouse_) {
      Decision& d = lines_[*warehouse_].decision;
      const Decision before = d;
      decide_warehouse(clerk);
      if (before.order_rule && before.order_rule != OrderRule::kCeiling) {
        const double order = before.order + d.called_for - before.called_for;
        d.change(lines_[*warehouse_].rule.lots.rounded(order, 0.0),
                 *before.order_rule);
      }
    }
  }

  // Sends what the branches wait for, and calls visit(row, units) for each. If
  // the `stock` is too little, it is shared so that they run out together.
  template <class Visitor>
  void ship(double stock, Visitor visit) {
    double wanted = 0.0;
    double early = HUGE_VAL;
    double late = -HUGE_VAL;
    for (const std::size_t row : rows_) {
      const OrderLine& line = lines_[row];
      if (line.waiting > 0.0) {
        wanted += line.waiting;
        early = std::min(early, line.position / pace(line));
        late =
            std::max(late, (line.position + line.waiting + 1.0) / pace(line));
      }
    }
    if (!(stock > 0.0 && wanted > 0.0)) {
      return;
    }
    early = wanted > stock ? early : late;
    for (int round = 0; round < 100 && wanted > stock; ++round) {
      const double middle = 0.5 * (early + late);
      (sent_by(middle) <= stock ? early : late) = middle;
    }
    double left = stock - sent_by(early);
    for (const std::size_t row : by_need()) {
      OrderLine& line = lines_[row];
      const double sure = sent_by(early, line);
      const double more = std::clamp(left, 0.0, sent_by(late, line) - sure);
      if (sure + more > 0.0) {
        left -= more;
        line.waiting -= sure + more;
        line.position += sure + more;
        visit(row, sure + more);
      }
    }
  }

 private:
  void decide_warehouse(Clerk& clerk) {
    if (!warehouse_) {
      return;
    }
    OrderLine& own = lines_[*warehouse_];
    own.requested = own.needed = own.branch_levels = 0.0;
    for (const std::size_t row : rows_) {
      if (row != warehouse_) {
        own.requested += lines_[row].order();
        own.needed += lines_[row].least;
        own.branch_levels += std::fmax(0.0, lines_[row].decision.level.units);
      }
    }
    clerk.decide(*warehouse_, own);
  }

  std::size_t buyer_for(std::size_t row) const {
    return warehouse_.value_or(row);
  }

  std::size_t index_of(std::size_t row) const {
    return static_cast<std::size_t>(std::find(rows_.begin(), rows_.end(), row) -
                                    rows_.begin());
  }

  double cost_to(std::size_t row) const {
    return problem_.terms(row).transfer_cost;
  }

  // The place whose stock covers least of its demand comes first, and the
  // warehouse last.
  Rows by_need() const {
    const auto rank = [this](std::size_t row) {
      const double cover = lines_[row].position / lines_[row].demand;
      return std::tuple(row == warehouse_, std::isnan(cover) ? HUGE_VAL : cover,
                        problem_.terms(row).place);
    };
    Rows rows = rows_;
    std::sort(rows.begin(), rows.end(),
              [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
    return rows;
  }

  // Each place takes from the largest surplus that is left, in lines that are
  // worth their cost, and no more than its buyer would purchase.
  std::vector<Transfer> match() const {
    const Rows rows = by_need();
    std::vector<double> surplus;
    std::vector<double> need;
    for (const std::size_t row : rows) {
      const OrderLine& line = lines_[row];
      const double lack = line.decision.level.units - line.position;
      const bool gives = row != warehouse_ && !std::isnan(cost_to(row));
      surplus.push_back(gives ? std::fmax(0.0, line.on_hand - line.kept) : 0.0);
      need.push_back(line.reviewed ? std::fmin(line.order(), lack) : 0.0);
    }
    std::vector<Transfer> moves;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::size_t buyer = warehouse_ ? rows.size() - 1 : k;
      const double cost = cost_to(rows[k]);
      for (;;) {
        const auto giver = std::max_element(surplus.begin(), surplus.end());
        const double units = std::min({need[k], need[buyer], *giver});
        if (!(units > 0.0 && units * lines_[rows[k]].price >= cost)) {
          break;
        }
        *giver -= units;
        need[k] -= units;
        need[buyer] -= buyer != k ? units : 0.0;
        moves.push_back(
            {rows[static_cast<std::size_t>(giver - surplus.begin())], rows[k],
             units});
      }
    }
    return moves;
  }

  void apply(const std::vector<Transfer>& moves, Clerk& clerk) {
    for (const std::size_t row : rows_) {
      lines_[row].moved = 0.0;
    }
    for (const Transfer& move : moves) {
      lines_[move.from].moved -= move.units;
      lines_[move.to].moved += move.units;
    }
    decide(clerk);
  }

  // A branch that expects no demand is served last.
  static double pace(const OrderLine& line) {
    return std::fmax(line.rate, 1e-9);
  }

  // The units that make a branch's stock last until a time.
  static double sent_by(double time, const OrderLine& line) {
    const double units = pace(line) * time - line.position;
    return std::fmin(std::fmax(0.0, line.whole ? std::floor(units) : units),
                     line.waiting);
  }

  double sent_by(double time) const {
    double sum = 0.0;
    for (const std::size_t row : rows_) {
      sum += sent_by(time, lines_[row]);
    }
    return sum;
  }

  const Problem& problem_;
  const Rows& rows_;
  OrderLines& lines_;
  std::optional<std::size_t> warehouse_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_SITES_H_
