#!/usr/bin/env bash
# The Python package. It stays installed in target/venv.
set -euo pipefail
crates/vault-py/scripts/generate.sh --check
target/venv/bin/python -m pytest --quiet
