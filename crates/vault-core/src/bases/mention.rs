//! The files, folders, tags and properties that a query names.

use super::definition::{Definition, Written};
use super::lexer::is_word_char;
use super::syntax::{Expr, Kind};
use crate::base::text::{Span, slice};
use crate::note::wikilink;

/// Bare words that are not properties, or are not everywhere.
const RESERVED: [&str; 11] =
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

fn quoted(text: &str, quote: char) -> String {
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
                Ok(expression) => {
                    let bound = if is_summary { vec!["values"] } else { Vec::new() };
                    Finder { holder: &formula.written, bound, found: &mut all }.visit(expression);
                }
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

struct Finder<'f, 'q> {
    holder: &'q Written,
    /// The names that are variables here.
    bound: Vec<&'static str>,
    found: &'f mut Vec<Mention<'q>>,
}

/// Whether the expression is a note's properties as a whole.
fn holds_properties(expression: &Expr) -> bool {
    let is_member =
        |(receiver, key): (&Expr, &str)| key == "properties" || (key == "note" && receiver.is_name("this"));
    expression.is_name("note") || expression.member().is_some_and(is_member)
}

fn holds_tags(expression: &Expr) -> bool {
    match (&expression.kind, expression.parts.as_slice()) {
        (Kind::Function(name), [inner]) if name == "list" => holds_tags(inner),
        _ => expression.is_name("tags") || expression.member().is_some_and(|(_, key)| key == "tags"),
    }
}

/// The field of the row's own file that the expression is, if that names the file.
pub(super) fn path_field(expression: &Expr) -> Option<&'static str> {
    let (_, key) = expression.member().filter(|(receiver, _)| receiver.is_name("file"))?;
    ["name", "basename", "path", "folder"].into_iter().find(|field| *field == key)
}

impl Finder<'_, '_> {
    fn add(&mut self, named: Named, name: &str, span: Span, spelling: Spelling) {
        let holder = Some(self.holder);
        self.found.push(Mention { named, name: name.into(), holder, span, spelling, is_used: true });
    }

    /// Visits an expression whose strings, alone or in a list, name things of one kind.
    fn visit_as(&mut self, named: Named, expression: &Expr) {
        match expression.kind {
            Kind::List => expression.parts.iter().for_each(|item| self.visit_as(named, item)),
            Kind::Text(_) => self.add_literal(named, expression),
            _ => self.visit(expression),
        }
    }

    fn add_literal(&mut self, named: Named, literal: &Expr) {
        let (Some(text), written) = (literal.text(), slice(&self.holder.value, &literal.span)) else {
            return;
        };
        let name = match named {
            Named::File if text.contains("://") => return,
            Named::File => wikilink::target(text).split('#').next().unwrap_or_default(),
            Named::Folder => text.trim_matches('/'),
            Named::Tag => text.trim_start_matches('#').trim_end_matches('/'),
            _ => text,
        };
        let quote = written.chars().next().unwrap_or('"');
        let spellings = [quoted(name, quote), name.into()];
        let skipped = 1 + if named == Named::File && text.starts_with("[[") { 2 } else { 0 };
        let found = spellings
            .iter()
            .find_map(|spelled| Some((written.get(skipped..)?.find(spelled)?, spelled.len())));
        match found.map(|(at, length)| (literal.span.start + skipped + at, length)) {
            _ if name.is_empty() => {}
            Some((start, length)) => self.add(named, name, start..start + length, Spelling::Quoted(quote)),
            None if name == text => {
                self.add(named, name, literal.span.start + 1..literal.span.end - 1, Spelling::Quoted(quote))
            }
            None => self.add(Named::Unread, name, literal.span.clone(), Spelling::AsItIs),
        }
    }

    fn visit(&mut self, expression: &Expr) {
        let (span, parts) = (expression.span.clone(), expression.parts.as_slice());
        let mut visited = parts;
        match (&expression.kind, parts) {
            (Kind::Name(name), _) if !RESERVED[..4].contains(&&**name) && !self.bound.contains(&&**name) => {
                self.add(Named::Property, name, span, Spelling::Bare);
            }
            (Kind::Text(text), _) if text.starts_with("[[") && wikilink::inner(text).is_some() => {
                self.add_literal(Named::File, expression);
            }
            (Kind::Text(text), _) => self.add(Named::Literal, text, span, Spelling::AsItIs),
            (Kind::Regex(regex), _) => {
                let words = words(Named::Literal, &regex.written, None).into_iter();
                words.for_each(|word| self.add(Named::Literal, &word.name, span.clone(), Spelling::AsItIs));
            }
            (Kind::Field(_) | Kind::Index, _) if expression.member().is_some() => {
                self.visit_member(expression);
                visited = &parts[..1];
            }
            (Kind::Function(name), [first, ..])
                if ["link", "file", "image"].contains(&&**name) && first.text().is_some() =>
            {
                self.add_literal(Named::File, first);
                visited = &parts[1..];
            }
            (Kind::Method(name), [receiver, body, rest @ ..])
                if ["filter", "map", "reduce"].contains(&&**name) =>
            {
                self.visit(receiver);
                let outer = self.bound.len();
                self.bound.extend(["value", "index"].into_iter().chain((name == "reduce").then_some("acc")));
                self.visit(body);
                self.bound.truncate(outer);
                visited = rest;
            }
            (Kind::Method(name), [receiver, arguments @ ..]) => {
                if let Some(named) = named_by_method(name, receiver) {
                    for argument in arguments {
                        self.visit_as(named, argument);
                    }
                    visited = &parts[..1];
                }
            }
            (Kind::Binary("==" | "!="), [left, right]) => {
                for (side, other) in [(left, right), (right, left)] {
                    let named = path_field(side).map(|field| Named::Text(field, TextTest::Equals));
                    if let Some(named) = named.or(holds_tags(side).then_some(Named::Tag)) {
                        self.visit_as(named, other);
                        return self.visit(side);
                    }
                }
            }
            _ => {}
        }
        visited.iter().for_each(|part| self.visit(part));
    }

    fn visit_member(&mut self, expression: &Expr) {
        let Some((receiver, key)) = expression.member() else { return };
        let named = match receiver.is_name("formula") {
            true => Named::Formula,
            false if holds_properties(receiver) => Named::Property,
            false if receiver.is_name("this") && !["file", "note"].contains(&key) => Named::Property,
            false => return,
        };
        match expression.parts.get(1) {
            Some(literal) => self.add_literal(named, literal),
            None => {
                let dot =
                    self.holder.value[..expression.span.start].rfind('.').unwrap_or(expression.span.start);
                self.add(named, key, dot..expression.span.end, Spelling::Member);
            }
        }
    }
}

/// What the text that is given to a method names.
fn named_by_method(method: &str, receiver: &Expr) -> Option<Named> {
    let test = match method {
        "hasLink" | "linksTo" => return Some(Named::File),
        "inFolder" => return Some(Named::Folder),
        "hasTag" => return Some(Named::Tag),
        "hasProperty" => return Some(Named::Property),
        "contains" | "containsAny" | "containsAll" if holds_tags(receiver) => return Some(Named::Tag),
        "contains" | "containsAny" | "containsAll" => TextTest::Contains,
        "startsWith" => TextTest::StartsWith,
        "endsWith" => TextTest::EndsWith,
        _ => return None,
    };
    Some(Named::Text(path_field(receiver)?, test))
}
