//! The command line's grammar, and its help.

use std::ffi::OsString;

use clap::{Args, FromArgMatches};

use crate::commands::{Family, GROUPS, Job};
use crate::output::{HEADING, STRONG};
use crate::session::Session;

pub(crate) fn parse(arguments: &[OsString]) -> Result<(Job, Session), clap::Error> {
    let words = || arguments.iter().skip(1).filter_map(|argument| argument.to_str());
    let named: Vec<_> = families().filter(|family| words().any(family.has)).collect();
    let wants_help = words().any(|word| ["help", "--help", "-h"].contains(&word));
    // Building every command's grammar would take a tenth of the memory of a large check.
    let grammar = if named.is_empty() || wants_help { command() } else { grammar(named) };
    let matches = grammar.try_get_matches_from(arguments)?;
    let name = matches.subcommand_name().unwrap_or_default();
    let Some(family) = families().find(|family| (family.has)(name)) else {
        return Err(clap::Error::new(clap::error::ErrorKind::MissingSubcommand));
    };
    Ok(((family.parse)(&matches)?, Session::from_arg_matches(&matches)?))
}

fn families() -> impl Iterator<Item = &'static Family> {
    GROUPS.iter().flat_map(|(_, families)| *families)
}

fn grammar<'f>(families: impl IntoIterator<Item = &'f Family>) -> clap::Command {
    let commands =
        families.into_iter().fold(clap::Command::new("vaultmd"), |top, family| (family.add_to)(top));
    Session::augment_args(commands)
        .bin_name("vaultmd")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Keeps a folder of Markdown notes healthy")
        .after_help("Exit status: 0 fine; 1 an error was found; 2 could not run, or refused.")
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// The whole grammar, with the commands listed under headings, which clap cannot do by itself.
pub(crate) fn command() -> clap::Command {
    let command = grammar(families());
    let width = command.get_subcommands().map(|sub| sub.get_name().len()).max().unwrap_or_default();
    let mut listing = String::new();
    for (heading, families) in GROUPS {
        listing += &format!("{HEADING}{heading}:{HEADING:#}\n");
        for sub in
            command.get_subcommands().filter(|sub| families.iter().any(|family| (family.has)(sub.get_name())))
        {
            let about = sub.get_about().map(ToString::to_string).unwrap_or_default();
            listing += &format!("  {STRONG}{:width$}{STRONG:#}  {about}\n", sub.get_name());
        }
        listing += "\n";
    }
    command.help_template(format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{listing}{HEADING}Options:{HEADING:#}\n{{options}}{{after-help}}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_grammar_is_consistent() {
        super::command().debug_assert();
    }

    #[test]
    fn what_suits_every_layout_is_listed_before_the_systems() {
        let help = super::command().render_help().to_string();
        let (general, systems) = help.split_once("Ars Contexta:").unwrap();
        for name in ["next", "verify", "context"] {
            let line = format!("\n  {name} ");
            assert!(general.contains(&line) && !systems.contains(&line), "{name}");
        }
    }
}
