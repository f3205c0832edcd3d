//! What names a file without being a link: `<img src>`, and paths in properties. Only a move looks for these.

use super::{Document, Format, Link, LinkForm, Place};
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{path, trim_span};
use crate::base::yaml::outline::Style;

fixed_regex! {
    static TAG = r#"<[A-Za-z](?:[^<>"']|"[^"<]*"|'[^'<]*')*>"#;
    static ADDRESS = r#"[ \t\r\n](?i-u:srcset|src|href|poster|data) *= *(?:"([^"]*)"|'([^']*)'|([^ \t\r\n"'<>]+))"#;
}

/// Properties that name the note itself, or its address on a site.
const NAMES: [&str; 9] = ["title", "alias", "aliases", "tag", "tags", "id", "slug", "permalink", "url"];

impl Document {
    /// In order. Each is tentative: it is a reference only if it reaches a file.
    pub(crate) fn references(&self) -> Vec<Link> {
        if self.format != Format::Markdown {
            return Vec::new();
        }
        [self.paths_in_properties(), self.addresses_in_html()].concat()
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
            for scalar in entry.values().filter(|scalar| scalar.style != Style::Block) {
                let value = scalar.text(text);
                let is_path = path::extension(&value).contains(char::is_alphabetic)
                    && !value.contains(['\n', '\r'])
                    && !["://", "[[", "]("].iter().any(|mark| value.contains(mark))
                    // A bare `README.md` is as likely a word as a path.
                    && (value.contains('/') || !path::is_markdown(&value));
                found.extend(is_path.then(|| Link {
                    span: scalar.inner(),
                    path_span: scalar.inner(),
                    fragment_span: None,
                    path: value.into(),
                    fragment: None,
                    form: LinkForm::Path,
                    place: Place::Property(scalar.style),
                    embed: false,
                    tentative: true,
                }));
            }
        }
        found
    }

    fn addresses_in_html(&self) -> Vec<Link> {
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
                    let link = Link::new(text, span.clone(), span, &address, LinkForm::Markdown);
                    if let Some(link) = link.filter(|_| !self.is_in_code(at)) {
                        found.push(Link { place: Place::Html, tentative: true, embed: false, ..link });
                    }
                }
            }
        }
        found
    }
}
