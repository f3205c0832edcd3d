//! Frontmatter stays valid, and a property that an edit does not touch keeps its value.

use super::{Fault, Meaning};
use crate::edit::shifts::Shifts;
use crate::note::Document;

pub(super) fn faults(before: &Document, after: &Document, shifts: &Shifts, meaning: Meaning) -> Vec<Fault> {
    let head = |document| Document::slice(document, &(0..document.body_start()));
    let (old, new) = (before.frontmatter(), after.frontmatter());
    if old.problem.is_some() || (head(before) == head(after) && new.problem.is_none()) {
        return Vec::new();
    }
    if let Some(problem) = &new.problem {
        let what = format!("the frontmatter would be invalid: {}", problem.describe(&after.text));
        return vec![Fault { span: 0..0, what }];
    }
    let (entries, mut faults) = (old.entries(&before.text), Vec::new());
    for (number, entry) in entries.iter().enumerate() {
        // With the edges, where an insertion may lengthen its key or its value.
        let next = entries.get(number + 1).map_or(before.body_start(), |next| next.key.span.start);
        let end = old.block.as_ref().map_or(next, |block| next.min(block.yaml.end));
        let is_touched = shifts.kept(&(entry.key.span.start.saturating_sub(1)..end + 1)).is_none();
        let key = entry.key.text(&before.text);
        if !is_touched && old.values.get(&key) != new.values.get(&key) {
            faults.push(Fault {
                span: entry.key.span.clone(),
                what: format!("the property `{key}` would change too"),
            });
        }
    }
    let links = |document: &Document| {
        document.frontmatter().links.iter().map(|link| (link.form, link.place)).collect::<Vec<_>>()
    };
    if meaning == Meaning::Words && links(before) != links(after) {
        faults.push(Fault { span: 0..0, what: "a link in a property would no longer be read as one".into() });
    }
    faults
}
