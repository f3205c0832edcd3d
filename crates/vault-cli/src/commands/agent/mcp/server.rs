//! Answers a call, on the vault as it is on disk at that moment.

use serde_json::{Map, Value};
use vault_core::catalogue::{Call, from_json};
use vault_core::ops::TarsTools;
use vault_core::{ErrorKind, Options, Outcome, Result, Vault};

use super::cap::capped;
use super::tools::{KNOWLEDGE, Offer, Tool};
use crate::error_json;
use crate::model::NamedModel;

pub(super) const DEFAULT_LIMIT: u64 = 20;

pub(super) struct Server {
    vault: Vault,
    offer: Offer,
    tars: TarsTools,
    model: Option<NamedModel>,
}

impl Server {
    pub(super) fn new(vault: Vault, offer: Offer, model: Option<NamedModel>) -> Self {
        let mut tars = TarsTools::default();
        tars.write_anyway = std::env::var_os("TARS_VAULT_WRITE_ANYWAY").is_some_and(|value| value == "1");
        tars.no_telemetry = std::env::var_os("TARS_DISABLE_TELEMETRY").is_some_and(|value| !value.is_empty());
        Self { vault, offer, tars, model }
    }

    pub(super) fn tools(&mut self) -> Vec<Tool> {
        // If the vault cannot be read just now, the tools stay as they were, and a call says why.
        drop(self.vault.refresh());
        self.offer.tools(&self.vault)
    }

    /// The answer, or what a tool error says.
    pub(super) fn call(&mut self, name: &str, arguments: Map<String, Value>) -> Result<Value, Value> {
        let refreshed = self.vault.refresh();
        let tools = self.offer.tools(&self.vault);
        let Some(tool) = tools.iter().find(|tool| tool.name == name) else {
            let mode = if self.offer.read_only { "read-only " } else { "" };
            let names = tools.iter().map(|tool| tool.name).collect::<Vec<_>>().join(", ");
            let message = format!("this {mode}server has no tool named `{name}`; it has {names}");
            return Err(error_json(&ErrorKind::InvalidArgument.because(message)));
        };
        // An act looks at the disk for itself: `undo` must work on a vault that a change has made unreadable.
        let ready = if matches!(tool.entry.call(), Call::Act(_)) { Ok(()) } else { refreshed };
        match ready.and_then(|()| self.answer(tool, arguments)) {
            Ok(answer) if tool.is_tars && TarsTools::is_failure(&answer) => Err(answer),
            Ok(answer) => Ok(answer),
            Err(error) if tool.is_tars => Err(TarsTools::failure(&error)),
            Err(error) => Err(error_json(&error)),
        }
    }

    fn answer(&mut self, tool: &Tool, mut arguments: Map<String, Value>) -> Result<Value> {
        let cursor: Option<String> = take(tool, &mut arguments, "cursor")?;
        let dry_run = tool.entry.writes() && take(tool, &mut arguments, "dry_run")?.unwrap_or(false);
        let can_repeat = dry_run || !tool.entry.writes();
        if cursor.is_some() && !can_repeat {
            return Err(ErrorKind::InvalidArgument.because("`cursor` would write again; it needs `dry_run`"));
        }
        if tool.is_tars {
            self.check_workspace(take(tool, &mut arguments, "vault")?)?;
        }
        let is_limited = arguments.get("limit").is_none_or(Value::is_null) && tool.needs_limit();
        if is_limited {
            arguments.insert("limit".into(), DEFAULT_LIMIT.into());
        }
        let mut answer = self.run(tool, arguments.into(), dry_run)?;
        if let Some(total) = answer["total"].as_u64().filter(|total| is_limited && *total > DEFAULT_LIMIT) {
            answer["more"] = format!("These are {DEFAULT_LIMIT} of {total}; `limit` gives more.").into();
        }
        let notices = self.model.iter().flat_map(NamedModel::take_notices).map(Value::from);
        for notice in notices.collect::<Vec<_>>() {
            let list = answer
                .as_object_mut()
                .map(|fields| fields.entry("notices").or_insert(Vec::<Value>::new().into()));
            list.and_then(Value::as_array_mut).into_iter().for_each(|list| list.push(notice.clone()));
        }
        if tool.is_tars {
            answer = self.tars.success(&self.vault, answer);
        }
        capped(answer, cursor.as_deref(), can_repeat)
    }

    fn run(&mut self, tool: &Tool, mut request: Value, dry_run: bool) -> Result<Value> {
        let root = self.vault.root().filter(|_| !tool.is_tars && !tool.entry.suits(self.vault.layout()));
        let mut beside =
            root.map(|root| Vault::open_with(root, &Options::default().layout(KNOWLEDGE))).transpose()?;
        let served = beside.as_mut().unwrap_or(&mut self.vault);
        match tool.entry.call() {
            Call::Read(read) => read(served, request),
            Call::Change(plan) => {
                let is_strict =
                    request.as_object_mut().map(|fields| take(tool, fields, "strict")).transpose()?;
                let plan = |vault: &Vault| {
                    let mut planned = plan(vault, request)?;
                    if is_strict == Some(Some(true)) {
                        planned.plan = planned.plan.strict()?;
                    }
                    self.tars.guard(vault, tool.name, planned)
                };
                to_json(if dry_run { plan(served)?.preview(served)? } else { served.commit_with(plan)? })
            }
            Call::Act(act) => {
                request["dry_run"] = dry_run.into();
                to_json(act(served, request)?)
            }
        }
    }

    /// TARS's callers may name the workspace in each call. A server reaches only its own.
    fn check_workspace(&self, named: Option<String>) -> Result<()> {
        match named.filter(|named| !named.is_empty()) {
            Some(named) if std::fs::canonicalize(&named).ok().as_deref() != self.vault.root() => {
                Err(ErrorKind::UnsafePath
                    .because(format!("`{named}` is not the workspace being served; start a server for it")))
            }
            _ => Ok(()),
        }
    }
}

/// Takes out an argument that is the server's, and not the operation's.
fn take<T: serde::de::DeserializeOwned>(
    tool: &Tool,
    arguments: &mut Map<String, Value>,
    key: &str,
) -> Result<Option<T>> {
    let given = arguments.shift_remove(key).filter(|value| !value.is_null());
    given.map(|value| from_json(&format!("{}, argument `{key}`", tool.name), value)).transpose()
}

fn to_json(outcome: Outcome<Value>) -> Result<Value> {
    serde_json::to_value(outcome).map_err(|error| ErrorKind::Io.because(error.to_string()))
}
