//! The names and acronyms that journals mention.

use regex::Match;
use rustc_hash::FxHashSet;

use crate::Vault;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::fold::fold;
use crate::note::wikilink;
use crate::systems::tars::ops::upkeep::roll_up::is_roll_up;
use crate::systems::tars::ops::workspace::plain_notes_in;
use crate::vault::Note;

const RECENT_SECONDS: i64 = 30 * 24 * 60 * 60;
const COMMON_WORDS: &str = "ADD ALL AND ANY API ARE BIG BUT CLI END FEW FOR GET HAD HAS HER HIM HOW HTML HTTP \
    HTTPS ITS JSON KEY LET MAY MCP NEW NOT NOTE NOW OLD OUR OUT PUT RUN SAY SEE SET SHE TARS THE TODO TOP TRY \
    TWO URL USE WAS WAY WHO YAML";

fixed_regex! {
    static NAME = r"\b[A-Z][a-z]+(?:[ \t]+[A-Z][a-z]+)+\b";
    static ACRONYM = r"\b[A-Z]{2,5}\b";
}

/// The journal entries that were written to in the last 30 days.
pub(super) fn recent_journals(vault: &Vault) -> Vec<Note<'_>> {
    let now = vault.now().timestamp();
    let is_recent = |note: &Note<'_>| {
        note.file_time().is_some_and(|time| now.duration_since(time).as_secs() <= RECENT_SECONDS)
    };
    plain_notes_in(vault, &["journal"])
        .into_iter()
        .filter(|note| is_recent(note) && !is_roll_up(*note))
        .collect()
}

/// Each run of two or more capitalised words on one line.
pub(crate) fn capitalised(text: &str) -> impl Iterator<Item = Match<'_>> {
    NAME.find_iter(text)
}

pub(crate) fn acronyms(text: &str) -> impl Iterator<Item = &str> {
    let words = ACRONYM.find_iter(text).map(|word| word.as_str());
    words.filter(|word| !COMMON_WORDS.split(' ').any(|common| common == *word))
}

/// Every cell of the tables in the note at `path`, folded.
pub(crate) fn listed_in(vault: &Vault, path: &str) -> FxHashSet<String> {
    let Some(document) = vault.file_at(path).map(Note::document) else { return FxHashSet::default() };
    let cells = document.rows().iter().flat_map(|row| document.cell_texts(row));
    cells.map(|cell| fold(wikilink::target(&cell)).into_owned()).collect()
}
