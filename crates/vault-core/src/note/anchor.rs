//! What the part of a link after `#` can point at.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::body::Heading;
use super::{Document, wikilink};
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::fold::{fold, unaccented};
use crate::base::text::fuzzy::FuzzyIndex;
use crate::base::text::lines::lines_from;
use crate::base::text::slice;

/// A note's headings and block ids, arranged for look-up.
#[derive(Debug)]
pub(crate) struct Anchors {
    headings: Headings,
    /// Those that Obsidian indexes, unless that is all of them.
    indexed: Option<Headings>,
    /// The number of each block id; `None` if it is given twice.
    blocks: FxHashMap<String, Option<usize>>,
    /// Few notes need them.
    web: OnceLock<WebAnchors>,
}

/// The level and number of the headings that have each key, sorted.
#[derive(Debug, Default)]
struct Headings(FxHashMap<String, Vec<(u8, usize)>>);

fixed_regex! {
    /// A character reference to punctuation, which leaves nothing in an anchor.
    static REFERENCE = r"&(?:amp|lt|gt|quot|apos|nbsp|[mn]dash|#[0-9]{2});";
    /// GitHub and mdBook give it an anchor, as any other heading.
    static HTML_HEADING = r"(?s)<h[1-6][^>]*>(.*?)</h[1-6]>";
    /// The `][label]` of a link, which is not shown.
    static REFERENCE_LABEL = r"\]\[[^\]]*\]";
    /// GitHub drops a number that is no digit, such as `₂` or `½`.
    static OTHER_NUMBER = r"\p{No}";
    /// `{#id}`, `{: #id .class }`, `{ id=x }`, and the two kinds of comment that Docusaurus takes for one.
    static ATTRIBUTE_ID = r#"(?:\{(?: */\*|:)?(?:[^{}#\n]* )?(?:#|id=["']?)|<!-- *#)([^ \t\r\n{}*"']+)[^{}<\n]*?(?:\}|-->)"#;
}

/// The anchors that GitHub and site generators make.
#[derive(Debug)]
struct WebAnchors {
    /// The number of the heading behind each, unless it comes from HTML.
    slugs: FxHashMap<String, Option<usize>>,
    /// Those of MkDocs, exactly.
    python: FxHashMap<String, usize>,
    has_repeats: bool,
    near: OnceLock<FuzzyIndex<String>>,
}

/// A heading as Obsidian compares it.
pub(crate) fn heading_key(heading: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !"-_'".contains(c));
    fold(heading).split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A heading as it is written after `#` in a link: without the characters that would end the link.
pub(crate) fn heading_link_text(heading: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || "#|^[]\\:".contains(c);
    heading.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A web anchor without the dashes and underscores on which generators disagree.
fn slug_key(text: &str) -> String {
    let kept = |c: &char| c.is_alphanumeric() || c.is_whitespace() || *c == '-';
    let words: String = fold(text).chars().filter(kept).collect();
    words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

/// A heading as it is shown: without link destinations, HTML tags or character references.
fn rendered(heading: &str) -> String {
    let mut text = heading.replace(r"\<", "");
    for (open, close) in [("](", ')'), ("<", '>')] {
        let mut pieces = text.split(open);
        let first = pieces.next().unwrap_or_default();
        text = pieces
            .fold(first.to_owned(), |kept, piece| kept + piece.split_once(close).map_or(piece, |cut| cut.1));
    }
    if text.contains('&') { REFERENCE.replace_all(&text, "&").into_owned() } else { text }
}

/// The anchor that GitHub gives a heading, which it makes from the text as shown.
pub(crate) fn github_anchor(heading: &str) -> String {
    let mut shown = String::new();
    for (number, part) in heading.trim().split('`').enumerate() {
        if number % 2 == 1 {
            shown += part;
            continue;
        }
        // An underscore at the edge of a word is emphasis.
        let text = rendered(part);
        let words: Vec<_> = text.split(' ').map(|word| word.trim_matches(['_', '*'])).collect();
        shown += &words.join(" ");
    }
    if !shown.is_ascii() {
        shown = OTHER_NUMBER.replace_all(&shown, "").into_owned();
    }
    let kept = shown.chars().filter(|c| c.is_alphanumeric() || is_combining_mark(*c) || " -_".contains(*c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// How a site makes an anchor of a heading.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum AnchorStyle {
    #[default]
    Github,
    /// Python-Markdown's: only ASCII, no `:icon:`, single dashes, and `_1` for a repeat.
    Python,
}

impl AnchorStyle {
    fn of(self, heading: &str) -> String {
        if self == Self::Github {
            return github_anchor(heading);
        }
        let is_icon = |word: &&str| word.len() > 2 && word.starts_with(':') && word.ends_with(':');
        let anchor =
            github_anchor(&heading.split(' ').filter(|word| !is_icon(word)).collect::<Vec<_>>().join(" "));
        let ascii = unaccented(&anchor).replace(|c: char| !c.is_ascii(), "");
        ascii.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
    }
}

/// A heading's title, and the id that it gives itself.
fn split_id(heading: &str) -> (&str, Option<&str>) {
    let groups = heading.contains(['#', '=']).then(|| ATTRIBUTE_ID.captures_iter(heading).last()).flatten();
    let part = |group| groups.as_ref().and_then(|groups| groups.get(group));
    (part(0).map_or(heading, |all| &heading[..all.start()]), part(1).map(|id| id.as_str()))
}

/// The values of `id="…"` and `name="…"` in HTML.
fn html_ids(html: &str) -> impl Iterator<Item = &str> {
    [" id=", " name="].into_iter().flat_map(move |attribute| {
        let values = html.split(attribute).skip(1).map(|value| value.trim_start_matches(['"', '\'']));
        values.filter_map(|value| value.split(['"', '\'', '>', ' ']).next())
    })
}

impl Document {
    pub(crate) fn heading_texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.body().headings.iter().map(|heading| self.slice(&heading.span))
    }

    pub(crate) fn heading_text(&self, number: usize) -> Option<&str> {
        Some(self.slice(&self.body().headings.get(number)?.span))
    }

    /// The numbers of the headings that `fragment` goes through.
    pub(crate) fn headings_named(&self, fragment: &str, is_url: bool) -> Option<Vec<usize>> {
        let anchors = self.anchors();
        let path =
            |fragment: &str| anchors.indexed().path(fragment).or_else(|| anchors.heading_path(fragment));
        let by_text = path(fragment).or_else(|| path(&fragment.replace('#', " ")));
        by_text.or_else(|| {
            let web = is_url.then(|| self.web_anchors())?;
            let by_slug = web.slugs.get(&slug_key(fragment.trim_start_matches("user-content-"))).copied();
            Some(vec![by_slug.unwrap_or_else(|| web.python.get(fragment).copied())?])
        })
    }

    /// Whether two headings or two blocks go by one name, so that which comes first matters.
    pub(crate) fn repeats_an_anchor(&self) -> bool {
        let (anchors, body) = (self.anchors(), self.body());
        anchors.blocks.len() < body.block_ids.len()
            || anchors.headings.0.len() < body.headings.len()
            || self.web_anchors().has_repeats
    }

    fn web_anchors(&self) -> &WebAnchors {
        self.anchors().web.get_or_init(|| WebAnchors::new(self))
    }

    /// Whether a browser or GitHub would find `fragment`.
    pub(crate) fn has_web_anchor(&self, fragment: &str) -> bool {
        let is_line_range = fragment.starts_with('L')
            && fragment.ends_with(|c: char| c.is_ascii_digit())
            && fragment.chars().all(|c| c.is_ascii_digit() || "LC-".contains(c));
        let name = fragment.trim_start_matches("user-content-");
        is_line_range
            || ["top", "readme"].contains(&name)
            // A browser's search for text, a script's route, and a tag in a generated index.
            || [":~:", "/", "!", "tag:"].iter().any(|start| name.starts_with(start))
            // Data for a plugin or a script.
            || name.contains("://") || (name.contains('=') && !name.contains(' '))
            || self.anchors().headings.has(fragment)
            || self.web_anchors().slugs.contains_key(&slug_key(name))
            || self.web_anchors().python.contains_key(name)
    }

    /// Whether a line is such a heading to a generator that is not CommonMark's: within HTML, or with no blank after
    /// its `#`.
    pub(crate) fn has_loose_anchor(&self, fragment: &str) -> bool {
        let wanted = slug_key(fragment);
        lines_from(&self.text, self.body_start()).any(|line| {
            let heading = self.slice(&line).trim_start().strip_prefix('#').map(split_id);
            heading.is_some_and(|(title, id)| slug_key(id.unwrap_or(&rendered(title))) == wanted)
                && !self.is_in_code(line.end - 1)
        })
    }

    /// Whether a heading has this anchor where punctuation becomes a dash, as in VitePress: `a.b` is `a-b`.
    pub(crate) fn has_dashed_anchor(&self, fragment: &str) -> bool {
        let dashed = |text: &str| slug_key(&unaccented(text).replace(|c: char| !c.is_alphanumeric(), " "));
        let wanted = dashed(fragment);
        self.heading_texts().any(|heading| dashed(&rendered(split_id(heading).0)) == wanted)
    }

    /// The anchors that are spelled most like `fragment`, if any is close.
    pub(crate) fn near_web_anchors(&self, fragment: &str) -> Vec<&str> {
        let web = self.web_anchors();
        let near =
            web.near.get_or_init(|| FuzzyIndex::new(web.slugs.keys().map(|slug| (&**slug, slug.clone()))));
        near.closest_from(2, fragment).into_iter().map(String::as_str).collect()
    }

    /// Each heading's anchor on a site.
    fn site_anchors(&self, style: AnchorStyle) -> impl Iterator<Item = String> {
        let mut repeats = FxHashMap::<String, usize>::default();
        self.heading_texts().map(split_id).map(move |(title, id)| {
            let Some(anchor) = id.is_none().then(|| style.of(title)) else {
                return id.unwrap_or_default().into();
            };
            let seen = repeats.entry(anchor.clone()).or_insert(usize::from(anchor.is_empty()));
            match (std::mem::replace(seen, *seen + 1), style) {
                (0, _) => anchor,
                (number, AnchorStyle::Github) => format!("{anchor}-{number}"),
                (number, AnchorStyle::Python) => format!("{anchor}_{number}"),
            }
        })
    }

    /// What a Markdown link must say to reach the heading with this `number`.
    pub(crate) fn web_anchor_of(&self, number: usize, style: AnchorStyle) -> String {
        self.site_anchors(style).nth(number).unwrap_or_default()
    }
}

impl WebAnchors {
    fn new(document: &Document) -> Self {
        let (text, body) = (document.text.as_str(), document.body());
        let mut slugs = FxHashMap::default();
        let mut repeats = FxHashMap::<String, usize>::default();
        for (number, heading) in body.headings.iter().enumerate() {
            let raw = slice(text, &heading.span);
            let (title, custom_id) = split_id(raw);
            let slug = slug_key(&rendered(title));
            let seen = repeats.entry(slug.clone()).or_default();
            let numbered = if *seen == 0 { slug } else { format!("{slug}-{seen}") };
            *seen += 1;
            // A link in a heading shows its label, which may stand on either side of the bar.
            let sides = wikilink::inner(title).into_iter().flat_map(|inner| inner.split('|')).map(slug_key);
            let on_github = (!title.is_ascii()).then(|| slug_key(&github_anchor(title)));
            let as_reference =
                title.contains("][").then(|| slug_key(&rendered(&REFERENCE_LABEL.replace_all(title, "]"))));
            for slug in sides.chain(on_github).chain(as_reference).chain([
                numbered,
                slug_key(title),
                slug_key(custom_id.unwrap_or_default()),
            ]) {
                slugs.entry(slug).or_insert(Some(number));
            }
        }
        for html in
            body.opaque.iter().map(|span| slice(text, span).trim_start()).filter(|raw| raw.starts_with('<'))
        {
            slugs.extend(html_ids(html).map(|id| (slug_key(id), None)));
            let titles = html.contains("</h").then(|| HTML_HEADING.captures_iter(html)).into_iter().flatten();
            for title in titles {
                slugs.entry(slug_key(&rendered(&title[1]))).or_insert(None);
            }
        }
        let python = document.site_anchors(AnchorStyle::Python).zip(0..).collect();
        if text.contains('{') {
            for id in ATTRIBUTE_ID.captures_iter(text).filter_map(|groups| groups.get(1)) {
                if !body.is_opaque(id.start()) {
                    slugs.entry(slug_key(id.as_str())).or_insert(None);
                }
            }
        }
        slugs.remove("");
        Self { slugs, python, has_repeats: repeats.len() < body.headings.len(), near: OnceLock::new() }
    }
}

impl Anchors {
    pub(super) fn new(document: &Document) -> Self {
        let (text, body, comments) = (&document.text, document.body(), document.percent_comments());
        let is_indexed =
            |heading: &Heading| !heading.is_irregular && !wikilink::covered(&comments, heading.span.start);
        let headings = Headings::of(document, &|_| true);
        let indexed = (!body.headings.iter().all(is_indexed)).then(|| Headings::of(document, &is_indexed));
        let mut blocks = FxHashMap::default();
        for (number, id) in body.block_ids.iter().enumerate() {
            blocks
                .entry(slice(text, id).to_ascii_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(number));
        }
        Self { headings, indexed, blocks, web: OnceLock::new() }
    }

    pub(crate) fn has_block(&self, id: &str) -> bool {
        self.blocks.contains_key(&id.to_ascii_lowercase())
    }

    /// The number of the block id `id`, if just one block has it.
    pub(crate) fn block_named(&self, id: &str) -> Option<usize> {
        *self.blocks.get(&id.to_ascii_lowercase())?
    }

    /// How many headings go by `name`.
    pub(crate) fn headings_called(&self, name: &str) -> usize {
        self.headings.0.get(&heading_key(name)).map_or(0, Vec::len)
    }

    /// The number of the heading that each `#` part of `fragment` names: each later and deeper than the last.
    pub(crate) fn heading_path(&self, fragment: &str) -> Option<Vec<usize>> {
        self.headings.path(fragment)
    }

    /// Whether `fragment` names a heading by Obsidian's rules.
    pub(crate) fn has_heading(&self, fragment: &str) -> bool {
        self.indexed().has(fragment)
    }

    /// Whether it names one anywhere, as in a quote.
    pub(crate) fn has_any_heading(&self, fragment: &str) -> bool {
        self.headings.has(fragment)
    }

    fn indexed(&self) -> &Headings {
        self.indexed.as_ref().unwrap_or(&self.headings)
    }
}

impl Headings {
    fn of(document: &Document, counts: &dyn Fn(&Heading) -> bool) -> Self {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (number, heading) in
            document.body().headings.iter().enumerate().filter(|(_, heading)| counts(heading))
        {
            places
                .entry(heading_key(document.slice(&heading.span)))
                .or_default()
                .push((heading.level, number));
        }
        places.values_mut().for_each(|places| places.sort_unstable());
        Self(places)
    }

    fn path(&self, fragment: &str) -> Option<Vec<usize>> {
        let (mut path, mut least_level, mut least_number) = (Vec::new(), 1, 0);
        for part in fragment.split('#').filter(|part| !part.trim().is_empty()) {
            let places = self.0.get(&heading_key(part))?;
            let first_at = |level: u8| {
                places
                    .get(places.partition_point(|place| *place < (level, least_number)))
                    .filter(|place| place.0 == level)
            };
            let (level, number) = *(least_level..=6).filter_map(first_at).min_by_key(|place| place.1)?;
            (least_level, least_number) = (level + 1, number + 1);
            path.push(number);
        }
        Some(path)
    }

    fn has(&self, fragment: &str) -> bool {
        // A heading such as "C# tips" is linked with its own `#`.
        self.path(fragment).is_some() || self.0.contains_key(&heading_key(fragment))
    }
}
