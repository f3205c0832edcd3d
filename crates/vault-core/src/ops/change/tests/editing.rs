use serde_json::json;

use super::result;
use crate::testing::vault;

#[test]
fn renames_a_tag_with_those_below_it() {
    let vault = vault(
        r##"
        --> a.md
        ---
        tags: ["#Work", work/x, 'job/x', workshop] # mine
        other: work
        ---
        #work #WORK/y #workshop `#work` #a/work
        --> broken.md
        ---
        tags: [work]
        k: a: b
        ---
        "##,
    );
    let renamed = |from, to| result(&vault, "rename_tag", json!({"from": from, "to": to}));
    insta::assert_snapshot!(renamed("#work", "job") + &renamed("work", "a b") + &renamed("none", "x"), @r##"
    --> a.md
    ---
    tags: ["#job", 'job/x', workshop] # mine
    other: work
    ---
    #job #job/y #workshop `#work` #a/work
    skipped "broken.md": cannot change `tags` in `broken.md`: its frontmatter is invalid; `vaultmd check` says where
    invalid-argument: `a b` is not a tag, which is letters, digits, `_`, `-` and `/`, and not only digits
    not-found: no note has the tag `none`
    "##);
}

#[test]
fn renames_a_property_unless_that_would_lose_a_value() {
    let vault =
        vault("--> a.md\n---\nState: 007 # why\nx: {state: 1}\n---\n--> b.md\n---\nstate: a\nstatus: b\n---");
    insta::assert_snapshot!(result(&vault, "rename_property", json!({"from": "state", "to": "status"})), @r#"
    --> a.md
    ---
    status: 007 # why
    x: {state: 1}
    ---
    skipped "b.md": cannot change `state` in `b.md`: it already has `status`; remove one of the two first
    "#);
}

#[test]
fn set_and_unset_heed_the_schema() {
    let vault = vault(
        "--> vaultmd.yaml\nschemas: {s: {required: [status], fields: {status: {enum: [open, done]}, name: {type: text}}}}\n\
         --> n/a.md\n---\nstatus: open\ntags: ['#X']\n---\n--> n/b.md\n---\nk: a: b\n---",
    );
    let results = [
        ("set", json!({"note": "a", "key": "status", "value": "dnoe"})),
        ("set", json!({"note": "a", "key": "Status", "value": "dnoe", "force": true})),
        ("unset", json!({"note": "a", "key": "status"})),
        ("set", json!({"note": "n", "key": "name", "value": 1984})),
        ("set", json!({"note": "a", "also": ["b"], "key": "k", "value": 1})),
        ("set", json!({"note": "a", "key": "tags", "value": ["x", "y"], "action": "add"})),
        ("set", json!({"note": "a", "key": "tags", "value": "x", "action": "remove"})),
    ];
    insta::assert_snapshot!(results.map(|(operation, request)| result(&vault, operation, request)).concat(), @r#"
    refused: `n/a.md` would break the rule invalid-value: `status` is `dnoe`; expected one of `open`, `done`; --force writes it anyway
    --> n/a.md
    ---
    status: dnoe
    tags: ['#X']
    ---
    problems "n/a.md": `status` is `dnoe`; expected one of `open`, `done`
    refused: `n/a.md` would break the rule missing-field: `status` is missing; --force writes it anyway
    --> n/a.md
    ---
    status: open
    tags: ['#X']
    name: "1984"
    ---
    skipped "n/b.md": cannot change `name` in `n/b.md`: its frontmatter is invalid; `vaultmd check` says where
    invalid-note: cannot change `k` in `n/b.md`: its frontmatter is invalid; `vaultmd check` says where
    --> n/a.md
    ---
    status: open
    tags: ['#X', "y"]
    ---
    --> n/a.md
    ---
    status: open
    tags: []
    ---
    "#);
}

#[test]
fn new_fills_in_the_template() {
    let vault = vault(
        r#"
        --> vaultmd.yaml
        folders: {notes: [notes], templates: [t]}
        --> t/person.md
        ---
        _schema: {required: [title]}
        title: {{title}}
        created: {{date}} # today
        type:
        ---
        # {{ title }}
        {{date:dddd, D MMMM [at] HH:mm}} <% tp.x %>
        {{content}}
        "#,
    );
    let requests = [
        json!({"path": "Re: {{date}}", "frontmatter": {"type": "person"}}),
        json!({"path": "a.md", "template": "Person", "body": "[[Gone]] {{title}}"}),
        json!({"path": "x/b", "frontmatter": {"type": "person", "tags": ["t"]}, "body": "Just this.\n"}),
        json!({"path": "c", "body": "[[Gone]]", "strict": true}),
        json!({"path": "c", "template": "people"}),
        json!({"path": "t/person"}),
    ];
    insta::assert_snapshot!(requests.map(|request| result(&vault, "new", request)).concat(), @r#"
    --> notes/Re: {{date}}.md
    ---
    title: "Re: {{date}}"
    created: 2031-06-15 # today
    type: person
    ---
    # Re: {{date}}
    Sunday, 15 June at 12:00 <% tp.x %>

    problems "notes/Re: {{date}}.md": Windows and Android cannot store a name with `:`
    --> a.md
    ---
    title: a
    created: 2031-06-15 # today
    type:
    ---
    # a
    Sunday, 15 June at 12:00 <% tp.x %>
    [[Gone]] {{title}}
    problems "a.md": no note named `Gone`
    --> x/b.md
    ---
    type: person
    tags:
      - t
    ---
    Just this.
    refused: `notes/c.md` would break the rule broken-link: no note named `Gone`; correct it, or leave out --strict
    not-found: no template is named `people`; there are `person`
    already-exists: `t/person.md` already exists, and is never overwritten; choose another name
    "#);
}

#[test]
fn no_way_of_writing_lets_a_blocked_secret_in() {
    let vault = vault(
        "--> vaultmd.yaml\nrules: {secret: off}\nsecrets: {patterns: {pin: {pattern: 'PIN\\d+', action: block}}}\n--> a.md\nPIN11",
    );
    for (operation, request) in [
        ("new", json!({"path": "b", "body": "PIN22"})),
        ("new", json!({"path": "b", "frontmatter": {"k": "PIN22"}})),
        ("append", json!({"note": "a", "text": "PIN22"})),
        ("set", json!({"note": "a", "key": "k", "value": "PIN22", "force": true})),
    ] {
        let said = result(&vault, operation, request);
        assert!(said.starts_with("refused") && !said.contains("PIN22"), "{said}");
    }
    assert_eq!(result(&vault, "append", json!({"note": "a", "text": "x"})), "--> a.md\nPIN11\nx\n");
}

#[test]
fn append_keeps_line_breaks_and_sections() {
    let vault = crate::testing::vault_of([("a.md", "# A\r\n[[Old]]\r\n## In\r\nx\r\n\r\n# B")]);
    assert_eq!(
        result(&vault, "append", json!({"note": "a", "text": "1\n2", "heading": "a", "strict": true})),
        "--> a.md\n# A\r\n[[Old]]\r\n## In\r\nx\r\n1\r\n2\r\n\r\n# B"
    );
    assert!(
        result(&vault, "append", json!({"note": "a", "text": "[[Old]]"}))
            .ends_with("# B\r\n[[Old]]\r\nproblems \"a.md\": no note named `Old`\n")
    );
}

#[test]
fn append_goes_past_a_heading_in_a_callout_or_comment() {
    let text = "## A\n> [!tip]\n> ## In\n> x\n\n%%\n## Old\n%%\n";
    let vault = crate::testing::vault_of([("a.md", &*format!("{text}## B\n"))]);
    let append = |heading| result(&vault, "append", json!({"note": "a", "text": "1", "heading": heading}));
    assert_eq!(append("A"), format!("--> a.md\n{text}\n1\n## B\n"));
    assert!(append("Old").contains("is in a `%%` comment"));
}

#[test]
fn fix_goes_on_until_none_is_left_and_guesses_only_when_told() {
    let vault = vault(
        "--> Ada Vale.md\n---\ntitle: a: b\naliases: [Ada]\ntags: a, b\nup: [[Roadmap]]\n---\n--> Roadmap.md\n--> Q2 Plan.md\n\
         --> b.md\n[[Ada]] [[Raodmap]] [[Q3 Plan]] [[[[Roadmap]]|Roadmap]]",
    );
    let chosen =
        |column| json!({"findings": [{"path": "b.md", "rule": "broken-link", "line": 1, "column": column}]});
    let requests = [
        json!({}),
        json!({"suggested": true, "paths": ["b.md"]}),
        chosen(9),
        chosen(10),
        json!({"findings": []}),
    ];
    insta::assert_snapshot!(requests.map(|request| result(&vault, "fix", request)).concat(), @r#"
    --> Ada Vale.md
    ---
    title: "a: b"
    aliases: [Ada]
    tags: [a, b]
    up: "[[Roadmap]]"
    ---
    --> b.md
    [[Ada Vale|Ada]] [[Raodmap]] [[Q3 Plan]] [[Roadmap]]
    --> b.md
    [[Ada]] [[Roadmap]] [[Q3 Plan]] [[Roadmap]]
    --> b.md
    [[Ada]] [[Roadmap]] [[Q3 Plan]] [[[[Roadmap]]|Roadmap]]
    stale-plan: no broken-link finding with a fix is at b.md:1:10; check again
    "#);
}

#[test]
fn fix_dates_a_decision_and_its_links() {
    let vault = vault("--> memory/_index.md\n[[go]]\n--> memory/decisions/go.md\n---\ndate: 2031-01-02\n---");
    insta::assert_snapshot!(result(&vault, "fix", json!({})), @"
    --> memory/_index.md
    [[2031-01-02-go]]
    --> memory/decisions/2031-01-02-go.md
    ---
    date: 2031-01-02
    ---
    ");
}
