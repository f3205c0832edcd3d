//! Empties `TODAY.md` into the daily logs.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::Run;
use crate::Result;
use crate::base::text::date::time_of_day;
use crate::base::text::encoding::Encoding;
use crate::base::text::{path, slice};
use crate::systems::memory::format::log::{sections, written_lines};
use crate::systems::memory::format::{Brain, DAILY, TODAY};
use crate::systems::memory::ops::store::append_verbatim;

const STARTED: &str = " — memory consolidation started";

/// Whether the log is as a consolidation left it today.
pub(super) fn is_fresh(brain: Brain<'_>) -> bool {
    let text = brain.text(TODAY);
    let is_start = |line: &str| line.strip_suffix(STARTED).is_some_and(|time| time.len() == "- 00:00".len());
    text.starts_with(&format!("# {}", brain.today()))
        && matches!(written_lines(text).collect::<Vec<_>>().as_slice(), [line] if is_start(line))
}

/// What `TODAY.md` holds for each daily log. A header with nothing under it would only make an empty one.
pub(super) fn due(brain: Brain<'_>) -> BTreeMap<String, String> {
    let text = if is_fresh(brain) { "" } else { brain.text(TODAY) };
    let mut logs = BTreeMap::<_, String>::new();
    for (day, span) in sections(text, brain.today()) {
        if written_lines(slice(text, &span)).next().is_some() {
            logs.entry(log_path(brain, day)).or_default().push_str(slice(text, &span));
        }
    }
    logs
}

pub(super) fn log_path(brain: Brain<'_>, day: Date) -> String {
    brain.path(&format!("{DAILY}/{day}.md"))
}

impl Run<'_> {
    pub(super) fn archive_today(&mut self) -> Result<()> {
        let (brain, vault) = (self.before, self.before.vault);
        if is_fresh(brain) {
            return Ok(());
        }
        let (working, mut logs) = (brain.path(TODAY), due(brain));
        self.details.archived = logs.keys().cloned().collect();
        let document = brain.note(TODAY).map(|note| note.document());
        let mut moved_to = None;
        // Only a move keeps the bytes of another encoding: to the one log if it can be that, else beside the copies.
        if let Some(document) = document.filter(|document| document.encoding != Encoding::Utf8 { bom: false })
        {
            let whole = logs.iter().find(|(log, text)| **text == document.text && !vault.exists(log));
            let is_exact = matches!(document.encoding, Encoding::Utf8 { .. }) || logs.is_empty();
            if let Some(log) = whole.map(|(log, _)| log.clone()) {
                self.draft.rename(&working, &log)?;
                moved_to = Some(log);
                logs.clear();
            } else if !is_exact {
                let original =
                    path::join(vault.archive_folder(), &brain.path(&format!("TODAY-{}.md", brain.today())));
                let original = vault.free_path(&original, |number| format!("_{number}"));
                self.draft.rename(&working, &original)?;
                moved_to = Some(original);
            }
        }
        for (log, text) in &logs {
            let days = sections(brain.text(TODAY), brain.today()).into_iter();
            let spans: Vec<_> =
                days.filter(|(day, _)| log_path(brain, *day) == *log).map(|(_, span)| span).collect();
            let source = moved_to.as_ref().unwrap_or(&working);
            // Letters that may be misread are kept as they were in the original, which has moved aside.
            let cargo = self.draft.pick_up(source, &spans).ok();
            append_verbatim(&mut self.draft, log, text)?;
            self.draft.set_down(Vec::from_iter(cargo), log)?;
        }
        self.draft
            .write(&working, &format!("# {}\n\n- {}{STARTED}\n", brain.today(), time_of_day(vault.now())))?;
        moved_to.iter().for_each(|old| self.draft.hand_over(old, Some(&working)));
        Ok(())
    }
}
