"""The `vaultmd` command."""

import sys

from ._command import run


def main() -> int:
    """Runs this process's command line, and returns its exit status."""
    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
