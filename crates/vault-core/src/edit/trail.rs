//! What has become of each file, and of each part of its text, since a draft's links were last known to hold.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::guard::AnchorChange;
use super::overlay::moved;
use super::shifts::Shifts;
use crate::Vault;
use crate::base::text::Span;
use crate::note::Link;

#[derive(Debug, Clone)]
pub(super) struct Trail {
    pub(super) before: Arc<Vault>,
    pub(super) files: Vec<Followed>,
    /// Places in `files`, by the path that each had and by the one that it has.
    by_origin: FxHashMap<String, usize>,
    by_path: FxHashMap<String, usize>,
    folder_moves: Vec<(String, String)>,
}

/// A file that a draft has touched.
#[derive(Debug, Clone, Default)]
pub(super) struct Followed {
    /// `None` if it is new.
    pub(super) origin: Option<String>,
    pub(super) path: String,
    /// One for each edit. The text before the first is version 0.
    pub(super) edits: Vec<Arc<Shifts>>,
    pub(super) anchors: AnchorChange,
    pub(super) heir: Heir,
    /// The links and anchors that were carried elsewhere, by version and span.
    pub(super) departures: FxHashMap<(usize, Span), Vec<Arrival>>,
}

/// What the links to a file are to reach.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Heir {
    #[default]
    Itself,
    /// By its place in the trail.
    Other(usize),
    Nothing,
}

#[derive(Debug, Clone)]
pub(super) struct Arrival {
    pub(super) file: usize,
    pub(super) version: usize,
    pub(super) span: Span,
    /// If it is a link, as it is written there.
    pub(super) link: Option<Link>,
}

impl Followed {
    pub(super) fn has_moved(&self) -> bool {
        self.heir != Heir::Itself || self.origin.as_ref().is_some_and(|origin| *origin != self.path)
    }

    /// Whether a link to one of its headings or blocks may have to change.
    pub(super) fn moves_anchors(&self) -> bool {
        self.anchors.loses || self.anchors.gains || !self.departures.is_empty() || self.heir != Heir::Itself
    }
}

impl Trail {
    pub(super) fn new(before: Vault) -> Self {
        let (files, by_origin, by_path, folder_moves) = Default::default();
        Self { before: Arc::new(before), files, by_origin, by_path, folder_moves }
    }

    /// The place of the file that is now at `path`.
    pub(super) fn number(&mut self, path: &str) -> usize {
        if let Some(number) = self.by_path.get(path) {
            return *number;
        }
        let number = self.created(path);
        self.files[number].origin = Some(path.to_owned());
        self.by_origin.insert(path.to_owned(), number);
        number
    }

    pub(super) fn created(&mut self, path: &str) -> usize {
        self.by_path.insert(path.to_owned(), self.files.len());
        self.files.push(Followed { path: path.to_owned(), ..Followed::default() });
        self.files.len() - 1
    }

    pub(super) fn edited(&mut self, path: &str, shifts: Shifts, anchors: AnchorChange) {
        let number = self.number(path);
        let file = &mut self.files[number];
        file.edits.push(Arc::new(shifts));
        file.anchors.loses |= anchors.loses;
        file.anchors.gains |= anchors.gains;
    }

    pub(super) fn file_moved(&mut self, from: &str, to: &str) {
        let number = self.number(from);
        self.by_path.remove(from);
        self.by_path.insert(to.to_owned(), number);
        self.files[number].path = to.to_owned();
    }

    pub(super) fn folder_moved(&mut self, from: &str, to: &str) {
        self.folder_moves.push((from.to_owned(), to.to_owned()));
    }

    pub(super) fn has_moves(&self) -> bool {
        !self.folder_moves.is_empty() || self.files.iter().any(Followed::has_moved)
    }

    /// The file that was at `origin`, if it has been touched.
    pub(super) fn of(&self, origin: &str) -> Option<&Followed> {
        self.files.get(*self.by_origin.get(origin)?)
    }

    /// Where the file that is now at `path` was.
    pub(super) fn origin_of(&self, path: &str) -> String {
        match self.by_path.get(path).and_then(|number| self.files[*number].origin.clone()) {
            Some(origin) => origin,
            None => self
                .folder_moves
                .iter()
                .rfold(path.into(), |path, (from, to)| moved(&path, to, from).unwrap_or(path)),
        }
    }

    /// What a link to the file or folder that was at `origin` is to reach now, if anything.
    pub(super) fn heir<'t>(&'t self, origin: &'t str) -> Option<Cow<'t, str>> {
        let Some(file) = self.of(origin) else {
            let follow = |path: Cow<'t, str>, (from, to): &(String, String)| {
                moved(&path, from, to).map_or(path, Cow::Owned)
            };
            return Some(self.folder_moves.iter().fold(origin.into(), follow));
        };
        match file.heir {
            Heir::Itself => Some(file.path.as_str().into()),
            Heir::Other(number) => Some(self.files.get(number)?.path.as_str().into()),
            Heir::Nothing => None,
        }
    }

    /// Wherever the text at `span` of `file` stands now, each with its path: its own place first, if it still has
    /// one, and then those that it was carried to. `follow` takes it through one edit.
    pub(super) fn places<'t>(
        &'t self,
        file: &'t Followed,
        span: Span,
        follow: fn(&Shifts, &Span) -> Option<Span>,
    ) -> Vec<(&'t str, Span, Option<&'t Link>)> {
        let (mut places, mut due) = (Vec::new(), vec![(file, 0, span, None)]);
        while let Some((file, version, span, link)) = due.pop() {
            for arrival in file.departures.get(&(version, span.clone())).into_iter().flatten() {
                due.push((
                    &self.files[arrival.file],
                    arrival.version,
                    arrival.span.clone(),
                    arrival.link.as_ref(),
                ));
            }
            match file.edits.get(version) {
                Some(shifts) => due.extend(follow(shifts, &span).map(|span| (file, version + 1, span, link))),
                None => places.push((file.path.as_str(), span, link)),
            }
        }
        places
    }
}
