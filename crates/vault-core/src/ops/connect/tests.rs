use std::fmt::Write;

use serde_json::{Value, json};

use crate::edit::{Replacement, spliced};
use crate::ops::catalogue::from_json;
use crate::ops::connect::{AddLinks, Mentions, Suggest, Suggestion};
use crate::testing::{vault, vault_of};
use crate::{Change, Operation, Result, Step, Vault};

const GARDEN: &str = "
    --> Mulch.md
    Bark mulch slows evaporation, much as a cold frame does. See [[Soil]].
    --> Soil.md
    Holds roots. [[Worms]]
    --> Watering.md
    ---
    description: Evaporation decides *how much*
    ---
    Less evaporation under bark means less watering.
    --> Cold frame.md
    Glass over seedlings.
    --> Worms.md
    They dig.
    --> Voles.md
    They hide under bark [[Mulch]].
    --> Taxes.md
    ---
    modified: 2030-06-15
    ---
    Due in April.
";

const ZTLCTL: &str = "
    --> ztlctl.toml
    --> notes/ztl_1.md
    ---
    id: ztl_1
    title: Bark mulch
    tags: [soil/a, soil/b]
    topic: soil
    links: {}
    ---
    [[Roots]] [[deep bark]] [[Deep bark#Top]]
    --> notes/ztl_2.md
    ---
    id: ztl_2
    title: Root zone
    aliases: [Roots]
    links:
      supports: [ztl_3]
    ---
    --> notes/ztl_3.md
    ---
    id: ztl_3
    title: Deep bark
    tags: [soil/a]
    topic: soil
    ---
    --> notes/ztl_4.md
    ---
    id: ztl_4
    title: Old mulches
    topic: soil
    archived: true
    ---
    --> self/identity.md
    Bark mulch
";

fn suggest(vault: &Vault, request: Value) -> Vec<Suggestion> {
    from_json::<Suggest>("suggest", request).unwrap().run(vault).unwrap().suggestions
}

fn listed(suggestions: &[Suggestion]) -> String {
    suggestions.iter().fold(String::new(), |mut text, Suggestion { path, score, link, evidence, .. }| {
        writeln!(text, "{score:.2} {path} {}: {}", link.as_deref().unwrap_or("-"), evidence.join("; "))
            .unwrap();
        text
    })
}

/// The note's text once the links are added.
fn added(vault: &Vault, request: Value) -> Result<String> {
    let request = from_json::<AddLinks>("add_links", request)?;
    let mut text = vault.note(&request.note)?.text().to_owned();
    for step in request.plan(vault)?.plan.steps {
        let Step::Edit { edits, .. } = step else { panic!("{step:?}") };
        text = spliced(&text, &edits.iter().map(Replacement::from).collect::<Vec<_>>()).unwrap();
    }
    Ok(text)
}

#[test]
fn suggests_what_is_not_connected_and_says_why() {
    let vault = vault(GARDEN);
    insta::assert_snapshot!(listed(&suggest(&vault, json!({"note": "Mulch"}))));
    let back = suggest(&vault, json!({"note": "Mulch", "reciprocal": true}));
    assert!(back.iter().any(|found| found.path == "Voles.md" && found.evidence[0] == "it links here"));
}

#[test]
fn finds_a_note_by_what_others_say_of_it() {
    let vault = vault_of([
        ("a.md", "Aphids everywhere."),
        ("b.md", "Against aphids, use [[c]].\nSee [[d]]."),
        ("c.md", "Soap."),
        ("d.md", "Twine."),
    ]);
    let context = |path: &str| {
        suggest(&vault, json!({"note": "a"})).iter().find(|found| found.path == path).unwrap().signals["context"]
    };
    assert_eq!((context("c.md"), context("d.md")), (1.0, 0.0));
}

#[test]
fn ranks_the_notes_that_need_attention() {
    insta::assert_snapshot!(listed(&suggest(&vault(GARDEN), json!({"limit": 4}))));
}

#[test]
fn follows_ztlctl() {
    let vault = vault(ZTLCTL);
    let found = suggest(&vault, json!({"note": "ztl_1", "preset": "ztlctl"}));
    let scored: Vec<_> = found.iter().map(|found| json!([found.path, found.score, found.signals])).collect();
    assert_eq!(
        scored,
        [json!(["notes/ztl_3.md", 0.75, {"graph": 0.5, "lexical": 1.0, "tags": 0.5, "topic": 1.0}])]
    );
    insta::assert_snapshot!(added(&vault, json!({"note": "ztl_1", "preset": "ztlctl"})).unwrap());
}

#[test]
fn a_superseded_note_loses_a_tie_of_rounded_scores() {
    let note = |more: &str| format!("---\ntopic: soil\n{more}\n---\n");
    let vault = vault_of([
        ("a.md", note("title: Mulch voles")),
        ("b.md", note("title: Mulch\nsuperseded_by: c")),
        ("c.md", note("title: Gravel")),
        ("d.md", note("title: Voles")),
        ("e.md", "Mulch".into()),
    ]);
    let found = suggest(&vault, json!({"note": "a", "preset": "ztlctl", "limit": 3}));
    assert_eq!(found.iter().map(|found| found.path.as_str()).collect::<Vec<_>>(), ["d.md", "c.md", "b.md"]);
}

#[test]
fn a_mention_is_a_name_in_open_prose() {
    let vault = vault(
        "
        --> Cold frame.md
        ---
        aliases: [IT, 温室]
        ---
        A cold frame.
        --> Frame.md
        --> a/Shed.md
        --> b/Shed.md
        --> Linked.md
        [[Cold frame]], a cold frame.
        --> Log.md
        # Cold frame
        The COLD-FRAME, IT but not it, 我的温室很大, the shed. It was cold. Frame it.
        `frame` $frame$ #frame [a frame](https://example.com/a frame) https://example.com/?frame %% frame %%
        frame.png my_frame time-frame frames {{frame}} [^frame] wow!frame

        | a |
        | - |
        | IT |
        ",
    );
    let found = |request| {
        let mentions = from_json::<Mentions>("mentions", request).unwrap().run(&vault).unwrap().mentions;
        mentions
            .iter()
            .map(|found| format!("{}:{}:{} {}\n", found.source, found.line, found.column, found.edit.text))
            .collect::<String>()
    };
    insta::assert_snapshot!(
        [json!({}), json!({"note": "b/Shed"}), json!({"note": "IT", "include_linked": true, "limit": 1})]
            .map(found)
            .join("\n")
    );
}

#[test]
fn links_a_mention_in_place_and_lists_the_rest() {
    let text =
        added(&vault(GARDEN), json!({"note": "Mulch", "to": ["Watering", "Cold frame", "Soil", "Watering"]}));
    insta::assert_snapshot!(text.unwrap());
}

#[test]
fn writes_in_the_manner_of_the_note() {
    let linking = |text: &str, target: &str| {
        let others = ["b.md", "x/c d.md", "y/c d.md", "C# (notes).md"].map(|path| (path, ""));
        added(
            &vault_of(others.into_iter().chain([("n/a.md", text)])),
            json!({"note": "a", "to": target, "reason": "<b>"}),
        )
    };
    for (text, target, expected) in [
        ("", "b", "Relevant Notes:\n- [[b]] — \\<b\\>\n"),
        (
            "## Relevant notes\r\n* [[b]]\r\n\r\nEnd",
            "x/c d",
            "## Relevant notes\r\n* [[b]]\r\n* [[x/c d|c d]] — \\<b\\>\r\n\r\nEnd",
        ),
        ("## Related Topics\n- One\n\nEnd", "b", "## Related Topics\n- One\n- [[b]] — \\<b\\>\n\nEnd"),
        ("[b](../b.md)", "x/c d", "[b](../b.md)\n\nRelevant Notes:\n- [c d](../x/c%20d.md) — \\<b\\>\n"),
        (
            "Hi\n",
            "C# (notes).md",
            "Hi\n\nRelevant Notes:\n- [C\\# (notes)](../C%23%20(notes).md) — \\<b\\>\n",
        ),
    ] {
        assert_eq!(linking(text, target).unwrap(), expected);
    }
    assert_eq!(linking("```\nopen", "b").unwrap(), "```\nopen\n```\n\nRelevant Notes:\n- [[b]] — \\<b\\>\n");
    assert_eq!(linking("", "a").unwrap_err().code(), "invalid-argument");
}

#[test]
fn joins_a_list_in_the_frontmatter_where_links_count_there() {
    let note = "---\nrelevant_notes:\n  - \"[[b]] — first\"\n---\n";
    let vault = vault_of([
        ("vaultmd.yaml", "links: {in_property_text: true}"),
        ("a.md", note),
        ("b.md", ""),
        ("c.md", ""),
    ]);
    assert_eq!(
        added(&vault, json!({"note": "a", "to": "c", "reason": "second"})).unwrap(),
        "---\nrelevant_notes:\n  - \"[[b]] — first\"\n  - \"[[c]] — second\"\n---\n"
    );
}
