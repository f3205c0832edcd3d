#!/bin/sh
# For the end of a task: speaks up if the knowledge is due to be evolved. An agent sees what a stop hook says only if
# that holds it back, so this does so once, and lets it go when it stops again.
if [ ! -t 0 ] && grep -q '"stop_hook_active": *true'; then
    exit 0
fi
if vaultmd --vault "$(dirname "$0")/../.." --json knowledge health --mode quick | grep -q '"evolution_due":true'; then
    echo '{"decision": "block", "reason": "The knowledge of this project is due for upkeep. Run `vaultmd knowledge evolve`, or tell the user that it is due."}'
fi
exit 0
