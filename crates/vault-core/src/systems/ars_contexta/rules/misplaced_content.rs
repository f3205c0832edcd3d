use crate::Severity;
use crate::base::text::lines::line_start;
use crate::base::text::{Span, path};
use crate::config::Role;
use crate::note::wikilink::covered;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "misplaced-content",
    manual: "Content is in the wrong one of the three spaces: notes, the agent's own files, and operations.

Mixing them pollutes search. Reported are:

- in notes: queue fields such as `current_phase`, a task file's phase headings, the agent's reflections on
  itself, and, if there is no `self/`, its goals and hand-offs;
- in the agent's own files: queue state, and memories filed under a map of the notes;
- in operations: statements of identity, and, as information, observations that are shaped like notes.

Phrases count only in the writer's own voice: not in code, quotations or links.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Health,
    category: Some((Category::Boundaries, 1)),
    check: Checker::Note(check),
};

const QUEUE_KEYS: [&str; 5] = ["current_phase", "completed_phases", "source_task", "queue_id", "queue"];
const PHASES: [&str; 5] = ["Create", "Reflect", "Reweave", "Verify", "Enrich"];

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let folders = &note.vault().config().folders;
    let ops = folders.operations.first().map_or("ops", String::as_str);
    let identity = folders.identity.iter().find(|folder| note.vault().exists(folder));
    let own_space = identity.map_or(ops, String::as_str);
    let mut report = |span: Option<Span>, subject: &str, message: &str, home: &str, severity| {
        findings.extend(span.map(|span| {
            Finding::at(span, message).about(subject).graded(severity).help(format!("move it to `{home}/`"))
        }));
    };
    let queue_state = note.field(&QUEUE_KEYS).map(|(key, _)| note.value_span(key));
    match note.role() {
        Role::Notes => {
            let phases = headings(note, &PHASES);
            let task_file = queue_state.or(phases.get(1).cloned());
            report(
                task_file,
                "operations in notes",
                "queue state belongs to operations, not to notes",
                &path::join(ops, "queue"),
                Severity::Warning,
            );
            let reflection = phrase(
                note,
                &[
                    "my methodology",
                    "agent reflection:",
                    "session learning:",
                    "i observed that i ",
                    "i learned that i ",
                ],
            );
            report(
                reflection,
                "self in notes",
                "the agent's reflection on itself does not belong in notes",
                own_space,
                Severity::Warning,
            );
            let goals = || {
                phrase(note, &["my goals", "my current goals"]).or(headings(
                    note,
                    &["Current goals", "Session handoff", "Handoff"],
                )
                .pop())
            };
            report(
                identity.is_none().then(goals).flatten(),
                "goals in notes",
                "goals and hand-offs do not belong in notes",
                ops,
                Severity::Warning,
            );
        }
        Role::Identity => {
            let is_task = note.text_field(&["status"]).is_some_and(|status| {
                ["pending", "in-progress", "in_progress", "done"].contains(&status.as_str())
            });
            let state = queue_state.or_else(|| is_task.then(|| note.value_span("status")));
            report(
                state,
                "operations in self",
                "passing state does not belong in the agent's own files",
                ops,
                Severity::Warning,
            );
            let is_memory = path::ancestors(note.path()).any(|folder| path::file_name(folder) == "memory");
            let is_domain_map = |map: Note<'_>| map.has_notes_role() && !map.is_entry_point();
            let topic = note
                .topics()
                .iter()
                .find(|topic| is_memory && topic.map.is_some_and(|id| is_domain_map(note.vault().file(id))));
            let notes = folders.notes.first().map_or("notes", String::as_str);
            report(
                topic.map(|topic| topic.span.clone()),
                "notes in self",
                "this memory is filed under a map of the notes",
                notes,
                Severity::Warning,
            );
        }
        Role::Operations => {
            let statement =
                identity.and_then(|_| phrase(note, &["my identity", "who i am", "my personality"]));
            report(
                statement,
                "self in operations",
                "a statement of identity does not belong in operations",
                own_space,
                Severity::Warning,
            );
            let is_kept = ["observations", "methodology"].contains(&path::file_name(note.folder()));
            let is_note_like = is_kept
                && note.description().is_some()
                && note.topics().iter().filter_map(|topic| topic.map).any(|id| {
                    note.vault().file(id).has_notes_role() && !note.vault().file(id).is_entry_point()
                });
            let notes = folders.notes.first().map_or("notes", String::as_str);
            let message =
                "this has a description and a map of the notes as its topic, so it may be trapped knowledge";
            report(is_note_like.then_some(0..0), "notes in operations", message, notes, Severity::Info);
        }
        _ => {}
    }
}

fn headings(note: Note<'_>, among: &[&str]) -> Vec<Span> {
    let spans = note.document().body().headings.iter().map(|heading| heading.span.clone());
    spans
        .filter(|span| among.iter().any(|text| note.document().slice(span).eq_ignore_ascii_case(text)))
        .collect()
}

/// The first of these lower-case `phrases` that the body says in its own voice.
fn phrase(note: Note<'_>, phrases: &[&str]) -> Option<Span> {
    let (document, text) = (note.document(), note.text());
    let lower = text.to_ascii_lowercase();
    let links: Vec<_> = document.body().links.iter().map(|link| link.span.clone()).collect();
    let is_own = |span: &Span| {
        let before = &text[line_start(text, span.start)..span.start];
        let is_quoted =
            before.trim_start().starts_with('>') || before.matches(['"', '“', '”']).count() % 2 == 1;
        let is_inside = document.body().is_opaque(span.start)
            || covered(&links, span.start)
            || before.ends_with(char::is_alphanumeric);
        span.start >= document.body_start() && !is_quoted && !is_inside
    };
    phrases
        .iter()
        .flat_map(|phrase| lower.match_indices(phrase).take(100))
        .map(|(at, found)| at..at + found.len())
        .find(is_own)
}

#[cfg(test)]
mod tests {
    #[test]
    fn knows_each_conflation() {
        let report = crate::testing::check(
            "misplaced-content",
            r#"
            --> .arscontexta
            --> notes/soil.md
            ---
            type: moc
            ---
            --> notes/task.md
            ---
            current_phase: reflect
            ---
            --> notes/diary.md
            My methodology is to read twice.
            --> notes/fine.md
            A session handoff keeps "my methodology" alive, as does `my methodology`.
            ## Verify
            --> self/goals.md
            ---
            status: pending
            ---
            --> self/memory/clay.md
            Topics: [[soil]]
            --> ops/log.md
            This is who I am.
            --> ops/observations/clay.md
            ---
            description: Clay holds water
            topics: ["[[soil]]"]
            ---
            "#,
        );
        insta::assert_snapshot!(report, @"
        notes/diary.md:1:1 warning: the agent's reflection on itself does not belong in notes
          help: move it to `self/`
        notes/task.md:2:16 warning: queue state belongs to operations, not to notes
          help: move it to `ops/queue/`
        ops/log.md:1:9 warning: a statement of identity does not belong in operations
          help: move it to `self/`
        ops/observations/clay.md:1:1 info: this has a description and a map of the notes as its topic, so it may be trapped knowledge
          help: move it to `notes/`
        self/goals.md:2:9 warning: passing state does not belong in the agent's own files
          help: move it to `ops/`
        self/memory/clay.md:1:9 warning: this memory is filed under a map of the notes
          help: move it to `notes/`
        ");
    }
}
