//! Each link in the vault reaches what it reached before. One that would not is rewritten, or refused, or reported.

use std::borrow::Cow;

use super::Meaning;
use crate::base::keyed::Keyed;
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::{Span, path};
use crate::config::NameKind;
use crate::edit::shifts::Shifts;
use crate::edit::trail::{Followed, Trail};
use crate::edit::{Draft, Replacement};
use crate::note::{Dialect, Link, LinkForm};
use crate::vault::{Note, Resolved, Target};
use crate::{Error, ErrorKind, Result, Vault};

/// A rewritten link may stand in a heading, whose own links must then follow.
const MOST_ROUNDS: usize = 4;

/// What to do about the links that would go astray.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strays {
    /// Rewrite them, and refuse the change if one cannot be.
    RepairOrRefuse,
    /// Rewrite them, and list as a problem each that cannot be.
    RepairOrReport,
    /// List them all as problems.
    Report,
}

/// Why a link cannot be kept.
#[derive(Debug)]
pub(super) struct Loss {
    pub(super) rule: &'static str,
    /// It follows "the link".
    pub(super) cause: String,
}

impl Loss {
    pub(super) fn new(rule: &'static str, cause: impl Into<String>) -> Self {
        Self { rule, cause: cause.into() }
    }
}

/// A link as it was, and as it stands now.
pub(super) struct Tracked<'t> {
    pub(super) trail: &'t Trail,
    pub(super) old: Resolved<'t>,
    pub(super) source: Note<'t>,
    pub(super) link: &'t Link,
}

/// What is to be done in one file.
#[derive(Default)]
struct Work {
    path: String,
    repairs: Vec<Replacement>,
    repaired_links: usize,
    losses: Vec<(Span, Loss)>,
}

impl Draft {
    /// Deals with the links that the steps so far lead astray. Returns how many it has rewritten.
    pub(crate) fn keep_links(&mut self, strays: Strays) -> Result<usize> {
        let mut count = 0;
        for _ in 0..MOST_ROUNDS {
            let Some(trail) = self.take_trail() else { break };
            let moves_names = trail.has_moves() || trail.changes_names(self.vault());
            let sources =
                if moves_names || trail.files.iter().any(|file| displaces_anchors(file, self.vault())) {
                    self.skip_unread_links();
                    trail.before.link_sources()
                } else {
                    let carriers = trail.files.iter().filter(|file| !file.departures.is_empty());
                    carriers.filter_map(|file| trail.before.file_at(file.origin.as_ref()?)).collect()
                };
            let found = parallel::map(&sources, |source| {
                work_for(&trail, *source, self.vault(), moves_names, strays)
            });
            let mut files = Keyed::<String, Work>::new();
            for mut work in found.into_iter().flatten() {
                let all = files.at(work.path.clone());
                if all.repairs.is_empty() {
                    std::mem::swap(&mut all.repairs, &mut work.repairs);
                }
                all.repairs.append(&mut work.repairs);
                all.losses.append(&mut work.losses);
                (all.path, all.repaired_links) = (work.path, all.repaired_links + work.repaired_links);
            }
            let (records, files): (Vec<_>, _) = files
                .into_values()
                .into_iter()
                .partition(|work| self.vault().file_at(&work.path).is_some_and(Note::is_record));
            for Work { path, .. } in records {
                self.skip(&path, format!("`{path}` is a record, so its links stay as they were written"));
            }
            count += self.carry_out(files, strays)?;
            if moves_names {
                count += self.keep_navigation(&trail, strays)? + self.keep_queries(&trail, strays)?;
            }
        }
        Ok(count)
    }

    fn carry_out(&mut self, mut files: Vec<Work>, strays: Strays) -> Result<usize> {
        let firsts: Vec<_> =
            files.iter().map(|work| work.repairs.first().map(|edit| edit.span.clone())).collect();
        let edits =
            files.iter_mut().map(|work| (work.path.clone(), std::mem::take(&mut work.repairs))).collect();
        let prepared = self.vault().prepare_all(edits, Meaning::Words);
        let mut count = 0;
        for ((mut work, first), prepared) in files.into_iter().zip(firsts).zip(prepared) {
            let prepared = match prepared {
                Ok(prepared) => prepared,
                Err(error) if strays == Strays::RepairOrRefuse && error.kind() != ErrorKind::Refused => {
                    return Err(error);
                }
                Err(error) => {
                    let cause = match error.kind() {
                        ErrorKind::Refused => "would no longer be read as a link to the same file".into(),
                        _ => format!("could not be rewritten: {error}"),
                    };
                    work.losses.push((first.unwrap_or_default(), Loss::new("broken-link", cause)));
                    None
                }
            };
            if let Some((span, loss)) = work.losses.first().filter(|_| strays == Strays::RepairOrRefuse) {
                return Err(self.link_refusal(&work.path, span, loss));
            }
            let problem = |(span, loss): (Span, Loss)| (loss.rule, span, format!("this link {}", loss.cause));
            self.report(&work.path, work.losses.into_iter().map(problem).collect());
            count += if prepared.is_some() { work.repaired_links } else { 0 };
            self.accept(prepared)?;
        }
        Ok(count)
    }

    fn link_refusal(&self, path: &str, span: &Span, loss: &Loss) -> Error {
        let text = self.vault().editable(path).map_or("", |document| &document.text);
        let (line, cause) =
            (Locator::new(text).line(span.start), self.vault().config().secrets.redact(&loss.cause));
        ErrorKind::Refused.because(format!(
            "the link at {path}:{line} {cause}; choose another name, or change that link first"
        ))
    }
}

/// Whether a link to a heading or block of `file` may now reach another, or none.
fn displaces_anchors(file: &Followed, after: &Vault) -> bool {
    let has_repeats = || after.file_at(&file.path).is_some_and(|note| note.document().repeats_an_anchor());
    let carries_anchor = || file.departures.values().flatten().any(|arrival| arrival.link.is_none());
    file.origin.is_some() && (file.anchors.loses || (file.anchors.gains && has_repeats()) || carries_anchor())
}

impl Trail {
    /// Whether a name has gone that a link may use, or one has come that could take a link from another file.
    fn changes_names(&self, after: &Vault) -> bool {
        let (before, links) = (&*self.before, &after.config().links);
        let kinds: Vec<_> = links
            .matches
            .iter()
            .copied()
            .chain((links.typed || links.dialect == Dialect::Logseq).then_some(NameKind::Id))
            .collect();
        let names = |note: Note<'_>| -> Vec<String> {
            if note.is_note() {
                kinds.iter().flat_map(|kind| note.names_of(*kind)).collect()
            } else {
                Vec::new()
            }
        };
        let is_taken = |name: &str| {
            !before.namesakes(name).is_empty()
                || kinds.iter().any(|kind| !before.notes_calling_themselves(*kind, name).is_empty())
        };
        let is_readdressed = |file: &Followed| {
            let addresses =
                |note: Note<'_>| note.site().map(|site| (note.addresses(site), note.doc_id(site)));
            let old = file.origin.as_ref().and_then(|origin| before.file_at(origin));
            old.is_some_and(|old| addresses(old) != after.file_at(&file.path).and_then(addresses))
        };
        if self.files.iter().any(is_readdressed) {
            return true;
        }
        let folders = std::cell::LazyCell::new(|| {
            let folders = before.paths_below("").flat_map(path::ancestors).map(path::file_name);
            folders.collect::<rustc_hash::FxHashSet<_>>()
        });
        self.files.iter().filter(|file| file.origin.is_none() || !kinds.is_empty()).any(|file| {
            let Some(note) = after.file_at(&file.path) else { return false };
            let old = file.origin.as_ref().and_then(|origin| before.file_at(origin)).map(names);
            let new = names(note);
            match old {
                Some(old) => {
                    old.iter().any(|name| !new.contains(name))
                        || new.iter().any(|name| !old.contains(name) && is_taken(name))
                }
                None => {
                    is_taken(note.name())
                        || folders.contains(note.name())
                        || new.iter().any(|name| is_taken(name))
                }
            }
        })
    }
}

/// What the links that stood in `source` need, wherever they are now.
fn work_for(trail: &Trail, source: Note<'_>, after: &Vault, moves_names: bool, strays: Strays) -> Vec<Work> {
    let followed = trail.of(source.path());
    let is_carrier = followed.is_some_and(|file| !file.departures.is_empty());
    let mut works = Vec::<Work>::new();
    let mut judge = |old: Resolved<'_>, now: Note<'_>, link: &Link| {
        let repairs = Tracked { trail, old, source: now, link }.repairs();
        if repairs.as_ref().is_ok_and(Vec::is_empty) {
            return;
        }
        if works.last().is_none_or(|work| work.path != now.path()) {
            works.push(Work { path: now.path().to_owned(), ..Work::default() });
        }
        let Some(work) = works.last_mut() else { return };
        match repairs {
            Ok(_) if strays == Strays::Report => {
                work.losses
                    .push((link.span.clone(), Loss::new("broken-link", "no longer reaches what it did")));
            }
            Ok(repairs) => {
                work.repairs.extend(repairs);
                work.repaired_links += 1;
            }
            Err(loss) => work.losses.push((link.span.clone(), loss)),
        }
    };
    // A file that is now hidden, or of another kind, holds no links.
    let holder = |path: &str| after.file_at(path).filter(|now| now.format() == source.format());
    let itself = holder(followed.map_or(source.path(), |file| &file.path));
    let mut follow = |old: Resolved<'_>| {
        let is_at_risk =
            || old.link.fragment.is_some() && old.path().and_then(|path| trail.of(path)).is_some();
        if !moves_names && !is_carrier && !is_at_risk() {
            return;
        }
        let Some(file) = followed.filter(|file| is_carrier || !file.edits.is_empty()) else {
            return itself.into_iter().for_each(|now| judge(old, now, old.link));
        };
        for (path, span, carried) in trail.places(file, old.link.span.clone(), Shifts::kept) {
            if let Some(now) = holder(path) {
                judge(old, now, &placed(carried.unwrap_or(old.link), span.start));
            }
        }
    };
    source.resolved_links().for_each(&mut follow);
    if moves_names || is_carrier || source.text().contains(" href=") {
        for link in source.document().references().iter().chain(&source.site_references()) {
            let target = trail.before.resolve(source.path(), link);
            if target != Target::Missing {
                follow(Resolved { source, link, target: &target });
            }
        }
    }
    works
}

fn placed(link: &Link, start: usize) -> Cow<'_, Link> {
    if link.span.start == start {
        return Cow::Borrowed(link);
    }
    Cow::Owned(link.clone().moved(link.place, |at| at + start - link.span.start))
}

impl Tracked<'_> {
    fn leaves_site(&self, wanted: &str) -> bool {
        let is_page = |file: Note<'_>| file.site().is_some_and(|site| site.publishes(file.path()));
        let is_to_page = self.link.form != LinkForm::Include
            && self.old.file().is_some_and(|file| file.is_note() && is_page(file));
        is_to_page && is_page(self.source) && !self.source.vault().file_at(wanted).is_some_and(is_page)
    }

    /// The edits that keep the link on its target; none if it needs none.
    fn repairs(&self) -> Result<Vec<Replacement>, Loss> {
        let Some(reached) = self.old.path() else { return self.outside_repair().map(Vec::from_iter) };
        let anchor = self.anchor();
        let wanted = anchor.as_ref().map(|(note, _)| note.path().into()).or_else(|| self.trail.heir(reached));
        let wanted =
            wanted.ok_or_else(|| Loss::new("broken-link", format!("led to `{reached}`, which is gone")))?;
        if self.leaves_site(&wanted) {
            return Err(Loss::new(
                "unpublished-link",
                format!("would lead to `{wanted}`, which its site does not publish"),
            ));
        }
        let mut repairs = Vec::from_iter(self.path_repair(&wanted)?);
        repairs.extend(self.fragment_repair(&wanted, anchor.map(|(_, span)| span))?);
        Ok(repairs)
    }
}
