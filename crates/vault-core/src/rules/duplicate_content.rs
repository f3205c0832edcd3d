use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Checker, Finding, Rule, Scope};
use crate::base::parallel;
use crate::vault::Note;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "duplicate-content",
    manual: "Two notes say the same thing, or nearly.

Notes are compared by their sentences and lines. Those that many notes share, as a template's are, do not count;
of the rest, at least 80% by length must be in both.",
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
    let mut holders = FxHashMap::<u64, (u32, u32)>::default();
    let mut kept = Vec::new();
    for (number, note) in notes {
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
    let percent = |later: usize, earlier: usize, bytes: u32| {
        100 * u64::from(bytes) / u64::from(own[later].max(own[earlier]))
    };
    let pairs = shared
        .into_iter()
        .filter(|(_, bytes)| *bytes >= LEAST_BYTES)
        .map(|((later, earlier), bytes)| (later as usize, earlier as usize, bytes));
    let mut pairs: Vec<_> =
        pairs.filter(|&(later, earlier, bytes)| percent(later, earlier, bytes) >= LEAST_PERCENT).collect();
    pairs.retain(|(later, earlier, _)| {
        !notes[*later].1.stored().is_symlink && !notes[*earlier].1.stored().is_symlink
    });
    // Both are reported, so that moving one does not shift the finding to the other.
    pairs.extend(pairs.clone().into_iter().map(|(later, earlier, bytes)| (earlier, later, bytes)));
    pairs.sort_unstable();
    pairs.dedup_by_key(|(later, ..)| *later);
    let finding = |(later, earlier, bytes): (usize, usize, u32)| {
        let (note, other) = (notes[later].1, notes[earlier].1);
        let message = match note.body().trim() == other.body().trim() {
            true => format!("has the same text as `{}`", other.path()),
            false => format!(
                "shares {}% of its text with `{}`",
                percent(later, earlier, bytes).min(99),
                other.path()
            ),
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
