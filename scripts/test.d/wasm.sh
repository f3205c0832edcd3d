#!/usr/bin/env bash
# The npm package in Node, held against the command, and the Obsidian plugin in Chromium.
set -euo pipefail
scripts/build
crates/vault-wasm/scripts/prepare.sh
VAULTMD_COMMAND=${CARGO_TARGET_DIR:-$PWD/target}/debug/vaultmd npm --prefix crates/vault-wasm test
