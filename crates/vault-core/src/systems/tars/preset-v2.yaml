# A TARS 2 workspace: bare frontmatter keys, an `_index.md` in each folder, settings in `reference/`.
layout: tars-v2
import: [obsidian, tars]
folders:
  notes: [memory, contexts]
  journal: [journal]
  inbox: [inbox]
  archive: [archive]
  operations: [reference]
  reports: reference/health
entry_points: [README.md, "_*", CLAUDE.md]
fields:
  description: [summary]
  modified: [updated]
links:
  match: [alias, title]
  in_property_text: true
salvage_frontmatter: true
rules:
  # Indexes, not links, are how these notes are found.
  orphan: info
ignore:
  # The shipped reference files and indexes are full of examples.
  - {paths: [/reference, "_*"], rules: [broken-link, invalid-frontmatter, unquoted-link]}
tiers: {durable: null, seasonal: 180, transient: 90, ephemeral: null}
default_tier: seasonal
archive:
  to: "{{month}}/{{category}}/{{name}}"
  index: archive/_archive_index.yaml
  sweep: [/memory, "!_*.md"]
  needs_frontmatter: true
  dates: [updated]
  protect: []
schemas:
  memory:
    applies_to: {paths: [/memory, "!_*"]}
    required: [title, type, summary, updated]
  person:
    applies_to: {paths: [/memory, "!_*"], types: [person]}
    required: [tags, aliases]
  decision:
    applies_to: {paths: [/memory, "!_*"], types: [decision]}
    required: [status]
    fields:
      status: {enum: [proposed, decided, implemented, superseded, rejected]}
  decision-name:
    applies_to: {paths: [/memory/decisions/*.md, "!_*"]}
    file_name: '^\d{4}-\d{2}-\d{2}-.+'
    severity: warning
  product:
    applies_to: {paths: [/memory, "!_*"], types: [product, product-spec]}
    fields:
      status: {enum: [active, planned, deprecated]}
  product-spec:
    applies_to: {paths: [/memory, "!_*"], types: [product-spec]}
    required: [status, owner]
