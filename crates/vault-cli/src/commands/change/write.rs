//! `new` and `append`.

use serde_json::Value;
use vault_core::{ErrorKind, Result, ops};

use super::Writes;
use super::mv::locate_new;
use super::property::typed;
use crate::output::{FAINT, outcome};
use crate::session::{Session, Writing};

#[derive(Debug, clap::Args)]
pub(crate) struct New {
    /// The path, whose `.md` may be left out. Just a name goes in the folder of notes, if there is only one
    path: String,
    /// The template's name or path [default: the one for the note's type or folder]
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// A property. A key given several times makes a list
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = pair)]
    properties: Vec<(String, Value)>,
    /// The Markdown, in place of the template's; `-` reads standard input
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    body: Option<String>,
    /// Refuse a note that has a warning or an error, such as a missing field or a broken link
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    writing: Writing,
}

fn pair(given: &str) -> Result<(String, Value), &'static str> {
    given.split_once('=').map(|(key, value)| (key.into(), typed(value))).ok_or("write it as KEY=VALUE")
}

/// `given` as whole lines, or standard input if it is `-`.
pub(crate) fn text(given: String) -> Result<String> {
    match given.as_str() {
        "-" => std::io::read_to_string(std::io::stdin()).map_err(|error| {
            ErrorKind::InvalidArgument.because(format!("cannot read standard input: {error}"))
        }),
        _ if given.is_empty() || given.ends_with('\n') => Ok(given),
        _ => Ok(given + "\n"),
    }
}

impl New {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let mut vault = session.open_at(&session.root(&[&self.path]))?;
        let mut request = ops::NewNote::default();
        request.path = locate_new(&vault, &self.path, false);
        (request.template, request.strict) = (self.template, self.strict);
        request.body = self.body.map(text).transpose()?;
        for (key, value) in self.properties {
            match request.frontmatter.get_mut(&key) {
                Some(Value::Array(items)) => items.push(value),
                Some(first) => *first = vec![first.take(), value].into(),
                None => drop(request.frontmatter.insert(key, value)),
            }
        }
        session.print(&session.change(&mut vault, &request, self.writing)?, |page, made| {
            outcome::write(page, made);
            if let Some(template) = &made.details.template {
                page.styled(FAINT, format!("From the template {template}.")).end_line();
            }
            outcome::write_problems(page, &made.details.problems);
        })
    }
}

pub(super) fn append(session: &Session, Writes { mut request, writing }: Writes<ops::Append>) -> Result<()> {
    let mut vault = super::open_for_notes(session, [&mut request.note])?;
    request.text = text(request.text)?;
    session.print(&session.change(&mut vault, &request, writing)?, outcome::write_edit)
}
