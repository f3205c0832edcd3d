//! The `FROM` of a Dataview query. Of the rest only the links, strings and words are picked out.

use super::mention::{Mention, Named, Spelling, word, words};
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{Span, path, slice};
use crate::note::{LinkForm, wikilink};
use crate::vault::Note;

const DEEPEST: usize = 50;

fixed_regex! {
    /// Strings, links and comments are passed over. The group is the keyword.
    static FROM = r#"(?i)"(?:[^"\\]|\\.)*"|\[\[[^\]]*\]\]|//[^\n]*|(?:^|[\t\n\r )])(from)[\t\n\r "\#\[(!-]"#;
    /// The one group that matches is the name in a link, or the text of a string.
    static LITERAL = r#"\[\[([^\]\[|#\n]+)[^\]\n]*\]\]|"([^"\n]+)"|'([^'"\n]+)'"#;
    /// The one group that matches is a source that a script gives as a plain string.
    static PAGES = r#"(?m)^[ \t]*//.*|\bdv\.(?:pages|pagePaths)\( *(?:'([^'\\\n]*)'|"([^"\\\n]*)"|`([^`\\$]*)`) *\)"#;
}

#[derive(Debug)]
enum Source {
    /// Where its name stands, without `#`.
    Tag(Span),
    Place(Span),
    /// The notes that link to one.
    Incoming(Span),
    Outgoing(Span),
    Not(Box<Source>),
    /// The first, and each further one with whether `and` joins it. Dataview reads them from left to right.
    Joined(Box<Source>, Vec<(bool, Source)>),
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    sources: Vec<Source>,
    /// Where they stand, in order.
    spans: Vec<Span>,
    is_script: bool,
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
}

impl Parser<'_> {
    fn take(&mut self, sign: &str) -> bool {
        let rest = self.text[self.at..].trim_start();
        let is_word = sign.ends_with(char::is_alphabetic);
        let is_next = rest.split_at_checked(sign.len()).is_some_and(|(head, tail)| {
            head.eq_ignore_ascii_case(sign) && !(is_word && tail.starts_with(char::is_alphanumeric))
        });
        if is_next {
            self.at = self.text.len() - rest.len() + sign.len();
        }
        is_next
    }

    /// What stands before `closing`, which is passed over.
    fn until(&mut self, closing: &str) -> Option<Span> {
        let span = self.at..self.at + self.text[self.at..].find(closing)?;
        self.at = span.end + closing.len();
        Some(span)
    }

    fn link(&mut self) -> Option<Span> {
        let inner = self.until("]]")?;
        Some(inner.start..inner.start + slice(self.text, &inner).split(['|', '#']).next()?.len())
    }

    fn joined(&mut self, depth: usize) -> Option<Source> {
        let (first, mut rest) = (self.one(depth)?, Vec::new());
        while let Some(sign) = ["and", "or", "&", "|"].into_iter().find(|sign| self.take(sign)) {
            rest.push((["and", "&"].contains(&sign), self.one(depth)?));
        }
        Some(Source::Joined(Box::new(first), rest))
    }

    fn one(&mut self, depth: usize) -> Option<Source> {
        let depth = depth.checked_sub(1)?;
        match ["-", "!", "(", "\"", "[[", "#", "outgoing"].into_iter().find(|sign| self.take(sign))? {
            "(" => self.joined(depth).filter(|_| self.take(")")),
            "\"" => self.until("\"").map(Source::Place),
            "[[" => self.link().map(Source::Incoming),
            "#" => {
                let ends = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !"_-/".contains(c));
                let start = self.at;
                self.at = self.text[start..].find(ends).map_or(self.text.len(), |length| start + length);
                Some(Source::Tag(start..self.at))
            }
            "outgoing" => (self.take("(") && self.take("[["))
                .then(|| self.link())?
                .filter(|_| self.take(")"))
                .map(Source::Outgoing),
            _ => Some(Source::Not(Box::new(self.one(depth)?))),
        }
    }
}

impl Sources {
    pub(super) fn of_query(text: &str) -> Self {
        let keyword = FROM.captures_iter(text).find_map(|groups| groups.get(1));
        Self::at(text, keyword.map(|keyword| keyword.end()..text.len()).into_iter().collect())
    }

    pub(super) fn of_script(text: &str) -> Self {
        let strings = PAGES.captures_iter(text).filter_map(|groups| groups.iter().skip(1).flatten().next());
        Self { is_script: true, ..Self::at(text, strings.map(|string| string.range()).collect()) }
    }

    fn at(text: &str, places: Vec<Span>) -> Self {
        let mut all = Self::default();
        for place in places {
            let mut parser = Parser { text: &text[..place.end], at: place.start };
            if let Some(source) = parser.joined(DEEPEST) {
                all.sources.push(source);
                all.spans.push(place.start..parser.at);
            }
        }
        all
    }

    pub(super) fn mentions<'q>(&self, text: &str) -> Vec<Mention<'q>> {
        let mut all = words(Named::Word, text, None);
        for groups in LITERAL.captures_iter(text) {
            let named = if groups.get(1).is_some() && !self.is_script { Named::File } else { Named::Literal };
            all.extend(groups.iter().skip(1).flatten().map(|name| word(named, text, name.range(), None)));
        }
        all.retain(|word| !wikilink::covered(&self.spans, word.span.start));
        let mut due: Vec<_> = self.sources.iter().collect();
        while let Some(source) = due.pop() {
            let (named, span) = match source {
                Source::Tag(span) => (Named::Tag, span.clone()),
                Source::Place(span) => {
                    (Named::Place, span.start..span.start + slice(text, span).trim_end_matches('/').len())
                }
                Source::Incoming(span) | Source::Outgoing(span) => (Named::File, span.clone()),
                Source::Not(inner) => {
                    due.push(inner);
                    continue;
                }
                Source::Joined(first, rest) => {
                    due.extend(rest.iter().map(|(_, source)| source).chain([&**first]));
                    continue;
                }
            };
            let name = slice(text, &span).to_owned();
            let mention =
                Mention { named, name, holder: None, span, spelling: Spelling::AsItIs, is_used: true };
            all.extend((!mention.name.is_empty()).then_some(mention));
        }
        all
    }

    /// Whether the query, which is written in `holder`, takes `note` by something that sets it apart.
    pub(super) fn single_out(&self, text: &str, holder: Note<'_>, note: Note<'_>) -> bool {
        self.sources.iter().any(|source| source.verdict(text, holder, note) == Some(true))
    }
}

impl Source {
    /// `None` if it does not cover the note; else whether that is for what the note is, and not for what it is not.
    fn verdict(&self, text: &str, holder: Note<'_>, note: Note<'_>) -> Option<bool> {
        let linked = |span: &Span| {
            let vault = holder.vault();
            vault
                .resolve_path(holder.path(), slice(text, span).trim(), LinkForm::Wiki)
                .id()
                .map(|id| vault.file(id))
        };
        let is_covered = match self {
            Self::Tag(span) => {
                note.tags().iter().any(|tag| crate::note::tag::is_within(tag, slice(text, span)))
            }
            Self::Place(span) => match slice(text, span).trim_matches('/') {
                "" => return Some(false),
                place => path::is_within(note.path(), place) || path::without_md(note.path()) == place,
            },
            Self::Incoming(span) => {
                linked(span).is_some_and(|target| note.linked_files().contains(&target.id()))
            }
            Self::Outgoing(span) => {
                linked(span).is_some_and(|source| source.linked_files().contains(&note.id()))
            }
            Self::Not(inner) => return inner.verdict(text, holder, note).is_none().then_some(false),
            Self::Joined(first, rest) => {
                return rest.iter().fold(first.verdict(text, holder, note), |so_far, (is_and, source)| {
                    let next = source.verdict(text, holder, note);
                    if *is_and { Some(so_far? | next?) } else { so_far.max(next) }
                });
            }
        };
        is_covered.then_some(true)
    }
}
