use proptest::prelude::*;

use super::*;
use crate::testing::{NOW, contents, folder, seeded};
use crate::{Options, Vault};

/// A memory on disk.
struct Memory(tempfile::TempDir);

impl Memory {
    fn new(fixture: &str) -> Self {
        let memory = Self(folder(fixture));
        std::fs::create_dir_all(memory.0.path().join("memory")).unwrap();
        memory
    }

    fn at(&self, now: &str) -> Vault {
        Vault::open_with(self.0.path(), &Options::default().layout("memory-brain").now(now)).unwrap()
    }

    fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.0.path().join(path)).unwrap()
    }

    fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(path), bytes).unwrap();
    }

    /// Also proves that a second run has nothing to do.
    fn consolidate(&self, now: &str) -> MemoryConsolidateDetails {
        let details = self.at(now).commit(&MemoryConsolidate::default()).unwrap().details;
        assert_eq!(self.at(now).commit(&MemoryConsolidate::default()).unwrap().changed, [""; 0]);
        details
    }

    fn remember(&self, text: &str) -> String {
        self.at(NOW).commit(&MemoryRemember { text: text.into() }).unwrap().details.key
    }

    fn promote(&self, key: &str, to: &str, text: Option<&str>) -> crate::Result<MemoryPromoteAction> {
        let request = MemoryPromote { key: key.into(), to: to.into(), text: text.map(Into::into) };
        Ok(self.at(NOW).commit(&request)?.details.action)
    }
}

#[test]
fn a_log_has_utc_days_and_local_times_and_its_text_stays_text() {
    let memory = Memory::new("--> memory/TODAY.md\n# 2031-06-15\n- old");
    let log = MemoryLog { text: "late\n# 2020-01-01\n- [MEM-90] quoted".into() };
    memory.at("2031-06-15T22:30:00-05:00").commit(&log).unwrap();
    assert_eq!(
        memory.read("memory/TODAY.md"),
        "# 2031-06-15\n- old\n\n# 2031-06-16\n\n- [22:30] late\n  # 2020-01-01\n  - [MEM-90] quoted\n"
    );
    assert_eq!(memory.remember("x"), "MEM-1");
}

#[test]
fn the_next_key_is_past_every_one_that_was_given() {
    let next = |fixture| Memory::new(fixture).remember("x");
    assert_eq!(next("--> memory/MEM_REGISTRY_ARCHIVE.md\n| MEM-011 | REMOVED |"), "MEM-12");
    assert_eq!(next("--> memory/TODAY.md\n- [MEM-4] given\n- [09:00] saw [MEM-80]"), "MEM-5");
    assert_eq!(
        next("--> memory/daily/2031-01-01.md\n[09:00] [MEM-1] a\n--> memory/core/a.md\n- [MEM-2] b"),
        "MEM-3"
    );

    let memory = Memory::new("--> memory/MEM_REGISTRY.md\n| Key | Status | Created | Description |");
    memory.remember("a | b\nc");
    assert!(
        memory.read("memory/MEM_REGISTRY.md").ends_with("|\n| MEM-1 | ACTIVE | 2031-06-15 | a \\| b c |\n")
    );
    memory.write("memory/MEM_REGISTRY.md", [0, 0, 0, 1, 0]);
    assert_eq!(
        memory.at(NOW).commit(&MemoryRemember { text: "x".into() }).unwrap_err().code(),
        "invalid-note"
    );
}

#[test]
fn every_form_of_tag_gets_one_key() {
    let memory = Memory::new(
        "
        --> memory/TODAY.md
        - [MEM-4] written by hand
        - 09:00 — **[REMEMBER]** in bold
        [09:05] the owner said [REMEMBER] no dogs
        - [MEM-deploy] tags | only
          - go live
        - [REMEMBER] in bold
        - about `[REMEMBER]`, [MEM-N], [MEM-77] and [MEM-4/5]
        ```
        - [REMEMBER] an example
        ```
        ",
    );
    let found =
        memory.consolidate(NOW).promotions.into_iter().map(|open| format!("{} {}\n", open.key, open.text));
    insta::assert_snapshot!(found.collect::<String>(), @"
    MEM-4 written by hand
    MEM-5 in bold
    MEM-6 the owner said no dogs
    MEM-7 tags | only
    - go live
    ");
    assert_eq!(memory.consolidate("2031-06-16").new_keys, [""; 0]);
}

#[test]
fn only_old_logs_with_nothing_unpromoted_retire() {
    let memory = Memory::new(
        "
        --> memory/.last_consolidation
        2031-06-01
        --> memory/daily/2031-05-16.md
        thirty days, and [[2031-05-15]]
        --> memory/daily/2031-05-15.md
        thirty-one
        --> memory/daily/2031-01-01.md
        - [MEM-1] never promoted
        --> memory/daily/2031-01-02.md
        - [REMEMBER] overlooked
        --> memory/daily/2031-01-03.md
        - [REMEMBER] copied by hand
        --> memory/daily/weekly-2031-W02.md
        --> memory/daily/weekly-2031-W23.md
        --> memory/daily/notes.md
        --> memory/2031-02-01.md
        --> memory/core/LEARNINGS.md
        - copied by hand
        ",
    );
    let details = memory.consolidate(NOW);
    let retired = details.retired.iter().map(|log| format!("{}\n", log.to));
    let kept = details.kept.iter().map(|log| format!("{}: {}\n", log.path, log.reason));
    insta::assert_snapshot!(retired.chain(kept).collect::<String>(), @r#"
    archive/memory/2031-02-01.md
    archive/memory/daily/2031-01-03.md
    archive/memory/daily/2031-05-15.md
    archive/memory/daily/weekly-2031-W02.md
    memory/daily/2031-01-01.md: no note keeps `MEM-1` yet
    memory/daily/2031-01-02.md: neither the registry nor a note has its tagged entry "overlooked"; remember that, or archive the log
    "#);

    let eager = Memory::new("--> vaultmd.yaml\nmemory: {log_days: 0}\n--> memory/daily/2031-06-14.md\nx");
    assert_eq!(eager.consolidate(NOW).retired, []);
}

#[test]
fn an_obsolete_entry_stays_for_a_cycle_and_takes_nothing_else_along() {
    let rows: String = (1..=5).map(|n| format!("| MEM-{n} | ACTIVE | 2031-06-01 | — | x |\n")).collect();
    let memory = Memory::new(
        "
        --> memory/.last_consolidation
        2031-06-10
        --> memory/core/LEARNINGS.md
        - [MEM-1] goes
          with its second line
        - [MEM-5] stays, and replaces [MEM-1]
        - shared (Source: [MEM-2], [MEM-5])

        ### A section
        Goes whole.
        (Source: [MEM-3])

        ### Another
        --> memory/semantic/prose.md
        A paragraph that
        cites [MEM-4] midway.
        ",
    );
    memory.write("memory/MEM_REGISTRY.md", rows);
    for number in 1..=4 {
        memory.at("2031-06-14").commit(&MemoryObsolete { key: number.to_string() }).unwrap();
    }
    assert_eq!(memory.consolidate(NOW).removed_keys, [""; 0]);
    let details = memory.consolidate("2031-06-16");
    assert_eq!(details.removed_keys, ["MEM-1", "MEM-3"]);
    assert_eq!(details.reviews.iter().filter(|review| review.kind == "obsolete").count(), 2);
    let shown =
        ["memory/core/LEARNINGS.md", "archive/memory/removed/2031-06-16.md"].map(|path| memory.read(path));
    insta::assert_snapshot!(shown.join("-----\n"), @"
    - [MEM-5] stays, and replaces [MEM-1:obsolete]
    - shared (Source: [MEM-2:obsolete], [MEM-5])

    ### Another
    -----
    # From `memory/core/LEARNINGS.md`: obsolete

    - [MEM-1:obsolete] goes
      with its second line
    ### A section
    Goes whole.
    (Source: [MEM-3:obsolete])
    ");
}

#[test]
fn a_large_registry_sheds_its_removed_rows() {
    let memory = Memory::new(
        "
        --> vaultmd.yaml
        size_limits: {registry: {bytes: 100, allowance: {each: 0, base: 0}}}
        --> memory/MEM_REGISTRY.md
        | Key | Status | Created | Description |
        |---|---|---|---|
        | MEM-1 | ACTIVE | 2031-06-01 | stays |
        | MEM-2 | REMOVED | 2031-06-01 | goes |
        ",
    );
    memory.consolidate(NOW);
    assert_eq!(memory.remember("next"), "MEM-3");
    let shown = ["memory/MEM_REGISTRY.md", "memory/MEM_REGISTRY_ARCHIVE.md"].map(|path| memory.read(path));
    insta::assert_snapshot!(shown.join("-----\n"), @"
    > 📦 1 REMOVED in [MEM_REGISTRY_ARCHIVE.md](MEM_REGISTRY_ARCHIVE.md). Keys: MEM-2

    | Key | Status | Created | Description |
    |---|---|---|---|
    | MEM-1 | ACTIVE | 2031-06-01 | stays |
    | MEM-3 | ACTIVE | 2031-06-15 | next |
    -----
    # MEM Registry Archive

    | Key | Status | Created | Description |
    |---|---|---|---|
    | MEM-2 | REMOVED | 2031-06-01 | goes |
    ");
}

/// A note, and whether it is listed for review, after its obsolete key MEM-1 has had its last cycle.
fn after_removal(note: &str) -> (String, bool) {
    let memory =
        Memory::new("--> memory/MEM_REGISTRY.md\n| MEM-1 | OBSOLETE | 2031-01-01 | 2031-01-02 | a |");
    memory.write("memory/a.md", note.replace("KEY", "[MEM-1:obsolete]"));
    let reviews = memory.consolidate(NOW).reviews;
    (
        memory.read("memory/a.md").replace("[MEM-1:obsolete]", "KEY"),
        reviews.iter().any(|review| review.kind == "obsolete"),
    )
}

#[test]
fn only_an_obsolete_keys_own_entry_goes() {
    for (note, left) in [
        ("- KEY old\n---\nStays.\n", "---\nStays.\n"),
        ("- KEY old\n> Stays.\n", "> Stays.\n"),
        ("- KEY run:\n```\nold\n```\n- Stays.\n", "- Stays.\n"),
        ("- old KEY\n- Stays.\n", "- Stays.\n"),
        ("## KEY old\n\n[^a]: Used.\n\n## B\nStays[^a]\n", "[^a]: Used.\n## B\nStays[^a]\n"),
    ] {
        assert_eq!(after_removal(note), (left.into(), false));
    }
    for note in ["- New (replaces KEY)\n", "- [ ] say that KEY is wrong\n", "| KEY |\n|-|\n| b |\n"] {
        assert_eq!(after_removal(note), (note.into(), true));
    }
}

#[test]
fn a_promoted_entry_keeps_its_own_footnotes() {
    let memory = Memory::new(
        "--> memory/TODAY.md\n# 2031-06-15\n- [MEM-1] dues[^1] by [rule]\n\n[^1]: Ann\n\n[rule]: ./core/r.md\n\
         --> memory/core/r.md\n--> memory/core/a.md\nOld[^1]\n\n[^1]: Bo",
    );
    memory.promote("MEM-1", "core/a", None).unwrap();
    insta::assert_snapshot!(memory.read("memory/core/a.md"), @"
    Old[^1]

    [^1]: Bo

    - [MEM-1] dues[^1-2] by [rule]

    [^1-2]: Ann

    [rule]: ./r.md
    ");
}

#[test]
fn a_registry_may_have_examples_and_bold_keys() {
    let example = "\n```\n| MEM-1 | ACTIVE | x | y |\n```\n";
    let table =
        "| Key | Status | Created | Description |\n|-|-|-|-|\n| **MEM-1** | ACTIVE | 2031-01-01 | a |\n";
    let memory = Memory::new("");
    memory.write("memory/MEM_REGISTRY.md", [table, example].concat());
    memory.at(NOW).commit(&MemoryObsolete { key: "MEM-1".into() }).unwrap();
    memory.remember("b");
    let rows = table.replace("ACTIVE", "OBSOLETE") + "| MEM-2 | ACTIVE | 2031-06-15 | b |\n";
    assert_eq!(memory.read("memory/MEM_REGISTRY.md"), rows + example);
}

#[test]
fn the_links_that_a_retired_log_loses_are_listed() {
    let memory = Memory::new("--> memory/daily/2031-01-01.md\n- [a](../core/a.md)\n--> memory/core/a.md");
    let problems = memory.at(NOW).commit(&MemoryConsolidate::default()).unwrap().problems;
    let places: Vec<_> = problems.iter().map(|problem| (&*problem.rule, &*problem.path)).collect();
    assert_eq!(places, [("broken-link", "archive/memory/daily/2031-01-01.md")]);
}

#[test]
fn a_promotion_closes_code_that_was_left_open() {
    let memory = Memory::new("--> memory/core/open.md\n```");
    memory.remember("sent twice");
    memory.promote("MEM-1", "core/open", None).unwrap();
    let text = memory.read("memory/core/open.md");
    assert!(text.starts_with("```\n```\n") && text.contains("sent twice"), "{text}");
}

#[test]
fn a_promotion_takes_the_form_of_its_note() {
    let memory = Memory::new("--> skills/a/skill.md\n## Pitfalls\n- old\n\n## Steps");
    memory.remember("sent twice: the retry had no id");
    assert_eq!(memory.promote("MEM-1", "mistakes", None), Ok(MemoryPromoteAction::Add));
    assert_eq!(
        memory.promote("sent twice", "skills/a/skill.md", Some("Give ids.")),
        Ok(MemoryPromoteAction::Add)
    );
    memory.consolidate(NOW);
    for (text, action) in [("one", "Add"), ("one", "Noop"), ("two", "Update")] {
        assert_eq!(format!("{:?}", memory.promote("1", "learnings", Some(text)).unwrap()), action);
    }
    let paths = [
        "memory/core/MISTAKES.md",
        "skills/a/skill.md",
        "memory/core/LEARNINGS.md",
        "archive/memory/removed/2031-06-15.md",
    ];
    insta::assert_snapshot!(paths.map(|path| memory.read(path)).join("-----\n"), @"
    # MISTAKES

    ## 2031-06-15 — sent twice

    **What happened:** [MEM-1] sent twice: the retry had no id
    **Status:** promoted → skills/a/skill.md
    -----
    ## Pitfalls
    - old
    - Give ids.

    ## Steps
    -----
    # LEARNINGS

    - [MEM-1] two
    -----
    # From `memory/core/LEARNINGS.md`: reworded

    - [MEM-1] one
    ");
}

#[test]
fn a_first_summary_has_every_section_and_then_follows_the_notes() {
    let memory = Memory::new("--> memory/semantic/a.md");
    memory.consolidate(NOW);
    memory.write("memory/semantic/b.md", "");
    memory.consolidate("2031-06-16T01:02:00Z");
    insta::assert_snapshot!(memory.read("memory/SUMMARY.md"), @"
    **Last consolidated:** 2031-06-16 01:02 UTC

    ## How this memory works

    - This summary and `TODAY.md` are loaded in every session. The notes in the index below are read on demand.
    - `vaultmd memory log TEXT` records what happened; `vaultmd memory remember TEXT` records what must not be lost.
    - `vaultmd memory consolidate` archives the log, and lists what to promote.

    ## Identity

    ## Key Rules (from core/LEARNINGS.md)

    ## Preferences (from core/PREFERENCES.md)

    ## Active Projects (from episodic/)

    ## Deep Memory Index

    - **core/**: none
    - **semantic/**: `a.md`, `b.md`
    - **episodic/**: none
    - **procedural/**: none
    ");
    assert!(!memory.0.path().join("archive").exists());
}

#[test]
fn each_criterion_can_fail() {
    let memory = Memory::new(
        "
        --> memory/.last_consolidation
        2031-06-10
        --> memory/daily/2031-06-12.md
        --> memory/MEM_REGISTRY.md
        | MEM-2 | ACTIVE | 2031-06-01 | — | lost |
        --> memory/SUMMARY.md
        **Last consolidated:** 2001-01-01 00:00 UTC
        --> memory/semantic/Bad Name.md
        ---
        created: 2031-06-11
        ---
        --> reports/2031-06-10-memory-consolidation.md
        ",
    );
    memory.write("memory/semantic/binary.md", [0, 0, 0, 1, 0]);
    let criteria = memory.consolidate(NOW).self_assessment;
    let met = Vec::from_iter(criteria.iter().filter(|(_, met)| **met).map(|(id, _)| id));
    // These four are what a run itself brings about.
    assert_eq!(
        met,
        ["daily-log-exists-today", "process-self-critique", "summary-md-regenerated", "today-md-archived"]
    );
}

#[test]
fn a_log_in_any_encoding_keeps_its_bytes() {
    let utf16 = |text: &str| {
        "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
    };
    let cases: [(Vec<u8>, &str); 4] = [
        (b"# 2031-06-14\r\n- caf\xE9".into(), "memory/daily/2031-06-14.md"),
        ("\u{FEFF}- no header".into(), "memory/daily/2031-06-15.md"),
        (utf16("# 2031-06-14\n- a\n"), "memory/daily/2031-06-14.md"),
        (utf16("# 2031-06-13\n- a\n# 2031-06-14\n- b\n"), "archive/memory/TODAY-2031-06-15.md"),
    ];
    for (bytes, kept) in cases {
        let memory = Memory::new("");
        memory.write("memory/TODAY.md", &bytes);
        let before = contents(memory.0.path());
        assert!(memory.consolidate(NOW).self_assessment["today-md-archived"]);
        assert_eq!(std::fs::read(memory.0.path().join(kept)).unwrap(), bytes);
        memory.at(NOW).undo(&Default::default()).unwrap();
        assert_eq!(contents(memory.0.path()), before);
    }
}

#[test]
fn a_new_status_overwrites_no_words() {
    let memory = Memory::new("");
    memory.write("memory/MEM_REGISTRY.md", "| MEM-1 | **ACTIVE** (Ann) | 2031-06-01 | use ls | wc |\n");
    memory.at(NOW).commit(&MemoryObsolete { key: "1".into() }).unwrap();
    assert_eq!(
        memory.read("memory/MEM_REGISTRY.md"),
        "| MEM-1 | **OBSOLETE** (Ann) | 2031-06-01 | use ls | wc |\n"
    );
}

#[test]
fn an_entry_stays_while_it_cites_another_key_bare() {
    let memory = Memory::new(
        "
        --> memory/MEM_REGISTRY.md
        | MEM-1 | OBSOLETE | 2031-06-01 | 2031-06-02 | a |
        | MEM-2 | ACTIVE | 2031-06-01 | — | b |
        --> memory/core/LEARNINGS.md
        - MEM-2: the new way, which replaces [MEM-1:obsolete]
        ",
    );
    assert_eq!(memory.consolidate(NOW).removed_keys, [""; 0]);
    assert!(memory.read("memory/core/LEARNINGS.md").contains("the new way"));
}

const LINES: &[&str] = &[
    "",
    "# 2031-06-14",
    "# 2031-01-01",
    "## Deep Memory Index",
    "## Identity",
    "### é [MEM-1:obsolete]",
    "- [MEM-1:obsolete] a",
    "  - [MEM-2] b",
    "- [REMEMBER] c | d",
    "[09:00] [MEM-x] e\\",
    "- core: f",
    "  indented",
    "prose",
    "| g |",
];

fn text() -> impl Strategy<Value = String> {
    let line = (prop::sample::select(LINES), prop::sample::select(&["\n", "\n", "\r\n"][..]));
    (prop::collection::vec(line, 0..9), any::<bool>()).prop_map(|(lines, is_open)| {
        let text: String = lines.into_iter().flat_map(|(line, end)| [line, end]).collect();
        if is_open { text.trim_end().into() } else { text }
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn consolidation_settles_and_loses_no_line(texts in [text(), text(), text()]) {
        let memory = Memory::new("--> memory/MEM_REGISTRY.md\n| MEM-1 | OBSOLETE | 2031-01-01 | 2031-01-02 | a |");
        for (name, text) in ["TODAY", "SUMMARY", "note"].iter().zip(&texts) {
            memory.write(&format!("memory/{name}.md"), text);
        }
        memory.consolidate(NOW);
        let kept = contents(memory.0.path()).into_iter().filter(|(path, _)| !path.starts_with("reports"));
        let kept: String = kept.filter_map(|(_, bytes)| String::from_utf8(bytes?).ok()).map(|text| text + "\n").collect();
        let written = texts.join("\n");
        for line in LINES.iter().filter(|line| !line.is_empty() && !line.starts_with("# ")) {
            let times = |text: &str| text.lines().filter(|other| other == line).count();
            prop_assert!(times(&kept) >= times(&written), "{line}");
        }
    }
}

#[test]
fn a_new_fact_under_an_old_key_is_listed() {
    let memory = Memory::new(
        "--> memory/MEM_REGISTRY.md\n| Key | Status | Created | Description |\n| MEM-1 | ACTIVE | 2031-01-01 | see core/a.md |
--> memory/core/a.md\n- [MEM-1] the gate sticks
--> memory/TODAY.md\n# 2031-06-14\n- [MEM-1] the pump leaks",
    );
    let reviews = memory.consolidate(NOW).reviews;
    let reused: Vec<_> = reviews
        .iter()
        .filter(|review| review.kind == "reused")
        .map(|review| review.command.as_deref())
        .collect();
    assert_eq!(reused, [Some("vaultmd memory remember 'the pump leaks'")]);
}

#[test]
fn an_open_code_block_does_not_swallow_the_next_entry() {
    let memory = Memory::new("--> memory/TODAY.md\n# 2031-06-15\n```\nmake");
    memory.at(NOW).commit(&MemoryLog { text: "[REMEMBER] the pump leaks".into() }).unwrap();
    assert_eq!(memory.consolidate(NOW).promotions[0].text, "the pump leaks");
}
