use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::{Span, slice};
use crate::config::secrets::{Action, Secret};
use crate::note::Dialect;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "secret",
    manual: "A note holds what looks like a secret.

The built-in patterns know private keys, the tokens of well-known services and passwords in database URLs, which
are errors; and written-out passwords, API keys, bearer tokens and social security numbers, which are warnings.
Such a warning, or a URL's password, is only information where it is likely an example: on a page of an MkDocs, mdBook or Docusaurus site,
in code that is written for GitHub, after `e.g.`, as a variable's name, in a meeting's address, or in code with a value such as `admin123`.
So is a private key with `...` in it, a token with a part `1234567890`, a URL's password that is its user's name, and the
key id in a signed address. Stand-ins such as `YOUR_KEY` pass. `secrets.patterns` and TARS's guardrails add to the patterns.

The match is redacted in every diagnostic, source line and diff, even where this rule is off.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: None,
    check: Checker::File(check),
};

/// What a value that was made up for an example tends to hold.
const MADE_UP: [&str; 8] = ["123", "abc", "admin", "example", "hunter2", "pass", "secret", "test"];

/// How many characters before a value can call it an example.
const LEAD_IN: usize = 60;

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for Secret { name, action, span, is_loose } in note.vault().config().secrets.find(note.text()) {
        let severity = match action {
            _ if is_loose && is_example(note, &span) => Severity::Info,
            _ if is_shortened_key(note, &span) || guards_nothing(note, &span) => Severity::Info,
            Action::Block => Severity::Error,
            Action::Warn => Severity::Warning,
        };
        let finding = match span.is_empty() {
            true => Finding::whole(format!(
                "the pattern `{name}` is too slow on this note, which was not scanned for it"
            ))
            .help("simplify the pattern"),
            false => Finding::at(span, format!("possible secret: {name}"))
                .help("remove it; if it was real, replace it, since history and backups keep it"),
        };
        findings.push(finding.about(name).graded(severity));
    }
}

/// Whether the value is plainly made up, is its own user's name, or is the public half of a signed address.
fn guards_nothing(note: Note<'_>, span: &Span) -> bool {
    let (before, value) = (slice(note.text(), &(0..span.start)), slice(note.text(), span));
    let user = before.strip_suffix(':').and_then(|before| before.strip_suffix(value));
    value.split(['-', '_']).any(|part| part == "1234567890")
        || user.is_some_and(|before| before.ends_with("://"))
        || ["AWSAccessKeyId=", "X-Amz-Credential="]
            .iter()
            .any(|name| before.strip_suffix(name).is_some_and(|before| before.ends_with(['?', '&', ';'])))
}

/// Whether it opens a private key of which a part is left out, as a manual shows one.
fn is_shortened_key(note: Note<'_>, span: &Span) -> bool {
    let rest = slice(note.text(), &(span.start..note.text().len()));
    let mut parts = rest.strip_prefix("-----BEGIN").unwrap_or_default().split("-----").skip(1);
    parts.next().is_some_and(|body| ["...", ". . .", "…"].iter().any(|gap| body.contains(gap)))
        && parts.next().is_some_and(|closing| closing.starts_with("END"))
}

/// Whether the value is a program's name for one, as in `SecretKey: kilnDoorKey,`.
fn is_variable(note: Note<'_>, span: &Span) -> bool {
    let (text, value) = (note.text(), slice(note.text(), span));
    let (name, after) = (value.trim_end_matches([',', ';', ')']), slice(text, &(span.start..text.len())));
    let mut later_words = name.split(|c: char| c.is_ascii_uppercase()).skip(1).peekable();
    after.strip_prefix(name).is_some_and(|rest| rest.starts_with([',', ';', ')']))
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && later_words.peek().is_some()
        && later_words.all(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase()))
}

/// Whether the value is in a published manual, is called an example, is part of an invitation's address, or is a made-up one in code.
fn is_example(note: Note<'_>, span: &Span) -> bool {
    let (before, value) =
        (slice(note.text(), &(0..span.start)), slice(note.text(), span).to_ascii_lowercase());
    let start = before.char_indices().rev().take(LEAD_IN).take_while(|(_, c)| *c != '\n').last();
    let lead_in = slice(before, &(start.map_or(span.start, |(at, _)| at)..span.start)).to_ascii_lowercase();
    let is_code = note.document().is_in_code(span.start);
    let is_documentation = is_code && note.document().dialect() == Dialect::Common && note.is_for_browsers();
    let is_code = is_code || before.ends_with(['"', '\'', '=']);
    is_documentation
        || is_variable(note, span)
        || (note.site().is_some_and(|site| site.exact_paths) && note.is_published())
        || ["e.g.", "for example", "example:"].iter().any(|words| lead_in.contains(words))
        || lead_in.ends_with("?password=")
        || (is_code && MADE_UP.iter().any(|part| value.contains(part)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn some_values_guard_nothing() {
        let id = ["ASIA", "Q7WK3M9ZP2LD8XRT"].concat();
        let report = |text: &str| {
            crate::testing::check("secret", &format!("--> .obsidian/app.json\n--> a.md\n{text}"))
        };
        let token = ["xoxb", "1234567890", "q7wk3m9zp2ld8xrt"].join("-");
        for text in [
            &format!("https://a.test/b.png?AWSAccessKeyId={id}&Expires=1"),
            "mysql://potter:potter@db",
            &token,
        ] {
            assert!(report(text).contains(" info: "), "{text}");
        }
        assert!(!report("SecretKey: k2DoorHandleBytes,").contains(" warning: "));
        assert!(report("SecretKey: k2Dq7rH4ndl9Byt3s,").contains(" warning: "));
        for text in [&format!("AWSAccessKeyId={id}"), "mysql://mypotter:potter@db"] {
            assert!(report(text).contains(" error: "), "{text}");
        }
    }

    #[test]
    fn a_key_with_a_gap_is_a_sample() {
        let report = |middle: &str| {
            let (half, kind) = ("QUJD".repeat(16), "PRIVATE KEY-----");
            crate::testing::check(
                "secret",
                &format!("--> a.md\n-----BEGIN {kind}\n{half}\n{middle}\n-----END {kind}\nSo..."),
            )
        };
        assert!(
            report(" . . .").starts_with("a.md:1:1 info") && report("QUJD").starts_with("a.md:1:1 error")
        );
    }

    #[test]
    fn a_likely_example_is_only_information() {
        let vault = crate::testing::vault(
            &"
            --> .obsidian/app.json
            --> site/mkdocs.yml
            --> site/docs/login.md
            password: tr0ub4dor, and TOKEN
            --> notes.md
            `password=admin123`
            Choose one, e.g. password: tr0ub4dor
            `password=tr0ub4dor`
            The router's password: admin123
            https://meet.test/j/42?password=9f3b7c1d
            "
            .replace("TOKEN", &format!("glpat-{}", "a1B2".repeat(6))),
        );
        let found = vault.check().diagnostics.into_iter().filter(|found| found.rule == "secret");
        let graded: Vec<_> =
            found.map(|found| format!("{}:{} {}", found.path, found.line, found.severity.name())).collect();
        insta::assert_snapshot!(graded.join("\n"), @"
        notes.md:1 info
        notes.md:2 info
        notes.md:3 warning
        notes.md:4 warning
        notes.md:5 info
        site/docs/login.md:1 info
        site/docs/login.md:1 error
        ");
    }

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
