#!/bin/sh
# For the end of a task: speaks up if the knowledge is due to be evolved.
if vaultmd --vault "$(dirname "$0")/../.." --json knowledge health --mode quick | grep -q '"evolution_due":true'; then
    echo "The project's knowledge is due for upkeep: run 'vaultmd knowledge evolve'." >&2
fi
exit 0
