//! The commands, in folders named as the core's are. A command converts and prints; the core decides.

mod agent;
mod change;
mod check;
mod connect;
mod graph;
mod health;
mod host;
mod inspect;
mod search;
mod setup;
mod systems;

use clap::{ArgMatches, Subcommand};
use vault_core::Result;

use self::systems::{ars_contexta, knowledge, memory, tars, ztlctl};
use crate::Exit;
use crate::session::Session;

/// Each heading of the help, and the commands that stand under it.
pub(crate) const GROUPS: &[(&str, &[Family])] = &[
    (
        "Check",
        &[
            family::<check::Command>(),
            family::<health::Command>(),
            family::<ars_contexta::General>(),
            family::<inspect::Command>(),
        ],
    ),
    (
        "Explore",
        &[
            family::<search::Command>(),
            family::<connect::Command>(),
            family::<ztlctl::General>(),
            family::<graph::Command>(),
        ],
    ),
    ("Change", &[family::<change::Command>(), family::<host::Command>()]),
    ("Agents", &[family::<agent::Command>()]),
    ("Ars Contexta", &[family::<ars_contexta::Command>()]),
    ("ztlctl", &[family::<ztlctl::Command>()]),
    (
        "Other vault systems",
        &[family::<tars::Command>(), family::<memory::Command>(), family::<knowledge::Command>()],
    ),
    ("Set up", &[family::<setup::Command>()]),
];

/// An enum with a variant for each of some commands.
trait Run: Subcommand + 'static {
    fn run(self, session: &Session) -> Result<Exit>;
}

/// A command with its arguments.
pub(crate) type Job = Box<dyn FnOnce(&Session) -> Result<Exit>>;

/// The commands of one such enum.
pub(crate) struct Family {
    pub(crate) has: fn(&str) -> bool,
    pub(crate) add_to: fn(clap::Command) -> clap::Command,
    pub(crate) parse: fn(&ArgMatches) -> Result<Job, clap::Error>,
}

const fn family<C: Run>() -> Family {
    Family { has: C::has_subcommand, add_to: C::augment_subcommands, parse: parse::<C> }
}

fn parse<C: Run>(matches: &ArgMatches) -> Result<Job, clap::Error> {
    let command = C::from_arg_matches(matches)?;
    Ok(Box::new(move |session| command.run(session)))
}
