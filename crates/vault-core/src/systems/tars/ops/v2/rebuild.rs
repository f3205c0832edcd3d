//! `rebuild-indexes`: writes each `_index.md` afresh from the notes beside it.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{CATEGORIES, Issue, Stamped, misnamed_decisions};
use crate::base::order::Gather;
use crate::base::text::path;
use crate::base::yaml;
use crate::base::yaml::Budget;
use crate::edit::Draft;
use crate::systems::tars::ops::properties;
use crate::systems::tars::ops::properties::{has_frontmatter, has_tag};
use crate::systems::tars::ops::script::{Report, TarsOutput};
use crate::systems::tars::ops::workspace::{children, plain_notes_in};
use crate::vault::Note;
use crate::{Planned, Result, Vault};

const MEMORY_KEYS: &[&str] = &["name", "file", "aliases", "summary", "tags", "staleness", "updated"];
const JOURNAL_KEYS: &[&str] = &["date", "type", "title", "file", "participants", "initiatives"];
const PRODUCT_KEYS: &[&str] = &["name", "file", "status", "owner", "summary", "updated"];
const PRODUCTS: &str = "contexts/products";

#[derive(Debug, Serialize)]
pub(crate) struct Rebuilt {
    format: &'static str,
    stats: Stats,
    issues: Vec<Typed>,
    total_issues: usize,
}

#[derive(Debug, Default, Serialize)]
struct Stats {
    memory_categories: usize,
    journal_months: usize,
    contexts_products: usize,
    total_entries: usize,
}

#[derive(Debug, Serialize)]
struct Typed {
    r#type: &'static str,
    #[serde(flatten)]
    issue: Issue,
}

struct Rebuild<'v> {
    vault: &'v Vault,
    workspace: &'v str,
    draft: Draft,
    stats: Stats,
    issues: Vec<Typed>,
    warnings: Vec<String>,
}

pub(crate) fn plan(vault: &Vault, workspace: &str) -> Result<Planned<TarsOutput>> {
    let mut rebuild = Rebuild {
        vault,
        workspace,
        draft: Draft::new(vault),
        stats: Stats::default(),
        issues: Vec::new(),
        warnings: Vec::new(),
    };
    if vault.exists("memory") {
        CATEGORIES.iter().try_for_each(|category| rebuild.category(category))?;
        rebuild.master()?;
    }
    let journals = plain_notes_in(vault, &["journal"]);
    let months: BTreeSet<_> =
        journals.iter().map(|note| note.folder()).filter(|folder| path::parent(folder) == "journal").gather();
    for folder in months {
        let notes = rebuild.indexable(folder);
        let header = format!("type: journal-index\nperiod: {}", bare(path::file_name(folder)));
        rebuild.index(folder, &header, ("count", notes.len()), &group("entries", &notes, JOURNAL_KEYS))?;
        rebuild.stats.journal_months += 1;
    }
    if vault.exists(PRODUCTS) {
        let notes = rebuild.indexable(PRODUCTS);
        rebuild.index(
            PRODUCTS,
            "type: product-index",
            ("count", notes.len()),
            &group("entries", &notes, PRODUCT_KEYS),
        )?;
        rebuild.stats.contexts_products = notes.len();
    }
    let Rebuild { draft, stats, mut issues, warnings, .. } = rebuild;
    issues.extend(
        misnamed_decisions(vault).into_iter().map(|issue| Typed { r#type: "naming-violation", issue }),
    );
    let rebuilt = Rebuilt { format: "yaml", stats, total_issues: issues.len(), issues };
    Ok(Planned::new(
        draft.finish("Rebuild the indexes")?,
        Report::Rebuild(Stamped::new(vault, workspace, rebuilt)).output().warning_of(warnings),
    ))
}

impl<'v> Rebuild<'v> {
    /// The notes in `folder` that have frontmatter. The others are reported.
    fn indexable(&mut self, folder: &str) -> Vec<Note<'v>> {
        let (notes, bare): (Vec<_>, Vec<_>) =
            children(self.vault, folder).into_iter().partition(|note| has_frontmatter(*note));
        let workspace =
            Some(self.workspace.trim_end_matches('/')).filter(|folder| *folder != ".").unwrap_or_default();
        for note in bare {
            let problem = properties::flaw(note).unwrap_or_else(|| "the note has no frontmatter".into());
            let issue = Issue::new(
                path::join(workspace, note.path()),
                problem,
                "Add frontmatter, so that it can be listed",
            );
            self.issues.push(Typed { r#type: "missing-frontmatter", issue });
        }
        notes
    }

    fn category(&mut self, category: &str) -> Result<()> {
        let folder = format!("memory/{category}");
        if !self.vault.exists(&folder) {
            return Ok(());
        }
        let notes = self.indexable(&folder);
        for note in notes.iter().filter(|note| properties::value(**note, "summary").is_none()) {
            let issue = Issue::new(path::file_name(note.path()), "`summary` is missing", "Add `summary`");
            self.issues.push(Typed { r#type: "missing-required", issue });
        }
        let body = if category == "initiatives" {
            let (completed, active): (Vec<_>, Vec<_>) =
                notes.iter().partition(|note| has_tag(**note, "completed"));
            let groups = [("active", active), ("completed", completed)];
            let written = groups.iter().filter(|(_, members)| notes.is_empty() || !members.is_empty());
            written.map(|(key, members)| group(key, members, MEMORY_KEYS)).collect()
        } else {
            group("entries", &notes, MEMORY_KEYS)
        };
        self.stats.memory_categories += 1;
        self.stats.total_entries += notes.len();
        self.index(&folder, &format!("type: index\ncategory: {category}"), ("count", notes.len()), &body)
    }

    fn master(&mut self) -> Result<()> {
        let (mut body, mut total) = (String::from("categories:\n"), 0);
        for category in CATEGORIES {
            let count = children(self.vault, &format!("memory/{category}")).len();
            body += &format!("  - name: {category}\n    path: memory/{category}/\n    count: {count}\n");
            total += count;
        }
        self.index("memory", "type: master-index", ("total_entities", total), &body)
    }

    fn index(&mut self, folder: &str, header: &str, (key, count): (&str, usize), body: &str) -> Result<()> {
        let text = format!("---\n{header}\nupdated: {}\n{key}: {count}\n---\n{body}", self.vault.today());
        let path = path::join(folder, "_index.md");
        // The script must leave an index there and no other file, so this can only be said.
        if self.vault.file_at(&path).is_some_and(is_own_text) {
            self.warnings
                .push(format!("`{path}` was no index, and is replaced; `vaultmd undo` brings it back"));
        }
        self.draft.write(&path, &text)
    }
}

/// Whether a person has written something where an index, as YAML or as a table, belongs.
fn is_own_text(note: Note<'_>) -> bool {
    let is_typed = note.text_field(&["type"]).is_some_and(|kind| kind.ends_with("index"));
    !is_typed && note.document().tables().is_empty() && !note.text().trim().is_empty()
}

fn group(name: &str, notes: &[Note<'_>], keys: &[&str]) -> String {
    let mut text = format!("{name}:{}\n", if notes.is_empty() { " []" } else { "" });
    for note in notes {
        for (number, key) in keys.iter().enumerate() {
            text += &format!("  {} {key}: {}\n", if number == 0 { '-' } else { ' ' }, written(*note, key));
        }
    }
    text
}

/// An entry's value for `key`, as YAML.
fn written(note: Note<'_>, key: &str) -> String {
    let or = |key: &str, default: &str| {
        Some(properties::text(note, key)).filter(|text| !text.is_empty()).unwrap_or_else(|| default.into())
    };
    match key {
        "name" | "title" => quoted_if_needed(&or("title", note.name())),
        "summary" | "owner" => quoted_if_needed(&or(key, "")),
        "aliases" | "tags" | "participants" | "initiatives" => {
            format!(
                "[{}]",
                properties::list(note, key)
                    .iter()
                    .map(|item| quoted_if_needed(item))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        }
        "file" => bare(path::file_name(note.path())),
        "staleness" => bare(&or(key, "seasonal")),
        _ => bare(&or(key, "")),
    }
}

/// The original's rule for quotes, so that an index does not change when it is first rebuilt by us.
fn quoted_if_needed(text: &str) -> String {
    let is_word =
        ["", "true", "false", "null", "yes", "no"].iter().any(|word| text.eq_ignore_ascii_case(word));
    if is_word || text.contains(|c| r#":#{}[]|>&*!?,'""#.contains(c)) { quoted(text) } else { bare(text) }
}

/// `text` without quotes, unless YAML would then lose or refuse it.
fn bare(text: &str) -> String {
    let survives =
        |map: serde_json::Value| map["k"] == *text || map["k"].is_number() || map["k"].is_boolean();
    let is_simple = text.chars().all(|c| c.is_ascii_alphanumeric());
    if is_simple || yaml::parse(&format!("k: {text}"), Budget::default()).is_ok_and(survives) {
        text.to_owned()
    } else {
        quoted(text)
    }
}

fn quoted(text: &str) -> String {
    Some(yaml::scalar_text(text, false))
        .filter(|written| written != text)
        .unwrap_or_else(|| serde_json::Value::from(text).to_string())
}
