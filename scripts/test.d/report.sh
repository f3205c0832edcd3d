#!/usr/bin/env bash
# The HTML report, in headless Chromium.
set -euo pipefail
scripts/build
VAULTMD=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/debug/vaultmd
CHROMIUM=$(scripts/ensure-chromium)
export VAULTMD CHROMIUM
cd tests/report
npm ci --no-audit --no-fund --prefer-offline
npm test
