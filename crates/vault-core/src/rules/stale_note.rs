use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::phrase;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "stale-note",
    manual: "A note has not changed for long, and little leads to it.

Age alone is no fault, so this runs only where the layout or `vaultmd.yaml` states a rule of freshness, or turns it
on. A note is then stale after 30 days with fewer than 2 incoming links (`thresholds.stale_*`). Where the layout has `tiers`,
as TARS has, the note's tier alone decides. The date comes from the frontmatter, else git, else the file's time;
a date that cannot be read never makes a note stale.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Staleness, 1)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, config) = (note.vault(), note.vault().config());
    let limits = &config.thresholds;
    let incoming = note.backlinks().take(limits.stale_links.max(1)).count();
    if !note.has_notes_role()
        || (config.tiers.is_empty() && incoming >= limits.stale_links)
        || note.is_entry_point()
    {
        return;
    }
    // Invalid frontmatter may hide a date, or a tier that never goes stale.
    if note.valid_properties().is_none() && !config.salvage_frontmatter {
        return;
    }
    let Some(modified) = note.modified_roughly() else { return };
    let age = vault.days_since(modified);
    let unchanged = || format!("unchanged for {}", note.age_in_words(modified));
    let finding = match note.tier_limit() {
        Some((tier, days)) if age > days => {
            Finding::whole(format!("{}; a {tier} note is stale after {days}", unchanged()))
        }
        None if config.tiers.is_empty() && age > limits.stale_days => {
            let is_abandoned = incoming == 0 && limits.stale_error_days.is_some_and(|most| age > most);
            let finding =
                Finding::whole(format!("{}, with {}", unchanged(), phrase::count(incoming, "incoming link")));
            finding.graded(if is_abandoned { Severity::Error } else { Severity::Warning })
        }
        _ => return,
    };
    findings.push(finding.help("bring it up to date and connect it, or archive it"));
}

#[cfg(test)]
mod tests {
    #[test]
    fn goes_by_age_and_links_or_by_tier() {
        let notes = [
            ("memory/month.md", "updated: 2031-05-16"),
            ("memory/older.md", "updated: 2031-05-15"),
            ("memory/linked.md", "updated: 2030-01-01\nstaleness: Durable"),
            ("memory/vague.md", "updated: long ago"),
            ("memory/transient.md", "updated: 2031-03-16\nstaleness: transient"),
        ];
        let report = |settings: &str| {
            let files = notes.map(|(path, yaml)| (path, format!("---\n{yaml}\n---\n[[linked]]")));
            crate::testing::findings(
                "stale-note",
                &crate::testing::vault_of(files.into_iter().chain([("vaultmd.yaml", settings.into())])),
            )
        };
        insta::assert_snapshot!(report("thresholds: {stale_error_days: 90}") + &report("layout: tars-v2"), @"
        memory/older.md:1:1 warning: unchanged for 31 days, with 0 incoming links
          help: bring it up to date and connect it, or archive it
        memory/transient.md:1:1 error: unchanged for 91 days, with 0 incoming links
          help: bring it up to date and connect it, or archive it
        memory/transient.md:1:1 warning: unchanged for 91 days; a transient note is stale after 90
          help: bring it up to date and connect it, or archive it
        ");
    }
}
