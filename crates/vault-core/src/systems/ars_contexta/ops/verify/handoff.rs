//! The block that a pipeline's orchestrator reads. Its frame and labels are fixed by the orchestrator.

use super::VerifyReport;
use crate::base::text::{path, phrase};

pub(super) fn block(report: &VerifyReport) -> String {
    let totals = &report.summary;
    let (target, mut work): (_, Vec<_>) = match report.notes.as_slice() {
        [note] => {
            let line = |check: &super::VerifyCheck| {
                format!("{}: {} ({})", check.id, check.status.name().to_uppercase(), check.detail)
            };
            (format!("[[{}]]", path::stem(&note.path)), note.checks.iter().map(line).collect())
        }
        notes => {
            let line = format!("{} PASS, {} WARN, {} FAIL", totals.pass, totals.warn, totals.fail);
            (phrase::count(notes.len(), "note"), vec![line])
        }
    };
    work.extend(report.open.iter().map(|step| format!("{}: OPEN ({})", step.id, step.question)));
    let update = match totals.fail {
        0 => "Once the open steps are judged, mark verify as done with `vaultmd queue advance`",
        _ => "Leave verify pending: there are errors to mend",
    };
    let learnings =
        ["Friction", "Surprise", "Methodology", "Process gap"].map(|kind| format!("- [{kind}]: NONE\n"));
    format!(
        "=== RALPH HANDOFF: verify ===\nTarget: {target}\n\nWork Done:\n{}\nFiles Modified:\n- none\n\nLearnings:\n{}\n\
         Queue Updates:\n- {update}\n=== END HANDOFF ===\n",
        work.iter().map(|line| format!("- {}\n", line.replace(char::is_control, " "))).collect::<String>(),
        learnings.concat(),
    )
}
