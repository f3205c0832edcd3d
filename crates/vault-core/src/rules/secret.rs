use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::config::secrets::{Action, Secret};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "secret",
    manual: "A note holds what looks like a secret.

The built-in patterns know private keys, the tokens of well-known services and passwords in database URLs, which
are errors; and written-out passwords, API keys, bearer tokens and social security numbers, which are warnings.
Stand-ins such as `YOUR_KEY` pass. `secrets.patterns` and TARS's guardrails add to them.

The match is redacted in every diagnostic, source line and diff, even where this rule is off.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::File(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for Secret { name, action, span } in note.vault().config().secrets.find(note.text()) {
        let finding = match span.is_empty() {
            true => Finding::whole(format!(
                "the pattern `{name}` is too slow on this note, which was not scanned for it"
            ))
            .help("simplify the pattern"),
            false => Finding::at(span, format!("possible secret: {name}"))
                .help("remove it; if it was real, replace it, since history and backups keep it"),
        };
        findings.push(finding.about(name).graded(if action == Action::Block {
            Severity::Error
        } else {
            Severity::Warning
        }));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn is_redacted_from_other_rules_too() {
        let vault = crate::testing::vault(
            r"
        --> vaultmd.yaml
        secrets: {patterns: {locker: {pattern: '(?<=code: )\d{6}'}}}
        schemas: {all: {fields: {code: {type: text}}}}
        --> README.md
        ---
        code: 481516
        ---
        [[gone]] password: tr0ub4dor
        ",
        );
        let report = vault.check();
        let excerpts: Vec<_> =
            report.diagnostics.iter().map(|diagnostic| vault.excerpt(diagnostic)).collect();
        let everything = format!("{report:?} {excerpts:?}");
        assert!(!everything.contains("481516") && !everything.contains("tr0ub"), "{everything}");
        assert_eq!(report.diagnostics.len(), 4);
        insta::assert_snapshot!(crate::testing::findings("secret", &vault), @"
        README.md:2:7 error: possible secret: locker
          help: remove it; if it was real, replace it, since history and backups keep it
        README.md:4:20 warning: possible secret: password
          help: remove it; if it was real, replace it, since history and backups keep it
        ");
    }
}
