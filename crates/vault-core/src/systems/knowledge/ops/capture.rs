//! `knowledge capture`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::upkeep::bullet;
use super::{LAYOUTS, require_knowledge};
use crate::base::text::date::{day_and_time, year_month};
use crate::edit::Draft;
use crate::note::Document;
use crate::ops::change::review::one_line;
use crate::systems::knowledge::format::{INBOX, inbox};
use crate::{Change, Diagnostic, ErrorKind, Planned, Result, Vault};

/// A month's next file is started once one holds this many entries.
const MOST_ENTRIES: usize = 200;

/// Add what a task has taught you to this month's inbox. Any number of writers may do so at once.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[non_exhaustive]
pub struct KnowledgeCapture {
    /// The task, in one line. It may start with a marker such as `[ERROR]`, `[DECISION]` or `[DOMAIN-FIX]`.
    pub context: String,
    /// What you found. Each becomes a bullet.
    #[cfg_attr(feature = "clap", arg(value_name = "OBSERVATION"))]
    pub observations: Vec<String>,
    /// The evidence: `file:line`, a test, a setting or a commit. At least one is needed.
    #[cfg_attr(feature = "clap", arg(long = "source", value_name = "SOURCE"))]
    pub sources: Vec<String>,
}

/// The entry that was made.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct CapturedKnowledge {
    /// What `knowledge absorb` knows it by.
    pub id: String,
    /// Its file.
    pub path: String,
    /// The findings that it adds, such as a source that does not exist.
    pub problems: Vec<Diagnostic>,
}

impl KnowledgeCapture {
    fn entry(&self, vault: &Vault) -> Result<String> {
        let context = one_line(&self.context, "the context")?;
        let observations = self.observations.iter().filter(|text| !text.trim().is_empty());
        let mut body: String = observations.map(|text| bullet(text)).collect();
        let is_reminder = context.eq_ignore_ascii_case(inbox::REMINDER);
        let refuse = |cause: &str| Err(ErrorKind::InvalidArgument.because(cause));
        if is_reminder != body.is_empty() {
            return refuse(match is_reminder {
                true => {
                    "`Session ended` marks an entry without content, which nobody reads; name the task instead"
                }
                false => "there is nothing to capture; give an observation after the context",
            });
        }
        for source in &self.sources {
            body += &format!("- [source: {}]\n", one_line(source, "a source")?);
        }
        // Remarks on the agent's own skill have no place in the project to cite.
        if !is_reminder
            && !body.contains("[source:")
            && ![context, &body].iter().any(|text| text.contains("[SKILL-"))
        {
            return refuse("an entry needs a source: `file:line`, a test, a setting or a commit");
        }
        let gap = if body.is_empty() { "" } else { "\n" };
        Ok(format!("## {} — {context}\n{gap}{body}", day_and_time(vault.now())))
    }
}

/// Appends entries to the first of a month's files that has room, and gives its path.
pub(super) fn append(draft: &mut Draft, month: &str, entries: &str) -> Result<String> {
    let has_room = |file: &String| match draft.vault().editable(file) {
        Ok(document) => {
            // A code fence that was left open would swallow the new entry.
            let count = inbox::headings(document).len();
            let with_next = Document::markdown(format!("{}\n\n## Next\n", document.text));
            let can_hold = document.lossless && document.encoding.encode(entries).is_ok();
            count < MOST_ENTRIES && can_hold && inbox::headings(&with_next).len() > count
        }
        Err(_) => !draft.vault().exists(file),
    };
    let later = (2..).map(|number| format!("{INBOX}/{month}-{number}.md"));
    let file = std::iter::once(format!("{INBOX}/{month}.md")).chain(later).find(has_room).unwrap_or_default();
    draft.append(&file, &format!("# Inbox {month}\n"), &format!("\n{entries}"))?;
    Ok(file)
}

impl Change for KnowledgeCapture {
    const NAME: &'static str = "knowledge_capture";
    const LAYOUTS: &'static [&'static str] = LAYOUTS;
    type Details = CapturedKnowledge;

    fn plan(&self, vault: &Vault) -> Result<Planned<CapturedKnowledge>> {
        require_knowledge(vault)?;
        let mut draft = Draft::new(vault);
        let path = append(&mut draft, &year_month(vault.today()), &self.entry(vault)?)?;
        draft.review(vault, std::slice::from_ref(&path))?;
        let entry = draft.vault().file_at(&path).and_then(|file| inbox::entries(file).pop());
        let id = entry.map(|entry| entry.id()).unwrap_or_default();
        let plan = draft.finish(format!("capture entry {id}"))?;
        let problems = plan.problems.clone();
        Ok(Planned::new(plan, CapturedKnowledge { id, path, problems }))
    }
}
