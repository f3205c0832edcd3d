#!/usr/bin/env bash
set -euo pipefail
# Alone, so that no other crate turns on the core's `host`.
cargo clippy --locked -p vault-wasm --no-deps --all-targets -- -D warnings
# The types come from the build.
crates/vault-wasm/scripts/prepare.sh
npm --prefix crates/vault-wasm run lint
