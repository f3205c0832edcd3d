//! Commands that help to set vaultmd up.

use std::path::PathBuf;

use clap_complete::Shell;
use vault_core::ops::{self, RulesReport};
use vault_core::{ErrorKind, Result};

use crate::Exit;
use crate::commands::Run;
use crate::flags::Writes;
use crate::output::{self, FAINT, PLAIN, Page, STRONG, outcome, style_of};
use crate::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Write a commented vaultmd.yaml for the layout; also start a vault, or set up an agent in it
    #[group(skip)]
    Init {
        /// The vault's folder
        #[arg(value_name = "DIR")]
        folder: Option<String>,
        #[command(flatten)]
        init: Writes<ops::Init>,
    },
    /// List the rules, or read one's manual page
    Rules(ops::Rules),
    /// Draft schemas from the notes
    #[command(subcommand)]
    Schema(Schema),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Schema {
    /// Print schemas that describe the notes as they are, to paste into vaultmd.yaml
    Infer(ops::SchemaInfer),
}

/// A new vault starts in the folder that is named, whatever vault lies around it. It is made if need be.
fn new_root(session: &Session, folder: Option<String>, dry_run: bool) -> Result<PathBuf> {
    let root = session.vault.clone().or(folder.map(PathBuf::from)).unwrap_or_else(|| ".".into());
    if !dry_run && !root.exists() {
        std::fs::create_dir_all(&root).map_err(|error| {
            ErrorKind::Io.because(format!("cannot make `{}`: {}", root.display(), error.kind()))
        })?;
    }
    Ok(root)
}

impl Run for Command {
    fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Init { mut folder, init } => {
                let mut vault = match init.request.scaffold {
                    true => session.open_at(&new_root(session, folder, init.writing.dry_run)?)?,
                    false => session.open(&mut folder)?,
                };
                init.run(session, &mut vault, |page, done| {
                    outcome::write(page, done);
                    for path in &done.details.kept {
                        page.styled(FAINT, format!("kept {path}, which was edited; remove it to get ours"))
                            .end_line();
                    }
                })
            }
            Self::Rules(request) => session.read(&session.open([])?, &request, write_rules),
            Self::Schema(Schema::Infer(mut request)) => {
                let vault = session.open(&mut request.paths)?;
                session.read(&vault, &request, |page, inferred| {
                    page.lines(&inferred.yaml);
                })
            }
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut crate::args::command(), "vaultmd", &mut script);
                let script = String::from_utf8_lossy(&script);
                if session.json {
                    output::print_json(&serde_json::json!({"script": script}))?;
                } else {
                    output::print_raw(&script)?;
                }
                Ok(Exit::Fine)
            }
        }
    }
}

fn write_rules(page: &mut Page, report: &RulesReport) {
    let level = |rule: &ops::RuleInfo| {
        if rule.enabled {
            (style_of(rule.severity), rule.severity.name().to_owned())
        } else {
            (FAINT, "off".into())
        }
    };
    if let [rule] = report.rules.as_slice() {
        let (style, level) = level(rule);
        page.styled(STRONG, format!("{} ", rule.name))
            .styled(style, format!("({level})"))
            .end_line()
            .end_line();
        page.line(&rule.summary).end_line().lines(&rule.manual);
        return;
    }
    let rows: Vec<_> = report
        .rules
        .iter()
        .map(|rule| vec![(STRONG, rule.name.clone()), level(rule), (PLAIN, rule.summary.clone())])
        .collect();
    page.table("", &rows).end_line();
    page.styled(
        FAINT,
        format!(
            "Levels are those of this vault (layout {}). `vaultmd rules NAME` explains one.",
            report.layout
        ),
    )
    .end_line();
}
