use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "size-limit",
    manual: "A note has more bytes or lines than its limit.

Any vault may give limits by path pattern. Each has a name, by which `vaultmd.yaml` changes one that the layout
brings, or removes it with `null`. A note is held to every limit that covers it.

```yaml
size_limits:
  prompts: {paths: [AGENTS.md, /prompts], bytes: 8000, lines: 200, help: move the details to docs/}
```",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 17)),
    check: Checker::File(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for measure in note.measures() {
        let Some(excess) = measure.excess() else { continue };
        let raise = || format!("shorten or split it, or raise `size_limits.{}`", measure.name);
        let finding = Finding::whole(format!("it has {excess}"))
            .about(format!("{} {}s", measure.name, measure.unit))
            .graded(measure.limit.severity.unwrap_or(RULE.severity))
            .help(measure.limit.help.clone().unwrap_or_else(raise));
        findings.push(finding);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn holds_any_vault_to_its_limits() {
        let report = crate::testing::check(
            "size-limit",
            "
            --> vaultmd.yaml
            size_limits:
              short: {paths: /a, bytes: 6, lines: 2}
              list: {paths: [list*], bytes: 6, allowance: {entry: '^- ', each: 4, base: 1}, severity: error, help: trim it}
            --> a/fits.md
            éé
            --> a/long.md
            1
            2
            éé
            --> b/free.md
            as long as it likes
            --> list-fits.md
            - a
            - bb
            --> list-long.md
            - a
            - bbb
            ",
        );
        insta::assert_snapshot!(report, @"
        a/long.md:1:1 warning: it has 9 bytes, where the limit is 6
          help: shorten or split it, or raise `size_limits.short`
        a/long.md:1:1 warning: it has 3 lines, where the limit is 2
          help: shorten or split it, or raise `size_limits.short`
        list-long.md:1:1 error: it has 10 bytes, where the limit is 9
          help: trim it
        ");
    }

    #[test]
    fn a_layouts_limit_can_be_changed_or_removed() {
        let report = |limits: &str| {
            let settings = format!("layout: memory-brain\nsize_limits: {{{limits}}}");
            let files = [("vaultmd.yaml", settings), ("CLAUDE.md", "x".repeat(10_001))];
            crate::testing::findings("size-limit", &crate::testing::vault_of(files))
        };
        assert!(report("").contains("10001 bytes, where the limit is 10000"));
        assert_eq!(report("instructions: {bytes: 10001}") + &report("instructions: null"), "");
    }
}
