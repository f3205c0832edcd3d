//! `set` and `unset`.

use serde_json::Value;
use vault_core::ops::{self, SetAction};
use vault_core::{ErrorKind, Result, Vault};

use crate::Exit;
use crate::flags::Writing;
use crate::output::outcome;
use crate::session::Session;

#[derive(Debug, clap::Args)]
#[command(override_usage = "vaultmd set [OPTIONS] <NOTE>... <KEY> <VALUE>")]
pub(crate) struct Set {
    /// Notes or folders, then the key, then the value. `3`, `1.5`, `true` and `false` keep their type, and all
    /// else is text
    #[arg(required = true, value_name = "ARGUMENT", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Append the value to a list, unless it is there
    #[arg(long, conflicts_with = "remove")]
    add: bool,
    /// Take the value out of a list
    #[arg(long)]
    remove: bool,
    /// How to read the value
    #[arg(long = "as", value_name = "TYPE")]
    reading: Option<Reading>,
    /// Write a value that the note's schema forbids
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    writing: Writing,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Reading {
    /// Text, even if it looks like a number
    Text,
    /// Items separated by commas
    List,
    /// Any JSON value
    Json,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Unset {
    /// Notes or folders
    #[arg(required = true, value_name = "NOTE")]
    notes: Vec<String>,
    /// The property
    key: String,
    /// Remove a property that the note's schema requires
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    writing: Writing,
}

/// A number or checkbox if that is written back the same, which `007` and `1.50` are not; else text.
pub(super) fn typed(word: &str) -> Value {
    let parsed =
        serde_json::from_str::<Value>(word).ok().filter(|value| value.is_number() || value.is_boolean());
    parsed
        .filter(|value| serde_json::to_string(value).is_ok_and(|again| again == word))
        .unwrap_or_else(|| word.into())
}

/// `list` cut at its commas, but for those within a link's brackets.
fn list_items(list: &str) -> Vec<&str> {
    let (mut items, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(found) = list[at..].find([',', '[']) {
        let (mark, rest) = list[at + found..].split_at(1);
        at += found + 1;
        if mark == "," {
            items.push(&list[start..at - 1]);
            start = at;
        } else if let Some(label) = rest.find(']') {
            let address = rest[label + 1..].strip_prefix('(').and_then(|address| address.find(')'));
            at += label + address.map_or(0, |length| length + 2);
        }
    }
    items.push(&list[start..]);
    items
}

/// The vault, the first note and the others.
fn open(session: &Session, mut notes: Vec<String>) -> Result<(Vault, String, Vec<String>)> {
    let vault = session.open_for_notes(&mut notes)?;
    let mut notes = notes.into_iter();
    Ok((vault, notes.next().unwrap_or_default(), notes.collect()))
}

impl Set {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let (notes, [key, value]) =
            self.words.split_last_chunk().filter(|(notes, _)| !notes.is_empty()).ok_or_else(|| {
                ErrorKind::InvalidArgument
                    .because("`set` takes a note, a key and a value, as in: vaultmd set Plan status done")
            })?;
        let (mut vault, note, also) = open(session, notes.to_vec())?;
        let mut request = ops::SetProperty::default();
        (request.note, request.also, request.key, request.force) = (note, also, key.clone(), self.force);
        request.value = match self.reading {
            None => typed(value),
            Some(Reading::Text) => value.as_str().into(),
            Some(Reading::List) => list_items(value)
                .into_iter()
                .map(str::trim)
                .filter(|item| !item.is_empty())
                .map(typed)
                .collect(),
            Some(Reading::Json) => serde_json::from_str(value).map_err(|error| {
                ErrorKind::InvalidArgument.because(format!("the value is not JSON: {error}"))
            })?,
        };
        request.action = match (self.add, self.remove) {
            (true, _) => SetAction::Add,
            (_, true) => SetAction::Remove,
            _ => SetAction::Replace,
        };
        session.write(&mut vault, &request, self.writing, outcome::write)
    }
}

impl Unset {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let (mut vault, note, also) = open(session, self.notes)?;
        let mut request = ops::UnsetProperty::default();
        (request.note, request.also, request.key, request.force) = (note, also, self.key, self.force);
        session.write(&mut vault, &request, self.writing, outcome::write)
    }
}
