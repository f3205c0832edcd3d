#!/usr/bin/env bash
# Writes the WebAssembly modules, their glue and the catalogue to generated/, installing what that takes.
set -euo pipefail
cd "$(dirname "$0")/.."
crate=$PWD
root=$(cd ../.. && pwd)
target=wasm32-unknown-unknown

has_target() {
  local folder
  folder=$(rustc --print target-libdir --target $target 2>/dev/null) && [ -d "$folder" ]
}

# A download that hangs must not hold up the other route. macOS has no `timeout`.
add_target() {
  command -v rustup >/dev/null || return 1
  if command -v timeout >/dev/null; then
    timeout "${VAULTMD_RUSTUP_SECONDS:-45}" rustup target add $target
  else
    rustup target add $target
  fi
}

has_debian_rust() {
  [ -x /usr/bin/cargo ] && command -v wasm-ld-22 >/dev/null &&
    [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

install_debian_rust() {
  if ! command -v apt-get >/dev/null; then
    echo "error: Rust's $target target is missing; install it with \`rustup target add $target\`" >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
  echo "rustup cannot supply $target; installing Debian's Rust, which can compile it from source" >&2
  "${as_root[@]}" apt-get -o DPkg::Lock::Timeout=300 update
  "${as_root[@]}" apt-get -o DPkg::Lock::Timeout=300 install -y --no-install-recommends \
    rustc-web cargo-web rust-web-src lld-22
}

# The command must be of exactly the crate's version.
version=$(sed -n 's/^wasm-bindgen = "=\(.*\)"$/\1/p' Cargo.toml)
bindgen=wasm-bindgen
if [ "$($bindgen --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
  bindgen=$crate/.tools/bin/wasm-bindgen
fi
if [ "$("$bindgen" --version 2>/dev/null)" != "wasm-bindgen $version" ]; then
  CARGO_PROFILE_DEV_DEBUG=false cargo install wasm-bindgen-cli --version "$version" \
    --no-default-features --debug --force --bin wasm-bindgen --root "$crate/.tools"
fi

build=(build --locked -p vault-wasm --lib --example plugin --target "$target" --profile wasm --target-dir "$root/target-wasm")
if has_target || { ! has_debian_rust && add_target && has_target; }; then
  cargo "${build[@]}"
else
  has_debian_rust || install_debian_rust
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 \
    /usr/bin/cargo "${build[@]}" -Zbuild-std=std,panic_abort
fi

bind() {
  "$bindgen" --target web --omit-default-module-path --remove-name-section --remove-producers-section \
    --out-dir "$2" --out-name binding "$root/target-wasm/$target/wasm/$1.wasm"
}
bind vault_wasm generated
bind examples/plugin generated/plugin
# The plugin loads its module with the package's glue.
cmp generated/binding.js generated/plugin/binding.js

# Built for this machine, so that the module need not carry the schemas.
(cd "$root" && cargo run --quiet --locked --example schemas) >generated/catalogue.json
