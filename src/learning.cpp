// Learns the pooled method. It has a file of its own because Armadillo is slow
// to compile.
#include <RcppArmadillo.h>

#include "core/pooled_learning.h"
#include "glue.h"

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_pooled_learn(SEXP y, int threads) {
  const lumpy::pooled::Parameters learned =
      lumpy::pooled::learn(lumpy::as_columns(y), lumpy::workers(threads));
  return {learned.begin(), learned.end()};
}
