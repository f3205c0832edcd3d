//! The one error type.

/// The result of anything that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A request that cannot be met. A flaw inside a note is a [`Diagnostic`](crate::Diagnostic), never an
/// `Error`.
///
/// The message names the cause and, where there is one, the remedy. Programs branch on [`Error::code`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Why a request was not met.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The vault's folder does not exist, or is not a folder.
    VaultNotFound,
    /// No note, file or other named thing matches.
    NotFound,
    /// A name matches several notes.
    Ambiguous,
    /// `vaultmd.yaml`, or another file that steers the run, is not valid.
    InvalidConfig,
    /// An argument makes no sense.
    InvalidArgument,
    /// A note is in a state that does not allow the change, such as invalid frontmatter.
    InvalidNote,
    /// The change would overwrite a file.
    AlreadyExists,
    /// The path leaves the vault, or enters a folder that is never written to.
    UnsafePath,
    /// A file no longer holds what the plan was made from.
    StalePlan,
    /// The file's encoding cannot hold the new text.
    Unencodable,
    /// A guardrail, schema or protection forbids the change.
    Refused,
    /// A configured limit was passed.
    LimitExceeded,
    /// The undo journal is damaged, or comes from a later release.
    InvalidJournal,
    /// The embedding model is missing or damaged, or it failed.
    InvalidModel,
    /// The operating system reported a failure.
    Io,
}

impl ErrorKind {
    /// A stable name, the same in JSON, Python, JavaScript and MCP.
    pub fn code(self) -> &'static str {
        match self {
            Self::VaultNotFound => "vault-not-found",
            Self::NotFound => "not-found",
            Self::Ambiguous => "ambiguous",
            Self::InvalidConfig => "invalid-config",
            Self::InvalidArgument => "invalid-argument",
            Self::InvalidNote => "invalid-note",
            Self::AlreadyExists => "already-exists",
            Self::UnsafePath => "unsafe-path",
            Self::StalePlan => "stale-plan",
            Self::Unencodable => "unencodable",
            Self::Refused => "refused",
            Self::LimitExceeded => "limit-exceeded",
            Self::InvalidJournal => "invalid-journal",
            Self::InvalidModel => "invalid-model",
            Self::Io => "io",
        }
    }

    /// An error of this kind.
    #[doc(hidden)]
    pub fn because(self, message: impl Into<String>) -> Error {
        Error { kind: self, message: message.into() }
    }
}

impl Error {
    /// Why the request was not met.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The stable name of [`Error::kind`].
    pub fn code(&self) -> &'static str {
        self.kind.code()
    }
}
