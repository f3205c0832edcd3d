//! Merges two versions of a Markdown reference file, a `##` section at a time.

use rustc_hash::FxHashMap;

use crate::base::keyed::Keyed;
use crate::base::text::slice;
use crate::note::Document;
use crate::note::line::{Line, LineKind};

/// The sections, in whichever file, that the user fills.
const USER_SECTIONS: [(&str, &[&str]); 2] = [
    ("replacements.md", &["## People", "## Teams", "## Products and initiatives", "## Vendors"]),
    ("schedule.md", &["## Recurring items", "## One-time items"]),
];

#[derive(Debug, Default)]
pub(super) struct Merged {
    pub(super) text: String,
    pub(super) changes: Vec<String>,
    pub(super) preserved: Vec<String>,
}

#[derive(Default)]
struct Section<'t> {
    /// Empty for what stands before the first heading.
    heading: &'t str,
    /// With the heading.
    lines: Vec<&'t str>,
    /// The numbers of the lines that are headings of a lower rank.
    subheadings: Vec<usize>,
    /// The lines that would start a section, were they not in code, HTML or a comment.
    hidden: Vec<&'t str>,
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let document = Document::markdown(text);
    // `status: off` above a rule is no heading to those who write these files.
    let headings = document.sections().iter().filter(|section| !section.is_nested && !section.is_underlined);
    let levels: FxHashMap<_, _> = headings.map(|section| (section.span.start, section.level)).collect();
    let (mut sections, mut open, mut start) = (Vec::new(), Section::default(), 0);
    for line in text.split('\n') {
        match levels.get(&start) {
            Some(2) => sections
                .push(std::mem::replace(&mut open, Section { heading: line.trim(), ..Section::default() })),
            Some(3..) => open.subheadings.push(open.lines.len()),
            None if Line::read(line, 0..line.len()).kind == LineKind::Heading(2) => {
                open.hidden.push(line.trim())
            }
            _ => {}
        }
        open.lines.push(line);
        start += line.len() + 1;
    }
    sections.push(open);
    sections
}

/// A fence or comment that was left open hides the user's sections, which would then be overwritten.
fn unclear(heading: &str) -> String {
    format!("`{heading}` stands in code or a comment; close that above it, or remove the line")
}

pub(super) fn by_section(file: &str, own: &str, plugin: &str) -> Result<Merged, String> {
    let (mut merged, mut lines) = (Merged::default(), Vec::<String>::new());
    let (mut unmatched, offered) = (sections(own), sections(plugin));
    let is_missing = |heading: &&str| {
        unmatched.iter().all(|section| section.heading != *heading)
            && unmatched.iter().any(|section| section.hidden.contains(heading))
    };
    if let Some(heading) = offered.iter().map(|section| section.heading).find(is_missing) {
        return Err(unclear(heading));
    }
    for new in offered {
        let heading = new.heading;
        let found = unmatched.iter().position(|other| other.heading == heading);
        let Some(old) = found.map(|at| unmatched.remove(at)) else {
            lines.extend(new.lines.into_iter().map(Into::into));
            continue;
        };
        let differs = old.lines.join("\n").trim() != new.lines.join("\n").trim();
        let is_users =
            USER_SECTIONS.iter().any(|(name, headings)| *name == file && headings.contains(&heading));
        if is_users || (file == "kpis.md" && differs && !heading.is_empty()) {
            merged.preserved.push(format!("`{heading}` keeps the workspace's text"));
            lines.extend(old.lines.into_iter().map(Into::into));
            continue;
        }
        if let Some(heading) = old.hidden.iter().find(|heading| !new.hidden.contains(heading)) {
            return Err(unclear(heading));
        }
        let name = if heading.is_empty() { "the introduction".to_owned() } else { format!("`{heading}`") };
        merged.changes.extend(differs.then(|| format!("{name} follows the plugin")));
        if file == "integrations.md" {
            let (kept, keys) = with_own_settings(&old, &new);
            merged.preserved.extend(keys.iter().map(|key| format!("{name} keeps the workspace's `{key}`")));
            lines.extend(kept);
        } else {
            lines.extend(new.lines.into_iter().map(Into::into));
        }
    }
    if file == "integrations.md" && own.lines().filter_map(setting).any(|(key, _)| key == "status") {
        merged.preserved.push("each `status` keeps the workspace's value".into());
    }
    for Section { heading, lines: old, .. } in unmatched {
        merged.preserved.push(format!("`{heading}` is the workspace's own"));
        lines.extend(old.into_iter().map(Into::into));
    }
    Ok(Merged { text: lines.join("\n"), ..merged })
}

/// The key and value of a line such as `status: configured` or `- list: Work`.
fn setting(line: &str) -> Option<(&str, &str)> {
    let read = Some(Line::read(line, 0..line.len()))
        .filter(|read| matches!(read.kind, LineKind::Item | LineKind::Text))?;
    let (key, value) = slice(line, &read.text).split_once(':')?;
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    (is_key && (value.starts_with([' ', '\t']) || key == "status")).then_some((key, value.trim()))
}

/// A setting's subheading, its key, and how many with that key stand before it there.
type Address<'t> = (&'t str, &'t str, usize);

/// The address, line number and value of each setting in a section.
fn settings<'t>(section: &Section<'t>) -> Vec<(Address<'t>, usize, &'t str)> {
    let (mut found, mut subheading, mut counts) = (Vec::new(), "", FxHashMap::default());
    for (number, line) in section.lines.iter().enumerate() {
        if section.subheadings.binary_search(&number).is_ok() {
            subheading = line.trim_end();
        } else if let Some((key, value)) = setting(line) {
            let count = counts.entry((subheading, key)).or_insert(0);
            found.push(((subheading, key, *count), number, value));
            *count += 1;
        }
    }
    found
}

/// The plugin's section with the workspace's settings, and the keys other than `status` that this kept.
fn with_own_settings<'t>(old: &Section<'t>, new: &Section<'t>) -> (Vec<String>, Vec<&'t str>) {
    let offered: FxHashMap<_, _> =
        settings(new).into_iter().map(|(address, number, value)| (address, (number, value))).collect();
    let mut lines: Vec<String> = new.lines.iter().map(|line| (*line).into()).collect();
    // Lines to add, by the line that they follow.
    let (mut added, mut keys) = (Keyed::<usize, Vec<&str>>::new(), Vec::new());
    let mut previous = None;
    for (address @ (subheading, key, _), number, value) in settings(old) {
        if let Some(&(at, offered)) = offered.get(&address) {
            previous = Some((subheading, at));
            // A capital starts a sentence, such as `Note: …`, and those are the plugin's to reword.
            if offered == value || key.starts_with(char::is_uppercase) {
                continue;
            }
            lines[at] = format!("{}: {value}", new.lines[at].split(':').next().unwrap_or_default());
        } else {
            let beside = previous.filter(|(other, _)| *other == subheading).map(|(_, at)| at);
            let at = beside.or_else(|| end_of(subheading, new)).unwrap_or_else(|| {
                let end = new.lines.iter().rposition(|line| !line.trim().is_empty()).unwrap_or(0);
                added.at(end).extend(["", subheading]);
                end
            });
            added.at(at).push(old.lines[number]);
            previous = Some((subheading, at));
        }
        keys.extend((key != "status").then_some(key));
    }
    for (at, more) in added.into_pairs().into_iter().rev() {
        let at = lines.len().min(at + 1);
        lines.splice(at..at, more.into_iter().map(String::from));
    }
    (lines, keys)
}

/// The last line with text under `subheading`, or before any if that is empty.
fn end_of(subheading: &str, section: &Section<'_>) -> Option<usize> {
    let Section { lines, subheadings, .. } = section;
    let is_wanted = |number: &usize| lines.get(*number).is_some_and(|line| line.trim_end() == subheading);
    let start = if subheading.is_empty() { 0 } else { subheadings.iter().copied().find(is_wanted)? };
    let end = subheadings.iter().copied().find(|number| *number > start).unwrap_or(lines.len());
    let last = lines.get(start..end)?.iter().rposition(|line| !line.trim().is_empty());
    Some(start + last.unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::by_section;

    #[test]
    fn a_heading_in_code_starts_no_section() {
        let plugin = |advice| format!("## Help\n```\n## People\n{advice}\n```\n## People\nNobody\n");
        let merged = by_section("replacements.md", &plugin("old").replace("Nobody", "Ada"), &plugin("new"));
        assert_eq!(merged.unwrap().text, plugin("new").replace("Nobody", "Ada"));
    }

    #[test]
    fn a_hidden_section_is_never_overwritten() {
        for own in ["## Help\n```\n## People\nAda\n", "## Help\n<!--\n## Ours\nAda\n-->\n## People\n"] {
            let cause = by_section("replacements.md", own, "## Help\n## People\n").unwrap_err();
            assert!(cause.contains("stands in code or a comment"), "{cause}");
        }
    }
}
