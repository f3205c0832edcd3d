//! Text that goes from one note to another. The guard then keeps the links in it, and to it, working.

use rustc_hash::FxHashMap;

use super::Draft;
use super::guard::{heading_line, id_with_caret};
use super::trail::Arrival;
use crate::base::text::{Span, merged};
use crate::note::wikilink::covered;
use crate::note::{Document, Link};
use crate::{ErrorKind, Result};

/// The links, headings and block ids of some text that is on its way.
#[derive(Debug)]
pub(crate) struct Cargo {
    file: usize,
    version: usize,
    marks: Vec<Mark>,
}

#[derive(Debug)]
struct Mark {
    /// What it is known by when it arrives, since line breaks and indentation may change on the way.
    name: String,
    span: Span,
    link: Option<Link>,
}

impl Cargo {
    /// For a copy, since the links to a heading or block stay with the original.
    pub(crate) fn links_only(mut self) -> Self {
        self.marks.retain(|mark| mark.link.is_some());
        self
    }
}

/// Those within the ordered `spans`.
fn marks(document: &Document, spans: &[Span]) -> Vec<Mark> {
    let links = document.links().cloned().chain(document.references());
    let links = links.filter(|link| covered(spans, link.span.start));
    let mut marks: Vec<_> = links
        .map(|link| Mark { name: format!("[{}", link.target()), span: link.span.clone(), link: Some(link) })
        .collect();
    let body = document.body();
    for heading in body.headings.iter().filter(|heading| covered(spans, heading.span.start)) {
        let name = format!("#{}", crate::note::heading_key(document.slice(&heading.span)));
        marks.push(Mark { name, span: heading_line(document, &heading.span), link: None });
    }
    for id in body.block_ids.iter().filter(|id| covered(spans, id.start)).map(id_with_caret) {
        marks.push(Mark { name: document.slice(&id).to_owned(), span: id, link: None });
    }
    marks
}

impl Draft {
    /// Says that the text at `spans` of `path` is about to be written elsewhere. Follow that edit with
    /// [`Draft::set_down`].
    pub(crate) fn pick_up(&mut self, path: &str, spans: &[Span]) -> Result<Cargo> {
        let document = self.vault().editable(path)?;
        if !spans.iter().all(|span| document.is_legible(span)) {
            return Err(ErrorKind::Unencodable.because(format!(
                "some letters of `{path}` may be misread, and would be garbled in another file; save it as UTF-8 first, \
                 or name its `encoding` in vaultmd.yaml"
            )));
        }
        let marks = marks(document, &merged(spans.to_vec()));
        let file = self.trail().number(path);
        Ok(Cargo { file, version: self.trail().files[file].edits.len(), marks })
    }

    /// Says that the latest edit or creation of `path` has brought in each of `cargoes`, in this order.
    pub(crate) fn set_down(&mut self, cargoes: Vec<Cargo>, path: &str) -> Result<()> {
        if cargoes.iter().all(|cargo| cargo.marks.is_empty()) {
            return Ok(());
        }
        let file = self.trail().number(path);
        let edits = self.trail().files[file].edits.clone();
        let document = self.vault().editable(path)?;
        let written = match edits.last() {
            Some(shifts) => shifts.parts().iter().map(|(_, new)| new.clone()).collect(),
            None => std::iter::once(0..document.text.len()).collect::<Vec<_>>(),
        };
        let mut arrived = FxHashMap::<_, Vec<_>>::default();
        for Mark { name, span, link } in marks(document, &written).into_iter().rev() {
            arrived.entry(name).or_default().push(Arrival { file, version: edits.len(), span, link });
        }
        // A heading that was written above the text may have the name of one within it.
        let mut counts = FxHashMap::<_, usize>::default();
        cargoes
            .iter()
            .flat_map(|cargo| &cargo.marks)
            .for_each(|mark| *counts.entry(&mark.name).or_default() += 1);
        for (name, arrivals) in arrived.iter_mut().filter(|(name, _)| name.starts_with('#')) {
            arrivals.truncate(counts.get(name).copied().unwrap_or_default());
        }
        for Cargo { file, version, marks } in cargoes {
            for mark in marks {
                if let Some(arrival) = arrived.get_mut(&mark.name).and_then(Vec::pop) {
                    self.trail().files[file]
                        .departures
                        .entry((version, mark.span))
                        .or_default()
                        .push(arrival);
                }
            }
        }
        Ok(())
    }
}
