//! `new`, `append`, `replace` and `daily`.

use serde_json::Value;
use vault_core::{Result, ops};

use super::mv::locate_new;
use super::property::typed;
use crate::flags::{Writes, Writing};
use crate::output::{FAINT, outcome};
use crate::session::Session;
use crate::{Exit, input};

#[derive(Debug, clap::Args)]
pub(crate) struct New {
    /// The path, whose `.md` may be left out. Just a name goes where the settings put new notes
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
    #[command(flatten)]
    writing: Writing,
}

fn pair(given: &str) -> Result<(String, Value), &'static str> {
    given.split_once('=').map(|(key, value)| (key.into(), typed(value))).ok_or("write it as KEY=VALUE")
}

impl New {
    pub(super) fn run(self, session: &Session) -> Result<Exit> {
        let mut vault = session.open_at(&session.root(&[&self.path, "."]))?;
        let mut request = ops::NewNote::default();
        request.path = locate_new(&vault, &self.path, false);
        request.template = self.template;
        request.body = self.body.map(input::lines).transpose()?;
        for (key, value) in self.properties {
            match request.frontmatter.get_mut(&key) {
                Some(Value::Array(items)) => items.push(value),
                Some(first) => *first = vec![first.take(), value].into(),
                None => drop(request.frontmatter.insert(key, value)),
            }
        }
        session.write(&mut vault, &request, self.writing, |page, made| {
            outcome::write(page, made);
            if let Some(template) = &made.details.template {
                page.styled(FAINT, format!("From the template {template}.")).end_line();
            }
        })
    }
}

pub(super) fn append(
    session: &Session,
    Writes { mut request, writing }: Writes<ops::Append>,
) -> Result<Exit> {
    let mut vault = session.open_for_notes(std::slice::from_mut(&mut request.note))?;
    request.text = input::lines(request.text)?;
    session.write(&mut vault, &request, writing, outcome::write)
}

pub(super) fn replace(session: &Session, mut replace: Writes<ops::Replace>) -> Result<Exit> {
    let request = &mut replace.request;
    let mut vault = session.open_for_notes(std::slice::from_mut(&mut request.note))?;
    // A lone dash is likelier text than a stream where it takes the place of other text.
    if request.new == "-" && request.old.is_none() {
        request.new = input::stdin()?;
    }
    replace.run(session, &mut vault, |page, done| {
        outcome::write(page, done);
        if done.details.replaced > 1 {
            page.styled(FAINT, format!("In {} places.", done.details.replaced)).end_line();
        }
    })
}

pub(super) fn daily(session: &Session, mut daily: Writes<ops::Daily>) -> Result<Exit> {
    daily.request.append = daily.request.append.map(input::lines).transpose()?;
    daily.run(session, &mut session.open([])?, |page, done| {
        if done.changed.is_empty() {
            page.line(&done.details.path);
        } else {
            outcome::write(page, done);
        }
    })
}
