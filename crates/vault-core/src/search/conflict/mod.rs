//! Statements of two notes that say nearly the same, and yet disagree. The words that it knows are English.

mod compare;
mod lexicon;
pub(crate) mod signs;
mod statement;

use rustc_hash::FxHashMap;

pub(crate) use self::compare::Difference;
pub(crate) use self::statement::{Source, Statement};
use crate::base::order::Order;
use crate::base::parallel;
use crate::base::text::words::{Term, Tokenizer};
use crate::vault::Note;

/// Two statements are compared if they share two of this many of their rarest words.
const WORDS_GROUPED: usize = 5;
/// More statements than this with the same two words are a form that is filled in.
const LARGEST_GROUP: usize = 48;
/// Of two notes without a conflict, so many statements are compared to show how alike they are.
const MOST_COMPARED: usize = 100;
const WEAKEST: f64 = 0.1;

/// The place of a note in the list that was read, and that of a statement in the note.
type Place = (u32, u32);

/// What each note of a list says.
pub(crate) struct Statements {
    of_notes: Vec<Vec<Statement>>,
    /// How many statements hold each term.
    holders: FxHashMap<Term, u32>,
    count: usize,
}

pub(crate) struct Conflict<'s> {
    pub(crate) statements: [&'s Statement; 2],
    pub(crate) difference: Difference,
    /// From 0 to 1.
    pub(crate) strength: f64,
}

impl Statements {
    pub(crate) fn of(notes: &[Note<'_>]) -> Self {
        let of_notes =
            parallel::map_with(notes, Tokenizer::default, |tokenizer, note| statement::all(*note, tokenizer));
        let mut holders = FxHashMap::default();
        for statement in of_notes.iter().flatten() {
            statement.subject.iter().for_each(|term| *holders.entry(*term).or_default() += 1);
        }
        Self { count: of_notes.iter().map(Vec::len).sum(), of_notes, holders }
    }

    /// The strongest conflict of each pair of notes that has one, with the lower note first.
    pub(crate) fn conflicts(&self) -> FxHashMap<[usize; 2], Conflict<'_>> {
        let groups = self.groups();
        let found = parallel::map(&groups, |group| {
            let pairs = group
                .iter()
                .enumerate()
                .flat_map(|(at, one)| group[at + 1..].iter().map(|other| [*one, *other]));
            let conflict =
                |pair: [Place; 2]| Some((pair, compare::conflict(self, pair.map(|place| self.at(place)))?));
            pairs.filter(|[one, other]| one.0 != other.0).filter_map(conflict).collect::<Vec<_>>()
        });
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.order_by(|one, other| other.1.strength.total_cmp(&one.1.strength).then(one.0.cmp(&other.0)));
        found.dedup_by_key(|(pair, _)| *pair);

        // Statements that each clash with many wordings are a form, such as "It weighs … kg".
        let mut rivals = FxHashMap::<u64, Vec<u64>>::default();
        for (_, Conflict { statements: [one, other], .. }) in &found {
            rivals.entry(one.wording).or_default().push(other.wording);
            rivals.entry(other.wording).or_default().push(one.wording);
        }
        for wordings in rivals.values_mut() {
            wordings.sort_unstable();
            wordings.dedup();
        }
        let (mut shown, mut best) =
            (FxHashMap::<u64, usize>::default(), FxHashMap::<_, Conflict<'_>>::default());
        for (pair, mut conflict) in found {
            let wordings = conflict.statements.map(|statement| statement.wording);
            let fewest_rivals = wordings.iter().filter_map(|wording| Some(rivals.get(wording)?.len())).min();
            // And one statement is not to fill the list with all that it contradicts.
            let repeats =
                wordings.map(|wording| *shown.entry(wording).and_modify(|times| *times += 1).or_insert(1));
            conflict.strength /= fewest_rivals.unwrap_or(1).max(repeats[0]).max(repeats[1]) as f64;
            let notes = pair.map(|(note, _)| note as usize);
            if conflict.strength >= WEAKEST
                && best.get(&notes).is_none_or(|other| other.strength < conflict.strength)
            {
                best.insert(notes, conflict);
            }
        }
        best
    }

    /// The statements of two notes that have most in common.
    pub(crate) fn closest(&self, notes: [usize; 2]) -> Option<[&Statement; 2]> {
        let [ones, others] = notes.map(|note| self.of_notes[note].iter().take(MOST_COMPARED));
        let pairs = ones.flat_map(|one| others.clone().map(move |other| [one, other]));
        let rated = pairs.map(|pair| (compare::Overlap::of(self, pair), pair));
        let rated = rated.map(|(overlap, pair)| {
            // With nothing in common, a sentence says more than a name.
            let sentences = pair.iter().filter(|statement| statement.is_sentence).count();
            (overlap.share() * overlap.common + 1e-6 * sentences as f64, pair)
        });
        rated.min_by(|one, other| other.0.total_cmp(&one.0)).map(|(_, pair)| pair)
    }

    fn at(&self, (note, number): Place) -> &Statement {
        &self.of_notes[note as usize][number as usize]
    }

    fn holders(&self, term: Term) -> u32 {
        self.holders.get(&term).copied().unwrap_or(1)
    }

    /// Some statements are imagined besides, since a word that both of two have may yet be rare.
    fn rarity(&self, term: Term) -> f64 {
        ((self.count as f64 + 200.0) / f64::from(self.holders(term))).ln()
    }

    /// The statements that are worth comparing, each group in order.
    fn groups(&self) -> Vec<Vec<Place>> {
        let mut keyed: Vec<(Term, Place)> = Vec::new();
        for (note, statements) in self.of_notes.iter().enumerate() {
            for (number, statement) in statements.iter().enumerate() {
                let counted = statement.subject.iter().map(|term| (self.holders(*term), *term));
                let mut rarest: Vec<_> = counted.filter(|(holders, _)| *holders > 1).collect();
                rarest.sort_unstable();
                rarest.truncate(WORDS_GROUPED);
                for (at, (_, one)) in rarest.iter().enumerate() {
                    let place = (note as u32, number as u32);
                    keyed.extend(rarest[at + 1..].iter().map(|(_, other)| (one.then(*other), place)));
                }
            }
        }
        keyed.sort_unstable();
        let groups = keyed.chunk_by(|one, other| one.0 == other.0);
        let groups = groups.filter(|group| (2..=LARGEST_GROUP).contains(&group.len()));
        groups.map(|group| group.iter().map(|(_, place)| *place).collect()).collect()
    }
}
