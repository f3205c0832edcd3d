# A ztlctl vault: files named by id, links by title, alias or id, settings in `ztlctl.toml`.
layout: ztlctl
import: [obsidian, ztlctl]
# ztlctl does not index these, so they are no part of the graph.
exclude: [/self, /garden, /sources]
folders:
  notes: [notes]
  journal: [ops/tasks]
  operations: [ops, work-logs]
  identity: [self]
fields:
  # `topic` names a folder, not a map.
  topics: []
  created: [created]
  modified: [modified]
links:
  match: [title, alias, id]
  exact: true
  typed: true
# A note with a flaw keeps its id and title, so the links to it do not break as well.
salvage_frontmatter: true
rules:
  # ztlctl passes over such a link, so its vaults hold them in good health.
  broken-link: warning
  orphan: off
  isolated-note: on
  self-link: on
  duplicate-id: on
  vague-title: on
  maturity-due: on
archive:
  # ztlctl would give the id of a file that has left out again.
  in_place: true
context:
  priorities: garden/groves/polaris.md
schemas:
  item:
    applies_to: {paths: [/notes, /ops, /work-logs]}
    required: [id, type, status, title]
    fields:
      type: {enum: [note, reference, task, log]}
      archived: {type: checkbox}
  scoped-tags:
    applies_to: {paths: [/notes, /ops]}
    severity: warning
    fields:
      tags: {pattern: ".+/.+"}
  note:
    applies_to: {paths: [/notes, /ops], types: [note]}
    fields:
      id: {pattern: "^ztl_[0-9a-f]{8}$"}
      maturity: {enum: [seed, budding, evergreen]}
  note-status:
    applies_to: {paths: [/notes, /ops], types: [note]}
    group: status
    fields:
      status: {enum: [draft, linked, connected]}
  decision:
    applies_to: {paths: [/notes, /ops], types: [note], properties: {subtype: decision}}
    group: status
    priority: 1
    fields:
      status: {enum: [proposed, accepted, superseded]}
  reference:
    applies_to: {paths: [/notes, /ops], types: [reference]}
    fields:
      id: {pattern: "^ref_[0-9a-f]{8}$"}
      status: {enum: [captured, annotated]}
  task:
    applies_to: {paths: [/notes, /ops], types: [task]}
    fields:
      id: {pattern: '^TASK-\d{4,}$'}
      status: {enum: [inbox, active, blocked, done, dropped]}
  task-scores:
    applies_to: {paths: [/notes, /ops], types: [task]}
    severity: warning
    fields:
      priority: {enum: [low, medium, high, critical]}
      impact: {enum: [low, medium, high]}
      effort: {enum: [low, medium, high]}
  log:
    applies_to: {types: [log]}
    fields:
      id: {pattern: '^LOG-\d{4,}$'}
      status: {enum: [open, closed]}
