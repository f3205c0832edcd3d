//! The YAML block at the top of a note.

use serde_json::Value;

use super::dialect::{Dialect, dendron};
use super::{Link, ParseOptions, property_links, typed_links};
use crate::base::order::Order;
use crate::base::text::lines::{lines_from, next_line};
use crate::base::text::{Span, has_placeholder, placeholders, slice};
use crate::base::yaml;
use crate::base::yaml::outline::Entry;
use crate::base::yaml::{Map, Problem, ProblemKind, outline};

/// Where a frontmatter block stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Block {
    /// The lines between the two `---`.
    pub(crate) yaml: Span,
    /// Just after the closing line.
    pub(crate) end: usize,
}

/// A note's frontmatter. A note without any has the default.
#[derive(Debug, Default)]
pub(crate) struct Frontmatter {
    pub(crate) block: Option<Block>,
    /// If there is a `problem`, what could be read a key at a time.
    pub(crate) values: Map,
    /// With its offset in the note.
    pub(crate) problem: Option<Box<Problem>>,
    pub(crate) links: Vec<Link>,
}

fn is_fence(line: &str) -> bool {
    line.trim_end_matches([' ', '\t']) == "---"
}

pub(crate) fn locate(text: &str) -> Option<Block> {
    let mut lines = lines_from(text, 0);
    let opening = lines.next().filter(|line| is_fence(slice(text, line)))?;
    let closing = lines.find(|line| is_fence(slice(text, line)))?;
    Some(Block { yaml: next_line(text, opening.end)..closing.start, end: next_line(text, closing.end) })
}

impl Frontmatter {
    pub(super) fn parse(text: &str, options: ParseOptions) -> Self {
        let Some(block) = locate(text) else {
            return Self { problem: unclosed(text).map(Box::new), ..Self::default() };
        };
        let (start, source) = (block.yaml.start, slice(text, &block.yaml));
        let mut frontmatter = Self { block: Some(block), ..Self::default() };
        if source.len() > options.frontmatter_bytes {
            let message =
                format!("larger than {} bytes (`limits.frontmatter_bytes`)", options.frontmatter_bytes);
            frontmatter.problem =
                Some(Box::new(Problem { kind: ProblemKind::Limit, message, offset: start }));
            return frontmatter;
        }
        let parsed = parse_map(source, options);
        match (parsed, has_placeholder(source)) {
            (Ok(values), _) if !source.contains("{{") => frontmatter.values = values,
            (Err(problem), _) if problem.kind == ProblemKind::Limit => frontmatter.blame(start, problem),
            (parsed, is_template) => {
                frontmatter.values = salvage(text, &frontmatter.entries(text), options);
                let problem = parsed.err().and_then(|problem| match is_template {
                    true => problem_besides_placeholders(source, options),
                    false => Some(problem),
                });
                problem.into_iter().for_each(|problem| frontmatter.blame(start, problem));
            }
        }
        if source.contains("[[") || source.contains("](") {
            frontmatter.links = property_links::find(text, &frontmatter.entries(text), options.dialect);
        }
        if options.dialect == Dialect::Dendron && frontmatter.values.contains_key("tags") {
            frontmatter.links.extend(dendron::listed_tags(text, &frontmatter.entries(text)));
            frontmatter.links.order_by_key(|link| link.span.start);
        }
        if frontmatter
            .values
            .get(typed_links::KEY)
            .and_then(Value::as_object)
            .is_some_and(|map| !map.is_empty())
        {
            let written: Vec<_> = frontmatter.links.iter().map(|link| link.span.clone()).collect();
            let ids = typed_links::find(text, &frontmatter.entries(text)).into_iter();
            frontmatter
                .links
                .extend(ids.filter(|id| !super::wikilink::covered(&written, id.path_span.start)));
            frontmatter.links.order_by_key(|link| link.span.start);
        }
        frontmatter
    }

    fn blame(&mut self, start: usize, problem: Problem) {
        self.problem = Some(Box::new(Problem { offset: start + problem.offset, ..problem }));
    }

    /// Where each property stands in the note's `text`. Found afresh: few notes need it.
    pub(crate) fn entries(&self, text: &str) -> Vec<Entry> {
        self.block.as_ref().map_or_else(Vec::new, |block| outline::outline(text, block.yaml.clone()))
    }

    pub(crate) fn entry(&self, text: &str, key: &str) -> Option<Entry> {
        self.entries(text).into_iter().find(|entry| entry.key.text(text) == key)
    }
}

/// A first line `---` is also a horizontal rule, so it is a fault only when properties follow.
fn unclosed(text: &str) -> Option<Problem> {
    let mut lines = lines_from(text, 0).map(|line| slice(text, &line));
    (is_fence(lines.next()?) && outline::starts_with_key(lines.next()?)).then(|| Problem {
        kind: ProblemKind::Syntax,
        message: "the opening `---` is never closed".into(),
        offset: 0,
    })
}

fn parse_map(source: &str, options: ParseOptions) -> Result<Map, Problem> {
    match yaml::parse(source, options.yaml)? {
        Value::Object(map) => Ok(map),
        Value::Null => Ok(Map::new()),
        other => {
            let found = if other.is_array() { "a list" } else { "plain text" };
            let message = format!("it holds {found}, not `key: value` pairs");
            let offset = source.len() - source.trim_start().len();
            Err(yaml::invisible_cause(source).unwrap_or(Problem {
                kind: if other.is_string() { ProblemKind::Text } else { ProblemKind::Syntax },
                message,
                offset,
            }))
        }
    }
}

/// What would still be wrong once a template engine had filled the block in.
fn problem_besides_placeholders(source: &str, options: ParseOptions) -> Option<Problem> {
    let mut filled = source.to_owned();
    for span in placeholders(source) {
        // One that starts a line writes whole lines, of which nothing can be known.
        if source[..span.start]
            .trim_end_matches([' ', '\t'])
            .chars()
            .next_back()
            .is_none_or(|c| "\n\r".contains(c))
        {
            return None;
        }
        filled.replace_range(span.clone(), &"x".repeat(span.len()));
    }
    parse_map(&filled, options).err()
}

/// Reads each key alone, and takes a value that is not YAML as the text it is.
fn salvage(text: &str, entries: &[Entry], options: ParseOptions) -> Map {
    let mut values = Map::new();
    for entry in entries {
        let raw = slice(text, &entry.value);
        let parsed = || {
            let alone = slice(text, &(entry.key.span.start..entry.value.end)).replace("\n\t", "\n  ");
            let budget = yaml::Budget { nodes: alone.len() + 2, ..options.yaml };
            parse_map(&alone, ParseOptions { yaml: budget, ..options })
                .ok()?
                .into_iter()
                .next()
                .map(|(_, value)| value)
        };
        let bare_placeholder =
            entry.values().any(|scalar| text[..scalar.span.start].trim_end().ends_with("{{"));
        let value = if bare_placeholder { None } else { parsed() };
        values.entry(entry.key.text(text)).or_insert(value.unwrap_or_else(|| raw.into()));
    }
    values
}
