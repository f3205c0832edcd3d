//! A note, reference or task, as ztlctl names it and writes it.

use serde_json::json;
use unicode_normalization::UnicodeNormalization;

use super::create::ZtlctlCreate;
use crate::base::parallel;
use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::{collapse_whitespace, fuzzy, path, phrase, sha256};
use crate::base::yaml::{Layout, Map};
use crate::edit::compose::{bullet, frontmatter};
use crate::note::{Document, closing_line, tag};
use crate::ops::change::review::one_line;
use crate::{ErrorKind, Result, Vault};

const LEVELS: &[&str] = &["low", "medium", "high"];
const PRIORITIES: &[&str] = &["low", "medium", "high", "critical"];
const MATURITIES: &[&str] = &["seed", "budding", "evergreen"];

fixed_regex! {
    static NOT_IN_ID = r"[^\p{L}\p{N}_\s]";
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ItemType {
    Note,
    Decision,
    Reference,
    Task,
}

/// A request that has been checked, with its properties in ztlctl's order.
#[derive(Debug)]
pub(super) struct Item {
    pub(super) kind: ItemType,
    pub(super) title: String,
    pub(super) folder: String,
    pub(super) properties: Map,
}

/// The id that ztlctl derives from a title.
pub(super) fn hashed_id(prefix: &str, title: &str) -> String {
    let folded: String = title.to_lowercase().nfkc().collect();
    let kept = NOT_IN_ID.replace_all(&folded, "");
    let hash = sha256(collapse_whitespace(&kept).as_bytes());
    format!("{prefix}{}", hash.get(..8).unwrap_or_default())
}

/// The highest number after `prefix` in any note's name, id or `session`, so that none is given twice.
pub(super) fn last_number(vault: &Vault, prefix: &str) -> u64 {
    let notes: Vec<_> = vault.visible_files().filter(|file| file.is_note()).collect();
    let highest = parallel::map(&notes, |note| {
        let names = [Some(note.name().to_owned()), note.text_field(&["id"]), note.text_field(&["session"])];
        names.iter().flatten().filter_map(|name| name.strip_prefix(prefix)?.parse::<u32>().ok()).max()
    });
    highest.into_iter().flatten().max().map_or(0, u64::from)
}

/// A file's text. Lists and maps are in block style, and nulls are left out.
pub(super) fn rendered(properties: &Map, body: &str) -> String {
    let mut text = frontmatter(properties, Layout::RUAMEL);
    text.extend([body, if body.is_empty() || body.ends_with('\n') { "" } else { "\n" }]);
    text
}

/// Second-level headings, each with its text.
pub(super) fn sections(parts: &[(&str, &str)]) -> String {
    let section = |(heading, text): &(&str, &str)| match text.trim_matches(['\n', '\r']) {
        "" => format!("## {heading}\n"),
        text => format!("## {heading}\n\n{text}\n"),
    };
    parts.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn has_sections(body: &str) -> bool {
    let document = Document::markdown(body);
    document
        .sections()
        .iter()
        .any(|section| section.level == 2 && !section.is_nested && !section.is_underlined)
}

pub(super) fn decision_body(context: &str, choice: &str) -> String {
    sections(&[
        ("Context", context),
        ("Choice", choice),
        ("Rationale", ""),
        ("Alternatives", ""),
        ("Consequences", ""),
    ])
}

fn one_of<'a>(key: &str, given: Option<&str>, allowed: &[&'a str]) -> Result<Option<&'a str>> {
    let Some(given) = given else { return Ok(None) };
    let found = allowed.iter().find(|name| name.eq_ignore_ascii_case(given.trim()));
    found.map(|name| Some(*name)).ok_or_else(|| {
        let hint =
            fuzzy::closest(given, allowed.iter().copied()).map(|near| format!("; did you mean `{near}`?"));
        let (allowed, hint) = (phrase::list(allowed, 5), hint.unwrap_or_default());
        ErrorKind::InvalidArgument.because(format!("`{key}` is `{given}`; expected one of {allowed}{hint}"))
    })
}

fn lines(given: &[String], what: &str) -> Result<Vec<String>> {
    given.iter().map(|text| Ok(one_line(text, what)?.to_owned())).collect()
}

fn checked_topic(given: &str) -> Result<&str> {
    let topic = one_line(given, "the topic")?;
    let is_unfit = |part: &str| part.is_empty() || part.starts_with('.') || part.ends_with(['.', ' ']);
    if topic.contains(['\\', ':', '*', '?', '"', '<', '>', '|']) || topic.split('/').any(is_unfit) {
        return Err(ErrorKind::InvalidArgument
            .because(format!("the topic `{topic}` cannot name a folder below `notes/`; try a plain word")));
    }
    Ok(topic)
}

impl ZtlctlCreate {
    pub(super) fn checked(&self) -> Result<Item> {
        let name = one_of("type", Some(&self.kind), &["note", "reference", "task"])?;
        let subtype = self.subtype.as_deref().map(|given| one_line(given, "the subtype")).transpose()?;
        let (kind, subtype) = match name {
            Some("task") => (ItemType::Task, None),
            Some("reference") => {
                (ItemType::Reference, one_of("subtype", subtype, &["article", "tool", "spec"])?)
            }
            _ => match one_of("subtype", subtype, &["knowledge", "decision"])? {
                subtype @ Some("decision") => (ItemType::Decision, subtype),
                subtype => (ItemType::Note, subtype),
            },
        };
        self.refuse_misfits(kind)?;
        let title = one_line(&self.title, "the title")?;
        let topic = self.topic.as_deref().map(checked_topic).transpose()?;
        let is_task = kind == ItemType::Task;
        let level = |key, given: &Option<String>, allowed| {
            one_of(key, given.as_deref(), allowed).map(|level| level.or(is_task.then_some("medium")))
        };
        let has_points =
            kind == ItemType::Reference || subtype == Some("knowledge") || !self.key_points.is_empty();
        let status = match kind {
            ItemType::Note => "draft",
            ItemType::Decision => "proposed",
            ItemType::Reference => "captured",
            ItemType::Task => "inbox",
        };
        // The nulls keep a place for what is filled in later.
        let properties = json!({
            "id": null,
            "type": name,
            "subtype": subtype,
            "status": status,
            "maturity": one_of("maturity", self.maturity.as_deref(), MATURITIES)?,
            "title": title,
            "session": null,
            "tags": self.checked_tags()?,
            "aliases": (!is_task).then_some(lines(&self.aliases, "an alias")?),
            "topic": topic,
            "links": (!is_task).then(Map::new),
            "key_points": has_points.then_some(lines(&self.key_points, "a key point")?),
            "url": self.url.as_deref().map(|url| one_line(url, "the URL")).transpose()?,
            "priority": level("priority", &self.priority, PRIORITIES)?,
            "impact": level("impact", &self.impact, LEVELS)?,
            "effort": level("effort", &self.effort, LEVELS)?,
        });
        let folder = match topic {
            _ if is_task => "ops/tasks".to_owned(),
            Some(topic) => path::join("notes", topic),
            None => "notes".to_owned(),
        };
        Ok(Item {
            kind,
            title: title.into(),
            folder,
            properties: properties.as_object().cloned().unwrap_or_default(),
        })
    }

    fn checked_tags(&self) -> Result<Vec<&str>> {
        let mut tags = Vec::new();
        for given in &self.tags {
            let tag = tag::from_property(given.trim()).ok_or_else(|| {
                let rule = "letters, digits, `_`, `-` and `/`, as in `soil/mulch`";
                ErrorKind::InvalidArgument.because(format!("`{given}` is not a tag, which is {rule}"))
            })?;
            if !tags.contains(&tag) {
                tags.push(tag);
            }
        }
        Ok(tags)
    }

    /// What an item of this kind has no place for is refused, and not dropped.
    fn refuse_misfits(&self, kind: ItemType) -> Result<()> {
        let (is_task, is_reference) = (kind == ItemType::Task, kind == ItemType::Reference);
        let fields = [
            ("subtype", self.subtype.is_some(), !is_task),
            ("topic", self.topic.is_some(), !is_task),
            ("aliases", !self.aliases.is_empty(), !is_task),
            ("key_points", !self.key_points.is_empty(), !is_task),
            ("maturity", self.maturity.is_some(), !is_task && !is_reference),
            ("url", self.url.is_some(), is_reference),
            ("summary", self.summary.is_some(), is_reference),
            ("priority", self.priority.is_some(), is_task),
            ("impact", self.impact.is_some(), is_task),
            ("effort", self.effort.is_some(), is_task),
        ];
        match fields.iter().find(|(_, is_given, fits)| *is_given && !fits) {
            Some((key, ..)) => {
                Err(ErrorKind::InvalidArgument.because(format!("a {} has no `{key}`", self.kind)))
            }
            None => Ok(()),
        }
    }

    /// The body. `provenance` adds lines to a reference's last section.
    pub(super) fn written_body(&self, kind: ItemType, provenance: &[String]) -> String {
        let body = self.body.as_deref().unwrap_or_default();
        match kind {
            ItemType::Decision if !has_sections(body) => decision_body(body, ""),
            ItemType::Reference => {
                let points: String = self.key_points.iter().map(|point| bullet(point.trim())).collect();
                let url = self.url.as_ref().map(|url| format!("URL: {}", url.trim()));
                let origin: String = url.iter().chain(provenance).map(|line| bullet(line)).collect();
                sections(&[
                    ("Summary", self.summary.as_deref().unwrap_or_default()),
                    ("Key Points", &points),
                    ("Excerpts", ""),
                    ("Notes", &format!("{}\n{}", body.trim_end_matches(['\n', '\r']), closing_line(body))),
                    ("Provenance", &origin),
                ])
            }
            _ => body.to_owned(),
        }
    }
}
