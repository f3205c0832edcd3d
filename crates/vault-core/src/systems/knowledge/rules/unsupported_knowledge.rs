use crate::Severity;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::{KnowledgeConfidence, KnowledgeKind, Page, section};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unsupported-knowledge",
    manual: "A knowledge file claims more than its evidence carries.

It cites nothing, or is `verified` or `canonical` on a single source. A domain with nothing under `Verified Facts`
is only information. Decisions need no sources.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Schema, 16)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let page = Page::of(note).filter(|page| page.kind != KnowledgeKind::Decision);
    let Some(page) = page.filter(|_| note.valid_properties().is_some()) else { return };
    match (page.sources().len(), page.confidence()) {
        (0, _) => findings.push(
            Finding::whole("it cites no source")
                .help("add `[source: file:line]` to its claims, or fill `sources`"),
        ),
        (1, level) if level > KnowledgeConfidence::Observed => findings.push(
            Finding::at(note.value_span("confidence"), format!("it is {} on a single source", level.name()))
                .help("cite a second one, or lower it to `observed`"),
        ),
        _ => {}
    }
    let document = note.document();
    let has_facts =
        section::all(document, "verified facts").any(|facts| section::has_content(document, &facts));
    if page.kind == KnowledgeKind::Domain && !has_facts {
        let finding = Finding::whole("it has no verified facts").graded(Severity::Info);
        findings.push(finding.help("check its claims against the code, and list those that hold"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn weighs_confidence_against_sources() {
        let report = crate::testing::check(
            "unsupported-knowledge",
            "
            --> .agents/knowledge/domains/bare.md
            ## Verified Facts
            - TODO
            --> .agents/knowledge/domains/sound.md
            ---
            confidence: verified
            sources: [a.rs]
            ---
            ## Verified Facts
            - It holds. [source: b.rs:1]
            --> .agents/knowledge/patterns/bold.md
            ---
            confidence: verified
            sources: [a.rs]
            ---
            [source: a.rs:1,9]
            --> .agents/knowledge/decisions/adr.md
            --> .agents/knowledge/reference/agents-audit.md
            ",
        );
        insta::assert_snapshot!(report, @"
        .agents/knowledge/domains/bare.md:1:1 warning: it cites no source
          help: add `[source: file:line]` to its claims, or fill `sources`
        .agents/knowledge/domains/bare.md:1:1 info: it has no verified facts
          help: check its claims against the code, and list those that hold
        .agents/knowledge/patterns/bold.md:2:13 warning: it is verified on a single source
          help: cite a second one, or lower it to `observed`
        ");
    }
}
