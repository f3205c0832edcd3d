//! The ways to a file that are no links: navigation, includes, `sources`, and a drawing's exported picture.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::{Note, Target, Vault, Via};
use crate::base::parallel;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::path;
use crate::config::Role;
use crate::note::{Link, LinkForm};

const MOST_LEADING_PARTS: usize = 6;

fixed_regex! {
    /// The group is its path.
    static FULL_ADDRESS = r#"https?://[A-Za-z0-9.-]+(/[^\x00- "'#()<>?\[\]]*[^\x00- "'#()<>?\[\].,:;])"#;
}

impl Vault {
    /// The captured source that `written` names. It wins over a page of the same name, which is often its summary.
    pub(super) fn captured_source(&self, written: &str) -> Option<Target> {
        // Nothing follows a citation, so agents seldom count its `../` rightly.
        let name = written.trim_start_matches("./").trim_start_matches("../");
        let is_cited = !self.config().folders.sources.is_empty() && (name == written || name.contains('/'));
        let namesakes = is_cited.then(|| self.namesakes(name))?;
        namesakes
            .iter()
            .find(|file| file.role() == Role::Sources)
            .map(|file| Target::File(file.id(), Via::Path))
    }

    /// For each visible file, whether something other than a link leads to it.
    pub(super) fn find_reached(&self) -> Vec<bool> {
        let mut reached = vec![false; self.visible_files().len()];
        let mut reach = |place: &str| {
            self.file_at(place)
                .into_iter()
                .chain(self.files_below(place))
                .for_each(|file| reached[file.id().number()] = true);
        };
        self.listings().iter().filter_map(|listing| listing.target.as_deref()).for_each(&mut reach);
        let notes: Vec<_> = self.notes().collect();
        let found = parallel::map(&notes, |note| {
            let cited = note.citations().into_iter().filter_map(|(_, place)| place);
            let included = note
                .included()
                .into_iter()
                .flatten()
                .chain(note.linked_by_html())
                .chain(note.linked_by_full_address());
            cited.chain(included.map(|file| file.path().to_owned())).collect::<Vec<_>>()
        });
        found.iter().flatten().chain(&self.named_on_github()).for_each(|place| reach(place));
        // GitHub answers a link to a folder with a list of its files.
        let links = notes.iter().flat_map(|note| note.resolved_links());
        let folders: FxHashSet<_> =
            links.filter(|found| found.file().is_none()).filter_map(|found| found.path()).collect();
        notes.iter().filter(|note| folders.contains(note.folder())).for_each(|note| reach(note.path()));
        reached
    }
}

impl<'v> Note<'v> {
    /// Each value of the note's `sources`, with the path of the file or folder that it names, if it does.
    pub(crate) fn citations(self) -> Vec<(Link, Option<String>)> {
        let vault = self.vault();
        let cited = |link: Link| {
            let folder = || {
                let mut places =
                    [self.folder(), ""].into_iter().filter_map(|start| path::resolve(start, &link.path));
                places.find(|place| link.path.contains('/') && !place.is_empty() && vault.exists(place))
            };
            let place = vault
                .resolve(self.path(), &link)
                .id()
                .filter(|id| *id != self.id())
                .map(|id| vault.file(id).path().to_owned())
                .or_else(folder);
            (link, place)
        };
        self.document().cited_sources().into_iter().map(cited).collect()
    }

    /// The files that an `<a href>` leads to, where a browser shows the note.
    fn linked_by_html(self) -> Vec<Note<'v>> {
        let vault = self.vault();
        let links =
            if self.text().contains(" href=") { self.document().addresses_in_html() } else { Vec::new() };
        links
            .iter()
            .filter_map(|link| vault.resolve(self.path(), link).id())
            .map(|id| vault.file(id))
            .collect()
    }

    /// The notes that it links to by their published address. The host is not known, so any will do.
    fn linked_by_full_address(self) -> Vec<Note<'v>> {
        let vault = self.vault();
        let text = if self.is_for_browsers() { self.text() } else { "" };
        let mut linked = Vec::new();
        for address in FULL_ADDRESS.captures_iter(text).filter_map(|groups| groups.get(1)) {
            let address = percent_decode_str(address.as_str()).decode_utf8_lossy();
            let on_site =
                self.site().and_then(|site| vault.on_site(site, self.path(), &address, LinkForm::Markdown));
            linked.extend(on_site.and_then(|target| target.id()).map(|id| vault.file(id)));
            // What comes before a file's path is the host's own, as in `/owner/name/blob/main/`.
            for (slash, _) in address.match_indices('/').take(MOST_LEADING_PARTS) {
                let tail = &address[slash + 1..];
                let page = || vault.file_at(&format!("{tail}.md")).filter(|_| tail.contains('/'));
                linked.extend(vault.file_at(tail).or_else(page));
            }
        }
        linked.retain(|other| other.id() != self.id());
        linked
    }

    /// Whether a site lists the note, another cites or includes it, or a picture that was exported from it is used.
    pub(crate) fn is_reached_without_link(self) -> bool {
        let vault = self.vault();
        let is_exported = || {
            let name = path::without_md(self.path());
            let names = [name, name.trim_end_matches(".excalidraw")];
            let endings = [".svg", ".png", ".light.svg", ".dark.svg", ".light.png", ".dark.png"];
            let mut pictures =
                names.iter().flat_map(|name| endings.map(|ending| vault.file_at(&[name, ending].concat())));
            pictures.any(|picture| picture.is_some_and(|picture| picture.backlinks().next().is_some()))
        };
        self.site().is_some_and(|site| {
            // A generator lists the posts of its blog.
            let is_post =
                || path::below(self.path(), &site.pages).is_some_and(|page| site.generated.covers(page));
            site.lists_all || is_post() || !site.publishes(self.path()) || self.is_site_index(&site.pages)
        }) || vault.reached()[self.id().number()]
            || (self.is_drawing() && is_exported())
            || self.is_taken_by_build()
    }

    fn is_site_index(self, pages: &str) -> bool {
        path::below(self.path(), pages).is_some_and(|page| ["index.md", "index.mdx"].contains(&page))
    }

    pub(crate) fn is_drawing(self) -> bool {
        self.name().ends_with(".excalidraw") || self.properties().contains_key("excalidraw-plugin")
    }

    /// Whether what the file holds is a record, which no fix or move rewrites.
    pub(crate) fn is_record(self) -> bool {
        self.role() == Role::Sources || self.vault().config().append_only.covers(self.path())
    }
}
