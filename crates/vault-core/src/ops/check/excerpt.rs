//! The source line of a diagnostic, safe to show.

use crate::base::text::lines::{line_end, line_start};
use crate::{Diagnostic, Vault};

/// Characters kept on either side of a finding, and of the finding itself.
const CONTEXT: usize = 40;
const MARKED: usize = 80;

/// The first line of a finding in three parts, with secrets redacted and long stretches cut.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Excerpt {
    /// What stands before the finding.
    pub before: String,
    /// The finding.
    pub marked: String,
    /// What stands after it.
    pub after: String,
}

impl Vault {
    /// The source of one of this vault's diagnostics; `None` if it is about a whole file.
    #[doc(hidden)]
    pub fn excerpt(&self, diagnostic: &Diagnostic) -> Option<Excerpt> {
        let span = Some(diagnostic.range.span()).filter(|span| span.end > 0)?;
        let text = &self.document_at(&diagnostic.path)?.ok()?.text;
        text.get(span.clone())?;
        let line = line_start(text, span.start)..line_end(text, span.start);
        let end = span.end.min(line.end);
        let redactor = self.config().secrets.redactor(text);
        let [before, marked, after] =
            [line.start..span.start, span.start..end, end..line.end].map(|part| redactor.part(part));
        let cut = before
            .char_indices()
            .rev()
            .nth(CONTEXT)
            .filter(|(at, _)| *at > 0)
            .map(|(at, _)| format!("…{}", &before[at..]));
        let shorten = crate::base::text::phrase::shorten;
        Some(Excerpt {
            before: cut.unwrap_or(before),
            marked: shorten(&marked, MARKED),
            after: shorten(&after, CONTEXT),
        })
    }
}
