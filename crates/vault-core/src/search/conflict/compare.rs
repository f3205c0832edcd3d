//! Whether two statements disagree, and how surely.

use super::statement::{Statement, Word, WordKind};
use super::{Conflict, Statements};
use crate::base::text::words::Term;

/// How much of their subjects two statements must share.
const LEAST_SHARE: f64 = 0.5;
/// The rarity in common at which a match is half convincing: that of one or two words.
const HALF_CONVINCING: f64 = 8.0;

/// What is left of a conflict after each reason for doubt.
const DOUBT: f64 = 0.4;

/// What two statements disagree in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Difference {
    Negation,
    Opposite,
    Number,
    Date,
}

/// The summed rarity of the words that two statements share, and of those that only each has.
pub(super) struct Overlap {
    pub(super) common: f64,
    own: [f64; 2],
}

/// The terms before and after a word.
type Neighbours = [Option<Term>; 2];

impl Statement {
    fn speaks_of(&self, term: Term) -> bool {
        self.subject.binary_search(&term).is_ok()
    }

    fn has(&self, word: &Word) -> bool {
        self.words.iter().any(|own| own.term == word.term)
    }

    /// Whether it has `term` soon after `before`, or without that at the start of a clause.
    fn has_after(&self, term: Term, before: Option<Term>) -> bool {
        let leads = |at: usize| {
            let mut earlier = self.words[at.saturating_sub(2)..at].iter();
            self.words[at].starts_clause
                || earlier.any(|word| before.map_or(word.starts_clause, |it| it == word.term))
        };
        (0..self.words.len()).any(|at| self.words[at].term == term && leads(at))
    }

    fn around(&self, at: usize) -> Neighbours {
        [at.checked_sub(1), Some(at + 1)].map(|at| Some(self.words.get(at?)?.term))
    }
}

impl Overlap {
    pub(super) fn of(all: &Statements, [one, other]: [&Statement; 2]) -> Self {
        let sum = |one: &Statement, other: &Statement, is_shared: bool| {
            let terms = one.subject.iter().filter(|term| other.speaks_of(**term) == is_shared);
            terms.map(|term| all.rarity(*term)).sum()
        };
        Self { common: sum(one, other, true), own: [sum(one, other, false), sum(other, one, false)] }
    }

    /// From 0 to 1. That one statement says more matters less than that each says something else.
    pub(super) fn share(&self) -> f64 {
        let (less, more) = (self.own[0].min(self.own[1]), self.own[0].max(self.own[1]));
        self.common / (self.common + 0.9 * less + 0.25 * more).max(f64::EPSILON)
    }
}

pub(super) fn conflict<'s>(
    all: &Statements,
    statements @ [one, other]: [&'s Statement; 2],
) -> Option<Conflict<'s>> {
    let shared = one.subject.iter().filter(|term| other.speaks_of(**term)).count();
    if one.wording == other.wording || 3 * shared < one.subject.len().min(other.subject.len()) {
        return None;
    }
    let (difference, sureness) = match (turns(one, other), figures(one, other)) {
        // "It takes 5 V" and "it does not take 12 V" may both hold.
        (Some(Difference::Negation), Some(_)) | (None, None) => return None,
        (Some(difference), None) => (difference, if difference == Difference::Negation { 1.0 } else { 0.9 }),
        (Some(difference), Some(_)) => (difference, 0.4),
        (None, Some((difference, count))) => (difference, 0.9 / (count as f64).sqrt()),
    };
    let overlap = Overlap::of(all, statements);
    let names_another = |one: &Statement, other: &Statement| {
        one.words.iter().any(|word| word.kind == WordKind::Name && !other.speaks_of(word.term))
    };
    // "The Uno has 14 pins" and "the Mega has 54 pins" are about two things.
    let is_of_two_things = names_another(one, other) && names_another(other, one);
    let denies = |statement: &Statement| statement.words.iter().any(|word| word.follows_denial);
    let doubts = [
        is_of_two_things,
        !(one.is_sentence && other.is_sentence),
        // They may well deny the same, in other words.
        difference == Difference::Negation && denies(one) && denies(other),
    ];
    let trust = sureness * DOUBT.powi(doubts.into_iter().map(i32::from).sum());
    let strength = trust * overlap.share().powi(2) * overlap.common / (overlap.common + HALF_CONVINCING);
    (overlap.share() >= LEAST_SHARE).then_some(Conflict { statements, difference, strength })
}

/// Whether one says the reverse of the other. Two turns undo each other, as in "not safe" and "unsafe".
fn turns(one: &Statement, other: &Statement) -> Option<Difference> {
    let (denials, opposites) =
        (denials(one, other) + denials(other, one), lows(one, other) + lows(other, one));
    ((denials + opposites) % 2 == 1).then_some(if denials % 2 == 1 {
        Difference::Negation
    } else {
        Difference::Opposite
    })
}

/// How many denials in `one` stand at a place that `other` has too: between the same two words, give or take one.
fn denials(one: &Statement, other: &Statement) -> usize {
    let bears = |at: &usize| {
        let denied = one.words[*at..].iter().take(2).enumerate();
        let mut denied =
            denied.take_while(|(step, word)| *step == 0 || !(word.starts_clause || word.follows_denial));
        // "Not a shed but a barn" denies the shed, and nothing after it.
        let may_skip = |step: usize| step == 0 || !one.words[*at..].iter().any(|word| word.follows_but);
        let before = at.checked_sub(1).filter(|_| !one.words[*at].starts_clause).map(|at| one.words[at].term);
        denied.any(|(step, word)| may_skip(step) && other.has_after(word.term, before))
    };
    (0..one.words.len()).filter(|at| one.words[*at].follows_denial).filter(bears).count()
}

/// How many words of `one` stand at the low end of a scale, where `other` stands at the high end beside the same word.
fn lows(one: &Statement, other: &Statement) -> usize {
    let is_opposed = |(at, word): &(usize, &Word)| {
        let same = other.words.iter().enumerate().filter(|(_, its)| its.term == word.term);
        let mut ends =
            same.filter(|(place, _)| is_beside(&one.around(*at), &other.around(*place))).peekable();
        word.is_low && ends.peek().is_some() && ends.all(|(_, its)| !its.is_low)
    };
    one.words.iter().enumerate().filter(is_opposed).count()
}

fn is_beside(one: &Neighbours, other: &Neighbours) -> bool {
    one.iter().zip(other).any(|(one, other)| one.is_some() && one == other)
}

/// What kind of figure differs in the same place, and how many figures differ in all.
fn figures(one: &Statement, other: &Statement) -> Option<(Difference, usize)> {
    let [ones, others] = [(one, other), (other, one)].map(|(one, other)| {
        let own = one.words.iter().enumerate().filter(|(_, word)| word.is_figure() && !other.has(word));
        own.map(|(at, word)| (word.kind, one.around(at))).collect::<Vec<_>>()
    });
    let (kind, _) =
        ones.iter().find(|(_, around)| others.iter().any(|(_, theirs)| is_beside(around, theirs)))?;
    Some((
        if *kind == WordKind::Date { Difference::Date } else { Difference::Number },
        ones.len().max(others.len()),
    ))
}
