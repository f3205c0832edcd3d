//! Which statements `contradictions` takes to clash.

use serde_json::json;

use super::tests::ask;
use super::{Contradictions, ContradictionsReport};
use crate::testing::vault_of;

fn conflicts(texts: &[impl AsRef<str>]) -> ContradictionsReport {
    let notes =
        texts.iter().enumerate().map(|(number, text)| (format!("n{number:02}.md"), text.as_ref().to_owned()));
    ask::<Contradictions>(&vault_of(notes), json!({"min_conflict": 0.01})).unwrap()
}

#[test]
fn tells_a_clash_from_an_echo() {
    for (one, other, difference) in [
        ("Bark mulch holds water in sand.", "In sand, bark mulch doesn’t hold water.", "negated"),
        (
            "Bark mulch holds water\nin sandy beds.",
            "Bark mulch never really holds water in sandy beds.",
            "negated",
        ),
        ("The pond pump draws 40W at noon.", "At noon the pond pump draws 55 W.", "numbers"),
        ("Sow leeks in three rows per bed.", "Sow leeks in 4 rows per bed.", "numbers"),
        ("The allotment lease ends in March.", "The allotment lease ends in June.", "dates"),
        ("The lease was signed on 2031-03-09.", "The lease was signed on 2031-03-19.", "dates"),
        ("Lime raises the soil's acidity slowly.", "Lime reduces the soil's acidity slowly.", "opposite"),
        ("Raw rhubarb leaves are safe to eat.", "Raw rhubarb leaves are unsafe to eat.", "opposite"),
        ("Raw rhubarb leaves are not safe to eat.", "Raw rhubarb leaves are unsafe to eat.", ""),
        ("Sow leeks in three rows per bed.", "Sow leeks in 3 rows per bed.", ""),
        ("The seed freezer stays at -18 degrees.", "The seed freezer stays at 18 degrees.", "numbers"),
        ("The sprinkler runs 30 seconds per bed.", "The sprinkler runs 30 minutes per bed.", "numbers"),
        ("The sprinkler runs 120 minutes per bed.", "The sprinkler runs two hours per bed.", ""),
        ("Bark mulch holds water in sand.[^1] Try it.", "Bark mulch holds water in sand.[^2] Try it.", ""),
        ("Bark mulch holds water[^1] in sand [3].", "Bark mulch holds water[^2] in sand [4, 5].", ""),
        ("Bark mulch holds water in sand ^12", "Bark mulch holds water in sand ^34", ""),
        ("Bark mulch holds water in sand.", "Bark mulch holds water in sand, not in clay.", ""),
        ("Bark mulch holds water in sand.", "Bark mulch not only holds water in sand, but shades it.", ""),
        ("The old store is a barn for hay.", "The old store is not a shed but a barn for hay.", ""),
        ("The pond pump takes 12 V.", "The pond pump does not take 24 V.", ""),
        ("Bark mulch holds water in sand.", "Does bark mulch not hold water in sand?", ""),
        ("Bark mulch holds water in sand.", "```\nBark mulch does not hold water in sand.\n```", ""),
    ] {
        let report = conflicts(&[one, other]);
        let verdict = report.pairs.first().map_or("", |pair| &pair.evidence[0]);
        assert!(
            verdict.contains(difference) && verdict.is_empty() == difference.is_empty(),
            "{other}: {verdict}"
        );
    }
}

#[test]
fn a_clash_between_unlike_notes_comes_before_twins_and_forms() {
    let mut texts = vec![
        "Hens need grit, and a dry coop. Deep litter keeps the floor warm all winter.".to_owned(),
        "Taxes fall due soon; file receipts by quarter. Deep litter does not keep the floor warm.".to_owned(),
    ];
    texts.extend(
        (0..12).map(|number| format!("This packet holds {} seeds of the current season.", 20 + number)),
    );
    let report = conflicts(&texts);
    let paths: Vec<_> = report.pairs[0].notes.iter().map(|side| (side.path.as_str(), side.line)).collect();
    assert_eq!((paths, report.total), (vec![("n00.md", Some(1)), ("n01.md", Some(1))], 1));
}
