//! Queries in the syntax of SQLite's FTS5: words, `"phrases"`, `prefix*`, `column:word`, `AND`, `OR`, `NOT`
//! and brackets.

use super::invalid;
use crate::Result;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::fold::searchable;
use crate::base::text::slice;
use crate::base::text::words::{Kind, Term, Token, Tokenizer};
use crate::vault::Note;

const COLUMNS: [&str; 4] = ["path", "title", "tags", "body"];
/// The tightest last.
const OPERATORS: [&str; 3] = ["OR", "AND", "NOT"];

fixed_regex! {
    static PIECE = r#"[()]|(?:(path|title|tags|body)\s*:\s*)?(?:"((?:[^"]|"")*)"(\*)?|([^\s()"]+))"#;
}

#[derive(Debug)]
struct Phrase {
    column: Option<usize>,
    terms: Vec<Term>,
    /// What the word after `terms` must start with.
    prefix: Option<String>,
}

#[derive(Debug)]
enum Step {
    Phrase(Phrase),
    Operator(&'static str),
}

/// In postfix order, so that no depth of brackets needs recursion.
#[derive(Debug)]
pub(super) struct Expression(Vec<Step>);

impl Expression {
    pub(super) fn parse(query: &str) -> Result<Self> {
        let malformed = || {
            invalid(
                "the query is malformed: it needs a word on each side of AND, OR and NOT, and brackets that match",
            )
        };
        if query.contains("NEAR(") {
            return Err(invalid("NEAR is not supported; use a \"phrase\" or AND"));
        }
        let (mut steps, mut waiting, mut after_operand) = (Vec::new(), Vec::new(), false);
        for groups in PIECE.captures_iter(query) {
            let group = |number| groups.get(number).map(|found| found.as_str());
            let whole = group(0).unwrap_or_default();
            if let Some(operator) = OPERATORS.iter().find(|operator| **operator == whole) {
                if !std::mem::take(&mut after_operand) {
                    return Err(malformed());
                }
                wait(operator, &mut waiting, &mut steps);
            } else if whole == ")" {
                release(0, &mut waiting, &mut steps);
                waiting.pop().filter(|_| after_operand).ok_or_else(malformed)?;
            } else {
                let text = group(2).or(group(4)).unwrap_or_default();
                let phrase = Phrase::new(group(1), text, whole.ends_with('*'));
                if phrase.is_none() && whole != "(" {
                    continue;
                }
                if after_operand {
                    wait("AND", &mut waiting, &mut steps);
                }
                after_operand = phrase.is_some();
                match phrase {
                    Some(phrase) => steps.push(Step::Phrase(phrase)),
                    None => waiting.push("("),
                }
            }
        }
        release(0, &mut waiting, &mut steps);
        if after_operand && waiting.is_empty() { Ok(Self(steps)) } else { Err(malformed()) }
    }

    /// The words of `note` that make it match; `None` if it does not.
    pub(super) fn matched_words(&self, note: Note<'_>, tokenizer: &mut Tokenizer) -> Option<Vec<String>> {
        let (title, tags) = (note.title(), note.tags().join(" "));
        let columns = [note.path(), &title, &tags, note.body()].map(|text| (text, words(text, tokenizer)));
        let mut stack = Vec::new();
        for step in &self.0 {
            let value = match step {
                Step::Phrase(phrase) => {
                    let open = columns
                        .iter()
                        .enumerate()
                        .filter(|(at, _)| phrase.column.is_none_or(|own| own == *at));
                    open.rev().find_map(|(_, (text, tokens))| phrase.find(text, tokens))
                }
                Step::Operator(operator) => match (*operator, stack.pop()?, stack.pop()?) {
                    ("NOT", None, left) => left,
                    ("AND" | "OR", Some(right), Some(left)) => Some([left, right].concat()),
                    ("OR", right, left) => left.or(right),
                    _ => None,
                },
            };
            stack.push(value);
        }
        stack.pop()?
    }
}

fn tightness(operator: &str) -> Option<usize> {
    OPERATORS.iter().position(|known| *known == operator)
}

fn wait(operator: &'static str, waiting: &mut Vec<&'static str>, steps: &mut Vec<Step>) {
    release(tightness(operator).unwrap_or(0), waiting, steps);
    waiting.push(operator);
}

/// Emits the waiting operators that are at least this tight, back to any open bracket.
fn release(least: usize, waiting: &mut Vec<&'static str>, steps: &mut Vec<Step>) {
    while let Some(operator) = waiting.pop_if(|operator| tightness(operator) >= Some(least)) {
        steps.push(Step::Operator(operator));
    }
}

fn words(text: &str, tokenizer: &mut Tokenizer) -> Vec<Token> {
    tokenizer.tokens(text).into_iter().filter(|token| token.kind != Kind::Pair).collect()
}

impl Phrase {
    /// `None` if `text` has no word.
    fn new(column: Option<&str>, text: &str, is_prefix: bool) -> Option<Self> {
        let mut tokens = Some(words(text, &mut Tokenizer::default())).filter(|tokens| !tokens.is_empty())?;
        let prefix =
            tokens.pop_if(|_| is_prefix).map(|last| searchable(slice(text, &last.span)).into_owned());
        let column = COLUMNS.iter().position(|known| Some(*known) == column);
        Some(Self { column, terms: tokens.iter().map(|token| token.term).collect(), prefix })
    }

    fn find(&self, text: &str, tokens: &[Token]) -> Option<Vec<String>> {
        let fits = |run: &&[Token]| {
            let starts = |(prefix, last): (&String, &Token)| {
                searchable(slice(text, &last.span)).starts_with(prefix.as_str())
            };
            run.iter().zip(&self.terms).all(|(token, term)| token.term == *term)
                && self.prefix.as_ref().zip(run.last()).is_none_or(starts)
        };
        let run = tokens.windows(self.terms.len() + usize::from(self.prefix.is_some())).find(fits)?;
        Some(run.iter().map(|token| slice(text, &token.span).to_owned()).collect())
    }
}
