//! The changes that open a work log, add to it, and draw a decision from it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::builder::{Capture, ItemBuilder};
use super::create::{ZtlctlCreate, ZtlctlCreated};
use super::item::{decision_body, last_number, rendered};
use super::log::{self, WorkLog, WorkLogEntry, WorkLogEntryKind};
use crate::base::text::{one_or_many, path};
use crate::edit::Draft;
use crate::edit::compose::bullet;
use crate::ops::change::review::{one_line, refuse_secrets};
use crate::systems::ztlctl::format::today;
use crate::{Change, ErrorKind, Planned, Result, Vault};

/// Open a work log. Only one is open at a time, and the items created meanwhile name it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionStart {
    /// What the work is about.
    pub topic: String,
}

/// The work log that was written to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct SessionDetails {
    /// Its id.
    pub session_id: String,
    /// Its path.
    pub path: String,
}

impl Change for SessionStart {
    const NAME: &'static str = "session_start";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = SessionDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<SessionDetails>> {
        super::check_writable(vault)?;
        let topic = one_line(&self.topic, "the topic")?;
        if let Some(WorkLog { id, topic, .. }) = WorkLog::open(vault)? {
            return Err(ErrorKind::Refused
                .because(format!("{id}, on `{topic}`, is still open; `vaultmd session close` closes it")));
        }
        let id = format!("LOG-{:04}", last_number(vault, "LOG-") + 1);
        let path = path::join(log::FOLDER, &format!("{id}.md"));
        let properties = json!({
            "id": id,
            "type": "log",
            "status": "open",
            "title": format!("Session: {topic}"),
            "topic": topic,
            "created": today(vault),
            "modified": today(vault),
            "log_version": log::VERSION,
            "started": log::now(vault),
        });
        let mut draft = Draft::new(vault);
        draft.create(&path, rendered(&properties.as_object().cloned().unwrap_or_default(), ""))?;
        refuse_secrets(vault, draft.vault(), &path)?;
        Ok(Planned::new(
            draft.finish(format!("start {id}: {topic}"))?,
            SessionDetails { session_id: id, path },
        ))
    }
}

/// Add an entry to the open work log.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionLog {
    /// What to record. It may have several lines.
    pub message: String,
    /// Keep it in `context` whatever the budget, and in a decision that is extracted.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long))]
    pub pin: bool,
    /// What sort of entry it is.
    #[serde(default)]
    #[cfg_attr(feature = "clap", arg(long, value_enum, default_value_t))]
    pub kind: WorkLogEntryKind,
    /// The tokens that the work took.
    #[cfg_attr(feature = "clap", arg(long, value_name = "TOKENS"))]
    pub cost: Option<u64>,
}

impl Change for SessionLog {
    const NAME: &'static str = "session_log";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = SessionDetails;

    fn plan(&self, vault: &Vault) -> Result<Planned<SessionDetails>> {
        let WorkLog { id, path, .. } = WorkLog::required(vault)?;
        let message = self.message.trim();
        if message.is_empty() || message.contains('\0') {
            return Err(ErrorKind::InvalidArgument.because("the message is empty, or is not text"));
        }
        let (time, cost) = (log::now(vault), self.cost.unwrap_or(0));
        let entry = WorkLogEntry { time, kind: self.kind, pinned: self.pin, cost, message: message.into() };
        let mut draft = Draft::new(vault);
        draft.append(&path, "", &entry.written())?;
        refuse_secrets(vault, draft.vault(), &path)?;
        Ok(Planned::new(
            draft.finish(format!("add an entry to {id}"))?,
            SessionDetails { session_id: id, path },
        ))
    }
}

/// Make a proposed decision of a work log's pinned and decision entries, linked to the log by `derived_from`.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct SessionExtract {
    /// The log's id. Left out, the open one, or else the latest.
    pub log: Option<String>,
    /// The decision's title. Left out, it is `Decision:` and the log's topic.
    #[cfg_attr(feature = "clap", arg(long))]
    pub title: Option<String>,
    /// The decision's topic, which is also the folder below `notes/`.
    #[cfg_attr(feature = "clap", arg(long))]
    pub topic: Option<String>,
    /// The decision's tags.
    #[serde(deserialize_with = "one_or_many")]
    #[cfg_attr(
        feature = "clap",
        arg(long = "tag", alias = "tags", value_name = "TAG", value_delimiter = ',')
    )]
    pub tags: Vec<String>,
}

impl Change for SessionExtract {
    const NAME: &'static str = "session_extract";
    const LAYOUTS: &'static [&'static str] = super::LAYOUTS;
    type Details = ZtlctlCreated;

    fn plan(&self, vault: &Vault) -> Result<Planned<ZtlctlCreated>> {
        let mut builder = ItemBuilder::new(vault)?;
        let log = WorkLog::named(vault, self.log.as_deref())?;
        let (choices, mut reasons): (Vec<_>, Vec<_>) =
            log.entries(vault).into_iter().partition(|entry| entry.kind == WorkLogEntryKind::Decision);
        reasons.retain(|entry| entry.pinned);
        if choices.is_empty() && reasons.is_empty() {
            return Err(ErrorKind::NotFound.because(format!(
                "{} has no pinned or decision entry; `vaultmd session log --pin` makes one",
                log.id
            )));
        }
        let listed =
            |entries: &[WorkLogEntry]| entries.iter().map(|entry| bullet(&entry.message)).collect::<String>();
        // Within a list item, a fence that is never closed cannot swallow the sections after it.
        let opening = |summary: &String| {
            let is_plain = summary.starts_with(char::is_alphanumeric) && !summary.contains(['\n', '\r']);
            if is_plain { format!("{summary}\n\n") } else { bullet(summary) }
        };
        let context = log.summary.iter().map(opening).collect::<String>() + &listed(&reasons);
        let request = ZtlctlCreate {
            kind: "note".into(),
            subtype: Some("decision".into()),
            title: self.title.clone().unwrap_or_else(|| format!("Decision: {}", log.topic)),
            topic: self.topic.clone(),
            tags: self.tags.clone(),
            links: [("derived_from".to_owned(), vec![log.path])].into(),
            body: Some(decision_body(&context, &listed(&choices))),
            ..ZtlctlCreate::default()
        };
        let id = builder.add(&request, Capture::default())?;
        builder.finish_one(format!("extract the decision {id} from {}", log.id))
    }
}
