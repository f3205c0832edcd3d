//! What a search asks for: the terms that rank notes, and the test that they must pass.

use super::Corpus;
use super::operators::Subject;
use super::rank::{Ranking, Scores, Signal};
use super::syntax::{self, Test};
use crate::base::parallel;
use crate::base::text::phrase::list;
use crate::base::text::slice;
use crate::base::text::words::{Kind, Term, Token, Tokenizer};
use crate::vault::Note;
use crate::{Result, Vault};

/// What a guess at a word is worth, against the word.
const STAND_IN_WEIGHT: f64 = 0.7;

#[derive(Debug)]
pub(crate) struct Keywords {
    /// The words as written, without operators and what is excluded.
    pub(crate) text: String,
    /// What is scored and highlighted. Sorted.
    pub(crate) terms: Vec<Term>,
    pub(crate) notices: Vec<String>,
    pub(super) test: Test,
    /// Whether a note must also hold one of the terms, which a search by operators alone does not ask.
    needs_term: bool,
    /// Each term that no note holds, with one that is searched for in its place.
    stand_ins: Vec<(Term, Term)>,
    /// The share of its words that no note holds, and that nothing stands in for.
    pub(crate) unknown_share: f64,
}

impl Keywords {
    /// Plain text, in which no character is an operator.
    pub(crate) fn plain(text: &str) -> Self {
        let tokens = asked(text).into_iter().filter(|token| token.kind != Kind::Part);
        let mut keywords = Self {
            text: text.trim().to_owned(),
            terms: Vec::new(),
            notices: Vec::new(),
            test: Test::All(Vec::new()),
            needs_term: true,
            stand_ins: Vec::new(),
            unknown_share: 0.0,
        };
        keywords.add(tokens.map(|token| token.term));
        keywords
    }

    /// A query in Obsidian's syntax. Its bare words only rank, unless `all_words` or an `OR` between words binds them.
    pub(crate) fn parse(vault: &Vault, query: &str, all_words: bool) -> Result<Self> {
        let has_property = |name: &str| vault.notes().any(|note| note.value_at(name).is_some());
        let has_text = |text: &str| {
            vault.notes().any(|note| note.text().contains(text) && note.redacted().text().contains(text))
        };
        // Reads the notes on all cores, before one thread asks each for a property.
        let corpus = Corpus::of(vault);
        let (test, notices) = syntax::parse(query, &has_property, &has_text)?;
        let (mut wanted, mut loose) = (Vec::new(), Vec::new());
        test.wanted(&mut wanted);
        let mut keywords = Self { notices, ..Self::plain(&wanted.join(" ")) };
        let binds = all_words || test.has_choice_of_words();
        let mut tests = Vec::new();
        test.split(&mut loose, &mut tests);
        let loose = loose.join(" ");
        let words: Vec<_> = asked(&loose)
            .into_iter()
            .filter(|token| !matches!(token.kind, Kind::Part | Kind::Joined))
            .collect();
        keywords.needs_term = !words.is_empty() || !tests.iter().any(Test::can_stand_alone);
        for token in words.iter().filter(|_| binds) {
            let written = slice(&loose, &token.span).to_owned();
            tests.push(Test::Text { written, is_quoted: false, matches_case: false });
        }
        keywords.test = Test::All(tests);
        keywords.find_stand_ins(vault, &corpus);
        keywords.name_missing_versions(&corpus);
        Ok(keywords)
    }

    /// The same for a topic, which is taken as plain text if it is no valid query.
    pub(crate) fn of_topic(vault: &Vault, topic: &str) -> Self {
        Self::parse(vault, topic, false).unwrap_or_else(|_| Self::plain(topic))
    }

    /// Whether there is nothing to look for.
    pub(crate) fn is_empty(&self) -> bool {
        self.needs_term && self.terms.is_empty()
    }

    /// Those of `notes` that answer, best first.
    pub(crate) fn rank<'v>(&mut self, vault: &Vault, notes: &[Note<'v>]) -> Ranking<'v> {
        let (notes, scores) = self.scored(vault, notes);
        Ranking::new(&notes, vec![Signal::new("keywords", 1.0, scores)])
    }

    /// Those of `notes` that pass the test, and their scores.
    pub(crate) fn scored<'v>(&mut self, vault: &Vault, notes: &[Note<'v>]) -> (Vec<Note<'v>>, Scores) {
        let corpus = Corpus::of(vault);
        let verdicts = parallel::map_with(notes, Tokenizer::default, |tokenizer, note| {
            (*note, Subject::new(*note, &corpus, self, tokenizer).passes(&self.test))
        });
        let given_up: Vec<_> =
            verdicts.iter().filter(|(_, it)| it.is_err()).map(|(note, _)| note.path()).collect();
        if !given_up.is_empty() {
            self.notices
                .push(format!("the pattern takes too long on {}, which is left out", list(given_up, 2)));
        }
        let passed: Vec<_> =
            verdicts.iter().filter(|(_, it)| *it == Ok(true)).map(|(note, _)| *note).collect();
        let least = if self.needs_term { 0.0 } else { 1e-9 };
        let scores = corpus.relevance(self, &passed).map(|score| score.max(least));
        (passed, scores)
    }

    pub(super) fn weight(&self, term: Term) -> f64 {
        if self.stand_ins.iter().any(|(_, other)| *other == term) { STAND_IN_WEIGHT } else { 1.0 }
    }

    pub(super) fn stand_ins_for(&self, term: Term) -> impl Iterator<Item = Term> {
        self.stand_ins.iter().filter(move |(missing, _)| *missing == term).map(|(_, other)| *other)
    }

    fn add(&mut self, terms: impl Iterator<Item = Term>) {
        self.terms.extend(terms);
        self.terms.sort_unstable();
        self.terms.dedup();
    }

    /// For each bare word that no note holds: the words within it, or else words that start so or are spelled nearly so.
    fn find_stand_ins(&mut self, vault: &Vault, corpus: &Corpus) {
        let (text, mut tokenizer) = (self.text.clone(), Tokenizer::default());
        let tokens = asked(&text);
        let is_held = |term: Term| corpus.holding(term).len() > 0;
        let (mut seen, words) = (Vec::new(), tokens.iter().filter(|token| token.kind == Kind::Word).count());
        for word in tokens.iter().filter(|token| token.kind == Kind::Word && !is_held(token.term)) {
            let written = slice(&text, &word.span);
            if seen.contains(&word.term) || self.test.quotes(written) {
                continue;
            }
            seen.push(word.term);
            let mut others = corpus.vocabulary(vault).near(written);
            if others.is_empty() {
                let parts = tokens
                    .iter()
                    .filter(|token| token.kind == Kind::Part && word.span.contains(&token.span.start));
                let parts = parts.filter(|part| is_held(part.term)).map(|part| slice(&text, &part.span));
                others.extend(parts.filter(|part| part.starts_with(char::is_alphabetic)));
            }
            if others.is_empty() {
                self.unknown_share += 1.0 / words as f64;
                continue;
            }
            self.notices.push(format!(
                "no note holds `{written}`, so this looks for {}",
                list(&others, others.len())
            ));
            for term in others.into_iter().map(|other| tokenizer.term(other)) {
                self.stand_ins.extend(self.terms.binary_search(&term).is_err().then_some((word.term, term)));
            }
        }
        let terms: Vec<_> = self.stand_ins.iter().map(|(_, term)| *term).collect();
        self.add(terms.into_iter());
    }

    /// The numbers of a version are in many notes, which would hide that the version is in none.
    fn name_missing_versions(&mut self, corpus: &Corpus) {
        for written in
            self.text.split_whitespace().map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()))
        {
            let is_missing = |token: &Token| {
                token.kind == Kind::Joined
                    && token.span.len() == written.len()
                    && corpus.holding(token.term).len() == 0
            };
            if written.contains('.')
                && written.ends_with(char::is_numeric)
                && asked(written).iter().any(is_missing)
            {
                self.notices.push(format!("no note holds `{written}`, so this looks for its parts"));
            }
        }
    }
}

/// The tokens of `text` that are worth looking for.
fn asked(text: &str) -> Vec<Token> {
    let tokens = Tokenizer::default().searched_tokens(text);
    let stops = tokens.iter().filter(|token| token.kind == Kind::Stop).count();
    let is_shouted = stops > 1 && !text.contains(char::is_lowercase);
    let is_pair =
        |at: Option<usize>| at.and_then(|at| tokens.get(at)).is_some_and(|token| token.kind == Kind::Pair);
    // Not in "May I prune now?", but in "may budget", "in May" and "by may 2031".
    let is_month = |token: &Token| {
        let (before, after) =
            (slice(text, &(0..token.span.start)), slice(text, &(token.span.end..text.len())));
        let is_within_sentence = before.trim_end().ends_with(|c: char| !".!?".contains(c));
        stops == 1
            || after.trim_start().starts_with(char::is_numeric)
            || (is_within_sentence && slice(text, &token.span) == "May")
    };
    let mut telling = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let is_may = slice(text, &token.span).eq_ignore_ascii_case("may");
        let is_asked = match token.kind {
            Kind::Word | Kind::Pair | Kind::Part => true,
            Kind::Character => !is_pair(at.checked_sub(1)) && !is_pair(Some(at + 1)),
            Kind::Joined => {
                !(is_may || (is_shouted && slice(text, &token.span).chars().all(char::is_alphabetic)))
            }
            Kind::Stop if is_may && is_month(token) => {
                telling.push(Token { term: token.term.as_name(), kind: Kind::Joined, ..token.clone() });
                false
            }
            Kind::Stop => false,
        };
        telling.extend(is_asked.then(|| token.clone()));
    }
    if telling.iter().all(|token| token.kind == Kind::Joined) {
        telling.extend(tokens.into_iter().filter(|token| token.kind == Kind::Stop));
    }
    telling
}

impl Test {
    /// Adds the words that speak for a note.
    fn wanted(&self, words: &mut Vec<String>) {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.iter().for_each(|test| test.wanted(words)),
            Self::Within(field, test) if field.is_text() => test.wanted(words),
            Self::Text { written, .. } => words.push(written.clone()),
            _ => {}
        }
    }

    /// Parts the bare words from the tests that bind.
    fn split(self, words: &mut Vec<String>, binding: &mut Vec<Self>) {
        match self {
            Self::All(tests) => tests.into_iter().for_each(|test| test.split(words, binding)),
            Self::Text { written, is_quoted: false, .. } => words.push(written),
            Self::Not(test) if !test.has_substance() => {}
            Self::Any(branches) => {
                binding.push(Self::Any(branches.into_iter().map(Self::without_stop_words).collect()))
            }
            test => binding.push(test),
        }
    }

    /// In a branch of an `OR`, which may be half of a question.
    fn without_stop_words(self) -> Self {
        let is_filler = |test: &Self| match test {
            Self::Text { written, is_quoted: false, .. } => {
                Tokenizer::default().searched_tokens(written).iter().all(|token| token.kind == Kind::Stop)
            }
            _ => false,
        };
        match self {
            Self::All(mut tests) if !tests.iter().all(is_filler) => {
                tests.retain(|test| !is_filler(test));
                Self::All(tests)
            }
            other => other,
        }
    }

    fn has_substance(&self) -> bool {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.iter().any(Self::has_substance),
            Self::Text { written, .. } => written.contains(char::is_alphanumeric),
            _ => true,
        }
    }

    fn has_choice_of_words(&self) -> bool {
        fn has_word(test: &Test) -> bool {
            match test {
                Test::All(tests) | Test::Any(tests) => tests.iter().any(has_word),
                other => matches!(other, Test::Text { .. }),
            }
        }
        match self {
            Self::All(tests) => tests.iter().any(Self::has_choice_of_words),
            other => matches!(other, Self::Any(_)) && has_word(other),
        }
    }

    /// Whether it says by itself which notes to list. A word that is only excluded does not.
    fn can_stand_alone(&self) -> bool {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.iter().any(Self::can_stand_alone),
            Self::Not(test) => test.can_stand_alone(),
            Self::Text { .. } => false,
            Self::Regex(_) | Self::Within(..) | Self::Property { .. } => true,
        }
    }

    /// Whether `word` is asked for as it is written, in quotes or after an operator.
    fn quotes(&self, word: &str) -> bool {
        match self {
            Self::All(tests) | Self::Any(tests) => tests.iter().any(|test| test.quotes(word)),
            Self::Text { written, is_quoted, .. } => *is_quoted && written.contains(word),
            Self::Within(..) => {
                let mut words = Vec::new();
                self.wanted(&mut words);
                words.iter().any(|written| written.contains(word))
            }
            _ => false,
        }
    }
}
