#!/usr/bin/env bash
# Checks the reading of .wcsp, .cfn, CNF and UAI against toulbar2's optima on seeded random files.
set -euo pipefail

if ! command -v toulbar2 >/dev/null; then
  apt-get update
  apt-get install -y toulbar2
fi

mvn -B -ntp test -pl formats -am -DexcludedGroups=none \
  -Dtest=AgainstToulbar2Test -Dsurefire.failIfNoSpecifiedTests=false
