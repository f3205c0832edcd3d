#!/usr/bin/env bash
# The Rust examples, one after the other on the same vault.
set -euo pipefail
vault=$(mktemp -d)
trap 'rm -rf "$vault"' EXIT
scripts/build
built=${CARGO_TARGET_DIR:-target}/debug
example() { "$built/examples/$1" "$vault"; }

printf -- '---\nstatus: done\n---\n- [x] Dig\n- [ ] Sow\n' | tee "$vault/Bed.md" >"$vault/before"
diff <(example custom_check) <(echo 'Bed.md:5: still open: Sow')
example custom_edit >/dev/null
diff "$vault/Bed.md" <(printf -- '---\nstatus: done\nreviewed: true\n---\n- [x] Dig\n- [x] Sow\n')
example custom_check
"$built/vaultmd" undo --vault "$vault"
cmp "$vault/Bed.md" "$vault/before"
