//! Groups the inbox's entries by theme: by their words, as `similar` compares notes, and by the code they cite.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::survey::as_scope;
use crate::base::keyed::Keyed;
use crate::base::order::{Gather, Order};
use crate::base::parallel;
use crate::base::text::words::Tokenizer;
use crate::base::text::{path, phrase, slice};
use crate::edit::{Replacement, spliced};
use crate::search::{Corpus, View};
use crate::systems::knowledge::format::inbox::InboxEntry;
use crate::systems::knowledge::format::{KnowledgeKind, citation, pages, project};
use crate::{Options, Result, Vault};

const FEWEST_ENTRIES: usize = 3;
const WORDS_SHOWN: usize = 5;
/// Every pair is compared, so a longer inbox is taken in parts of this size.
const ENTRIES_AT_ONCE: usize = 1000;
/// What citing one file, or files of one folder, adds to the likeness of two entries.
const SAME_FILE: f64 = 0.10;
const SAME_FOLDER: f64 = 0.05;
const MARKERS: [&str; 7] =
    ["ERROR", "DECISION", "INCIDENT", "DOMAIN-FIX", "SKILL-FIX", "SKILL-IDEA", "SKILL-COMPAT"];

/// An entry that waits in the inbox.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeEntry {
    /// What `knowledge absorb` knows it by. It holds as long as the entry's words do.
    pub id: String,
    /// Its file.
    pub path: String,
    /// The day in its heading.
    pub date: Option<String>,
    /// The rest of its heading.
    pub context: String,
    /// The Markdown below the heading.
    pub text: String,
    /// Its markers, such as `DOMAIN-FIX` for an entry that corrects a domain file.
    pub markers: Vec<String>,
}

/// Three or more entries that seem to be about one thing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeTheme {
    /// The entries.
    pub entries: Vec<KnowledgeEntry>,
    /// The words that do most to make them alike.
    pub shared_words: Vec<String>,
    /// The project's files that they cite.
    pub files: Vec<String>,
    /// Whether it came up on three or more days, and so may call for a procedure or a fix at the root.
    pub recurring: bool,
    /// The domain file whose scope best covers those files.
    pub domain: Option<String>,
    /// The command that absorbs them there, or into a new domain.
    pub command: String,
}

pub(super) fn describe(entry: &InboxEntry<'_>) -> KnowledgeEntry {
    let redactor = entry.file.vault().config().secrets.redactor(entry.text());
    let markers = MARKERS.iter().filter(|marker| entry.text().contains(&format!("[{marker}")));
    KnowledgeEntry {
        id: entry.id(),
        path: entry.file.path().to_owned(),
        date: entry.date.map(|day| day.to_string()),
        context: redactor.redact(entry.context()),
        text: redactor.redact(entry.body()),
        markers: markers.map(|marker| (*marker).to_owned()).collect(),
    }
}

/// The project's files that an entry cites, and that exist.
pub(super) fn cited_files(entry: &InboxEntry<'_>) -> BTreeSet<String> {
    let cited = citation::within(entry.file, &entry.span).into_iter().filter(|cited| cited.is_path);
    let found =
        cited.map(|cited| citation::resolve(entry.file, &cited.source)).filter(|found| found.len() == 1);
    found.flatten().filter(|file| project::is_own(entry.file.vault(), file)).gather()
}

/// The folders that hold `files`, as a scope. A folder, or a file at the root, stands for itself.
pub(super) fn scope_of(vault: &Vault, files: &BTreeSet<String>) -> Vec<String> {
    let scope = |file: &String| match path::parent(file) {
        _ if !vault.is_file(file) && vault.is_known(file) => as_scope(file),
        "" => file.clone(),
        folder => as_scope(folder),
    };
    files.iter().map(scope).gather::<BTreeSet<_>>().into_iter().collect()
}

/// An entry without its date and sources, whose words every entry shares.
fn prose(entry: &InboxEntry<'_>) -> String {
    let start = entry.span.end - entry.body().len();
    let marks = citation::marks(entry.file, &(start..entry.span.end));
    let cuts: Vec<_> =
        marks.map(|(mark, _)| Replacement::new(mark.start - start..mark.end - start, "")).collect();
    let text = format!("\n{}\n\n{}", entry.context(), spliced(entry.body(), &cuts).unwrap_or_default());
    entry.file.vault().config().secrets.redact(&text).replace("[REDACTED]", "")
}

/// Joins the most alike first, as long as the mean likeness between two groups reaches `least`.
fn groups(mut sums: Vec<Vec<f64>>, least: f64) -> Vec<Vec<usize>> {
    let size = sums.len();
    let all_pairs = (0..size).flat_map(|one| (0..one).map(move |other| (other, one)));
    let mut pairs: Vec<_> = all_pairs.filter(|(one, other)| sums[*one][*other] >= least).collect();
    // Rounded, since platforms differ in the last bits of a logarithm.
    pairs.order_by_key(|(one, other)| Reverse((sums[*one][*other] * 1e6).round() as u64));
    let mut members: Vec<_> = (0..size).map(|entry| vec![entry]).collect();
    let mut group_of: Vec<_> = (0..size).collect();
    for (one, other) in pairs {
        let (kept, joined) = (group_of[one].min(group_of[other]), group_of[one].max(group_of[other]));
        if kept == joined || sums[kept][joined] < least * (members[kept].len() * members[joined].len()) as f64
        {
            continue;
        }
        let moved = std::mem::take(&mut members[joined]);
        moved.iter().for_each(|entry| group_of[*entry] = kept);
        members[kept].extend(moved);
        let added = sums[joined].clone();
        sums[kept].iter_mut().zip(added).for_each(|(sum, more)| *sum += more);
        sums.iter_mut().for_each(|row| row[kept] += row[joined]);
    }
    members.retain(|group| group.len() >= FEWEST_ENTRIES);
    members.iter_mut().for_each(|group| group.sort_unstable());
    members
}

/// The themes, largest first.
pub(super) fn find(vault: &Vault, waiting: &[InboxEntry<'_>]) -> Result<Vec<KnowledgeTheme>> {
    let mut themes = Vec::new();
    for entries in waiting.chunks(ENTRIES_AT_ONCE) {
        let (texts, cited): (Vec<_>, Vec<_>) =
            entries.iter().map(|entry| (prose(entry), cited_files(entry))).unzip();
        // A note's name counts among its words, so these have none.
        let files =
            texts.iter().enumerate().map(|(number, text)| (format!("{number:06}/-.md"), text.as_str()));
        let shelf = Vault::from_files(files, &Options::default())?;
        let (corpus, notes) = (Corpus::of(&shelf), shelf.notes().collect::<Vec<_>>());
        let subjects: Vec<_> = notes.iter().zip(&cited).collect();
        let likeness = parallel::map(&subjects, |(note, own)| {
            let scores = corpus.likeness(&corpus.profile(**note, View::Whole), View::Whole);
            subjects.iter().map(|(other, files)| scores[other.id()] + nearness(own, files)).collect()
        });
        for group in groups(likeness, f64::from(vault.config().knowledge.theme_percent) / 100.0) {
            let words = shared_words(&corpus, group.iter().map(|number| texts[*number].as_str()));
            let files = group.iter().flat_map(|number| cited[*number].iter().cloned()).collect();
            let entries: Vec<_> = group.iter().map(|number| &entries[*number]).collect();
            themes.push(theme(vault, &entries, words, files));
        }
    }
    themes.order_by_key(|theme| Reverse(theme.entries.len()));
    Ok(themes)
}

fn nearness(one: &BTreeSet<String>, other: &BTreeSet<String>) -> f64 {
    // Nearly everything is at the root or in `src`.
    let folders = || one.iter().map(|file| path::parent(file)).filter(|folder| !["", "src"].contains(folder));
    match one.is_disjoint(other) {
        false => SAME_FILE,
        true if other.iter().any(|file| folders().any(|folder| folder == path::parent(file))) => SAME_FOLDER,
        true => 0.0,
    }
}

/// The words that several of the texts have: first those that most have, and of these the rarest.
fn shared_words<'t>(corpus: &Corpus, texts: impl Iterator<Item = &'t str>) -> Vec<String> {
    let (mut tokenizer, mut words) = (Tokenizer::default(), Keyed::new());
    for text in texts {
        let tokens = tokenizer.tokens(text).into_iter().rev().filter(|token| token.term.is_telling());
        let own: BTreeMap<_, _> = tokens.map(|token| (token.term, slice(text, &token.span))).gather();
        own.into_iter().for_each(|(term, word)| words.at_or(term, || (0, word)).0 += 1);
    }
    let mut words = words.into_pairs();
    words.retain(|(_, (count, word))| *count > 1 && word.contains(char::is_alphabetic));
    words.order_by_key(|(term, (count, word))| {
        (Reverse((*count, (corpus.rarity(*term) * 1e6) as i64)), *word)
    });
    words.into_iter().take(WORDS_SHOWN).map(|(_, (_, word))| word.to_lowercase()).collect()
}

fn theme(
    vault: &Vault,
    entries: &[&InboxEntry<'_>],
    shared_words: Vec<String>,
    files: BTreeSet<String>,
) -> KnowledgeTheme {
    let domains = pages(vault).into_iter().filter(|page| page.kind == KnowledgeKind::Domain).rev();
    // The most files, and then the narrowest scope. One that covers the whole project says nothing.
    let fits = domains.filter_map(|page| {
        let scopes = page.scopes();
        let depth = |file: &String| {
            scopes.iter().filter(|scope| scope.covers(file)).map(|scope| scope.place().len()).max()
        };
        let depths: Vec<_> = files.iter().filter_map(depth).filter(|depth| *depth > 0).collect();
        Some((depths.len(), *depths.iter().max()?, page))
    });
    let domain = fits.max_by_key(|(count, depth, _)| (*count, *depth)).map(|(.., page)| page);
    // A new domain is named after the one folder that is cited, or else after what the entries say.
    let folders: BTreeSet<_> = files.iter().map(|file| path::file_name(path::parent(file))).gather();
    let folder =
        folders.first().copied().filter(|folder| folders.len() == 1 && !["", "src"].contains(folder));
    let name = domain.map(|page| page.inner_path()).or(folder).or(shared_words.first().map(String::as_str));
    let scope = if domain.is_none() && files.is_empty() { " --scope PATH" } else { "" };
    let target = format!("{}{scope}", phrase::shell_word(name.unwrap_or("NAME")));
    let entries: Vec<_> = entries.iter().map(|entry| describe(entry)).collect();
    let ids: Vec<_> = entries.iter().map(|entry| entry.id.as_str()).collect();
    KnowledgeTheme {
        command: format!("vaultmd knowledge absorb {} --into {}", ids.join(" "), target),
        recurring: entries.iter().filter_map(|entry| entry.date.as_ref()).gather::<BTreeSet<_>>().len()
            >= FEWEST_ENTRIES,
        domain: domain.map(|page| page.note.path().to_owned()),
        files: files.into_iter().collect(),
        shared_words,
        entries,
    }
}
