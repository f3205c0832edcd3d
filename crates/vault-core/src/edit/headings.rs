//! Keeps `#heading` links on their headings when those are reworded.

use rustc_hash::FxHashMap;

use super::relocate::refusal;
use super::retarget::with_fragment;
use super::{Draft, Replacement};
use crate::Result;
use crate::base::parallel;
use crate::note::{Document, Link, heading_link_text};
use crate::vault::{Note, Resolved};

impl Draft {
    /// Takes notes as they were, each with its path in this draft, and rewrites the links to any of their
    /// headings that has been reworded since. Returns how many those are.
    pub(crate) fn follow_headings(&mut self, edited: &[(Note<'_>, String)]) -> Result<usize> {
        let vault = self.vault();
        let reworded: FxHashMap<_, _> = edited
            .iter()
            .filter_map(|(old, path)| Some((vault.file_at(path)?, old.document())))
            .filter(|(new, old)| !new.document().heading_texts().eq(old.heading_texts()))
            .map(|(new, old)| (new.id(), old))
            .collect();
        if reworded.is_empty() {
            return Ok(0);
        }
        let repairs = parallel::map(&vault.link_sources(), |source| {
            let repairs =
                source.resolved_links().filter_map(|link| repair(&link, reworded.get(&link.target.id()?)?));
            Ok((source.path().to_owned(), repairs.collect::<Result<Vec<_>>>()?))
        });
        let mut count = 0;
        for (path, repairs) in repairs.into_iter().collect::<Result<Vec<_>>>()? {
            if !repairs.is_empty() {
                count += repairs.len();
                self.edit(&path, repairs)?;
            }
        }
        Ok(count)
    }
}

/// `None` if the link needs none.
fn repair(resolved: &Resolved<'_>, old: &Document) -> Option<Result<Replacement>> {
    let (link, new) = (resolved.link, resolved.file()?.document());
    let fragment = link.fragment.as_deref().filter(|fragment| !fragment.starts_with('^'))?;
    let numbers = old.headings_named(fragment, link.is_url())?;
    let reaches = |fragment: &str| {
        new.headings_named(fragment, link.is_url()).is_some_and(|now| now.last() == numbers.last())
    };
    if reaches(fragment) {
        return None;
    }
    let edit = spellings(link, fragment, &numbers, [old, new])
        .filter(|spelled| reaches(spelled))
        .find_map(|spelled| with_fragment(resolved.source.text(), link, &spelled));
    Some(edit.ok_or_else(|| refusal(resolved, "could no longer single out its heading")))
}

/// Ways to name the same headings now, in the style of `fragment`.
fn spellings(
    link: &Link,
    fragment: &str,
    numbers: &[usize],
    [old, new]: [&Document; 2],
) -> Box<dyn Iterator<Item = String>> {
    let texts =
        |number: &usize| [old, new].map(|document| document.heading_text(*number).unwrap_or_default());
    let [was, is] = numbers.last().map(texts).unwrap_or_default();
    let is_slug =
        old.anchors().heading_path(fragment).is_none() || (fragment == slug(was) && fragment != was);
    if link.is_url() && is_slug {
        let (slug, repeats) = (slug(is), new.heading_texts().filter(|other| slug(other) == slug(is)).count());
        return Box::new([slug.clone()].into_iter().chain((1..repeats).map(move |n| format!("{slug}-{n}"))));
    }
    let mut parts = fragment.split('#').filter(|part| !part.trim().is_empty());
    let respelled = numbers.iter().map(texts).map(|[was, is]| match parts.next() {
        Some(part) if was == is && numbers.len() > 1 => part.to_owned(),
        _ => heading_link_text(is),
    });
    Box::new([respelled.collect::<Vec<_>>().join("#")].into_iter())
}

/// The anchor that GitHub gives a heading.
fn slug(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}
