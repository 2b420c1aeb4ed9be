#!/usr/bin/env bash
# Takes a small company through three months in a live Tryton, on Debian:
#
#   bash tools/tryton.sh
#
# It installs Tryton and lumpy if need be. The database is in memory, and no
# server listens.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(tryton-server tryton-modules-stock-supply tryton-proteus)
if ! dpkg -s "${packages[@]}" > /dev/null 2>&1; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends "${packages[@]}" > /dev/null
fi

project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cp inst/tryton/lumpy.yml "$project"
TRYTOND_DATABASE_URI=sqlite:// DB_NAME=:memory: \
  /usr/bin/python3 tools/tryton.py "$project"
