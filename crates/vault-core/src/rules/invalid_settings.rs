use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::text::lines::line_end;
use crate::config::SettingsProblem;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "invalid-settings",
    manual: "A file that another tool keeps, and that vaultmd takes settings from, cannot be used.

Examples are a template's `_schema` block, TARS's `schemas.yaml` and `guardrails.yaml`, and Obsidian's
`types.json`. The checks that it would have set up do not run until it is mended. A fault in `vaultmd.yaml`
itself stops the run instead.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 3)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let finding = |SettingsProblem { path, offset, message }: &SettingsProblem| {
        let text = vault.document_at(path).and_then(Result::ok).filter(|_| *offset > 0);
        let span = text.map_or(0..0, |document| *offset..line_end(&document.text, *offset));
        (
            path.clone(),
            Finding::at(span, format!("these settings cannot be used: {message}"))
                .help("the checks that they set up are off until this is mended"),
        )
    };
    vault.settings_problems().iter().map(finding).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn reports_what_disables_a_check() {
        let report = crate::testing::check(
            "invalid-settings",
            r#"
            --> _system/schemas.yaml
            person:
              required_tags: [tars/person
            --> _system/guardrails.yaml
            block_patterns:
              - {name: open, pattern: "(unclosed"}
            "#,
        );
        insta::assert_snapshot!(report, @"
        _system/guardrails.yaml:1:1 error: these settings cannot be used: `(unclosed` is not a valid pattern: Parsing error at position 9: Opening parenthesis without closing parenthesis
          help: the checks that they set up are off until this is mended
        _system/schemas.yaml:3:1 error: these settings cannot be used: a `[` list is not closed, or lacks a comma
          help: the checks that they set up are off until this is mended
        ");
    }
}
