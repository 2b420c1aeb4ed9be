// Plans stock levels, and replays them on real demand.
#include "core/policy.h"

#include "outlooks.h"

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan(const Rcpp::List& outlook, SEXP lead_time,
                    SEXP review_period, SEXP target, bool by_fill_rate,
                    int threads) {
  lumpy::Outlooks items(outlook);
  const lumpy::Recycled lead = lumpy::as_recycled(lead_time, items.size());
  const lumpy::Recycled review =
      lumpy::as_recycled(review_period, items.size());
  const lumpy::Recycled wanted = lumpy::as_recycled(target, items.size());
  std::set<std::size_t> lengths;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!std::isnan(lead[i] + review[i])) {
      const lumpy::Timing timing(lead[i], review[i]);
      lengths.insert({timing.cover, timing.delay()});
    }
  }
  items.prepare(lengths);
  const lumpy::Table table(items.size(),
                           {"demand", "level", "service", "fill"});
  lumpy::for_each_index(
      items.size(), items.cost(), threads,
      [&, policy = lumpy::Policy(), cover = lumpy::Outlook(),
       delay = lumpy::Outlook()](std::size_t i) mutable {
        if (!items.known(i) || std::isnan(lead[i] + review[i] + wanted[i])) {
          table.set(i, {NA_REAL, NA_REAL, NA_REAL, NA_REAL});
          return;
        }
        const lumpy::Timing timing(lead[i], review[i]);
        policy.reset(items.fill(i, timing.cover, cover),
                     items.fill(i, timing.delay(), delay));
        const double level = policy.level(wanted[i], by_fill_rate);
        table.set(i, {policy.expected_demand(), level, policy.service(level),
                      policy.fill_rate(level)});
      });
  return table.list();
}

// `levels` is a reviews x items matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replay(SEXP actual, SEXP levels, SEXP lead_time,
                      double review_period, int threads) {
  const lumpy::Columns y = lumpy::as_columns(actual);
  const lumpy::Columns planned = lumpy::as_columns(levels);
  const lumpy::Recycled lead = lumpy::as_recycled(lead_time, y.items);
  const lumpy::Table table(
      y.items, {"cycles", "cycles_met", "demand", "unmet", "periods", "stock"});
  lumpy::for_each_index(y.items, 16 * y.periods, threads, [&](std::size_t i) {
    const bool known = !std::isnan(lead[i]);
    const lumpy::Replay r(y[i], planned[i].head(known ? planned.periods : 0),
                          {known ? lead[i] : 0.0, review_period});
    table.set(i,
              {r.cycles, r.cycles_met, r.demand, r.unmet, r.periods, r.stock});
  });
  return table.list();
}
