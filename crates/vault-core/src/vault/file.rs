//! One file, read when it is first needed.

use std::fmt::Debug;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use jiff::Timestamp;

use crate::base::text::encoding::decode_with;
use crate::config::Reading;
use crate::note::Document;

/// Where a vault's files come from, if they were not handed over. `host` provides the disk.
pub(crate) trait Source: Debug + Send + Sync {
    fn root(&self) -> &Path;
    /// Whether the absolute path `place` is the root or lies in it, once symbolic links are followed.
    fn holds(&self, place: &Path) -> bool;
    /// Whether files can be made in the root.
    fn is_writable(&self) -> bool;
    /// A file's bytes, unless it has more than `most`.
    fn read(&self, path: &str, most: u64) -> Result<(Vec<u8>, Stamp), Unreadable>;
    fn stamp(&self, path: &str) -> Option<Stamp>;
    /// The names of what a folder holds, for a hidden folder that the walk does not enter.
    fn names_in(&self, folder: &str) -> Vec<String>;
    /// What version control knows of a file. `bytes` gives its present content. What happened before
    /// `horizon` need not be exact.
    fn history(&self, path: &str, horizon: Timestamp, bytes: &dyn Fn() -> Option<Vec<u8>>)
    -> Option<History>;
    /// Why what version control has said so far is not the whole story, if it is not.
    fn history_gaps(&self) -> Vec<String>;
    /// Whether version control shows that a file with this folded name was deleted.
    fn was_deleted(&self, name: &str, horizon: Timestamp) -> bool;
    /// The path that a file with this folded name was last renamed to, by version control.
    fn renamed(&self, name: &str, horizon: Timestamp) -> Option<String>;
    /// The paths that version control shows were deleted or moved away, and when.
    fn removed(&self, horizon: Timestamp) -> Vec<(String, Timestamp)>;
    /// Whether the files lie in a git work tree that has changed or untracked files.
    fn has_uncommitted_changes(&self) -> bool;
    /// Those of `paths`, which need not exist, that git would not add.
    fn ignored_by_git(&self, paths: &[&str]) -> Vec<String>;
    /// The id of the commit that is checked out.
    fn head_commit(&self) -> Option<String>;
    /// When each commit that touches the files was written, from `since` on.
    fn commit_times(&self, since: Timestamp) -> Vec<Timestamp>;
}

/// What tells one state of a file from another without reading it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub(crate) modified: Option<Timestamp>,
    pub(crate) created: Option<Timestamp>,
    /// When anything about the file last changed, which unlike `modified` cannot be set back.
    pub(crate) touched: Option<Timestamp>,
    pub(crate) size: u64,
    /// Whether the file had been left alone for a while. File times are coarse, so a file written twice in
    /// quick succession can keep its stamp.
    pub(crate) settled: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct History {
    pub(crate) added: Timestamp,
    /// `None` if the file has changed since its last commit.
    pub(crate) committed: Option<Timestamp>,
    /// Where reading stopped. A date equal to this means "then or earlier".
    pub(crate) cut_at: Option<Timestamp>,
}

/// Why a file has no text.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it is binary, not text")]
    Binary,
    #[error("it is larger than {0} bytes (`limits.note_bytes`)")]
    TooLarge(u64),
    #[error("it is a symbolic link that leads out of the vault")]
    LeavesVault,
    #[error("it is not a regular file")]
    Irregular,
    #[error("its name is not valid UTF-8")]
    BadName,
    #[error("{0}")]
    Io(String),
}

#[derive(Debug)]
pub(crate) struct Content {
    pub(crate) document: Result<Document, Unreadable>,
    pub(crate) stamp: Stamp,
}

#[derive(Debug)]
pub(crate) struct File {
    pub(crate) path: String,
    pub(crate) is_symlink: bool,
    /// Apart, so that a file that is never read costs little, and one that moves is not parsed again.
    content: OnceLock<Arc<Content>>,
}

impl Content {
    fn new(path: &str, read: Result<(Vec<u8>, Stamp), Unreadable>, reading: &Reading) -> Self {
        let stamp = read.as_ref().map(|(_, stamp)| *stamp).unwrap_or_default();
        let decoded =
            read.and_then(|(bytes, _)| decode_with(bytes, reading.encoding).map_err(|_| Unreadable::Binary));
        Self {
            document: decoded
                .map(|decoded| Document::new(decoded, reading.format_of(path), reading.options())),
            stamp,
        }
    }
}

impl File {
    /// A file that the source has yet to be asked for.
    pub(crate) fn unread(path: String, is_symlink: bool) -> Self {
        Self { path, is_symlink, content: OnceLock::new() }
    }

    pub(crate) fn from_bytes(
        path: String,
        bytes: Vec<u8>,
        modified: Option<Timestamp>,
        reading: &Reading,
    ) -> Self {
        let stamp = Stamp { modified, size: bytes.len() as u64, ..Stamp::default() };
        let content = Content::new(&path, Ok((bytes, stamp)), reading);
        Self { path, is_symlink: false, content: Arc::new(content).into() }
    }

    /// This file with other text, which takes `size` bytes.
    pub(crate) fn edited(&self, document: Document, size: usize, modified: Timestamp) -> Self {
        let stamp = Stamp { modified: Some(modified), size: size as u64, ..Stamp::default() };
        let content = Arc::new(Content { document: Ok(document), stamp }).into();
        Self { path: self.path.clone(), is_symlink: self.is_symlink, content }
    }

    /// The same content at `path`.
    pub(super) fn moved(&self, path: String, source: Option<&dyn Source>, reading: &Reading) -> Self {
        if reading.format_of(&path) != reading.format_of(&self.path) {
            return self.reread(path, source, reading);
        }
        self.content(source, reading);
        Self { path, is_symlink: self.is_symlink, content: self.content.clone() }
    }

    /// The same content at `path`, to be parsed afresh.
    pub(super) fn reread(&self, path: String, source: Option<&dyn Source>, reading: &Reading) -> Self {
        let Content { document, stamp } = self.content(source, reading);
        let again = |document: &Document| {
            document.reread(reading.format_of(&path), reading.options(), reading.encoding)
        };
        let content = Content { document: document.as_ref().map(again).map_err(Clone::clone), stamp: *stamp };
        Self { path, is_symlink: self.is_symlink, content: Arc::new(content).into() }
    }

    pub(crate) fn loaded(&self) -> Option<&Content> {
        self.content.get().map(Arc::as_ref)
    }

    pub(super) fn content(&self, source: Option<&dyn Source>, reading: &Reading) -> &Content {
        self.content.get_or_init(|| {
            let read = source
                .ok_or(Unreadable::Irregular)
                .and_then(|source| source.read(&self.path, reading.limits.note_bytes));
            Arc::new(Content::new(&self.path, read, reading))
        })
    }
}
