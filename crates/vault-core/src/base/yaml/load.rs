//! Reads YAML into JSON values, within a budget.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_json::Value;

use super::Map;

/// How much one YAML text may expand to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) nodes: usize,
    pub(crate) nesting: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { nodes: 100_000, nesting: 128 }
    }
}

/// Why a text was not read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) kind: ProblemKind,
    pub(crate) message: String,
    /// Where, in bytes.
    pub(crate) offset: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum ProblemKind {
    Syntax,
    /// Valid, but one text where keys were expected.
    Text,
    DuplicateKey(String),
    Limit,
}

impl Problem {
    /// The problem and its line in `text`, for a file other than a note.
    pub(crate) fn describe(&self, text: &str) -> String {
        format!("line {}: {}", crate::base::text::lines::Locator::new(text).line(self.offset), self.message)
    }
}

/// Reads one document. An empty text is null.
pub(crate) fn parse(text: &str, budget: Budget) -> Result<Value, Problem> {
    if let Some(value) = super::simple::parse(text, budget) {
        return Ok(value);
    }
    refuse_deep_brackets(text, budget)?;
    read(text, serde_yaml::Deserializer::from_str(text), &Meter::new(text, budget))
}

/// Reads every document of a text that has `---` between them.
fn parse_documents(text: &str, budget: Budget) -> Result<Vec<Value>, Problem> {
    refuse_deep_brackets(text, budget)?;
    let meter = Meter::new(text, budget);
    serde_yaml::Deserializer::from_str(text).map(|document| read(text, document, &meter)).collect()
}

/// The parser takes quadratic time to notice that brackets are nested too deep.
fn refuse_deep_brackets(text: &str, budget: Budget) -> Result<(), Problem> {
    if memchr::memchr2_iter(b'[', b'{', text.as_bytes()).nth(budget.nesting).is_none() {
        return Ok(());
    }
    match super::outline::bracket_deeper_than(text, budget.nesting) {
        Some(offset) => Err(Problem { kind: ProblemKind::Limit, message: too_deep(budget), offset }),
        None => Ok(()),
    }
}

fn too_deep(budget: Budget) -> String {
    format!("nested more than {} deep (`limits.nesting`)", budget.nesting)
}

fn read(text: &str, document: serde_yaml::Deserializer<'_>, meter: &Meter) -> Result<Value, Problem> {
    Node { meter, depth: 0 }.deserialize(document).map_err(|error| {
        let mut offset = error.location().map_or(0, |location| location.index()).min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (kind, message) = meter.refusal.take().unwrap_or_else(|| {
            let message = error.to_string();
            let cause = [" at line ", " at position ", ", while "]
                .iter()
                .fold(message.as_str(), |cause, end| cause.split(end).next().unwrap_or(cause));
            (
                if cause.contains("limit exceeded") { ProblemKind::Limit } else { ProblemKind::Syntax },
                in_plain_words(cause).to_owned(),
            )
        });
        invisible_cause(text).filter(|_| kind == ProblemKind::Syntax).unwrap_or(Problem {
            kind,
            message,
            offset,
        })
    })
}

/// A slip that the parser stumbles over somewhere else, or that a reader would not see.
pub(crate) fn invisible_cause(text: &str) -> Option<Problem> {
    let no_break_space = [":\u{A0}", "-\u{A0}", "\n\u{A0}"].iter().filter_map(|pair| text.find(pair)).min();
    let control = text.find(|c: char| c.is_control() && !"\t\n\r\u{85}".contains(c));
    let causes = [
        (text.trim_start().starts_with("```").then_some(0), "it is wrapped in a Markdown code fence"),
        (control, "it holds a control character, or was not saved as UTF-8"),
        (no_break_space.map(|at| at + 1), "a no-break space stands where YAML needs an ordinary one"),
    ];
    let (offset, message) = causes.into_iter().find_map(|(offset, message)| Some((offset?, message)))?;
    Some(Problem { kind: ProblemKind::Syntax, message: message.into(), offset })
}

/// Reads the documents of another tool's JSON or YAML file, forgiving what models and copying leave in one:
/// a code fence around it, no-break spaces, and tabs for indentation.
pub(crate) fn parse_loosely(text: &str, budget: Budget) -> Result<Vec<Value>, Problem> {
    let exactly = |text: &str| {
        serde_json::from_str(text).map(|value| vec![value]).or_else(|_| parse_documents(text, budget))
    };
    let tidy = |line: &str| match line.trim_start_matches('\t') {
        fence if fence.starts_with("```") => String::new(),
        rest => "  ".repeat(line.len() - rest.len()) + &rest.replace('\u{A0}', " "),
    };
    let tidied = || exactly(&text.lines().map(tidy).collect::<Vec<_>>().join("\n"));
    match exactly(text) {
        // `key:` before a no-break space is valid YAML, but not a key.
        Ok(documents) if text.contains(":\u{A0}") => Ok(tidied().unwrap_or(documents)),
        Err(problem) if problem.kind == ProblemKind::Syntax => tidied().map_err(|_| problem),
        other => other,
    }
}

/// The first document of such a file that holds anything; null if none does.
pub(crate) fn parse_settings(text: &str, budget: Budget) -> Result<Value, Problem> {
    Ok(parse_loosely(text, budget)?.into_iter().find(|document| !document.is_null()).unwrap_or_default())
}

fn in_plain_words(message: &str) -> &str {
    match message {
        "did not find expected key"
        | "could not find expected ':'"
        | "did not find expected '-' indicator" => {
            "this is neither `key: value` nor part of the value above it"
        }
        "did not find expected ',' or ']'" => "a `[` list is not closed, or lacks a comma",
        "did not find expected ',' or '}'" => "a `{` map is not closed, or lacks a comma",
        "found unexpected end of stream" => "a quote is never closed",
        "mapping values are not allowed in this context" => {
            "a `: ` stands within a value, or a key is indented too far"
        }
        "found character that cannot start any token" => {
            "a line is indented with a tab, or a value starts with `@`, `%` or a backtick"
        }
        other => other,
    }
}

/// Counts what has been built, since aliases let a small text expand to gigabytes.
struct Meter {
    budget: Budget,
    nodes: Cell<usize>,
    bytes_left: Cell<usize>,
    refusal: RefCell<Option<(ProblemKind, String)>>,
}

impl Meter {
    fn new(text: &str, budget: Budget) -> Self {
        let bytes_left = Cell::new(text.len().saturating_mul(4).saturating_add(1 << 20));
        Self { budget, nodes: Cell::new(0), bytes_left, refusal: RefCell::new(None) }
    }

    fn refuse<E: de::Error>(&self, kind: ProblemKind, message: String) -> E {
        let error = E::custom(&message);
        self.refusal.replace(Some((kind, message)));
        error
    }
}

#[derive(Clone, Copy)]
struct Node<'m> {
    meter: &'m Meter,
    depth: usize,
}

impl Node<'_> {
    fn child(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        let Meter { budget, nodes, .. } = self.meter;
        nodes.set(nodes.get() + 1);
        if nodes.get() > budget.nodes {
            let message =
                format!("more than {} values once aliases are expanded (`limits.yaml_nodes`)", budget.nodes);
            return Err(self.meter.refuse(ProblemKind::Limit, message));
        }
        if self.depth > budget.nesting {
            return Err(self.meter.refuse(ProblemKind::Limit, too_deep(*budget)));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a YAML value")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    // Text keeps every digit of a number too long for JSON.
    fn visit_i128<E>(self, value: i128) -> Result<Value, E> {
        Ok(value.to_string().into())
    }

    fn visit_u128<E>(self, value: u128) -> Result<Value, E> {
        Ok(value.to_string().into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(if value.is_finite() { value.into() } else { value.to_string().into() })
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        let Some(left) = self.meter.bytes_left.get().checked_sub(value.len()) else {
            return Err(self.meter.refuse(ProblemKind::Limit, "aliases repeat too much text".into()));
        };
        self.meter.bytes_left.set(left);
        Ok(value.into())
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(self.child())? {
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut map = Map::new();
        while let Some(key) = access.next_key_seed(self.child())? {
            let key = match key {
                Value::String(text) => text,
                // Not as JSON text: keys within keys would double its escapes at each level.
                other => other.to_string().replace(['"', '\\'], ""),
            };
            if map.contains_key(&key) {
                let message = format!("the key `{key}` appears twice");
                return Err(self.meter.refuse(ProblemKind::DuplicateKey(key), message));
            }
            map.insert(key, access.next_value_seed(self.child())?);
        }
        // Without the room to grow that it has gathered, since every note's map is kept.
        let mut snug = Map::with_capacity(map.len());
        snug.append(&mut map);
        Ok(snug.into())
    }

    /// A value with a `!tag`, which is read as if it had none.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        access.variant::<de::IgnoredAny>()?.1.newtype_variant_seed(self.child())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn kind(text: &str) -> ProblemKind {
        parse(text, Budget::default()).unwrap_err().kind
    }

    #[test]
    fn reads_what_json_cannot_spell() {
        let value = parse("1: a\nbig: 123456789012345678901234567890\nt: !x b\nn: no", Budget::default());
        assert_eq!(
            value.unwrap(),
            json!({"1": "a", "big": "123456789012345678901234567890", "t": "b", "n": "no"})
        );
    }

    #[test]
    fn refuses_duplicates_and_bombs() {
        assert_eq!(kind("a: 1\nb: 2\na: 3"), ProblemKind::DuplicateKey("a".into()));
        assert_eq!(
            kind(&format!("a: &a [{}]\nb: [{}]", "1,".repeat(4000), "*a,".repeat(4000))),
            ProblemKind::Limit
        );
        assert_eq!(
            kind(&format!("a: &a {}\nb: [{}]", "x".repeat(50_000), "*a,".repeat(4000))),
            ProblemKind::Limit
        );
        assert_eq!(kind(&format!("a: {}", "[".repeat(200_000))), ProblemKind::Limit);
    }

    #[test]
    fn gives_the_byte_offset() {
        let text = "é: ééé\nb: x: y\n";
        assert_eq!(parse(text, Budget::default()).unwrap_err().offset, text.rfind(':').unwrap());
    }
}
