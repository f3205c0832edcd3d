#!/usr/bin/env bash
# Makes target/venv, with the pinned tools and a dev build of the package that follows edits to its Python.
set -euo pipefail
cd "$(dirname "$0")/../../.."

venv=$PWD/target/venv
requirements=crates/vault-py/requirements-dev.txt
if ! cmp -s "$requirements" "$venv/requirements.txt"; then
  "${PYTHON:-python3}" -m venv "$venv"
  "$venv/bin/python" -m pip install --quiet --requirement "$requirements"
  cp "$requirements" "$venv/requirements.txt"
fi
env -u CONDA_PREFIX VIRTUAL_ENV="$venv" "$venv/bin/maturin" develop --quiet --locked --profile dev
