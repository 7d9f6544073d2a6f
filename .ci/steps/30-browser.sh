#!/usr/bin/env bash
# Opens reports and the live page in headless Chromium. Screenshots go to target/screenshots in study and cli.
set -euo pipefail

if ! command -v chromium >/dev/null; then
  apt-get update
  apt-get install -y --no-install-recommends chromium fonts-liberation
fi

mvn -B -ntp test -Dgroups=browser -DexcludedGroups=none
