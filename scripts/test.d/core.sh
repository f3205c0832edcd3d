#!/usr/bin/env bash
# The library and the command.
set -euo pipefail
cargo test --locked
