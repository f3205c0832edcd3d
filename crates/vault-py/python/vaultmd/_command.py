"""Runs the command in this process. Start-up time counts, so this imports nothing that is not built in."""

import _signal  # type: ignore[import-not-found]  # `signal` would import `enum`.
import sys

from . import _native

COULD_NOT_RUN = 2


def run(arguments: list[str]) -> int:
    """Runs `vaultmd ARGUMENTS`, and returns its exit status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    # Python's handler only sets a flag, which nothing reads until the command has ended.
    replaced = _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler
    if replaced:
        try:
            _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
        except ValueError:  # Not the main thread, which is free to handle it.
            replaced = False
    try:
        return _native.run(["vaultmd", *arguments])
    except _native.Failure as failure:
        print(f"error: {failure.args[1]}", file=sys.stderr)
        return COULD_NOT_RUN
    finally:
        if replaced:
            _signal.signal(_signal.SIGINT, _signal.default_int_handler)
