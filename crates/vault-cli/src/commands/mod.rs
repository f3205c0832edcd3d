//! The commands, in the groups that `--help` shows. A command converts and prints; the core decides.

mod agent;
mod change;
mod diagnose;
mod find;
mod flags;
mod graph;
mod knowledge;
mod memory;
mod pipeline;
mod setup;
mod tars;
mod ztlctl;

use clap::Subcommand;
use vault_core::Result;

use crate::Exit;
use crate::session::Session;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Diagnose(diagnose::Command),
    #[command(flatten)]
    Find(find::Command),
    #[command(flatten)]
    Graph(graph::Command),
    #[command(flatten)]
    Change(change::Command),
    #[command(flatten)]
    Agent(agent::Command),
    #[command(flatten)]
    Pipeline(pipeline::Command),
    #[command(flatten)]
    Tars(tars::Command),
    #[command(flatten)]
    Memory(memory::Command),
    #[command(flatten)]
    Knowledge(knowledge::Command),
    #[command(flatten)]
    Ztlctl(ztlctl::Command),
    #[command(flatten)]
    Setup(setup::Command),
}

/// The commands of one module.
pub(crate) struct Family {
    pub(crate) has: fn(&str) -> bool,
    pub(crate) add_to: fn(clap::Command) -> clap::Command,
}

const fn family<C: Subcommand>() -> Family {
    Family { has: C::has_subcommand, add_to: C::augment_subcommands }
}

/// Each heading of the help, and which commands stand under it.
pub(crate) const GROUPS: &[(&str, &[Family])] = &[
    ("Check", &[family::<diagnose::Command>()]),
    ("Explore", &[family::<find::Command>(), family::<graph::Command>()]),
    ("Change", &[family::<change::Command>()]),
    ("Agents", &[family::<agent::Command>()]),
    ("Ars Contexta", &[family::<pipeline::Command>()]),
    ("ztlctl", &[family::<ztlctl::Command>()]),
    (
        "Other vault systems",
        &[family::<tars::Command>(), family::<memory::Command>(), family::<knowledge::Command>()],
    ),
    ("Set up", &[family::<setup::Command>()]),
];

impl Command {
    pub(crate) fn run(self, session: &Session) -> Result<Exit> {
        match self {
            Self::Diagnose(command) => command.run(session),
            Self::Find(command) => command.run(session),
            Self::Graph(command) => command.run(session),
            Self::Change(command) => command.run(session),
            Self::Tars(command) => command.run(session),
            Self::Knowledge(command) => command.run(session),
            Self::Memory(command) => command.run(session),
            Self::Ztlctl(command) => command.run(session),
            Self::Agent(command) => command.run(session),
            Self::Pipeline(command) => command.run(session),
            Self::Setup(command) => command.run(session),
        }
    }
}
