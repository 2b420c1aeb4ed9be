// Checks the encoding marks of strings. R's Encoding() would build a character
// vector as long as its input.
#include "glue.h"

// The positions of the strings that are not ASCII and are marked as bytes. If
// `unmarked` is set, those with no declared encoding are included too.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_undeclared(SEXP x, bool unmarked) {
  std::vector<int> found;
  const SEXP* const strings = STRING_PTR_RO(x);
  const R_xlen_t n = Rf_xlength(x);
  for (R_xlen_t i = 0; i < n; ++i) {
    const cetype_t mark = Rf_getCharCE(strings[i]);
    if (mark == CE_BYTES || (unmarked && mark == CE_NATIVE)) {
      const char* const text = CHAR(strings[i]);
      if (std::any_of(text, text + LENGTH(strings[i]),
                      [](unsigned char c) { return c > 127; })) {
        found.push_back(static_cast<int>(i + 1));
      }
    }
  }
  return found;
}
