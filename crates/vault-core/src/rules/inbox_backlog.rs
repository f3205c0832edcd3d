use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::text::phrase;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "inbox-backlog",
    manual: "The inbox grows faster than it is processed.

More than 20 items, or more items than notes, is a warning; more than three for each note is an error
(`thresholds.inbox_*`). A vault with no notes yet is just new. The finding names the oldest item.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Health,
    category: Some((Category::Throughput, 1)),
    check: Checker::Vault(check),
};

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let (limits, words) = (&vault.config().thresholds, &vault.config().vocabulary);
    let inbox = vault.inbox();
    let notes = vault.notes().filter(|note| note.has_notes_role()).count();
    let exceeds =
        |percent: usize| notes > 0 && inbox.len() * 100 > percent.saturating_mul(inbox.len() + notes);
    let severity = match () {
        () if exceeds(limits.inbox_error_percent) => Severity::Error,
        () if exceeds(limits.inbox_warning_percent) || (notes > 0 && inbox.len() > limits.inbox_max) => {
            Severity::Warning
        }
        () => return Vec::new(),
    };
    let message = format!(
        "the inbox holds {}, against {}",
        phrase::count(inbox.len(), "item"),
        phrase::count(notes, &words.note)
    );
    let finding =
        Finding::whole(message).graded(severity).help("process the oldest first, starting with this one");
    let oldest = inbox.iter().min_by_key(|item| (item.created_roughly().is_none(), item.created_roughly()));
    Vec::from_iter(oldest.map(|item| (item.path().to_owned(), finding)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn compares_the_inbox_with_the_notes() {
        let report = |(inbox, notes): (usize, usize)| {
            let items = (0..inbox)
                .map(|n| format!("inbox/{n}.md"))
                .chain((0..notes).map(|n| format!("notes/{n}.md")));
            let files =
                items.chain([".arscontexta", "inbox/README.md", "inbox/archive/done.md"].map(String::from));
            let found = crate::testing::findings(
                "inbox-backlog",
                &crate::testing::vault_of(files.map(|path| (path, ""))),
            );
            format!("{inbox} to {notes}: {}\n", found.lines().next().unwrap_or("fine"))
        };
        insta::assert_snapshot!([(4, 0), (2, 2), (3, 1), (4, 1), (20, 30), (21, 30)].map(report).concat(), @"
        4 to 0: fine
        2 to 2: fine
        3 to 1: inbox/0.md:1:1 warning: the inbox holds 3 items, against 1 note
        4 to 1: inbox/0.md:1:1 error: the inbox holds 4 items, against 1 note
        20 to 30: fine
        21 to 30: inbox/0.md:1:1 warning: the inbox holds 21 items, against 30 notes
        ");
    }
}
