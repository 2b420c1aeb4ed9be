#!/usr/bin/env bash
# Compiles the C++ for ARM64 and for Windows with warnings as errors, then runs
# tools/results.R on an emulated ARM64 R and compares its results with this R's:
#
#   bash tools/cross.sh [folder]
#
# It needs Debian's g++-aarch64-linux-gnu, g++-mingw-w64-x86-64-posix and
# qemu-user, and lumpy installed from this checkout. Debian's ARM64 packages of
# R are unpacked in the folder, and kept for the next run.
set -euo pipefail
cd "$(dirname "$0")/.."
work=${1:-${XDG_CACHE_HOME:-$HOME/.cache}/lumpy/cross}
root=$work/root
site=$root/usr/lib/R/site-library

if [ ! -d "$site" ]; then
  mkdir -p "$work/apt/lists/partial" "$work/apt/archives/partial" "$root"
  touch "$work/apt/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o Dir::State="$work/apt" -o Dir::State::status="$work/apt/status"
    -o Dir::Cache="$work/apt" -o Debug::NoLocking=1)
  "${apt[@]}" update
  "${apt[@]}" install -y --download-only --no-install-recommends r-base-core \
    r-cran-{cli,data.table,generics,ggplot2,rcpp,rlang,tibble,vctrs}
  for deb in "$work"/apt/archives/*.deb; do dpkg -x "$deb" "$root"; done
fi

mapfile -t includes < <(Rscript -e 'writeLines(paste0("-isystem", c(
  R.home("include"), system.file("include", package = "RcppArmadillo"),
  file.path(find.package("BH"), "include"))))')
# Compiles every source file into a folder of objects.
compile() {
  mkdir -p "$work/$1"
  printf '%s\n' src/*.cpp | xargs -P 2 -I {} bash -c '
    folder=$1; shift; "$@" -c {} -o "$folder/$(basename {} .cpp).o"' - "$work/$1" \
    "${@:2}" -std=gnu++17 -O2 -DNDEBUG -DARMA_DONT_USE_OPENMP -Wall -Wextra \
    -Wpedantic -Wshadow -Wconversion -Werror -Wno-cast-function-type \
    -isystem "$site/Rcpp/include" "${includes[@]}"
}

echo "== Windows"
# Debian keeps Boost with the system's own headers, which MinGW must not see.
mkdir -p "$work/boost"
[ ! -d /usr/include/boost ] || ln -sfn /usr/include/boost "$work/boost/boost"
compile windows x86_64-w64-mingw32-g++-posix -Wa,-mbig-obj -isystem "$work/boost"

echo "== ARM64"
compile arm64 aarch64-linux-gnu-g++ -fpic -isystem "$work/boost"
libs=$root/usr/lib/aarch64-linux-gnu
rm -rf "$site/lumpy"
cp -r "$(Rscript -e 'cat(find.package("lumpy"))')" "$site/"
Rscript -e 'path <- commandArgs(TRUE); meta <- readRDS(path)
  meta$Built$Platform <- "aarch64-unknown-linux-gnu"; saveRDS(meta, path)' \
  "$site/lumpy/Meta/package.rds"
aarch64-linux-gnu-g++ -shared -pthread "$work"/arm64/*.o \
  "$libs/lapack/liblapack.so.3" "$libs/blas/libblas.so.3" \
  -o "$site/lumpy/libs/lumpy.so"

Rscript tools/results.R "$work/here.rds"
env -u R_LIBS R_HOME="$root/usr/lib/R" R_LIBS_SITE="$site" \
  qemu-aarch64 -L "$root" \
  -E LD_LIBRARY_PATH="$root/usr/lib/R/lib:$libs:$libs/blas:$libs/lapack" \
  "$root/usr/lib/R/bin/exec/R" --vanilla --no-echo -f tools/results.R \
  --args "$work/arm64.rds" "$work/here.rds"
