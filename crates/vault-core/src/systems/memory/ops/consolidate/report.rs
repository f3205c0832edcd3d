//! The two reports of a run: Markdown for people, and JSON for the platform that hosts the agent.

use serde_json::json;

use super::Run;
use super::assessment::{Assessment, heartbeat, integrity, is_since};
use crate::Result;
use crate::base::text::phrase::{as_code, as_markdown_text, count};
use crate::base::text::{path, phrase};
use crate::systems::memory::format::registry::Status;
use crate::systems::memory::format::{
    Brain, LEARNINGS, Ledger, MISTAKES, PREFERENCES, REGISTRY, SUMMARY, TIERS, TODAY,
};
use crate::vault::Note;

/// What the JSON report's lists may hold.
const MOST_REMARKS: usize = 5;
const LONGEST_REMARK: usize = 199;

/// Today's first report, its second, and so on, without their endings. A report is never edited.
fn names(brain: Brain<'_>) -> impl Iterator<Item = String> {
    let first = path::join(&brain.settings.reports, &format!("{}-memory-consolidation", brain.today()));
    (1..).map(move |number| if number == 1 { first.clone() } else { format!("{first}-{number}") })
}

/// Whether today's latest report still tells the truth about the keys.
pub(super) fn is_current(ledger: &Ledger<'_>) -> bool {
    let reports = names(ledger.brain).map_while(|name| ledger.brain.vault.file_at(&format!("{name}.md")));
    reports.last().is_some_and(|report| {
        standing(ledger).iter().all(|line| report.text().contains(&as_markdown_text(line)))
    })
}

fn verdict(fault: Option<&String>, otherwise: &str) -> String {
    fault.map_or_else(|| format!("✅ {otherwise}"), |fault| format!("❌ {fault}"))
}

/// The lines of the audit that do not depend on what this run did.
fn standing(ledger: &Ledger<'_>) -> Vec<String> {
    let with = |status| ledger.registry.distinct().filter(|row| row.status == status).count();
    let [presence, sequence] = integrity(ledger);
    vec![
        format!("Total keys: {}", ledger.registry.distinct().count()),
        format!(
            "ACTIVE: {}, OBSOLETE: {}, REMOVED: {}",
            with(Status::Active),
            with(Status::Obsolete),
            with(Status::Removed)
        ),
        format!("Awaiting promotion: {}", ledger.unpromoted().count()),
        format!("Integrity: {}", verdict(presence.as_ref(), "every ACTIVE key is in a note")),
        format!("Sequence: {}", verdict(sequence.as_ref(), "no gaps or repeats")),
    ]
}

fn tally(label: &str, keys: &[String]) -> String {
    let listed = if keys.is_empty() { String::new() } else { format!(" ({})", keys.join(", ")) };
    format!("{label}: {}{listed}", keys.len())
}

/// A section of bullets, in which only code spans are markup.
fn section(title: &str, lines: impl IntoIterator<Item = String>, otherwise: &str) -> String {
    let lines: String = lines.into_iter().map(|line| format!("- {}\n", as_markdown_text(&line))).collect();
    if lines.is_empty() {
        format!("\n## {title}\n\n{otherwise}\n")
    } else {
        format!("\n## {title}\n\n{lines}")
    }
}

fn metrics(brain: Brain<'_>) -> String {
    let own = [SUMMARY, LEARNINGS, REGISTRY, PREFERENCES, MISTAKES, TODAY].map(|name| brain.note(name));
    let notes = [brain.vault.file_at(&brain.settings.instructions)].into_iter().chain(own).flatten();
    let row = |note: Note<'_>| {
        let most =
            note.measures().iter().filter(|measure| measure.unit == "byte").map(|measure| measure.most).min();
        let size = note.byte_count();
        let status = most.map_or("—", |most| if size > most { ":warning:" } else { ":white_check_mark:" });
        let most = most.map_or("—".into(), |most| most.to_string());
        format!("| {} | {size} | {most} | {status} |\n", path::file_name(note.path()))
    };
    let table = "| File | Size (bytes) | Threshold | Status |\n|---|---|---|---|\n";
    format!("\n## Memory Metrics\n\n{table}{}", notes.map(row).collect::<String>())
}

impl Run<'_> {
    fn happenings(&self) -> Vec<String> {
        let details = &self.details;
        let told = [
            (details.archived.len(), "Archived TODAY.md in", "daily log"),
            (details.new_keys.len(), "Registered", "key"),
            (details.removed_keys.len(), "Archived the entries of", "obsolete key"),
            (details.retired.len(), "Retired", "old log"),
            (details.kept.len(), "Held back", "old log"),
        ];
        let told = told.iter().filter(|(number, ..)| *number > 0);
        told.map(|(number, what, noun)| format!("{what} {}", count(*number, noun))).collect()
    }

    fn open_decisions(&self) -> Vec<String> {
        let keys = phrase::list(self.details.promotions.iter().map(|open| &open.key), 10);
        let promotions = (!keys.is_empty()).then(|| format!("Promote {keys}, or mark them obsolete"));
        let reviews =
            self.details.reviews.iter().map(|review| format!("{}: {}", as_code(&review.path), review.reason));
        promotions.into_iter().chain(reviews).collect()
    }

    fn kept_logs(&self) -> Vec<String> {
        self.details.kept.iter().map(|log| format!("Kept {}: {}", as_code(&log.path), log.reason)).collect()
    }

    fn promotion_lines(&self, ledger: &Ledger<'_>) -> Vec<String> {
        let recent = ledger.origins().filter(|(_, entry)| self.is_unread(entry.log));
        let landed = recent.filter_map(|(key, entry)| {
            Some(format!(
                "{key}: {} → {} (VERIFIED)",
                entry.description(),
                as_code(ledger.homes(key).next()?)
            ))
        });
        let waiting =
            self.details.promotions.iter().map(|open| format!("{}: {} (PENDING)", open.key, open.text));
        landed.chain(waiting).collect()
    }

    fn markdown(
        &self,
        ledger: &Ledger<'_>,
        assessment: &Assessment,
        critiques: &[String],
        changed: &[String],
    ) -> String {
        let (brain, details) = (ledger.brain, &self.details);
        let obsolete = ledger.registry.distinct().filter(|row| row.status == Status::Obsolete);
        let obsoleted = obsolete.filter(|row| row.obsoleted >= self.last).map(|row| row.key.to_string());
        let obsoleted = tally("Obsoleted this cycle", &obsoleted.collect::<Vec<_>>());
        let is_semantic = |path: &str| brain.name(path).starts_with("semantic/");
        let flagged = |kind: &str| {
            details.reviews.iter().filter(|review| review.kind == kind && is_semantic(&review.path)).count()
        };
        let semantic = [
            format!("Files scanned: {}", brain.notes_in("semantic").count()),
            format!("Stale: {}", flagged("stale")),
            format!("Oversized: {}", flagged("oversized")),
        ];
        // Schedulers read the word "Updated" here as "something was promoted".
        let tiers = TIERS.map(|tier| {
            match brain.notes_in(tier).filter(|note| is_since(note.modified_roughly(), self.last)).count() {
                0 => format!("{tier}: no change"),
                notes => format!("{tier}: Updated ({})", count(notes, "note")),
            }
        });
        let of_logs = assessment
            .criteria
            .iter()
            .filter(|criterion| ["daily-", "at-"].iter().any(|start| criterion.id.starts_with(start)));
        let compliance = of_logs
            .map(|criterion| format!("{}: {}", criterion.id, verdict(criterion.fault.as_ref(), "passes")));
        let (logged, worked) = assessment.coverage;
        let unread = format!(
            "⚠️ Untagged lines were not judged; {} left to read",
            count(details.logs_to_read.len(), "log")
        );
        let retired =
            details.retired.iter().map(|log| format!("{} → {}", as_code(&log.from), as_code(&log.to)));
        let archived = details.archived.iter().map(|log| format!("{TODAY} → {}", as_code(log)));
        let audit = standing(ledger)
            .into_iter()
            .chain([tally("New this cycle", &details.new_keys), obsoleted.clone()]);
        [
            format!("# Maintenance Report: memory-consolidation\n\ndate: {}\ntrigger: auto\n", brain.today()),
            section("What happened", self.happenings(), "There was nothing to archive or register."),
            section("Changes", archived.chain(retired), "No log moved."),
            section("Decisions", self.kept_logs().into_iter().chain(self.open_decisions()), "None is open."),
            section("Consequences", [unread], ""),
            section("[MEM] Promotions", self.promotion_lines(ledger), "No [MEM] tags found."),
            section("[MEM] Lifecycle", [obsoleted, tally("Removed", &details.removed_keys)], ""),
            section("Semantic Lifecycle", semantic, ""),
            section("Tier Coverage", tiers, ""),
            section("MEM Audit", audit, ""),
            metrics(brain),
            section(
                "Daily Log Compliance",
                compliance.chain([format!("Logged {logged} of {}", count(worked, "working day"))]),
                "",
            ),
            section(
                "Self-critique",
                critiques.iter().map(|line| line.trim_start_matches("[self-critique] ").to_owned()),
                "",
            ),
            section("Files changed", changed.iter().map(|path| as_code(path)), ""),
        ]
        .concat()
    }

    pub(super) fn write_reports(
        &mut self,
        ledger: &Ledger<'_>,
        assessment: &Assessment,
        critique: Option<&str>,
    ) -> Result<()> {
        let (brain, before) = (ledger.brain, self.before.vault);
        let mut pairs = names(brain).map(|name| ["md", "json"].map(|ending| format!("{name}.{ending}")));
        let pair = pairs.find(|pair| !pair.iter().any(|path| before.exists(path))).unwrap_or_default();
        let mut changed = [self.changed(), pair.to_vec()].concat();
        changed.sort();
        let created = changed.iter().filter(|path| !before.is_file(path)).count();
        let moved = changed.iter().filter(|path| before.is_file(path) && !brain.vault.is_file(path)).count();
        let critiques = assessment.critiques(brain, critique);
        let has_critique = critique.is_some_and(|own| !own.trim().is_empty())
            || assessment.criteria.iter().any(|criterion| criterion.fault.is_some());
        self.details.self_assessment.insert("process-self-critique".into(), has_critique);
        let head = before.source().and_then(|source| source.head_commit());
        let remarks = |lines: &[String]| {
            Vec::from_iter(lines.iter().take(MOST_REMARKS).map(|line| phrase::shorten(line, LONGEST_REMARK)))
        };
        let data = json!({
            "operationType": "consolidation",
            "operationCounts": {"created": created, "modified": changed.len() - created - moved, "deleted": moved},
            "filesChanged": changed,
            "decisions": remarks(&[self.happenings(), self.kept_logs()].concat()),
            "observations": remarks(&standing(ledger)),
            "recommendations": remarks(&self.open_decisions()),
            "processImprovements": remarks(&critiques),
            "selfAssessment": self.details.self_assessment,
            "heartbeatStatus": heartbeat(brain),
            "reflectionStatus": assessment.reflection,
            "brainCommitSha": head,
        });
        let page = self.markdown(ledger, assessment, &critiques, &changed);
        let [markdown, json] = &pair;
        self.draft.create(markdown, format!("{page}\nCommit: {}\n", head.as_deref().unwrap_or("none")))?;
        self.draft.create(json, format!("{data:#}\n"))?;
        self.details.reports = pair.into();
        Ok(())
    }
}
