//! Moves files so that every link reaches what it reached before, or not at all.

use rustc_hash::FxHashMap;

use super::overlay::moved;
use super::retarget::{PathStyle, path_to, with_path};
use super::{Draft, Replacement};
use crate::base::parallel;
use crate::base::text::lines::Locator;
use crate::base::text::{path, slice};
use crate::note::{Link, LinkForm};
use crate::vault::{Note, Resolved, Target, Via};
use crate::{Error, ErrorKind, Result, Vault};

/// Where each moved file or folder goes.
struct Moves<'m>(FxHashMap<&'m str, &'m str>);

impl Draft {
    /// Moves each file or folder to its new path, and rewrites the links that would go astray. Returns how
    /// many those are. This reads every note, so give it all the moves at once; none may depend on another.
    pub(crate) fn relocate(&mut self, moves: &[(String, String)]) -> Result<usize> {
        if moves.is_empty() {
            return Ok(0);
        }
        // Parsed before the vault is cloned, so that every later state shares the work.
        parallel::map(&self.vault().link_sources(), |source| source.resolved_links().count());
        let before = self.vault().clone();
        moves.iter().try_for_each(|(from, to)| self.rename(from, to))?;
        let moves = Moves(moves.iter().map(|(from, to)| (from.as_str(), to.as_str())).collect());
        let sources = before.link_sources();
        let repairs = parallel::map(&sources, |source| moves.repairs(*source, self.vault()));
        let (mut count, mut edited) = (0, Vec::new());
        for (source, repairs) in sources.iter().zip(repairs) {
            let repairs = repairs?;
            if !repairs.is_empty() {
                let path = moves.new_path(source.path());
                count += repairs.len();
                self.edit(&path, repairs)?;
                edited.push((*source, path));
            }
        }
        // A heading may hold a link, and have changed with it.
        count += self.follow_headings(&edited)?;
        parallel::map(&sources, |source| moves.prove(*source, self.vault()))
            .into_iter()
            .collect::<Result<()>>()?;
        Ok(count)
    }
}

impl Moves<'_> {
    fn new_path(&self, old: &str) -> String {
        let mut places = std::iter::once(old).chain(path::ancestors(old));
        places.find_map(|from| moved(old, from, self.0.get(from)?)).unwrap_or_else(|| old.to_owned())
    }

    /// `source` after the move, unless it is then no longer something that holds links.
    fn successor<'v>(&self, source: Note<'_>, after: &'v Vault) -> Option<Note<'v>> {
        after.file_at(&self.new_path(source.path())).filter(|new| new.format() == source.format())
    }

    fn repairs(&self, source: Note<'_>, after: &Vault) -> Result<Vec<Replacement>> {
        let Some(new) = self.successor(source, after) else { return Ok(Vec::new()) };
        let astray = source
            .resolved_links()
            .filter(|old| !self.holds(old, new, old.link) || self.is_outdated(old, new));
        astray
            .map(|old| {
                self.repair(&old, new).ok_or_else(|| match old.path().map(|target| self.new_path(target)) {
                    Some(target) if after.file_at(&target).is_none() => {
                        refusal(&old, &format!("cannot reach `{target}`, which is hidden"))
                    }
                    target => refusal(&old, &format!("cannot spell `{}`", target.unwrap_or_default())),
                })
            })
            .collect()
    }

    /// Whether `link`, in `source`, reaches what `old` reached.
    fn holds(&self, old: &Resolved<'_>, source: Note<'_>, link: &Link) -> bool {
        let after = source.vault();
        let Some(wanted) = old.path().map(|target| self.new_path(target)) else {
            return *old.target == Target::Missing
                || outside(old.source.folder(), &old.link.path) == outside(source.folder(), &link.path);
        };
        match after.resolve(source.path(), link) {
            // A title that stands in for a lost file name would not satisfy the editor.
            Target::File(_, Via::OwnName(..)) if !matches!(old.target, Target::File(_, Via::OwnName(..))) => {
                false
            }
            Target::File(id, _) => after.file(id).path() == wanted,
            Target::Unindexed(place) => *place == wanted,
            // A folder whose last file has left.
            _ => old.file().is_none() && path::resolve(source.folder(), &link.path) == Some(wanted),
        }
    }

    /// Whether a link to or from a moved file would hold only by luck: it has become ambiguous, or is no
    /// longer the exact path that a canvas or a browser needs.
    fn is_outdated(&self, old: &Resolved<'_>, source: Note<'_>) -> bool {
        let has_moved =
            |target: &&str| source.path() != old.source.path() || self.new_path(target) != *target;
        let Some(target) = old.path().filter(has_moved) else { return false };
        let is_guess = |target: &Target| matches!(target, Target::File(_, Via::Guess));
        if !is_guess(old.target) && is_guess(&source.vault().resolve(source.path(), old.link)) {
            return true;
        }
        let is_exact = |source: Note<'_>, target: &str| {
            let folder = if old.link.form == LinkForm::Card { "" } else { source.folder() };
            path::resolve(folder, &old.link.path).is_some_and(|place| place == target)
        };
        (old.link.form == LinkForm::Card || is_for_browsers(old))
            && is_exact(old.source, target)
            && !is_exact(source, &self.new_path(target))
    }

    fn repair(&self, old: &Resolved<'_>, source: Note<'_>) -> Option<Replacement> {
        let (after, text, link) = (source.vault(), source.text(), &without_ending(old));
        let Some(wanted) = old.path().map(|target| self.new_path(target)) else {
            let climb = "../".repeat(source.folder().split_terminator('/').count());
            return with_path(text, link, &(climb + &outside(old.source.folder(), &link.path)));
        };
        let style = match PathStyle::of(link, old.source.path(), old.path()) {
            PathStyle::Bare | PathStyle::Full if is_for_browsers(old) => PathStyle::Relative(false),
            style => style,
        };
        if let Some(target) = after.file_at(&wanted) {
            let keep_md = link.form == LinkForm::Card || path::is_markdown(&link.path);
            return with_path(text, link, &path_to(target, source.path(), link.form, style, keep_md)?);
        }
        let style = if matches!(style, PathStyle::Bare | PathStyle::Full) {
            PathStyle::Relative(false)
        } else {
            style
        };
        let spelled = match style.spell(source.path(), &wanted) {
            _ if wanted == source.folder() => ".".into(),
            spelled => spelled.trim_end_matches("/.").to_owned(),
        };
        with_path(text, link, &spelled).filter(|_| link.is_url())
    }

    /// Reads the links again, since a new name can change how the text around it is parsed.
    fn prove(&self, source: Note<'_>, after: &Vault) -> Result<()> {
        let Some(new) = self.successor(source, after) else { return Ok(()) };
        let is_valid = |note: Note<'_>| note.document().frontmatter().problem.is_none();
        let (mut written, mut counted) = (new.document().links(), source.resolved_links().peekable());
        for link in source.document().links() {
            let now = written.next().filter(|_| {
                link.span.start >= source.document().body_start() || is_valid(new) || !is_valid(source)
            });
            if let Some(old) = counted.next_if(|old| std::ptr::eq(old.link, link))
                && !now.is_some_and(|now| now.form == link.form && self.holds(&old, new, now))
            {
                return Err(refusal(&old, "would no longer be read as a link to the same file"));
            }
        }
        Ok(())
    }
}

fn is_for_browsers(old: &Resolved<'_>) -> bool {
    old.link.is_url() && old.source.vault().config().links.for_browsers
}

/// Where `written` leads from `folder`, seen from the root: `../x` if that is outside the vault.
fn outside(folder: &str, written: &str) -> String {
    let root = vec!["\0"; written.matches("..").count() + 1].join("/");
    path::relative(&root, &path::resolve(&path::join(&root, folder), written).unwrap_or_default())
}

/// The link without a `?query`, `.html` or `/` that is no part of the file's name, and so stays as it is.
fn without_ending(old: &Resolved<'_>) -> Link {
    let name = path::file_name(old.path().unwrap_or_default());
    let kept = |written: &str| {
        let page = written.split_once('?').filter(|_| !name.contains('?')).map_or(written, |(page, _)| page);
        let page = page.trim_end_matches('/');
        page.strip_suffix(".html").filter(|_| path::is_markdown(name)).unwrap_or(page).to_owned()
    };
    let mut link = old.link.clone();
    if link.is_url() {
        link.path_span.end = link.path_span.start + kept(slice(old.source.text(), &link.path_span)).len();
        link.path = kept(&link.path).into();
    }
    link
}

pub(super) fn refusal(link: &Resolved<'_>, cause: &str) -> Error {
    let line = Locator::new(link.source.text()).line(link.link.span.start);
    ErrorKind::Refused.because(format!(
        "the link at {}:{line} {cause}; choose another name, or change that link first",
        link.source.path()
    ))
}
