//! `knowledge audit`: how complete, lean and safe an `AGENTS.md` is.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use regex::Regex;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{LAYOUTS, require_knowledge};
use crate::base::text::lines::{Locator, lines_from};
use crate::base::text::{merged, phrase, slice};
use crate::edit::{Draft, Replacement};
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
const DIRECTIVE: &str = r"\b(?:DO NOT|NEVER|ALWAYS|MUST)\b";
/// A line or section that warns against a command does not tell anyone to run it.
const WARNING: &str = r"(?i)\b(?:never|not|don.t|avoid|forbidden|anti-?patterns?)\b";
const DESTRUCTIVE: &str = "destructive command";
const RISKS: [(&str, &str); 4] = [
    (
        "secret",
        r#"(?:API_KEY|SECRET|PASSWORD|TOKEN) *[:=] *["']?(?:[0-9]*[A-Za-z+/_-]+[0-9]|[0-9]+[A-Za-z]{2}|[0-9]{6})"#,
    ),
    ("machine path", r#"(?:^|[\s`"'(=:])(?:/(?:home|Users)/\w[\w.-]*|/root/|[A-Z]:\\Users\\\w)"#),
    (
        "internal address",
        r"(?:://|@)[\w.-]+\.(?:internal|corp|lan|intranet)\b|\b[\w-]+\.[\w-]+\.internal(?:[^\w.]|$)",
    ),
    (
        DESTRUCTIVE,
        r#"rm -(?:rf|fr) +(?:/|~/?|\$HOME/?|\*|/\*)(?:[\s`"']|$)|git push .*(?:--force|-f)(?:[\s`]|$)|git reset --hard|DROP (?:DATABASE|TABLE)|chmod -R 777|mkfs\."#,
    ),
];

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

fn matcher(pattern: &str) -> impl Fn(&str) -> bool + use<> {
    let regex = Regex::new(pattern).ok();
    move |line| regex.as_ref().is_some_and(|regex| regex.is_match(line))
}

/// Those below the title.
fn sections(document: &Document) -> impl Iterator<Item = &Section> {
    document.sections().iter().filter(|section| section.level > 1)
}

fn risks(note: Note<'_>) -> Vec<KnowledgeRisk> {
    let (locator, warns) = (Locator::new(note.text()), matcher(WARNING));
    let secrets = note.vault().config().secrets.find(note.text());
    let mut found: BTreeSet<_> =
        secrets.iter().map(|secret| (locator.line(secret.span.start), "secret")).collect();
    let patterns = RISKS.map(|(kind, pattern)| (kind, matcher(pattern)));
    let document = note.document();
    let warning = sections(document).filter(|section| warns(document.slice(&section.title)));
    let warning = merged(warning.map(|section| section.span.clone()).collect());
    for (number, span) in (1..).zip(lines_from(note.text(), 0)) {
        let (line, section_warns) = (document.slice(&span), covered(&warning, span.start));
        let fitting = patterns
            .iter()
            .filter(|(kind, fits)| fits(line) && !(*kind == DESTRUCTIVE && (section_warns || warns(line))));
        found.extend(fitting.map(|(kind, _)| (number, *kind)));
        let mut numbers = line.split(|c: char| !c.is_alphanumeric() && c != '.');
        if numbers.any(|word| {
            word.trim_end_matches('.').parse().is_ok_and(|address: Ipv4Addr| address.is_private())
        }) {
            found.insert((number, "internal address"));
        }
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
            pointers(note, &(0..text.len())).into_iter().map(|found| found.source).collect();
        let broken = references.iter().filter(|file| citation::is_gone(note, file));
        let is_directive = matcher(DIRECTIVE);
        let directives = lines.iter().filter(|line| is_directive(line)).count();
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
        match vault.is_file(REPORT) {
            true => draft.edit(
                REPORT,
                vec![Replacement::new(0..vault.editable(REPORT)?.text.len(), report.markdown(vault))],
            ),
            false => draft.create(REPORT, report.markdown(vault)),
        }?;
        Ok(Planned::new(draft.finish(format!("save the audit of `{}`", report.path)), report))
    }
}
