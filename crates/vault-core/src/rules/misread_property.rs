use serde_json::Value;

use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::has_placeholder;
use crate::base::text::lines::line_end;
use crate::base::yaml;
use crate::base::yaml::Map;
use crate::edit::Replacement;
use crate::note::{Dialect, tag};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "misread-property",
    manual: "Obsidian will read `tags` or `aliases` differently than they were meant.

- `tags: a, b` and `tags: a b` give no tags. The safe fix writes `tags: [a, b]`.
- In `tags: #a`, the `#` starts a YAML comment.
- A tag cannot hold blanks or most punctuation, or be only digits.
- The keys `tag` and `alias` have had no meaning since Obsidian 1.9.

Nothing is reported in a vault that is plainly for another app.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 14)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some(properties) = note.valid_properties().filter(|_| note.is_for_obsidian()) else { return };
    findings.extend(
        [("tag", "tags"), ("alias", "aliases")]
            .into_iter()
            .filter_map(|(old, new)| singular(note, properties, old, new)),
    );
    match yaml::entry(properties, "tags") {
        Some((key, Value::Null)) => findings.extend(commented_out(note, key)),
        Some((key, Value::String(text))) if text.trim().contains([',', ' ']) => {
            findings.extend(run_together(note, key, text))
        }
        Some((key, value)) => {
            // A bare year is commonly kept among the tags, and harms nothing.
            let is_invalid = |name: &String| {
                tag::from_property(name).is_none() && !has_placeholder(name) && name.parse::<u64>().is_err()
            };
            let span_of = note.item_spans(key);
            findings.extend(yaml::texts(value).into_iter().filter(is_invalid).map(|name| {
                let finding = Finding::at(span_of(&name), format!("`{name}` is not a valid tag"));
                finding.about(name).help("a tag is made of letters, digits, `_`, `-` and `/`, with no blanks")
            }));
        }
        None => {}
    }
    if !findings.is_empty() && note.document().dialect() == Dialect::Common && note.vault().lacks_wikilinks()
    {
        findings.clear();
    }
}

fn singular(note: Note<'_>, properties: &Map, old: &str, new: &str) -> Option<Finding> {
    properties
        .get(old)
        .filter(|value| !yaml::texts(value).is_empty() && yaml::entry(properties, new).is_none())?;
    let key = note.document().frontmatter().entry(note.text(), old)?.key.span;
    let finding = Finding::at(key.clone(), format!("Obsidian ignores the key `{old}`"))
        .about(old)
        .help(format!("call it `{new}`"));
    Some(finding.suggested_fix(format!("rename the key to `{new}`"), [Replacement::new(key, new)]))
}

/// The words of `text` as a list, if each is a tag.
fn as_list(text: &str, separators: &[char]) -> Option<String> {
    let words = text.split(separators).map(str::trim).filter(|word| !word.is_empty());
    Some(yaml::flow(&words.map(tag::from_property).collect::<Option<Value>>()?))
}

fn run_together(note: Note<'_>, key: &str, text: &str) -> Option<Finding> {
    let span = Some(note.value_span(key)).filter(|_| !has_placeholder(text))?;
    // In `tags: a, #b`, YAML took the rest of the list for a comment.
    let rest = note.document().slice(&(span.end..line_end(note.text(), span.end))).trim_end();
    let (span, text) = match text.ends_with(',') && !rest.is_empty() {
        true => (span.start..span.end + rest.len(), &format!("{text}{rest}")),
        false => (span, &text.to_owned()),
    };
    let finding = Finding::at(span.clone(), format!("`{text}` is one text, so Obsidian finds no tags in it"))
        .about(key);
    // Without commas or hashes, `to read` may be one tag that needs a dash.
    let certain = as_list(text, &[',']).or_else(|| {
        text.split_whitespace()
            .all(|word| word.starts_with('#'))
            .then(|| as_list(text, &[',', ' ']))
            .flatten()
    });
    Some(match (certain, as_list(text, &[',', ' '])) {
        (Some(list), _) => {
            finding.help(format!("write `{list}`")).safe_fix("make it a list", [Replacement::new(span, list)])
        }
        (None, Some(list)) => finding
            .help(format!("write `{list}`"))
            .suggested_fix("make it a list", [Replacement::new(span, list)]),
        (None, None) => finding.help("write a list, such as `[a, b]`"),
    })
}

fn commented_out(note: Note<'_>, key: &str) -> Option<Finding> {
    let text = note.text();
    let end = note.document().frontmatter().entry(text, key)?.value.end;
    let span = crate::base::text::trim_span(text, end..line_end(text, end));
    let comment = Some(note.document().slice(&span))
        .filter(|comment| comment.split_whitespace().all(|word| word.starts_with('#')))?;
    let list = as_list(comment, &[',', ' ']).filter(|list| list != "[]")?;
    let finding = Finding::at(span.clone(), "`#` starts a comment here, so the note has no tags").about(key);
    Some(
        finding
            .help(format!("write `{list}`"))
            .suggested_fix("make it a list", [Replacement::new(span, list)]),
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn knows_each_slip() {
        let report = crate::testing::check(
            "misread-property",
            "
            --> a.md
            ---
            tags: soil, #water
            ---
            --> b.md
            ---
            tags: soil, water
            alias: Dirt
            ---
            --> c.md
            ---
            tags: #soil #water
            ---
            --> d.md
            ---
            tags: [soil, to read, 2031]
            aliases: Slugs, snails
            ---
            --> fine.md
            ---
            tags: # none yet
            ---
            ",
        );
        insta::assert_snapshot!(report, @"
        a.md:2:7 warning: `soil, #water` is one text, so Obsidian finds no tags in it
          help: write `[soil, water]`
          safe fix: tags: [soil, water]
        b.md:2:7 warning: `soil, water` is one text, so Obsidian finds no tags in it
          help: write `[soil, water]`
          safe fix: tags: [soil, water]
        b.md:3:1 warning: Obsidian ignores the key `alias`
          help: call it `aliases`
          suggested fix: aliases: Dirt
        c.md:2:7 warning: `#` starts a comment here, so the note has no tags
          help: write `[soil, water]`
          suggested fix: tags: [soil, water]
        d.md:2:14 warning: `to read` is not a valid tag
          help: a tag is made of letters, digits, `_`, `-` and `/`, with no blanks
        ");
    }
}
