//! Holds a note against the phrases, patterns and operators of a search.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use serde_json::Value;

use super::syntax::{Field, Test};
use super::{Corpus, Keywords, terms};
use crate::base::text::fold::searchable;
use crate::base::text::lines::lines_from;
use crate::base::text::pattern::{GaveUp, Pattern};
use crate::base::text::words::{Term, Token, Tokenizer};
use crate::base::text::{Span, path};
use crate::base::yaml;
use crate::note::block::BlockKind;
use crate::note::{Document, tag};
use crate::vault::{Note, Redacted};

/// One note under test. Whatever is compared by more than whole words is redacted first, or a pattern could spell
/// out a secret a letter at a time.
pub(super) struct Subject<'s> {
    note: Note<'s>,
    document: &'s Document,
    redacted: Redacted<'s>,
    corpus: &'s Corpus,
    keywords: &'s Keywords,
    tokenizer: RefCell<&'s mut Tokenizer>,
    /// The words of each part of the head, and last those of the body.
    words: OnceCell<Vec<Vec<Term>>>,
}

/// What the words of a test are compared with.
#[derive(Clone, Copy)]
enum Scope<'s> {
    /// The words of the whole note.
    Note,
    /// Any part of a text.
    Text(&'s str),
    Tags(&'s [String]),
    Value(&'s Value),
}

type Verdict = Result<bool, GaveUp>;

fn any<T>(items: impl IntoIterator<Item = T>, mut holds: impl FnMut(T) -> Verdict) -> Verdict {
    items.into_iter().map(&mut holds).find(|verdict| *verdict != Ok(false)).unwrap_or(Ok(false))
}

impl<'s> Subject<'s> {
    pub(super) fn new(
        note: Note<'s>,
        corpus: &'s Corpus,
        keywords: &'s Keywords,
        tokenizer: &'s mut Tokenizer,
    ) -> Self {
        let (document, redacted) = (note.document().readable(), note.redacted_readable());
        Self {
            note,
            document,
            redacted,
            corpus,
            keywords,
            tokenizer: tokenizer.into(),
            words: OnceCell::new(),
        }
    }

    pub(super) fn passes(&self, test: &Test) -> Verdict {
        self.holds(test, Scope::Note)
    }

    /// The first place that a phrase, a pattern or an operator on lines has found.
    pub(super) fn place(&self, test: &Test) -> Option<Span> {
        match test {
            Test::All(tests) | Test::Any(tests) => tests.iter().find_map(|test| self.place(test)),
            Test::Text { written, matches_case: true, .. } => {
                self.document.text.find(written.as_str()).map(|at| at..at + written.len())
            }
            Test::Text { written, is_quoted: true, .. } => self.place_of_phrase(&self.sequence(written)),
            Test::Regex(pattern) => {
                let is_shown = |span: &Span| self.redacted.part(span.clone()) == self.document.slice(span);
                pattern
                    .groups(&self.document.text)
                    .map_while(|groups| groups.ok()?.first()?.clone())
                    .find(is_shown)
            }
            Test::Within(Field::Content | Field::Section | Field::Cased(_), inner) => self.place(inner),
            Test::Within(field, inner) => self
                .units(*field)
                .into_iter()
                .find(|unit| self.holds(inner, Scope::Text(&self.redacted.part(unit.clone()))) == Ok(true)),
            Test::Text { .. } | Test::Not(_) | Test::Property { .. } => None,
        }
    }

    fn holds(&self, test: &Test, scope: Scope<'_>) -> Verdict {
        match test {
            Test::All(tests) => any(tests, |test| Ok(!self.holds(test, scope)?)).map(|fails| !fails),
            Test::Any(tests) => any(tests, |test| self.holds(test, scope)),
            Test::Not(test) => Ok(!self.holds(test, scope)?),
            Test::Text { written, is_quoted, matches_case } => Ok(match scope {
                Scope::Note => self.has_phrase(&self.sequence(written)),
                Scope::Text(text) => folded(text, *matches_case).contains(&*folded(written, *matches_case)),
                Scope::Tags(tags) => tags.iter().any(|own| tag::is_within(own, written)),
                Scope::Value(value) => value_fits(value, written, *is_quoted, *matches_case),
            }),
            Test::Regex(pattern) => any(self.texts(scope), |text| pattern.is_match(&text)),
            Test::Within(Field::File, test) => {
                self.holds(test, Scope::Text(path::file_name(self.note.path())))
            }
            Test::Within(Field::Path, test) => self.holds(test, Scope::Text(self.note.path())),
            Test::Within(Field::Cased(_), test) => match scope {
                Scope::Note => self.holds(test, Scope::Text(&self.texts(scope).join("\n"))),
                narrower => self.holds(test, narrower),
            },
            Test::Within(Field::Tag, test) => self.holds(test, Scope::Tags(&self.redacted.tags())),
            Test::Within(field, test) => {
                any(self.units(*field), |unit| self.holds(test, Scope::Text(&self.redacted.part(unit))))
            }
            Test::Property { name, value: test } => match (self.note.value_at(name), test) {
                (Some(value), Some(test)) => self.holds(test, Scope::Value(&self.redacted.value(value))),
                (value, _) => Ok(value.is_some()),
            },
        }
    }

    /// What a pattern is tried on.
    fn texts(&self, scope: Scope<'_>) -> Vec<String> {
        match scope {
            Scope::Note => vec![self.note.name().to_owned(), self.redacted.text()],
            Scope::Text(text) => vec![text.to_owned()],
            Scope::Tags(tags) => tags.iter().flat_map(|tag| [tag.clone(), format!("#{tag}")]).collect(),
            Scope::Value(value) => yaml::scalars_within(value),
        }
    }

    /// The parts of the text, one of which must pass.
    fn units(&self, field: Field) -> Vec<Span> {
        let (document, end) = (self.document, self.document.text.len());
        match field {
            Field::File | Field::Path | Field::Tag | Field::Cased(_) => Vec::new(),
            Field::Content => vec![Span { start: 0, end }],
            Field::Line => lines_from(&document.text, 0).collect(),
            Field::Block => {
                let holds_text = |kind| {
                    use BlockKind::{Callout, Footnote, List, ListItem, Quote, Table, TableCell};
                    !matches!(kind, Callout | Footnote | List | ListItem | Quote | Table | TableCell)
                };
                let blocks = document.blocks().iter().filter(|block| holds_text(block.kind));
                blocks.map(|block| block.span.clone()).collect()
            }
            Field::Section => {
                let starts = document.sections().iter().map(|section| section.span.start);
                let edges: Vec<_> = [document.body_start()].into_iter().chain(starts).chain([end]).collect();
                edges.windows(2).map(|pair| pair[0]..pair[1]).collect()
            }
            Field::Task(is_done) => {
                let fits = |mark: char| is_done.is_none_or(|is_done| is_done == (mark != ' '));
                let tasks = document
                    .items()
                    .iter()
                    .filter(|item| item.checkbox.as_ref().is_some_and(|it| fits(it.mark)));
                tasks.map(|item| item.text.clone()).collect()
            }
        }
    }

    fn has_phrase(&self, phrase: &[Term]) -> bool {
        let is_held = |term: &Term| self.corpus.holding(*term).of(self.note.id()).is_some();
        if let [word] = phrase {
            return is_held(word) || self.keywords.stand_ins_for(*word).any(|term| is_held(&term));
        }
        let words = || {
            let head = terms::head(self.note);
            let texts = head.iter().map(|(_, text)| text.as_str()).chain([self.document.body_text()]);
            texts.map(|text| self.sequence(text)).collect()
        };
        // Signs alone, such as `"->"`, are no phrase.
        phrase.is_empty()
            || (phrase.iter().all(is_held)
                && self
                    .words
                    .get_or_init(words)
                    .iter()
                    .any(|text| text.windows(phrase.len()).any(|run| run == phrase)))
    }

    fn place_of_phrase(&self, phrase: &[Term]) -> Option<Span> {
        let (mut recent, mut found) = (std::collections::VecDeque::<Token>::new(), None);
        self.tokenizer.borrow_mut().each_token(self.document.body_text(), &mut |token| {
            if token.is_read() && found.is_none() && phrase.len() > 1 {
                let end = token.span.end;
                recent.push_back(token);
                recent.drain(..recent.len().saturating_sub(phrase.len()));
                let is_phrase = recent.iter().map(|token| &token.term).eq(phrase);
                found = recent.front().filter(|_| is_phrase).map(|first| first.span.start..end);
            }
        });
        found.map(|span| self.document.body_start() + span.start..self.document.body_start() + span.end)
    }

    /// The terms of `text` as they are read, one after another.
    fn sequence(&self, text: &str) -> Vec<Term> {
        let mut terms = Vec::new();
        self.tokenizer
            .borrow_mut()
            .each_token(text, &mut |token| terms.extend(token.is_read().then_some(token.term)));
        terms
    }
}

fn folded(text: &str, matches_case: bool) -> Cow<'_, str> {
    if matches_case { text.into() } else { searchable(text) }
}

/// A list fits if any of its items does.
fn value_fits(value: &Value, written: &str, is_quoted: bool, matches_case: bool) -> bool {
    if written == "null" && !is_quoted {
        return value.is_null();
    }
    let (bound, wanted) = (written.trim_start_matches(['<', '>', '=']), folded(written, matches_case));
    let sign = &written[..written.len() - bound.len()];
    yaml::scalars_within(value).iter().any(|own| {
        // ISO dates are in order as text.
        let is_date =
            |text: &str| text.len() >= 7 && text.as_bytes()[4] == b'-' && text.starts_with(char::is_numeric);
        let order = match (own.parse::<f64>(), bound.parse::<f64>()) {
            (Ok(own), Ok(bound)) => own.partial_cmp(&bound),
            _ => own.get(..bound.len()).filter(|_| is_date(own) && is_date(bound)).map(|own| own.cmp(bound)),
        };
        match sign {
            "<" => order.is_some_and(|order| order.is_lt()),
            "<=" => order.is_some_and(|order| order.is_le()),
            ">" => order.is_some_and(|order| order.is_gt()),
            ">=" => order.is_some_and(|order| order.is_ge()),
            _ if is_quoted => folded(own, matches_case) == wanted,
            // `[rating:5]` is not 15.
            "" if value.is_number() && order.is_some() => order.is_some_and(|order| order.is_eq()),
            _ => folded(own, matches_case).contains(&*wanted),
        }
    })
}

impl Test {
    /// The patterns that are looked for in the text.
    pub(super) fn patterns(&self) -> Vec<&Pattern> {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.iter().flat_map(Self::patterns).collect(),
            Self::Within(field, test) if field.is_text() => test.patterns(),
            Self::Regex(pattern) => vec![pattern],
            _ => Vec::new(),
        }
    }
}

impl Field {
    /// Whether it is a part of what the note says.
    pub(super) fn is_text(self) -> bool {
        !matches!(self, Self::File | Self::Path | Self::Tag)
    }
}
