//! Each entry of a site's navigation lists the page that it listed before.

use super::{Meaning, Strays};
use crate::base::keyed::Keyed;
use crate::base::text::slice;
use crate::base::yaml::outline::Style;
use crate::base::yaml::scalar_text;
use crate::edit::retarget::escaped;
use crate::edit::trail::Trail;
use crate::edit::{Draft, Replacement};
use crate::note::Place;
use crate::vault::navigation::{Listing, is_among_pages};
use crate::{ErrorKind, Result};

impl Draft {
    /// Rewrites the entries that `trail` leads astray, and returns how many those are.
    pub(super) fn keep_navigation(&mut self, trail: &Trail, strays: Strays) -> Result<usize> {
        let mut edits = Keyed::<String, Vec<Replacement>>::new();
        let sites = trail.before.config().sites.iter();
        let mut named = sites
            .flat_map(|site| site.navigation.iter().chain(&site.contents))
            .filter(|file| !is_among_pages(file));
        if let Some(file) = named.find(|file| trail.of(file).is_some_and(|file| file.has_moved())) {
            let cause = "the site's generator looks for it there";
            return Err(ErrorKind::Refused.because(format!("`{file}` must stay where it is: {cause}")));
        }
        for listing in trail.before.listings() {
            let (Some(old), Some(file)) = (&listing.target, trail.heir(listing.file)) else { continue };
            let (new, was) = (trail.heir(old), listing.spelling(&trail.before, old));
            let is_parted = |other: &String| {
                let heir = trail.before.file_at(other).and_then(|_| trail.heir(other));
                heir.zip(new.as_ref()).is_some_and(|(heir, new)| {
                    !listing.site.translations(new).iter().any(|place| *place == heir)
                })
            };
            if let Some(other) = listing.site.translations(old).into_iter().find(is_parted)
                && strays == Strays::RepairOrRefuse
            {
                let cause = format!("one entry in `{file}` lists both `{old}` and its translation `{other}`");
                return Err(ErrorKind::Refused
                    .because(format!("{cause}; move their folder, or change that entry first")));
            }
            let spelled = new.as_ref().and_then(|new| listing.moved_to(&file).spelling(self.vault(), new));
            if spelled == was && (was.is_some() || new.as_deref() == Some(old)) {
                continue;
            }
            let edit = spelled
                .filter(|_| strays != Strays::Report)
                .and_then(|spelled| self.relisted(&file, &listing, &spelled));
            let lost = format!("the navigation lists `{}`, and could no longer do so", listing.written);
            match edit {
                Some(edit) => edits.at(file.into_owned()).push(edit),
                None if strays == Strays::RepairOrRefuse && new.is_some() => {
                    return Err(
                        ErrorKind::Refused.because(format!("in `{file}`, {lost}; change that entry first"))
                    );
                }
                None => self.report(&file, vec![("broken-navigation", listing.span, lost)]),
            }
        }
        let edits = edits.into_pairs();
        let count = edits.iter().map(|(_, replacements)| replacements.len()).sum();
        for (file, replacements) in edits {
            self.edit_meaning(Meaning::Bytes, &file, replacements)?;
        }
        Ok(count)
    }

    /// `None` if the entry is no longer where it was, or cannot be spelled so.
    fn relisted(&self, file: &str, listing: &Listing<'_>, spelled: &str) -> Option<Replacement> {
        let source = &self.vault().editable(file).ok()?.text;
        let is_there = listing.style.unescape(slice(source, &listing.span)) == listing.written;
        let goes_on =
            source.get(listing.span.end..)?.starts_with(|c: char| !c.is_whitespace() && !",]}".contains(c));
        let text = match listing.style {
            // Quotes cannot go around just the start of a value.
            Style::Plain => Some(scalar_text(spelled, true)).filter(|text| !goes_on || text == spelled)?,
            Style::SingleQuoted if !listing.is_yaml() => {
                spelled.replace('\\', r"\\").replace('\'', r"\'").replace('`', r"\`").replace("${", r"\${")
            }
            style => escaped(Place::Property(style), spelled),
        };
        is_there.then(|| Replacement::new(listing.span.clone(), text))
    }
}
