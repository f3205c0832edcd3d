//! Reads a search in Obsidian's syntax. What only looks like it, as in a plain question, stays words.

use crate::base::text::pattern::Pattern;
use crate::base::text::words::is_stop_word;
use crate::{ErrorKind, Result};

const DEEPEST: usize = 32;
const QUESTION_WORDS: &str = "how what when where which who why should can could do does did is are";
/// What a sentence may put right after an operator's value.
const PUNCTUATION: [char; 7] = ['?', '？', '!', '.', ',', ';', '。'];
const QUOTES: [char; 3] = ['"', '“', '”'];

/// What a note is asked.
#[derive(Debug)]
pub(super) enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    Text { written: String, is_quoted: bool, matches_case: bool },
    Regex(Pattern),
    Within(Field, Box<Test>),
    Property { name: String, value: Option<Box<Test>> },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    File,
    Path,
    Tag,
    Content,
    Line,
    Block,
    Section,
    /// Any task, or those that are done or are not.
    Task(Option<bool>),
    /// Wherever the test stands, with letter case matched or not.
    Cased(bool),
}

const FIELDS: [(&str, Field); 12] = [
    ("file", Field::File),
    ("path", Field::Path),
    ("tag", Field::Tag),
    ("content", Field::Content),
    ("line", Field::Line),
    ("block", Field::Block),
    ("section", Field::Section),
    ("task", Field::Task(None)),
    ("task-todo", Field::Task(Some(false))),
    ("task-done", Field::Task(Some(true))),
    ("match-case", Field::Cased(true)),
    ("ignore-case", Field::Cased(false)),
];

struct Parser<'q> {
    rest: &'q str,
    has_property: &'q dyn Fn(&str) -> bool,
    /// Whether a note holds a text as it is written.
    has_text: &'q dyn Fn(&str) -> bool,
    /// Whether it ends with `?`, and whether it does that or at least starts as a question does.
    is_question: bool,
    is_prose: bool,
    /// The bare word just before.
    last_word: &'q str,
    /// Whether a `-5` here is a number, as at the start or after "at".
    expects_number: bool,
    matches_case: bool,
    depth: usize,
    notices: Vec<String>,
}

/// The test, and remarks on what was not read as the asker may have meant it.
pub(super) fn parse(
    query: &str,
    has_property: &dyn Fn(&str) -> bool,
    has_text: &dyn Fn(&str) -> bool,
) -> Result<(Test, Vec<String>)> {
    let is_question = query.trim_end().ends_with(['?', '？']);
    let opens_question = |word: &str| QUESTION_WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let mut words = query.split_whitespace();
    let mut parser = Parser {
        rest: query,
        has_property,
        has_text,
        is_question,
        is_prose: is_question || (words.next().is_some_and(opens_question) && words.nth(3).is_some()),
        last_word: "",
        expects_number: query.split_whitespace().nth(1).is_none(),
        matches_case: false,
        depth: 0,
        notices: Vec::new(),
    };
    let test = parser.alternatives(false)?;
    parser.notices.dedup();
    Ok((test, parser.notices))
}

impl<'q> Parser<'q> {
    /// Reads to the end or, if `is_in_group`, past the closing parenthesis. A missing one is taken as meant.
    fn alternatives(&mut self, is_in_group: bool) -> Result<Test> {
        let (mut branches, mut tests) = (Vec::new(), Vec::new());
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || (is_in_group && self.skip(")")) {
                break;
            }
            match self
                .rest
                .strip_prefix("OR")
                .filter(|next| next.starts_with(|c: char| c.is_whitespace() || c == '('))
            {
                Some(next) if self.is_prose && self.depth == 0 => self.rest = next,
                Some(next) => {
                    self.rest = next;
                    branches.extend((!tests.is_empty()).then(|| Test::All(std::mem::take(&mut tests))));
                }
                None => tests.push(self.test(is_in_group)?),
            }
        }
        if branches.is_empty() {
            return Ok(Test::All(tests));
        }
        branches.extend((!tests.is_empty()).then_some(Test::All(tests)));
        Ok(Test::Any(branches))
    }

    fn test(&mut self, is_in_group: bool) -> Result<Test> {
        self.depth += 1;
        let special = if self.depth < DEEPEST { self.special(is_in_group)? } else { None };
        self.depth -= 1;
        if let Some(test) = special {
            (self.expects_number, self.last_word) = (false, "");
            return Ok(test);
        }
        let word = self.word(is_in_group);
        self.last_word = word;
        self.expects_number =
            is_stop_word(&word.to_lowercase()) || ["below", "above", "under"].contains(&word);
        Ok(Test::Text { written: word.to_owned(), is_quoted: false, matches_case: self.matches_case })
    }

    /// Anything but a word.
    fn special(&mut self, is_in_group: bool) -> Result<Option<Test>> {
        if self.is_negation() && !self.is_flag() {
            self.skip("-");
            return Ok(Some(Test::Not(Box::new(self.test(is_in_group)?))));
        }
        if self.skip("(") {
            return self.alternatives(true).map(Some);
        }
        if let Some((phrase, rest)) = self.rest.strip_prefix(QUOTES).and_then(|inner| up_to(inner, &QUOTES)) {
            self.rest = rest;
            let written = phrase.replace("\\\"", "\"");
            return Ok(Some(Test::Text { written, is_quoted: true, matches_case: self.matches_case }));
        }
        if let Some((source, rest)) = regex_at(self.rest) {
            self.rest = rest;
            let pattern = Pattern::of_javascript(source, if self.matches_case { "m" } else { "im" });
            let unfit =
                |cause| ErrorKind::InvalidArgument.because(format!("in the query's `/{source}/`: {cause}"));
            return Ok(Some(Test::Regex(pattern.map_err(unfit)?)));
        }
        if self.rest.starts_with('[') { self.property() } else { self.operator(is_in_group) }
    }

    /// `--force` and the `-5` of "at -5 degrees" are things to look for.
    fn is_negation(&self) -> bool {
        let Some(next) = self.rest.strip_prefix('-') else { return false };
        match next.chars().next() {
            Some('0'..='9') => !self.expects_number && !self.is_question,
            Some('/') => regex_at(next).is_some(),
            Some(c) => c.is_alphabetic() || QUOTES.contains(&c) || "([#".contains(c),
            None => false,
        }
    }

    /// Whether the `-jar` of `java -jar` is a word, as it is in a question. Elsewhere that may have been meant.
    fn is_flag(&mut self) -> bool {
        let flag =
            self.rest.split(char::is_whitespace).next().unwrap_or_default().trim_end_matches(PUNCTUATION);
        let is_bare = flag.chars().all(|c| c.is_alphanumeric() || c == '-');
        if !is_bare || self.last_word.is_empty() || self.depth > 1 {
            return false;
        }
        let command = format!("{} {flag}", self.last_word);
        if !self.is_question && (self.has_text)(&command) {
            self.notices
                .push(format!("`{flag}` leaves out the notes with that word; to find `{command}`, quote it"));
        }
        self.is_question
    }

    fn operator(&mut self, is_in_group: bool) -> Result<Option<Test>> {
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).unwrap_or(0);
        let (written, rest) = self.rest.split_at(length);
        let Some(operand) =
            rest.strip_prefix(':').filter(|rest| !rest.starts_with(':') && !rest.starts_with("//"))
        else {
            return Ok(None);
        };
        let name = written.to_lowercase();
        let field = FIELDS.iter().find(|(known, _)| *known == name).map(|(_, field)| *field);
        let operand =
            if field == Some(Field::Tag) && operand.starts_with(" #") { &operand[1..] } else { operand };
        let is_attached = operand.starts_with(|c: char| !c.is_whitespace() && c != ')');
        let Some(field) = field else {
            self.notices.extend(self.instead_of(&name).filter(|_| is_attached));
            return Ok(None);
        };
        if !is_attached {
            let notice =
                format!("`{name}:` is taken for a word; as an operator, it needs its value right after it");
            self.notices.extend((!self.is_question && name == written).then_some(notice));
            return Ok(None);
        }
        let outside = self.matches_case;
        (self.rest, self.expects_number) = (operand, false);
        self.matches_case = if let Field::Cased(matches_case) = field { matches_case } else { outside };
        self.last_word = "";
        let mut test = self.test(is_in_group)?;
        self.matches_case = outside;
        if let Test::Text { written, is_quoted: false, .. } = &mut test
            && (!field.is_text() || (self.is_question && self.rest.trim().is_empty()))
        {
            let length = written.trim_end_matches(PUNCTUATION).len();
            written.truncate(if length == 0 { written.len() } else { length });
        }
        Ok(Some(Test::Within(field, Box::new(test))))
    }

    /// The remark on a `name:value` that is no operator, if one was probably meant.
    fn instead_of(&self, name: &str) -> Option<String> {
        let meant = match name {
            "tags" => "`tag:`".to_owned(),
            "folder" | "dir" => "`path:`".to_owned(),
            _ if (self.has_property)(name) => format!("`[{name}:value]`"),
            "title" | "name" => "`file:`".to_owned(),
            _ => return None,
        };
        Some(format!("`{name}:` is no operator, and is taken for a word; did you mean {meant}?"))
    }

    /// `[name]` or `[name:value]`, but not `[[a link]]`, `[a label](address)` or `[an aside]`.
    fn property(&mut self) -> Result<Option<Test>> {
        let Some((inner, rest)) =
            bracketed(self.rest).filter(|(_, rest)| ends_here(rest.trim_start_matches(PUNCTUATION)))
        else {
            return Ok(None);
        };
        let (name, value) = inner.split_once(':').map_or((inner, None), |(name, value)| (name, Some(value)));
        let name = name.trim().trim_matches(QUOTES);
        if value.is_some() && (name.starts_with(['(', '/']) || name.contains(" OR ")) {
            return Err(ErrorKind::InvalidArgument.because(format!(
                "in `[{inner}]`, a pattern for the property's name is not supported; write `[a:x] OR [b:x]`"
            )));
        }
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_tight = value.is_some_and(|value| !value.starts_with(' ') && !value.starts_with("//"));
        if is_name && !(self.has_property)(name) {
            let so = if is_tight { "" } else { ", so it is taken for words" };
            let notice = format!("no note has the property `{name}`{so}");
            self.notices.extend((is_tight || !self.is_question).then_some(notice));
            if !is_tight {
                return Ok(None);
            }
        }
        if !is_name || (self.is_question && value.is_none()) {
            return Ok(None);
        }
        let value = match value.map(str::trim).filter(|value| !value.is_empty()) {
            Some(value) => {
                self.rest = value;
                // So that `[low:-5]` is a number.
                self.expects_number = true;
                Some(Box::new(self.alternatives(false)?))
            }
            None => None,
        };
        self.rest = rest;
        Ok(Some(Test::Property { name: name.to_owned(), value }))
    }

    /// Up to the next blank, or to the parenthesis that closes a group. Never nothing.
    fn word(&mut self, is_in_group: bool) -> &'q str {
        let mut open = 0_usize;
        let ends = |(at, c): &(usize, char)| {
            let closes_group = is_in_group && *c == ')' && open == 0;
            open = (open + usize::from(*c == '(')).saturating_sub(usize::from(*c == ')'));
            *at > 0 && (c.is_whitespace() || closes_group)
        };
        let length = self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at);
        let word;
        (word, self.rest) = self.rest.split_at(length);
        word
    }

    fn skip(&mut self, mark: &str) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }
}

fn ends_here(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| c.is_whitespace() || c == ')')
}

/// The text before the first of `marks` that no backslash escapes, and the text after it.
fn up_to<'t>(text: &'t str, marks: &[char]) -> Option<(&'t str, &'t str)> {
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if marks.contains(&c) {
            return Some((&text[..at], &text[at + c.len_utf8()..]));
        }
    }
    None
}

/// A `/pattern/` that stands by itself, which `/etc/hosts` and `a / b` do not.
fn regex_at(text: &str) -> Option<(&str, &str)> {
    let (source, rest) = up_to(text.strip_prefix('/')?, &['/'])?;
    (!source.is_empty() && !source.starts_with(' ') && !source.ends_with(' ') && ends_here(rest))
        .then_some((source, rest))
}

/// What stands within the brackets that `text` opens with, and what follows them.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let mut open = 0_usize;
    let end = text.find(|c: char| {
        open = (open + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
        open == 0
    })?;
    Some((text.get(1..end)?, text.get(end + 1..)?))
}
