#!/usr/bin/env bash
# The fuzz targets are not run here, but must keep compiling.
set -euo pipefail
cp Cargo.lock fuzz/
cargo fmt --check --manifest-path fuzz/Cargo.toml
# Nothing is linked, so libFuzzer itself need not be built.
CUSTOM_LIBFUZZER_PATH=unused/libfuzzer.a cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target -- -D warnings
