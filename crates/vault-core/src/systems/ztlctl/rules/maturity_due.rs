use crate::Severity;
use crate::base::text::phrase::count;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "maturity-due",
    manual: "A note's `maturity` is due for another look.

Either it has been a `seed` for more than 7 days, or it is a `seed` or `budding` and has what an `evergreen` note
has: 5 `key_points`, and 3 links that are returned. The numbers are under `ztlctl.garden`. Archived notes are
left alone.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Staleness, 2)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let (vault, limits) = (note.vault(), &note.vault().config().ztlctl.garden);
    let is_young =
        |maturity: &String| matches!(maturity.as_str(), "seed" | "budding") && !note.is_marked_archived();
    let Some(maturity) = note.text_field(&["maturity"]).filter(is_young) else { return };
    let (linked, points) = (note.linked_files(), note.list_field(&["key_points"]).len());
    let returned = note.backlinks().filter(|other| linked.binary_search(&other.id()).is_ok()).count();
    let at = |message| Finding::at(note.value_span("maturity"), message);
    if points >= limits.evergreen_min_key_points && returned >= limits.evergreen_min_bidirectional_links {
        let has = format!("{} and {}", count(points, "key point"), count(returned, "returned link"));
        findings.push(
            at(format!("still `{maturity}`, with {has}")).help("if it is settled, make it `evergreen`"),
        );
    } else if maturity == "seed"
        && let Some(created) =
            note.created_roughly().filter(|made| vault.days_since(*made) > limits.seed_age_warning_days)
    {
        let message = format!("still a `seed` after {}", note.age_in_words(created));
        findings.push(at(message).help("develop it and make it `budding`, or archive it"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn old_seeds_and_grown_notes() {
        let files = [
            ("week.md", "maturity: seed\ncreated: 2031-06-08", "[[grown]]"),
            ("old.md", "maturity: seed\ncreated: 2031-06-07", ""),
            ("shelved.md", "maturity: seed\ncreated: 2031-01-01\narchived: true", ""),
            ("grown.md", "maturity: budding\nkey_points: [a, b]", "[[week]]"),
            ("unanswered.md", "maturity: budding\nkey_points: [a, b]", "[[week]]"),
        ];
        let settings =
            "ztlctl: {garden: {evergreen_min_key_points: 2, evergreen_min_bidirectional_links: 1}}";
        let files = files.map(|(path, yaml, body)| (path, format!("---\n{yaml}\n---\n{body}")));
        let vault = crate::testing::vault_of(files.into_iter().chain([("vaultmd.yaml", settings.into())]));
        insta::assert_snapshot!(crate::testing::findings("maturity-due", &vault), @"
        grown.md:2:11 warning: still `budding`, with 2 key points and 1 returned link
          help: if it is settled, make it `evergreen`
        old.md:2:11 warning: still a `seed` after 8 days
          help: develop it and make it `budding`, or archive it
        ");
    }
}
