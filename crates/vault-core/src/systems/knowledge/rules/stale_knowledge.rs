use crate::base::text::phrase;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::staleness::{Changes, Stale};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "stale-knowledge",
    manual: "A knowledge file was last verified long ago, and code in its scope has changed since.

Long ago is more than 60 days for a domain, and 90 for a reference or pattern (`knowledge.stale_days`, or a file's
own limit in `SKILL-LOCAL.md`). Changes are those that git shows, removals included; a file that git does not hold
as it is goes by its own time. Age alone never makes a file stale.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Staleness, 3)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let finding = |Stale { page, days, changed, .. }: Stale<'_>| {
        let message = format!("verified {days} days ago, before changes to {}", phrase::list(&changed, 3));
        let finding = Finding::at(page.note.value_span("last_verified"), message)
            .help("compare it with the code, correct it, and run `vaultmd knowledge verify` on it");
        (page.note.path().to_owned(), finding)
    };
    Changes::of(vault).stale().into_iter().map(finding).collect()
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    #[test]
    fn needs_both_age_and_change() {
        let page = |path: &str, scope: &str, verified: &str| {
            (
                format!(".agents/knowledge/{path}.md"),
                format!("---\nscope: [{scope}]\nlast_verified: {verified}\n---\n"),
            )
        };
        let overrides = "## Active Overrides\n### Health Threshold Overrides\n- `hot.md`: 10 days (busy)\n";
        let mut vault = crate::testing::vault_of([
            page("domains/60-days", "src/", "2031-04-16"),
            page("domains/61-days", "src/", "2031-04-15"),
            page("domains/hot", "src/", "2031-06-01"),
            page("domains/quiet", "lib/", "2030-01-01"),
            page("patterns/61-days", "src/", "2031-04-15"),
            page("decisions/old", "src/", "2030-01-01"),
            (".agents/knowledge/SKILL-LOCAL.md".into(), overrides.into()),
        ]);
        let three_days_ago = UNIX_EPOCH + Duration::from_secs(1_939_000_000);
        vault.set_file("src/a.rs", "", Some(three_days_ago)).unwrap();
        vault.set_file("lib/b.rs", "", Some(UNIX_EPOCH)).unwrap();
        insta::assert_snapshot!(crate::testing::findings("stale-knowledge", &vault), @"
        .agents/knowledge/domains/61-days.md:3:16 warning: verified 61 days ago, before changes to `src/a.rs`
          help: compare it with the code, correct it, and run `vaultmd knowledge verify` on it
        .agents/knowledge/domains/hot.md:3:16 warning: verified 14 days ago, before changes to `src/a.rs`
          help: compare it with the code, correct it, and run `vaultmd knowledge verify` on it
        ");
    }
}
