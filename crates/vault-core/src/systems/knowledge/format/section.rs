//! The sections of a knowledge file, and their bullets.

use crate::base::text::Span;
use crate::base::text::fold::fold;
use crate::note::Document;
use crate::note::block::BlockKind;
use crate::note::item::Item;
use crate::note::section::Section;

/// The text under the first heading below the title that is `name`, or else holds it, in any letter case.
pub(crate) fn find(document: &Document, name: &str) -> Option<Span> {
    let exact = fold(name);
    let best = named(document, name).min_by_key(|section| fold(document.slice(&section.title)) != exact);
    best.map(|section| section.content.clone())
}

/// The text under each such heading, deeper headings included.
pub(crate) fn all<'d>(document: &'d Document, name: &str) -> impl Iterator<Item = Span> + use<'d> {
    named(document, name).map(|section| section.content.clone())
}

fn named<'d>(document: &'d Document, name: &str) -> impl Iterator<Item = &'d Section> + use<'d> {
    document.sections_with(name).filter(|section| section.level > 1)
}

/// Whether a line holds more than a word that stands in for content.
fn says_something(line: &str) -> bool {
    let words = line.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    !["", "todo", "tbd", "placeholder", "to be filled", "none", "none yet", "n/a"].contains(&words.as_str())
}

pub(crate) fn has_content(document: &Document, section: &Span) -> bool {
    document.without_comments(section).split(['\n', '\r']).any(says_something)
}

/// The outermost list items of the section called `name`, each on one line and without its marker.
pub(crate) fn bullets(document: &Document, name: &str) -> Vec<String> {
    let Some(section) = find(document, name) else { return Vec::new() };
    let mut bullets = Vec::new();
    for list in document.blocks_in(&section) {
        if list.kind == BlockKind::List && list.parent.is_none() {
            let outermost = document.items_in(&list.span).iter().filter(|item| item.depth == 0);
            bullets.extend(outermost.map(|item| on_one_line(document, item)));
        }
    }
    bullets.retain(|bullet| says_something(bullet));
    bullets
}

/// An item with those below it, up to any blank line or code block.
fn on_one_line(document: &Document, item: &Item) -> String {
    let code = document.blocks_in(&item.span).iter().find(|block| block.kind == BlockKind::Code);
    let end = code.map_or(item.span.end, |code| code.span.start);
    let text = document.without_comments(&(item.marker.end..end)).replace("\r\n", "\n");
    let lines = text.trim().split(['\n', '\r']).map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}
