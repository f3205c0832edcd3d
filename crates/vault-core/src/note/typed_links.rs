//! Bare ids under `links:`, each below the name of its relation, as ztlctl writes them.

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
            span: scalar.span.clone(),
            path_span: trim_span(text, scalar.inner()),
            fragment_span: None,
            path: id.into(),
            fragment: None,
            form: LinkForm::Id,
            place: Place::Property(scalar.style),
            embed: false,
            tentative: has_placeholder(id) || id.contains("://"),
        })
    };
    let entry = entries.iter().find(|entry| entry.key.text(text) == KEY);
    entry.into_iter().flat_map(Entry::values).filter_map(link).collect()
}
