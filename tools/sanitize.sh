#!/usr/bin/env bash
# Runs the tests with the C++ built under GCC's sanitizers, on Linux:
#
#   bash tools/sanitize.sh [address,undefined | thread] [filter]
#
# Without arguments it runs both on every test file, which takes over an hour.
# lumpy's dependencies and testthat must be installed.
# Any report, or any failed test, makes it fail.
set -euo pipefail
cd "$(dirname "$0")/.."

filter=${2:-.}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Tests that start or fork other processes are left out.
cat > "$scratch/run.R" <<'R'
testthat::test_dir(
  "tests/testthat",
  filter = paste0("^(?!.*(app|batch|threads|limits|compat|spreadsheet)).*(", commandArgs(TRUE), ")"),
  perl = TRUE, package = "lumpy", load_package = "installed", reporter = "summary"
)
R

run() {
  local sanitizers=$1 runtime
  runtime=$(g++ -print-file-name="lib${sanitizers:0:1}san.so")
  echo "== $sanitizers"
  # With its checks added, code that is all inlined takes very long to compile.
  cat > "$scratch/Makevars" <<MAKE
CXX17FLAGS = -g -O1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS \
  -Dflatten=unused \
  -fsanitize=${sanitizers/undefined/undefined,float-cast-overflow} \
  -fno-sanitize-recover=all
LDFLAGS += -fsanitize=$sanitizers
MAKE
  R_MAKEVARS_USER="$scratch/Makevars" R CMD INSTALL --preclean --clean \
    --no-test-load --no-docs -l "$scratch" . > "$scratch/install.log" 2>&1 ||
    { cat "$scratch/install.log"; exit 1; }
  # R is not built with the sanitizer, so its runtime is loaded first, into R's
  # own executable and not the shell script that starts it. ThreadSanitizer
  # needs fixed addresses, and cannot see into data.table's OpenMP.
  R_LIBS="$scratch:${R_LIBS:-}" NOT_CRAN=true TZ=UTC OMP_THREAD_LIMIT=1 \
    OPENBLAS_NUM_THREADS=1 ASAN_OPTIONS=detect_leaks=0 \
    TSAN_OPTIONS=halt_on_error=1 \
    R CMD setarch -R env LD_PRELOAD="$runtime $(g++ -print-file-name=libstdc++.so)" \
    "$(R RHOME)/bin/exec/R" --no-echo --no-restore -f "$scratch/run.R" \
    --args "$filter"
}

for sanitizers in ${1:-address,undefined thread}; do
  run "$sanitizers"
done
echo "No sanitizer reported anything."
