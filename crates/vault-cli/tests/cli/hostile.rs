//! The notes of `fixtures/hostile.json`, all in one vault. `scripts/bench --hostile` measures what they cost.

use serde::Deserialize;

use crate::common::TestVault;

#[derive(Deserialize)]
struct Hostile {
    name: String,
    parts: Vec<(String, usize)>,
    finds: Option<String>,
    shrinks: bool,
}

fn hostile_vault() -> (TestVault, Vec<Hostile>) {
    let all: serde_json::Value =
        serde_json::from_str(include_str!("../../../../fixtures/hostile.json")).unwrap();
    let notes = Vec::<Hostile>::deserialize(&all["notes"]).unwrap();
    let vault = TestVault::new([("README.md", "An ordinary note about [[pears]].")]);
    for note in &notes {
        let repeated = |(text, times): &(String, usize)| {
            let times = if note.shrinks { times.div_ceil(100) } else { *times };
            (0..times).map(|number| text.replace("<n>", &number.to_string())).collect::<String>()
        };
        vault.write(&format!("{}.md", note.name), note.parts.iter().map(repeated).collect::<String>());
    }
    (vault, notes)
}

#[test]
fn each_is_reported_and_the_rest_is_still_checked() {
    let (vault, notes) = hostile_vault();
    let report = vault.json(&["check"]);
    let expected = notes.iter().filter_map(|note| Some((note.name.as_str(), note.finds.as_deref()?)));
    for (name, rule) in expected.chain([("README", "broken-link")]) {
        let mut found = report["diagnostics"].as_array().unwrap().iter();
        assert!(
            found.any(|one| one["path"] == format!("{name}.md") && one["rule"] == rule),
            "{name}: no {rule}"
        );
    }
}

#[test]
fn the_rest_is_still_found_and_moved() {
    let (vault, _) = hostile_vault();
    assert_eq!(vault.json(&["search", "pears"])["results"][0]["path"], "README.md");
    let before = vault.contents();
    assert_eq!(vault.run(&["mv", "README.md", "Start.md"]).status, 0);
    assert_eq!(vault.read("links on one line.md"), "[[Start]] ".repeat(3000));
    assert_eq!(vault.run(&["undo"]).status, 0);
    assert!(vault.contents() == before);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf_8_is_reported() {
    use std::os::unix::ffi::OsStrExt;
    let vault = TestVault::new([("README.md", "[[gone]]")]);
    std::fs::write(vault.root.join(std::ffi::OsStr::from_bytes(b"caf\xE9.md")), "").unwrap();
    insta::assert_snapshot!(vault.run(&["check", "--format", "concise"]).stdout, @"
    README.md:1:1: error[broken-link]: no note named `gone`
    caf�.md:1:1: error[unreadable-file]: cannot be read: its name is not valid UTF-8
    2 errors in 1 note (ROOT, layout plain)
    ");
}
