use serde_json::json;

use crate::testing::{files, vault};
use crate::{Options, Vault};

fn refusal(settings: &str) -> String {
    Vault::from_files([("vaultmd.yaml", settings)], &Options::default()).unwrap_err().to_string()
}

fn schemas_of(vault: &Vault, path: &str) -> Vec<String> {
    vault.note(path).unwrap().schemas().into_iter().map(|(name, _)| name.to_owned()).collect()
}

#[test]
fn a_bad_setting_names_its_line_and_the_right_one() {
    let settings = [
        "exclud: [a]",
        "version: 1\nthresholds:\n  map_min: 3\n  stale_dayz: 9",
        "rules:\n  orphans: off",
        "rules: {orphan: warn}",
        "Layout: plain",
        "layout: tars3",
        "thresholds: {stale_days: soon}",
        "schemas:\n  a:\n    fields:\n      b: {type: txt}",
        "schemas:\n  a:\n    applies_to: {path: x}",
        "secrets: {patterns: {a: {pattern: '('}}}",
        "version: 2\nfuture: true",
        "rules:\n\torphan: off",
        "- a",
        "rules:\n  orphan:\u{A0}off\n  secret: off",
        "```yaml\nrules: {}\n```",
    ];
    insta::assert_snapshot!(settings.map(refusal).join("\n"));
}

#[test]
fn settings_may_be_written_loosely() {
    let vault = vault(
        "--> vaultmd.yaml\nexclude: drafts\nrules: {orphan: false, secret: Warning}\nschemas:\nfolders: {inbox: ./In box/}\n--> drafts/a.md\n--> in box/b.md",
    );
    assert_eq!(vault.notes().map(|note| note.path()).collect::<Vec<_>>(), ["in box/b.md"]);
    assert_eq!(vault.inbox().len(), 1);
    assert_eq!(vault.config_values()["rules"], json!({"orphan": "off", "secret": "warning"}));
}

#[test]
fn layouts_are_detected_by_markers_and_not_by_common_names() {
    for (fixture, layout) in [
        ("--> .arscontexta", "ars-contexta"),
        ("--> ops/config.yaml\nprocessing: {depth: deep}", "ars-contexta"),
        ("--> ops/config.yaml\nreplicas: 3", "plain"),
        ("--> _system/config.md\n--> memory/_index.md", "tars-v3"),
        ("--> memory/_index.md", "tars-v2"),
        ("--> reference/api.md\n--> memory/notes.md", "plain"),
        ("--> .arscontexta\n--> vaultmd.yaml\nlayout: plain", "plain"),
        // A manifest in a subfolder speaks either of the root, or of a vault of its own.
        (
            "--> sys/ops/derivation-manifest.md\nvocabulary: {notes: docs/notes}\n--> docs/notes/a.md",
            "ars-contexta",
        ),
        ("--> other/ops/derivation-manifest.md\nvocabulary: {notes: notes}\n--> other/notes/a.md", "plain"),
    ] {
        assert_eq!(vault(fixture).layout(), layout, "{fixture}");
    }
    let forced =
        Vault::from_files(files("--> vaultmd.yaml\nlayout: plain"), &Options::default().layout("tars-v3"));
    assert_eq!(forced.unwrap().layout(), "tars-v3");
}

#[test]
fn reads_a_manifests_vocabulary_wherever_it_sits() {
    let yaml = "vocabulary:\n  notes: claims/\n  topic_map: atlas\n  reflect: connect";
    for manifest in [
        format!("# Generated\n# Do not edit\n---\nplatform: a: b\n{yaml}\n---"),
        format!("---\n{yaml}\n---"),
        format!("---\ntype: manifest\n---\n# Manifest\n```yaml\n{yaml}\n```"),
        "vocabulary:\n  notes_folder: [claims]\n  MOC: atlas\n  cmd_reflect: /connect".into(),
        "## Vocabulary Mapping\n| Term | Ours |\n|--|--|\n| notes/ | `claims/` |\n| topic map / MOC | atlas |\n| reflect | /connect |\n## Other\n| notes | no |".into(),
    ] {
        for manifest in [manifest.clone(), manifest.replace('\n', "\r\n")] {
            let vault = crate::testing::vault_of([("ops/derivation-manifest.md", manifest.as_str())]);
            let config = vault.config();
            let found = (&*config.folders.notes[0], &*config.vocabulary.map, &*config.vocabulary.commands["reflect"]);
            assert_eq!(found, ("claims", "atlas", "/connect"), "{manifest}");
        }
    }
}

#[test]
fn reads_each_shape_of_ars_contexta_configuration() {
    for settings in [
        "self_evolution: {observation_threshold: 3}",
        "```yaml\nSelf_Evolution:\n\tobservation_threshold:\u{A0}\"3\"\n```",
        "processing: heavy\nmaintenance: {pending_observations: 3}",
        "maintenance: condition-based\nthresholds: {observation_review_threshold: 3}",
    ] {
        let vault = crate::testing::vault_of([(".arscontexta", ""), ("ops/config.yaml", settings)]);
        assert_eq!(vault.config().health.backlogs["observations"].threshold, 3, "{settings}");
    }
    let report = crate::testing::check(
        "invalid-value",
        "--> ops/config.yaml\nnote_schema: {required_fields: [type], type_enum: [claim]}\n--> notes/a.md\n---\ntype: rumour\n---",
    );
    assert!(report.contains("`type` is `rumour`; expected one of `claim`, `moc`"), "{report}");
}

#[test]
fn a_note_follows_one_template_chosen_by_type() {
    let vault = vault(
        r#"
        --> .arscontexta
        --> templates/note.md
        ---
        _schema:
          applies_to: "notes/*.md self/memory/*.md"
          required: [description, topics]
          enums: {type: [claim, insight]}
          constraints: {description: "max 200 chars, no period"}
        created: YYYY-MM-DD
        ---
        --> ops/templates/map.md
        ---
        type: moc
        _schema:
          applies_to: "notes/*-map.md"
          constraints: {description_max_chars: 90}
        ---
        --> templates/decision.md
        ---
        _schema: {applies_to: "notes/*.md (with type: decision)", required: [outcome]}
        ---
        --> templates/trial.md
        ---
        _schema: {applies_to: "notes/*/trials/*.md", enums: {type: [trial, pilot]}}
        ---
        --> notes/untyped.md
        --> notes/soil-map.md
        --> notes/soil.md
        ---
        type: domain-moc
        ---
        --> notes/chosen.md
        ---
        type: decision
        ---
        --> notes/peas/trials/one.md
        --> notes/deep/stray.md
        --> self/memory/m.md
        "#,
    );
    for (path, schema) in [
        ("untyped", "note template"),
        ("m", "note template"),
        ("soil-map", "map template"),
        ("soil", "map template"),
        ("chosen", "decision template"),
        ("one", "trial template"),
        ("stray", "note"),
    ] {
        assert_eq!(schemas_of(&vault, path), [schema], "{path}");
    }
    let most = |schema: &str| vault.config().schemas[schema].fields["description"].max_length;
    assert_eq!((most("note template"), most("map template")), (Some(200), Some(90)));
    assert_eq!(vault.config().schemas["note template"].required, ["description"]);
}

#[test]
fn a_tars_note_is_of_the_kind_with_most_tags() {
    let vault = vault(
        "
        --> _system/schemas.yaml
        journal: {required_tags: [tars/journal]}
        also: {required_tags: [tars/journal]}
        meeting: {required_tags: [tars/journal, tars/meeting]}
        --> journal/day.md
        ---
        tags: tars/journal
        ---
        --> journal/call.md
        ---
        tags: [tars/meeting, tars/journal]
        ---
        ",
    );
    assert_eq!([schemas_of(&vault, "day"), schemas_of(&vault, "call")], [["journal"], ["meeting"]]);
}

#[test]
fn obsidians_own_settings_count() {
    let vault = vault(
        r#"
        --> .obsidian/app.json
        {"userIgnoreFilters": ["Old/", "/\\.tmp\\.md$/"]}
        --> .obsidian/templates.json
        {"folder": "Forms"}
        --> .obsidian/types.json
        {"types": {"rows": "number", "pests": "multitext"}}
        --> Old/a.md
        [[gone]]
        --> b.tmp.md
        [[gone]]
        --> Forms/Plant.md
        [[Bed name]]
        --> README.md
        ---
        rows: two
        pests: slugs
        ---
        [[a]]
        "#,
    );
    let messages: Vec<_> = vault.check().diagnostics.into_iter().map(|found| found.message).collect();
    assert_eq!(messages, ["`rows` is the text `two`; expected a number"]);
}
