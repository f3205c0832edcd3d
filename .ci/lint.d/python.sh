#!/usr/bin/env bash
set -euo pipefail
crates/vault-py/scripts/generate.sh --check
tools=target/venv/bin
"$tools/ruff" check
"$tools/ruff" format --check
"$tools/mypy" --strict
MYPY_CACHE_DIR=target/mypy-cache "$tools/python" -m mypy.stubtest --mypy-config-file pyproject.toml vaultmd._native
