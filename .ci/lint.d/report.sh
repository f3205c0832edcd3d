#!/usr/bin/env bash
# The script of the HTML report, and its vendored library.
set -euo pipefail
cd tests/report
npm ci --no-audit --no-fund --prefer-offline
npm run --silent lint
npm run --silent vendor -- --check
