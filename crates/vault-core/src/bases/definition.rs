//! A base's YAML, with the place of each expression and column.

use serde_json::Value as Json;

use super::excerpt::Excerpt;
use super::syntax::{Expr, Fault};
use crate::base::text::Span;
use crate::base::yaml::outline::{self, Scalar};
use crate::base::yaml::{self, Budget};

const MOST_FORMULAS: usize = 500;
/// The options of Obsidian's own views that name a column, even without `note.` before it.
const COLUMN_OPTIONS: [&str; 4] = ["image", "coordinates", "markerIcon", "markerColor"];

/// A string in the YAML.
#[derive(Debug, Clone, Default)]
pub(crate) struct Written {
    pub(crate) value: String,
    /// `None` if it is not spelled here, as through an alias.
    pub(crate) scalar: Option<Scalar>,
    span: Span,
}

impl Written {
    /// The value, placed in the base's `source`.
    pub(crate) fn placed(&self, source: &str) -> Option<Excerpt> {
        self.scalar.as_ref().map(|scalar| Excerpt::scalar(&self.value, source, scalar.inner(), scalar.style))
    }

    /// Where a part of the value stands there.
    pub(super) fn place(&self, source: &str, part: &Span) -> Span {
        self.placed(source).map_or_else(|| self.span.clone(), |placed| placed.outer(part))
    }
}

#[derive(Debug)]
pub(super) struct Formula {
    pub(super) written: Written,
    pub(super) parsed: Result<Expr, Fault>,
}

impl Formula {
    pub(super) fn alone(text: &str) -> Self {
        Self::new(Written { value: text.into(), ..Written::default() }, &mut 0)
    }

    fn new(written: Written, regexes: &mut usize) -> Self {
        Self { parsed: Expr::parse(&written.value, regexes), written }
    }
}

#[derive(Debug)]
pub(super) enum Filter {
    Test(Formula),
    All(Vec<Filter>),
    Any(Vec<Filter>),
    NoneOf(Vec<Filter>),
}

impl Default for Filter {
    fn default() -> Self {
        Self::All(Vec::new())
    }
}

impl Filter {
    pub(super) fn tests(&self) -> Vec<&Formula> {
        match self {
            Self::Test(formula) => vec![formula],
            Self::All(parts) | Self::Any(parts) | Self::NoneOf(parts) => {
                parts.iter().flat_map(Self::tests).collect()
            }
        }
    }
}

#[derive(Debug)]
pub(super) struct Ordered {
    pub(super) column: String,
    pub(super) is_descending: bool,
}

#[derive(Debug, Default)]
pub(crate) struct View {
    pub(crate) name: String,
    pub(super) filter: Filter,
    pub(super) columns: Vec<String>,
    pub(super) sort: Vec<Ordered>,
    pub(super) group: Option<Ordered>,
    pub(super) limit: Option<usize>,
    /// A column, and the name of its summary.
    pub(super) summaries: Vec<(String, Written)>,
}

#[derive(Debug, Default)]
pub(crate) struct Definition {
    pub(super) filter: Filter,
    pub(super) formulas: Vec<(String, Formula)>,
    pub(super) summaries: Vec<(String, Formula)>,
    /// A column, and its heading.
    pub(super) headings: Vec<(String, String)>,
    pub(crate) views: Vec<View>,
    /// Each place that names a column, and whether a view shows it or orders by it.
    pub(super) columns: Vec<(Written, bool)>,
    /// The values of the options that a plugin's view adds, which may or may not name a column.
    pub(super) options: Vec<Written>,
    /// What keeps it from being read, in the source.
    pub(super) flaws: Vec<Fault>,
    /// How many regular expressions it has.
    regexes: usize,
}

/// A value in the YAML, and where it stands.
struct Node<'y> {
    source: &'y str,
    value: &'y Json,
    span: Span,
    scalar: Option<Scalar>,
}

impl<'y> Node<'y> {
    fn child(&self, value: &'y Json, entry: Option<&outline::Entry>) -> Self {
        let is_here = |scalar: &&Scalar| {
            !self.source[scalar.span.start..].starts_with('*') && !value.is_array() && !value.is_object()
        };
        let scalar = entry.and_then(|entry| entry.scalars.first().filter(|_| entry.scalars.len() == 1));
        let span = entry.map_or_else(|| self.span.clone(), |entry| entry.value.clone());
        Self { source: self.source, value, span, scalar: scalar.filter(is_here).cloned() }
    }

    fn items(&self) -> Vec<Self> {
        let Json::Array(items) = self.value else { return Vec::new() };
        let found = outline::collection(self.source, self.span.clone(), true).entries;
        let entry = |number: usize| found.get(number).filter(|_| found.len() == items.len());
        items.iter().enumerate().map(|(number, item)| self.child(item, entry(number))).collect()
    }

    fn entries(&self) -> Vec<(Written, Self)> {
        let Json::Object(map) = self.value else { return Vec::new() };
        let found = outline::collection(self.source, self.span.clone(), false).entries;
        let entry = |(number, (key, value)): (usize, (&String, &'y Json))| {
            let entry = found.get(number).filter(|entry| entry.key.text(self.source) == *key);
            let scalar = entry.map(|entry| entry.key.clone());
            (Written { value: key.clone(), scalar, span: self.span.clone() }, self.child(value, entry))
        };
        map.iter().enumerate().map(entry).collect()
    }

    fn written(&self) -> Written {
        let value = yaml::text_of(self.value).unwrap_or_default().into();
        Written { value, scalar: self.scalar.clone(), span: self.span.clone() }
    }
}

impl Definition {
    pub(super) fn parse(source: &str) -> Self {
        let mut base = Self::default();
        match yaml::parse(source, Budget::default()) {
            Ok(value) => base.read(&Node { source, value: &value, span: 0..source.len(), scalar: None }),
            Err(problem) => {
                let end = crate::base::text::lines::line_end(source, problem.offset);
                base.flaws
                    .push(Fault::new(problem.offset..end, format!("invalid YAML: {}", problem.message)));
            }
        }
        if base.views.is_empty() {
            base.views.push(View { name: "Table".into(), ..View::default() });
        }
        base
    }

    fn flaw(&mut self, node: &Node<'_>, message: String) {
        self.flaws.push(Fault::new(node.span.start..node.span.start, message));
    }

    fn map<'y>(&mut self, node: &Node<'y>, what: &str) -> Vec<(Written, Node<'y>)> {
        if !node.value.is_object() && !node.value.is_null() {
            self.flaw(node, format!("{what} must be `key: value` pairs"));
        }
        node.entries()
    }

    fn list<'y>(&mut self, node: &Node<'y>, key: &str) -> Vec<Node<'y>> {
        if !node.value.is_array() && !node.value.is_null() {
            self.flaw(node, format!("`{key}` must be a list"));
        }
        node.items()
    }

    fn read(&mut self, root: &Node<'_>) {
        for (key, node) in self.map(root, "a base") {
            match key.value.as_str() {
                "filters" => self.filter = self.read_filter(&node),
                "formulas" => self.formulas = self.read_formulas(&node, "`formulas`"),
                "summaries" => self.summaries = self.read_formulas(&node, "`summaries`"),
                "properties" | "display" => {
                    for (column, settings) in node.entries() {
                        let heading = settings.value.get("displayName").and_then(yaml::text_of);
                        self.headings.extend(heading.map(|heading| (column.value.clone(), heading.into())));
                        self.columns.push((column, false));
                    }
                }
                "views" => {
                    self.views = self.list(&node, "views").iter().map(|view| self.read_view(view)).collect()
                }
                _ => {}
            }
        }
    }

    fn read_formulas(&mut self, node: &Node<'_>, what: &str) -> Vec<(String, Formula)> {
        let mut formulas = Vec::new();
        for (name, node) in self.map(node, what) {
            if formulas.len() == MOST_FORMULAS {
                self.flaw(&node, format!("a base may have {MOST_FORMULAS} formulas"));
                break;
            }
            if node.value.is_array() || node.value.is_object() {
                self.flaw(&node, format!("YAML does not read `{}` as text; put it in quotes", name.value));
            }
            formulas.push((name.value, Formula::new(node.written(), &mut self.regexes)));
        }
        formulas
    }

    fn read_filter(&mut self, node: &Node<'_>) -> Filter {
        if yaml::text_of(node.value).is_some_and(|text| !text.trim().is_empty()) {
            return Filter::Test(Formula::new(node.written(), &mut self.regexes));
        }
        let entries = node.entries();
        if node.value.is_array()
            || entries.iter().any(|(key, _)| !["and", "or", "not"].contains(&&*key.value))
        {
            self.flaw(
                node,
                "a filter is an expression, in quotes if it holds `: `, or a list under `and`, `or` or `not`"
                    .into(),
            );
        }
        let mut parts = Vec::new();
        for (key, inner) in entries {
            let join = match key.value.as_str() {
                "and" => Filter::All,
                "or" => Filter::Any,
                "not" => Filter::NoneOf,
                _ => continue,
            };
            parts.push(join(
                self.list(&inner, &key.value).iter().map(|item| self.read_filter(item)).collect(),
            ));
        }
        Filter::All(parts)
    }

    fn read_column(&mut self, node: &Node<'_>) -> String {
        let column = node.written();
        self.columns.push((column.clone(), true));
        column.value
    }

    fn read_order(&mut self, node: &Node<'_>) -> Option<Ordered> {
        let entries = node.entries();
        let column = entries
            .iter()
            .find(|(key, _)| ["property", "column"].contains(&&*key.value))
            .map(|(_, node)| node);
        let column = self.read_column(column.or(node.value.is_string().then_some(node))?);
        let direction = node.value["direction"].as_str().unwrap_or_default();
        Some(Ordered { column, is_descending: direction.eq_ignore_ascii_case("desc") })
    }

    /// Finds what may name a column in an option of a view, at any depth.
    fn read_option(&mut self, node: &Node<'_>, is_column: bool) {
        let has_prefix =
            |written: &Written| ["note.", "formula."].iter().any(|start| written.value.starts_with(start));
        match node.written() {
            written if written.value.is_empty() => {}
            written if is_column || has_prefix(&written) => self.columns.push((written, false)),
            written => self.options.push(written),
        }
        node.items().iter().for_each(|item| self.read_option(item, false));
        for (key, inner) in node.entries() {
            self.columns.extend(has_prefix(&key).then_some((key, false)));
            self.read_option(&inner, false);
        }
    }

    fn read_view(&mut self, node: &Node<'_>) -> View {
        let mut view = View::default();
        for (key, node) in self.map(node, "a view") {
            match key.value.as_str() {
                "type" => {}
                "name" => view.name = node.written().value,
                "filters" => view.filter = self.read_filter(&node),
                "order" => {
                    view.columns =
                        self.list(&node, "order").iter().map(|item| self.read_column(item)).collect()
                }
                "sort" => {
                    view.sort =
                        self.list(&node, "sort").iter().filter_map(|item| self.read_order(item)).collect()
                }
                "groupBy" => view.group = self.read_order(&node),
                "limit" => view.limit = node.written().value.parse().ok().filter(|limit| *limit > 0),
                "columnSize" => {
                    self.columns.extend(node.entries().into_iter().map(|(column, _)| (column, false)))
                }
                "summaries" => {
                    for (column, summary) in node.entries() {
                        view.summaries.push((column.value.clone(), summary.written()));
                        self.columns.push((column, false));
                    }
                }
                option => self.read_option(&node, COLUMN_OPTIONS.contains(&option)),
            }
        }
        view
    }

    /// Every expression, and whether it is a summary's, where `values` is no property.
    pub(super) fn expressions(&self) -> Vec<(&Formula, bool)> {
        let mut all = self.filter.tests();
        all.extend(self.views.iter().flat_map(|view| view.filter.tests()));
        all.extend(self.formulas.iter().map(|(_, formula)| formula));
        let summaries = self.summaries.iter().map(|(_, formula)| (formula, true));
        all.into_iter().map(|formula| (formula, false)).chain(summaries).collect()
    }
}
