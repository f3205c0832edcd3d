#!/usr/bin/env bash
# The MCP server, driven by the official Python client.
set -euo pipefail
tests=crates/vault-cli/tests/mcp_client
target=${CARGO_TARGET_DIR:-$PWD/target}
venv=$target/mcp-client

if ! cmp -s "$tests/requirements.txt" "$venv/installed.txt"; then
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$tests/requirements.txt"
  cp "$tests/requirements.txt" "$venv/installed.txt"
fi
scripts/build
VAULTMD=$target/debug/vaultmd "$venv/bin/python" -B -m pytest --quiet -o cache_dir="$target/pytest-cache" "$tests"
