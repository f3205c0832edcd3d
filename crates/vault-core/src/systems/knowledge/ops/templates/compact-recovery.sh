#!/bin/sh
# For after an agent's context has been compacted: what this prints goes into the new context.
echo "Your context was shortened. Read AGENTS.md again, and the files in .agents/knowledge/domains/ that cover your task."
exit 0
