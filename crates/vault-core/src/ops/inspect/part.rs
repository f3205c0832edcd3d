//! Finds the part of a note that a request names, and tells whether the note is still as it was read.

use crate::base::text::lines::lines_from;
use crate::base::text::{Span, fuzzy, sha256, slice};
use crate::note::Document;
use crate::note::block::Block;
use crate::note::section::Section;
use crate::vault::Note;
use crate::{ErrorKind, Result};

/// The least of a hash that may stand for it.
const SHORTEST_HASH: usize = 8;

impl<'v> Note<'v> {
    /// The number of the heading that `name` stands for.
    pub(crate) fn heading_number(self, name: &str) -> Result<usize> {
        let (path, document) = (self.path(), self.vault().editable(self.path())?);
        let bare =
            Some(name.trim_start_matches('#')).filter(|rest| rest.starts_with(' ')).unwrap_or(name).trim();
        let mut exact = document.heading_texts().enumerate().filter(|(_, text)| *text == bare);
        let named = document.headings_named(name, false).and_then(|numbers| {
            let own_name =
                if numbers.len() > 1 { name.rsplit('#').next()? } else { bare.trim_start_matches('#') };
            numbers
                .last()
                .copied()
                .filter(|last| has_same_signs(own_name, document.heading_text(*last).unwrap_or_default()))
        });
        let is_repeated = || document.anchors().headings_called(bare) > 1;
        match (exact.next(), exact.next(), named) {
            (Some((number, _)), None, _) => Ok(number),
            (None, _, Some(number)) if !is_repeated() => Ok(number),
            (None, _, None) => {
                let hint = fuzzy::hint(name, document.heading_texts());
                let hint = if hint.is_empty() {
                    "; `vaultmd show` lists them".into()
                } else {
                    self.redacted().redact(&hint)
                };
                Err(ErrorKind::NotFound.because(format!("`{path}` has no heading `{name}`{hint}")))
            }
            _ => Err(ErrorKind::Ambiguous.because(format!(
                "`{path}` has several headings `{bare}`; name the one above it too, as in `Outer#{bare}`"
            ))),
        }
    }

    pub(crate) fn section_named(self, name: &str) -> Result<&'v Section> {
        let heading = self.document().body().headings.get(self.heading_number(name)?);
        let mut sections = self.document().sections().iter();
        sections.find(|section| heading.is_some_and(|heading| heading.span == section.title)).ok_or_else(
            || {
                ErrorKind::NotFound.because(format!(
                    "the heading `{name}` of `{}` is in a `%%` comment, and starts no section",
                    self.path()
                ))
            },
        )
    }

    /// The block with this id, given with or without its `^`.
    pub(crate) fn block_named(self, id: &str) -> Result<&'v Block> {
        let (path, document) = (self.path(), self.vault().editable(self.path())?);
        let id = id.trim().trim_start_matches(['#', '^']);
        let id_of = |block: &Block| block.id.as_ref().map(|span| document.slice(span));
        let mut found = document
            .blocks()
            .iter()
            .filter(|block| id_of(block).is_some_and(|own| own.eq_ignore_ascii_case(id)));
        match (found.next(), found.next()) {
            (Some(block), None) => Ok(block),
            (Some(_), Some(_)) => {
                Err(ErrorKind::Ambiguous.because(format!("`{path}` has several blocks `^{id}`")))
            }
            (None, _) => {
                let hint = fuzzy::hint(id, document.blocks().iter().filter_map(id_of));
                Err(ErrorKind::NotFound.because(format!("`{path}` has no block `^{id}`{hint}")))
            }
        }
    }

    /// The SHA-256 of the file.
    pub(crate) fn hash(self) -> Result<String> {
        let document = self.vault().editable(self.path())?;
        Ok(sha256(&document.bytes().unwrap_or_else(|| document.text.clone().into_bytes())))
    }

    /// Refuses if the file does not have the `expected` hash, or one that starts so.
    pub(crate) fn check_hash(self, expected: Option<&str>) -> Result<()> {
        match expected.map(|hash| hash.trim().to_ascii_lowercase()) {
            Some(hash) if hash.len() < SHORTEST_HASH => {
                Err(ErrorKind::InvalidArgument.because(format!("`{hash}` is not a hash that `read` gave")))
            }
            Some(hash) if !self.hash()?.starts_with(&hash) => Err(outdated(self.path())),
            _ => Ok(()),
        }
    }
}

/// A link takes `C++` for `C`, but an edit must not. Only markup, and what a link cannot hold, may be left out.
fn has_same_signs(name: &str, heading: &str) -> bool {
    let mut given = name.chars().filter(char::is_ascii_punctuation).peekable();
    let mut signs = heading.chars().filter(char::is_ascii_punctuation);
    signs.all(|sign| given.next_if_eq(&sign).is_some() || "*_`=~:|^[]\\%?!.,()".contains(sign))
        && given.next().is_none()
}

pub(crate) fn outdated(path: &str) -> crate::Error {
    ErrorKind::StalePlan.because(format!("`{path}` has changed since it was read; read it again"))
}

/// The whole lines that `A..B`, `A..`, `..B` or `A` stands for. They count from 1, and include both ends.
pub(super) fn lines_named(path: &str, document: &Document, range: &str) -> Result<Span> {
    let (first, last) = range.split_once("..").or(range.split_once('-')).unwrap_or((range, range));
    let number = |text: &str, absent: usize| {
        if text.trim().is_empty() { Some(absent) } else { text.trim().parse().ok() }
    };
    let Some((first, last)) =
        number(first, 1).zip(number(last, usize::MAX)).filter(|(a, b)| (1..=*b).contains(a))
    else {
        return Err(
            ErrorKind::InvalidArgument.because(format!("`{range}` is not a range of lines such as 10..20"))
        );
    };
    let start_of = |skipped: usize| lines_from(&document.text, 0).nth(skipped).map(|line| line.start);
    let start = start_of(first - 1).or((first == 1).then_some(0)).ok_or_else(|| {
        ErrorKind::NotFound
            .because(format!("`{path}` ends at line {}", lines_from(&document.text, 0).count()))
    })?;
    Ok(start..start_of(last).unwrap_or(document.text.len()))
}

/// `text` without `margin` at the start of its later lines.
pub(crate) fn without_margin(text: &str, margin: &str) -> String {
    let (mut bare, mut done) = (String::new(), 0);
    for line in lines_from(text, 0).skip(1) {
        let shared =
            slice(text, &line).bytes().zip(margin.bytes()).take_while(|(one, other)| one == other).count();
        bare += &text[done..line.start];
        done = line.start + shared;
    }
    bare + &text[done..]
}
