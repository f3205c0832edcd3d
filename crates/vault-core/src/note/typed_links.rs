//! Bare ids under `links:`, each below the name of its relation, as ztlctl writes them.

use super::Dialect;
use super::link::{Link, LinkForm, Place};
use crate::base::text::{has_placeholder, trim_span};
use crate::base::yaml::outline::{Entry, Scalar, Style};

/// The property that holds them.
pub(crate) const KEY: &str = "links";

pub(super) fn find(text: &str, entries: &[Entry]) -> Vec<Link> {
    let link = |scalar: &Scalar| {
        let written = scalar.text(text);
        let id = written.trim();
        let is_null = scalar.style == Style::Plain && matches!(id, "~" | "null" | "Null" | "NULL");
        (!id.is_empty() && !is_null).then(|| Link {
            place: Place::Property(scalar.style),
            tentative: has_placeholder(id) || id.contains("://"),
            ..Link::plain(
                scalar.span.clone(),
                trim_span(text, scalar.inner()),
                id,
                LinkForm::Id,
                Dialect::Common,
            )
        })
    };
    let entry = entries.iter().find(|entry| entry.key.text(text) == KEY);
    entry.into_iter().flat_map(Entry::values).filter_map(link).collect()
}
