//! What the part of a link after `#` can point at.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::{Body, Document};
use crate::base::text::fold::fold;
use crate::base::text::slice;

/// A note's headings and block ids, arranged for look-up.
#[derive(Debug)]
pub(crate) struct Anchors {
    /// The level and number of the headings that have each key, sorted.
    headings: FxHashMap<String, Vec<(u8, usize)>>,
    /// The number of each block id; `None` if it is given twice.
    blocks: FxHashMap<String, Option<usize>>,
    /// Few notes need them.
    web: OnceLock<WebAnchors>,
}

/// The anchors that GitHub and site generators make.
#[derive(Debug)]
struct WebAnchors {
    /// The number of the heading behind each, unless it comes from HTML.
    slugs: FxHashMap<String, Option<usize>>,
    has_repeats: bool,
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
    let mut text = heading.replace("&amp;", "&");
    for (open, close) in [("](", ')'), ("<", '>')] {
        let mut pieces = text.split(open);
        let first = pieces.next().unwrap_or_default();
        text = pieces
            .fold(first.to_owned(), |kept, piece| kept + piece.split_once(close).map_or(piece, |cut| cut.1));
    }
    text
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
    let kept = shown.chars().filter(|c| c.is_alphanumeric() || is_combining_mark(*c) || " -_".contains(*c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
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
        let by_text =
            anchors.heading_path(fragment).or_else(|| anchors.heading_path(&fragment.replace('#', " ")));
        by_text
            .or_else(|| Some(vec![(*is_url.then(|| self.web_anchors())?.slugs.get(&slug_key(fragment))?)?]))
    }

    /// Whether two headings or two blocks go by one name, so that which comes first matters.
    pub(crate) fn repeats_an_anchor(&self) -> bool {
        let (anchors, body) = (self.anchors(), self.body());
        anchors.blocks.len() < body.block_ids.len()
            || anchors.headings.len() < body.headings.len()
            || self.web_anchors().has_repeats
    }

    fn web_anchors(&self) -> &WebAnchors {
        self.anchors().web.get_or_init(|| WebAnchors::new(&self.text, self.body()))
    }

    /// Whether a browser or GitHub would find `fragment`.
    pub(crate) fn has_web_anchor(&self, fragment: &str) -> bool {
        let is_line_range = fragment.starts_with('L')
            && fragment.ends_with(|c: char| c.is_ascii_digit())
            && fragment.chars().all(|c| c.is_ascii_digit() || "LC-".contains(c));
        let name = fragment.trim_start_matches("user-content-");
        is_line_range
            || ["top", "readme"].contains(&name)
            || self.web_anchors().slugs.contains_key(&slug_key(name))
    }
}

impl WebAnchors {
    fn new(text: &str, body: &Body) -> Self {
        let mut slugs = FxHashMap::default();
        let mut repeats = FxHashMap::<String, usize>::default();
        for (number, heading) in body.headings.iter().enumerate() {
            let raw = slice(text, &heading.span);
            let (title, custom_id) = raw.rsplit_once("{#").unwrap_or((raw, ""));
            let slug = slug_key(&rendered(title));
            let seen = repeats.entry(slug.clone()).or_default();
            let numbered = if *seen == 0 { slug } else { format!("{slug}-{seen}") };
            *seen += 1;
            for slug in [numbered, slug_key(title), slug_key(custom_id)] {
                slugs.entry(slug).or_insert(Some(number));
            }
        }
        for html in
            body.opaque.iter().map(|span| slice(text, span).trim_start()).filter(|raw| raw.starts_with('<'))
        {
            slugs.extend(html_ids(html).map(|id| (slug_key(id), None)));
        }
        slugs.remove("");
        Self { slugs, has_repeats: repeats.len() < body.headings.len() }
    }
}

impl Anchors {
    pub(super) fn new(text: &str, body: &Body) -> Self {
        let mut headings = FxHashMap::<_, Vec<_>>::default();
        for (number, heading) in body.headings.iter().enumerate() {
            headings
                .entry(heading_key(slice(text, &heading.span)))
                .or_default()
                .push((heading.level, number));
        }
        headings.values_mut().for_each(|places| places.sort_unstable());
        let mut blocks = FxHashMap::default();
        for (number, id) in body.block_ids.iter().enumerate() {
            blocks
                .entry(slice(text, id).to_ascii_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(number));
        }
        Self { headings, blocks, web: OnceLock::new() }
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
        self.headings.get(&heading_key(name)).map_or(0, Vec::len)
    }

    /// The number of the heading that each `#` part of `fragment` names: each later and deeper than the last.
    pub(crate) fn heading_path(&self, fragment: &str) -> Option<Vec<usize>> {
        let (mut path, mut least_level, mut least_number) = (Vec::new(), 1, 0);
        for part in fragment.split('#').filter(|part| !part.trim().is_empty()) {
            let places = self.headings.get(&heading_key(part))?;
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

    /// Whether `fragment` names a heading by Obsidian's rules.
    pub(crate) fn has_heading(&self, fragment: &str) -> bool {
        // A heading such as "C# tips" is linked with its own `#`.
        self.heading_path(fragment).is_some() || self.headings.contains_key(&heading_key(fragment))
    }
}
