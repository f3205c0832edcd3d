//! Whether a search for a note's description finds the note.

use std::sync::Arc;

use crate::base::parallel;
use crate::ops::health::CategoryStatus::{self, Pass, Warn};
use crate::search::meaning::{MEANING_WEIGHT, Meaning, NEAREST, RankingMethod, nearness};
use crate::search::rank::{Ranking, Signal};
use crate::search::vector::Vector;
use crate::search::{Corpus, Keywords};
use crate::vault::Note;
use crate::{Result, Vault};

/// A note that its own description ranks lower than this is hard to find.
const WORST_GOOD_RANK: usize = 10;

pub(super) struct Retrieval<'v> {
    corpus: Arc<Corpus>,
    rivals: Vec<Note<'v>>,
    /// With each visible file's vector, but for its description, which would always find itself.
    meaning: Option<(Meaning, Vec<Vector>)>,
}

/// A note's places, from 1.
pub(super) struct Tested {
    pub(super) rank: Option<usize>,
    pub(super) by_meaning: Option<usize>,
    among: usize,
}

impl<'v> Retrieval<'v> {
    pub(super) fn new(vault: &'v Vault) -> Result<Self> {
        let rivals: Vec<_> = vault.notes().filter(|note| note.has_notes_role()).collect();
        let meaning = Meaning::of(vault, &rivals)?.map(|meaning| {
            let files: Vec<_> = vault.visible_files().collect();
            let contents = parallel::map(&files, |file| meaning.of_content(*file));
            (meaning, contents)
        });
        Ok(Self { corpus: Corpus::of(vault), rivals, meaning })
    }

    pub(super) fn method(&self) -> RankingMethod {
        RankingMethod::of(&self.meaning)
    }

    /// `None` if the note has no description.
    pub(super) fn test(&self, note: Note<'_>) -> Option<Tested> {
        let (rivals, keywords) = (&self.rivals, self.corpus.bm25(&Keywords::plain(&note.described()?.1)));
        let place = |ranking: Ranking<'_>| {
            Some(1 + ranking.notes.iter().position(|(found, _)| found.id() == note.id())?)
        };
        let asked = self
            .meaning
            .as_ref()
            .and_then(|(meaning, contents)| meaning.of_description(note).zip(Some(contents)));
        let Some((description, contents)) = asked else {
            let rank = place(Ranking::new(rivals, vec![Signal::new("keywords", 1.0, keywords)]));
            return Some(Tested { rank, by_meaning: None, among: rivals.len() });
        };
        let cosine = |rival: Note<'_>| contents[rival.id().number()].cosine(description);
        let own = cosine(note);
        let nearer = rivals.iter().filter(|rival| cosine(**rival) > own).count();
        let rank =
            place(Ranking::fused(rivals, [keywords, nearness(rivals, cosine)], MEANING_WEIGHT, NEAREST));
        // To a description of which the model knows no word, every note is as near as any other.
        Some(Tested { rank, by_meaning: (own != 0.0).then_some(1 + nearer), among: rivals.len() })
    }
}

impl Tested {
    pub(super) fn verdict(&self) -> (CategoryStatus, String) {
        let Some(rank) = self.rank else {
            return (Warn, "a search for its description does not find it".into());
        };
        let alone =
            self.by_meaning.map(|place| format!(", and {place} by meaning alone")).unwrap_or_default();
        let detail = format!("a search for its description ranks it {rank} of {}{alone}", self.among);
        (if rank > WORST_GOOD_RANK { Warn } else { Pass }, detail)
    }
}
