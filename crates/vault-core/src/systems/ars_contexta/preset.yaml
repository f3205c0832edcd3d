# An agent's vault of claims and topic maps. Its manifest, configuration and templates rename most of this.
layout: ars-contexta
import: [obsidian, ars-contexta, templates]
folders:
  notes: [notes]
  inbox: [inbox]
  archive: [archive]
  templates: [templates, ops/templates, _code/templates]
  operations: [ops]
  identity: [self]
  reports: ops/health
entry_points: [README.md, index.md, AGENTS.md, CLAUDE.md, SKILL.md]
fields:
  description: [description]
  topics: [topics, areas, topic, domain]
  related: [relevant_notes, connections]
  created: [created]
links:
  in_property_text: true
salvage_frontmatter: true
maps:
  types: [moc, topic-map, index, hub, domain-moc]
  paths: [index.md, "*-index.md", "*-moc.md", "*-landscape.md"]
vocabulary:
  commands:
    reduce: /reduce
    reflect: /reflect
    reweave: /reweave
    verify: /verify
    validate: /validate
    rethink: /rethink
    remember: /remember --mine-sessions
rules:
  description-length: on
  description-restates-title: on
  description-format: on
  missing-topics: on
  topics-format: on
  link-without-context: on
  sparse-links: on
  not-in-map: on
  map-coverage: on
  map-size: on
  map-without-context: on
  misplaced-content: on
  stale-note: on
thresholds:
  collection_min: null
  orphan_error_days: 7
  stale_error_days: 90
health:
  warn_only: [missing-field, missing-topics, topics-format, not-in-map]
  backlogs:
    observations: {folder: ops/observations, threshold: 10, step: rethink}
    tensions: {folder: ops/tensions, threshold: 5, step: rethink}
    sessions: {folder: ops/sessions, threshold: 5, step: remember}
  queues: [ops/queue/queue.json, ops/queue/queue.yaml, ops/queue.yaml, 04_meta/tasks/queue.json, 04_meta/tasks/queue.yaml]
new_notes: {first_folder: notes}
