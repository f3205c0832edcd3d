"""`python -m vaultmd.scripts NAME ARGS` replaces TARS's `scripts/NAME.py`."""

import sys

from ._command import run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

__all__ = ["main"]


def main(argv: "Sequence[str] | None" = None) -> int:
    """Runs `[NAME, *ARGS]`, by default from the command line, and returns the exit status.

    It prints to the process's own standard streams, and Ctrl-C meanwhile ends the process.
    """
    return run(["tars", *(sys.argv[1:] if argv is None else argv)])


if __name__ == "__main__":
    sys.exit(main())
