# What agents have learnt about a software project. The root is the project, whose other Markdown has no role.
layout: agents-knowledge
folders:
  notes:
    - .agents/knowledge/domains
    - .agents/knowledge/reference
    - .agents/knowledge/decisions
    - .agents/knowledge/patterns
    - .agents/knowledge/crystallized
  inbox: [.agents/knowledge/inbox]
  archive: [.agents/knowledge/archive]
  operations: [.agents/knowledge, .agents/rules, .claude/rules, .cursor/rules]
  reports: .agents/knowledge/health
# Each tool has its own dialect of frontmatter.
exclude: [/.claude/rules, /.cursor/rules]
links:
  for_browsers: true
rules:
  broken-citation: on
  broken-scope: on
  broken-pointer: on
  disconnected-knowledge: on
  unsupported-knowledge: on
  isolated-knowledge: on
  missing-scope-rule: on
  stale-knowledge: on
  unabsorbed-entries: on
  # The rules above do these jobs by this system's own measures.
  orphan: off
  stale-note: off
  inbox-backlog: off
  # A project's images are used by its code.
  unused-attachment: off
ignore:
  - {paths: [/.agents/knowledge/archive], rules: [broken-link, broken-heading]}
schemas:
  domain:
    applies_to: {paths: [/.agents/knowledge/domains, "!README.md"]}
    required: [type, confidence, scope, sources, last_verified]
    fields: &common
      type: {enum: [domain, reference, decision, pattern, crystallized]}
      confidence: {enum: [observed, verified, canonical]}
      scope: {type: [list, text]}
      last_verified: {type: date}
  reference:
    applies_to:
      paths:
        - /.agents/knowledge/reference
        - "!README.md"
        # Reports, which have no frontmatter.
        - "!{agents-audit,artifact-inventory,deep-scan-report,migration-map,onboarding-report}.md"
    required: [type, confidence, scope, sources, last_verified]
    fields: *common
  pattern:
    applies_to: {paths: [/.agents/knowledge/patterns, "!README.md"]}
    required: [type, confidence, scope, sources, last_verified]
    fields: *common
  crystallized:
    applies_to: {paths: [/.agents/knowledge/crystallized, "!README.md"]}
    required: [type, confidence, scope, sources]
    fields: *common
  decision:
    applies_to: {paths: [/.agents/knowledge/decisions, "!README.md"]}
    required: [type]
    fields:
      status: {enum: [proposed, accepted, superseded, deprecated]}
