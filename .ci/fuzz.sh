#!/usr/bin/env bash
# Runs Jazzer on each parser for a bounded time, and fails on a crash, a hang or an unclear error.
#   .ci/fuzz.sh [SECONDS_EACH [PARSER...]]
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-40}
parsers=("${@:2}")
[ ${#parsers[@]} -gt 0 ] || parsers=(yaml python xcsp functional wcsp cfn cnf uai dimacs packed assignment)
version=0.24.0
work=$PWD/target/fuzz

mvn -B -ntp -q -pl formats -am test-compile dependency:build-classpath -Dmdep.outputFile=target/classpath.txt
for jar in jazzer jazzer-api; do
  [ -f "$work/$jar-$version.jar" ] ||
    mvn -B -ntp -q -N dependency:copy -Dartifact="com.code-intelligence:$jar:$version" -DoutputDirectory="$work"
done
classpath=formats/target/test-classes:formats/target/classes:$(cat formats/target/classpath.txt)

status=0
for parser in "${parsers[@]}"; do
  mkdir -p "$work/$parser"
  java -cp "$classpath" dev.tandem.format.FuzzTarget "$parser" "$work/$parser"
  if ! java -Xmx1g -XX:+UseSerialGC -cp "$work/*:$classpath" com.code_intelligence.jazzer.Jazzer \
    --target_class=dev.tandem.format.FuzzTarget --target_args="$parser" \
    --instrumentation_includes='dev.tandem.format.**:dev.tandem.problem.**' --reproducer_path="$work" \
    -max_total_time="$seconds" -timeout=30 -artifact_prefix="$work/$parser-" \
    "$work/$parser" >"$work/$parser.log" 2>&1; then
    tail -n 40 "$work/$parser.log"
    echo "$parser failed; the input is in $work" >&2
    status=1
  else
    echo "$parser: $(grep '^Done' "$work/$parser.log")"
  fi
done
exit $status
