# A wiki that an agent keeps. `raw/` is never edited, `log.md` is history, and `index.md` lists every page.
layout: llm-wiki
import: [obsidian, llm-wiki, sites]
folders:
  notes: [wiki]
  sources: [raw]
append_only: [/log.md, /_log.md, /wiki/log.md, /wiki/_log.md]
entry_points: [README.md, index.md, "_*", log.md, overview.md, AGENTS.md, CLAUDE.md, GEMINI.md, SCHEMA.md, SKILL.md]
rules:
  broken-source: on
  not-in-index: on
  unused-source: on
