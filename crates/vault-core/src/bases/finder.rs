//! Walks an expression for what it names.

use super::definition::Written;
use super::mention::{Mention, Named, RESERVED, Spelling, TextTest, quoted, words};
use super::syntax::{Expr, Kind};
use crate::base::text::{Span, slice};
use crate::note::wikilink;

/// In a summary, `values` is no property.
pub(super) fn mentions_in<'q>(expression: &Expr, holder: &'q Written, is_summary: bool) -> Vec<Mention<'q>> {
    let mut finder =
        Finder { holder, bound: Vec::from_iter(is_summary.then_some("values")), found: Vec::new() };
    finder.visit(expression);
    finder.found
}

struct Finder<'q> {
    holder: &'q Written,
    /// The names that are variables here.
    bound: Vec<&'static str>,
    found: Vec<Mention<'q>>,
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

impl Finder<'_> {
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
