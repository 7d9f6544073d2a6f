#!/usr/bin/env bash
# Load time and peak memory of each format, each load in a fresh JVM. Linux only.
#   bench/load.sh [MEGABYTES...]
set -euo pipefail
cd "$(dirname "$0")/.."

mvn -B -ntp -q -pl formats -am test-compile dependency:build-classpath -Dmdep.outputFile=target/classpath.txt
classpath=formats/target/test-classes:formats/target/classes:$(cat formats/target/classpath.txt)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

figures() { java -XX:+UseSerialGC -Xms16m -Xmx2g -cp "$classpath" dev.tandem.format.LoadFigures "$@"; }
# The comparison is of time alone, so it uses the collector that the tandem command uses.
compare() {
  java -XX:+UseParallelGC -XX:+UseTransparentHugePages -Xmx2g -cp "$classpath" dev.tandem.format.LoadFigures compare "$1"
}

[ $# -gt 0 ] || set -- 1 10 100
for file in tables.yaml python.yaml tables.xml tables.wcsp graph.col; do
  for megabytes; do
    figures write "$work/$file" "$megabytes"
    figures read "$work/$file"
    if [[ $file == *.yaml ]]; then compare "$work/$file"; fi
  done
done
