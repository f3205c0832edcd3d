"""Checks, searches and safely edits folders of Markdown notes.

vault = vaultmd.Vault.open("notes")
vault.check().diagnostics
vault.move("Old.md", "New.md").apply()
"""

# Names load on first use, and `typing` is not imported: the command and the scripts need none of it.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import errors, results
    from ._baseline import Baseline
    from ._draft import Draft
    from ._native import VERSION as __version__
    from ._note import Note
    from ._plan import Outcome, Plan
    from ._result import Result
    from ._vault import Vault
    from .errors import (
        AlreadyExistsError,
        AmbiguousError,
        InternalError,
        InvalidArgumentError,
        InvalidConfigError,
        InvalidJournalError,
        InvalidModelError,
        InvalidNoteError,
        IoError,
        LimitExceededError,
        NotFoundError,
        RefusedError,
        StalePlanError,
        UnencodableError,
        UnsafePathError,
        VaultError,
        VaultNotFoundError,
    )
else:
    _HOMES = {
        "Baseline": "._baseline",
        "Draft": "._draft",
        "Note": "._note",
        "Outcome": "._plan",
        "Plan": "._plan",
        "Result": "._result",
        "Vault": "._vault",
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'vaultmd' has no attribute {name!r}")
        from importlib import import_module

        if name in ("errors", "results"):
            return import_module(f".{name}", __name__)
        if name == "__version__":
            return import_module("._native", __name__).VERSION
        return globals().setdefault(name, getattr(import_module(_HOMES.get(name, ".errors"), __name__), name))

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "AlreadyExistsError",
    "AmbiguousError",
    "Baseline",
    "Draft",
    "InternalError",
    "InvalidArgumentError",
    "InvalidConfigError",
    "InvalidJournalError",
    "InvalidModelError",
    "InvalidNoteError",
    "IoError",
    "LimitExceededError",
    "NotFoundError",
    "Note",
    "Outcome",
    "Plan",
    "RefusedError",
    "Result",
    "StalePlanError",
    "UnencodableError",
    "UnsafePathError",
    "Vault",
    "VaultError",
    "VaultNotFoundError",
    "__version__",
    "errors",
    "results",
]
