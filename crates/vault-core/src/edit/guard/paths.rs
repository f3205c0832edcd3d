//! Keeps a link on its file.

use super::links::{Loss, Tracked};
use crate::base::text::fold::fold;
use crate::base::text::{path, slice};
use crate::config::NameKind;
use crate::edit::Replacement;
use crate::edit::retarget::{PathStyle, path_to, with_path};
use crate::note::{Dialect, Link, LinkForm, Place};
use crate::vault::{Note, Target, Via};

impl Tracked<'_> {
    /// For a link that reached nothing in the vault: one that climbs out of it must lead to the same place.
    pub(super) fn outside_repair(&self) -> Result<Option<Replacement>, Loss> {
        let (old, folder) = (&self.old, self.source.folder());
        let place = || outside(old.source.folder(), &old.link.path);
        let is_relative = self.link.is_url() && !self.link.path.starts_with('/');
        let now = || self.source.vault().resolve(self.source.path(), self.link);
        if *old.target == Target::Generated
            && !is_relative
            && self.link.dialect.follows_obsidian()
            && now() == Target::Missing
        {
            return Err(Loss::new("broken-link", "led to a page that the site would no longer make"));
        }
        if *old.target == Target::Missing || !is_relative || place() == outside(folder, &self.link.path) {
            return Ok(None);
        }
        if *old.target == Target::Generated && now() == Target::Generated {
            return Ok(None);
        }
        let link = self.without_ending();
        let place = outside(old.source.folder(), &link.path);
        let climb = || "../".repeat(folder.split_terminator('/').count()) + &place;
        let spelled = if place.starts_with("..") { climb() } else { path::relative(folder, &place) };
        let edit = with_path(self.source.text(), &link, &spelled);
        edit.map(Some).ok_or_else(|| Loss::new("broken-link", "cannot spell its way out of the vault"))
    }

    /// The edit that makes the link reach `wanted`, unless it does.
    pub(super) fn path_repair(&self, wanted: &str) -> Result<Option<Replacement>, Loss> {
        let after = self.source.vault();
        let now = after.resolve(self.source.path(), self.link);
        if self.holds(&now, wanted) && !self.is_outdated(&now, wanted) {
            return Ok(None);
        }
        let rule = if now == Target::Missing { "broken-link" } else { "diverted-link" };
        self.respelled(wanted).map(Some).ok_or_else(|| match after.file_at(wanted) {
            None => Loss::new(rule, format!("cannot reach `{wanted}`, which is hidden")),
            Some(_) if self.link.form == LinkForm::Id => {
                Loss::new(rule, format!("no longer has the id of `{wanted}`"))
            }
            Some(_) => Loss::new(rule, format!("cannot spell `{wanted}`")),
        })
    }

    fn holds(&self, now: &Target, wanted: &str) -> bool {
        match now {
            // A title that stands in for a lost file name would not satisfy the editor.
            Target::File(_, Via::OwnName(..))
                if !matches!(self.old.target, Target::File(_, Via::OwnName(..))) =>
            {
                false
            }
            Target::File(id, _) => self.source.vault().file(*id).path() == wanted,
            Target::Unindexed(place) => **place == *wanted,
            // A folder whose last file has left.
            _ => {
                self.old.file().is_none()
                    && path::resolve(self.source.folder(), &self.link.path)
                        .is_some_and(|place| place == wanted)
            }
        }
    }

    /// Whether a link to or from a moved file would hold only by luck: it has become ambiguous, or is no longer the
    /// exact path that a canvas, a plugin or a browser needs.
    fn is_outdated(&self, now: &Target, wanted: &str) -> bool {
        if self.source.path() == self.old.source.path() && self.old.path() == Some(wanted) {
            return false;
        }
        let is_guess = |target: &Target| matches!(target, Target::File(_, Via::Guess));
        let is_exact =
            |folder: &str| path::resolve(folder, &self.link.path).is_some_and(|place| place == wanted);
        if self.is_by_site() {
            return !matches!(now, Target::File(_, Via::Site)) && !is_exact(self.source.folder());
        }
        (!is_guess(self.old.target) && is_guess(now))
            || self.exact_style().is_some_and(|style| {
                !is_exact(if matches!(style, PathStyle::Relative(_)) { self.source.folder() } else { "" })
            })
    }

    /// How the path was exact, if what reads it needs that.
    fn exact_style(&self) -> Option<PathStyle> {
        let (old, link) = (&self.old, self.old.link);
        let is_exact = |folder: &str| path::resolve(folder, &link.path).as_deref() == old.path();
        let relative = PathStyle::Relative(link.path.starts_with("./"));
        let has_folder = link.path.contains('/');
        match link.form {
            LinkForm::Card => is_exact("").then_some(PathStyle::Full),
            _ if link.path.starts_with('/') => None,
            LinkForm::Path if has_folder && !link.path.starts_with('.') && is_exact("") => {
                Some(PathStyle::Full)
            }
            LinkForm::Path => (has_folder && is_exact(old.source.folder())).then_some(relative),
            _ if self.is_for_browsers() && is_exact(old.source.folder()) => Some(relative),
            _ => (link.place == Place::Html && has_folder && is_exact("")).then_some(PathStyle::Full),
        }
    }

    fn is_for_browsers(&self) -> bool {
        let is_published = self.source.site().is_some_and(|site| site.exact_paths);
        self.link.place == Place::Html
            || (self.link.is_url() && (is_published || self.source.vault().config().links.for_browsers))
    }

    fn is_by_site(&self) -> bool {
        matches!(self.old.target, Target::File(_, Via::Site)) && self.link.form != LinkForm::Wiki
    }

    /// An address stays one, and a path from a site's folder starts from the same.
    fn respelled_on_site(&self, target: Note<'_>) -> Option<Replacement> {
        let (source, link) = (self.source, &self.without_ending());
        let ending = self.link.path.get(link.path.len()..).unwrap_or_default();
        let reaches = |path: &String| {
            source.vault().resolve_path(source.path(), &[path, ending].concat(), link.form).id()
                == Some(target.id())
        };
        with_path(source.text(), link, &self.old.site_spellings(source, target).into_iter().find(reaches)?)
    }

    fn respelled(&self, wanted: &str) -> Option<Replacement> {
        let (source, link) = (self.source, &self.without_ending());
        if self.is_by_site() && (source.site().is_some() || link.path.starts_with('/')) {
            return self.respelled_on_site(source.vault().file_at(wanted)?);
        }
        let is_to_own_note = link.is_url() && link.path.is_empty();
        let style = match PathStyle::of(link, self.old.source.path(), self.old.path()) {
            _ if is_to_own_note => PathStyle::Relative(false),
            PathStyle::Bare | PathStyle::Full if self.is_for_browsers() && link.place != Place::Html => {
                PathStyle::Relative(false)
            }
            style => self.exact_style().unwrap_or(style),
        };
        if let Some(target) = source.vault().file_at(wanted) {
            let keep_md = link.form == LinkForm::Card || is_to_own_note || path::is_markdown(&link.path);
            let as_index = target
                .is_served_as_index_to(source)
                .then(|| path::relative(source.folder(), &path::join(target.folder(), "index.md")));
            let by_path = || {
                as_index
                    .or_else(|| self.by_folder(target))
                    .or_else(|| path_to(target, source.path(), link.form, style, keep_md))
            };
            return self.by_new_title(target).or_else(|| with_path(source.text(), link, &by_path()?));
        }
        let style = if matches!(style, PathStyle::Bare | PathStyle::Full) {
            PathStyle::Relative(false)
        } else {
            style
        };
        let spelled = match style.spell(source.path(), wanted) {
            _ if wanted == source.folder() => ".".into(),
            spelled => spelled.trim_end_matches("/.").to_owned(),
        };
        with_path(source.text(), link, &spelled).filter(|_| link.is_url() || link.form == LinkForm::Path)
    }

    /// A wikilink to a folder's index, by the folder's name, stays one.
    fn by_folder(&self, target: Note<'_>) -> Option<String> {
        let was_so = self.link.dialect == Dialect::Foam
            && fold(path::stem(&self.link.path)) != fold(self.old.file()?.name());
        let reaches = |name: &&str| {
            target.vault().resolve_path(self.source.path(), name, self.link.form)
                == Target::File(target.id(), Via::Path)
        };
        [path::file_name(target.folder()), target.folder()]
            .into_iter()
            .filter(|_| was_so)
            .find(reaches)
            .map(str::to_owned)
    }

    /// A link by title stays one, if the title that `target` has now singles it out.
    fn by_new_title(&self, target: Note<'_>) -> Option<Replacement> {
        let by_title = |target: &Target| matches!(target, Target::File(_, Via::OwnName(NameKind::Title, _)));
        let title = target
            .names_of(NameKind::Title)
            .pop()
            .filter(|_| by_title(self.old.target) && target.is_note())?;
        let reached = target.vault().resolve_path(self.source.path(), &title, self.link.form);
        let is_fit = reached == Target::File(target.id(), Via::OwnName(NameKind::Title, false))
            && self.link.fragment_span.is_none()
            && target.vault().config().secrets.find(&title).is_empty();
        with_path(self.source.text(), self.link, &title).filter(|_| is_fit)
    }

    /// The link without a `?query`, `.html` or `/` that is no part of the file's name, and so stays as it is.
    fn without_ending(&self) -> Link {
        let name = path::file_name(self.old.path().unwrap_or_default());
        let kept = |written: &str| {
            let page =
                written.split_once('?').filter(|_| !name.contains('?')).map_or(written, |(page, _)| page);
            let page = page.trim_end_matches('/');
            page.strip_suffix(".html")
                .filter(|_| !name.is_empty() && !name.ends_with(".html"))
                .unwrap_or(page)
                .to_owned()
        };
        let mut link = self.link.clone();
        if link.is_url() {
            link.path_span.end =
                link.path_span.start + kept(slice(self.source.text(), &link.path_span)).len();
            link.path = kept(&link.path).into();
        }
        link
    }
}

/// Where `written` leads from `folder`, seen from the root: `../x` if that is outside the vault.
fn outside(folder: &str, written: &str) -> String {
    let root = vec!["\0"; written.matches("..").count() + 1].join("/");
    path::relative(&root, &path::resolve(&path::join(&root, folder), written).unwrap_or_default())
}
