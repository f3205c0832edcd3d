//! `ztlctl create`, `ztlctl batch` and `ingest`.

use std::path::Path;

use serde_json::{Value, json};
use vault_core::ops::{self, ZtlctlCreated, ZtlctlLink};
use vault_core::{ErrorKind, Outcome, Result, catalogue};

use crate::flags::{Writes, Writing};
use crate::output::{FAINT, Page, STRONG, WARNING, outcome};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Create a note, reference or task, and link it to those most like it
    Create(Box<Create>),
    /// Create the items of a JSON list: all of them, or none
    Batch {
        /// A list such as [{"type": "note", "title": "…"}], with the fields of `create`; `-` reads standard input
        file: String,
        /// Create those that can be, and list the others
        #[arg(long)]
        partial: bool,
        #[command(flatten)]
        writing: Writing,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct Create {
    #[command(flatten)]
    request: ops::ZtlctlCreate,
    /// A typed link, such as supports=ref_4834ecab
    #[arg(long = "link", value_name = "RELATION=NOTE", value_parser = relation)]
    typed_links: Vec<(String, String)>,
    #[command(flatten)]
    writing: Writing,
}

fn relation(given: &str) -> Result<(String, String), &'static str> {
    given
        .split_once('=')
        .map(|(relation, note)| (relation.into(), note.into()))
        .ok_or("write it as RELATION=NOTE")
}

impl Command {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let mut vault = session.open([])?;
        match self {
            Self::Create(create) => {
                let Create { mut request, typed_links, writing } = *create;
                for (relation, note) in typed_links {
                    request.links.entry(relation).or_default().push(session.locate(&vault, &note)?);
                }
                if request.body.as_deref() == Some("-") {
                    request.body = Some(input::text("-")?);
                }
                session.write(&mut vault, &request, writing, |page, done| {
                    write_created(page, done, &done.details)
                })
            }
            Self::Batch { file, partial, writing } => {
                let items: Value = serde_json::from_str(&input::text(&file)?).map_err(|error| {
                    ErrorKind::InvalidArgument.because(format!("`{file}` is not JSON: {error}"))
                })?;
                let request: ops::ZtlctlBatch =
                    catalogue::from_json(&file, json!({"items": items, "partial": partial}))?;
                session.write(&mut vault, &request, writing, |page, done| {
                    outcome::write(page, done);
                    done.details.items.iter().for_each(|item| write_links(page, &item.links));
                    for failure in &done.details.failed {
                        page.styled(WARNING, format!("item {} was skipped: ", failure.number))
                            .line(&failure.message);
                    }
                })
            }
        }
    }
}

pub(super) fn ingest(
    session: &Session,
    Writes { mut request, writing }: Writes<ops::Ingest>,
) -> Result<Exit> {
    let mut vault = session.open([])?;
    if request.text.as_deref() == Some("-") {
        request.text = Some(input::text("-")?);
    }
    // The core reads nothing outside the vault. A name that is no file here is a path from the vault's root.
    if let Some(given) = request
        .file
        .as_deref()
        .filter(|given| *given == "-" || Path::new(given).exists() || Path::new(given).is_absolute())
    {
        request.text = Some(input::text(given)?);
        request.file =
            Path::new(given).file_name().filter(|_| given != "-").map(|name| name.to_string_lossy().into());
    }
    session.write(&mut vault, &request, writing, |page, done| {
        write_created(page, done, &done.details.created);
        if let (Some(_), Some(file)) = (&done.details.read_as, &request.file) {
            input::warn_of_encoding(file);
        }
        if let Some(other) = &done.details.same_text_as {
            page.styled(WARNING, "note: ").line(format!("{other} was made from the same text"));
        }
    })
}

pub(super) fn write_created<D>(page: &mut Page, done: &Outcome<D>, created: &ZtlctlCreated) {
    outcome::write(page, done);
    write_links(page, &created.item.links);
}

pub(super) fn write_links(page: &mut Page, links: &[ZtlctlLink]) {
    for link in links {
        page.text(format!("Link: {} -> ", link.source))
            .styled(STRONG, &link.id)
            .text(format!(" {}", link.title));
        page.styled(FAINT, format!(" ({:.2})", link.score)).end_line();
    }
}
