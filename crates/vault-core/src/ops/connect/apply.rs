//! The `add_links` change, which is `suggest --apply`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::insert::link_in;
use super::suggest::{Suggest, SuggestPreset, SuggestReport};
use crate::base::text::one_or_many;
use crate::base::text::phrase::count;
use crate::edit::Draft;
use crate::ops::search::NoteFilter;
use crate::search::meaning::RankingMethod;
use crate::search::related::Related;
use crate::systems::reweave;
use crate::vault::Note;
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

/// Without a limit, as many links as a person will still read over.
const USUAL_LIMIT: usize = 3;
/// Without a least score: below it, few signals agree.
const USUAL_THRESHOLD: f64 = 0.5;

/// Add links to a note: to the notes named, or else to its best suggestions.
///
/// Words that already name the other note become the link. Otherwise it joins the list of related notes. A
/// suggestion that shares little but such words is passed over.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AddLinks {
    /// The note to change: a path, a name or a `[[link]]`.
    pub note: String,
    /// The notes to link to. Without any, the suggestions decide.
    #[serde(default, deserialize_with = "one_or_many")]
    pub to: Vec<String>,
    /// Why, to be written after each link in the list. Without it, the other note's description is.
    #[serde(default)]
    pub reason: Option<String>,
    /// Take at most this many suggestions: 3 if left out, or with `ztlctl` as `ztlctl.reweave` says.
    #[serde(default)]
    pub limit: Option<usize>,
    /// Take no suggestion that scores less: 0.5 if left out, or with `ztlctl` as `ztlctl.reweave` says.
    #[serde(default)]
    pub min_score: Option<f64>,
    /// How to rank the suggestions. In ztlctl's own notes, `ztlctl` also writes links as it does.
    #[serde(default)]
    pub preset: SuggestPreset,
    /// Also take notes that already link to this one.
    #[serde(default)]
    pub reciprocal: bool,
    /// Which notes may be suggested.
    #[serde(default)]
    pub filter: NoteFilter,
}

/// The links that were added.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AddedLinks {
    /// Best first, or in the order given. A note that was already linked to is left out.
    pub links: Vec<AddedLink>,
    /// Whether a model's vectors helped to choose them; `None` if they were named.
    pub method: Option<RankingMethod>,
}

/// One link that was added.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AddedLink {
    /// The path of the note that it reaches.
    pub path: String,
    /// The link as it was written.
    pub link: String,
}

impl Change for AddLinks {
    const NAME: &'static str = "add_links";
    type Details = AddedLinks;

    fn plan(&self, vault: &Vault) -> Result<Planned<AddedLinks>> {
        let note = vault.note(&self.note)?;
        vault.editable(note.path())?;
        let mut seen: rustc_hash::FxHashSet<_> = note.linked_files().into_iter().collect();
        let mut draft = Draft::new(vault);
        let report = self.to.is_empty().then(|| self.suggested(note, &mut draft)).transpose()?;
        let suggested =
            report.iter().flat_map(|report| &report.suggestions).map(|suggestion| &suggestion.path);
        let mut targets =
            self.to.iter().chain(suggested).map(|name| vault.note(name)).collect::<Result<Vec<_>>>()?;
        if targets.iter().any(|target| target.id() == note.id()) {
            return Err(
                ErrorKind::InvalidArgument.because(format!("cannot link `{}` to itself", note.path()))
            );
        }
        targets.retain(|target| seen.insert(target.id()));

        let written = match self.preset {
            _ if targets.is_empty() => Vec::new(),
            SuggestPreset::Ztlctl if reweave::is_node(note) => {
                reweave::add_links(&mut draft, note, &targets)?
            }
            _ => link_in(&mut draft, note, &targets, self.reason.as_deref())?,
        };
        let added = |(target, link): (&Note<'_>, String)| AddedLink { path: target.path().to_owned(), link };
        let links: Vec<_> = targets.iter().zip(written).map(added).collect();
        let title = format!("Add {} to {}", count(links.len(), "link"), note.path());
        Ok(Planned::new(
            draft.finish(title)?,
            AddedLinks { links, method: report.map(|report| report.method) },
        ))
    }
}

impl AddLinks {
    fn suggested(&self, note: Note<'_>, draft: &mut Draft) -> Result<SuggestReport> {
        let (limit, threshold) = match self.preset {
            SuggestPreset::Default | SuggestPreset::Meaning => (USUAL_LIMIT, USUAL_THRESHOLD),
            SuggestPreset::Ztlctl => {
                (reweave::room(note), note.vault().config().ztlctl.reweave.min_score_threshold)
            }
        };
        let request = Suggest {
            note: Some(note.path().to_owned()),
            limit: None,
            min_score: self.min_score.or(Some(threshold)),
            preset: self.preset,
            reciprocal: self.reciprocal,
            filter: self.filter.clone(),
        };
        let mut report = request.run(note.vault())?;
        let related =
            (self.preset != SuggestPreset::Ztlctl || !reweave::is_node(note)).then(|| Related::new(note));
        let is_doubtful = |path: &str| {
            related
                .as_ref()
                .zip(note.vault().file_at(path))
                .is_some_and(|(it, other)| it.names_by_chance(other))
        };
        for suggestion in std::mem::take(&mut report.suggestions) {
            if report.suggestions.len() == self.limit.unwrap_or(limit) {
                break;
            } else if is_doubtful(&suggestion.path) {
                let path = &suggestion.path;
                draft.skip(
                    path,
                    format!(
                        "`{path}` shares little but its name with this note; `--to` links it all the same"
                    ),
                );
            } else {
                report.suggestions.push(suggestion);
            }
        }
        Ok(report)
    }
}
