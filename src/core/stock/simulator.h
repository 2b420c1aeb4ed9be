// Runs a policy through one item's demand, a period at a time. It can stop
// after any period and go on with another policy.
#ifndef LUMPY_CORE_STOCK_SIMULATOR_H_
#define LUMPY_CORE_STOCK_SIMULATOR_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "../distribution/orders_in_period.h"
#include "../random.h"
#include "problem.h"

namespace lumpy::stock {

// Sums of the net stock at some moments: of what is held, and of what is short.
// If a target is the share of those moments with no shortage, the level for it
// minimises (1 - target) held + target short, which is a pinball loss.
struct Balance {
  double held = 0.0;
  double wanting = 0.0;

  void add(double stock) {
    held += std::max(0.0, stock);
    wanting += std::max(0.0, -stock);
  }

  // Adds the stock after each of these units is taken from `stock`. Fractional
  // units are taken continuously.
  void add_each(double stock, double units) {
    const double met = std::clamp(stock, 0.0, units);
    const double unmet = units - met;
    const auto whole = static_cast<double>(units == std::floor(units) &&
                                           stock == std::floor(stock));
    held += met * (stock - 0.5 * (met + whole));
    wanting += unmet * (units - stock - 0.5 * (unmet - whole));
  }
};

// Totals over a simulation. Demand and stock count only in observed periods,
// and only in cycles whose review made a decision, so not before the first
// order could have arrived.
struct Record {
  double cycles = 0.0;
  double cycles_met = 0.0;
  double demand = 0.0;
  double unmet = 0.0;
  double demands = 0.0;  // the number of periods with demand
  double demands_met = 0.0;
  double periods = 0.0;
  double stock = 0.0;  // the sum of the stock on hand at the end of each period
  double reviews = 0.0;
  double levels = 0.0;     // their sum over those reviews
  double purchases = 0.0;  // in units
  double order_lines = 0.0;
  double level_changes = 0.0;  // changes in the standing level or its gap
  double level = kMissing;     // the latest standing level
  double gap = kMissing;
  // At the end of each cycle, after each unit, and after each period's demand.
  // Sales that were lost count as short until their cycle ends.
  Balance at_cycles;
  Balance at_units;
  Balance at_demands;
};

// What happened in the latest period, whether or not it counts in the Record.
struct Period {
  double arrivals = 0.0;
  double unmet = 0.0;
  double ordered = 0.0;
  double transferred = 0.0;
  double promised = 0.0;
};

class Simulator {
 public:
  // `stream` decides the lead times and the moments of demands, so that every
  // policy meets the same ones. `usual` is as in usual_order().
  Simulator(const Timing& timing, bool lost_sales, const Stock& stock,
            double usual, std::uint64_t stream)
      : timing_(timing),
        lost_sales_(lost_sales),
        usual_(usual),
        stream_(stream),
        random_(stream, 0),
        on_hand_(stock.on_hand),
        runs_(timing.known() && timing.cycle > 0.0),
        promised_(stock.promised) {
    for (const Delivery& delivery : stock.due) {
      coming_.push_back({delivery, delivery.time});
    }
    if (runs_) {
      timing_.cycle = std::max(timing.cycle, kShortestCycle);
      timing_.cover += timing_.cycle - timing.cycle;
      lateness_ = normal();
      next_arrival_ = arrival_of(0.0);
    }
  }

  const Record& record() const { return record_; }

  const Period& latest() const { return latest_; }
  double on_hand() const { return on_hand_; }

  // Whether stock is negative by more than rounding error.
  bool is_short() const { return on_hand_ < -1e-9 * asked_; }

  const Timing& timing() const { return timing_; }

  // decide(stock) gives a Decision. Demand that was not observed is NaN.
  template <class Decide>
  void run_period(double demand, Decide decide) {
    begin(demand);
    for (double now = next_review(); std::isfinite(now); now = next_review()) {
      advance(now);
      place(decide(stock()));
    }
    finish();
  }

  // The rest are the steps of a period, for items that must take them together.
  void begin(double demand) {
    demand_ = demand;
    served_ = 0.0;
    before_ = {record_.demand, record_.unmet};
    latest_ = {};
  }

  // These times are infinite if they do not lie in this period.
  double next_review() const { return in_period(review_time()); }
  double next_arrival(double until) const {
    return arrival() <= until + kTimeTolerance ? in_period(arrival())
                                               : HUGE_VAL;
  }

  bool is_due() const { return next_review() <= now_ + kTimeTolerance; }

  // Serves demand and receives deliveries, up to a time in this period.
  void advance(double time) {
    while (runs_) {
      const double now = std::min({cycle_ends_, arrival(), promise(), time});
      const bool ends = std::isinf(in_period(now));
      if (demand_ > 0.0 && now > now_ + kTimeTolerance) {
        const Random moments(stream_,
                             static_cast<std::uint64_t>(period_ + 1.0));
        const double by_now =
            ends ? demand_ : demand_by(now - period_, demand_, usual_, moments);
        serve(by_now - served_);
        served_ = by_now;
      }
      now_ = std::max(now_, now);
      if (!ends && cycle_ends_ <= now + kTimeTolerance) {
        close_cycle();
      } else if (!ends && arrival() <= now + kTimeTolerance) {
        receive();
      } else if (!ends && promise() <= now + kTimeTolerance) {
        keep_promise();
      } else {
        break;
      }
    }
  }

  // The stock as the policy sees it, with each delivery at its promised time
  // and not its actual one.
  const Stock& stock() {
    seen_.on_hand = on_hand_;
    seen_.now = now_;
    seen_.promised = promised_;
    for (Delivery& line : seen_.promised) {
      line.time -= now_;
    }
    seen_.due.clear();
    for (const Coming& order : coming_) {
      if (order.promised.quantity == 0.0) {
        continue;
      }
      const double wait = order.promised.time - now_;
      const double whole = std::floor(wait + 0.5);
      const double time =
          std::max(0.0, std::abs(wait - whole) < kTimeTolerance ? whole : wait);
      seen_.due.insert(std::partition_point(
                           seen_.due.begin(), seen_.due.end(),
                           [&](const Delivery& d) { return d.time <= time; }),
                       {time, order.promised.quantity});
    }
    return seen_;
  }

  // Orders from the supplier.
  void place(const Decision& decision) {
    open_cycle(decision, decision.order, 0.0);
  }

  // Asks the warehouse, which may send the units later. The request includes
  // those that were already `waited` for. Cycles count once the warehouse could
  // have had a delivery, which takes its lead time.
  void request(Decision decision, double waited, double lead_time) {
    decision.order -= std::min(waited, decision.order);
    open_cycle(decision, 0.0, lead_time);
  }

  void expect(double time, double units) { add({{time, units}, time}); }

  void transfer(double units) {
    on_hand_ += units;
    asked_ += std::abs(units);
    latest_.transferred += units;
  }

  void finish() {
    advance(period_ + 1.0);
    close_period(record_.demand > before_.first,
                 record_.unmet == before_.second);
  }

 private:
  static constexpr double kTimeTolerance = 1e-9;
  static constexpr double kShortestCycle = 0.01;

  struct Coming {
    Delivery promised;
    double arrives;
    double lasts_until = 0.0;  // the end of its cycle, if it was ordered here
    bool planned = false;
  };

  double normal() {
    constexpr double kTwoPi = 6.283185307179586;
    const double radius = std::sqrt(-2.0 * std::log(random_.uniform()));
    return radius * std::cos(kTwoPi * random_.uniform());
  }

  // The arrival time of the order placed at a review. Lead times are lognormal,
  // and follow an AR(1) process on the log scale. Their correlation is high
  // enough that orders would seldom cross, and one that would is delayed until
  // the order before it arrives.
  double arrival_of(double review) {
    if (timing_.lead_time_sd == 0.0) {
      return review + timing_.delay();
    }
    const double change = timing_.cycle / (3.0 * timing_.lead_time_sd);
    const double kept = std::max(0.0, 1.0 - 0.5 * change * change);
    lateness_ = kept * lateness_ + std::sqrt(1.0 - kept * kept) * normal();
    const double variance = timing_.log_variance();
    const double late =
        timing_.lead_time *
        std::expm1(lateness_ * std::sqrt(variance) - 0.5 * variance);
    return std::max({next_arrival_, review, review + timing_.delay() + late});
  }

  double arrival() const {
    return coming_.empty() ? HUGE_VAL : coming_[0].arrives;
  }

  double promise() const {
    return promised_.empty() ? HUGE_VAL : promised_[0].time;
  }

  // There is always a review at the start, even if it can order nothing.
  double review_time() const {
    return timing_.first_review > 0.0 && reviews_ > 0.0
               ? timing_.first_review + (reviews_ - 1.0) * timing_.cycle
               : reviews_ * timing_.cycle;
  }

  double in_period(double time) const {
    return runs_ && time < period_ + 1.0 - kTimeTolerance ? time : HUGE_VAL;
  }

  void add(const Coming& order) {
    coming_.insert(std::find_if(coming_.begin(), coming_.end(),
                                [&](const Coming& other) {
                                  return other.arrives > order.arrives;
                                }),
                   order);
  }

  // Ends this review. Its cycle starts when the `units` arrive, and counts if
  // the review is not before the time `from`.
  void open_cycle(const Decision& decision, double units, double from) {
    const double now = review_time();
    const bool planned = !std::isnan(decision.order);
    Coming order{{now + timing_.delay(), planned ? units : 0.0}, next_arrival_};
    reviews_ += 1.0;
    next_arrival_ = arrival_of(review_time());
    order.lasts_until = next_arrival_;
    order.planned = planned && now >= from - kTimeTolerance;
    add(order);
    if (planned) {
      record_decision(decision);
    }
  }

  void record_decision(const Decision& d) {
    const double gap = d.level.units - d.point;
    const double change =
        std::abs(d.standing - record_.level) + std::abs(gap - record_.gap);
    record_.reviews += 1.0;
    record_.levels += d.level.units;
    record_.purchases += d.order;
    latest_.ordered += d.order;
    record_.order_lines += static_cast<double>(d.order > 0.0);
    record_.level_changes += static_cast<double>(change > 1e-6 * d.standing);
    record_.level = d.standing;
    record_.gap = gap;
  }

  void receive() {
    const Coming order = coming_[0];
    coming_.erase(coming_.begin());
    on_hand_ += order.promised.quantity;
    latest_.arrivals += order.promised.quantity;
    if (order.lasts_until > 0.0) {
      cycle_ends_ = order.lasts_until;
      counting_ = order.planned;
      ran_short_ = false;
      lost_ = 0.0;
    }
  }

  // Takes units from the stock, and returns those that are not there.
  double take(double units) {
    on_hand_ -= units;
    asked_ += units;
    const double unmet = is_short() ? std::min(-on_hand_, units) : 0.0;
    latest_.unmet += unmet;
    return unmet;
  }

  // A customer's order is never lost, and is no part of the Record.
  void keep_promise() {
    take(promised_[0].quantity);
    latest_.promised += promised_[0].quantity;
    promised_.erase(promised_.begin());
  }

  void serve(double units) {
    if (counting_) {
      record_.at_units.add_each(on_hand_ - lost_, units);
    }
    const double unmet = take(units);
    ran_short_ = ran_short_ || unmet > 0.0;
    if (counting_) {
      record_.demand += units;
      record_.unmet += unmet;
    }
    const double lost = lost_sales_ ? std::clamp(-on_hand_, 0.0, units) : 0.0;
    on_hand_ += lost;
    lost_ += lost;
  }

  void close_cycle() {
    if (counting_ && !std::isnan(demand_)) {
      record_.cycles += 1.0;
      record_.cycles_met += static_cast<double>(!ran_short_ && !is_short());
      record_.at_cycles.add(on_hand_ - lost_);
    }
    cycle_ends_ = HUGE_VAL;
  }

  void close_period(bool any, bool all_met) {
    now_ = period_ += 1.0;
    if (counting_ && !std::isnan(demand_)) {
      record_.periods += 1.0;
      record_.stock += std::max(0.0, on_hand_);
      record_.demands += static_cast<double>(any);
      record_.demands_met += static_cast<double>(any && all_met);
      record_.at_demands.add(any ? on_hand_ - lost_ : 0.0);
    }
    if (cycle_ends_ <= period_ + kTimeTolerance) {
      close_cycle();
    }
  }

  Timing timing_;
  bool lost_sales_;
  double usual_;
  std::uint64_t stream_;
  Random random_;
  double on_hand_;  // less any backorders
  bool runs_;
  std::vector<Delivery> promised_;
  std::vector<Coming> coming_;  // in the order of their arrival
  double period_ = 0.0;
  double now_ = 0.0;
  double demand_ = 0.0;  // this period's, and how much of it has come
  double served_ = 0.0;
  std::pair<double, double>
      before_;  // the record's demand and unmet, at its start
  double reviews_ = 0.0;
  double lateness_ = 0.0;      // a standard normal variable
  double next_arrival_ = 0.0;  // of the next review's order
  double cycle_ends_ = HUGE_VAL;
  double asked_ = 0.0;
  double lost_ = 0.0;  // the sales lost in this cycle
  bool counting_ = false;
  bool ran_short_ = false;  // in this cycle
  Record record_;
  Period latest_;
  Stock seen_;
};

}  // namespace lumpy::stock

#endif  // LUMPY_CORE_STOCK_SIMULATOR_H_
