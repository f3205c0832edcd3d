use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::Span;
use crate::base::text::lines::{Locator, line_end, line_start};
use crate::base::yaml::outline::{Entry, Scalar, Style};
use crate::base::yaml::{Problem, ProblemKind, scalar_text};
use crate::edit::{Replacement, spliced};
use crate::note::Document;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "invalid-frontmatter",
    manual: "The frontmatter is not valid YAML, or gives a key twice.

Obsidian then shows no properties at all. The note is reported once, for the first fault, and sets off no
findings about missing fields; its body and the links in its frontmatter are still read. Template placeholders
such as `{{date}}` are not faults.

Where a line of prose holds `: `, and quoting it is all that the block needs, the fix is safe.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 4)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (document, text) = (note.document(), note.text());
    let Some(problem) = document.frontmatter().problem.as_deref() else { return };
    let invalid = |span: Span, cause: &str| Finding::at(span, format!("invalid frontmatter: {cause}"));
    let rest_of_line = problem.offset..line_end(text, problem.offset);
    findings.push(match &problem.kind {
        // GitHub shows it as text between two rules.
        ProblemKind::Text
            if note.site().is_none() && note.is_for_browsers() && note.vault().lacks_wikilinks() =>
        {
            return;
        }
        ProblemKind::Limit => {
            invalid(rest_of_line, &problem.message).help("simplify it, or raise the limit in vaultmd.yaml")
        }
        _ if document.has_plain_frontmatter() => return,
        ProblemKind::DuplicateKey(key) => {
            let (first, second) =
                duplicates(document, key, problem).unwrap_or((rest_of_line.clone(), rest_of_line));
            let help =
                format!("it is also on line {}; keep one of them", Locator::new(text).line(first.start));
            invalid(second, &problem.message).about(key).help(help)
        }
        ProblemKind::Syntax if document.frontmatter().block.is_none() => {
            invalid(rest_of_line, &problem.message).help("end the properties with a line `---`")
        }
        ProblemKind::Syntax | ProblemKind::Text => {
            let entries = document.frontmatter().entries(text);
            let entry = entries.iter().rfind(|entry| entry.key.span.start <= problem.offset);
            match entry.and_then(|entry| explain(document, entry, problem)) {
                Some((span, cause, help)) => invalid(span, &cause)
                    .help(help)
                    .safe_fix("put the value in quotes", quoting(document, &entries)),
                None => invalid(rest_of_line, &problem.message)
                    .help("check the quotes, brackets and indentation at and above this line"),
            }
        }
    });
}

/// Where the first two of a repeated key stand.
fn duplicates(document: &Document, key: &str, problem: &Problem) -> Option<(Span, Span)> {
    let text = &document.text;
    let column = |span: &Span| span.start - line_start(text, span.start);
    let keys = document
        .frontmatter()
        .entries(text)
        .into_iter()
        .flat_map(|entry| std::iter::once(entry.key).chain(entry.scalars));
    let mut spans: Vec<_> = keys
        .filter(|scalar| scalar.is_key && scalar.span.start >= problem.offset && scalar.text(text) == key)
        .map(|scalar| scalar.span)
        .collect();
    // The error points at the start of the mapping, whose keys all stand in that column.
    let aligned: Vec<_> =
        spans.iter().filter(|span| column(span) == column(&(problem.offset..0))).cloned().collect();
    if aligned.len() > 1 {
        spans = aligned;
    }
    Some((spans.first()?.clone(), spans.get(1)?.clone()))
}

/// The common slips, in a writer's words: the place, the cause and the remedy.
fn explain(document: &Document, entry: &Entry, problem: &Problem) -> Option<(Span, String, &'static str)> {
    let text = &document.text;
    let line = line_start(text, problem.offset)..line_end(text, problem.offset);
    if document.slice(&line).trim_start_matches(' ').starts_with('\t') {
        return Some((line, "a line is indented with a tab".into(), "indent with spaces"));
    }
    let key = entry.key.text(text);
    let at_fault = entry.values().find(|scalar| scalar.span.contains(&problem.offset));
    let span = at_fault.map_or(entry.value.clone(), |scalar| scalar.span.clone());
    let (raw, whole) = (document.slice(&span), document.slice(&entry.value));
    let style = at_fault.map(|scalar| scalar.style);
    let is_cut_short = |scalar: &&Scalar| {
        let is_quoted = matches!(scalar.style, Style::SingleQuoted | Style::DoubleQuoted);
        is_quoted
            && scalar.brackets == 0
            && scalar.span.start >= line.start
            && scalar.span.end <= problem.offset
    };
    let quote = "put the value in double quotes";
    let (cause, help) = if whole.trim_start_matches(['-', ' ', '!']).starts_with("[[") {
        (
            "has links without quotes".into(),
            "write each link in quotes, several as a list: [\"[[A]]\", \"[[B]]\"]",
        )
    } else if style == Some(Style::DoubleQuoted) && problem.message.contains("escape") {
        ("has a backslash within double quotes".into(), "double the backslash, or use single quotes")
    } else if let Some(quoted) = entry.values().find(is_cut_short) {
        return Some((
            quoted.span.start..line.end,
            format!("the value of `{key}` goes on after its closing quote"),
            "quote the whole value, and escape the quotes within it",
        ));
    } else if let Some(first) =
        raw.chars().next().filter(|first| style == Some(Style::Plain) && "@`%*".contains(*first))
    {
        let shown = if first == '`' { "a backtick".into() } else { format!("`{first}`") };
        (format!("starts with {shown}, which YAML reserves"), quote)
    } else if style == Some(Style::Plain) && has_colon(raw) && !raw.contains('\n') {
        ("holds `: ` without quotes".into(), quote)
    } else {
        return None;
    };
    Some((span, format!("the value of `{key}` {cause}"), help))
}

fn has_colon(raw: &str) -> bool {
    raw.contains(": ") || raw.ends_with(':')
}

/// Quotes for each one-line value that can only have been meant as text, if that makes the block valid.
fn quoting(document: &Document, entries: &[Entry]) -> Vec<Replacement> {
    let text = &document.text;
    let scalars = entries
        .iter()
        .flat_map(Entry::values)
        .filter(|scalar| scalar.style == Style::Plain && scalar.brackets == 0);
    let quote = |span: &Span| {
        let raw = document.slice(span);
        // After ` #` there may be a comment, or more of the text.
        let ends_line = text[span.end..line_end(text, span.end)].trim().is_empty();
        let starts_value = text[..span.start].trim_end_matches([' ', '\t']).ends_with([':', '-']);
        let is_text = has_colon(raw) || raw.starts_with(['@', '`', '%']);
        (is_text && starts_value && ends_line && !raw.starts_with(['"', '\'']) && !raw.contains(['\n', '\r']))
            .then(|| Replacement::new(span.clone(), scalar_text(raw, true)))
    };
    let edits: Vec<_> = scalars.filter_map(|scalar| quote(&scalar.span)).collect();
    let is_mended = spliced(&text[..document.body_start()], &edits)
        .is_some_and(|text| Document::markdown(text).frontmatter().problem.is_none());
    if is_mended { edits } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_the_line_and_the_cause() {
        let report = crate::testing::check(
            "invalid-frontmatter",
            r#"
            --> colon.md
            ---
            title: Soil: a "guide"
            author: @ada
            ---
            --> comment.md
            ---
            title: Soil: part #2
            ---
            --> links.md
            ---
            related: [[a]], [[b]]
            ---
            --> quote.md
            ---
            title: "Soil" and water
            ---
            --> twice.md
            ---
            status: open
            bed: {status: dry}
            status: done
            ---
            --> unclosed.md
            ---
            title: Soil
            --> other.md
            ---
            tags: [a
            ---
            --> fine.md
            ---
            created: {{date}} at {{time}}
            ---
            "#,
        );
        insta::assert_snapshot!(report, @r#"
        colon.md:2:8 error: invalid frontmatter: the value of `title` holds `: ` without quotes
          help: put the value in double quotes
          safe fix: title: "Soil: a \"guide\""
        comment.md:2:8 error: invalid frontmatter: the value of `title` holds `: ` without quotes
          help: put the value in double quotes
        links.md:2:15 error: invalid frontmatter: the value of `related` has links without quotes
          help: write each link in quotes, several as a list: ["[[A]]", "[[B]]"]
        other.md:3:1 error: invalid frontmatter: a `[` list is not closed, or lacks a comma
          help: check the quotes, brackets and indentation at and above this line
        quote.md:2:8 error: invalid frontmatter: the value of `title` goes on after its closing quote
          help: quote the whole value, and escape the quotes within it
        twice.md:4:1 error: invalid frontmatter: the key `status` appears twice
          help: it is also on line 2; keep one of them
        unclosed.md:1:1 error: invalid frontmatter: the opening `---` is never closed
          help: end the properties with a line `---`
        "#);
    }
}
