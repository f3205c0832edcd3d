use rustc_hash::FxHashMap;

use crate::Severity;
use crate::base::text::lines::lines_from;
use crate::base::text::{path, phrase};
use crate::config::Role;
use crate::edit::Replacement;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::systems::knowledge::format::citation::Citation;
use crate::systems::knowledge::format::{citation, project};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-citation",
    manual: "A `[source: file:line]`, or an item of `sources`, names a file or line that no longer exists.

A vanished file is an error. A line past the file's end is a warning, as is anything in the inbox. The path may
start at the project's root, the note or `.agents/knowledge`, or be the end of a longer one.

Sources that are not clearly paths pass: commits, tests, settings, addresses. So do files that git ignores, and
history: the archive, absorbed entries, superseded decisions and a `Correction History` section.",
    severity: Severity::Error,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Links, 7)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, mut lengths) = (note.vault(), FxHashMap::default());
    for Citation { source, span, line, .. } in
        citation::current(note).into_iter().filter(|cited| cited.is_path)
    {
        if citation::is_gone(note, &source) {
            let is_literal = note.document().slice(&span) == source;
            let finding = Finding::at(span.clone(), format!("the source `{source}` does not exist"))
                .graded(if note.role() == Role::Inbox { Severity::Warning } else { Severity::Error })
                .about(&source);
            findings.push(match vault.renamed(path::stem(&source)).map(Note::path) {
                Some(new) => finding
                    .help(format!("git shows that it was renamed to `{new}`"))
                    .suggested_fix(format!("cite `{new}`"), is_literal.then(|| Replacement::new(span, new))),
                None => finding.help("check whether the claim still holds, and cite where it does now"),
            });
        } else if let Some(line) = line {
            // Of several files that the name fits, any may be meant.
            let longest = || {
                let length = |file: &String| Some(lines_from(&project::text(vault, file)?, 0).count());
                citation::resolve(note, &source)
                    .iter()
                    .map(length)
                    .collect::<Option<Vec<_>>>()?
                    .into_iter()
                    .max()
            };
            if let Some(length) =
                lengths.entry(source.clone()).or_insert_with(longest).filter(|most| line > *most)
            {
                let message =
                    format!("`{source}` has no line {line}, only {}", phrase::count(length, "line"));
                let finding = Finding::at(span, message).graded(Severity::Warning).about(&source);
                findings.push(finding.help("the code has moved; check the claim, and cite its new line"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn looks_only_for_what_is_clearly_a_path() {
        let report = crate::testing::check(
            "broken-citation",
            "
            --> .gitignore
            .env
            --> src/app/[id]/a page.ts
            one
            --> src/cache.py
            one
            two
            --> README.md
            [source: gone.py:1] is not knowledge.
            --> .agents/knowledge/archive/2031-01.md
            [source: gone.py:1]
            --> .agents/knowledge/inbox/2031-05.md
            ## 2031-05-01 10:00 — Done with
            - [source: gone.py:1]
            <!-- absorbed into domains/cache.md on 2031-05-02 -->
            ## 2031-05-03 10:00 — Waiting
            - [source: gone.py:1]
            --> .agents/knowledge/domains/cache.md
            ---
            sources: [src/cache.py, \"lib/old.py\", inbox/2031-01.md, team chat]
            ---
            [source: src/cache.py:2] [source: cache.py:1-2, 2] [source: `src/cache.py#L2`] [source: src/*.py]
            [source: src/app/[id]/a page.ts:1] [source: src\\cache.py::evict] [source: .env:3] [source: src/]
            [source: init scan] [source: 4f2a9c1] [source: cache.ttl] [source: Node.js docs] [source: origin/main]
            [source: https://example.com/a.html] [source: example.com/a.html] [source: localhost:8080]
            [source: /etc/hosts:1] [source: {file:line}] `[source: gone.py:1]`
            [Source: src/cache.py:2-3; src/gone.py:7 (the lock)] [source: Makefile:4]
            ## Correction History
            - [source: gone.py:1]
            ",
        );
        insta::assert_snapshot!(report, @"
        .agents/knowledge/domains/cache.md:2:26 error: the source `lib/old.py` does not exist
          help: check whether the claim still holds, and cite where it does now
        .agents/knowledge/domains/cache.md:9:10 warning: `src/cache.py` has no line 3, only 2 lines
          help: the code has moved; check the claim, and cite its new line
        .agents/knowledge/domains/cache.md:9:28 error: the source `src/gone.py` does not exist
          help: check whether the claim still holds, and cite where it does now
        .agents/knowledge/domains/cache.md:9:63 error: the source `Makefile` does not exist
          help: check whether the claim still holds, and cite where it does now
        .agents/knowledge/inbox/2031-05.md:5:12 warning: the source `gone.py` does not exist
          help: check whether the claim still holds, and cite where it does now
        ");
    }
}
