//! What a rule reports, before it is placed, graded and redacted.

use crate::base::text::Span;
use crate::edit::Replacement;
use crate::{Cause, Severity};

/// Past this many findings of one rule in one note, advice that reads a whole note is left out: it would take
/// quadratic time.
pub(crate) const MOST_ADVISED: usize = 25;

#[derive(Debug, Clone, Default)]
pub(crate) struct Finding {
    pub(crate) span: Span,
    pub(crate) subject: String,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) severity: Option<Severity>,
    pub(crate) fix: Option<Repair>,
    pub(crate) cause: Option<Cause>,
}

#[derive(Debug, Clone)]
pub(crate) struct Repair {
    pub(crate) title: String,
    pub(crate) safe: bool,
    pub(crate) edits: Vec<Replacement>,
    pub(crate) move_to: Option<String>,
}

impl Finding {
    pub(crate) fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), ..Self::default() }
    }

    /// A finding about a whole file.
    pub(crate) fn whole(message: impl Into<String>) -> Self {
        Self::at(0..0, message)
    }

    /// Reports group findings by their subject, and baselines recognise them by it.
    pub(crate) fn about(self, subject: impl Into<String>) -> Self {
        Self { subject: subject.into(), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn because(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }

    pub(crate) fn graded(self, severity: Severity) -> Self {
        Self { severity: Some(severity), ..self }
    }

    /// A repair that cannot change meaning. Without edits there is none.
    pub(crate) fn safe_fix(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Replacement>,
    ) -> Self {
        self.with_fix(title.into(), true, edits.into_iter().collect())
    }

    /// A repair that needs approval. Without edits there is none.
    pub(crate) fn suggested_fix(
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
