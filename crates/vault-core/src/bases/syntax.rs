//! An expression as a tree.

use super::lexer::{Token, tokens};
use crate::base::text::lines::{line_end, line_start};
use crate::base::text::pattern::Pattern;
use crate::base::text::{Span, slice};

/// How deep a tree may be, so that whatever walks it can recurse.
const DEEPEST: usize = 100;
const MOST_REGEXES: usize = 100;
/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

/// What is wrong with a text, and where.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Fault {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// The message, and below it the line of `text` with a caret under the place.
    pub(crate) fn with_caret(&self, text: &str) -> String {
        const CONTEXT: usize = 60;
        let at = self.span.start.min(text.len());
        let before: Vec<_> = slice(text, &(line_start(text, at)..at)).trim_start().chars().collect();
        let before = &before[before.len().saturating_sub(CONTEXT)..];
        let line: String = before
            .iter()
            .copied()
            .chain(slice(text, &(at..line_end(text, at))).chars().take(CONTEXT))
            .collect();
        format!("{}\n  {line}\n  {}^", self.message, " ".repeat(before.len()))
    }
}

#[derive(Debug, Clone)]
pub(super) struct Regex {
    pub(super) pattern: Pattern,
    /// With its slashes and flags.
    pub(super) written: String,
    pub(super) is_global: bool,
}

#[derive(Debug)]
pub(super) struct Expr {
    pub(super) kind: Kind,
    /// Of its own token: the name of a call or a field, the sign of an operator, a literal with its quotes.
    pub(super) span: Span,
    /// What it applies to. For a method, a field and an index, the first is the receiver.
    pub(super) parts: Vec<Expr>,
    depth: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    Regex(Regex),
    List,
    /// The keys of its parts.
    Object(Vec<String>),
    Name(String),
    Field(String),
    Index,
    Function(String),
    Method(String),
    Unary(&'static str),
    Binary(&'static str),
}

impl Expr {
    /// `regexes` counts those that have been compiled for its base.
    pub(super) fn parse(text: &str, regexes: &mut usize) -> Result<Self, Fault> {
        let tokens = tokens(text)?;
        for (_, span) in tokens.iter().filter(|(token, _)| matches!(token, Token::Regex(..))) {
            *regexes += 1;
            if *regexes > MOST_REGEXES {
                return Err(Fault::new(
                    span.clone(),
                    format!("a base may have {MOST_REGEXES} regular expressions"),
                ));
            }
        }
        let mut parser = Parser { tokens, at: 0, nesting: 0 };
        let expression = parser.binary(0)?;
        match parser.peek() {
            Token::End => Ok(expression),
            _ => Err(parser.expected("an operator")),
        }
    }

    fn new(kind: Kind, span: Span, parts: Vec<Self>) -> Result<Self, Fault> {
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        if depth > DEEPEST { Err(too_deep(span)) } else { Ok(Self { kind, span, parts, depth }) }
    }

    pub(super) fn is_name(&self, wanted: &str) -> bool {
        matches!(&self.kind, Kind::Name(name) if name == wanted)
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    /// The receiver and the key of `a.key` or `a["key"]`.
    pub(super) fn member(&self) -> Option<(&Self, &str)> {
        match (&self.kind, self.parts.as_slice()) {
            (Kind::Field(key), [receiver]) => Some((receiver, key)),
            (Kind::Index, [receiver, key]) => Some((receiver, key.text()?)),
            _ => None,
        }
    }

    /// Itself and all that is in it.
    pub(super) fn descendants(&self) -> Vec<&Self> {
        let (mut all, mut done) = (vec![self], 0);
        while let Some(next) = all.get(done).copied() {
            all.extend(&next.parts);
            done += 1;
        }
        all
    }
}

fn too_deep(span: Span) -> Fault {
    Fault::new(span, format!("the expression is more than {DEEPEST} levels deep"))
}

struct Parser<'t> {
    tokens: Vec<(Token<'t>, Span)>,
    at: usize,
    nesting: usize,
}

impl<'t> Parser<'t> {
    fn peek(&self) -> &Token<'t> {
        self.tokens.get(self.at).map_or(&Token::End, |(token, _)| token)
    }

    fn span(&self) -> Span {
        self.tokens.get(self.at).map(|(_, span)| span.clone()).unwrap_or_default()
    }

    /// Passes over the next token if it is one of `signs`.
    fn take(&mut self, signs: &[&str]) -> Option<(&'static str, Span)> {
        let (Token::Sign(sign), span) = (self.peek().clone(), self.span()) else { return None };
        signs.contains(&sign).then(|| self.at += 1)?;
        Some((sign, span))
    }

    fn expected(&self, what: &str) -> Fault {
        let more = match self.peek() {
            Token::End => ", but the expression ends",
            Token::Word("and" | "AND") => "; did you mean `&&`?",
            Token::Word("or" | "OR") => "; did you mean `||`?",
            Token::Word(_) if what == "an operator" => "; a property with a space is written `note[\"a b\"]`",
            _ => "",
        };
        Fault::new(self.span(), format!("expected {what}{more}"))
    }

    fn close(&mut self, sign: &str) -> Result<(), Fault> {
        self.take(&[sign]).map(drop).ok_or_else(|| self.expected(&format!("`{sign}`")))
    }

    /// An expression whose operators bind at least as tightly as those of `level`.
    fn binary(&mut self, level: usize) -> Result<Expr, Fault> {
        let mut left = self.unary()?;
        while let Some((own, (sign, span))) =
            OPERATORS.iter().enumerate().skip(level).find_map(|(own, signs)| Some((own, self.take(signs)?)))
        {
            left = Expr::new(Kind::Binary(sign), span, vec![left, self.binary(own + 1)?])?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expr, Fault> {
        self.nesting += 1;
        let parsed = match self.take(&["!", "-", "+"]) {
            _ if self.nesting > DEEPEST => Err(too_deep(self.span())),
            Some((sign, span)) => Expr::new(Kind::Unary(sign), span, vec![self.unary()?]),
            None => self.chain(),
        };
        self.nesting -= 1;
        parsed
    }

    /// A value with its fields, methods and indices.
    fn chain(&mut self) -> Result<Expr, Fault> {
        let mut value = self.primary()?;
        while let Some((sign, span)) = self.take(&[".", "["]) {
            if sign == "[" {
                value = Expr::new(Kind::Index, span, vec![value, self.binary(0)?])?;
                self.close("]")?;
                continue;
            }
            let (Token::Word(name), span) = (self.peek().clone(), self.span()) else {
                return Err(self.expected("a name"));
            };
            self.at += 1;
            value = match self.take(&["("]) {
                Some(_) => Expr::new(Kind::Method(name.into()), span, self.items(vec![value], ")")?)?,
                None => Expr::new(Kind::Field(name.into()), span, vec![value])?,
            };
        }
        Ok(value)
    }

    fn items(&mut self, mut items: Vec<Expr>, closing: &str) -> Result<Vec<Expr>, Fault> {
        while self.take(&[closing]).is_none() {
            items.push(self.binary(0)?);
            if self.take(&[","]).is_none() {
                self.close(closing)?;
                break;
            }
        }
        Ok(items)
    }

    fn object(&mut self, span: Span) -> Result<Expr, Fault> {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        while self.take(&["}"]).is_none() {
            keys.push(match self.peek() {
                Token::Text(key) => key.clone(),
                Token::Word(key) => (*key).into(),
                _ => return Err(self.expected("a key")),
            });
            self.at += 1;
            self.close(":")?;
            values.push(self.binary(0)?);
            if self.take(&[","]).is_none() {
                self.close("}")?;
                break;
            }
        }
        Expr::new(Kind::Object(keys), span, values)
    }

    fn primary(&mut self) -> Result<Expr, Fault> {
        let (token, span) = (self.peek().clone(), self.span());
        self.at += 1;
        let kind = match token {
            Token::Sign("(") => return self.binary(0).and_then(|inner| self.close(")").map(|()| inner)),
            Token::Sign("[") => return Expr::new(Kind::List, span, self.items(Vec::new(), "]")?),
            Token::Sign("{") => return self.object(span),
            Token::Word(name) if self.take(&["("]).is_some() => {
                return Expr::new(Kind::Function(name.into()), span, self.items(Vec::new(), ")")?);
            }
            Token::Word("null") => Kind::Null,
            Token::Word(word @ ("true" | "false")) => Kind::Bool(word == "true"),
            Token::Word(name) => Kind::Name(name.into()),
            Token::Number(number) => Kind::Number(number),
            Token::Text(text) => Kind::Text(text),
            Token::Regex(source, flags) => Kind::Regex(Regex {
                pattern: Pattern::of_javascript(source, flags)
                    .map_err(|cause| Fault::new(span.clone(), cause))?,
                written: format!("/{source}/{flags}"),
                is_global: flags.contains('g'),
            }),
            Token::Sign(_) | Token::End => {
                self.at -= 1;
                return Err(self.expected("a value"));
            }
        };
        Expr::new(kind, span, Vec::new())
    }
}
