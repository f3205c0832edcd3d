//! The rules, grouped into the checks of one note.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::super::ops_folder;
use super::retrieval::Retrieval;
use super::{OpenStep, VerifiedNote, VerifyCheck};
use crate::base::text::phrase;
use crate::base::{parallel, yaml};
use crate::ops::health::CategoryStatus::{self, Fail, Pass, Skipped, Warn};
use crate::rules::{
    Rule, Selection, ambiguous_link, broken_block, broken_heading, broken_link, description_format,
    description_length, description_restates_title, diagnose, file_name, invalid_date, invalid_frontmatter,
    invalid_value, legacy_encoding, link_without_context, malformed_link, misread_property, missing_field,
    missing_frontmatter, missing_topics, not_in_map, orphan, outside_link, sparse_links, topics_format,
    unknown_field, unnamed_relation, unquoted_link, unreadable_file,
};
use crate::search::meaning::RankingMethod;
use crate::systems::ars_contexta::format::saved_report::badness;
use crate::vault::Note;
use crate::{Diagnostic, Result, Severity, Vault};

/// Each rank is a search of every note, so ranking them all takes quadratic time.
const MOST_RANKED: usize = 5000;

/// Each check, its switch in `processing.verification`, and its rules. `other` has all the remaining rules.
const CHECKS: [(&str, &str, &[&Rule]); 7] = [
    (
        "frontmatter",
        "",
        &[
            &unreadable_file::RULE,
            &legacy_encoding::RULE,
            &invalid_frontmatter::RULE,
            &unquoted_link::RULE,
            &misread_property::RULE,
            &invalid_date::RULE,
        ],
    ),
    (
        "schema",
        "schema_check",
        &[
            &missing_frontmatter::RULE,
            &missing_field::RULE,
            &invalid_value::RULE,
            &unknown_field::RULE,
            &file_name::RULE,
        ],
    ),
    (
        "description",
        "",
        &[&description_length::RULE, &description_restates_title::RULE, &description_format::RULE],
    ),
    ("topics", "", &[&missing_topics::RULE, &topics_format::RULE]),
    ("map", "", &[&not_in_map::RULE]),
    (
        "connections",
        "",
        &[&orphan::RULE, &sparse_links::RULE, &link_without_context::RULE, &unnamed_relation::RULE],
    ),
    (
        "links",
        "link_check",
        &[
            &broken_link::RULE,
            &broken_heading::RULE,
            &broken_block::RULE,
            &ambiguous_link::RULE,
            &malformed_link::RULE,
            &outside_link::RULE,
        ],
    ),
];

/// The `processing` section of `ops/config.yaml`.
pub(super) struct Settings(Value);

/// What keeps a note from passing the verify phase.
pub(crate) fn errors(vault: &Vault, note: Note<'_>) -> Vec<Diagnostic> {
    let settings = Settings::of(vault);
    let mut found = findings(vault, &[note], &settings.rules(vault));
    found.retain(|found| found.severity == Severity::Error);
    found
}

fn findings(vault: &Vault, notes: &[Note<'_>], rules: &[&Rule]) -> Vec<Diagnostic> {
    let config = vault.config();
    let mut found = diagnose(vault, &Selection::of_files(notes.to_vec()), rules);
    // While a note is being written it may lack a description; a pipeline's finished note may not.
    for found in found.iter_mut().filter(|_| ops_folder::has_pipeline(vault)) {
        let is = |rule: &Rule| found.rule == rule.name && rule.configured_severity(config).is_none();
        if is(&missing_frontmatter::RULE)
            || (is(&missing_field::RULE) && config.fields.description.contains(&found.subject))
        {
            found.severity = Severity::Error;
        }
    }
    found
}

impl Settings {
    pub(super) fn of(vault: &Vault) -> Self {
        let config = ops_folder::data(vault, "config.yaml");
        let sections = ["processing", "processing_settings"].into_iter().filter_map(|key| config.get(key));
        Self(sections.into_iter().find(|section| section.is_object()).cloned().unwrap_or_default())
    }

    fn is(&self, key: &str, value: &str) -> bool {
        yaml::at(&self.0, key).and_then(yaml::text_of).is_some_and(|text| text.eq_ignore_ascii_case(value))
    }

    fn is_off(&self, switch: &str) -> bool {
        self.is(&format!("verification.{switch}"), "false")
    }

    fn tests_descriptions(&self) -> bool {
        !self.is_off("description_test") && !self.is("depth", "quick")
    }

    /// Those that checking the whole vault runs, since whether a map lists a note cannot be seen in the note.
    fn rules(&self, vault: &Vault) -> Vec<&'static Rule> {
        let mut rules = Selection::all(vault).default_rules(vault);
        rules.retain(|rule| !CHECKS.iter().any(|(_, switch, own)| own.contains(rule) && self.is_off(switch)));
        rules
    }

    pub(super) fn open_steps(&self) -> Vec<OpenStep> {
        let is_deep = self.is("depth", "deep");
        let steps = [
            (
                self.tests_descriptions(),
                "prediction",
                "From the title and description alone, can you foresee what the body argues?",
            ),
            (
                true,
                "title",
                "Does the title make one claim that could be disputed, and read well as a link in a sentence?",
            ),
            (is_deep, "currency", "Is what it says still true?"),
            (is_deep, "bundling", "Does it make several claims, which would be better apart?"),
        ];
        let asked = steps.into_iter().filter(|(is_asked, ..)| *is_asked);
        asked.map(|(_, id, question)| OpenStep { id: id.into(), question: question.into() }).collect()
    }

    pub(super) fn verify(
        &self,
        vault: &Vault,
        notes: &[Note<'_>],
    ) -> Result<(Vec<VerifiedNote>, RankingMethod)> {
        let rules = self.rules(vault);
        let mut by_path = FxHashMap::<_, Vec<_>>::default();
        findings(vault, notes, &rules)
            .into_iter()
            .for_each(|found| by_path.entry(found.path.clone()).or_default().push(found));
        let unranked = match notes.len() {
            _ if !self.tests_descriptions() => Some("turned off in `config.yaml`".to_owned()),
            count if count > MOST_RANKED => {
                Some(format!("run for at most {MOST_RANKED} notes at once; verify one by name"))
            }
            _ => None,
        };
        let retrieval = unranked.is_none().then(|| Retrieval::new(vault)).transpose()?;
        let verified = parallel::map(notes, |note| {
            let diagnostics = by_path.get(note.path()).cloned().unwrap_or_default();
            let tested = retrieval.as_ref().and_then(|retrieval| retrieval.test(*note));
            let (status, detail) = match &tested {
                Some(tested) => tested.verdict(),
                None => (Skipped, unranked.clone().unwrap_or("it has no description to search for".into())),
            };
            let mut checks = vec![VerifyCheck { id: "retrieval".into(), status, detail }];
            checks.extend(graded(*note, &rules, &diagnostics));
            VerifiedNote {
                path: note.path().to_owned(),
                title: note.redacted().title(),
                description: note.redacted().description(),
                status: checks
                    .iter()
                    .map(|check| check.status)
                    .max_by_key(|status| badness(*status))
                    .unwrap_or(Skipped),
                retrieval_rank: tested.as_ref().and_then(|tested| tested.rank),
                meaning_rank: tested.and_then(|tested| tested.by_meaning),
                checks,
                diagnostics,
            }
        });
        Ok((verified, retrieval.map_or(RankingMethod::Keywords, |retrieval| retrieval.method())))
    }
}

fn graded(note: Note<'_>, rules: &[&Rule], diagnostics: &[Diagnostic]) -> Vec<VerifyCheck> {
    let group = |rule: &str| {
        let known = CHECKS.iter().find(|(.., own)| own.iter().any(|own| own.name == rule));
        known.map_or("other", |(id, ..)| id)
    };
    let check = |id: &str| {
        let own: Vec<_> = diagnostics.iter().filter(|found| group(&found.rule) == id).collect();
        let (status, detail) = match own.iter().rev().max_by_key(|found| found.severity) {
            Some(worst) => {
                let more =
                    if own.len() > 1 { format!(" (and {} more)", own.len() - 1) } else { String::new() };
                (grade(worst.severity), format!("{}{more}", worst.message))
            }
            None if !rules.iter().any(|rule| group(rule.name) == id) => {
                (Skipped, "not turned on in this vault".into())
            }
            None => unfaulted(id, note),
        };
        VerifyCheck { id: id.into(), status, detail }
    };
    CHECKS.iter().map(|(id, ..)| *id).chain(["other"]).map(check).collect()
}

fn grade(severity: Severity) -> CategoryStatus {
    match severity {
        Severity::Error => Fail,
        Severity::Warning => Warn,
        Severity::Info => Pass,
    }
}

/// A check without findings has passed only if its rules had something to look at.
fn unfaulted(id: &str, note: Note<'_>) -> (CategoryStatus, String) {
    let skipped = |why: &str| (Skipped, why.to_owned());
    match id {
        "schema" | "topics" if note.valid_properties().is_none() => skipped("its properties cannot be read"),
        "schema" if note.schemas().is_empty() => skipped("no schema applies to it"),
        "schema" => (Pass, format!("fits {}", phrase::list(note.schemas().iter().map(|(name, _)| name), 3))),
        "description" => match note.described() {
            Some((_, text)) => (Pass, phrase::count(text.chars().count(), "character")),
            None => skipped("it has none"),
        },
        "topics" | "map" if !note.has_notes_role() || !note.is_claim() => skipped("it needs none"),
        "topics" => (
            Pass,
            format!("names {}", phrase::count(note.topics().len(), &note.vault().config().vocabulary.map)),
        ),
        "map" => {
            let maps = note.backlinks().filter(|other| other.acts_as_map());
            (Pass, format!("listed in {}", phrase::list(maps.map(Note::name), 3)))
        }
        "connections" => {
            (Pass, format!("{} out, {} in", note.linked_files().len(), note.backlinks().count()))
        }
        "links" => (Pass, format!("{}, none broken", phrase::count(note.resolved_links().count(), "link"))),
        _ => (Pass, "nothing found".into()),
    }
}
