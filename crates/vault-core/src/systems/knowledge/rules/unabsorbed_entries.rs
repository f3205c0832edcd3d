use crate::base::text::phrase;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::inbox;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "unabsorbed-entries",
    manual: "More than 10 entries wait in the inbox of `.agents/knowledge` (`knowledge.inbox_max`).

Absorbed entries and a hook's reminders do not count. The finding stands at the first that waits.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Throughput, 2)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let waiting = inbox::waiting(vault);
    let first = waiting.first().filter(|_| waiting.len() > vault.config().knowledge.inbox_max);
    Vec::from_iter(first.map(|first| {
        let message = format!("the inbox holds {} to absorb", phrase::count(waiting.len(), "entry"));
        let finding = Finding::at(first.span.start..first.span.start + "##".len(), message);
        (first.file.path().to_owned(), finding.help("`vaultmd knowledge evolve` groups them by theme"))
    }))
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_only_what_waits() {
        let report = |waiting: usize| {
            let done = "## Old\n<!-- absorbed into domains/a.md on 2031-06-01 -->\n## 2031-06-01 09:00 — Session ended\n";
            let text = format!("{done}{}", "##\u{A0}New\n```\n## code\n```\n".repeat(waiting));
            let vault = crate::testing::vault_of([(".agents/knowledge/inbox/2031-06.md", text)]);
            crate::testing::findings("unabsorbed-entries", &vault)
        };
        insta::assert_snapshot!(report(10) + &report(11), @"
        .agents/knowledge/inbox/2031-06.md:4:1 warning: the inbox holds 11 entries to absorb
          help: `vaultmd knowledge evolve` groups them by theme
        ");
    }
}
