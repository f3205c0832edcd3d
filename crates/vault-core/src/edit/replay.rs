//! Runs a plan in memory, to learn its net effect and whether it still fits. Previews and the applier share it.

use super::overlay::Overlay;
use super::{Plan, Replacement, Step, check_path, spliced};
use crate::base::text::code_page::CodePage;
use crate::base::text::encoding::{Encoding, decode_with};
use crate::base::text::sha256;
use crate::{Error, ErrorKind, Result, TextEdit, Vault};

/// The files that a plan starts from.
pub(crate) trait Files {
    fn exists(&self, path: &str) -> bool;
    fn read(&self, path: &str) -> Result<Vec<u8>>;
}

/// One net effect. Rewrites come first, at the paths that the files start with; the rest keep their order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Effect {
    /// No `before` makes a file, and no `after` removes one.
    Write {
        path: String,
        before: Option<Vec<u8>>,
        after: Option<Vec<u8>>,
    },
    Rename {
        from: String,
        to: String,
    },
}

#[derive(Debug, Clone, Copy)]
enum State {
    Removed,
    /// The index of the rewrite that holds its content.
    Rewritten(usize),
    /// The index of the effect that makes it.
    Created(usize),
}

struct Replay<'f> {
    files: &'f dyn Files,
    overlay: Overlay<State>,
    rewrites: Vec<Effect>,
    others: Vec<Effect>,
}

pub(crate) fn stale(path: &str) -> Error {
    ErrorKind::StalePlan
        .because(format!("`{path}` changed after this change was planned; nothing was written, so try again"))
}

pub(crate) fn occupied(path: &str) -> Error {
    ErrorKind::AlreadyExists
        .because(format!("`{path}` already exists, and is never overwritten; choose another name"))
}

/// `bytes` with `edits` made in their text, in the same encoding. `page` names it, if it is a legacy one.
fn edited(path: &str, bytes: Vec<u8>, edits: &[TextEdit], page: Option<&String>) -> Result<Vec<u8>> {
    let page = page
        .cloned()
        .map(CodePage::try_from)
        .transpose()
        .map_err(|cause| ErrorKind::InvalidArgument.because(cause))?;
    let decoded =
        decode_with(bytes, page).ok().filter(|decoded| decoded.lossless).ok_or_else(|| undecodable(path))?;
    let replacements: Vec<_> = edits.iter().map(Replacement::from).collect();
    let text = spliced(&decoded.text, &replacements).ok_or_else(|| misfit(path))?;
    Ok(encoded(path, decoded.encoding, &text)?.0)
}

/// The bytes of `text`, and the encoding that they will be read in.
pub(super) fn encoded(path: &str, encoding: Encoding, text: &str) -> Result<(Vec<u8>, Encoding)> {
    let refuse = |what: String| {
        let encoding = encoding.name();
        ErrorKind::Unencodable
            .because(format!("`{path}` is {encoding}, which cannot hold {what}; save it as UTF-8 first"))
    };
    let bytes = encoding.encode(text).map_err(|c| refuse(format!("`{c}`")))?;
    // Legacy bytes can happen to spell valid UTF-8, and would then be read as other text.
    match decode_with(bytes.clone(), encoding.code_page()) {
        Ok(again) if again.text == text => Ok((bytes, again.encoding)),
        _ => Err(refuse("this text".into())),
    }
}

pub(super) fn misfit(path: &str) -> Error {
    ErrorKind::InvalidArgument.because(format!("the edits to `{path}` overlap or do not fit"))
}

pub(crate) fn undecodable(path: &str) -> Error {
    ErrorKind::InvalidNote
        .because(format!("`{path}` holds bytes that are not text, which an edit would lose; repair it first"))
}

impl Plan {
    pub(crate) fn effects(&self, files: &dyn Files) -> Result<Vec<Effect>> {
        let mut replay = Replay { files, overlay: Overlay::new(), rewrites: Vec::new(), others: Vec::new() };
        for step in &self.steps {
            step.paths().try_for_each(check_path)?;
            replay.step(step)?;
        }
        replay
            .rewrites
            .retain(|effect| !matches!(effect, Effect::Write { before, after, .. } if before == after));
        replay.rewrites.append(&mut replay.others);
        Ok(replay.rewrites)
    }

    /// The change as a unified diff against the vault that it was planned on, with secrets redacted.
    pub fn diff(&self, vault: &Vault) -> Result<String> {
        // A file in a folder that is not listed is known only to the draft that looked for it.
        let mut known = std::borrow::Cow::Borrowed(vault);
        for step in &self.steps {
            if let Step::Edit { path, .. } = step
                && !vault.is_file(path)
                && vault.exists(path)
            {
                known.to_mut().notice(path)?;
            }
        }
        Ok(super::diff::unified(&self.effects(&*known)?, &vault.config().secrets, vault.config().encoding))
    }
}

impl Step {
    /// What this step makes of the content of its file, for a host that does its own writing. Only an edit
    /// changes it.
    ///
    /// ```
    /// # use vault_core::Step;
    /// let step: Step = serde_json::from_str(r#"{"kind": "remove", "path": "a.md", "hash": "00"}"#)?;
    /// assert_eq!(step.apply_to("newer text").unwrap_err().code(), "stale-plan");
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `bytes` are not what the step was made from, or it expects no file at all.
    pub fn apply_to(&self, bytes: impl Into<Vec<u8>>) -> Result<Vec<u8>> {
        let bytes = bytes.into();
        match self {
            Self::Create { path, .. } => Err(occupied(path)),
            Self::Edit { path, hash, .. }
            | Self::Remove { path, hash }
            | Self::Move { from: path, hash: Some(hash), .. }
                if sha256(&bytes) != *hash =>
            {
                Err(stale(path))
            }
            Self::Edit { path, edits, encoding, .. } => edited(path, bytes, edits, encoding.as_ref()),
            Self::Remove { .. } | Self::Move { .. } => Ok(bytes),
        }
    }
}

impl Files for Vault {
    fn exists(&self, path: &str) -> bool {
        Vault::exists(self, path)
    }

    fn read(&self, path: &str) -> Result<Vec<u8>> {
        self.bytes_at(path)
    }
}

impl Replay<'_> {
    fn exists(&self, path: &str) -> bool {
        match self.overlay.get(path) {
            Some(state) => !matches!(state, State::Removed),
            None => self.overlay.origin(path).is_some_and(|origin| self.files.exists(&origin)),
        }
    }

    /// The present content of the file at `path`, which must have this hash.
    fn content(&mut self, path: &str, hash: &str) -> Result<&mut Vec<u8>> {
        if self.overlay.get(path).is_none() {
            let origin = self
                .overlay
                .origin(path)
                .filter(|origin| self.files.exists(origin))
                .ok_or_else(|| stale(path))?;
            let bytes = self.files.read(&origin)?;
            self.overlay.set(path, State::Rewritten(self.rewrites.len()));
            self.rewrites.push(Effect::Write {
                path: origin,
                before: Some(bytes.clone()),
                after: Some(bytes),
            });
        }
        let effect = match self.overlay.get(path) {
            Some(State::Rewritten(number)) => self.rewrites.get_mut(*number),
            Some(State::Created(number)) => self.others.get_mut(*number),
            _ => None,
        };
        match effect {
            Some(Effect::Write { after: Some(bytes), .. }) if sha256(bytes) == hash => Ok(bytes),
            _ => Err(stale(path)),
        }
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        match step {
            Step::Create { path, .. } if self.exists(path) => return Err(occupied(path)),
            Step::Create { path, text } => {
                self.overlay.set(path, State::Created(self.others.len()));
                self.others.push(Effect::Write {
                    path: path.clone(),
                    before: None,
                    after: Some(text.clone().into_bytes()),
                });
            }
            Step::Edit { path, hash, edits, encoding } => {
                let content = self.content(path, hash)?;
                *content = edited(path, std::mem::take(content), edits, encoding.as_ref())?;
            }
            Step::Remove { path, hash } => {
                let before = Some(self.content(path, hash)?.clone());
                self.overlay.set(path, State::Removed);
                self.others.push(Effect::Write { path: path.clone(), before, after: None });
            }
            Step::Move { from, to, hash } => {
                match hash {
                    Some(hash) => drop(self.content(from, hash)?),
                    None if !self.exists(from) => return Err(stale(from)),
                    None => {}
                }
                // Where case is ignored, a file seems to be in the way of its own new spelling.
                if self.exists(to) && !is_respelling(from, to) {
                    return Err(occupied(to));
                }
                self.overlay.rename(from, to);
                self.others.push(Effect::Rename { from: from.clone(), to: to.clone() });
            }
        }
        Ok(())
    }
}

/// Whether two paths differ only in ways that some file systems ignore.
pub(crate) fn is_respelling(from: &str, to: &str) -> bool {
    from != to && crate::base::text::fold::fold(from) == crate::base::text::fold::fold(to)
}
