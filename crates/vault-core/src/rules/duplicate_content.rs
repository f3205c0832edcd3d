use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Checker, Finding, Rule, Scope};
use crate::base::parallel;
use crate::vault::Note;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-content",
    manual: "Two notes say the same thing, or nearly.

Notes are compared by their sentences and lines. Those that many notes share, as a template's are, do not count;
of the rest, at least 80% by length must be in both. What only one of the two has always counts.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Vault(check),
};

/// A sentence in more notes than this is boilerplate.
const MOST_HOLDERS: usize = 5;
/// The fewest bytes of its own that a note needs to be compared.
const LEAST_BYTES: u32 = 40;
const LEAST_PERCENT: u64 = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Sentence {
    hash: u64,
    note: u32,
    bytes: u32,
}

impl Sentence {
    fn rank(&self) -> (u64, u32) {
        (self.hash, self.note)
    }
}

fn sentences(number: usize, text: &str) -> impl Iterator<Item = Sentence> {
    let text = text.as_bytes();
    // A dot within a name, number or address ends nothing.
    let ends = memchr::memchr2_iter(b'\n', b'.', text)
        .filter(|at| text[*at] == b'\n' || text.get(at + 1) == Some(&b' '));
    let mut start = 0;
    ends.chain([text.len()]).filter_map(move |end| {
        let words = text[std::mem::replace(&mut start, text.len().min(end + 1))..end].trim_ascii();
        let words = words.strip_suffix(b".").unwrap_or(words);
        (words.len() > 3).then(|| Sentence {
            hash: FxBuildHasher.hash_one(words),
            note: number as u32,
            bytes: words.len() as u32,
        })
    })
}

/// The sentences of some notes, sorted. Of boilerplate, only enough is kept to show that it is.
fn sorted_sentences(notes: &[(usize, Note<'_>)]) -> Vec<Sentence> {
    // For each sentence, how many notes hold it, and the last of them.
    let bytes: usize = notes.iter().map(|(_, note)| note.text().len()).sum();
    let mut holders = FxHashMap::<u64, (u32, u32)>::default();
    holders.reserve(bytes / 128);
    let mut kept = Vec::new();
    // Pages that merely include one file are how a site avoids a copy.
    let is_stub = |note: Note<'_>| note.text().trim().lines().nth(1).is_none() && !note.included().is_empty();
    for (number, note) in notes.iter().filter(|(_, note)| !is_stub(*note)) {
        for sentence in sentences(*number, note.text()) {
            let (count, last) = holders.entry(sentence.hash).or_insert((0, u32::MAX));
            if *last != sentence.note && *count as usize <= MOST_HOLDERS {
                (*count, *last) = (*count + 1, sentence.note);
                kept.push(sentence);
            }
        }
    }
    kept.sort_unstable_by_key(Sentence::rank);
    kept.shrink_to_fit();
    kept
}

/// The bytes of the sentences that `note` has, and `other` lacks.
fn added(note: Note<'_>, other: Note<'_>) -> u32 {
    let mut known: FxHashSet<_> = sentences(0, other.text()).map(|sentence| sentence.hash).collect();
    sentences(0, note.text())
        .filter(|sentence| known.insert(sentence.hash))
        .map(|sentence| sentence.bytes)
        .sum()
}

/// A site keeps its older versions as copies, each in a folder of pages.
fn is_version_of(one: Note<'_>, other: Note<'_>) -> bool {
    // Docusaurus's folder says so even of a version that is no longer published.
    let version =
        |note: Note<'_>| Some(note.path().split_once("versioned_docs/")?.1.split('/').next()?.to_owned());
    version(one) != version(other)
        || one
            .site()
            .zip(other.site())
            .is_some_and(|(one, other)| one.pages != other.pages && one.home == other.home)
}

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let notes: Vec<_> = vault.notes().filter(|note| note.has_notes_role()).enumerate().collect();
    let batches: Vec<_> = notes.chunks(notes.len().div_ceil(64).max(1)).collect();
    let batches = parallel::map(&batches, |batch| sorted_sentences(batch));

    let mut own = vec![0; notes.len()];
    let mut shared = FxHashMap::<(u32, u32), u32>::default();
    // A slice of the hashes at a time, so that the sentences are never all copied.
    for first_bits in 0..64 {
        let before = |batch: &[Sentence], bits| batch.partition_point(|sentence| sentence.hash >> 58 < bits);
        let slices =
            batches.iter().map(|batch| &batch[before(batch, first_bits)..before(batch, first_bits + 1)]);
        let mut all: Vec<_> = slices.flatten().copied().collect();
        all.sort_unstable_by_key(Sentence::rank);
        for holders in
            all.chunk_by(|one, other| one.hash == other.hash).filter(|holders| holders.len() <= MOST_HOLDERS)
        {
            for (at, later) in holders.iter().enumerate() {
                own[later.note as usize] += later.bytes;
                for earlier in &holders[..at] {
                    *shared.entry((later.note, earlier.note)).or_default() += later.bytes;
                }
            }
        }
    }
    let mut pairs = Vec::new();
    for ((later, earlier), bytes) in shared.into_iter().filter(|(_, bytes)| *bytes >= LEAST_BYTES) {
        let (later, earlier) = (later as usize, earlier as usize);
        let share_of = |whole: u32| 100 * u64::from(bytes) / u64::from(whole);
        let [one, other] = [later, earlier].map(|number| notes[number].1);
        let is_twin = one.stored().is_symlink || other.stored().is_symlink || is_version_of(one, other);
        if share_of(own[later].max(own[earlier])) < LEAST_PERCENT || is_twin {
            continue;
        }
        // What one adds may be in many notes, and still makes it a variant.
        let percent = share_of(bytes + added(one, other).max(added(other, one)));
        if percent >= LEAST_PERCENT && (bytes >= 2 * LEAST_BYTES || one.body().trim() == other.body().trim())
        {
            // Both are reported, so that moving one does not shift the finding to the other.
            pairs.extend([(later, earlier, percent), (earlier, later, percent)]);
        }
    }
    pairs.sort_unstable();
    pairs.dedup_by_key(|(later, ..)| *later);
    let finding = |(later, earlier, percent): (usize, usize, u64)| {
        let (note, other) = (notes[later].1, notes[earlier].1);
        let message = match note.body().trim() == other.body().trim() {
            true => format!("has the same text as `{}`", other.path()),
            false => format!("shares {}% of its text with `{}`", percent.min(99), other.path()),
        };
        (
            note.path().to_owned(),
            Finding::whole(message).about(other.path()).help("merge them, and archive one"),
        )
    };
    pairs.into_iter().map(finding).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn ignores_what_a_template_wrote() {
        let text = "Mulch keeps the soil moist in summer. It feeds the worms as it rots. Spread it thickly in spring.";
        let mut files = vec![
            ("a.md".into(), text.into()),
            ("b.md".into(), text.into()),
            ("c.md".into(), format!("{text}\nOr autumn.")),
        ];
        files.extend((0..6).map(|n| {
            (format!("bed {n}.md"), format!("Write what was sown in this bed, and when, below.\nBed {n}"))
        }));
        let vault = crate::testing::vault_of::<String>(files as Vec<(String, String)>);
        insta::assert_snapshot!(crate::testing::findings("duplicate-content", &vault), @"
        a.md:1:1 warning: has the same text as `b.md`
          help: merge them, and archive one
        b.md:1:1 warning: has the same text as `a.md`
          help: merge them, and archive one
        c.md:1:1 warning: shares 91% of its text with `a.md`
          help: merge them, and archive one
        ");
    }
}
