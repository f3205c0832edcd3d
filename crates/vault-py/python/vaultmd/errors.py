"""One exception for each of the core's error codes."""


class VaultError(Exception):
    """A request that cannot be met. A flaw inside a note is a diagnostic, never an exception."""

    code: str = "unknown"
    """A stable name, the same in the command's JSON."""


class VaultNotFoundError(VaultError, FileNotFoundError):
    """The vault's folder does not exist, or is not a folder."""

    code = "vault-not-found"


class NotFoundError(VaultError, LookupError):
    """No note, file or other named thing matches."""

    code = "not-found"


class AmbiguousError(VaultError, LookupError):
    """A name matches several notes."""

    code = "ambiguous"


class InvalidConfigError(VaultError):
    """`vaultmd.yaml`, or another file that steers the run, is not valid."""

    code = "invalid-config"


class InvalidArgumentError(VaultError, ValueError):
    """An argument makes no sense."""

    code = "invalid-argument"


class InvalidNoteError(VaultError):
    """A note is in a state that does not allow the change, such as invalid frontmatter."""

    code = "invalid-note"


class AlreadyExistsError(VaultError, FileExistsError):
    """The change would overwrite a file."""

    code = "already-exists"


class UnsafePathError(VaultError, ValueError):
    """The path leaves the vault, or enters a folder that is never written to."""

    code = "unsafe-path"


class StalePlanError(VaultError):
    """A file no longer holds what the plan was made from. Nothing was written."""

    code = "stale-plan"


class UnencodableError(VaultError):
    """The file's encoding cannot hold the new text."""

    code = "unencodable"


class RefusedError(VaultError):
    """A guardrail, schema or protection forbids the change."""

    code = "refused"


class LimitExceededError(VaultError):
    """A configured limit was passed."""

    code = "limit-exceeded"


class InvalidJournalError(VaultError):
    """The undo journal is damaged, or comes from a later release."""

    code = "invalid-journal"


class InvalidModelError(VaultError):
    """The embedding model is missing or damaged, or it failed. What a callable raised is the `__cause__`."""

    code = "invalid-model"


class IoError(VaultError, OSError):
    """The operating system reported a failure."""

    code = "io"


class InternalError(VaultError):
    """A fault in vaultmd itself stopped the call."""

    code = "internal"
