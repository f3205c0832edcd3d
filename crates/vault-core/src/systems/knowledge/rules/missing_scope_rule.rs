use crate::Severity;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{KnowledgeKind, Page};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "missing-scope-rule",
    manual: "A domain file has a scope, but no rule in `.agents/rules`.

The rule is what makes an agent read the domain before it changes code in that scope.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Orphans, 4)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let domain =
        Page::of(note).filter(|page| page.kind == KnowledgeKind::Domain && !page.scopes().is_empty());
    if let Some(rule) = domain.map(Page::rule_path).filter(|rule| !note.vault().exists(rule)) {
        findings.push(
            Finding::whole(format!("it has no rule at `{rule}`"))
                .help("`vaultmd knowledge evolve` writes it"),
        );
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_domain_with_a_scope_needs_one() {
        let scoped = "---\nscope: [src/]\n---\n";
        let vault = crate::testing::vault_of([
            (".agents/knowledge/domains/ruled.md", scoped),
            (".agents/rules/ruled-knowledge.md", ""),
            (".agents/knowledge/domains/web/unruled.md", scoped),
            (".agents/knowledge/domains/unscoped.md", ""),
            (".agents/knowledge/patterns/pattern.md", scoped),
        ]);
        insta::assert_snapshot!(crate::testing::findings("missing-scope-rule", &vault), @"
        .agents/knowledge/domains/web/unruled.md:1:1 warning: it has no rule at `.agents/rules/web-unruled-knowledge.md`
          help: `vaultmd knowledge evolve` writes it
        ");
    }
}
