#!/usr/bin/env bash
# Rewrites the package's typed methods and results from the core's catalogue. `--check` only compares.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install.sh
../../target/venv/bin/python -m codegen "$@"
