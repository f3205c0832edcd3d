//! No edit alters what it did not mean to, by an oracle that shares no code with the guard.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod notes;
mod oracle;
mod requests;
mod trial;

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};
use serde_json::json;
use vault_core::Vault;

use crate::oracle::Page;
use crate::requests::{KINDS, Subject, pick};
use crate::trial::{Edit, Files, MARK, Verdict};

/// `EDITS_SEED` tries other cases.
fn seeded() -> TestRng {
    let seed = std::env::var("EDITS_SEED").map_or(1, |seed| seed.parse().unwrap());
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

#[derive(Default)]
struct Tally {
    tried: BTreeMap<&'static str, usize>,
    refusals: Vec<String>,
    faults: Vec<String>,
}

impl Tally {
    fn add(&mut self, edit: &Edit, files: &Files) {
        *self.tried.entry(edit.operation).or_default() += 1;
        let request = format!("{} {}", edit.operation, edit.request);
        match edit.try_on(files) {
            Verdict::Sound => {}
            Verdict::Refused(cause) => self.refusals.push(format!("REFUSED {request}: {cause}")),
            Verdict::Fault(fault) => self.faults.push(format!("FAULT {request}: {fault}")),
        }
    }

    fn count(&self) -> usize {
        self.tried.values().sum()
    }

    /// No fault, and refusals below this share.
    fn assert_sound(mut self, percent_refused: usize) {
        self.faults.sort_by_key(String::len);
        self.refusals.iter().chain(&self.faults).for_each(|line| println!("{line}"));
        let (count, refused) = (self.count(), self.refusals.len());
        println!("TOTAL {count} edits, {refused} refused, {} faults: {:?}", self.faults.len(), self.tried);
        assert!(self.faults.is_empty() && refused * 100 < count * percent_refused);
    }
}

fn files_of<const N: usize>(files: [(&str, &str); N]) -> Files {
    files.into_iter().map(|(path, text)| (path.to_owned(), text.into())).collect()
}

#[test]
fn the_general_edits_of_generated_notes() {
    let (mut runner, mut tally) = (TestRunner::new_with_rng(Default::default(), seeded()), Tally::default());
    let pair = (notes::note("word"), notes::note("term"));
    for _ in 0..60 {
        let (note, twin) = pair.new_tree(&mut runner).unwrap().current();
        let files = files_of([
            ("notes/Note.md", &note),
            ("notes/Twin.md", &twin),
            ("notes/pic.png", ""),
            ("Other.md", "## Part\n\nA fact. ^fact\n"),
            ("far/Index.md", &(notes::links_to("Note", &note) + &notes::links_to("Twin", &twin))),
        ]);
        let mut subject = Subject {
            rng: runner.rng(),
            files: &files,
            path: "notes/Note.md",
            page: Page::of(note.as_bytes()),
        };
        KINDS.iter().filter_map(|kind| kind(&mut subject)).for_each(|edit| tally.add(&edit, &files));
    }
    assert_eq!(tally.tried.len(), 17, "{:?}", tally.tried);
    tally.assert_sound(3);
}

#[test]
fn the_edits_that_choose_their_own_note() {
    let (mut runner, mut tally) = (TestRunner::new_with_rng(Default::default(), seeded()), Tally::default());
    let registry = "| Key | Status | Created | Description |\n|---|---|---|---|\n| MEM-1 | ACTIVE | 2031-01-01 | Zqx |\n";
    for _ in 0..40 {
        let note = notes::note("word").new_tree(&mut runner).unwrap().current();
        let capture = json!({"context": "Task", "observations": [MARK], "sources": ["a test"]});
        let (person, core) = ("memory/people/Bo.md", "memory/core/pond.md");
        for (layout, path, operation, request) in [
            ("plain", "2031-06-15.md", "daily", json!({"append": MARK})),
            ("memory-brain", "memory/TODAY.md", "memory_log", json!({"text": MARK})),
            ("memory-brain", "memory/TODAY.md", "memory_remember", json!({"text": "Zqx again"})),
            ("memory-brain", core, "memory_promote", json!({"key": "MEM-1", "to": core})),
            (
                "tars-v3",
                person,
                "update_frontmatter",
                json!({"file": person, "updates": {"tars-summary": MARK}}),
            ),
            ("agents-knowledge", ".agents/knowledge/inbox/2031-06.md", "knowledge_capture", capture),
        ] {
            // A log that names no day, or another, is put away first.
            let text =
                if path.ends_with("TODAY.md") { format!("# 2031-06-15\n\n{note}") } else { note.clone() };
            let files = files_of([
                (path, &text),
                ("memory/MEM_REGISTRY.md", registry),
                (".agents/knowledge/manifest.json", "{}"),
            ]);
            let keys = vec!["tars-summary".into(), "tars-modified".into()];
            let edit = Edit {
                operation,
                request,
                layout: Some(layout),
                note: path.into(),
                keys,
                adds: true,
                ..Edit::default()
            };
            tally.add(&edit, &files);
        }
    }
    tally.assert_sound(3);
}

#[test]
fn the_oracle_sees_damage() {
    for (old, new) in [
        ("Fact. ^a\n", "Fact. ^a\nMore.\n"),
        ("Prose.\n", "Prose.\n---\n"),
        ("- item\n", "- item\nProse.\n"),
        ("> one\n\n> two\n", "> one\n> two\n"),
        ("# A\nText.\n", "# A\n```\nText.\n"),
        ("Claim[^1]\n\n[^1]: Source.\n", "Claim[^1]\n"),
    ] {
        let [old, new] = [old, new].map(|text| Page::of(text.as_bytes()));
        assert!(oracle::first_lost(&old.leaves, &new.leaves, &str::to_owned).is_some(), "{}", new.text);
    }
}

/// A note, with some of the files that link to it and that it links to.
fn neighbourhood(vault: &Vault, path: &str) -> Files {
    let note = vault.note(path).unwrap();
    let targets = note.links().into_iter().filter_map(|link| link.resolved).take(12);
    let sources = note.backlinks().take(6).map(|source| source.path().to_owned());
    let read = |path: String| Some((path.clone(), std::fs::read(vault.root()?.join(path)).ok()?));
    targets.chain(sources).chain([path.to_owned()]).filter_map(read).collect()
}

#[test]
#[ignore = "set EDITS_VAULTS to a folder of vaults, which are only read"]
fn five_thousand_edits_of_real_notes() {
    let mut roots: Vec<_> = std::fs::read_dir(std::env::var("EDITS_VAULTS").unwrap())
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    roots.sort();
    let (mut rng, mut tally) = (seeded(), Tally::default());
    for (number, root) in roots.iter().enumerate() {
        let vault = Vault::open(root).unwrap();
        while tally.count() < 5000 * (number + 1) / roots.len() {
            let path = pick(&mut rng, vault.notes().map(|note| note.path())).unwrap();
            let (files, kind) = (neighbourhood(&vault, path), pick(&mut rng, KINDS).unwrap());
            let mut subject = Subject { rng: &mut rng, files: &files, path, page: Page::of(&files[path]) };
            kind(&mut subject).iter().for_each(|edit| tally.add(edit, &files));
        }
    }
    tally.assert_sound(1);
}
