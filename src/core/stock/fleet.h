// Simulates items that are tied together. They go through each period in step,
// and whenever some are due for a review, one Review decides their orders.
#ifndef LUMPY_CORE_STOCK_FLEET_H_
#define LUMPY_CORE_STOCK_FLEET_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "review.h"
#include "simulator.h"

namespace lumpy::stock {

class Fleet {
 public:
  // Adds the next item, with the stock that the problem gives it. See Simulator
  // for `usual` and `stream`.
  void add(const Problem& problem, double usual, std::uint64_t stream) {
    const Terms terms = problem.terms(all_.size());
    problem.read_stock(all_.size(), terms, stock_);
    all_.emplace_back(terms.timing(), problem.lost_sales, stock_, usual,
                      stream);
  }

  Simulator& operator[](std::size_t item) { return all_.at(item); }

  // What each item's policy sees now.
  const std::vector<Stock>& stocks() {
    stocks_.resize(all_.size());
    for (std::size_t i = 0; i < all_.size(); ++i) {
      stocks_[i] = all_[i].stock();
    }
    return stocks_;
  }

  // Each item's demand is demand_of(item). The first review that the fleet ever
  // makes is of the `opening` problem.
  template <class Demand>
  void run_period(const Problem& opening, const Problem& problem,
                  const Workers& workers, Demand demand_of) {
    lines_.resize(all_.size());
    for (std::size_t i = 0; i < all_.size(); ++i) {
      all_[i].begin(demand_of(i));
    }
    for (double now = next_review(); std::isfinite(now); now = next_review()) {
      pass_on_arrivals(problem, now);
      review(started_ ? problem : opening, workers, now);
      started_ = true;
    }
    pass_on_arrivals(problem, HUGE_VAL);
    for (Simulator& item : all_) {
      item.finish();
    }
  }

 private:
  double next_review() const {
    double first = HUGE_VAL;
    for (const Simulator& item : all_) {
      first = std::min(first, item.next_review());
    }
    return first;
  }

  // Calls body(sites, warehouse) for each product that has a warehouse.
  template <class Body>
  void for_each_warehouse(const Problem& problem, Body body) {
    for (const Rows& rows : problem.ties->products) {
      Sites sites(problem, rows, lines_);
      if (const auto& row = sites.warehouse()) {
        body(sites, all_[*row]);
      }
    }
  }

  // A warehouse sends on what its branches wait for as soon as it arrives.
  void pass_on_arrivals(const Problem& problem, double until) {
    for_each_warehouse(problem, [&](Sites& sites, Simulator& warehouse) {
      for (double now = warehouse.next_arrival(until); std::isfinite(now);
           now = warehouse.next_arrival(until)) {
        warehouse.advance(now);
        sites.ship(warehouse.on_hand(), [&](std::size_t row, double units) {
          warehouse.transfer(-units);
          all_[row].expect(now + all_[row].timing().lead_time, units);
        });
      }
    });
  }

  void review(Problem problem, const Workers& workers, double now) {
    waited_.resize(all_.size());
    for (std::size_t i = 0; i < all_.size(); ++i) {
      all_[i].advance(now);
      lines_[i].reviewed = all_[i].is_due();
      waited_[i] = lines_[i].waiting;
    }
    problem.stocks = &stocks();
    Review(problem, workers, lines_).run();
    for (std::size_t i = 0; i < all_.size(); ++i) {
      const OrderLine& line = lines_[i];
      all_[i].transfer(line.moved);
      if (line.reviewed && !line.branch) {
        all_[i].place(line.decision);
      }
    }
    for_each_warehouse(problem, [&](Sites& sites, Simulator& warehouse) {
      for (const std::size_t row : sites.rows()) {
        if (lines_[row].reviewed && lines_[row].branch) {
          all_[row].request(lines_[row].decision, waited_[row],
                            warehouse.timing().lead_time);
        }
      }
      sites.ship(warehouse.on_hand(), [&](std::size_t row, double units) {
        warehouse.transfer(-units);
        all_[row].expect(now + all_[row].timing().delay(), units);
      });
    });
  }

  std::vector<Simulator> all_;
  OrderLines lines_;
  std::vector<Stock> stocks_;
  std::vector<double> waited_;
  Stock stock_;
  bool started_ = false;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_FLEET_H_
