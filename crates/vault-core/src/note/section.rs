//! Parts of a body that CommonMark has no name for: labelled lists such as a `Topics:` footer, and comments.

use super::Document;
use crate::base::text::Span;
use crate::base::text::fold::loose_key;
use crate::base::text::lines::lines_from;

/// Longer text before a colon is a sentence, not a label.
const LONGEST_LABEL: usize = 60;

/// The line that closes the code block or comment in which `text` ends, so that what follows is read as
/// Markdown. Empty if it ends in none.
pub(crate) fn closing_line(text: &str) -> String {
    let continued = Document::markdown(format!("{text}\n\nx"));
    let open = continued.body().opaque.last().filter(|span| span.end == continued.text.len());
    let opening = open.map_or("", |span| continued.slice(span).trim_start());
    match opening.chars().next() {
        Some(mark @ ('`' | '~')) => opening.chars().take_while(|c| *c == mark).chain(['\n']).collect(),
        _ if opening.starts_with("<!--") => "-->\n".into(),
        _ => String::new(),
    }
}

impl Document {
    /// The lines that any of `labels` introduces: the rest of its own line, and the list below it.
    ///
    /// A label may be written `Topics:`, `**Topics:**`, `Topics::` or `## Topics`.
    pub(crate) fn labelled_lines(&self, labels: &[String]) -> Vec<Span> {
        let labels: Vec<_> = labels.iter().map(|label| loose_key(label)).collect();
        let mut found = Vec::new();
        let mut within = false;
        for line in lines_from(&self.text, self.body_start()) {
            let content = self.slice(&line).trim_start();
            if content.is_empty() || (within && list_item(content).is_some()) {
                found.extend((!content.is_empty()).then_some(line));
                continue;
            }
            let (label, rest) = match content.strip_prefix('#') {
                Some(heading) => (heading.trim_start_matches('#'), ""),
                None => content.split_once([':', '：']).unwrap_or_default(),
            };
            let continues = within && (content.len() < line.len() || content.starts_with("[["));
            let is_label = (1..=LONGEST_LABEL).contains(&label.len()) && labels.contains(&loose_key(label));
            within = continues || (is_label && !self.body().is_opaque(line.end - content.len()));
            if within {
                found.push(if continues { line } else { line.end - rest.len()..line.end });
            }
        }
        found
    }

    /// The `%% comments %%` of the body. One that is never closed runs to the end.
    pub(crate) fn comments(&self) -> Vec<Span> {
        self.comments_in(self.body())
    }

    /// The same, but right only around the links that have a fragment.
    pub(crate) fn comments_around_links(&self) -> Vec<Span> {
        self.only_links().map_or_else(|| self.comments(), |only| only.comments.to_vec())
    }

    pub(super) fn comments_in(&self, body: &super::Body) -> Vec<Span> {
        let marks = memchr::memmem::find_iter(self.text.as_bytes(), "%%");
        let start = self.body_start();
        let marks: Vec<_> = marks.filter(|at| *at >= start && !body.is_opaque(*at)).collect();
        marks.chunks(2).map(|pair| pair[0]..pair.get(1).map_or(self.text.len(), |end| end + 2)).collect()
    }

    /// The lines of the body that are list items, without their markers.
    pub(crate) fn list_items(&self) -> impl Iterator<Item = Span> {
        let item = |line: Span| {
            list_item(self.slice(&line).trim_start()).map(|rest| line.end - rest.len()..line.end)
        };
        lines_from(&self.text, self.body_start()).filter_map(item)
    }
}

fn list_item(line: &str) -> Option<&str> {
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let markers: &[char] = if after_digits.len() < line.len() { &['.', ')'] } else { &['-', '*', '+'] };
    after_digits.strip_prefix(markers).filter(|rest| rest.starts_with([' ', '\t'])).map(str::trim_start)
}
