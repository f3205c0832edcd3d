//! The index of a vault's words, in memory, and the likeness of texts by TF-IDF cosine.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::postings::{Holders, Postings};
use super::rank::Scores;
use super::terms::{self, BodyTerms, Counts, Part};
use super::vocabulary::Vocabulary;
use crate::Vault;
use crate::base::parallel;
use crate::base::text::words::{Term, Tokenizer};
use crate::note::Document;
use crate::vault::{FileId, Note};

/// How many of one note's links to another add to what is said of it.
const CONTEXTS_PER_PAIR: usize = 3;
/// Rows are made and indexed in batches, so that they are never all in memory.
const NOTES_AT_ONCE: usize = 1024;
/// How many shared words are given as evidence.
const WORDS_SHOWN: usize = 5;

/// Which parts of notes are compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// All but the links, with the names and the description counting more.
    Whole,
    Title,
    Description,
    /// The title and the description.
    Head,
}

/// A text as a unit vector, heaviest term first.
#[derive(Debug)]
pub(crate) struct Profile(Vec<(Term, f64)>);

/// Each file as a vector of terms.
#[derive(Debug)]
struct Vectors {
    postings: Postings,
    /// The length of each file's vector, by [`View`].
    norms: [OnceLock<Vec<f64>>; 4],
}

/// Kept until anything in the vault changes.
#[derive(Debug)]
pub(crate) struct Corpus {
    /// How many notes are indexed.
    pub(super) notes: usize,
    /// The words in each visible file's body.
    pub(super) lengths: Vec<f64>,
    words: Vectors,
    /// The words around the links to each note.
    contexts: OnceLock<Vectors>,
    vocabulary: OnceLock<Vocabulary>,
}

impl View {
    fn frequency(self, counts: &Counts) -> f64 {
        let weights = match self {
            Self::Whole => [3, 2, 2, 2, 1, 0, 0, 0],
            Self::Title => [1, 0, 0, 0, 0, 0, 0, 0],
            Self::Description => [0, 0, 0, 1, 0, 0, 0, 0],
            Self::Head => [1, 0, 0, 1, 0, 0, 0, 0],
        };
        match counts.iter().zip(weights).map(|(count, weight)| u32::from(*count) * weight).sum() {
            small @ (0 | 1) => f64::from(small),
            count => 1.0 + f64::from(count).ln(),
        }
    }
}

impl Vectors {
    fn new(postings: Postings) -> Self {
        Self { postings, norms: Default::default() }
    }
}

impl Corpus {
    pub(crate) fn of(vault: &Vault) -> Arc<Self> {
        vault.corpus_memo().get_or_init(|| {
            let notes = vault.searched_files();
            let rows = rows(&notes, counts_of);
            let mut lengths = vec![0.0; vault.visible_files().len()];
            let words = Postings::new(rows.inspect(|(id, row)| {
                lengths[id.number()] = row.iter().map(|(_, counts)| in_body(counts)).sum();
            }));
            let (contexts, vocabulary) = Default::default();
            Self { notes: notes.len(), lengths, words: Vectors::new(words), contexts, vocabulary }
        })
    }

    pub(super) fn vocabulary(&self, vault: &Vault) -> &Vocabulary {
        self.vocabulary.get_or_init(|| Vocabulary::new(&vault.searched_files()))
    }

    pub(super) fn holding(&self, term: Term) -> &Holders {
        self.words.postings.holding(term)
    }

    /// The inverse document frequency: near 0 for a term that every note has.
    pub(crate) fn rarity(&self, term: Term) -> f64 {
        /// Notes imagined besides, since a word that all of three notes have may yet be rare.
        const UNSEEN_NOTES: f64 = 10.0;
        ((self.notes as f64 + UNSEEN_NOTES) / (self.holding(term).len().max(1) as f64 + 0.5)).ln()
    }

    pub(crate) fn profile(&self, note: Note<'_>, view: View) -> Profile {
        self.weigh(&counts_of(note, &mut Tokenizer::default()), view)
    }

    /// The profile of a sentence, or of a whole note that is not in the vault.
    pub(crate) fn profile_of_text(&self, vault: &Vault, text: &str) -> Profile {
        let (document, fields) = (Document::markdown(text), &vault.config().fields);
        let stated = |(part, keys): (Part, &Vec<String>)| {
            let (_, value) =
                keys.iter().find_map(|key| crate::base::yaml::entry(&document.frontmatter().values, key))?;
            Some((part, crate::base::yaml::text_of(value)?.into_owned()))
        };
        let head = [(Part::Title, &fields.title), (Part::Description, &fields.description)];
        let head: Vec<_> = head.into_iter().filter_map(stated).collect();
        let mut tokenizer = Tokenizer::default();
        self.weigh(&terms::note_counts(&head, &document, &mut tokenizer), View::Whole)
    }

    fn weigh(&self, counts: &[(Term, Counts)], view: View) -> Profile {
        let telling = counts.iter().filter(|(term, _)| term.is_telling());
        let weighed = telling.map(|(term, counts)| (*term, view.frequency(counts) * self.rarity(*term)));
        let mut weights: Vec<_> = weighed.filter(|(_, weight)| *weight > 0.0).collect();
        let norm = weights.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
        weights.iter_mut().for_each(|(_, weight)| *weight /= norm);
        weights.sort_by(|one, other| other.1.total_cmp(&one.1));
        Profile(weights)
    }

    /// The cosine of `profile` and each note, from 0 to 1.
    pub(crate) fn likeness(&self, profile: &Profile, view: View) -> Scores {
        self.cosines(&self.words, profile, view)
    }

    /// The cosine of `profile` and what other notes say where they link to each note.
    pub(crate) fn likeness_to_contexts(&self, vault: &Vault, profile: &Profile) -> Scores {
        self.cosines(self.contexts.get_or_init(|| Vectors::new(link_contexts(vault))), profile, View::Whole)
    }

    fn cosines(&self, Vectors { postings, norms }: &Vectors, profile: &Profile, view: View) -> Scores {
        let norms = norms[view as usize].get_or_init(|| {
            let mut squares = vec![0.0; self.lengths.len()];
            for list in postings.lists().iter().filter(|list| list.term.is_telling()) {
                let rarity = self.rarity(list.term);
                for (id, counts) in list.iter() {
                    squares[id.number()] += (view.frequency(&counts) * rarity).powi(2);
                }
            }
            squares.into_iter().map(f64::sqrt).collect()
        });
        let mut scores = Scores::zeros(self.lengths.len());
        for (term, weight) in &profile.0 {
            let weight = weight * self.rarity(*term);
            for (id, counts) in postings.holding(*term).iter() {
                let frequency = view.frequency(&counts);
                if frequency > 0.0 {
                    scores[id] += weight * frequency / norms[id.number()];
                }
            }
        }
        scores
    }

    /// For each of `notes`, the words that do most to make it like `profile`, as `texts` spell them.
    pub(crate) fn shared_words(
        &self,
        profile: &Profile,
        texts: &[&str],
        notes: &[Note<'_>],
    ) -> Vec<Vec<String>> {
        let mut tokenizer = Tokenizer::default();
        let mut spellings = FxHashMap::default();
        for text in texts {
            for token in tokenizer.tokens(text) {
                spellings.entry(token.term).or_insert_with(|| crate::base::text::slice(text, &token.span));
            }
        }
        let mut shared: FxHashMap<_, _> = notes.iter().map(|note| (note.id(), Vec::new())).collect();
        for (term, weight) in &profile.0 {
            let is_word = |word: &&&str| word.contains(char::is_alphabetic) && word.len() > 1;
            let Some(word) = spellings.get(term).filter(is_word) else { continue };
            let weight = weight * self.rarity(*term);
            for (id, counts) in self.holding(*term).iter() {
                let Some(best) = shared.get_mut(&id) else { continue };
                let share = weight * View::Whole.frequency(&counts);
                if share > 0.0 {
                    best.insert(best.partition_point(|(other, _)| *other >= share), (share, *word));
                    best.truncate(WORDS_SHOWN);
                }
            }
        }
        let words = |note: &Note<'_>| {
            shared.get(&note.id()).into_iter().flatten().map(|(_, word)| word.to_lowercase()).collect()
        };
        notes.iter().map(words).collect()
    }
}

impl Profile {
    /// Heaviest first.
    pub(super) fn terms(&self) -> impl Iterator<Item = (Term, f64)> {
        self.0.iter().copied()
    }

    /// The same without `terms`, at length 1 again.
    pub(super) fn without(mut self, terms: &[Term]) -> Self {
        self.0.retain(|(term, _)| !terms.contains(term));
        let norm = self.0.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
        self.0.iter_mut().for_each(|(_, weight)| *weight /= norm);
        self
    }

    pub(super) fn cosine(&self, other: &Self) -> f64 {
        let theirs: FxHashMap<_, _> = other.terms().collect();
        self.terms().filter_map(|(term, weight)| Some(weight * theirs.get(&term)?)).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub(super) fn in_body(counts: &Counts) -> f64 {
    f64::from(counts[Part::Prose as usize]) + f64::from(counts[Part::Links as usize])
}

fn counts_of(note: Note<'_>, tokenizer: &mut Tokenizer) -> Vec<(Term, Counts)> {
    let redacted = note.redacted_readable();
    let head: Vec<_> = terms::head(note).iter().map(|(part, text)| (*part, redacted.redact(text))).collect();
    redacted.with_blanks(|document| terms::note_counts(&head, document, tokenizer))
}

/// Each note's row, made on all cores.
fn rows<'n, 'v>(
    notes: &'n [Note<'v>],
    row: impl Fn(Note<'v>, &mut Tokenizer) -> Vec<(Term, Counts)> + Sync + 'n,
) -> impl Iterator<Item = (FileId, Vec<(Term, Counts)>)> + 'n {
    // Each thread takes over the words that an earlier one has stemmed.
    let idle = Mutex::new(Vec::<Tokenizer>::new());
    notes.chunks(NOTES_AT_ONCE).flat_map(move |batch| {
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        parallel::map(batch, |note| {
            let mut tokenizer = idle().pop().unwrap_or_default();
            let row = row(*note, &mut tokenizer);
            idle().push(tokenizer);
            (note.id(), row)
        })
    })
}

fn link_contexts(vault: &Vault) -> Postings {
    let notes: Vec<_> = vault.notes().collect();
    let said = parallel::map_with(&notes, Tokenizer::default, |tokenizer, note| {
        let links = note.resolved_links().filter_map(|link| Some((link.target.id()?, link.link.span.start)));
        let mut links: Vec<_> = links.filter(|(target, _)| *target != note.id()).collect();
        links.sort_unstable();
        (BodyTerms::of(note.document(), tokenizer), links)
    });
    let mut contexts = vec![Vec::new(); vault.visible_files().len()];
    for (body, links) in &said {
        for (target, offset) in
            links.chunk_by(|one, other| one.0 == other.0).flat_map(|same| same.iter().take(CONTEXTS_PER_PAIR))
        {
            contexts[target.number()].push(body.context(*offset));
        }
    }
    Postings::new(rows(&notes, |note, _| {
        let terms = contexts[note.id().number()].iter().copied().flatten();
        terms::counted(terms.map(|term| (*term, Part::Prose)).collect())
    }))
}
