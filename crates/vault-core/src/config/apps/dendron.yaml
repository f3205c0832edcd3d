# A Dendron workspace. The dots in its names make a tree, which leads to every note.
layout: dendron
import: [dendron]
fields:
  description: [desc, description]
links:
  dialect: dendron
  new_form: wiki
rules:
  duplicate-id: warning
