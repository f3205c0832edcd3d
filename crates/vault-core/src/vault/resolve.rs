//! Which file a link reaches. The rules are in docs/links.md.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::site::without_query;
use super::{FileId, Note, Vault};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::config::{NameKind, Role};
use crate::note::dialect::dendron;
use crate::note::{Dialect, Link, LinkForm};

/// Whether a link works.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum LinkStatus {
    /// It leads where it says.
    Ok,
    /// No file in the vault matches.
    MissingNote,
    /// The note has no such heading.
    MissingHeading,
    /// The note has no such block.
    MissingBlock,
}

/// How a file was found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Via {
    /// By its path, or as the only file of that name, or as the one beside the link.
    Path,
    /// As the shortest of several paths that fit equally well.
    Guess,
    /// By a name that the note gives itself; `true` if other notes give themselves that name too.
    OwnName(NameKind, bool),
    /// By its address on a site, or a path from one of the site's folders.
    Site,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Target {
    File(FileId, Via),
    /// A folder or hidden file, which a Markdown link may reach.
    Unindexed(Box<str>),
    /// A page that an app or a site's generator makes without a file.
    Generated,
    /// A link that leaves the vault or its site, where we do not look.
    Outside,
    Missing,
}

/// Whether a note has a heading or block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Presence {
    Absent,
    /// A program that completes the page may make it.
    Possible,
    Present,
}

/// A link that counts, and what it reaches.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Resolved<'v> {
    pub(crate) source: Note<'v>,
    pub(crate) link: &'v Link,
    pub(crate) target: &'v Target,
}

impl Target {
    pub(crate) fn id(&self) -> Option<FileId> {
        match self {
            Self::File(id, _) => Some(*id),
            _ => None,
        }
    }
}

impl<'v> Resolved<'v> {
    pub(crate) fn file(&self) -> Option<Note<'v>> {
        self.target.id().map(|id| self.source.vault().file(id))
    }

    /// The path reached, spelled as on disk.
    pub(crate) fn path(&self) -> Option<&'v str> {
        match self.target {
            Target::Unindexed(path) => Some(path),
            _ => self.file().map(Note::path),
        }
    }

    pub(crate) fn status(&self) -> LinkStatus {
        match self.target {
            Target::Missing | Target::Outside => LinkStatus::MissingNote,
            _ if self.anchor() == Presence::Absent => self.lack_of_anchor(),
            _ => LinkStatus::Ok,
        }
    }

    pub(super) fn lack_of_anchor(&self) -> LinkStatus {
        let is_block = self.link.fragment.as_deref().is_some_and(|fragment| fragment.starts_with('^'));
        if is_block { LinkStatus::MissingBlock } else { LinkStatus::MissingHeading }
    }

    /// Whether the heading or block is there. A link that names none, or reaches no file, lacks none.
    pub(super) fn anchor(&self) -> Presence {
        let (Some(note), Some(fragment)) = (self.file(), self.link.fragment.as_deref()) else {
            return Presence::Present;
        };
        if matches!(self.target, Target::File(_, Via::OwnName(..))) && note.vault().config().links.exact {
            return Presence::Present;
        }
        match self.anchor_in(note, fragment) {
            Presence::Present => Presence::Present,
            presence => presence.max(self.anchor_beside(fragment)),
        }
    }

    fn anchor_in(&self, note: Note<'_>, fragment: &str) -> Presence {
        // On any other file a fragment is an option for the viewer, and of an unreadable note nothing is known.
        let Some(document) = note.is_note().then(|| note.try_document().ok()).flatten() else {
            return Presence::Present;
        };
        let is_on_site = || self.source.site().is_some() || note.is_served();
        let find = |anchor: &str| match anchor.strip_prefix('^') {
            // Excalidraw adds ids of its own to a drawing.
            Some(id) if document.anchors().has_block(id) || note.is_drawing() => Presence::Present,
            Some(_) => Presence::Absent,
            None if anchor.is_empty()
                || anchor.starts_with("[^")
                || document.anchors().has_heading(anchor)
                || (self.takes_web_anchors() && document.has_web_anchor(anchor)) =>
            {
                Presence::Present
            }
            None if self.takes_web_anchors() && is_on_site() => note.site_anchor(anchor),
            None => Presence::Absent,
        };
        match (self.link.dialect, dendron::ends(fragment)) {
            (Dialect::Dendron, (start, end)) => find(start).min(end.map_or(Presence::Present, find)),
            _ => find(fragment),
        }
    }

    /// Whether the link may name a heading by its slug.
    pub(crate) fn takes_web_anchors(&self) -> bool {
        self.link.is_url() || !self.link.dialect.follows_obsidian() || self.source.site().is_some()
    }

    /// A browser reads `README.md#setup` from the linking note's folder, even if the root has a README too.
    fn anchor_beside(&self, fragment: &str) -> Presence {
        let place =
            self.link.is_url().then(|| path::resolve(self.source.folder(), &self.link.path)).flatten();
        let beside = place.and_then(|place| self.source.vault().file_at(&place));
        beside.map_or(Presence::Absent, |note| self.anchor_in(note, fragment))
    }
}

impl Vault {
    /// What `link` reaches from the file at `source`, which need not exist.
    pub(crate) fn resolve(&self, source: &str, link: &Link) -> Target {
        let links = &self.config().links;
        if links.exact && link.form == LinkForm::Wiki && link.fragment_span.is_some() && !link.path.is_empty()
        {
            let by_file_name = || self.by_file_name(path::parent(source), &link.path);
            let found = self.by_exact_name(&links.matches, &link.whole_name()).or_else(by_file_name);
            return found.unwrap_or(Target::Missing);
        }
        match self.resolve_path(source, &link.path, link.form) {
            guess @ Target::File(_, Via::Guess)
                if link.dialect == Dialect::Foam && link.form == LinkForm::Wiki =>
            {
                self.by_definition(source, link).unwrap_or(guess)
            }
            target => target,
        }
    }

    /// Of several files with one name, Foam takes the one that a `[name]: path` in the same note gives.
    fn by_definition(&self, source: &str, link: &Link) -> Option<Target> {
        let document = self.file_at(source)?.document();
        let definition = document.foam_definition(&link.path)?;
        Some(Target::File(self.resolve_path(source, &definition.path, definition.form).id()?, Via::Path))
    }

    /// What a link of this form to `written` reaches from the file at `source`.
    pub(crate) fn resolve_path(&self, source: &str, written: &str, form: LinkForm) -> Target {
        if written.is_empty() {
            return self.index().id_of(source).map_or(Target::Missing, |id| Target::File(id, Via::Path));
        }
        let (folder, links, site) =
            (path::parent(source), &self.config().links, self.site_for(source, written));
        let by_file_name = || self.by_file_name(folder, written);
        let on_site = || self.on_site(site?, source, written, form);
        let found = match (form, links.dialect) {
            (LinkForm::Wiki, _) if links.exact => {
                self.by_exact_name(&links.matches, written).or_else(by_file_name)
            }
            (LinkForm::Wiki | LinkForm::Name, Dialect::Logseq) => self.logseq_page(folder, written),
            (LinkForm::Wiki | LinkForm::Name, Dialect::Dendron) => self.dendron_note(folder, written),
            (LinkForm::Wiki | LinkForm::Name, dialect) => site
                .and_then(|site| self.among_pages(site, written))
                .or_else(by_file_name)
                .or_else(|| self.by_own_name(written))
                .or_else(|| (dialect == Dialect::Foam).then(|| self.index_of(folder, written)).flatten()),
            (LinkForm::Card, _) => {
                let at = |root: &str| self.at(&fold(&path::join(root, written)), written);
                at("").or_else(|| at(self.inner_root(source)?)).map(|id| Target::File(id, Via::Path))
            }
            // Where no sources are kept, `source: Wikipedia` is a mere word, though a note may have that name.
            (LinkForm::Path, _)
                if !written.contains(['.', '/']) && self.config().folders.sources.is_empty() =>
            {
                None
            }
            (LinkForm::Path, _) => self.captured_source(written).or_else(by_file_name).or_else(on_site),
            (LinkForm::Include, _) => on_site(),
            (LinkForm::Id, _) => self.by_exact_name(&[NameKind::Id], written),
            (LinkForm::Markdown | LinkForm::Definition, dialect) => on_site()
                .or_else(by_file_name)
                .or_else(|| (dialect == Dialect::Logseq).then(|| self.logseq_address(written)).flatten())
                .or_else(|| self.as_url(folder, written))
                .or_else(|| {
                    let is_elsewhere = || is_rustdoc_page(written) || self.is_other_address("", written);
                    (site.is_none() && dialect == Dialect::Common && is_elsewhere())
                        .then_some(Target::Outside)
                }),
        };
        let may_be_made = matches!(form, LinkForm::Wiki | LinkForm::Markdown | LinkForm::Definition)
            && matches!(found, None | Some(Target::Outside));
        let made =
            site.filter(|_| may_be_made).and_then(|site| self.beyond_files(site, source, written, form));
        made.or(found).unwrap_or(Target::Missing)
    }

    /// A folder around `source` that Obsidian may have been opened on, and that its canvases' paths then start from.
    pub(crate) fn inner_root<'p>(&self, source: &'p str) -> Option<&'p str> {
        let pages = self.config().site_of(source).map(|site| site.pages.as_str());
        path::ancestors(source)
            .find(|root| pages == Some(root) || self.exists(&path::join(root, ".obsidian")))
    }

    /// The `index` or `README` of the folder that `written` names.
    fn index_of(&self, folder: &str, written: &str) -> Option<Target> {
        ["index", "README"]
            .iter()
            .find_map(|name| self.by_file_name(folder, &path::join(written.trim_end_matches('/'), name)))
    }

    /// The files that `written` could mean by name alone, shortest path first.
    pub(crate) fn namesakes(&self, written: &str) -> Vec<Note<'_>> {
        let fitting = |name: Cow<'_, str>| self.ending_in(&name).collect::<Vec<_>>();
        let found = spellings(&fold(written)).map(fitting).find(|found| !found.is_empty());
        let mut found: Vec<_> = found.into_iter().flatten().map(|id| self.file(id)).collect();
        found.order_by_key(|file| (file.path().chars().count(), file.path()));
        found
    }

    pub(super) fn by_file_name(&self, folder: &str, written: &str) -> Option<Target> {
        let folded = fold(written);
        let is_step = |part: &str| matches!(part, "" | "." | "..");
        let is_bare = path::file_name(&folded).len() == folded.len();
        let is_anchored = if is_bare { is_step(&folded) } else { folded.split('/').any(is_step) };
        if !is_anchored {
            return spellings(&folded).find_map(|name| self.search(folder, &name, written));
        }
        if folded.ends_with('/') {
            return None;
        }
        let start = if folded.starts_with('/') { "".into() } else { fold(folder) };
        let exact = spellings(&path::resolve(&start, &folded)?).find_map(|path| self.at(&path, written));
        exact.map(|id| Target::File(id, Via::Path))
    }

    /// The file at a folded path. Where case alone tells two apart, the one spelled as `written`.
    fn at(&self, folded: &str, written: &str) -> Option<FileId> {
        let found = self.index().at(folded);
        let as_written = |id: &&FileId| found.len() > 1 && self.file(**id).name() == path::stem(written);
        found.iter().find(as_written).or(found.first()).copied()
    }

    fn ending_in<'s>(&'s self, folded: &'s str) -> impl Iterator<Item = FileId> + Clone + 's {
        self.index()
            .named(path::file_name(folded))
            .iter()
            .copied()
            .filter(move |id| self.ends_in(*id, folded))
    }

    fn ends_in(&self, id: FileId, folded: &str) -> bool {
        let rest = self.index().entry(id).folded.strip_suffix(folded);
        rest.is_some_and(|rest| rest.is_empty() || rest.ends_with('/'))
    }

    fn search(&self, folder: &str, folded: &str, written: &str) -> Option<Target> {
        let index = self.index();
        match index.named(path::file_name(folded)) {
            [] => return None,
            [only] => return self.ends_in(*only, folded).then_some(Target::File(*only, Via::Path)),
            _ => {}
        }
        let folder = fold(folder);
        if let Some(id) = self.at(folded, written).or_else(|| self.at(&path::join(&folder, folded), written))
        {
            return Some(Target::File(id, Via::Path));
        }
        // Where sources are kept, a page is often named for the one that it sums up, and is what a link means.
        let is_page = |id: &FileId| index.entry(*id).role == Role::Notes;
        let prefers_pages =
            !self.config().folders.sources.is_empty() && self.ending_in(folded).any(|id| is_page(&id));
        let candidates = self.ending_in(folded).filter(|id| !prefers_pages || is_page(id));
        let is_below = |id: &FileId| path::below(&index.entry(*id).folded, &folder).is_some();
        let any_below = candidates.clone().any(|id| is_below(&id));
        let nearest = candidates.filter(|id| !any_below || is_below(id));
        let via = if nearest.clone().nth(1).is_some() { Via::Guess } else { Via::Path };
        let shortest = nearest.min_by_key(|id| (self.file(*id).path().chars().count(), *id))?;
        Some(Target::File(self.at(&index.entry(shortest).folded, written).unwrap_or(shortest), via))
    }

    pub(super) fn by_own_name(&self, written: &str) -> Option<Target> {
        self.config().links.matches.iter().find_map(|kind| {
            let notes = self.notes_calling_themselves(*kind, written);
            Some(Target::File(*notes.first()?, Via::OwnName(*kind, notes.len() > 1)))
        })
    }

    /// What works in a browser or on GitHub, though Obsidian's rules find nothing.
    fn as_url(&self, folder: &str, written: &str) -> Option<Target> {
        let without_query = without_query(written);
        let page = without_query.trim_end_matches('/').trim_end_matches(".html");
        if let Some(found) =
            (page != written && !page.is_empty()).then(|| self.by_file_name(folder, page)).flatten()
        {
            return Some(found);
        }
        let start = if without_query.starts_with('/') { "" } else { folder };
        let beside = path::resolve(start, without_query).filter(|place| !self.is_in_absent_submodule(place));
        let Some(beside) = beside else { return Some(Target::Outside) };
        let from_root = path::resolve("", without_query).filter(|_| !without_query.starts_with("./"));
        let existing =
            std::iter::once(beside).chain(from_root).find(|path| path.is_empty() || self.exists(path))?;
        Some(Target::Unindexed(if existing.is_empty() { ".".into() } else { existing.into() }))
    }
}

/// A dot does not imply an extension, so a name is tried as written and then with `.md`. A name without
/// any extension means a note first.
fn spellings(folded: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let is_note_first = !path::file_name(folded).contains('.');
    [is_note_first, !is_note_first]
        .into_iter()
        .map(move |as_note| if as_note { [folded, ".md"].concat().into() } else { folded.into() })
}

/// Such as `struct.Vault.html`, in a file that Rust's documentation takes in.
fn is_rustdoc_page(written: &str) -> bool {
    let kinds = ["attr", "constant", "derive", "enum", "fn", "macro", "static", "struct", "trait", "type"];
    matches!(path::file_name(written).split('.').collect::<Vec<_>>()[..], [kind, _, "html"] if kinds.contains(&kind))
}
