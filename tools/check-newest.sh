#!/usr/bin/env bash
# Runs the tests and `R CMD check --as-cran` on the newest R of conda-forge:
#
#   bash tools/check-newest.sh [folder]
#
# It needs micromamba. R and the packages are installed in the folder, and kept
# for the next run. The packages are built from source, since conda-forge's lag
# behind its R. Tests that need a suggested package not listed here are skipped.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
prefix=${1:-${XDG_CACHE_HOME:-$HOME/.cache}/lumpy/newest}

if [ ! -x "$prefix/bin/R" ]; then
  newest=$(micromamba search -c conda-forge r-base | awk '$1 == "r-base" { print $2; exit }')
  micromamba create -y -q -p "$prefix" -c conda-forge "r-base=$newest" \
    c-compiler cxx-compiler fortran-compiler make pkg-config zlib pandoc
fi
unset R_LIBS R_LIBS_USER R_LIBS_SITE
run() { micromamba run -p "$prefix" "$@"; }

run Rscript -e '
  source("tools/setup.R")
  cat(R.version.string, "\n")
  wanted <- c("testthat", "withr", "knitr", "rmarkdown", "expsmooth", "dplyr",
    "shiny", "bslib", "DT", "curl", "jsonlite", "processx", "future")
  install_lacking(c(
    required_versions(".", c("Imports", "LinkingTo")),
    required_versions(".", "Suggests")[wanted]
  ))'
run Rscript tools/test.R

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
run R CMD build "$root"
# The remote checks ask CRAN and a clock on the network.
_R_CHECK_FORCE_SUGGESTS_=false _R_CHECK_CRAN_INCOMING_REMOTE_=false \
  _R_CHECK_SYSTEM_CLOCK_=false NOT_CRAN=false \
  run R CMD check --as-cran --no-manual lumpy_*.tar.gz
! grep -E '^Status:.*(WARNING|ERROR)' lumpy.Rcheck/00check.log
