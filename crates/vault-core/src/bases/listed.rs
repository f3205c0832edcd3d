//! Whether a view or a query leads to a note.

use std::sync::OnceLock;

use super::definition::{Definition, Filter, Formula, View};
use super::evaluate::Context;
use super::finder::path_field;
use super::query::{Language, Query};
use super::syntax::{Expr, Kind};
use super::vocabulary::Vocabulary;
use crate::Vault;
use crate::base::parallel;
use crate::base::text::fold::fold;
use crate::base::text::path::is_base;
use crate::config::Role;
use crate::vault::{FileId, Note};

/// Of the notes that embed a view which asks for `this`, how many are tried besides those that a note links to.
const MOST_EMBEDDERS: usize = 100;
/// For one note and one view, in the units of a value's weight.
const WORK: usize = 20_000;

/// What is worked out once for a vault, if anything asks for it.
#[derive(Default)]
pub(super) struct Known {
    listers: OnceLock<Vec<Lister>>,
    pub(super) vocabulary: OnceLock<Vocabulary>,
}

struct Lister {
    holder: FileId,
    query: Query,
    /// The views that set notes apart, each with what `this` may be, in order of path. One is enough if it is not used.
    views: Vec<(usize, Vec<FileId>)>,
}

fn find_listers(vault: &Vault) -> Vec<Lister> {
    let mut holders: Vec<_> = vault.visible_files().collect();
    // A base among the templates is embedded as it is; a note there is only copied.
    holders.retain(|file| is_base(file.path()) || (file.role() != Role::Templates && !file.is_ignored()));
    let listers = parallel::map(&holders, |holder| {
        let lister = |query: Query| {
            let views = query.definition().map(|base| base.listing_views(*holder)).unwrap_or_default();
            Lister { holder: holder.id(), query, views }
        };
        holder.queries().into_iter().map(lister).collect::<Vec<_>>()
    });
    listers.into_iter().flatten().collect()
}

impl Definition {
    fn listing_views(&self, holder: Note<'_>) -> Vec<(usize, Vec<FileId>)> {
        let asks_for_this = |formula: &Formula| {
            formula.parsed.iter().flat_map(Expr::descendants).any(|part| part.is_name("this"))
        };
        let mut views = Vec::new();
        for (number, view) in self.views.iter().enumerate() {
            if !self.flaws.is_empty() || !(self.filter.sets_apart() || view.filter.sets_apart()) {
                continue;
            }
            let tests = self.filter.tests().into_iter().chain(view.filter.tests());
            let mut places = vec![holder.id()];
            if is_base(holder.path())
                && tests.chain(self.formulas.iter().map(|(_, formula)| formula)).any(asks_for_this)
            {
                places.extend(holder.backlinks().filter(|note| embeds(*note, holder, view)).map(Note::id));
                places.sort_unstable();
            }
            views.push((number, places));
        }
        views
    }
}

/// An embed that names no view lets its reader choose any.
fn embeds(note: Note<'_>, base: Note<'_>, view: &View) -> bool {
    let mut embeds =
        note.resolved_links().filter(|found| found.link.embed && found.target.id() == Some(base.id()));
    embeds.any(|found| found.link.fragment.as_deref().is_none_or(|name| fold(name) == fold(&view.name)))
}

impl Filter {
    /// Whether it asks for something that a note must have, and does not merely leave some out.
    fn sets_apart(&self) -> bool {
        match self {
            Self::Test(formula) => formula.parsed.as_ref().is_ok_and(sets_apart),
            Self::All(parts) => parts.iter().any(Self::sets_apart),
            Self::Any(parts) => !parts.is_empty() && parts.iter().all(Self::sets_apart),
            Self::NoneOf(_) => false,
        }
    }
}

fn sets_apart(test: &Expr) -> bool {
    let is_empty_test = |test: &Expr| matches!(&test.kind, Kind::Method(name) if name == "isEmpty");
    let is_nothing = |part: &Expr| matches!(part.kind, Kind::Null) || part.text() == Some("");
    match (&test.kind, test.parts.as_slice()) {
        (Kind::Binary("&&"), parts) => parts.iter().any(sets_apart),
        (Kind::Binary("||"), parts) => parts.iter().all(sets_apart),
        (Kind::Unary("!"), [inner]) => is_empty_test(inner) && tells_of_note(inner),
        (Kind::Binary("!="), parts) => parts.iter().any(is_nothing) && tells_of_note(test),
        (Kind::Binary("=="), parts) if parts.iter().any(is_nothing) => false,
        (Kind::Method(name), [_, folder]) if name == "inFolder" => {
            folder.text().is_none_or(|folder| !folder.trim_matches('/').is_empty())
        }
        _ => !is_empty_test(test) && tells_of_note(test),
    }
}

/// Whether it looks at more than the kind, size and times that every file has.
fn tells_of_note(test: &Expr) -> bool {
    match test.member().filter(|(receiver, _)| receiver.is_name("file")) {
        Some((_, field)) => path_field(test).is_some() || !["ext", "size", "ctime", "mtime"].contains(&field),
        None => matches!(test.kind, Kind::Name(_)) || test.parts.iter().any(tells_of_note),
    }
}

impl Note<'_> {
    /// Whether a base's view or a Dataview query in another file lists this note, and not as one of all.
    pub(crate) fn is_listed(self) -> bool {
        let (vault, known) = (self.vault(), self.vault().queries_memo().get_or_init(Known::default));
        let listers = known.listers.get_or_init(|| find_listers(vault));
        let linked = std::cell::LazyCell::new(|| self.linked_files());
        listers.iter().filter(|lister| lister.holder != self.id()).any(|Lister { holder, query, views }| {
            let base = match &query.language {
                Language::Dataview(sources) => {
                    return sources.single_out(&query.source.text, vault.file(*holder), self);
                }
                Language::Base(base) => base,
            };
            views.iter().any(|(view, places)| {
                let near =
                    linked.iter().filter(|id| places.binary_search(id).is_ok_and(|at| at >= MOST_EMBEDDERS));
                places.iter().take(MOST_EMBEDDERS).chain(near).filter(|this| **this != self.id()).any(
                    |this| {
                        let mut context = Context::new(vault, Some(vault.file(*this)), &base.formulas);
                        context.work = WORK;
                        base.selects(&base.views[*view], &mut context.row(self)) == Ok(true)
                    },
                )
            })
        })
    }
}
