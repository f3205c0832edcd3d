#!/usr/bin/env bash
set -euo pipefail
scripts/format --check
python3 .ci/layers.py
cargo clippy --locked --workspace --all-targets -- -D warnings
RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
# The core must stay pure without its `host` feature.
cargo clippy --locked -p vault-core --no-default-features -- -D warnings
