//! The files, folders, tags and properties that a query names.

use super::definition::{Definition, Written};
use super::finder::mentions_in;
use super::lexer::is_word_char;
use crate::base::text::{Span, slice};

/// Bare words that are not properties, or are not everywhere.
pub(super) const RESERVED: [&str; 11] =
    ["file", "note", "formula", "this", "true", "false", "null", "value", "values", "index", "acc"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    /// As a link would name it.
    File,
    Folder,
    /// The path of a folder or of a note, as in Dataview.
    Place,
    Tag,
    Property,
    /// What may be a property, as far as anything shows.
    Word,
    /// A word after `#` in a Dataview query, outside its source.
    Hashed,
    /// A string or a regular expression whose use is not known.
    Literal,
    /// A word of a text that cannot be parsed, and so may be anything.
    Unread,
    Formula,
    /// Text that a file's `name`, `basename`, `path` or `folder` is tested for.
    Text(&'static str, TextTest),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TextTest {
    Equals,
    StartsWith,
    EndsWith,
    Contains,
}

impl Named {
    pub(crate) fn is_certain(self) -> bool {
        !matches!(self, Self::Word | Self::Hashed | Self::Literal | Self::Unread)
    }
}

/// How a name is written, and so how another must be.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Spelling {
    AsItIs,
    /// `rating`
    Bare,
    /// `.rating`
    Member,
    /// A whole column's id, without `note.`.
    Column,
    /// Within a string that has this quote.
    Quoted(char),
}

#[derive(Debug, Clone)]
pub(crate) struct Mention<'q> {
    pub(crate) named: Named,
    pub(crate) name: String,
    /// The string of a base that holds it. Without one it stands in the query's source.
    pub(crate) holder: Option<&'q Written>,
    /// In the holder's value.
    pub(crate) span: Span,
    pub(super) spelling: Spelling,
    /// Whether rows depend on it, or it is shown; a column's width or heading outlives its column.
    pub(crate) is_used: bool,
}

pub(super) fn quoted(text: &str, quote: char) -> String {
    text.replace('\\', r"\\").replace(quote, &format!("\\{quote}"))
}

impl Mention<'_> {
    /// Whether it stands in a base's expression that has this word.
    pub(crate) fn is_beside(&self, word: &str) -> bool {
        self.holder.is_some_and(|holder| holder.value.contains(word))
    }

    /// What must stand at `span` to name `new` instead.
    pub(crate) fn respelled(&self, new: &str) -> String {
        let is_word = new.chars().all(is_word_char) && !new.starts_with(|c: char| c.is_ascii_digit());
        match self.spelling {
            Spelling::Bare if !is_word || RESERVED.contains(&new) => {
                format!("note[\"{}\"]", quoted(new, '"'))
            }
            Spelling::Member if !is_word => format!("[\"{}\"]", quoted(new, '"')),
            Spelling::Member => format!(".{new}"),
            Spelling::Column if new.contains('.') => format!("note.{new}"),
            Spelling::Quoted(quote) => quoted(new, quote),
            _ => new.into(),
        }
    }
}

impl Definition {
    pub(super) fn mentions(&self) -> Vec<Mention<'_>> {
        let mut all = Vec::new();
        for (formula, is_summary) in self.expressions() {
            match &formula.parsed {
                Ok(expression) => all.extend(mentions_in(expression, &formula.written, is_summary)),
                Err(_) => all.extend(words(Named::Unread, &formula.written.value, Some(&formula.written))),
            }
        }
        for (column, is_used) in &self.columns {
            let (named, name, spelling) = match column.value.split_once('.') {
                Some(("file", _)) => continue,
                Some(("formula", name)) => (Named::Formula, name, Spelling::AsItIs),
                Some(("note", name)) => (Named::Property, name, Spelling::AsItIs),
                _ => (Named::Property, column.value.as_str(), Spelling::Column),
            };
            let span = column.value.len() - name.len()..column.value.len();
            all.push(Mention {
                named,
                name: name.into(),
                holder: Some(column),
                span,
                spelling,
                is_used: *is_used,
            });
        }
        all.extend(
            self.options
                .iter()
                .map(|option| word(Named::Word, &option.value, 0..option.value.len(), Some(option))),
        );
        all
    }
}

pub(super) fn word<'q>(named: Named, text: &str, span: Span, holder: Option<&'q Written>) -> Mention<'q> {
    let name = slice(text, &span).into();
    Mention { named, name, holder, span, spelling: Spelling::AsItIs, is_used: true }
}

/// The words of a text whose syntax is not known.
pub(super) fn words<'q>(named: Named, text: &str, holder: Option<&'q Written>) -> Vec<Mention<'q>> {
    let (mut all, mut at) = (Vec::new(), 0);
    for part in text.split_inclusive(|c: char| !is_word_char(c) && c != '-') {
        let length = part.trim_end_matches(|c: char| !is_word_char(c)).len();
        let named = if named == Named::Word && text[..at].ends_with('#') { Named::Hashed } else { named };
        all.extend((length > 0).then(|| word(named, text, at..at + length, holder)));
        at += part.len();
    }
    all
}
