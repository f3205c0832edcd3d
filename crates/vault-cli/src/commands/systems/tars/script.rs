//! Runs one of TARS's scripts as the original would: its workspace, its output, its exit status.

use std::path::Path;

use vault_core::ops::TarsGeneration::{self, V2, V3};
use vault_core::ops::{TarsOutput, TarsScript};
use vault_core::{Error, ErrorKind, Options, Result, Vault};

use super::flags::{COMMON, Flags, SCRIPTS, misuse};
use super::input;
use crate::Exit;
use crate::output::{self, ERROR, Page, WARNING};
use crate::session::Session;

struct Call<'n> {
    name: &'n str,
    /// Without the workspace.
    flags: Flags,
    /// As it was spelled.
    workspace: String,
    generation: TarsGeneration,
}

pub(super) fn run(session: &Session, mut arguments: Vec<String>) -> Result<Exit> {
    let typed = arguments.drain(..arguments.len().min(1)).collect::<String>();
    let Some((name, usage)) = SCRIPTS.into_iter().find(|(name, _)| *name == typed.trim_end_matches(".py"))
    else {
        return Err(misuse(format!("no script or command is named `{typed}`; see `vaultmd tars --help`")));
    };
    // The global options that stood before the script's name.
    let vault = session.vault.iter().map(|folder| format!("--vault={}", folder.display()));
    let layout = session.layout.iter().map(|name| format!("--layout={name}"));
    arguments.splice(..0, vault.chain(layout).chain(session.json.then(|| "--json".into())));
    let flags = Flags::parse(usage, arguments, name == "scan-secrets")?;
    let lacks_workspace = name == "update-reference" && flags.positional.is_empty() && !flags.has("--vault");
    if flags.has("--help") || lacks_workspace {
        Page::new().line(format!("Usage: vaultmd tars {name} {usage} {COMMON}")).print()?;
        return Ok(Exit::failing_if(!flags.has("--help")));
    }
    let call = Call::new(name, flags)?;
    match call.script().and_then(|script| call.perform(&script)) {
        Ok(output) => call.print(&output),
        Err(error) => call.fail(&error),
    }
}

/// A vault without files.
pub(super) fn no_workspace(layout: &str) -> Result<Vault> {
    Vault::from_files([("", ""); 0], &Options::default().layout(layout))
}

fn marked(folder: &Path) -> Option<TarsGeneration> {
    TarsGeneration::marked(&|path| folder.join(path).is_dir(), &|path| folder.join(path).is_file())
}

/// The generation to run the script `name` as.
fn generation(name: &str, flags: &Flags, workspace: &Path) -> Result<TarsGeneration> {
    if let Some(only) = TarsGeneration::of_script(name) {
        return Ok(only);
    }
    if let Some(layout) = flags.get("--layout") {
        return TarsGeneration::of_layout(&layout)
            .ok_or_else(|| misuse(format!("`--layout` takes tars-v2 or tars-v3, not `{layout}`")));
    }
    if let Some(marked) = marked(workspace) {
        return Ok(marked);
    }
    // Without markers, only a form that version 3 lacks means version 2, and never for a sweep.
    let scans = name == "scan-secrets" && (flags.has("--workspace") || !flags.positional.is_empty());
    let is_missing = !workspace.is_dir() && name == "archive";
    let is_automatic = flags.unknown.iter().any(|flag| flag == "--auto");
    let is_v2 = scans || (is_missing && (is_automatic || workspace.parent().and_then(marked) == Some(V2)));
    Ok(if is_v2 { V2 } else { V3 })
}

impl<'n> Call<'n> {
    fn new(name: &'n str, mut flags: Flags) -> Result<Self> {
        let named = flags.get("--vault").or_else(|| flags.get("--workspace"));
        // The first argument of version 2's scanner is what it scans.
        let is_scanned = |first: &String| {
            let is_input = Path::new(first).is_file() || marked(Path::new(".")) == Some(V2);
            name == "scan-secrets"
                && is_input
                && !Path::new(first).is_dir()
                && !flags.has("--content")
                && !flags.has("--file")
        };
        let is_first = named.is_none() && flags.positional.first().is_some_and(|first| !is_scanned(first));
        let workspace =
            if is_first { flags.positional.remove(0) } else { named.unwrap_or_else(|| ".".into()) };
        let generation = generation(name, &flags, Path::new(&workspace))?;
        Ok(Self { name, flags, workspace, generation })
    }

    /// Whether the original refuses what it does not know, and reports that on standard error.
    fn is_strict(&self) -> bool {
        self.generation == V3 && !matches!(self.name, "sync" | "scan-secrets" | "validate-schema")
    }

    fn script(&self) -> Result<TarsScript> {
        let flags = &self.flags;
        if let Some(extra) = flags.unknown.iter().chain(&flags.positional).next().filter(|_| self.is_strict())
        {
            return Err(misuse(format!(
                "unexpected argument `{extra}`; see `vaultmd tars {} --help`",
                self.name
            )));
        }
        flags.at_most_one_of(&["--dry-run", "--apply"])?;
        flags.at_most_one_of(&["--list-suggestions", "--apply"])?;
        let apply = flags.has("--apply");
        Ok(match (self.name, self.generation) {
            ("health-check", V3) if flags.has("--fix-prefixes") => TarsScript::FixPrefixes { apply },
            ("health-check", _) => TarsScript::HealthCheck,
            ("archive", V2) => TarsScript::ArchiveSweep { dry_run: flags.has("--dry-run") },
            ("archive", _) => TarsScript::ArchiveCandidates {
                check: flags.get("--check").unwrap_or_else(|| "all".into()),
                memory_stale_days: Some(flags.number("--memory-stale-days", 0)?).filter(|days| *days != 0),
                workflow_stale_days: flags.number("--workflow-stale-days", 60)?,
                inbox_days: flags.number("--inbox-days", 7)?,
            },
            ("sync", _) => TarsScript::Sync { hydration: flags.has("--hydration") },
            ("scan-secrets", _) => TarsScript::ScanSecrets(input::to_scan(
                flags,
                Path::new(&self.workspace),
                self.generation == V2,
            )?),
            ("rebuild-indexes", _) => TarsScript::RebuildIndexes { dry_run: flags.has("--dry-run") },
            ("update-reference", _) => input::update_from_plugin(flags)?,
            ("validate-schema", _) => TarsScript::ValidateSchema { kind: flags.get("--type") },
            ("heal-wikilinks", _) => TarsScript::HealWikilinks {
                apply,
                list_suggestions: flags.has("--list-suggestions"),
                focus: flags.get("--focus"),
                max_auto: flags.number("--max-auto", 200)?,
            },
            ("fix-wikilinks", _) => {
                let skipped =
                    flags.get("--skip-dirs").unwrap_or_else(|| ".git,.claude,.obsidian,archive".into());
                let skipped = skipped.split(',').map(|folder| folder.trim().trim_end_matches('/'));
                TarsScript::FixWikilinks {
                    apply,
                    skip_dirs: skipped.filter(|folder| !folder.is_empty()).map(Into::into).collect(),
                    file_limit: flags.number("--file-limit", 0)?,
                    repair_broken: flags.has("--repair-broken"),
                }
            }
            _ => match flags.get("--format").as_deref() {
                None | Some("text" | "json") => TarsScript::TelemetryRollup {
                    days: flags.number("--days", 7)?,
                    since: flags.get("--since"),
                    until: flags.get("--until"),
                },
                Some(other) => return Err(misuse(format!("`--format` takes text or json, not `{other}`"))),
            },
        })
    }

    fn perform(&self, script: &TarsScript) -> Result<TarsOutput> {
        let (folder, layout) = (Path::new(&self.workspace), self.generation.layout());
        let mut vault = if self.generation.needs_workspace(self.name, &|path| folder.join(path).is_dir()) {
            Vault::open_with(folder, &Options::default().layout(layout))?
        } else {
            no_workspace(layout)?
        };
        if !script.writes() {
            return Ok(script.plan(&vault, &self.workspace)?.details);
        }
        let mut outcome = vault.commit_with(|vault| script.plan(vault, &self.workspace))?;
        let warnings = &mut outcome.details.warnings;
        warnings.append(&mut outcome.notices);
        warnings.extend(outcome.problems.iter().map(|it| format!("{}:{}: {}", it.path, it.line, it.message)));
        warnings.extend(outcome.skipped.into_iter().map(|note| note.reason));
        Ok(outcome.details)
    }

    fn print(&self, output: &TarsOutput) -> Result<Exit> {
        let mut warnings = Page::new();
        for warning in &output.warnings {
            warnings.styled(WARNING, "warning: ").line(warning);
        }
        warnings.eprint();
        match &output.text {
            Some(text)
                if !self.flags.has("--json") && self.flags.get("--format").as_deref() != Some("json") =>
            {
                Page::new().lines(text).print()
            }
            // By way of a value, which takes one serializer for the scripts' many reports, and not two.
            _ => output::print_json(
                &serde_json::to_value(output).map_err(|error| ErrorKind::Io.because(error.to_string()))?,
            ),
        }?;
        Ok(Exit::failing_if(output.failed))
    }

    fn fail(&self, error: &Error) -> Result<Exit> {
        let exit = match (error.kind(), self.name) {
            (ErrorKind::InvalidArgument, _) if self.is_strict() => Exit::Misused,
            (ErrorKind::VaultNotFound, "archive" | "telemetry-rollup") if self.is_strict() => Exit::Unfit,
            (ErrorKind::VaultNotFound | ErrorKind::Refused, "fix-wikilinks") => Exit::Unfit,
            _ => {
                return output::print_json(&serde_json::json!({"error": error.to_string()}))
                    .map(|()| Exit::Findings);
            }
        };
        Page::new().styled(ERROR, "error: ").line(error).eprint();
        Ok(exit)
    }
}
