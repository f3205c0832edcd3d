# Any folder of Markdown. It assumes nothing, and every other layout starts from it.
version: 1
layout: plain
import: [obsidian, sites]
exclude: []
exclude_matching: []
gitignore: true
encoding: null
folders:
  notes: [.]
  journal: []
  inbox: []
  sources: []
  archive: []
  templates: []
  operations: []
  identity: []
  reports: health-reports
append_only: []
mdx: false
sites: []
entry_points:
  [README.md, _index.md, /index.md, /Home.md, AGENTS.md, CLAUDE.md, SKILL.md, LICENSE.md, CHANGELOG.md, CONTRIBUTING.md,
   GEMINI.md, CODE_OF_CONDUCT.md, SECURITY.md, SUMMARY.md, 404.md, "*_TEMPLATE.md", "**/templates/**"]
fields:
  title: [title]
  id: [id]
  type: [type]
  description: [description, summary]
  topics: [topics]
  related: [relevant_notes]
  created: [created, date]
  modified: [modified, updated]
  tier: [staleness]
links:
  dialect: common
  unwritten: null
  vaults: {}
  legacy_names: false
  match: []
  exact: false
  typed: false
  in_property_text: false
  for_browsers: false
  new_form: null
  new_path: null
salvage_frontmatter: false
maps:
  types: [moc]
  paths: []
vocabulary:
  note: note
  map: topic map
  commands: {}
rules: {}
ignore: []
schemas: {}
secrets:
  built_in: true
  patterns: {}
thresholds:
  orphan_grace_days: 1
  orphan_error_days: null
  collection_min: 10
  stale_days: 30
  stale_links: 2
  stale_error_days: null
  description_min: 30
  description_ideal_min: 50
  description_ideal_max: 200
  description_max: 250
  restatement_percent: 70
  min_links: 2
  map_min: 5
  map_large: 40
  map_max: 50
  inbox_signal: 3
  inbox_max: 20
  inbox_warning_percent: 50
  inbox_error_percent: 75
tiers: {}
default_tier: null
archive:
  to: "{{path}}"
  in_place: false
  index: null
  tag: null
  sweep: []
  needs_frontmatter: false
  dates: []
  guess_dates: false
  pinned: [pinned]
  status: [status]
  protect:
    - {reason: has recent backlinks (< 90 days), linking: true, days: 90}
default_template: null
new_notes:
  folder: null
  first_folder: null
  date_format: YYYY-MM-DD
  time_format: HH:mm
daily:
  folder: null
  format: YYYY-MM-DD
  title: null
  template: null
knowledge:
  stale_days: {domain: 60, reference: 90, pattern: 90}
  inbox_max: 10
  evolve_days: 14
  theme_percent: 8
size_limits: {}
memory:
  folder: memory
  instructions: CLAUDE.md
  reports: reports
  log_days: 30
  coverage_percent: 80
  reflection_days: 3
health:
  warn_only: []
  backlogs: {}
  queues: []
  stalled_days: 7
context:
  budget: 8000
  priorities: null
ztlctl:
  reweave:
    enabled: true
    min_score_threshold: 0.6
    max_links_per_note: 5
    lexical_weight: 0.35
    tag_weight: 0.25
    graph_weight: 0.25
    topic_weight: 0.15
  garden:
    seed_age_warning_days: 7
    evergreen_min_key_points: 5
    evergreen_min_bidirectional_links: 3
  session:
    close_reweave: true
    close_orphan_sweep: true
    close_integrity_check: true
    orphan_reweave_threshold: 0.2
    orphan_limit: 500
git:
  commit: never
  allow_unsigned: false
  main_branch: null
  branch_prefix: null
limits:
  note_bytes: 33554432
  frontmatter_bytes: 1048576
  yaml_nodes: 100000
  nesting: 128
  files: 2000000
