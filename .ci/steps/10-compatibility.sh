#!/usr/bin/env bash
# Compares the stable types, the .proto files and the launcher's variables with those of a release.
# The tests in dev.tandem.release check the rest.
set -euo pipefail
. .ci/deploy/lab.sh

release=0.1.0
commit=267482698f00731bd6d58a37401f520a03768d6f
record=cli/src/test/resources/release/$release
jar=orchestrator/target/dist/lib/tandem.jar
protos=proto/src/main/proto

fail() {
  echo "compatibility: $1" >&2
  exit 1
}

git cat-file -e "$commit^{commit}" 2>/dev/null ||
  fail "the git history lacks release $release (commit $commit). Use a full clone, or run 'git fetch --unshallow'"
# The launcher builds the jar if it is missing or stale, so that today's source is what is compared.
./tandem --version
command -v npm >/dev/null || need_packages npm

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
old=$work/release
mkdir "$old"
git archive "$commit" | tar -x -C "$old"
cp .ci/compatibility/{package.json,pom.xml} "$work"

echo "-- the .proto files keep the contract of $release"
(cd "$work" && npm install --loglevel=error --ignore-scripts --no-audit --no-fund)
# These rules cover the wire and every name, and let a message move to another file of its package.
rules='{"version": "v2", "breaking": {"use": ["PACKAGE"]}}'
(cd "$protos" && BUF_CACHE_DIR=$work/cache "$work/node_modules/.bin/buf" breaking --config "$rules" \
  --against "$old/$protos" --against-config "$rules") ||
  fail "the .proto files did not pass against $release, for the reasons above"

echo "-- the stable types are binary and source compatible with $release"
mvn -B -ntp -q -f "$old/pom.xml" -Dmaven.test.skip -Dassembly.skipAssembly package
mvn -B -ntp -q -f "$work/pom.xml" org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies \
  -DoutputDirectory="$work/japicmp"
status=0
java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp "$work/japicmp/*" japicmp.JApiCmp \
  --old "$old/$jar" --new "$jar" --include "$(paste -sd ';' "$record/stable-types.txt")" --no-annotations \
  --error-on-binary-incompatibility --error-on-source-incompatibility >"$work/comparison" || status=$?
# japicmp marks a binary break with ! and a source break with *.
if [ "$status" != 0 ]; then
  grep -E '^\s*(\*\*\*|---|\+\+\+|===)[!*]' "$work/comparison" >&2 || true
  fail "the stable types did not pass against $release, for the reasons above"
fi
# It passes over a name that matches nothing, which would leave that type unchecked.
while read -r type; do
  grep -E '^(\*\*\*|===) ' "$work/comparison" | grep -F " $type " >/dev/null ||
    fail "$record/stable-types.txt names $type, which japicmp did not compare"
done <"$record/stable-types.txt"
echo "$(wc -l <"$record/stable-types.txt") types compared"

echo "-- the launcher reads the variables of $release"
for name in JAVA_HOME TANDEM_CLASSPATH; do
  if env "$name=$work/absent" ./tandem --version >"$work/output" 2>&1 || ! grep -qF "$work/absent" "$work/output"; then
    fail "$name is no longer read: $(cat "$work/output")"
  fi
done
TANDEM_JAVA_OPTS=-Xlog:gc:file=$work/TANDEM_JAVA_OPTS TANDEM_NODE_JAVA_OPTS=-Xlog:gc:file=$work/TANDEM_NODE_JAVA_OPTS \
  ./tandem solve "$record/files/masts.yaml" --nodes 1 --seed 1 >/dev/null
for name in TANDEM_JAVA_OPTS TANDEM_NODE_JAVA_OPTS; do
  [ -f "$work/$name" ] || fail "$name is no longer read"
done
