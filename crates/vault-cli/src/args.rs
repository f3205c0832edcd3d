//! The command line's grammar, and its help.

use clap::{CommandFactory, Parser};

use crate::commands::{Command, GROUPS};
use crate::output::{HEADING, STRONG};
use crate::session::Session;

/// Keeps a folder of Markdown notes healthy
#[derive(Debug, Parser)]
#[command(name = "vaultmd", bin_name = "vaultmd", version, max_term_width = 110)]
#[command(after_help = "Exit status: 0 fine; 1 an error was found; 2 could not run, or refused.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) session: Session,
}

/// The grammar, with the commands listed under headings, which clap cannot do by itself.
pub(crate) fn command() -> clap::Command {
    let command = Cli::command();
    let width = command.get_subcommands().map(|sub| sub.get_name().len()).max().unwrap_or_default();
    let mut listing = String::new();
    for (heading, belongs) in GROUPS {
        listing += &format!("{HEADING}{heading}:{HEADING:#}\n");
        for sub in command.get_subcommands().filter(|sub| belongs(sub.get_name())) {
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
}
