//! `knowledge add`, and the outline of each type of file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::super::LAYOUTS;
use super::super::upkeep::Work;
use crate::base::text::fold::fold;
use crate::base::text::{slice, words};
use crate::base::yaml::Layout;
use crate::edit::compose::frontmatter;
use crate::ops::change::EditDetails;
use crate::ops::change::review::one_line;
use crate::systems::knowledge::format::{ARCHIVE, KnowledgeKind, pages};
use crate::{Change, ErrorKind, Planned, Result, Vault};

const LONGEST_NAME: usize = 60;

/// Start a knowledge file, with the frontmatter and sections of its type. It begins as `observed`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeAdd {
    /// The type of file.
    #[serde(rename = "type")]
    #[cfg_attr(feature = "clap", arg(value_name = "TYPE"))]
    pub kind: KnowledgeKind,
    /// Its title, which also gives its name.
    pub title: String,
    /// The folders, files or globs that it is about.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_name = "PATH"))]
    pub scope: Vec<String>,
    /// What you read to write it.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long = "source", value_name = "SOURCE"))]
    pub sources: Vec<String>,
    /// Markdown for its main section.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub text: Option<String>,
}

impl Default for KnowledgeAdd {
    fn default() -> Self {
        Self {
            kind: KnowledgeKind::Domain,
            title: String::new(),
            scope: Vec::new(),
            sources: Vec::new(),
            text: None,
        }
    }
}

/// The main section, and all of them.
pub(super) fn sections(kind: KnowledgeKind) -> (&'static str, &'static [&'static str]) {
    match kind {
        KnowledgeKind::Domain => (
            "Working Understanding",
            &[
                "Core Invariants",
                "Conventions",
                "Common Mistakes",
                "Verified Facts",
                "Working Understanding",
                "Open Questions",
                "Correction History",
                "Related",
            ],
        ),
        KnowledgeKind::Reference => {
            ("Content", &["Overview", "Content", "Open Questions", "Intent vs Reality", "Maintenance"])
        }
        KnowledgeKind::Decision => (
            "Decision",
            &["Status", "Context", "Decision", "Alternatives Considered", "Consequences", "Follow-Up"],
        ),
        KnowledgeKind::Pattern => {
            ("Pattern", &["Pattern", "When to Apply", "When NOT to Apply", "Evidence", "Examples"])
        }
        KnowledgeKind::Crystallized => (
            "Workflow",
            &[
                "Problem",
                "Prerequisites",
                "Workflow",
                "When to Apply",
                "When NOT to Apply",
                "Edge Cases",
                "Quality Checklist",
                "Refinement Log",
                "Skill Readiness Assessment",
            ],
        ),
    }
}

/// One more than the highest number of any decision, retired ones included.
fn next_number(vault: &Vault) -> u64 {
    let number = |text: &str| text.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok();
    let decisions = pages(vault).into_iter().filter(|page| page.kind == KnowledgeKind::Decision);
    let notes = decisions.map(|page| page.note).chain(vault.files_below(ARCHIVE));
    let numbers =
        notes.filter_map(|note| number(note.document().heading_texts().next()?.strip_prefix("ADR-")?));
    numbers.max().map_or(1, |highest| u64::from(highest) + 1)
}

impl KnowledgeAdd {
    /// A request with every other field at its default.
    pub fn new(kind: KnowledgeKind, title: impl Into<String>) -> Self {
        Self { kind, title: title.into(), scope: Vec::new(), sources: Vec::new(), text: None }
    }

    fn properties(&self, vault: &Vault) -> Vec<(&'static str, Value)> {
        let today = || json!(vault.today().to_string());
        let mut properties = vec![
            ("type", json!(self.kind)),
            ("confidence", json!("observed")),
            ("scope", json!(self.scope)),
            ("sources", json!(self.sources)),
        ];
        properties.extend(match self.kind {
            KnowledgeKind::Domain | KnowledgeKind::Reference => {
                vec![("last_verified", today()), ("created", today())]
            }
            KnowledgeKind::Decision => {
                vec![
                    ("status", json!("proposed")),
                    ("date", today()),
                    ("deciders", json!([])),
                    ("superseded_by", Value::Null),
                ]
            }
            KnowledgeKind::Pattern => vec![
                ("first_observed", today()),
                ("observation_count", json!(1)),
                ("application_count", json!(0)),
                ("last_applied", Value::Null),
                ("last_verified", today()),
            ],
            KnowledgeKind::Crystallized => vec![
                ("origin_sessions", json!([])),
                ("first_extracted", today()),
                ("last_refined", today()),
                ("refinement_count", json!(1)),
                ("skill_candidate", json!(false)),
                ("skill_path", Value::Null),
            ],
        });
        properties
    }

    /// Adds the file to `work`, and gives its path.
    pub(super) fn create(&self, vault: &Vault, work: &mut Work<'_>) -> Result<String> {
        let title = one_line(&self.title, "the title")?;
        let folded = fold(title);
        let name = words::runs(&folded).map(|word| slice(&folded, &word)).collect::<Vec<_>>().join("-");
        let name: String = name.chars().take(LONGEST_NAME).collect();
        if name.is_empty() {
            return Err(
                ErrorKind::InvalidArgument.because("the title has no letter or digit to name a file by")
            );
        }
        let (name, title) = match (self.kind == KnowledgeKind::Decision).then(|| next_number(vault)) {
            Some(number) => (format!("{number:03}-{name}"), format!("ADR-{number:03}: {title}")),
            None => (name, title.to_owned()),
        };
        // A null shows the agent which properties are yet to be filled.
        let mut layout = Layout::FLOW;
        layout.writes_null = true;
        let frontmatter = frontmatter(self.properties(vault), layout);
        let (main, all) = sections(self.kind);
        let section = |heading: &&str| match self.text.as_deref().filter(|_| *heading == main) {
            Some(text) => format!("\n## {heading}\n\n{}\n", text.trim()),
            None => format!("\n## {heading}\n"),
        };
        let body: String = all.iter().map(section).collect();
        let file = format!("{}/{}.md", self.kind.folder(), name.trim_end_matches('-'));
        work.draft.create(&file, format!("{frontmatter}\n# {title}\n{body}"))?;
        Ok(file)
    }
}

impl Change for KnowledgeAdd {
    const NAME: &'static str = "knowledge_add";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = EditDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<EditDetails>> {
        let mut work = Work::begin(vault)?;
        if self.kind == KnowledgeKind::Domain && self.scope.is_empty() {
            return Err(ErrorKind::InvalidArgument
                .because("a domain needs a scope: the code that it is about, or `.`"));
        }
        let file = self.create(vault, &mut work)?;
        work.finish(format!("add `{file}`"), &[file])
    }
}
