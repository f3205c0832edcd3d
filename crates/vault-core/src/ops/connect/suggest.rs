//! The `suggest` operation.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::mentions::{Mention, described};
use crate::base::order::Gather;
use crate::base::parallel;
use crate::edit::spell::Speller;
use crate::ops::search::NoteFilter;
use crate::search::meaning::{Meaning, RankingMethod};
use crate::search::needs_links::LinkNeeds;
use crate::search::rank::Ranking;
use crate::search::related::Related;
use crate::systems::reweave;
use crate::vault::Note;
use crate::{ErrorKind, Operation, Result, Vault};

/// Rank the links that a note is missing, with evidence. Without a note, rank the notes that most need links.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct Suggest {
    /// A path, a name or a `[[link]]`.
    pub note: Option<String>,
    /// Give at most this many suggestions.
    #[cfg_attr(feature = "clap", arg(long, value_name = "N"))]
    pub limit: Option<usize>,
    /// Leave out suggestions that score less, from 0 to 1.
    #[cfg_attr(feature = "clap", arg(long, value_name = "SCORE"))]
    pub min_score: Option<f64>,
    /// How to rank links.
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub preset: SuggestPreset,
    /// Also suggest notes that already link to this one.
    #[cfg_attr(feature = "clap", arg(long))]
    pub reciprocal: bool,
    /// Which notes may be suggested.
    #[cfg_attr(feature = "clap", command(flatten))]
    pub filter: NoteFilter,
}

/// A way to rank links.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum SuggestPreset {
    /// By words, by what notes like it link to, and by shared neighbours.
    #[default]
    Default,
    /// The same, and by meaning if there is a model.
    Meaning,
    /// By ztlctl's four signals and weights.
    Ztlctl,
}

/// What is suggested.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SuggestReport {
    /// The path of the note that the links are for, if one was given.
    pub note: Option<String>,
    /// Best first.
    pub suggestions: Vec<Suggestion>,
    /// How many there are without the limit.
    pub total: usize,
    /// Whether a model's vectors were used.
    pub method: RankingMethod,
}

/// A note to link to, or one that needs attention.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Suggestion {
    /// Its path.
    pub path: String,
    /// Its title property, or else its name.
    pub title: String,
    /// Its description.
    pub description: Option<String>,
    /// The weighted mean of the signals, from 0 to 1.
    pub score: f64,
    /// Each signal, from 0 to 1, before its weight.
    pub signals: BTreeMap<String, f64>,
    /// The reasons, in words.
    pub evidence: Vec<String>,
    /// A link to it, ready to be inserted in the body of the note that was given.
    pub link: Option<String>,
    /// Where that note first names it without a link.
    pub mention: Option<Mention>,
}

impl Operation for Suggest {
    const NAME: &'static str = "suggest";
    type Output = SuggestReport;

    fn run(&self, vault: &Vault) -> Result<SuggestReport> {
        match &self.note {
            Some(name) => self.links_for(vault.note(name)?),
            None if self.preset != SuggestPreset::Default || self.reciprocal => {
                Err(ErrorKind::InvalidArgument
                    .because("`preset` and `reciprocal` are for ranking a note's links; name a note"))
            }
            None => {
                let needs = LinkNeeds::new(vault, self.filter.select(vault)?);
                let mut ranking = needs.rank(vault);
                let total = ranking.cut(self.min_score, self.limit);
                let suggestions = parallel::map(&ranking.notes, |(note, score)| Suggestion {
                    evidence: needs.evidence(*note),
                    ..Suggestion::new(&ranking, *note, *score)
                });
                Ok(SuggestReport { note: None, suggestions, total, method: RankingMethod::Keywords })
            }
        }
    }
}

impl Suggest {
    fn links_for(&self, note: Note<'_>) -> Result<SuggestReport> {
        note.vault().editable(note.path())?;
        let notes = self.filter.select(note.vault())?;
        let related = Related::new(note);
        let meaning = match self.preset {
            SuggestPreset::Meaning => Meaning::of(note.vault(), &[&notes[..], &[note]].concat())?,
            SuggestPreset::Default | SuggestPreset::Ztlctl => None,
        };
        let mut ranking = match self.preset {
            SuggestPreset::Default | SuggestPreset::Meaning => {
                related.rank(&notes, self.reciprocal, meaning.as_ref())
            }
            SuggestPreset::Ztlctl => reweave::Reweave::new(note.vault(), &[note]).rank(note, &notes),
        };
        let total = ranking.cut(self.min_score, self.limit);
        let ranked = ranking.ranked();
        let evidence = match self.preset {
            SuggestPreset::Default | SuggestPreset::Meaning => related.evidence(&ranking),
            SuggestPreset::Ztlctl => {
                ranked.iter().map(|other| reweave::evidence(&ranking.signals(*other))).collect()
            }
        };
        let speller = Speller::of(note);
        let found: Vec<_> = ranked
            .iter()
            .filter_map(|other| Some((related.mentions.get(&other.id())?.clone(), other.id())))
            .collect();
        let mentions: BTreeMap<_, _> = described(note, speller, &found)
            .into_iter()
            .map(|mention| (mention.target.clone(), mention))
            .gather();
        let explained: Vec<_> = ranking.notes.iter().zip(evidence).collect();
        let suggestions = parallel::map(&explained, |((other, score), evidence)| Suggestion {
            evidence: evidence.clone(),
            link: speller.link(*other),
            mention: mentions.get(other.path()).cloned(),
            ..Suggestion::new(&ranking, *other, *score)
        });
        Ok(SuggestReport {
            note: Some(note.path().to_owned()),
            suggestions,
            total,
            method: RankingMethod::of(&meaning),
        })
    }
}

impl Suggestion {
    fn new(ranking: &Ranking<'_>, note: Note<'_>, score: f64) -> Self {
        let redacted = note.redacted();
        Self {
            path: note.path().to_owned(),
            title: redacted.title(),
            description: redacted.description(),
            score,
            signals: ranking.signals(note),
            evidence: Vec::new(),
            link: None,
            mention: None,
        }
    }
}
