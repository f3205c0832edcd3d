//! The sections of a knowledge file, and their bullets.

use crate::base::text::Span;
use crate::base::text::fold::fold;
use crate::base::text::lines::{line_start, lines_from, next_line};
use crate::note::Document;

/// The text under the first heading below the title that is `name`, or else holds it, in any letter case.
pub(crate) fn find(document: &Document, name: &str) -> Option<Span> {
    named(document, name).min_by_key(|(is_exact, _)| !*is_exact).map(|(_, section)| section)
}

/// The text under each such heading, deeper headings included.
pub(crate) fn all<'d>(document: &'d Document, name: &str) -> impl Iterator<Item = Span> + use<'d> {
    named(document, name).map(|(_, section)| section)
}

/// Each with whether its heading is `name` and no more.
fn named<'d>(document: &'d Document, name: &str) -> impl Iterator<Item = (bool, Span)> + use<'d> {
    let (text, headings, name) = (&document.text, &document.body().headings, fold(name).into_owned());
    headings.iter().enumerate().filter_map(move |(number, heading)| {
        let title = fold(document.slice(&heading.span));
        if heading.level == 1 || !title.contains(name.as_str()) {
            return None;
        }
        let next = headings.iter().skip(number + 1).find(|next| next.level <= heading.level);
        let end = next.map_or(text.len(), |next| line_start(text, next.span.start));
        Some((title.trim() == name.as_str(), next_line(text, heading.span.end)..end))
    })
}

pub(crate) fn lines<'d>(document: &'d Document, section: &Span) -> impl Iterator<Item = Span> + use<'d> {
    let end = section.end;
    lines_from(&document.text, section.start).take_while(move |line| line.start < end)
}

/// Just after the last line of `section` that holds text.
pub(crate) fn end(document: &Document, section: &Span) -> usize {
    match document.slice(section).trim_end().len() {
        0 => section.start,
        length => next_line(&document.text, section.start + length),
    }
}

/// Whether a line holds more than a comment or a word that stands in for content.
fn says_something(line: &str) -> bool {
    let words = line.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    !line.trim_start().starts_with("<!--")
        && !["", "todo", "tbd", "placeholder", "to be filled", "none", "none yet", "n/a"]
            .contains(&words.as_str())
}

pub(crate) fn has_content(document: &Document, section: &Span) -> bool {
    let mut in_comment = false;
    lines(document, section).any(|line| {
        let line = document.slice(&line);
        let is_comment = in_comment || line.trim_start().starts_with("<!--");
        in_comment = is_comment && !line.contains("-->");
        !is_comment && says_something(line)
    })
}

/// The outermost list items of the section called `name`, each on one line and without its marker.
pub(crate) fn bullets(document: &Document, name: &str) -> Vec<String> {
    let Some(section) = find(document, name) else { return Vec::new() };
    let (mut bullets, mut is_open) = (Vec::<String>::new(), false);
    for line in lines(document, &section).filter(|line| !document.body().is_opaque(line.start)) {
        let line = document.slice(&line);
        let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let markers: &[&str] = if numbered.len() < line.len() { &[". ", ") "] } else { &["- ", "* ", "+ "] };
        match (markers.iter().find_map(|marker| numbered.strip_prefix(marker)), bullets.last_mut()) {
            (Some(item), _) => {
                bullets.push(item.trim().to_owned());
                is_open = true;
            }
            (None, Some(last)) if is_open && line.starts_with([' ', '\t']) => last.extend([" ", line.trim()]),
            _ => is_open = false,
        }
    }
    bullets.retain(|bullet| says_something(bullet));
    bullets
}
