"""The one way into the extension: it turns failures into exceptions, and keeps `fork` out of a call."""

import os
import threading
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from . import _native
from .errors import VaultError

P = ParamSpec("P")
T = TypeVar("T")

EXCEPTIONS = {kind.code: kind for kind in VaultError.__subclasses__() if kind.__module__ == "vaultmd.errors"}


class Gate:
    """Makes `fork` wait for other threads' calls, whose locks a child would inherit and never see freed."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.changed = threading.Condition()
        self.calling: set[int] = set()
        self.forking: set[int] = set()

    def enter(self) -> None:
        with self.changed:
            self.changed.wait_for(lambda: self.forking <= {threading.get_ident()})
            self.calling.add(threading.get_ident())

    def close(self) -> None:
        with self.changed:
            self.forking.add(threading.get_ident())
            # A model that forks is inside a call, for which the others may be waiting.
            self.changed.wait_for(lambda: not self.calling or threading.get_ident() in self.calling)

    def leave(self, group: set[int]) -> None:
        with self.changed:
            group.discard(threading.get_ident())
            self.changed.notify_all()


GATE = Gate()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=GATE.close, after_in_parent=lambda: GATE.leave(GATE.forking), after_in_child=GATE.reset
    )


def call(function: Callable[P, T], *arguments: P.args, **keywords: P.kwargs) -> T:
    """Calls a function of the extension."""
    try:
        GATE.enter()
        return function(*arguments, **keywords)
    except _native.Failure as failure:
        code, message = failure.args
        error = EXCEPTIONS.get(code, VaultError)(message)
        error.code = code
        raise error from failure.__cause__
    finally:
        GATE.leave(GATE.calling)
