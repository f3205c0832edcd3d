use crate::base::text::phrase;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{INSTRUCTIONS, instructions};
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "disconnected-knowledge",
    manual: "`AGENTS.md` is missing, or does not tell agents to keep the project's knowledge.

It needs a `POST-TASK CHECKLIST`, `SELF-EVOLUTION RULES` and a mention of `.agents/knowledge`. Without them no
agent reads the knowledge or adds to it.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Orphans, 5)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let finding = match instructions::missing_ties(vault).as_slice() {
        [] => return Vec::new(),
        _ if !vault.is_file(INSTRUCTIONS) => {
            Finding::whole("the project has no such file").help("`vaultmd knowledge init` writes one")
        }
        missing => Finding::whole(format!("it lacks {}", phrase::list(missing, 3)))
            .help("`vaultmd knowledge init --augment` appends what is missing"),
    };
    vec![(INSTRUCTIONS.to_owned(), finding)]
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_what_is_missing() {
        let report = |fixture| crate::testing::check("disconnected-knowledge", fixture);
        let found = ["--> a.md", "--> AGENTS.md\n## Post-Task Checklist"].map(report).concat();
        insta::assert_snapshot!(found, @"
        AGENTS.md:1:1 error: the project has no such file
          help: `vaultmd knowledge init` writes one
        AGENTS.md:1:1 error: it lacks `SELF-EVOLUTION RULES`, `.agents/knowledge`
          help: `vaultmd knowledge init --augment` appends what is missing
        ");
    }
}
