# A TARS 3 workspace: `tars-*` keys, kinds as tags, settings in `_system/`.
layout: tars-v3
import: [obsidian, tars]
folders:
  notes: [memory, contexts]
  journal: [journal, tasks, memory/tasks, _system/backlog]
  inbox: [inbox]
  archive: [archive]
  templates: [templates]
  operations: [_system, _views, extensions]
  reports: _system/health
entry_points: [README.md, "_*", /index.md, CLAUDE.md]
fields:
  title: [title, tars-name]
  description: [tars-summary]
  created: [tars-created, tars-date, created]
  modified: [tars-modified, tars-updated, updated]
  tier: [tars-staleness]
links:
  match: [alias]
  in_property_text: true
rules:
  # Views, not links, are how these notes are found.
  orphan: info
  stale-note: on
ignore:
  # The shipped settings and change logs quote links as examples.
  - {paths: [/_system/*.md, /_system/changelog, /_views, /extensions], rules: [broken-link]}
tiers: {durable: null, seasonal: 180, transient: 90, ephemeral: 30}
default_tier: seasonal
archive:
  to: "{{month}}/{{category}}/{{name}}"
  tag: tars/archived
  sweep: [/memory, "!_*.md"]
  needs_frontmatter: true
  dates: [tars-modified, tars-updated, tars-inbox-processed, tars-date, tars-created, updated, created]
  guess_dates: true
  pinned: [tars-pinned, tars-archive-exempt]
  status: [tars-status]
  protect:
    - {reason: durable decision/org context, tags: [tars/decision, tars/org-context]}
    - {reason: active initiative, tags: [tars/initiative], statuses: [active, planned, planning, in-progress]}
    - reason: referenced by active task
      linking: true
      paths: [/tasks, /memory/tasks]
      tags: [tars/task]
      except_statuses: [done, completed, cancelled, canceled, archived]
    - {reason: has recent backlinks (< 90 days), linking: true, paths: [/journal, /memory, /contexts, /tasks], days: 90}
