# A Logseq graph. A link makes its page, and the app lists every page.
layout: logseq
import: [logseq]
exclude: [/logseq]
entry_points: [README.md, contents.md, AGENTS.md, CLAUDE.md, "hls__*"]
links:
  dialect: logseq
  match: [title, alias]
  unwritten: info
  new_form: wiki
rules:
  orphan: info
  # `[[[[a]] b]]` is a page whose name holds a link.
  malformed-link: off
