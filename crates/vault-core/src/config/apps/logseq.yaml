# A Logseq graph. A link makes its page, and the app lists every page.
layout: logseq
import: [logseq]
exclude: [/logseq]
entry_points: [README.md, contents.md, AGENTS.md, CLAUDE.md, "hls__*"]
links:
  dialect: logseq
  match: [title, alias]
  in_property_text: true
  unwritten: info
  new_form: wiki
rules:
  orphan: info
  # Frontmatter is read by the line, and not as YAML.
  truncated-value: off
  unquoted-link: off
  # `[[[[a]] b]]` is a page whose name holds a link.
  malformed-link: off
