#!/bin/sh
# For the end of a session: notes it in the inbox, where a session that captured nothing then shows.
vaultmd --vault "$(dirname "$0")/../.." knowledge capture "Session ended" >/dev/null
exit 0
