# How each layout is recognised. The first marker that fits decides.
#   files:    all of these exist; `|` parts the names that one may go by
#   mentions: the first of them holds one of these words, since its name alone is common
#   yields:   a folder below it that has an undo journal stays a vault of its own
- {layout: ztlctl, files: [ztlctl.toml]}
- {layout: tars-v3, files: [_system/install.yaml]}
- {layout: tars-v3, files: [_system/config.md]}
- {layout: tars-v3, files: [_system/schemas.yaml]}
- {layout: tars-v3, files: [_system/guardrails.yaml]}
- {layout: tars-v3, files: [_system/alias-registry.md]}
- {layout: ars-contexta, files: [.arscontexta]}
- {layout: ars-contexta, files: [ops/derivation-manifest.md]}
- {layout: ars-contexta, files: [.claude/hooks/session-orient.sh]}
- layout: ars-contexta
  files: [ops/config.yaml]
  mentions: [dimensions, granularity, "processing:", processing_settings, self_evolution, note_schema, observation, tension_, contexta]
- {layout: tars-v2, files: [memory/_index.md]}
- {layout: tars-v2, files: [reference/.housekeeping-state.yaml]}
- {layout: tars-v2, files: [reference/guardrails.yaml], mentions: [sensitive_data_patterns]}
- {layout: tars-v2, files: [reference/replacements.md, memory]}
- {layout: tars-v2, files: [reference/replacements.md, journal]}
- layout: agents-knowledge-v2
  files: [.agents/knowledge/index.yaml]
  mentions: &version-2 ['schema_version: "2', "schema_version: '2", "schema_version: 2"]
- {layout: agents-knowledge-v2, files: [.agents/settings.yaml], mentions: *version-2}
- {layout: agents-knowledge, files: [.agents/knowledge/manifest.json]}
- {layout: agents-knowledge, files: [.agents/knowledge/domains]}
- {layout: agents-knowledge, files: [.agents/knowledge/inbox]}
- {layout: memory-brain, files: [memory/MEM_REGISTRY.md]}
- {layout: memory-brain, files: [memory/.last_consolidation]}
- {layout: memory-brain, files: [CLAUDE.md, memory/TODAY.md], mentions: ["@memory/today.md", "@./memory/today.md"]}
- {layout: memory-brain, files: [memory/SUMMARY.md, memory/TODAY.md], mentions: ["**last consolidated:**"]}
- {layout: memory-brain, files: [CLAUDE.md, memory/TODAY.md, memory/core/LEARNINGS.md]}
- {layout: llm-wiki, files: [raw|Raw, wiki/index.md|wiki/_index.md|wiki/INDEX.md|Wiki/index.md|Wiki/Index.md|Wiki/_index.md], yields: true}
- {layout: llm-wiki, files: [raw|Raw, wiki|Wiki|log.md|Log.md|_log.md, index.md|_index.md|Index.md|INDEX.md], yields: true}
- {layout: llm-wiki, files: [wiki/log.md|wiki/_log.md|Wiki/log.md, wiki/index.md|wiki/_index.md|Wiki/index.md], yields: true}
- {layout: llm-wiki, files: [CLAUDE.md|AGENTS.md, log.md, index.md], mentions: [ingest], yields: true}
