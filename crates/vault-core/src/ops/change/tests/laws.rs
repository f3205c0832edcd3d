//! What must hold for any vault.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::json;

use super::{applied, planned};
use crate::base::text::path;
use crate::edit::overlay::moved;
use crate::testing::{seeded, vault_of};
use crate::{ErrorKind, Vault};

/// Few names, so that they often collide.
const PATH: &str = r"(|a/|b/|a/b/|é (1)/)(N|M|x y|it's|1\.5)\.(md|md|md|png)";

/// Notes that link to one another in every style.
fn files() -> impl Strategy<Value = BTreeMap<String, String>> {
    let links = prop::collection::vec((any::<prop::sample::Index>(), 0..4, 0..7), 0..5);
    prop::collection::btree_map(PATH, links, 2..8).prop_map(|files| {
        let paths: Vec<_> = files.keys().collect();
        let mut cards = Vec::new();
        let mut texts = BTreeMap::new();
        for (source, links) in &files {
            let (mut properties, mut body) = (String::new(), String::from("# H\n"));
            for (number, (target, style, form)) in links.iter().enumerate() {
                let target = *target.get(&paths);
                let written = match style {
                    0 => path::file_name(target).to_owned(),
                    1 => target.clone(),
                    2 => format!("/{target}"),
                    _ => format!("./{}", path::relative(path::parent(source), target)),
                };
                let (name, url) = (path::without_md(&written), written.replace(' ', "%20"));
                match form {
                    0 => body += &format!("\n[[{name}#H|x]]\n"),
                    1 => body += &format!("\n| h |\n|-|\n| ![[{written}\\|x]] |\n"),
                    2 => body += &format!("\n[x]({url} \"t\")\n"),
                    3 => body += &format!("\n[d{number}]: <{written}>\n"),
                    4 => properties += &format!("k{number}: '[[{}]]'\n", name.replace('\'', "''")),
                    5 => cards.push(json!({"file": target})),
                    _ => cards.push(json!({"text": format!("[[{name}]]")})),
                }
            }
            texts.insert(source.clone(), format!("---\n{properties}---\n{body}"));
        }
        texts.insert("board.canvas".into(), json!({"nodes": cards}).to_string());
        texts
    })
}

/// A file or its folder, and somewhere to move it.
fn moves() -> impl Strategy<Value = (BTreeMap<String, String>, String, String)> {
    (files(), any::<prop::sample::Index>(), PATH, 0..4).prop_map(|(files, chosen, to, kind)| {
        let from = files.keys().nth(chosen.index(files.len())).unwrap().clone();
        match (kind, path::parent(&from)) {
            (0, folder) if !folder.is_empty() => (files, folder.into(), path::join(path::parent(&to), "c")),
            (1, _) => (files, from, format!("./{}/", path::parent(&to))),
            _ => (
                files,
                from.clone(),
                format!("{}.{}", to.rsplit_once('.').unwrap().0, path::extension(&from)),
            ),
        }
    })
}

fn targets(vault: &Vault, source: &str) -> Vec<Option<String>> {
    vault.file_at(source).unwrap().resolved_links().map(|link| link.path().map(str::to_owned)).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn after_any_move_each_link_reaches_the_same_file((files, from, to) in moves()) {
        let before = vault_of(files);
        let change = match planned(&before, "move", json!({"from": from, "to": to})) {
            Ok(change) => change,
            Err(error) => {
                prop_assert!(error.kind() == ErrorKind::AlreadyExists || error.to_string().contains("into itself"), "{error}");
                return Ok(());
            }
        };
        let after = applied(&before, &change.plan);
        let follow = |path: &str| moved(path, &from, change.details["to"].as_str().unwrap()).unwrap_or(path.into());
        for source in before.link_sources() {
            let (old, new) = (targets(&before, source.path()), targets(&after, &follow(source.path())));
            prop_assert_eq!(old.len(), new.len());
            for (old, new) in old.into_iter().zip(new).filter(|(old, _)| old.is_some()) {
                prop_assert_eq!(old.as_deref().map(follow), new);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn fix_settles(
        yaml in prop::sample::subsequence(
            vec!["title: a: b", "tags: a, b", "up: [[Ada]]", "near:\n  - [[Vale]]", "tag: x", "aliases: [Me]", "see: '[[Ada|x]]'"],
            0..=7,
        ),
        body in r"(\[\[|\]\]|\[\[Ada\]\]|\[\[Me\]\]|\[\[\[Ada\]\]|\[\[Roadmpa\]\]|\[\[Vale#Hed\]\]|Vale|\||\n## |\n| ){0,12}",
        suggested: bool,
    ) {
        let note = format!("---\n{}\n---\n{body}", yaml.join("\n"));
        let before = vault_of([("a.md", note.as_str()), ("Vale.md", "---\naliases: [Ada]\n---\n# Head"), ("Roadmap.md", "")]);
        let after = applied(&before, &planned(&before, "fix", json!({"suggested": suggested})).unwrap().plan);
        let left: Vec<_> = after.check().diagnostics.into_iter().filter_map(|found| found.fix).collect();
        prop_assert!(left.iter().all(|fix| !fix.safe && !suggested), "{left:?}");
    }
}

#[cfg(feature = "host")]
proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn undo_restores_every_byte((files, from, to) in moves()) {
        let fixture: String = files.iter().map(|(path, text)| format!("--> {path}\n{text}\n")).collect();
        let folder = crate::testing::folder(&(fixture + "--> z.md\n#t [[[N]]\n\ngone [expires: 2001-01-01]"));
        let mut vault = Vault::open(folder.path()).unwrap();
        let mut states = Vec::new();
        for (operation, request) in [
            ("move", json!({"from": from, "to": to})),
            ("set", json!({"note": ".", "key": "k0", "value": "v"})),
            ("rename_tag", json!({"from": "t", "to": "u"})),
            ("fix", json!({})),
            ("new", json!({"path": "new/n"})),
            ("archive", json!({"apply": true})),
            ("archive", json!({"note": "z"})),
        ] {
            let state = crate::testing::contents(folder.path());
            match vault.commit_with(|vault| planned(vault, operation, request)) {
                Ok(outcome) => states.extend((!outcome.changed.is_empty()).then_some(state)),
                Err(error) => prop_assert_eq!(operation, "move", "{}", error),
            }
        }
        prop_assert!(states.len() >= 5);
        for state in states.into_iter().rev() {
            vault.undo(&Default::default()).unwrap();
            prop_assert_eq!(state, crate::testing::contents(folder.path()));
        }
    }
}
