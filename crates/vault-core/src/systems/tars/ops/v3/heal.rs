//! `heal-wikilinks`: mends broken links whose intent is plain, and suggests targets for the rest.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::aliases::{Alias, registry};
use crate::base::order::Gather;
use crate::base::parallel;
use crate::base::text::date::time_of_day;
use crate::base::text::phrase::as_code;
use crate::base::text::{path, phrase};
use crate::edit::Draft;
use crate::edit::retarget::with_path;
use crate::note::{Link, LinkForm};
use crate::systems::tars::ops::near::{NearNames, heal_key, numbers};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::v3::extensions::ownership::Owners;
use crate::systems::tars::ops::workspace::{broken_links, link_text, notes_in, notes_outside, once_each};
use crate::vault::{Note, Target};
use crate::{ErrorKind, Planned, Result, Vault};

const FOLDERS: &[&str] =
    &["memory", "journal", "contexts", "_system/backlog", "archive/transcripts", "tasks"];

#[derive(Debug, Default, Serialize)]
pub(crate) struct Healing {
    dry_run: bool,
    auto_fixes: Vec<Fix>,
    suggestions: Vec<Suggestion>,
    unresolvable: Vec<Broken>,
}

#[derive(Debug, Serialize)]
struct Broken {
    source_file: String,
    target: String,
    display: Option<String>,
    raw: String,
}

#[derive(Debug, Serialize)]
struct Fix {
    #[serde(flatten)]
    link: Broken,
    status: &'static str,
    #[serde(flatten)]
    candidate: Candidate,
    stage: &'static str,
    new_target: String,
}

#[derive(Debug, Serialize)]
struct Suggestion {
    #[serde(flatten)]
    link: Broken,
    candidates: Vec<Candidate>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Candidate {
    canonical: String,
    distance: usize,
}

/// What a target may have meant, and the stage if the one candidate is certain.
type Diagnosis = (Vec<Candidate>, Option<&'static str>);

struct Healer<'v> {
    vault: &'v Vault,
    /// Each stem and alias, with the stem that it stands for.
    names: NearNames<&'v str>,
    registry: FxHashMap<String, Vec<Alias>>,
}

impl<'v> Healer<'v> {
    fn new(vault: &'v Vault) -> Self {
        let names = |note: &Note<'v>| {
            let names = note.aliases().into_iter().chain([note.name().to_owned()]);
            names.map(|name| (heal_key(&name), note.name())).collect::<Vec<_>>()
        };
        let names =
            NearNames::new(parallel::map(&notes_outside(vault, &[""; 0]), names).into_iter().flatten());
        let mut rows = FxHashMap::<_, Vec<_>>::default();
        registry(vault).into_iter().for_each(|row| rows.entry(heal_key(&row.name)).or_default().push(row));
        Self { vault, names, registry: rows }
    }

    fn diagnose(&self, target: &str) -> Diagnosis {
        let written = path::without_md(target);
        let folded = heal_key(written);
        let near: Vec<_> = self.names.around(&folded).filter(|_| !folded.is_empty()).collect();
        let at = |distance: usize, stage: Option<&'static str>| {
            let names = near.iter().filter(|(edits, ..)| *edits == distance);
            let keeps_numbers = |&(_, name, stem): &(_, &str, &&str)| {
                // Folding drops the dot of `v1.2`, so a stem is compared as it is written.
                numbers(written) == numbers(if heal_key(stem) == name { stem } else { name })
            };
            let stage = stage.filter(|_| names.clone().any(keeps_numbers));
            diagnosis(names.map(|(_, _, stem)| **stem), distance, stage)
        };
        let found = at(0, Some("exact")).or_else(|| self.registered(&folded));
        found.or_else(|| at(1, Some("levenshtein-1"))).or_else(|| at(2, None)).unwrap_or_default()
    }

    fn registered(&self, folded: &str) -> Option<Diagnosis> {
        let rows = self.registry.get(folded)?;
        let targets =
            rows.iter().flat_map(|row| row.overrides.iter().map(|(_, target)| target).chain([&row.target]));
        let real =
            targets.filter(|target| self.vault.resolve_path("", target, LinkForm::Wiki) != Target::Missing);
        diagnosis(
            real.map(String::as_str),
            0,
            rows.iter().all(|row| row.overrides.is_empty()).then_some("alias-registry"),
        )
    }
}

fn diagnosis<'n>(
    names: impl Iterator<Item = &'n str>,
    distance: usize,
    stage: Option<&'static str>,
) -> Option<Diagnosis> {
    let names: BTreeSet<_> = names.gather();
    let candidates = names.iter().map(|name| Candidate { canonical: (*name).to_owned(), distance }).collect();
    (!names.is_empty()).then(|| (candidates, stage.filter(|_| names.len() == 1)))
}

fn broken(note: Note<'_>, link: &Link) -> Broken {
    let raw = link_text(note.text(), link);
    let display = raw.split_once('|').map(|(_, display)| display.trim().to_owned());
    Broken {
        source_file: note.path().to_owned(),
        target: link.path.to_string(),
        display,
        raw: raw.to_owned(),
    }
}

pub(crate) fn plan(
    vault: &Vault,
    apply: bool,
    list_suggestions: bool,
    focus: Option<&str>,
    most: usize,
) -> Result<Planned<TarsOutput>> {
    let outside =
        |focus| ErrorKind::InvalidArgument.because(format!("`{focus}` is not a folder of the workspace"));
    let notes = match focus {
        Some(focus) => notes_in(vault, &[&path::resolve("", focus).ok_or_else(|| outside(focus))?]),
        None => notes_in(vault, FOLDERS),
    };
    let (healer, owners) = (Healer::new(vault), Owners::of(vault));
    let links = parallel::map(&notes, |note| broken_links(*note));
    let targets = Vec::from_iter(links.iter().flatten().map(|link| &*link.path).gather::<BTreeSet<_>>());
    let diagnoses: BTreeMap<_, _> =
        targets.iter().copied().zip(parallel::map(&targets, |target| healer.diagnose(target))).gather();

    let mut healing = Healing { dry_run: !apply, ..Healing::default() };
    let (mut draft, mut warnings, mut held_back) = (Draft::new(vault), Vec::new(), 0);
    for (note, links) in notes.into_iter().zip(links) {
        let (before, mut new_targets) = (healing.auto_fixes.len(), FxHashMap::default());
        for first in once_each(links.iter().copied()) {
            let Some((candidates, stage)) = diagnoses.get(&*first.path) else { continue };
            let link = broken(note, first);
            match (candidates.first(), stage) {
                (None, _) => healing.unresolvable.push(link),
                (Some(candidate), Some(stage))
                    if with_path(note.text(), first, &candidate.canonical).is_some() =>
                {
                    if healing.auto_fixes.len() == most {
                        held_back += 1;
                        continue;
                    }
                    new_targets.insert(&first.path, &candidate.canonical);
                    let new_target = candidate.canonical.clone();
                    healing.auto_fixes.push(Fix {
                        link,
                        status: "auto",
                        candidate: candidate.clone(),
                        stage,
                        new_target,
                    });
                }
                _ => healing.suggestions.push(Suggestion { link, candidates: candidates.clone() }),
            }
        }
        let edits: Vec<_> = links
            .iter()
            .filter_map(|link| with_path(note.text(), link, new_targets.get(&link.path)?))
            .collect();
        if !edits.is_empty()
            && let Err(error) = owners.check_note(note).and_then(|()| draft.edit(note.path(), edits))
        {
            warnings.push(error.to_string());
            healing.auto_fixes.truncate(before);
        }
    }
    warnings.extend((held_back > 0).then(|| {
        format!("{} left out; raise --max-auto, or run this again", phrase::count(held_back, "fix"))
    }));
    if apply && !healing.auto_fixes.is_empty() {
        draft.append(&format!("_system/changelog/{}.md", vault.today()), "", &healing.changelog(vault))?;
    }
    let text = healing.text(list_suggestions);
    Ok(Planned::new(
        draft.finish("Heal wikilinks")?,
        Report::Heal(healing).output().with_text(text).warning_of(warnings),
    ))
}

impl Healing {
    fn changelog(&self, vault: &Vault) -> String {
        let line = |Fix { link, candidate, stage, new_target, .. }: &Fix| {
            let [old, new] = [&link.raw, new_target].map(|text| as_code(&format!("[[{text}]]")));
            format!(
                "- {}: {old} → {new} (stage={stage}, dist={})\n",
                as_code(&link.source_file),
                candidate.distance
            )
        };
        let (time, lines) = (time_of_day(vault.now()), self.auto_fixes.iter().map(line).collect::<String>());
        format!(
            "\n## heal-wikilinks run — {time}\nAuto-fixed {} wikilink(s):\n\n{lines}\n",
            self.auto_fixes.len()
        )
    }

    fn text(&self, without_fixes: bool) -> String {
        let verb = if self.dry_run { "to fix" } else { "fixed" };
        let (fixes, suggestions, rest) =
            (self.auto_fixes.len(), self.suggestions.len(), self.unresolvable.len());
        let line =
            |link: &Broken, advice: String| format!("  {}: [[{}]] {advice}\n", link.source_file, link.target);
        let mut text =
            format!("Broken links: {fixes} {verb}, {suggestions} to review, {rest} with no likely target\n");
        for fix in self.auto_fixes.iter().filter(|_| !without_fixes) {
            text += &line(&fix.link, format!("→ [[{}]]", fix.new_target));
        }
        for Suggestion { link, candidates } in &self.suggestions {
            text += &line(
                link,
                format!("may be {}", phrase::list(candidates.iter().map(|one| &one.canonical), 5)),
            );
        }
        text + &self
            .unresolvable
            .iter()
            .map(|link| line(link, "has no likely target".into()))
            .collect::<String>()
    }
}
