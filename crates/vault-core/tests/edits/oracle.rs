//! What a reader sees of a note, by comrak and serde_yaml alone. Nothing here comes from the crate under test.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use comrak::nodes::{AstNode, NodeValue};
use regex::Regex;

/// A block that holds no others.
#[derive(Debug, Clone)]
pub(crate) struct Leaf {
    /// Its kind and those around it, such as `item>quote>p`.
    pub(crate) place: String,
    /// How many of those around it start with it.
    opens: usize,
    pub(crate) html: String,
    /// In the whole note, from 1.
    pub(crate) lines: RangeInclusive<usize>,
    /// Whether it is clear of `%% comments %%`, of which comrak knows nothing.
    pub(crate) is_shown: bool,
}

pub(crate) struct Page {
    pub(crate) text: String,
    /// The lines between the two `---`.
    pub(crate) yaml: String,
    pub(crate) leaves: Vec<Leaf>,
}

/// Footnotes are numbered as they are met, and a list's looseness decides on `<p>`.
static NOISE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r#"</?(p|thead|tbody)>| ?<a href="[^>]*footnote-backref.*?</a>|<a href="[^>]*footnote-ref.*?</a>"#,
    )
    .unwrap()
});
static TARGETS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"<a [^>]*data-wikilink.*?</a>|\[\[[^\]]*\]\]|(href|src)=("[^"]*"|'[^']*')"#).unwrap()
});
static FRONTMATTER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\A---[ \t]*\n((?s:.*?)\n)??---[ \t]*(\n|\z)").unwrap());
static ENDS_IN_ID: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(^|\s)\^[A-Za-z0-9-]+$").unwrap());

impl Page {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let text = String::from_utf8_lossy(bytes).trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let head = FRONTMATTER.captures(&text);
        let yaml = head.as_ref().and_then(|head| head.get(1)).map_or("", |yaml| yaml.as_str()).to_owned();
        let head = head.as_ref().map_or("", |head| &head[0]);
        let body = "\n".repeat(head.matches('\n').count()) + &text[head.len()..] + "\n";

        let mut options = comrak::Options::default();
        options.extension.table = true;
        options.extension.footnotes = true;
        options.extension.math_dollars = true;
        options.extension.math_dollars_block = true;
        options.extension.wikilinks_title_after_pipe = true;
        options.parse.leave_footnote_definitions = true;
        options.render.r#unsafe = true;
        let arena = comrak::Arena::new();
        let root = comrak::parse_document(&arena, &body, &options);
        let mut leaves: Vec<_> = root.descendants().filter_map(|node| leaf(node, &options)).collect();
        let mut open_marks = 0;
        for leaf in &mut leaves {
            let marks = if leaf.place.ends_with("code") { 0 } else { leaf.html.matches("%%").count() };
            leaf.is_shown = marks + open_marks == 0;
            open_marks = (open_marks + marks) % 2;
        }
        Self { text, yaml, leaves }
    }

    pub(crate) fn properties(&self) -> Option<serde_yaml::Mapping> {
        if self.yaml.trim().is_empty() {
            Some(Default::default())
        } else {
            serde_yaml::from_str(&self.yaml).ok()
        }
    }

    pub(crate) fn line(&self, number: usize) -> &str {
        self.text.lines().nth(number - 1).unwrap_or_default()
    }
}

fn leaf<'a>(node: &'a AstNode<'a>, options: &comrak::Options<'_>) -> Option<Leaf> {
    let mut place = match &node.data.borrow().value {
        NodeValue::Paragraph => "p".to_owned(),
        NodeValue::Heading(heading) => format!("h{}", heading.level),
        NodeValue::CodeBlock(_) => "code".into(),
        NodeValue::MathBlock(_) => "math".into(),
        NodeValue::HtmlBlock(_) => "html".into(),
        NodeValue::ThematicBreak(_) => "rule".into(),
        NodeValue::TableRow(_) => "row".into(),
        _ => return None,
    };
    let (mut opens, mut is_first) = (0, true);
    for (inner, outer) in node.ancestors().zip(node.ancestors().skip(1)) {
        is_first &= inner.previous_sibling().is_none();
        let name = match outer.data.borrow().value {
            NodeValue::Item(_) => "item",
            NodeValue::BlockQuote => "quote",
            NodeValue::FootnoteDefinition(_) => "footnote",
            _ => continue,
        };
        place = format!("{name}>{place}");
        opens += usize::from(is_first);
    }
    let mut html = String::new();
    comrak::format_html(node, options, &mut html).unwrap();
    let at = node.data.borrow().sourcepos;
    let html = NOISE.replace_all(&html, "").replace("</code></pre>", "").trim().to_owned();
    Some(Leaf { place, opens, html, lines: at.start.line..=at.end.line, is_shown: true })
}

/// `html` without what says where its links lead.
pub(crate) fn without_targets(html: &str) -> String {
    TARGETS.replace_all(html, "").into_owned()
}

impl Leaf {
    pub(crate) fn id(&self) -> Option<&str> {
        ENDS_IN_ID.find(&self.html).map(|id| id.as_str().trim().trim_start_matches('^'))
    }

    pub(crate) fn level(&self) -> Option<u8> {
        self.place.strip_prefix('h')?.parse().ok()
    }

    /// Whether `now` is this block, once `blur` has hidden what may differ.
    pub(crate) fn lives_on_as(&self, now: &Self, blur: &dyn Fn(&str) -> String) -> bool {
        let (old, new) = (blur(&self.html), blur(&now.html));
        let may_grow = |added: &str| match self.place.as_str() {
            // Prose may follow prose, but not its id.
            "p" if self.id().is_none() && added.starts_with(['\n', '<']) => true,
            _ => ["-->", "%%", "$$"].contains(&added.trim()),
        };
        (&self.place, self.opens) == (&now.place, now.opens)
            && (old == new || new.strip_prefix(&old).is_some_and(may_grow))
    }
}

/// The first of `old` that is not among `new`, in its order.
pub(crate) fn first_lost<'l>(
    old: impl IntoIterator<Item = &'l Leaf>,
    new: &[Leaf],
    blur: &dyn Fn(&str) -> String,
) -> Option<&'l Leaf> {
    let mut left = new.iter();
    old.into_iter().find(|old| !left.any(|now| old.lives_on_as(now, blur)))
}
