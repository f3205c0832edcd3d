# A change to one file can break a link in any other, so both hooks check the whole vault.
# Their language is not `rust`, since `cargo install --path .` cannot install from the root of a workspace.
- id: vaultmd
  name: vaultmd check
  description: Checks the vault, with a vaultmd that is built from this revision.
  entry: vaultmd check --format concise --min-severity warning
  language: python
  pass_filenames: false
  always_run: true

- id: vaultmd-system
  name: vaultmd check
  description: Checks the vault, with the vaultmd that is on the PATH.
  entry: vaultmd check --format concise --min-severity warning
  language: system
  pass_filenames: false
  always_run: true
