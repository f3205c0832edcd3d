# A Foam workspace. A link to a note that is not written yet is a placeholder.
layout: foam
import: [obsidian, foam, sites]
exclude: [/_layouts]
links:
  dialect: foam
  unwritten: info
  for_browsers: true
