//! Labelled lists such as a `Topics:` footer, for which CommonMark has no name.

use super::{Document, Line, LineKind};
use crate::base::text::Span;
use crate::base::text::fold::loose_key;
use crate::base::text::lines::lines_from;

/// Longer text before a colon is a sentence, not a label.
const LONGEST_LABEL: usize = 60;

impl Document {
    /// The lines that any of `labels` introduces: the rest of its own line, and the list below it.
    ///
    /// A label may be written `Topics:`, `**Topics:**`, `Topics::` or `## Topics`.
    pub(crate) fn labelled_lines(&self, labels: &[String]) -> Vec<Span> {
        let labels: Vec<_> = labels.iter().map(|label| loose_key(label)).collect();
        // Its first letter rules out most of what has a colon.
        let may_be_label = |label: &str| {
            let first =
                label.chars().find(|c| c.is_alphanumeric() || "+#".contains(*c)).filter(char::is_ascii);
            first.is_none_or(|first| labels.iter().any(|label| label.starts_with(first.to_ascii_lowercase())))
        };
        let mut found = Vec::new();
        let mut within = false;
        for line in lines_from(&self.text, self.body_start()) {
            let content = self.slice(&line).trim_start();
            if content.is_empty() || (within && Line::read(&self.text, line.clone()).kind == LineKind::Item) {
                found.extend((!content.is_empty()).then_some(line));
                continue;
            }
            let (label, rest) = match content.strip_prefix('#') {
                Some(heading) => (heading.trim_start_matches('#'), ""),
                None => split_label(content).unwrap_or_default(),
            };
            let continues = within && (content.len() < line.len() || content.starts_with("[["));
            let is_label = (1..=LONGEST_LABEL).contains(&label.len())
                && may_be_label(label)
                && labels.contains(&loose_key(label));
            within = continues || (is_label && !self.body().is_opaque(line.end - content.len()));
            if within {
                found.push(if continues { line } else { line.end - rest.len()..line.end });
            }
        }
        found
    }
}

/// What stands before and after a colon near the start of `line`.
fn split_label(line: &str) -> Option<(&str, &str)> {
    let head = &line.as_bytes()[..line.len().min(LONGEST_LABEL + 1)];
    // The second is the first byte of a full-width colon.
    let mut colons = memchr::memchr2_iter(b':', 0xEF, head);
    colons.find_map(|at| Some((&line[..at], line[at..].strip_prefix([':', '：'])?)))
}
