//! What a rule reports, before it is placed, graded and redacted.

use crate::Severity;
use crate::base::text::Span;
use crate::edit::Replacement;

/// Past this many findings of one rule in one note, advice that reads a whole note is left out: it would take
/// quadratic time.
pub(super) const MOST_ADVISED: usize = 25;

#[derive(Debug, Clone, Default)]
pub(super) struct Finding {
    pub(super) span: Span,
    pub(super) subject: String,
    pub(super) message: String,
    pub(super) help: Option<String>,
    pub(super) severity: Option<Severity>,
    pub(super) fix: Option<Repair>,
}

#[derive(Debug, Clone)]
pub(super) struct Repair {
    pub(super) title: String,
    pub(super) safe: bool,
    pub(super) edits: Vec<Replacement>,
    pub(super) move_to: Option<String>,
}

impl Finding {
    pub(super) fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), ..Self::default() }
    }

    /// A finding about a whole file.
    pub(super) fn whole(message: impl Into<String>) -> Self {
        Self::at(0..0, message)
    }

    /// Reports group findings by their subject, and baselines recognise them by it.
    pub(super) fn about(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(super) fn graded(self, severity: Severity) -> Self {
        Self { severity: Some(severity), ..self }
    }

    /// A repair that cannot change meaning. Without edits there is none.
    pub(super) fn safe_fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Replacement>,
    ) -> Self {
        self.with_fix(title.into(), true, edits.into_iter().collect())
    }

    /// A repair that needs approval. Without edits there is none.
    pub(super) fn suggested_fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Replacement>,
    ) -> Self {
        self.with_fix(title.into(), false, edits.into_iter().collect())
    }

    fn with_fix(self, title: String, safe: bool, edits: Vec<Replacement>) -> Self {
        Self { fix: (!edits.is_empty()).then_some(Repair { title, safe, edits, move_to: None }), ..self }
    }
}
