//! `vaultmd graph`, end to end.

use crate::common::TestVault;

fn star(leaves: usize) -> TestVault {
    let links: String = (0..leaves).map(|number| format!("[[leaf {number:02}]] ")).collect();
    let notes = (0..leaves).map(|number| (format!("leaf {number:02}.md"), String::new()));
    TestVault::new(notes.chain([("centre.md".to_owned(), links)]))
}

#[test]
fn every_analysis_reads_well_on_the_garden() {
    let vault = TestVault::fixture("garden");
    let commands: [&[&str]; 12] = [
        &["health"],
        &["hubs", "--limit", "2"],
        &["bridges"],
        &["betweenness", "--limit", "2"],
        &["clusters"],
        &["gaps", "--limit", "2"],
        &["triangles", "--limit", "2"],
        &["siblings", "Home", "--limit", "2"],
        &["forward", "Home", "--limit", "3"],
        &["backward", "Plants/Basil.md"],
        &["path", "Frogs", "[[Home]]"],
        &["export", "--format", "mermaid", "--around", "Pond"],
    ];
    let transcript = commands.map(|command| {
        let run = vault.run(&[&["graph"], command].concat());
        assert_eq!(run.status, 0, "{run:?}");
        format!("$ vaultmd graph {}\n{}", command.join(" "), run.stdout)
    });
    insta::assert_snapshot!(transcript.join("\n"));
}

#[test]
fn export_has_the_fixed_shape() {
    let graph = star(2).json(&["graph", "export"]);
    let keys: Vec<_> = graph["nodes"][0].as_object().unwrap().keys().collect();
    assert_eq!(keys, ["path", "in_degree", "out_degree", "pagerank", "component", "bridge"]);
    assert_eq!(graph["edges"][1], serde_json::json!({"source": "centre.md", "target": "leaf 01.md"}));
}

#[test]
fn people_see_ten_and_programs_see_all() {
    let vault = star(25);
    let shown = |flags: &[&str]| vault.run(&[&["graph", "gaps"], flags].concat()).stdout;
    assert!(shown(&[]).contains(" 10. ") && shown(&[]).contains("and 16 more; --all lists them"));
    assert!(shown(&["--all"]).contains(" 26. centre.md"));
    let listed =
        |flags: &[&str]| vault.json(&[&["graph", "gaps"], flags].concat())["notes"].as_array().unwrap().len();
    assert_eq!([listed(&[]), listed(&["--limit", "3"])], [26, 3]);
}

#[test]
fn an_unknown_note_gets_a_suggestion() {
    let vault = star(1);
    for command in
        [&["forward"][..], &["backward"], &["siblings"], &["path", "leaf 00"], &["export", "--around"]]
    {
        let run = vault.run(&[&["graph"], command, &["centr"]].concat());
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains("did you mean `centre.md`?"), "{run:?}");
    }
}

#[test]
fn a_deep_tree_is_not_indented_without_end() {
    let vault =
        TestVault::new((0..300).map(|number| (format!("{number}.md"), format!("[[{}]]", number + 1))));
    let tree = vault.run(&["graph", "forward", "0", "--depth", "1000"]).stdout;
    assert!(tree.contains("299.md  depth 299"));
    assert!(tree.lines().all(|line| line.chars().count() < 100));
}

#[test]
fn the_page_has_all_categories_unless_a_mode_is_given_and_fails_as_health_does() {
    let vault = TestVault::new([("a.md", "[[missing]]")]);
    let page = |flags: &[&str]| vault.run(&[&["health", "--format", "html"], flags].concat());
    let (full, quick) = (page(&[]), page(&["--mode", "quick"]));
    assert_eq!([full.status, quick.status], [1, 1]);
    assert!(full.stdout.starts_with("<!doctype html>") && !full.stdout.contains("ROOT\""));
    assert!(full.stdout.contains(r#""id":"staleness""#) && !quick.stdout.contains(r#""id":"staleness""#));
    assert_eq!(vault.json(&["health"])["mode"], "quick");
    let saved = page(&["--save"]);
    assert!(saved.stdout.ends_with("</html>\n") && saved.stderr.contains("health-reports/"));
}
