//! Code and HTML, where Markdown is not read.

use super::{Document, Line};
use crate::base::text::{Span, trim_span};

/// The line that closes the code, math or comment in which `text` ends, so that what follows is read as
/// Markdown. Empty if it ends in none.
pub(crate) fn closing_line(text: &str) -> String {
    let continued = Document::markdown(format!("{text}\n\nx"));
    let open = continued.body().opaque.last().filter(|span| span.end == continued.text.len());
    let opening = open.map_or("", |span| continued.slice(span).trim_start());
    match opening.chars().next() {
        Some(mark @ ('`' | '~')) => opening.chars().take_while(|c| *c == mark).chain(['\n']).collect(),
        _ if opening.starts_with("<!--") => "-->\n".into(),
        _ if opening.starts_with("$$") => "$$\n".into(),
        _ if continued.is_commented(continued.text.len() - 1) => "%%\n".into(),
        _ => String::new(),
    }
}

impl Document {
    fn opaque_at(&self, offset: usize) -> Option<&Span> {
        let opaque = &self.body().opaque;
        opaque.get(opaque.partition_point(|span| span.end <= offset)).filter(|span| span.start <= offset)
    }

    /// Whether `offset` is in code or math, as against HTML.
    pub(crate) fn is_in_code(&self, offset: usize) -> bool {
        self.opaque_at(offset).is_some_and(|span| !self.slice(span).trim_start().starts_with('<'))
    }

    /// Whether `offset` is in code or a comment that is closed again. One that was left open hides no record.
    pub(crate) fn is_example(&self, offset: usize) -> bool {
        let is_closed = |span: &Span| {
            let written = self.slice(span).trim();
            !self.text[span.end..].trim().is_empty()
                || ["```", "~~~", "-->", "%%"].iter().any(|mark| written.ends_with(mark))
        };
        let comments = self.comments();
        let comment = comments
            .get(comments.partition_point(|span| span.end <= offset))
            .filter(|span| span.start <= offset);
        let fenced =
            self.opaque_at(offset).filter(|span| self.slice(span).trim_start().starts_with(['`', '~']));
        comment.or(fenced).is_some_and(is_closed)
    }

    /// The HTML around `offset`, if it starts as a comment.
    pub(crate) fn html_comment_at(&self, offset: usize) -> Option<&Span> {
        self.opaque_at(offset).filter(|span| self.slice(span).starts_with("<!--"))
    }

    /// Whether `line` goes on with code, math or HTML that an earlier line opened.
    pub(crate) fn continues_code(&self, line: &Line) -> bool {
        self.body().is_opaque(line.marker.start) && self.body().is_opaque(line.span.start.saturating_sub(1))
    }

    /// What stands between the backticks of each code span that starts within `span` and stays on its line.
    pub(crate) fn code_spans_in(&self, span: &Span) -> Vec<Span> {
        let mut found = Vec::new();
        for opaque in super::starting_in(&self.body().opaque, span, |opaque| opaque.start) {
            let written = self.slice(opaque);
            if written.starts_with('`') && written.ends_with('`') && !written.contains(['\n', '\r']) {
                let start = opaque.end - written.trim_start_matches('`').len();
                found.push(trim_span(&self.text, start..start + written.trim_matches('`').len()));
            }
        }
        found
    }
}
