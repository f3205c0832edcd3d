#!/usr/bin/env bash
# For the tests and the lints: installs the npm packages unless they are current, and builds.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v npm >/dev/null; then
  echo "error: the npm package needs Node 20.16 or later, with npm; install it and run this again" >&2
  exit 1
fi
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --include=dev --no-audit --no-fund
npm run build
