# Version 2 of `.agents/knowledge`, which has no manifest, confidence or score. It is checked, and not evolved.
layout: agents-knowledge-v2
folders:
  notes: [.agents/knowledge/guides, .agents/knowledge/decisions]
  journal: [.agents/knowledge/observations]
  archive: [.agents/knowledge/archive]
  operations: [.agents/knowledge]
  reports: .agents/knowledge/health
fields:
  type: [kind]
links:
  for_browsers: true
rules:
  broken-citation: on
  broken-scope: on
  broken-pointer: on
  orphan: off
  stale-note: off
  unused-attachment: off
ignore:
  - {paths: [/.agents/knowledge/archive], rules: [broken-link, broken-heading]}
schemas:
  guide:
    applies_to: {paths: [/.agents/knowledge/guides, "!README.md"]}
    required: [kind, status, scope, use_when]
    fields:
      kind: {enum: [guide, runbook, map, policy]}
      status: {enum: [draft, active, superseded, retired]}
  decision:
    applies_to: {paths: [/.agents/knowledge/decisions, "!README.md"]}
    required: [kind, id, status, date, scope]
    fields:
      status: {enum: [proposed, accepted, superseded, rejected]}
      date: {type: date}
