//! What a first report says, and in which order.

use crate::common::TestVault;

fn causes(vault: &TestVault) -> Vec<String> {
    let report = vault.json(&["check", "--select", "broken-link"]);
    let found = report["diagnostics"].as_array().unwrap();
    found.iter().map(|found| format!("{} {}", found["subject"], found["cause"]).replace('"', "")).collect()
}

#[test]
fn accidents_come_before_unwritten_notes_and_infos_are_counted() {
    let vault = TestVault::new([
        ("README.md", "[[Ash]] [[Yew]] [[Yew]]\n[[Raodmap]]\n"),
        ("Roadmap.md", "Later. [up](../above.md) [[README]]"),
    ]);
    let check = || vault.run(&["check", "--ignore", "orphan"]);
    insta::assert_snapshot!(check().stdout, @"
    error[broken-link]: no note named `Raodmap`
     --> README.md:2:1
      |
    2 | [[Raodmap]]
      | ^^^^^^^^^^^
      = help: did you mean `Roadmap.md`?
      = suggested fix: link to `Roadmap.md`

    error[broken-link]: 3 links to 2 notes not written yet
         2  Yew  README.md:1:9
         1  Ash  README.md:1:1
      = help: if you link ahead on purpose, put `links: {unwritten: info}` in vaultmd.yaml

    1 not shown: narrow with --select RULE or a path, or use --all or --format concise.
    Do first: `vaultmd fix --interactive` offers 1 suggested fix.
    Then: Writing `Yew` mends 2 links.
    4 errors, 1 info in 2 notes (ROOT, layout plain)
    ");
    assert!(vault.run(&["check", "--all"]).stdout.contains("info[outside-link]"));

    vault.write("README.md", "[[Yew]] [[Roadmap]]");
    assert_eq!(check().status, 1);
    vault.write("vaultmd.yaml", "links: {unwritten: info}");
    assert_eq!(check().status, 0);
    vault.write("README.md", "[[Yew]] ![[yew.png]]");
    assert_eq!(check().status, 1);
}

#[test]
fn a_report_of_many_kinds_fits_eighty_lines() {
    let links = (0..300).map(|n| format!("![[{n}.png]] [[#part {n}]] [[later {n}]] note[^{n}]\n\n"));
    let text = TestVault::new([("README.md", links.collect::<String>())]).run(&["check"]).stdout;
    assert!((70..=80).contains(&text.lines().count()), "{text}");
    assert!(
        ["[broken-link]", "[broken-heading]", "[undefined-footnote]"].iter().all(|rule| text.contains(rule))
    );
}

#[test]
fn git_gives_causes_and_says_what_it_lacks() {
    let home = "[[Before]] [[Gone]] [[Never]]";
    let vault = TestVault::new([("README.md", home), ("Before.md", "One."), ("Gone.md", "Two, and other.")]);
    for step in [
        "init -q",
        "add .",
        "commit -qm first",
        "mv Before.md After.md",
        "rm -q Gone.md",
        "commit -qm second",
    ] {
        vault.git("2031-06-01", &step.split(' ').collect::<Vec<_>>());
    }
    assert_eq!(causes(&vault), ["Before renamed", "Gone deleted", "Never unwritten"]);
    assert!(vault.json(&["check"])["notices"].is_null());

    vault.git("2031-06-01", &["clone", "-q", "--no-local", "--depth", "1", ".", "shallow"]);
    assert!(vault.run(&["check", "--vault", "shallow"]).stdout.contains("note: this is a shallow clone"));
    vault.write("shallow/.git/HEAD", "damaged");
    vault.write(".git/HEAD", "damaged");
    let notices = &vault.json(&["health", "--vault", "shallow"])["notices"];
    assert!(notices[0].as_str().unwrap().starts_with("git's history could not be read"), "{notices}");
}

#[test]
fn git_knows_a_path_in_either_composition() {
    let vault = TestVault::new([("vaultmd.yaml", "thresholds: {stale_days: 30}"), ("caf\u{e9}.md", "Old.")]);
    for step in ["init -q", "add .", "commit -qm first"] {
        vault.git("2031-01-01", &step.split(' ').collect::<Vec<_>>());
    }
    assert_eq!(vault.run(&["mv", "caf\u{e9}.md", "cafe\u{301}.md"]).status, 0);
    vault.touch("cafe\u{301}.md");
    let found = vault.run(&["check", "--select", "stale-note"]).stdout;
    assert!(found.contains("unchanged for 165 days"), "{found}");
}

#[test]
fn a_site_claims_only_its_own_folders() {
    let vault = TestVault::new([("mkdocs.yml", ""), ("docs/index.md", "Start."), ("notes/a.md", "Mine.")]);
    let layouts = ["docs", "notes"].map(|folder| vault.json(&["check", folder])["layout"].clone());
    assert_eq!(layouts, ["mkdocs", "plain"]);
}

#[test]
fn a_baseline_and_a_journal_outlast_the_finding_of_a_site() {
    let vault = TestVault::new([("docs/index.md", "[gone](gone.md)"), ("docs/a.md", "A.")]);
    let check = || vault.run(&["check", "docs", "--baseline", "known.json"]).status;
    check();
    vault.write("mkdocs.yml", "");
    assert_eq!(check(), 0);
    vault.write("docs/a.md", "[new](new.md)");
    assert_eq!(check(), 1);

    assert_eq!(vault.run(&["mv", "a.md", "b.md", "--vault", "docs"]).status, 0);
    assert_eq!(vault.json(&["check", "docs"])["layout"], "plain");
}
