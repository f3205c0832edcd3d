//! When a note was made and last changed: by its frontmatter, else by git, else by the file's time.

use jiff::Timestamp;
use jiff::civil::Date;

use super::file::{History, Stamp};
use super::{Note, Vault};
use crate::base::text::date::{days_between, parse_moment};
use crate::base::text::fold::fold;
use crate::base::text::{has_placeholder, phrase};
use crate::base::yaml;

impl Vault {
    pub(crate) fn today(&self) -> Date {
        self.now.date()
    }

    /// The local day of a moment.
    pub(crate) fn day_of(&self, moment: Timestamp) -> Date {
        self.now.time_zone().to_datetime(moment).date()
    }

    /// A moment before which all dates are alike, since they are past every threshold.
    fn horizon(&self) -> Timestamp {
        let limits = &self.config().thresholds;
        let optional = [limits.orphan_error_days, limits.stale_error_days]
            .into_iter()
            .chain(self.config().tiers.values().copied());
        let days = optional.flatten().fold(limits.stale_days.max(limits.orphan_grace_days), i64::max);
        let seconds = days.saturating_add(2).saturating_mul(24 * 60 * 60);
        Timestamp::from_second(self.now.timestamp().as_second().saturating_sub(seconds))
            .unwrap_or(Timestamp::MIN)
    }

    /// The file that git shows a file of this name was renamed to.
    pub(crate) fn renamed(&self, name: &str) -> Option<Note<'_>> {
        let path = self.source()?.renamed(&fold(name), self.horizon())?;
        self.file_at(&path).or_else(|| Some(self.file(self.by_file_name("", &format!("/{path}"))?.id()?)))
    }

    /// Whether git shows that a file of this name was deleted.
    pub(crate) fn was_deleted(&self, name: &str) -> bool {
        self.source().is_some_and(|source| source.was_deleted(&fold(name), self.horizon()))
    }

    /// What kept git's history from being read in full, if anything has asked for it.
    pub(crate) fn history_gaps(&self) -> Vec<String> {
        self.source().map(|source| source.history_gaps()).unwrap_or_default()
    }

    /// Reads git's history now, if any note depends on it to say when it last changed.
    pub(crate) fn read_history_ahead(&self) {
        let is_undated =
            |note: &Note<'_>| note.has_notes_role() && note.stated(&self.config().fields.modified).is_none();
        self.notes().find(is_undated).and_then(Note::history);
    }

    /// Calendar days from a moment to today.
    pub(crate) fn days_since(&self, moment: Timestamp) -> i64 {
        days_between(self.day_of(moment), self.today())
    }
}

impl Note<'_> {
    /// When the note was made: by its property, else by git, else by the file's time. `None` if nothing says, or
    /// if the property is not a date.
    pub fn created(self) -> Option<Timestamp> {
        self.created_by(Timestamp::MIN)
    }

    /// When the note last changed, from the same sources.
    pub fn modified(self) -> Option<Timestamp> {
        self.modified_by(Timestamp::MIN)
    }

    /// [`Note::created`], but git is read only as far back as any threshold reaches.
    pub(crate) fn created_roughly(self) -> Option<Timestamp> {
        self.created_by(self.vault().horizon())
    }

    /// [`Note::modified`], likewise.
    pub(crate) fn modified_roughly(self) -> Option<Timestamp> {
        self.modified_by(self.vault().horizon())
    }

    fn created_by(self, horizon: Timestamp) -> Option<Timestamp> {
        let recorded = || self.history_to(horizon).map(|history| history.added).or_else(|| self.file_time());
        self.stated(&self.vault().config().fields.created).unwrap_or_else(recorded)
    }

    fn modified_by(self, horizon: Timestamp) -> Option<Timestamp> {
        let recorded =
            || self.history_to(horizon).and_then(|history| history.committed).or_else(|| self.file_time());
        self.stated(&self.vault().config().fields.modified).unwrap_or_else(recorded)
    }

    pub(crate) fn file_time(self) -> Option<Timestamp> {
        self.stamp()?.modified
    }

    /// The file is not read for it.
    pub(crate) fn stamp(self) -> Option<Stamp> {
        match self.stored().loaded() {
            Some(content) => Some(content.stamp),
            None => self.vault().source()?.stamp(self.path()),
        }
    }

    /// `None` if the note states no such date; `Some(None)` if what it states is not one.
    fn stated(self, keys: &[String]) -> Option<Option<Timestamp>> {
        let (_, value) = self.field(keys)?;
        let text = yaml::items(value).last().and_then(yaml::text_of).filter(|text| !has_placeholder(text));
        Some(text.and_then(|text| Some(parse_moment(&text, self.vault().now.time_zone()).ok()?.timestamp())))
    }

    fn history(self) -> Option<History> {
        self.history_to(self.vault().horizon())
    }

    fn history_to(self, horizon: Timestamp) -> Option<History> {
        let bytes = || self.try_document().ok().and_then(|document| document.bytes());
        self.vault().source()?.history(self.path(), horizon, &bytes)
    }

    /// The days since `date`, one of this note's, in words: "12 days", or "at least 200 days" where a long
    /// history was not read to its end.
    pub(crate) fn age_in_words(self, date: Timestamp) -> String {
        let is_stated = [&self.vault().config().fields.created, &self.vault().config().fields.modified]
            .iter()
            .any(|keys| self.stated(keys) == Some(Some(date)));
        // The content makes no difference to where reading stopped.
        let history = || self.vault().source()?.history(self.path(), self.vault().horizon(), &|| None);
        let is_bound = !is_stated && history().is_some_and(|history| history.cut_at == Some(date));
        let days = phrase::count(usize::try_from(self.vault().days_since(date)).unwrap_or(0), "day");
        if is_bound { format!("at least {days}") } else { days }
    }

    /// The note's staleness tier and the days after which it is stale, if the vault has tiers and it can be.
    pub(crate) fn tier_limit(self) -> Option<(String, i64)> {
        let config = self.vault().config();
        let own = self.text_field(&config.fields.tier).map(|tier| tier.to_lowercase());
        let tier =
            own.filter(|tier| config.tiers.contains_key(tier)).or_else(|| config.default_tier.clone())?;
        let days = (*config.tiers.get(&tier)?)?;
        Some((tier, days))
    }
}
