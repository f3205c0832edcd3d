//! The `memory_promote` operation.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::mistakes::mistakes;
use super::registry::register;
use super::store::{Cuts, move_out, repoint};
use super::{LAYOUTS, bullet, gap_after, unknown, writable};
use crate::base::text::lines::next_line;
use crate::base::text::{collapse_whitespace, path, phrase, trim_span};
use crate::edit::{Draft, Replacement, definitions};
use crate::ops::change::destination::{check_name, inside};
use crate::ops::change::review::refuse_secrets;
use crate::systems::memory::format::items::{ItemKind, Tagged, items, owners_within};
use crate::systems::memory::format::{Brain, Key, LEARNINGS, Ledger, MISTAKES, PREFERENCES, TIERS};
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// The most words of an entry that its heading repeats.
const SUBJECT_WORDS: usize = 6;

/// Write a key's entry, or the lesson of a mistake, into the note where it will be kept.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct MemoryPromote {
    /// A key such as `MEM-7`, or the title of a new entry in `core/MISTAKES.md`.
    pub key: String,
    /// `learnings`, `preferences`, `mistakes`, or a note in a tier, such as `semantic/billing`. It is created if
    /// need be. A mistake may also go to a skill's file.
    #[cfg_attr(feature = "clap", arg(long, value_name = "NOTE"))]
    pub to: String,
    /// The wording, in place of the log's. It replaces the key's entry, if the note has one. A mistake needs it.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, allow_hyphen_values = true))]
    pub text: Option<String>,
}

/// What was promoted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct MemoryPromoteDetails {
    /// The note that keeps it.
    pub path: String,
    /// What became of the note.
    pub action: MemoryPromoteAction,
}

/// What a promotion does to its note.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MemoryPromoteAction {
    /// The entry is new there.
    Add,
    /// It replaces the key's entry, which moves to the archive.
    Update,
    /// The note has it already.
    Noop,
}

impl Change for MemoryPromote {
    const NAME: &'static str = "memory_promote";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = MemoryPromoteDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<MemoryPromoteDetails>> {
        let (brain, key, mut draft) = (writable(vault)?, Key::parse(&self.key), Draft::new(vault));
        let path = destination(brain, &self.to, key.is_none())?;
        let action = match key {
            Some(key) => self.promote_key(&mut draft, brain, key, &path)?,
            None => self.promote_mistake(&mut draft, brain, &path)?,
        };
        refuse_secrets(vault, draft.vault(), &path)?;
        repoint(&mut draft, vault)?;
        let what = key.map_or("a mistake".into(), |key| key.to_string());
        Ok(Planned::new(
            draft.finish(format!("promote {what} to `{path}`"))?,
            MemoryPromoteDetails { path, action },
        ))
    }
}

impl MemoryPromote {
    fn promote_key(
        &self,
        draft: &mut Draft,
        brain: Brain<'_>,
        key: Key,
        path: &str,
    ) -> Result<MemoryPromoteAction> {
        let ledger = Ledger::of(brain);
        let logged = ledger.text(key).ok_or_else(|| unknown(key))?;
        match ledger.registry.status(key) {
            Some(status) if status.is_retired() => {
                let remedy = "if it holds again, give it a new key with `vaultmd memory remember`";
                return Err(ErrorKind::Refused.because(format!("{key} is obsolete; {remedy}")));
            }
            Some(_) => {}
            None => {
                register(draft, &[(key, collapse_whitespace(&brain.vault.config().secrets.redact(&logged)))])?
            }
        }
        let (lead, tagged) = (format!("[{key}] "), tagged_in(brain.vault, path));
        let text = self.text.as_deref().unwrap_or(&logged);
        let text = text.trim().trim_start_matches(&lead);
        let action = match tagged.iter().find(|found| found.owner() == Some(key)) {
            None => MemoryPromoteAction::Add,
            Some(old) => {
                let document = brain.vault.editable(path)?;
                let said = document.slice(&(old.tag.span.end..old.item.span.end));
                if self.text.is_none() || collapse_whitespace(said) == collapse_whitespace(text) {
                    return Ok(MemoryPromoteAction::Noop);
                }
                let entry =
                    old.own_lines(&document.text, &tagged, |other| other == key).ok_or_else(|| {
                        ErrorKind::Refused.because(format!(
                            "{key} shares its lines in `{path}` with other text; edit it there"
                        ))
                    })?;
                move_out(draft, &Cuts::from([(path.to_owned(), vec![entry])]), "reworded")?;
                MemoryPromoteAction::Update
            }
        };
        let origin = ledger.origin(key).filter(|_| self.text.is_none());
        let (mut cargo, mut footnotes) = (None, String::new());
        if let Some(entry) = origin {
            let (log, mut spans) = (entry.log.document(), vec![entry.tagged.item.span.clone()]);
            let needed = definitions::needed_by(log, &spans);
            footnotes = definitions::followed_by("", log, &needed);
            spans.extend(needed.iter().map(|block| block.span.clone()));
            cargo = Some(draft.pick_up(entry.log.path(), &spans)?.links_only());
        }
        add(draft, path, &lead, text, &footnotes)?;
        draft.set_down(Vec::from_iter(cargo), path)?;
        if !tagged_in(draft.vault(), path).iter().any(|found| found.owner() == Some(key)) {
            let cause = "ends inside a code block or comment, which would hide the entry; close that first";
            return Err(ErrorKind::InvalidNote.because(format!("`{path}` {cause}")));
        }
        Ok(action)
    }

    fn promote_mistake(
        &self,
        draft: &mut Draft,
        brain: Brain<'_>,
        path: &str,
    ) -> Result<MemoryPromoteAction> {
        let (file, wanted) = (brain.path(MISTAKES), self.key.trim().to_lowercase());
        let mut named = mistakes(brain);
        named.retain(|mistake| {
            [mistake.heading, mistake.title()].iter().any(|name| name.to_lowercase() == wanted)
        });
        named.retain(|mistake| !mistake.is_promoted);
        let mistake = match named.as_slice() {
            [mistake] => mistake,
            [] => {
                let cause = format!(
                    "`{}` is neither a key such as MEM-7 nor a new entry's title in `{file}`",
                    self.key
                );
                return Err(ErrorKind::NotFound.because(cause));
            }
            _ => {
                let cause =
                    format!("several entries of `{file}` are called `{}`; give the whole heading", self.key);
                return Err(ErrorKind::Ambiguous.because(cause));
            }
        };
        let lesson = self.text.as_deref().filter(|_| path != file).ok_or_else(|| {
            ErrorKind::InvalidArgument
                .because("a mistake needs its lesson in --text, and another note in --to")
        })?;
        draft.edit(
            &file,
            vec![Replacement::new(mistake.status.clone(), format!("promoted → {}", brain.name(path)))],
        )?;
        // Its keys go along, since the mistake itself will move to the archive.
        let tagged = tagged_in(brain.vault, &file);
        let keys = owners_within(&tagged, &mistake.span).filter(|_| in_tier(brain, path));
        add(draft, path, &keys.map(|key| format!("[{key}] ")).collect::<String>(), lesson, "")?;
        Ok(MemoryPromoteAction::Add)
    }
}

fn tagged_in(vault: &Vault, path: &str) -> Vec<Tagged> {
    vault.file_at(path).map(|note| Brain::of(vault).tagged(note)).unwrap_or_default()
}

fn in_tier(brain: Brain<'_>, path: &str) -> bool {
    TIERS.iter().any(|tier| path::below(path, &brain.path(tier)).is_some())
}

pub(super) fn is_kebab_case(name: &str) -> bool {
    name.split('-')
        .all(|word| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() && !c.is_uppercase()))
}

fn destination(brain: Brain<'_>, given: &str, may_be_skill: bool) -> Result<String> {
    let typed = format!("{}.md", path::without_md(&inside(given)?));
    let is_typed = |name: &&str| {
        [*name, path::file_name(name), &brain.path(name)]
            .iter()
            .any(|spelling| spelling.eq_ignore_ascii_case(&typed))
    };
    let core = [LEARNINGS, PREFERENCES, MISTAKES].into_iter().find(is_typed);
    let in_memory =
        [brain.path(core.unwrap_or(&typed)), typed.clone()].into_iter().find(|path| in_tier(brain, path));
    let is_skill =
        may_be_skill && brain.vault.is_file(&typed) && path::below(&typed, &brain.settings.folder).is_none();
    let refuse =
        |cause: String| ErrorKind::InvalidArgument.because(format!("cannot promote to `{given}`: {cause}"));
    let path = in_memory
        .filter(|path| !path::is_hidden(brain.name(path)))
        .or(is_skill.then_some(typed))
        .ok_or_else(|| {
            refuse(format!(
                "name `learnings`, `preferences`, `mistakes`, or a note in {}",
                phrase::list(TIERS, 4)
            ))
        })?;
    if !brain.vault.is_file(&path) {
        check_name(brain.vault, &path, None)?;
        if brain.name(&path).starts_with("semantic/") && !is_kebab_case(path::stem(&path)) {
            return Err(refuse(
                "a semantic note's name is lower-case words with hyphens between them".into(),
            ));
        }
    }
    Ok(path)
}

/// The start of an entry, as plain words.
fn subject(text: &str) -> String {
    let is_plain =
        |word: &&str| !word.contains("MEM-") && !word.contains(['[', ']', '<', '`', '#', '$', '%', '*']);
    let head = text.lines().next().unwrap_or_default().split(": ").next().unwrap_or_default();
    let words: Vec<_> = head
        .split_whitespace()
        .skip_while(|word| !is_plain(word))
        .take_while(is_plain)
        .take(SUBJECT_WORDS)
        .collect();
    if words.is_empty() { "note".into() } else { phrase::shorten(&words.join(" "), 60) }
}

/// Adds an entry in the form that its note has. In a tier that is at the end, where it moves no pointer's line.
fn add(draft: &mut Draft, path: &str, lead: &str, text: &str, footnotes: &str) -> Result<()> {
    let brain = Brain::of(draft.vault());
    let (name, item, today) = (brain.name(path), bullet(lead, text)?, brain.today());
    let document = brain.vault.is_file(path).then(|| brain.vault.editable(path)).transpose()?;
    let (old, items) = document.map_or(("", Vec::new()), |document| (&document.text, items(document)));
    let (gap, dated) = (gap_after(old), format!("## {today} — {}\n\n", subject(text)));
    let mut header = format!("# {}\n\n", path::stem(path));
    let lines = if !in_tier(brain, path) {
        let is_pitfalls = |title: &str| title.eq_ignore_ascii_case("pitfalls");
        let headings = items.iter().filter(|item| item.kind == ItemKind::Heading(2));
        match document.and_then(|document| headings.clone().find(|item| is_pitfalls(item.title(document)))) {
            Some(section) => {
                let end = next_line(old, trim_span(old, section.span.clone()).end);
                let addition = Replacement::lines(old, end, &item);
                return draft.edit(path, vec![addition]);
            }
            None => format!("{gap}## Pitfalls\n\n{item}"),
        }
    } else if name == MISTAKES {
        format!(
            "{gap}{dated}**What happened:** {}**Status:** new\n",
            item.strip_prefix("- ").unwrap_or(&item)
        )
    } else if name.starts_with("semantic/") {
        header += "## Context\n\nFacts promoted from the daily logs.\n\n";
        [gap, &dated, &item].concat()
    } else if items.last().is_some_and(|last| last.kind == ItemKind::Bullet) {
        item
    } else {
        [gap, &item].concat()
    };
    let lines = if footnotes.is_empty() { lines } else { format!("{lines}\n{footnotes}\n") };
    draft.append(path, &header, &lines)
}
