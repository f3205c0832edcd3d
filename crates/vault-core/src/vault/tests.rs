use std::collections::BTreeMap;

use proptest::prelude::*;

use crate::ops::health::HealthMode;
use crate::ops::inspect::Links;
use crate::testing::{vault, vault_of};
use crate::{ErrorKind, LinkStatus, Operation, Vault};

/// What `link` reaches from `from/here.md` among `paths`.
fn reached(link: &str, paths: &[&str]) -> Option<String> {
    let vault = vault_of(paths.iter().map(|path| (*path, "")).chain([("from/here.md", link)]));
    vault.note("here").unwrap().resolved_links().next().unwrap().path().map(Into::into)
}

#[test]
fn resolves_in_obsidians_order() {
    for (link, paths, wanted) in [
        ("[[Plan]]", &["from/Plan.md", "Plan.md"][..], Some("Plan.md")),
        ("[[plan]]", &["a/Plan.md", "from/Plan.md", "from/b/Plan.md"], Some("from/Plan.md")),
        ("[[Plan]]", &["a/Plan.md", "from/below/Plan.md"], Some("from/below/Plan.md")),
        ("[[Plan]]", &["allotment/Plan.md", "x/y/Plan.md", "y/x/Plan.md"], Some("x/y/Plan.md")),
        ("[[plan]]", &["Plan.md", "plan.md"], Some("plan.md")),
        ("[[erbs/Mint]]", &["herbs/Mint.md"], None),
        ("[[./Plan]]", &["Plan.md"], None),
        ("[[/Plan]]", &["a/Plan.md"], None),
        ("[[../../Plan]]", &["Plan.md"], None),
        ("[[Node.js]]", &["Node.js.md"], Some("Node.js.md")),
        ("[[LICENSE]]", &["LICENSE", "a/License.MD"], Some("a/License.MD")),
        ("[[Gemüse\u{A0}a]]", &["Gemu\u{308}se a.md"], Some("Gemu\u{308}se a.md")),
        ("[[Binned]]", &[".trash/Binned.md"], None),
        ("[[Trips]]", &["Trips/Coast.md"], None),
    ] {
        assert_eq!(reached(link, paths).as_deref(), wanted, "{link} among {paths:?}");
    }
}

#[test]
fn a_markdown_link_may_follow_the_habits_of_the_web() {
    for (link, wanted) in [
        ("[x](../Trips/)", Some("Trips")),
        ("[x](../.github/ci.yml)", Some(".github/ci.yml")),
        ("![x](../p.png?raw=true)", Some("p.png")),
        ("[x](../Trips/Coast.html)", Some("Trips/Coast.md")),
        ("[x](../Trips/Inland/)", None),
    ] {
        assert_eq!(
            reached(link, &["Trips/Coast.md", ".github/ci.yml", "p.png"]).as_deref(),
            wanted,
            "{link}"
        );
    }
}

#[test]
fn a_layout_decides_what_else_is_a_link() {
    let statuses = |settings: &str| {
        let note = "---\naliases: [Al]\nsee: \"[[Al]] -- why\"\n---\n[[Al]]";
        let links =
            Links::default().run(&vault_of([("a.md", note), ("vaultmd.yaml", settings)])).unwrap().links;
        links.into_iter().map(|link| link.status).collect::<Vec<_>>()
    };
    assert_eq!(statuses(""), [LinkStatus::MissingNote]);
    assert_eq!(statuses("layout: tars-v3"), [LinkStatus::Ok, LinkStatus::Ok]);
}

#[test]
fn ignored_files_are_targets_and_build_folders_are_nothing() {
    let vault = vault(
        "
        --> .gitignore
        private/
        *.gen.md
        --> sub/.gitignore
        !kept.gen.md
        --> private/a.md
        --> sub/kept.gen.md
        --> sub/made.gen.md
        --> build/notes.md
        --> app/package.json
        --> app/build/out.md
        --> app/node_modules/x/README.md
        ",
    );
    assert_eq!(
        vault.notes().map(|note| note.path()).collect::<Vec<_>>(),
        ["build/notes.md", "sub/kept.gen.md"]
    );
    assert!(vault.note("a").is_ok() && vault.note("out").is_err());
}

#[test]
fn finds_a_note_as_users_name_it() {
    let vault = vault("--> a/Roadmap.md\n---\naliases: Plan B\n---\n--> a/Log.md\n--> b/Log.md");
    for name in ["a/Roadmap.md", "roadmap", "[[Roadmap#Goals|it]]", "./a/Roadmap", "plan b"] {
        assert_eq!(vault.note(name).unwrap().path(), "a/Roadmap.md", "{name}");
    }
    assert_eq!(vault.note("Log").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(
        vault.note("Raodmap").unwrap_err().to_string(),
        "no note is named `Raodmap`; did you mean `a/Roadmap.md`?"
    );
}

#[test]
fn a_note_can_silence_a_rule() {
    let vault = vault(
        "
        --> vaultmd.yaml
        ignore: [{paths: clippings, rules: [broken-link, orphan]}]
        --> clippings/a.md
        [[quiet]]
        --> b.md
        ---
        vaultmd-ignore: orphan
        up: \"[[quiet]]\" # vaultmd-ignore
        ---
        [[quiet]] %% vaultmd-ignore: broken-link %%
        [[one]] <!-- vaultmd-ignore: orphan -->

        <!-- vaultmd-ignore: broken-heading, broken-link -->

        [[quiet]]
        [[two]] `<!-- vaultmd-ignore -->`
        --> c.md
        <!-- vaultmd-ignore-note -->

        Text. [[quiet]]
        ",
    );
    assert_eq!(
        vault.check().diagnostics.iter().map(|found| &found.subject).collect::<Vec<_>>(),
        ["one", "two"]
    );
}

#[test]
fn a_bad_setting_keeps_the_last_good_one() {
    let mut vault = vault("--> vaultmd.yaml\nlayout: tars-v2");
    assert_eq!(
        vault.set_file("vaultmd.yaml", "layot: x", None).unwrap_err().kind(),
        ErrorKind::InvalidConfig
    );
    assert_eq!(vault.layout(), "tars-v2");
    assert_eq!(vault.set_file("../a.md", "", None).unwrap_err().kind(), ErrorKind::UnsafePath);
}

const PATHS: [&str; 9] = [
    "a.md",
    "A b.md",
    "sub/a.md",
    "notes/c.md",
    "p.png",
    "templates/t.md",
    "sub/.gitignore",
    ".arscontexta",
    "_system/config.md",
];
const TEXTS: [&str; 8] = [
    "",
    "*.md",
    "[[a]] [[c#H]] ![[p.png]]",
    "# H\n[[Al]] [[a-b]]\n\nTopics:\n- [[c]]",
    "---\naliases: [Al]\ntype: moc\n---\n- [[A b]]",
    "---\ntitle: Al\nbad: a: b\n---",
    "---\n_schema: {applies_to: \"notes/*.md\", required: [x]}\n---",
    "A sentence that is long enough to count as the same text.",
];

fn everything(vault: &Vault) -> impl PartialEq + std::fmt::Debug + use<> {
    (vault.check(), vault.health(HealthMode::Full), Links::default().run(vault))
}

proptest! {
    #![proptest_config(crate::testing::seeded(12))]

    #[test]
    fn any_series_of_updates_equals_a_fresh_load(steps in prop::collection::vec((0..6, 0..PATHS.len(), 0..TEXTS.len()), 1..20)) {
        let mut files = BTreeMap::<&str, &str>::new();
        let mut updated = vault("");
        for (kind, path, other) in steps {
            match (kind, PATHS[path]) {
                (0, path) => {
                    files.remove(path);
                    updated.remove_file(path).unwrap();
                }
                (1, path) if files.contains_key(path) => {
                    let text = files.remove(path).unwrap();
                    files.insert(PATHS[other], text);
                    updated.rename_file(path, PATHS[other]).unwrap();
                }
                (_, path) => {
                    files.insert(path, TEXTS[other]);
                    updated.set_file(path, TEXTS[other], None).unwrap();
                }
            }
            // Asking after every step fills the caches that the next step must clear.
            prop_assert_eq!(everything(&updated), everything(&vault_of(files.clone())));
        }
    }
}
