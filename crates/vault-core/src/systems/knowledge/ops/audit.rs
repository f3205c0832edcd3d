//! `knowledge audit`: how complete, lean and safe an `AGENTS.md` is.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{LAYOUTS, require_knowledge};
use crate::base::order::Gather;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::{Locator, lines_from};
use crate::base::text::{merged, phrase, slice};
use crate::edit::Draft;
use crate::note::Document;
use crate::note::section::Section;
use crate::note::wikilink::covered;
use crate::systems::knowledge::format::instructions::pointers;
use crate::systems::knowledge::format::{INSTRUCTIONS, citation};
use crate::vault::Note;
use crate::{Change, ErrorKind, Operation, Planned, Result, Vault};

const REPORT: &str = ".agents/knowledge/reference/agents-audit.md";

/// The ten parts of a full file, each with the other phrases that earn it.
const SECTIONS: [(&str, &[&str]); 10] = [
    ("IDENTITY", &[]),
    ("COMMANDS", &[]),
    ("STRUCTURE", &[]),
    ("WHERE TO LOOK", &["routing table", "Routing Table"]),
    ("CORE INVARIANTS", &["invariants", "rules section", "Rules"]),
    ("CRITICAL ANTI-PATTERNS", &["anti-pattern", "warnings", "Warnings"]),
    ("SESSION START", &[]),
    ("CODING DISCIPLINE", &[]),
    ("POST-TASK CHECKLIST", &[]),
    ("SELF-EVOLUTION RULES", &["knowledge management", "Knowledge Management"]),
];
const GOVERNANCE: [(&str, &[&str]); 3] = [
    ("capture", &["capture", "inbox"]),
    ("confidence", &["confidence", "canonical"]),
    ("single source of truth", &["source of truth", "ssot"]),
];

fixed_regex! {
    static DIRECTIVE = r"\b(?:DO NOT|NEVER|ALWAYS|MUST)\b";
    /// A line or section that warns against a command does not tell anyone to run it.
    static WARNING = r"(?i)\b(?:never|not|don.t|avoid|forbidden|anti-?patterns?)\b";
    static SECRET = r#"(?:API_KEY|SECRET|PASSWORD|TOKEN) *[:=] *["']?(?:[0-9]*[A-Za-z+/_-]+[0-9]|[0-9]+[A-Za-z]{2}|[0-9]{6})"#;
    static MACHINE_PATH = r#"(?:^|[\s`"'(=:])(?:/(?:home|Users)/\w[\w.-]*|/root/|[A-Z]:\\Users\\\w)"#;
    static INTERNAL_ADDRESS = r"(?:://|@)[\w.-]+\.(?:internal|corp|lan|intranet)\b|\b[\w-]+\.[\w-]+\.internal(?:[^\w.]|$)";
    static DESTRUCTIVE = r#"rm -(?:rf|fr) +(?:/|~/?|\$HOME/?|\*|/\*)(?:[\s`"']|$)|git push .*(?:--force|-f)(?:[\s`]|$)|git reset --hard|DROP (?:DATABASE|TABLE)|chmod -R 777|mkfs\."#;
}

/// Rate AGENTS.md by its sections, its length and what it gives away.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeAudit {
    /// Another file to rate, such as CLAUDE.md.
    pub note: Option<String>,
}

/// Like `knowledge_audit`, and write the report to `reference/agents-audit.md`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct KnowledgeAuditSave {
    /// Another file to rate, such as CLAUDE.md.
    pub note: Option<String>,
}

/// How a file of instructions rates.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeAuditReport {
    /// The file.
    pub path: String,
    /// The first that fits of `risky`, `incomplete`, `noisy` and `good`.
    pub rating: String,
    /// How many of the ten standard sections it has.
    pub points: usize,
    /// Those that it lacks.
    pub missing_sections: Vec<String>,
    /// Its length.
    pub lines: usize,
    /// The lines with DO NOT, NEVER, ALWAYS or MUST.
    pub directives: usize,
    /// How many different paths it names in code spans and tables.
    pub references: usize,
    /// Those that do not exist.
    pub broken_references: Vec<String>,
    /// What it does not speak of, among `capture`, `confidence` and `single source of truth`.
    pub missing_governance: Vec<String>,
    /// What should not stand in it.
    pub risks: Vec<KnowledgeRisk>,
}

/// A line that should not be in a file which every agent reads. Its text is not repeated.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct KnowledgeRisk {
    /// The line, from 1.
    pub line: usize,
    /// `secret`, `machine path`, `internal address` or `destructive command`.
    pub kind: String,
}

/// Those below the title.
fn sections(document: &Document) -> impl Iterator<Item = &Section> {
    document.sections().iter().filter(|section| section.level > 1)
}

fn has_private_address(line: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '.');
    words.any(|word| word.trim_end_matches('.').parse().is_ok_and(|address: Ipv4Addr| address.is_private()))
}

fn risks(note: Note<'_>) -> Vec<KnowledgeRisk> {
    let (document, locator) = (note.document(), Locator::new(note.text()));
    let secrets = note.vault().config().secrets.find(note.text());
    let mut found: BTreeSet<_> =
        secrets.iter().map(|secret| (locator.line(secret.span.start), "secret")).gather();
    let warning = sections(document).filter(|section| WARNING.is_match(document.slice(&section.title)));
    let warning = merged(warning.map(|section| section.span.clone()).collect());
    for (number, span) in (1..).zip(lines_from(note.text(), 0)) {
        let line = document.slice(&span);
        let is_warned_against = covered(&warning, span.start) || WARNING.is_match(line);
        let kinds = [
            ("secret", SECRET.is_match(line)),
            ("machine path", MACHINE_PATH.is_match(line)),
            ("internal address", INTERNAL_ADDRESS.is_match(line) || has_private_address(line)),
            ("destructive command", DESTRUCTIVE.is_match(line) && !is_warned_against),
        ];
        found.extend(kinds.into_iter().filter(|(_, fits)| *fits).map(|(kind, _)| (number, kind)));
    }
    found.into_iter().map(|(line, kind)| KnowledgeRisk { line, kind: kind.into() }).collect()
}

impl Operation for KnowledgeAudit {
    const NAME: &'static str = "knowledge_audit";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Output = KnowledgeAuditReport;

    fn run(&self, vault: &Vault) -> Result<KnowledgeAuditReport> {
        let absent = || {
            ErrorKind::NotFound
                .because(format!("there is no `{INSTRUCTIONS}`; `vaultmd knowledge init` writes one"))
        };
        let note = self
            .note
            .as_deref()
            .map_or_else(|| vault.file_at(INSTRUCTIONS).ok_or_else(absent), |name| vault.note(name))?;
        let document = vault.editable(note.path())?;
        let text = &document.text;
        let (lower, lines) =
            (text.to_lowercase(), Vec::from_iter(lines_from(text, 0).map(|line| slice(text, &line))));
        let headings: Vec<_> =
            sections(document).map(|section| document.slice(&section.title).to_uppercase()).collect();
        let has = |name: &str, phrases: &[&str]| match name {
            "IDENTITY" => !headings.is_empty(),
            "COMMANDS" | "STRUCTURE" => headings.iter().any(|heading| heading.contains(name)),
            _ => lower.contains(&name.to_lowercase()) || phrases.iter().any(|phrase| text.contains(phrase)),
        };
        let missing_sections: Vec<_> = SECTIONS
            .iter()
            .filter(|(name, phrases)| !has(name, phrases))
            .map(|(name, _)| (*name).to_owned())
            .collect();
        let unspoken = GOVERNANCE.iter().filter(|(_, words)| !words.iter().any(|word| lower.contains(word)));
        let references: BTreeSet<_> =
            pointers(note, &(0..text.len())).into_iter().map(|found| found.source).gather();
        let broken = references.iter().filter(|file| citation::is_gone(note, file));
        let directives = lines.iter().filter(|line| DIRECTIVE.is_match(line)).count();
        let (points, risks) = (SECTIONS.len() - missing_sections.len(), risks(note));
        let rating = match lines.len() {
            _ if !risks.is_empty() => "risky",
            length if points < 6 || length < 30 => "incomplete",
            length if length > 300 || directives > 40 => "noisy",
            _ => "good",
        };
        Ok(KnowledgeAuditReport {
            path: note.path().to_owned(),
            rating: rating.into(),
            lines: lines.len(),
            references: references.len(),
            broken_references: broken.map(|file| note.redacted().redact(file)).collect(),
            missing_governance: unspoken.map(|(name, _)| (*name).to_owned()).collect(),
            points,
            missing_sections,
            directives,
            risks,
        })
    }
}

impl KnowledgeAuditReport {
    fn markdown(&self, vault: &Vault) -> String {
        let Self { rating, points, lines, directives, references, .. } = self;
        let mut text = format!(
            "# Audit of {}\n\nRating on {}: **{}**\n\n- Sections: {points} of 10\n- Lines: {lines}\n- Directives: {directives}\n\
             - Paths named: {references}\n",
            phrase::as_code(&self.path),
            vault.today(),
            rating.to_uppercase()
        );
        let lists: [(_, Vec<_>); 4] = [
            ("Risks", self.risks.iter().map(|risk| format!("Line {}: {}", risk.line, risk.kind)).collect()),
            ("Missing sections", self.missing_sections.clone()),
            ("Missing governance", self.missing_governance.clone()),
            (
                "Paths that do not exist",
                self.broken_references.iter().map(|file| phrase::as_code(file)).collect(),
            ),
        ];
        for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
            text += &format!("\n## {heading}\n\n- {}\n", items.join("\n- "));
        }
        text
    }
}

impl Change for KnowledgeAuditSave {
    const NAME: &'static str = "knowledge_audit_save";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = KnowledgeAuditReport;

    fn plan(&self, vault: &Vault) -> Result<Planned<KnowledgeAuditReport>> {
        require_knowledge(vault)?;
        let report = KnowledgeAudit { note: self.note.clone() }.run(vault)?;
        let mut draft = Draft::new(vault);
        let is_saved_audit = |text: &str| {
            text.starts_with("# Audit of `")
                && text.lines().nth(2).is_some_and(|line| line.starts_with("Rating on "))
        };
        draft.generate(REPORT, &report.markdown(vault), &is_saved_audit)?;
        Ok(Planned::new(draft.finish(format!("save the audit of `{}`", report.path))?, report))
    }
}
