//! A page is stale when its check is overdue and something in its scope has changed since.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::civil::Date;

use super::{FOLDER, Page, pages, project, section};
use crate::Vault;
use crate::base::order::Gather;
use crate::base::parallel;
use crate::base::text::date::days_between;
use crate::base::text::path;

/// A change within this many days is recent.
pub(crate) const RECENT_DAYS: i64 = 30;

#[derive(Debug)]
pub(crate) struct Stale<'v> {
    pub(crate) page: Page<'v>,
    pub(crate) verified: Date,
    pub(crate) days: i64,
    pub(crate) limit: i64,
    /// What has changed or gone, sorted.
    pub(crate) changed: Vec<String>,
}

/// When the project's files changed. It holds one horizon, so that git's log is read once.
pub(crate) struct Changes<'v> {
    vault: &'v Vault,
    horizon: Timestamp,
}

impl<'v> Changes<'v> {
    pub(crate) fn of(vault: &'v Vault) -> Self {
        let ages = pages(vault).into_iter().filter_map(Page::last_verified);
        let days = ages.map(|verified| days_between(verified, vault.today())).fold(RECENT_DAYS, i64::max);
        let seconds = vault.now().timestamp().as_second() - (days + 2) * 24 * 60 * 60;
        Self { vault, horizon: Timestamp::from_second(seconds).unwrap_or(Timestamp::MIN) }
    }

    /// The day of each file's last commit, or the file's own time if git does not hold it as it is.
    pub(crate) fn days<'f>(&self, files: &[&'f str]) -> BTreeMap<&'f str, Date> {
        let day = |file: &str| {
            let Some(source) = self.vault.source() else { return self.vault.file_at(file)?.file_time() };
            // Read past the vault, which would keep every file.
            let (bytes, stamp) = source.read(file, self.vault.config().limits.note_bytes).ok()?;
            let history = source.history(file, self.horizon, &|| Some(bytes.clone()));
            history.and_then(|history| history.committed).or(stamp.modified)
        };
        parallel::map(files, |file| Some((*file, self.vault.day_of(day(file)?))))
            .into_iter()
            .flatten()
            .gather()
    }

    pub(crate) fn stale(&self) -> Vec<Stale<'v>> {
        let (vault, overrides) = (self.vault, overrides(self.vault));
        let overdue = |page: Page<'v>| {
            let own = overrides.get(page.inner_path()).or(overrides.get(page.note.name())).copied();
            let limit = own.or_else(|| *vault.config().knowledge.stale_days.get(page.kind.name())?)?;
            let verified = page.last_verified()?;
            let days = days_between(verified, vault.today());
            let files = || page.scopes().into_iter().flat_map(|scope| scope.files(vault));
            let changed = (days > limit).then(files)?.filter(|file| project::is_own(vault, file)).collect();
            Some(Stale { page, verified, days, limit, changed })
        };
        let overdue: Vec<_> = pages(vault).into_iter().filter_map(overdue).collect();
        if overdue.is_empty() {
            return overdue;
        }
        let files: BTreeSet<_> = overdue.iter().flat_map(|page| &page.changed).map(String::as_str).gather();
        let days = self.days(&Vec::from_iter(files));
        let removed = vault.source().map(|source| source.removed(self.horizon)).unwrap_or_default();
        let judge = |stale: &Stale<'v>| {
            let scopes = stale.page.scopes();
            let edited = stale
                .changed
                .iter()
                .filter(|file| days.get(file.as_str()).is_some_and(|day| *day > stale.verified));
            let removed = removed.iter().filter(|(file, time)| {
                vault.day_of(*time) > stale.verified
                    && scopes.iter().any(|scope| scope.covers(file))
                    && project::is_own(vault, file)
            });
            let gone =
                scopes.iter().filter(|scope| scope.is_gone(vault)).map(|scope| scope.place().to_owned());
            let changed: BTreeSet<_> =
                edited.chain(removed.map(|(file, _)| file)).cloned().chain(gone).gather();
            (!changed.is_empty()).then(|| Stale { changed: changed.into_iter().collect(), ..*stale })
        };
        overdue.iter().filter_map(judge).collect()
    }
}

/// The limits that `SKILL-LOCAL.md` sets, from bullets such as `billing.md: 30 days (why)`. A bare name is kept
/// without `.md`.
fn overrides(vault: &Vault) -> BTreeMap<String, i64> {
    let Ok(document) = vault.editable(&path::join(FOLDER, "SKILL-LOCAL.md")) else { return BTreeMap::new() };
    let read = |bullet: String| {
        let (file, rest) = bullet.split_once(':')?;
        let file = file.trim_matches(['`', '*', ' ']);
        let file =
            if file.contains('/') { path::below(file, FOLDER).unwrap_or(file) } else { path::stem(file) };
        let days = rest.trim_start_matches(['`', '*', ' ']).split(|c: char| !c.is_ascii_digit()).next()?;
        Some((file.to_owned(), days.parse().ok()?))
    };
    section::bullets(document, "health threshold overrides").into_iter().filter_map(read).gather()
}
