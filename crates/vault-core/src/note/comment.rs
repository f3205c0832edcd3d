//! Comments: Obsidian's `%% %%` and HTML's `<!-- -->`.

use std::borrow::Cow;

use super::wikilink::covered;
use super::{Body, Document};
use crate::base::text::lines::line_start;
use crate::base::text::{Span, slice};

impl Document {
    /// The comments of both kinds, with their marks, in order and disjoint.
    pub(crate) fn comments(&self) -> &[Span] {
        &self.structure().comments
    }

    pub(crate) fn is_commented(&self, offset: usize) -> bool {
        covered(self.comments(), offset)
    }

    /// The text at `span`, less what is in comments.
    pub(crate) fn without_comments(&self, span: &Span) -> Cow<'_, str> {
        without(&self.text, span, self.comments())
    }

    /// The `%% comments %%` alone, which cost no second parse. One that is never closed runs to the end.
    pub(crate) fn percent_comments(&self) -> Vec<Span> {
        self.percent_comments_in(self.body())
    }

    /// The same, but right only around the links that have a fragment.
    pub(crate) fn comments_around_links(&self) -> Vec<Span> {
        self.only_links().map_or_else(|| self.percent_comments(), |only| only.comments.to_vec())
    }

    pub(super) fn percent_comments_in(&self, body: &Body) -> Vec<Span> {
        let marks = memchr::memmem::find_iter(self.text.as_bytes(), "%%");
        let start = self.body_start();
        let marks: Vec<_> = marks.filter(|at| *at >= start && !body.is_opaque(*at)).collect();
        marks.chunks(2).map(|pair| pair[0]..pair.get(1).map_or(self.text.len(), |end| end + 2)).collect()
    }
}

/// What follows the `<!--` that `line` starts with.
pub(crate) fn opened_by(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("<!--")
}

/// `text` without the mark that opens a comment, if it ends with one.
pub(crate) fn before_opener(text: &str) -> Option<&str> {
    text.strip_suffix("<!--").or(text.strip_suffix("%%"))
}

/// `text` up to the first mark that closes a comment.
pub(crate) fn before_closer(text: &str) -> &str {
    text.split("-->").next().and_then(|text| text.split("%%").next()).unwrap_or_default()
}

fn is_closed(percent_comment: &str) -> bool {
    percent_comment.len() >= 4 && percent_comment.ends_with("%%")
}

/// Whether a `%%` is more likely text, such as `100%%`, than meant to hide the lines below: it stands within a
/// sentence and is never closed, or within a row and is not closed there.
pub(super) fn is_stray(text: &str, comment: &Span) -> bool {
    let written = slice(text, comment);
    if is_closed(written) && !written.contains(['\n', '\r']) {
        return false;
    }
    let before = slice(text, &(line_start(text, comment.start)..comment.start));
    before.trim_start().starts_with('|') || (!is_closed(written) && before.contains(char::is_alphanumeric))
}

/// `text` with `<? ?>` for the marks of each `%%` comment that ends its line. Where that also starts its line,
/// comrak reads it as one block of HTML, and every offset stays the same.
pub(super) fn masked<'t>(text: &'t str, comments: &[Span]) -> Cow<'t, str> {
    let (mut masked, mut done) = (String::new(), 0);
    for comment in comments {
        let after = slice(text, &(comment.end..text.len())).trim_start_matches([' ', '\t']);
        if !after.is_empty() && !after.starts_with(['\n', '\r']) {
            continue;
        }
        let written = slice(text, comment);
        let close = if is_closed(written) { "?>" } else { "" };
        let opened = format!("<?{}", slice(written, &(2..written.len() - close.len())));
        masked.extend([slice(text, &(done..comment.start)), &opened.replace("?>", "??"), close]);
        done = comment.end;
    }
    if masked.is_empty() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(masked + slice(text, &(done..text.len())))
}

/// The comments within `html`. One that is not closed ends with it.
pub(super) fn in_html(text: &str, html: &Span) -> Vec<Span> {
    let (mut found, mut at) = (Vec::new(), html.start);
    while let Some(before) = slice(text, &(at..html.end)).find("<!--") {
        let start = at + before;
        // `<!-->` is a whole comment.
        at =
            slice(text, &(start + 2..html.end)).find("-->").map_or(html.end, |length| start + 2 + length + 3);
        found.push(start..at);
    }
    found
}

pub(super) fn without<'t>(text: &'t str, span: &Span, comments: &[Span]) -> Cow<'t, str> {
    let first = comments.partition_point(|comment| comment.end <= span.start);
    let (mut kept, mut at) = (String::new(), span.start);
    for comment in comments[first..].iter().take_while(|comment| comment.start < span.end) {
        kept += slice(text, &(at..comment.start));
        at = comment.end;
    }
    let rest = slice(text, &(at..span.end));
    if kept.is_empty() { Cow::Borrowed(rest) } else { Cow::Owned(kept + rest) }
}
