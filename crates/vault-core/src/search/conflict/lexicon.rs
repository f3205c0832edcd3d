//! The English words that turn a statement round, or that are numbers and dates.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::base::text::words::{Term, Tokenizer};

/// `t` is the end of `don't`.
const DENIALS: &str = "not t cannot no never neither nor none nobody rarely seldom hardly";
/// What stands around a denial, and says nothing of the subject.
const HELPERS: &str = "don doesn didn isn aren wasn weren won wouldn shouldn couldn hasn haven mustn longer \
    must need needs always ever really actually";
/// After "not", these add to a statement and do not deny it.
const LIMITERS: &str = "only just merely simply";
const NUMBERS: &str = "zero one two three four five six seven eight nine ten eleven twelve";
const MORE_NUMBERS: &str =
    "fifteen twenty thirty forty fifty sixty hundred thousand million billion half twice";
const DATES: &str = "January February March April May June July August September October November December \
    Monday Tuesday Wednesday Thursday Friday Saturday Sunday";
/// What a unit measures, its names, and its size.
const UNITS: [(&str, &str, f64); 15] = [
    ("duration", "ms millisecond milliseconds", 0.001),
    ("duration", "s sec secs second seconds", 1.0),
    ("duration", "min mins minute minutes", 60.0),
    ("duration", "h hr hrs hour hours", 3600.0),
    ("duration", "day days", 86_400.0),
    ("duration", "week weeks", 604_800.0),
    ("months", "month months", 1.0),
    ("months", "year years", 12.0),
    ("length", "mm", 0.001),
    ("length", "cm", 0.01),
    ("length", "m metre metres meter meters", 1.0),
    ("length", "km", 1000.0),
    ("mass", "mg", 0.001),
    ("mass", "g gram grams", 1.0),
    ("mass", "kg", 1000.0),
];
const NEGATIVE_PREFIXES: [&str; 7] = ["un", "non", "dis", "in", "im", "ir", "il"];

/// Each scale, with the words for its two ends. A word stands on only one.
const SCALES: &str = "\
    more increase rise raise grow gain boost | less fewer decrease fall reduce shrink drop diminish lose
    high higher highest | low lower lowest
    large larger largest big bigger biggest | small smaller smallest tiny
    good better best improve benefit help | bad worse worst worsen degrade harm hurt
    fast faster fastest quick quickly accelerate | slow slower slowest slowly
    easy easier easiest easily | hard harder hardest difficult
    simple simpler | complex complicated
    strong stronger strongest strengthen | weak weaker weakest weaken
    long longest | short shorter shortest
    hot hotter warm warmer | cold colder cool cooler
    wet moist | dry
    cheap cheaper | expensive costly
    early earlier before | late later after
    above over | below under
    maximum max maximize maximise | minimum min minimize minimise
    first | last
    start begin | stop end
    open | close closed shut
    enable activate | disable deactivate
    allow permit | forbid forbidden prevent prohibit block
    accept approve | reject refuse deny
    include | exclude
    add | remove delete
    succeed success successful pass | fail failure
    true correct | false wrong
    safe | dangerous risky
    required mandatory essential | optional
    public | private
    inside internal | outside external
    input | output
    positive | negative
    present | absent missing
    alive | dead
    same identical | different
    automatic automatically | manual manually
    permanent permanently | temporary temporarily
    common commonly often frequently | rare
    many | few
    full | empty
    new newer | old older
    heavy heavier | lighter
    wide wider broad | narrow narrower
    deep deeper | shallow
    thick | thin
    visible show | hidden hide
    explicit | implicit
    useful | useless
    likes love | hate
    north | south
    east | west
    left | right";

static POLES: LazyLock<FxHashMap<Term, (Term, bool)>> = LazyLock::new(|| {
    let (mut tokenizer, mut poles) = (Tokenizer::default(), FxHashMap::default());
    for scale in SCALES.lines() {
        let name = Term::exact(scale.trim());
        for (end, words) in scale.split('|').enumerate() {
            poles.extend(words.split_whitespace().map(|word| (tokenizer.term(word), (name, end == 1))));
        }
    }
    poles
});

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn is_denial(word: &str) -> bool {
    // In capitals it is a logic gate.
    is_among(word, DENIALS) && word != "NOR"
}

pub(super) fn is_limiter(word: &str) -> bool {
    is_among(word, LIMITERS)
}

pub(super) fn is_helper(word: &str) -> bool {
    is_among(word, HELPERS)
}

/// The word as digits, if it has such a form. `one` is mostly a pronoun, and is left alone.
pub(super) fn number(word: &str) -> Option<String> {
    let small =
        NUMBERS.split(' ').position(|known| known.eq_ignore_ascii_case(word)).filter(|number| *number != 1);
    small.map(|number| number.to_string()).or_else(|| is_among(word, MORE_NUMBERS).then(|| word.to_owned()))
}

/// For a word after a number, what it measures and its size.
pub(super) fn unit(word: &str) -> Option<(Term, f64)> {
    let (measure, _, size) = UNITS.iter().find(|(_, names, _)| names.split(' ').any(|name| name == word))?;
    Some((Term::exact(measure), *size))
}

pub(super) fn is_date(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && DATES.split_whitespace().any(|known| known == word)
}

/// The scale that a word stands on, and whether at its low end. `unsafe` stands where `safe` does, at the other end.
pub(super) fn pole(word: &str, term: Term, tokenizer: &mut Tokenizer) -> Option<(Term, bool)> {
    let negated = || {
        let starts =
            |prefix: &&str| word.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
        let rest =
            word.get(NEGATIVE_PREFIXES.into_iter().find(starts)?.len()..).filter(|rest| rest.len() > 3)?;
        let term = Some(tokenizer.term(rest)).filter(|term| term.is_telling())?;
        Some(POLES.get(&term).map_or((term, true), |(scale, is_low)| (*scale, !is_low)))
    };
    POLES.get(&term).copied().or_else(negated)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_stands_in_two_places() {
        let mut tokenizer = Tokenizer::default();
        for scale in SCALES.lines() {
            for (end, words) in scale.split('|').enumerate() {
                for word in words.split_whitespace() {
                    assert_eq!(POLES[&tokenizer.term(word)], (Term::exact(scale.trim()), end == 1), "{word}");
                }
            }
        }
    }
}
