#!/usr/bin/env bash
# The launcher and the build on awkward machines: other flags, locales and JDKs, and a rebuild under
# a running study. It works in a copy of the built checkout.
set -Eeuo pipefail
trap 'echo "failed at line $LINENO ${BASH_LINENO[*]}" >&2; tail -n 20 "$work/said" >&2' ERR
work=$(cd "$(mktemp -d)" && pwd -P)
started=()
trap 'kill -KILL "${started[@]}" 2>/dev/null || true; rm -rf "$work"' EXIT
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS TANDEM_JAVA_OPTS TANDEM_NODE_JAVA_OPTS MAVEN_OPTS

mkdir "$work/clone"
cp -a tandem pom.xml .mvn proto core algorithms formats agent-node orchestrator study cli examples "$work/clone"
cd "$work/clone"
tandem=$PWD/tandem
jar=$PWD/orchestrator/target/dist/lib/tandem.jar
builds=$PWD/orchestrator/target/builds
problem=$PWD/examples/smart-home.yaml
rm -f "$builds"/*/classes-*.jsa
jdk=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')

run() { "$@" >"$work/said" 2>&1; }
exits() {
  local status=0
  run "${@:2}" || status=$?
  [ "$status" = "$1" ]
}
said() { grep -Eq -e "$1" "$work/said"; }
never_said() { ! said "$1"; }
wait_for() {
  for _ in $(seq 6000); do
    if "$@"; then return; fi
    sleep 0.02
  done
  return 1
}

echo "-- defaults give way to the user's flags, wherever they are set"
flags() { run env TANDEM_JAVA_OPTS=-XX:+PrintFlagsFinal "$@" "$tandem" --version; }
flags
said ' MaxRAMPercentage += 50\.'
said ' UseParallelGC += true'
said ' SharedArchiveFile += .*/builds/.*\.jsa'
echo '-XX:MaxRAMPercentage=20 # -XX:+DisplayVMOutputToStdout' >"$work/flags"
for own in {JAVA_TOOL_OPTIONS,JDK_JAVA_OPTIONS,_JAVA_OPTIONS}=-XX:MaxRAMPercentage=20 \
  "JDK_JAVA_OPTIONS=@$work/flags"; do
  flags "$own"
  said ' MaxRAMPercentage += 20\.'
  said ' DisplayVMOutputToStderr += true'
done
flags JAVA_TOOL_OPTIONS='-XX:ErgoHeapSizeLimit=1g "-XX:-UseTransparentHugePages" -Xlog:gc'
said ' ErgoHeapSizeLimit += 1073741824'
said ' UseTransparentHugePages += false'
said 'Using Parallel'
# A log in a file is no reason to let the JVM's warnings into the results.
[ "$(JAVA_TOOL_OPTIONS="-XX:+UseLargePages -Xlog:gc:file=$work/gc.log" "$tandem" --version 2>/dev/null | wc -l)" = 1 ]
flags JDK_JAVA_OPTIONS=-Xlog:gc:stderr
said 'Using Parallel'
exits 1 env TANDEM_NODE_JAVA_OPTS=-XX:+NoSuchFlag "$tandem" solve "$problem" --nodes 2
said 'Unrecognized VM option .NoSuchFlag'

echo "-- without a UTF-8 locale"
mkdir -p "$work/names/été"
cd "$work/names/été"
solve=(solve "$problem" --mode sim --out)
for locale in '' LC_ALL=C LANG=xx_XX.UTF-8 'LANG=C.UTF-8 LC_TIME=xx_XX'; do
  # shellcheck disable=SC2086 # The variables are meant to be split.
  run env -i PATH="$PATH" JAVA_HOME="$jdk" $locale "$tandem" "${solve[@]}" résultats
  rm résultats/result.json
done
exits 2 env LC_ALL=C java -jar "$jar" "${solve[@]}" res
said 'working directory .*LC_ALL=C.UTF-8'
cd ..
exits 2 env LC_ALL=C java -jar "$jar" "${solve[@]}" été/res
said 'argument .*LC_ALL=C.UTF-8'
exits 2 env LC_ALL=C.UTF-8 "$tandem" "${solve[@]}" $'latin-\xe9'
[ "$(find . -mindepth 1 -maxdepth 1)" = ./été ]
cd "$work/clone"

echo "-- with a version manager's shim, and with an old Java"
mkdir -p "$work/shim/bin" "$work/old/bin" "$work/old/lib"
# shellcheck disable=SC2016 # The shim expands them.
printf '#!/bin/sh\nexec "$CHOSEN/bin/java" "$@"\n' >"$work/shim/bin/java"
printf '#!/bin/sh\necho "    java.version = 1.8.0_402" >&2\n' >"$work/old/bin/java"
chmod +x "$work"/{shim,old}/bin/java
shim() { env JAVA_HOME="$work/shim" CHOSEN="$1" TANDEM_JAVA_OPTS=-XX:+PrintFlagsFinal "$tandem" --version; }
exits 1 shim "$work/old"
said 'is Java 8\. Install'
echo 'JAVA_VERSION="11.0.2"' >"$work/old/release"
touch "$work/old/lib/modules"
exits 1 env JAVA_HOME="$work/old" "$tandem" --version
said 'is Java 11\. Install'
# A runtime with too few modules stands for another JDK, and it fails to make its archive at once.
"$jdk/bin/jlink" --add-modules java.base --output "$work/other"
run shim "$work/other"
said preparing
run shim "$work/other"
never_said preparing
mv "$work/other" "$work/third"
run shim "$work/third"
said preparing

echo "-- a build that Maven cannot start says why"
mkdir -p core/src/main/resources
seq 10000 >core/src/main/resources/changed
exits 1 env MAVEN_OPTS=-Xmx1k "$tandem" --version
said 'Too small maximum heap'

echo "-- Ctrl-C while the jar is written leaves the old one, which is still stale"
before=$(cksum <"$jar")
touch "$work/mark"
writing() { [ -n "$(find orchestrator/target -name tandem.jar -size +1000 -newer "$work/mark")" ]; }
set -m
env --default-signal=INT MAVEN_OPTS=-XX:+UseG1GC "$tandem" --version >"$work/said" 2>&1 &
set +m
started=("-$!")
wait_for writing
kill -INT -- "-$!"
wait "$!" || true
[ "$(cksum <"$jar")" = "$before" ]
[ core/src/main/resources/changed -nt "$jar" ]
interrupted=$(find "$builds" -name tandem.jar -newer "$work/mark")

echo "-- studies outlive rebuilds, and start nodes from their own build"
own=$(find "$builds" -samefile "$jar")
# The jar counts as fresh until the studies have begun.
touch -r "$jar" core/src/main/resources/changed core/src/main/resources core/src/main
cat >"$work/plan.yaml" <<PLAN
problems: [{generate: uniform, agents: 6, density: 0.5}]
algorithms: [lamdls2]
mode: [sim, process]
nodes: 2
seeds: 2
PLAN
# Each study is stopped once it has its folder, which is before it starts any node.
begin() {
  TANDEM_NODE_JAVA_OPTS="-Xshare:on -Xlog:class+load:file=$work/$1-%p.classes" \
    "${@:2}" experiment "$work/plan.yaml" --out "$work/$1" >"$work/$1.log" 2>&1 &
  started+=("$!")
  wait_for test -e "$work/$1/.lock"
  kill -STOP "$!"
  [ -z "$(find "$work" -maxdepth 1 -name "$1-*.classes")" ]
}
started=()
begin launched "$tandem"
begin bare java -jar "$jar"
run mvn -B -q -Dmaven.test.skip -Dassembly.skipAssembly -pl cli -am package
[ "$(cksum <"$jar")" != "$before" ]
touch -d yesterday "$builds"/*
touch core/src/main/resources/changed
run "$tandem" --version
said 'building the jar'
[ ! -e "$interrupted" ]
kill -CONT "${started[@]}"
for study in "${started[@]}"; do wait "$study" || { cat "$work"/*.log && false; }; done
started=()
grep -q 'dev.tandem.node.NodeServer source: shared objects file' "$work"/launched-*.classes
grep -qF "dev.tandem.node.NodeServer source: file:$own" "$work"/bare-*.classes
