# An agent's memory: a working log, daily logs, tracked keys and four tiers of notes, below `memory/`.
layout: memory-brain
folders:
  notes: [memory/core, memory/semantic, memory/procedural]
  journal: [memory/daily, memory/episodic]
  archive: [archive]
  operations: [memory, reports]
  reports: reports/health
links:
  for_browsers: true
rules:
  registry-integrity: on
  daily-log: on
  stale-note: on
ignore:
  # The summary's index, not links, is how these notes are found.
  - {paths: [/memory], rules: [orphan]}
  # Logs and reports say what was so on their day, and are never edited.
  - paths: [/memory/daily, /archive, /reports]
    rules: [broken-link, broken-heading, broken-block, ambiguous-link, malformed-link, outside-link]
  - {paths: [/memory/core, /memory/procedural], rules: [stale-note]}
size_limits:
  instructions:
    paths: [/CLAUDE.md]
    bytes: 10000
    help: move one block of reference material to `memory/procedural` or `memory/semantic`
  summary:
    paths: [/memory/SUMMARY.md]
    bytes: 9000
    help: every session loads this; keep the rules, and point to the details
  learnings:
    paths: [/memory/core/LEARNINGS.md]
    bytes: 5000
    allowance: {entry: "^(- |### )", each: 150, base: 300}
    help: move long entries to a deeper file, and leave pointers to them
  registry:
    paths: [/memory/MEM_REGISTRY.md]
    bytes: 5000
    allowance: {entry: '^\|\s*MEM-\d+\s*\|', each: 150, base: 300}
    help: shorten the descriptions of promoted keys; `vaultmd memory consolidate` moves REMOVED rows out
  preferences:
    paths: [/memory/core/PREFERENCES.md]
    bytes: 5000
    help: merge the preferences that overlap
  semantic:
    paths: [/memory/semantic]
    lines: 100
    severity: info
    help: split it if it covers several topics
