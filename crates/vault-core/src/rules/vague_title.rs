use super::{Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::words::pieces;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "vague-title",
    manual: "A title property names a subject, and says nothing of it.

That is taken to be so if it has three words or fewer, or starts with \"Notes on\". Where links go by title, a
title that states its point makes each link readable. Only the `notes` folders are held to this.",
    severity: Severity::Info,
    by_default: false,
    scope: Scope::Note,
    category: None,
    check: Checker::Note(check),
};

const FEWEST_WORDS: usize = 4;

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let Some((key, _)) = note.field(&note.vault().config().fields.title).filter(|_| note.has_notes_role())
    else {
        return;
    };
    let title = note.title();
    // In a script without spaces, a word has about two characters.
    let unspaced = pieces(&title).filter(|(_, is_character)| *is_character).count() / 2;
    let words = title.split_whitespace().count().max(unspaced);
    if words < FEWEST_WORDS || title.to_lowercase().starts_with("notes on ") {
        let finding = Finding::at(note.value_span(key), format!("the title `{title}` says little"));
        findings.push(finding.help("state the note's point, and keep the old title as an alias"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_or_a_mere_label() {
        let titles = [
            "Peas need support",
            "Notes on growing tall peas",
            "Tall peas need support",
            "豌豆长高以后需要支架",
        ];
        let files =
            (0..).zip(titles).map(|(n, title)| (format!("{n}.md"), format!("---\ntitle: {title}\n---\n")));
        insta::assert_snapshot!(crate::testing::findings("vague-title", &crate::testing::vault_of(files)), @"
        0.md:2:8 info: the title `Peas need support` says little
          help: state the note's point, and keep the old title as an alias
        1.md:2:8 info: the title `Notes on growing tall peas` says little
          help: state the note's point, and keep the old title as an alias
        ");
    }
}
