# Settings for vaultmd. All are optional: remove the `# ` before those that you want.
version: 1
layout: {layout}

# Files that get no diagnostics but stay valid link targets, as in .gitignore.
# exclude: [drafts/, "*.excalidraw.md"]

# A level for any rule: off, on, info, warning or error. `vaultmd rules` lists them.
# rules:
#   orphan: off
#   broken-heading: warning

# Rules to silence in some files.
# ignore:
#   - paths: [clippings/]
#     rules: [broken-link]

# What properties notes must have. `vaultmd schema infer` drafts this from your notes.
# schemas:
#   project:
#     applies_to: {{paths: [projects/]}}
#     required: [status]
#     fields:
#       status: {{enum: [active, paused, done]}}
#       due: {{type: date}}

# What each folder is for. These are the present values.
{folders}
# The numbers that rules compare against. These are the present values.
{thresholds}