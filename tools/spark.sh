#!/usr/bin/env bash
# Plans a catalogue on a Spark cluster of two workers on this machine:
#
#   bash tools/spark.sh [items] [folder]
#
# It needs micromamba. Spark, Java and sparklyr are installed in the folder, and
# kept for the next run. Everything listens on 127.0.0.1 only.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=${2:-${XDG_CACHE_HOME:-$HOME/.cache}/lumpy/spark}

if [ ! -x "$prefix/bin/java" ]; then
  micromamba create -y -q -p "$prefix" -c conda-forge pyspark=3.5 openjdk=17
fi
mkdir -p "$prefix/r-library"
SPARK_HOME=$("$prefix/bin/python" -c 'import pyspark; print(pyspark.__path__[0])')
export SPARK_HOME JAVA_HOME="$prefix/lib/jvm" SPARK_LOCAL_IP=127.0.0.1
export R_LIBS="$prefix/r-library${R_LIBS:+:$R_LIBS}"

Rscript -e '
  source("tools/setup.R")
  install_lacking(c(sparklyr = "1.8.0"))
  install_lumpy(".", suggested = c("dplyr", "future", "parallelly", "processx"))'
Rscript tools/spark.R "${1:-1000000}"
