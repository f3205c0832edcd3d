//! The scripts' command lines. Flags may stand anywhere, and take their value after a space or `=`.

use std::collections::BTreeMap;
use std::str::FromStr;

use vault_core::{Error, ErrorKind, Result};

/// Each script and its usage, which is also its grammar: a flag followed by a word takes a value.
#[rustfmt::skip]
pub(super) const SCRIPTS: [(&str, &str); 10] = [
    ("health-check", "[WORKSPACE] [--fix-prefixes] [--apply]"),
    ("archive", "[WORKSPACE] [--dry-run] [--check all|memory|workflows|inbox] [--memory-stale-days N] [--workflow-stale-days N] [--inbox-days N]"),
    ("sync", "[WORKSPACE] [--hydration]"),
    ("scan-secrets", "[WORKSPACE | FILE | TEXT...] [--workspace DIR] [--content TEXT] [--file PATH]"),
    ("rebuild-indexes", "[WORKSPACE] [--dry-run]"),
    ("update-reference", "WORKSPACE [PLUGIN_DIR] [--dry-run] [--default-plugin DIR]"),
    ("validate-schema", "[WORKSPACE] [--type KIND]"),
    ("heal-wikilinks", "[WORKSPACE] [--dry-run] [--apply] [--list-suggestions] [--focus SUBDIR] [--max-auto N]"),
    ("fix-wikilinks", "[WORKSPACE] [--dry-run] [--apply] [--skip-dirs A,B] [--file-limit N] [--repair-broken]"),
    ("telemetry-rollup", "[WORKSPACE] [--days N] [--since DATE] [--until DATE] [--format text|json]"),
];

/// What every script takes.
pub(super) const COMMON: &str = "[--vault DIR] [--layout tars-v2|tars-v3] [--json] [--help]";

pub(super) fn listing() -> String {
    let names: Vec<_> = SCRIPTS.iter().map(|(name, _)| *name).collect();
    format!("Scripts, with TARS's own flags and output (`vaultmd tars NAME --help`): {}", names.join(", "))
}

pub(super) fn misuse(message: impl Into<String>) -> Error {
    ErrorKind::InvalidArgument.because(message)
}

#[derive(Debug, Default)]
pub(super) struct Flags {
    /// A switch has an empty value.
    given: BTreeMap<String, String>,
    pub(super) positional: Vec<String>,
    pub(super) unknown: Vec<String>,
}

impl Flags {
    /// With `takes_text`, what only looks like a flag is an argument: a private key starts with dashes.
    pub(super) fn parse(usage: &str, arguments: Vec<String>, takes_text: bool) -> Result<Self> {
        let (grammar, mut flags, mut arguments) =
            (format!("{usage} {COMMON}"), Self::default(), arguments.into_iter());
        while let Some(argument) = arguments.next() {
            let (name, value) =
                argument.split_once('=').map_or((&*argument, None), |(name, value)| (name, Some(value)));
            let is_flag = name.starts_with("--") && !name.contains([' ', ']']);
            if argument == "--" {
                flags.positional.extend(&mut arguments);
            } else if argument == "-h" {
                flags.given.insert("--help".into(), String::new());
            } else if is_flag && grammar.contains(&format!("[{name} ")) {
                let value = value.map(str::to_owned).or_else(|| arguments.next());
                flags
                    .given
                    .insert(name.to_owned(), value.ok_or_else(|| misuse(format!("`{name}` needs a value")))?);
            } else if is_flag && grammar.contains(&format!("[{name}]")) {
                if value.is_some() {
                    return Err(misuse(format!("`{name}` takes no value")));
                }
                flags.given.insert(argument, String::new());
            } else if argument.starts_with('-') && !takes_text {
                flags.unknown.push(argument);
            } else {
                flags.positional.push(argument);
            }
        }
        Ok(flags)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    pub(super) fn get(&self, name: &str) -> Option<String> {
        self.given.get(name).cloned()
    }

    pub(super) fn number<N: FromStr>(&self, name: &str, default: N) -> Result<N> {
        self.given.get(name).map_or(Ok(default), |value| {
            value.parse().map_err(|_| misuse(format!("`{name}` takes a whole number, not `{value}`")))
        })
    }

    /// Refuses a command line that has several of `names`.
    pub(super) fn at_most_one_of(&self, names: &[&str]) -> Result<()> {
        match names.iter().filter(|name| self.has(name)).collect::<Vec<_>>().as_slice() {
            [one, other, ..] => Err(misuse(format!("`{one}` and `{other}` exclude each other"))),
            _ => Ok(()),
        }
    }
}
