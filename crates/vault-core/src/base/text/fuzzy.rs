//! "Did you mean": the known name that a mistyped one was probably meant to be.

use rustc_hash::FxHashMap;

use super::fold::loose_key;

/// Names longer than this are only matched by spelling, since comparing them takes quadratic time.
pub(crate) const LONGEST_COMPARED: usize = 256;

/// The closest of a few `candidates`, if it is close enough and alone in being so.
pub(crate) fn closest<'c>(typed: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    FuzzyIndex::new(candidates.into_iter().map(|name| (name, name))).sole_closest(typed).copied()
}

/// A sentence ending: "; did you mean `x`?", or else "; expected one of: a, b".
pub(crate) fn hint<'c>(typed: &str, candidates: impl IntoIterator<Item = &'c str> + Clone) -> String {
    let begins_alike = |name: &&str| typed.len() > 2 && (name.starts_with(typed) || typed.starts_with(name));
    match closest(typed, candidates.clone()).or_else(|| candidates.clone().into_iter().find(begins_alike)) {
        Some(name) => format!("; did you mean `{name}`?"),
        None if candidates.clone().into_iter().next().is_none() => String::new(),
        None => format!("; expected one of: {}", candidates.into_iter().collect::<Vec<_>>().join(", ")),
    }
}

/// Many names, arranged so that a look-up compares few of them.
#[derive(Debug)]
pub(crate) struct FuzzyIndex<T> {
    /// Keyed by digits and length: names that differ in a digit are never a typo of each other.
    buckets: FxHashMap<(String, usize), Vec<Name<T>>>,
}

#[derive(Debug)]
struct Name<T> {
    spelled: String,
    letters: Letters,
    value: T,
}

impl<T: PartialEq> FuzzyIndex<T> {
    pub(crate) fn new<'n>(names: impl IntoIterator<Item = (&'n str, T)>) -> Self {
        let mut buckets = FxHashMap::<_, Vec<_>>::default();
        for (name, value) in names {
            let spelled = loose_key(name);
            let key = (digits(&spelled), spelled.chars().count());
            buckets.entry(key).or_default().push(Name { letters: Letters::of(&spelled), spelled, value });
        }
        Self { buckets }
    }

    /// The values of the names that are fewest edits from `typed`.
    pub(crate) fn closest(&self, typed: &str) -> Vec<&T> {
        self.closest_from(4, typed)
    }

    /// The same, where a name of only `shortest` letters may be an edit off.
    pub(crate) fn closest_from(&self, shortest: usize, typed: &str) -> Vec<&T> {
        let spelled = loose_key(typed);
        let (length, letters) = (spelled.chars().count(), Letters::of(&spelled));
        let mut fewest: usize = match length {
            0 => return Vec::new(),
            1..=8 => usize::from(length >= shortest),
            9..=LONGEST_COMPARED => 2,
            _ => 0,
        };
        let mut key = (digits(&spelled), 0);
        let mut best = Vec::new();
        for other_length in length - fewest..=length + fewest {
            key.1 = other_length;
            for name in self.buckets.get(&key).into_iter().flatten() {
                if !name.letters.may_be_within(fewest, letters) {
                    continue;
                }
                let edits = match (name.spelled == spelled, fewest) {
                    (true, _) => 0,
                    (false, 0) => continue,
                    (false, _) if !shares_a_fifth(&spelled, &name.spelled) => continue,
                    (false, _) => strsim::osa_distance(&spelled, &name.spelled),
                };
                if edits < fewest {
                    fewest = edits;
                    best.clear();
                }
                if edits == fewest && best.last() != Some(&&name.value) {
                    best.push(&name.value);
                }
            }
        }
        best
    }

    pub(crate) fn sole_closest(&self, typed: &str) -> Option<&T> {
        let best = self.closest(typed);
        best.first().copied().filter(|first| best.iter().all(|other| other == first))
    }
}

/// Two edits touch at most four fifths of a name. Long names have all the letters, so their sets tell nothing.
fn shares_a_fifth(one: &str, other: &str) -> bool {
    let mut fifths = one.as_bytes().chunks_exact((one.len() / 5).max(1));
    one.len() < 20
        || !one.is_ascii()
        || fifths.any(|part| memchr::memmem::find(other.as_bytes(), part).is_some())
}

fn digits(spelled: &str) -> String {
    spelled.chars().filter(|c| c.is_numeric() || *c == '.').collect()
}

/// The set of a name's letters, which rules out most pairs of names at a glance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Letters(u64);

impl Letters {
    pub(crate) fn of(name: &str) -> Self {
        Self(name.chars().fold(0, |set, c| set | 1 << (u32::from(c) % 64)))
    }

    /// One edit adds or drops at most two members of the set.
    pub(crate) fn may_be_within(self, edits: usize, other: Self) -> bool {
        (self.0 ^ other.0).count_ones() as usize <= 2 * edits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_typos_but_never_another_number() {
        let names = ["Roadmap", "Q2 Plan", "Ada Vale", "Jan Weller", "Jon Weller", "Cat"];
        assert_eq!(closest("Raodmap", names), Some("Roadmap"));
        assert_eq!(closest("ada-vale", names), Some("Ada Vale"));
        assert_eq!(closest("Q3 Plan", names), None);
        assert_eq!(closest("Jen Weller", names), None);
        assert_eq!(closest("Car", names), None);
        let long = "the quick brown fox jumps over it";
        assert_eq!(closest("the quikc brown fox jupms over it", [long]), Some(long));
    }
}
