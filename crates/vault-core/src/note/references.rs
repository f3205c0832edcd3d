//! What names a file without being a link: `<img src>`, and paths in properties.

use super::{Dialect, Document, Format, Link, LinkForm, Place};
use crate::base::order::Order;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{path, trim_span};
use crate::base::yaml::outline::{Entry, Scalar, Style};

fixed_regex! {
    static TAG = r#"<[A-Za-z](?:[^<>"']|"[^"<]*"|'[^'<]*')*>"#;
    static ADDRESS = r#"[ \t\r\n](?i-u:srcset|src|href|poster|data) *= *(?:"([^"]*)"|'([^']*)'|([^ \t\r\n"'<>]+))"#;
}

/// Properties that name the note itself, or its address on a site.
const NAMES: [&str; 9] = ["title", "alias", "aliases", "tag", "tags", "id", "slug", "permalink", "url"];

/// Properties that name the files which a note was made from.
const SOURCES: [&str; 6] = ["sources", "source", "source_file", "source_files", "source_path", "raw"];

impl Document {
    /// In order. Each is tentative: it is a reference only if it reaches a file.
    pub(crate) fn references(&self) -> Vec<Link> {
        if self.format != Format::Markdown {
            return Vec::new();
        }
        let across_cells = self.links().filter(|link| link.place == Place::AcrossCells).cloned().collect();
        let cited = self.cited_sources();
        let mut paths = self.paths_in_properties();
        paths
            .retain(|path| cited.binary_search_by_key(&path.span.start, |source| source.span.start).is_err());
        let mut all = [cited, paths, self.addresses_in_html(), across_cells].concat();
        all.order_by_key(|link| link.span.start);
        all
    }

    /// The values of the `sources` property that may name a file, in order. Those written as links are links.
    pub(crate) fn cited_sources(&self) -> Vec<Link> {
        let (text, frontmatter) = (self.text.as_str(), self.frontmatter());
        let is_sources = |key: &str| SOURCES.iter().any(|name| key.eq_ignore_ascii_case(name));
        if frontmatter.problem.is_some() || !frontmatter.values.keys().any(|key| is_sources(key)) {
            return Vec::new();
        }
        let entries = frontmatter.entries(text);
        let values = entries.iter().filter(|entry| is_sources(&entry.key.text(text))).flat_map(Entry::values);
        let without_part = |mut link: Link| {
            let is_plain = self.slice(&link.path_span) == &*link.path;
            if let Some(end) =
                link.path.find('#').filter(|at| is_plain && path::is_markdown(&link.path[..*at]))
            {
                (link.path_span.end, link.path) = (link.path_span.start + end, link.path[..end].into());
            }
            link
        };
        values
            .filter(|scalar| scalar.brackets < 2)
            .filter_map(|scalar| self.path_in(scalar))
            .map(without_part)
            .collect()
    }

    /// The value as a path, unless it is prose, a link or a web address.
    fn path_in(&self, scalar: &Scalar) -> Option<Link> {
        let value = scalar.text(&self.text);
        let is_path = scalar.style != Style::Block
            && !value.trim().is_empty()
            && !["\n", "\r", "://", "[[", "]("].iter().any(|mark| value.contains(mark));
        let link = || Link::plain(scalar.inner(), scalar.inner(), &value, LinkForm::Path, self.dialect());
        is_path.then(|| Link { place: Place::Property(scalar.style), ..link() })
    }

    fn paths_in_properties(&self) -> Vec<Link> {
        let (text, frontmatter) = (self.text.as_str(), self.frontmatter());
        if frontmatter.problem.is_some() || !text[..self.body_start()].contains('.') {
            return Vec::new();
        }
        let mut found = Vec::new();
        for entry in frontmatter.entries(text) {
            if NAMES.contains(&entry.key.text(text).to_lowercase().as_str()) {
                continue;
            }
            found.extend(entry.values().filter_map(|scalar| self.path_in(scalar)).filter(|link| {
                // A bare `README.md` is as likely a word as a path.
                path::extension(&link.path).contains(char::is_alphabetic)
                    && (link.path.contains('/') || !path::is_markdown(&link.path))
            }));
        }
        found
    }

    pub(crate) fn addresses_in_html(&self) -> Vec<Link> {
        let (text, start) = (self.text.as_str(), self.body_start());
        let mut found = Vec::new();
        if !self.body_text().contains('<') {
            return found;
        }
        for tag in TAG.find_iter(self.body_text()) {
            let at = start + tag.start();
            for groups in ADDRESS.captures_iter(tag.as_str()) {
                let Some(value) = groups.iter().skip(1).flatten().next() else { continue };
                let is_list =
                    groups.iter().flatten().next().is_some_and(|all| all.as_str()[1..].starts_with("srcset"));
                let (mut start, separator) = (at + value.start(), if is_list { ',' } else { '\0' });
                for part in value.as_str().split(separator) {
                    let mut span = trim_span(text, start..start + part.len());
                    // In a list, a size follows each address.
                    span.end = self
                        .slice(&span)
                        .find(' ')
                        .filter(|_| is_list)
                        .map_or(span.end, |end| span.start + end);
                    start += part.len() + 1;
                    let address = self.slice(&span).replace("&amp;", "&");
                    let link =
                        Link::new(text, span.clone(), span, &address, LinkForm::Markdown, Dialect::Common);
                    if let Some(link) = link.filter(|_| !self.is_in_code(at)) {
                        found.push(Link { place: Place::Html, tentative: true, embed: false, ..link });
                    }
                }
            }
        }
        found
    }
}
