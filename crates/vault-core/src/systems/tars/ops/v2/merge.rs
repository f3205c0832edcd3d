//! Merges two versions of a Markdown reference file, a `##` section at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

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

struct Section<'t> {
    /// Empty for what stands before the first heading.
    heading: &'t str,
    /// With the heading.
    lines: Vec<&'t str>,
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections = vec![Section { heading: "", lines: Vec::new() }];
    for line in text.split('\n') {
        match sections.last_mut() {
            Some(last) if !line.starts_with("## ") => last.lines.push(line),
            _ => sections.push(Section { heading: line.trim_end(), lines: vec![line] }),
        }
    }
    sections
}

pub(super) fn by_section(file: &str, own: &str, plugin: &str) -> Merged {
    let (mut merged, mut lines) = (Merged::default(), Vec::<String>::new());
    let mut unmatched = sections(own);
    for section in sections(plugin) {
        let Section { heading, lines: new } = section;
        let found = unmatched.iter().position(|other| other.heading == heading);
        let Some(old) = found.map(|at| unmatched.remove(at).lines) else {
            lines.extend(new.into_iter().map(Into::into));
            continue;
        };
        let differs = old.join("\n").trim() != new.join("\n").trim();
        let is_users =
            USER_SECTIONS.iter().any(|(name, headings)| *name == file && headings.contains(&heading));
        if is_users || (file == "kpis.md" && differs && !heading.is_empty()) {
            merged.preserved.push(format!("`{heading}` keeps the workspace's text"));
            lines.extend(old.into_iter().map(Into::into));
            continue;
        }
        let name = if heading.is_empty() { "the introduction".to_owned() } else { format!("`{heading}`") };
        merged.changes.extend(differs.then(|| format!("{name} follows the plugin")));
        if file == "integrations.md" {
            let (kept, keys) = with_own_settings(&old, &new);
            merged.preserved.extend(keys.iter().map(|key| format!("{name} keeps the workspace's `{key}`")));
            lines.extend(kept);
        } else {
            lines.extend(new.into_iter().map(Into::into));
        }
    }
    if file == "integrations.md" && own.lines().filter_map(setting).any(|(key, _)| key == "status") {
        merged.preserved.push("each `status` keeps the workspace's value".into());
    }
    for Section { heading, lines: old } in unmatched {
        merged.preserved.push(format!("`{heading}` is the workspace's own"));
        lines.extend(old.into_iter().map(Into::into));
    }
    Merged { text: lines.join("\n"), ..merged }
}

/// The key and value of a line such as `status: configured` or `- list: Work`.
fn setting(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.trim_start_matches([' ', '\t', '-']).split_once(':')?;
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    (is_key && (value.starts_with([' ', '\t']) || key == "status")).then_some((key, value.trim()))
}

/// A setting's subheading, its key, and how many with that key stand before it there.
type Address<'t> = (&'t str, &'t str, usize);

/// The address, line number and value of each setting in a section.
fn settings<'t>(lines: &[&'t str]) -> Vec<(Address<'t>, usize, &'t str)> {
    let (mut found, mut subheading, mut counts) = (Vec::new(), "", FxHashMap::default());
    for (number, line) in lines.iter().enumerate() {
        if line.starts_with("###") {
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
fn with_own_settings<'t>(old: &[&'t str], new: &[&'t str]) -> (Vec<String>, Vec<&'t str>) {
    let offered: FxHashMap<_, _> =
        settings(new).into_iter().map(|(address, number, value)| (address, (number, value))).collect();
    let mut lines: Vec<String> = new.iter().map(|line| (*line).into()).collect();
    // Lines to add, by the line that they follow.
    let (mut added, mut keys) = (BTreeMap::<usize, Vec<&str>>::new(), Vec::new());
    let mut previous = None;
    for (address @ (subheading, key, _), number, value) in settings(old) {
        if let Some(&(at, offered)) = offered.get(&address) {
            previous = Some((subheading, at));
            // A capital starts a sentence, such as `Note: …`, and those are the plugin's to reword.
            if offered == value || key.starts_with(char::is_uppercase) {
                continue;
            }
            lines[at] = format!("{}: {value}", new[at].split(':').next().unwrap_or_default());
        } else {
            let beside = previous.filter(|(other, _)| *other == subheading).map(|(_, at)| at);
            let at = beside.or_else(|| end_of(subheading, new)).unwrap_or_else(|| {
                let end = new.iter().rposition(|line| !line.trim().is_empty()).unwrap_or(0);
                added.entry(end).or_default().extend(["", subheading]);
                end
            });
            added.entry(at).or_default().push(old[number]);
            previous = Some((subheading, at));
        }
        keys.extend((key != "status").then_some(key));
    }
    for (at, more) in added.into_iter().rev() {
        let at = lines.len().min(at + 1);
        lines.splice(at..at, more.into_iter().map(String::from));
    }
    (lines, keys)
}

/// The last line with text under `subheading`, or before any if that is empty.
fn end_of(subheading: &str, lines: &[&str]) -> Option<usize> {
    let start = if subheading.is_empty() {
        0
    } else {
        lines.iter().position(|line| line.trim_end() == subheading)?
    };
    let below = lines.iter().enumerate().skip(start + 1).take_while(|(_, line)| !line.starts_with("###"));
    Some(below.filter(|(_, line)| !line.trim().is_empty()).last().map_or(start, |(number, _)| number))
}
