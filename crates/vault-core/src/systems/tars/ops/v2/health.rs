//! `health-check` of version 2.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::index::Index;
use super::{CATEGORIES, Issue, Stamped, misnamed_decisions, names};
use crate::Vault;
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::base::{parallel, yaml};
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{broken_links, children, once_each, plain_notes_in};
use crate::vault::Note;

const REPLACEMENTS: &str = "reference/replacements.md";

#[derive(Debug, Serialize)]
pub(crate) struct Health {
    total_issues: usize,
    issues_by_category: BTreeMap<&'static str, usize>,
    issues: Vec<Categorised>,
    auto_fixes: Vec<AutoFix>,
    summary: Summary,
}

#[derive(Debug, Serialize)]
struct Categorised {
    category: &'static str,
    #[serde(flatten)]
    issue: Issue,
}

#[derive(Debug, Serialize)]
struct AutoFix {
    action: &'static str,
    name: String,
    count: usize,
}

#[derive(Debug, Serialize)]
struct Summary {
    naming_issues: usize,
    frontmatter_issues: usize,
    index_issues: usize,
    wikilink_issues: usize,
    replacement_issues: usize,
}

pub(crate) fn run(vault: &Vault, workspace: &str) -> TarsOutput {
    let memory = plain_notes_in(vault, &["memory"]);
    let (unlisted, auto_fixes) = unlisted_names(vault);
    let found = [
        ("naming", misnamed_decisions(vault)),
        ("frontmatter", parallel::map(&memory, |note| frontmatter(*note)).into_iter().flatten().collect()),
        (
            "index",
            CATEGORIES.iter().flat_map(|category| index(vault, &format!("memory/{category}"))).collect(),
        ),
        ("wikilink", links(vault)),
        ("replacements", unlisted),
    ];
    let counts = found.each_ref().map(|(category, issues)| (*category, issues.len()));
    let [naming_issues, frontmatter_issues, index_issues, wikilink_issues, replacement_issues] =
        counts.map(|(_, count)| count);
    let issues = found
        .into_iter()
        .flat_map(|(category, issues)| issues.into_iter().map(move |issue| Categorised { category, issue }));
    let issues: Vec<_> = issues.collect();
    let health = Health {
        total_issues: issues.len(),
        issues_by_category: counts.into_iter().filter(|(_, count)| *count > 0).collect(),
        issues,
        auto_fixes,
        summary: Summary {
            naming_issues,
            frontmatter_issues,
            index_issues,
            wikilink_issues,
            replacement_issues,
        },
    };
    Report::V2Health(Stamped::new(vault, workspace, health)).output()
}

fn frontmatter(note: Note<'_>) -> Vec<Issue> {
    if !properties::has_frontmatter(note) {
        let problem = properties::flaw(note).unwrap_or_else(|| "the note has no frontmatter".into());
        return vec![Issue::new(
            note.path(),
            problem,
            "Start it with `title`, `type`, `summary` and `updated`",
        )];
    }
    let mut schemas = note.schemas();
    // What every note needs comes before what its type adds.
    schemas.reverse();
    let required = schemas.iter().flat_map(|(_, schema)| &schema.required);
    let missing = required.filter(|key| properties::value(note, key).is_none());
    let mut issues: Vec<_> = missing
        .map(|key| Issue::new(note.path(), format!("`{key}` is missing"), format!("Add `{key}`")))
        .collect();
    for (key, field) in schemas.iter().flat_map(|(_, schema)| &schema.fields) {
        let violations = properties::value(note, key).map(|value| field.violations(value, &|_| true));
        if let Some(violation) = violations.iter().flatten().next() {
            let redacted = note.redacted();
            let fix =
                format!("Set `{key}` to one of {}", phrase::list(field.values.iter().map(yaml::flow), 30));
            issues.push(Issue::new(
                note.path(),
                redacted.redact(&format!("`{key}` {}", violation.complaint)),
                fix,
            ));
        }
    }
    issues
}

fn index(vault: &Vault, folder: &str) -> Vec<Issue> {
    let (files, index) = (Index::of(vault, folder).files, path::join(folder, "_index.md"));
    let is_gone = |file: &&String| !vault.is_file(&path::join(folder, file)) && !vault.is_file(file);
    let gone = files.iter().filter(is_gone).map(|file| {
        Issue::new(
            &index,
            format!("`{file}` is listed, but there is no such file"),
            format!("Remove `{file}` from the index"),
        )
    });
    let listed: FxHashSet<_> = files.iter().map(|file| path::stem(file)).collect();
    let unlisted = children(vault, folder)
        .into_iter()
        .filter(|note| !listed.is_empty() && !listed.contains(note.name()));
    let unlisted = unlisted.map(|note| {
        Issue::new(note.path(), format!("`{}.md` is not in `{index}`", note.name()), "Run rebuild-indexes")
    });
    gone.chain(unlisted).collect()
}

fn links(vault: &Vault) -> Vec<Issue> {
    if !vault.exists("memory") {
        return Vec::new();
    }
    let issues = |note: &Note<'_>| {
        let issue = |target| {
            Issue::new(
                note.path(),
                format!("[[{target}]] leads nowhere"),
                format!("Correct the link, or write a note for `{target}`"),
            )
        };
        once_each(broken_links(*note)).into_iter().map(|link| issue(link.path.clone())).collect::<Vec<_>>()
    };
    parallel::map(&plain_notes_in(vault, &["memory", "journal", "contexts"]), issues)
        .into_iter()
        .flatten()
        .collect()
}

fn unlisted_names(vault: &Vault) -> (Vec<Issue>, Vec<AutoFix>) {
    let (journals, listed) = (names::recent_journals(vault), names::listed_in(vault, REPLACEMENTS));
    let repeated = |words: Vec<Vec<&str>>| {
        let mut counts = BTreeMap::<_, usize>::new();
        words.into_iter().flatten().for_each(|word| *counts.entry(word).or_default() += 1);
        let unlisted =
            counts.into_iter().filter(|(word, count)| *count > 1 && !listed.contains(&*fold(word)));
        let mut unlisted: Vec<_> = unlisted.map(|(word, count)| (word.to_owned(), count)).collect();
        unlisted.order_by_key(|(_, count)| Reverse(*count));
        unlisted
    };
    let people = repeated(parallel::map(&journals, |note| {
        names::capitalised(note.text()).map(|name| name.as_str()).collect()
    }));
    let acronyms = repeated(parallel::map(&journals, |note| names::acronyms(note.text()).collect()));
    let issue = |(word, count): &(String, usize)| {
        Issue::new(
            "journal/",
            format!("`{word}` is used {count} times, and is not in `{REPLACEMENTS}`"),
            format!("Add a row for `{word}`"),
        )
    };
    let issues = people.iter().chain(&acronyms).map(issue).collect();
    (
        issues,
        people.into_iter().map(|(name, count)| AutoFix { action: "add_replacement", name, count }).collect(),
    )
}
