//! Tells a mistyped name from one that is merely like another.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::site::without_query;
use super::{Note, Resolved, Target, Vault};
use crate::base::text::fold::{loose_key, unaccented};
use crate::base::text::fuzzy::FuzzyIndex;
use crate::base::text::path;

/// Whether the vault uses each word that has been asked about.
pub(super) type UsedWords = Mutex<FxHashMap<String, bool>>;

fn words(name: &str) -> Vec<String> {
    unaccented(name)
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether a hand that meant `meant` could have written `typed`, more likely than another word.
fn is_slip(typed: &str, meant: &str) -> bool {
    let (short, long) = if typed.len() < meant.len() { (typed, meant) } else { (meant, typed) };
    let (length, edits) = (long.chars().count(), strsim::osa_distance(typed, meant));
    let is_swap = edits == 1 && strsim::levenshtein(typed, meant) == 2;
    // Where a character is a syllable, another one makes another word.
    let is_alphabet = long.chars().all(|c| c < '\u{600}');
    let least = match edits {
        1 if is_swap => 4,
        1 if short.chars().count() < length && !long.starts_with(short) => 5,
        1 => 7,
        2 => 9,
        _ => usize::MAX,
    };
    is_alphabet && length >= least && (is_swap || typed.chars().next() == meant.chars().next())
}

fn is_plural_of(plural: &str, word: &str) -> bool {
    word.len() > 2 && matches!(plural.strip_prefix(word), Some("s" | "es"))
}

impl Vault {
    /// The files whose names the author most likely meant by `written`, which reaches none.
    pub(crate) fn mistyped_as(&self, written: &str) -> Vec<Note<'_>> {
        let typed = words(path::stem(written));
        let is_meant = |file: &Note<'_>| {
            let meant = words(file.name());
            let mut changed = typed.iter().zip(&meant).filter(|(typed, meant)| typed != meant);
            loose_key(path::stem(written)) == loose_key(file.name())
                || (typed.len() == meant.len()
                    && changed.all(|(typed, meant)| {
                        is_plural_of(typed, meant)
                            || is_plural_of(meant, typed)
                            || (is_slip(typed, meant) && !self.uses_word(typed))
                    }))
        };
        // `(blob)` is a function, and `Blob` a type.
        let is_enclosed = |name: &str| name.starts_with('(') && name.ends_with(')');
        let alike = self
            .near_matches(written)
            .into_iter()
            .filter(|file| is_enclosed(file.name()) == is_enclosed(written));
        alike.filter(is_meant).collect()
    }

    /// The names that paths and addresses are made of.
    pub(super) fn find_path_parts(&self) -> FuzzyIndex<String> {
        let addresses = self.addresses().keys().map(|(_, address)| address);
        let bases = self.config().sites.iter().map(|site| &site.base);
        let parts = self.files.keys().chain(addresses).chain(bases).flat_map(|place| place.split('/'));
        let mut names: Vec<_> = parts.map(without_ending).collect();
        names.sort_unstable();
        names.dedup();
        FuzzyIndex::new(names.into_iter().map(|name| (name, name.to_owned())))
    }

    /// Whether `typed`, which is nearly `meant`, differs by a word that the vault has nowhere else.
    fn is_misspelling(&self, typed: &str, meant: &str) -> bool {
        let known = words(meant);
        loose_key(typed) != loose_key(meant)
            && words(typed).iter().any(|word| !known.contains(word) && !self.uses_word(word))
    }

    /// Whether a file's name has `word`, or a note's text outside links does.
    fn uses_word(&self, word: &str) -> bool {
        let known = || self.used_words().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(is_used) = known().get(word) {
            return *is_used;
        }
        // Without its first letter, which may be a capital.
        let tail = word.trim_start_matches(|c| word.starts_with(c));
        let finder = memchr::memmem::Finder::new(tail);
        let places = |text: &'_ str| {
            let starts =
                finder.find_iter(text.as_bytes()).filter_map(|at| at.checked_sub(word.len() - tail.len()));
            let is_whole = |start: &usize| {
                text.get(*start..start + word.len()).is_some_and(|found| found.to_lowercase() == word)
                    && !text[..*start].ends_with(char::is_alphanumeric)
                    && !text[start + word.len()..].starts_with(char::is_alphanumeric)
            };
            starts.filter(is_whole).collect::<Vec<_>>()
        };
        let is_in_prose = |note: Note<'_>| {
            let start = note.document().body_start();
            let is_in_link =
                |at: &usize| note.document().links().any(|link| link.span.contains(&(start + at)));
            !places(note.body()).iter().take(MOST_PLACES).all(is_in_link)
        };
        let is_used =
            self.visible_files().any(|file| !places(file.path()).is_empty()) || self.notes().any(is_in_prose);
        known().insert(word.to_owned(), is_used);
        is_used
    }
}

impl Resolved<'_> {
    /// Whether the link would reach a file, but for a slip in one part of its path.
    pub(super) fn has_mistyped_path(&self) -> bool {
        let (vault, link) = (self.source.vault(), self.link);
        let written = without_query(&link.path);
        let starts = std::iter::once(0).chain(written.match_indices('/').map(|(slash, _)| slash + 1));
        starts.zip(written.split('/')).take(MOST_PARTS).any(|(start, part)| {
            let typed = without_ending(part);
            vault.path_parts().closest_from(2, typed).into_iter().any(|meant| {
                let mended = [&written[..start], meant, &written[start + typed.len()..]].concat();
                let reaches = || {
                    let target = vault.resolve_path(self.source.path(), &mended, link.form);
                    matches!(target, Target::File(..) | Target::Unindexed(_))
                };
                meant != typed && reaches() && vault.is_misspelling(typed, meant)
            })
        })
    }

    /// Whether its anchor is a slip for one that the note has.
    pub(super) fn has_mistyped_anchor(&self) -> bool {
        let (Some(note), Some(typed)) = (self.file(), self.link.fragment.as_deref()) else { return false };
        let pages = note.included().into_iter().flatten().filter(|part| part.is_note()).chain([note]);
        let mut near = pages.flat_map(|page| page.document().near_web_anchors(typed));
        near.any(|meant| note.vault().is_misspelling(typed, meant))
    }
}

fn without_ending(part: &str) -> &str {
    part.rsplit_once('.').filter(|(_, ending)| ending.len() <= 4).map_or(part, |(name, _)| name)
}

/// How many parts of a path are tried for a slip. Each try resolves the whole path.
const MOST_PARTS: usize = 16;

/// How often a word is looked at in one note. Each look goes through all of the note's links.
const MOST_PLACES: usize = 8;

#[cfg(test)]
mod tests {
    #[test]
    fn another_word_is_no_typo() {
        let names = [
            "Giant Rat",
            "Giant Bat",
            "House",
            "Plan",
            "Roadmap",
            "Recipes",
            "Dragonborn",
            "Stable",
            "東京大学院",
        ];
        let files = names.map(|name| (format!("{name}.md"), "The sable is a marten. [[Recipies]]"));
        let vault = crate::testing::vault_of(files);
        let meant = |typed| vault.mistyped_as(typed).first().map(|note| note.name());
        for typed in ["Giant Goat", "Giant Boar", "Horse", "Plant", "Sable", "(house)", "京都大学院"] {
            assert_eq!(meant(typed), None, "{typed}");
        }
        for (typed, name) in [
            ("Raodmap", "Roadmap"),
            ("Recipies", "Recipes"),
            ("dragon-born", "Dragonborn"),
            ("Plans", "Plan"),
        ] {
            assert_eq!(meant(typed), Some(name));
        }
    }
}
