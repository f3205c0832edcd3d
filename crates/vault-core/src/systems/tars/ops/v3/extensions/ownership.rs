//! The ownership guardrail: what an enabled `fail_closed` extension owns is not written.

use regex::Regex;
use serde_json::{Value, json};

use super::Extension;
use crate::base::text::path;
use crate::base::yaml;
use crate::edit::Draft;
use crate::edit::replay::Effect;
use crate::note::Document;
use crate::systems::tars::ops::workspace::lenient_text;
use crate::vault::Note;
use crate::{Error, ErrorKind, Plan, Result, Vault};

/// The extensions that refuse writes, in the order in which they are asked.
pub(crate) struct Owners(Vec<Owner>);

struct Owner {
    extension: Extension,
    paths: Vec<Glob>,
    tags: Vec<Glob>,
}

/// A write that an extension refuses.
pub(crate) struct Trespass<'o> {
    extension: &'o Extension,
    file: String,
    matched_by: String,
    /// `:source` or `:destination` for an end of a move.
    end: &'static str,
}

impl Owners {
    /// A broken extension goes on protecting. So does each one, if the registry cannot say which are enabled.
    pub(crate) fn of(vault: &Vault) -> Self {
        let mut extensions = match Extension::registered(vault) {
            Ok(registered) => registered.into_iter().filter(Extension::is_enabled).collect(),
            Err(_) => Extension::present(vault),
        };
        extensions.retain(|it| it.text("owns.enforcement").as_deref() == Some("fail_closed"));
        let owner = |extension: Extension| {
            let [paths, tags] = ["owns.workspace_paths", "owns.tags"]
                .map(|key| extension.list(key).into_iter().map(Glob::new).collect());
            Owner { extension, paths, tags }
        };
        Self(extensions.into_iter().map(owner).collect())
    }

    /// For a change to many notes, which passes over those that are owned.
    pub(crate) fn check_note(&self, note: Note<'_>) -> Result<()> {
        let found = self.judge(note.path(), &tags_in(note.document()), "");
        found.map_or(Ok(()), |trespass| Err(trespass.error()))
    }

    pub(crate) fn check_plan(&self, vault: &Vault, plan: &Plan) -> Result<()> {
        self.trespass(vault, plan)?.map_or(Ok(()), |trespass| Err(trespass.error()))
    }

    /// Looks at each file that `plan` changes, with its tags before and after.
    pub(crate) fn trespass(&self, vault: &Vault, plan: &Plan) -> Result<Option<Trespass<'_>>> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let (mut moved, mut written) = (None, None);
        for effect in plan.effects(vault)? {
            match effect {
                Effect::Rename { from, to } => {
                    let tags = vault.file_at(&from).map(|file| tags_in(file.document())).unwrap_or_default();
                    moved = moved
                        .or_else(|| self.judge(&from, &tags, ":source"))
                        .or_else(|| self.judge(&to, &tags, ":destination"));
                }
                Effect::Write { path, before, after } => {
                    let texts = before.into_iter().chain(after).filter(|_| path::is_markdown(&path));
                    let tags: Vec<_> =
                        texts.flat_map(|bytes| tags_in(&Document::markdown(lenient_text(bytes)))).collect();
                    written = written.or_else(|| self.judge(&path, &tags, ""));
                }
            }
        }
        Ok(moved.or(written))
    }

    fn judge(&self, file: &str, tags: &[String], end: &'static str) -> Option<Trespass<'_>> {
        self.0.iter().find_map(|owner| {
            let by_path = owner.paths.iter().find(|glob| glob.covers_file(file));
            let by_tag = || owner.tags.iter().find(|glob| tags.iter().any(|tag| glob.covers_tag(tag)));
            let matched_by = by_path
                .map(|glob| format!("path:{}", glob.written))
                .or_else(|| Some(format!("tag:{}", by_tag()?.written)))?;
            Some(Trespass { extension: &owner.extension, file: file.to_owned(), matched_by, end })
        })
    }
}

/// The draft's plan, unless it changes something that is owned.
pub(crate) fn finish_unowned(vault: &Vault, draft: Draft, title: impl Into<String>) -> Result<Plan> {
    let plan = draft.finish(title)?;
    Owners::of(vault).check_plan(vault, &plan).map(|()| plan)
}

impl Trespass<'_> {
    pub(crate) fn error(&self) -> Error {
        let Self { extension: Extension { id, .. }, file, matched_by, .. } = self;
        ErrorKind::Refused.because(format!(
            "`{file}` is owned by the extension `{id}` ({matched_by}); follow its instructions, which \
             `read_extension` gives"
        ))
    }

    /// What TARS's server adds to the error.
    pub(crate) fn details(&self, tool: &str) -> Value {
        let lists = ["owns.capabilities", "capabilities"].map(|key| self.extension.list(key));
        let capability = lists.iter().find(|list| !list.is_empty()).map(|list| list.join(", "));
        let operation = match tool {
            "write_note_from_content" => "create_note".to_owned(),
            "move_note" => format!("{tool}{}", self.end),
            _ => tool.to_owned(),
        };
        json!({
            "blocked": true,
            "extension_id": self.extension.id,
            "enforcement": "fail_closed",
            "operation": operation,
            "matched_by": self.matched_by,
            "tool_contract": self.extension.entry_point("tool_contract").unwrap_or_default(),
            "capability": capability.as_deref().unwrap_or("declared capability"),
        })
    }
}

/// The frontmatter's tags, however they are spelled: `#a`, or several in one text.
fn tags_in(document: &Document) -> Vec<String> {
    let written = yaml::entry(&document.frontmatter().values, "tags").map(|(_, tags)| yaml::texts(tags));
    let words = written.iter().flatten().flat_map(|text| text.split([',', ' ']));
    words.map(|tag| tag.trim_start_matches('#').to_owned()).filter(|tag| !tag.is_empty()).collect()
}

/// A shell pattern in which `*` also crosses `/`, unlike those of `.gitignore`.
struct Glob {
    written: String,
    whole: Option<Regex>,
    /// Without a leading `#` or a final `.md`.
    bare: Option<Regex>,
}

impl Glob {
    fn new(written: String) -> Self {
        let bare = compiled(path::without_md(written.trim_start_matches('#')));
        Self { whole: compiled(&written), bare, written }
    }

    fn covers_file(&self, file: &str) -> bool {
        fits(self.whole.as_ref(), file) || fits(self.bare.as_ref(), path::without_md(file))
    }

    fn covers_tag(&self, tag: &str) -> bool {
        fits(self.whole.as_ref(), tag) || fits(self.bare.as_ref(), tag)
    }
}

fn fits(regex: Option<&Regex>, text: &str) -> bool {
    regex.is_some_and(|regex| regex.is_match(text))
}

/// `None` for a range that runs backwards, which matches nothing.
fn compiled(glob: &str) -> Option<Regex> {
    let (mut source, mut rest) = (String::from("(?s)^"), glob.chars());
    let literal = |c: char| regex::escape(c.encode_utf8(&mut [0; 4]));
    while let Some(c) = rest.next() {
        match (c, rest.as_str().split_once(']')) {
            ('*', _) => source += ".*",
            ('?', _) => source += ".",
            ('[', Some((class, after))) if !matches!(class, "" | "!") => {
                let (open, members) = class.strip_prefix('!').map_or(("[", class), |members| ("[^", members));
                source += open;
                source.extend(members.chars().map(|c| if c == '-' { c.into() } else { literal(c) }));
                source += "]";
                rest = after.chars();
            }
            _ => source += &literal(c),
        }
    }
    Regex::new(&(source + "$")).ok()
}

#[cfg(test)]
mod tests {
    use super::Glob;

    #[test]
    fn patterns_cover_whole_paths_with_or_without_their_ending() {
        for (glob, file, is_covered) in [
            ("tasks/*", "tasks/a/b.md", true),
            ("tasks/*", "old/tasks/a.md", false),
            ("Tasks/*", "tasks/a.md", false),
            ("ledger/", "ledger/a.md", false),
            ("memory/Bo (alto)", "memory/Bo (alto).md", true),
            ("q[1-3]?.md", "q2é.md", true),
            ("q[!1-3].md", "q2.md", false),
            ("a[b", "a[b.md", true),
        ] {
            assert_eq!(Glob::new(glob.into()).covers_file(file), is_covered, "{glob} {file}");
        }
    }
}
