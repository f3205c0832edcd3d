use super::*;
use crate::testing::vault;
use crate::{Change, Step};

const CLAIMS: &str = r#"
    --> ops/derivation-manifest.md
    ---
    vocabulary: {notes: claims, note: claim, topic_map: atlas, reflect: connect}
    ---
    --> ops/config.yaml
    self_evolution: {tension_threshold: 1}
    --> ops/queue/queue.json
    {"tasks": [{"status": "pending", "created": "2031-06-01"}, {"status": "pending", "created": "2031-06-14"}, {"status": "done"}]}
    --> ops/tensions/README.md
    --> ops/tensions/open.md
    --> ops/tensions/settled.md
    ---
    status: resolved
    ---
    --> claims/soil.md
    ---
    type: moc
    description: What is known of keeping soil alive and moist through a dry summer
    ---
    - [[mulch]] -- the main tool
    - [[gone]] -- never written
    --> claims/mulch.md
    ---
    topics: ["[[soil]]"]
    ---
    --> claims/it's forgotten.md
    ---
    description: Too short
    created: 2031-01-01
    modified: 2031-01-01
    topics: ["[[soil]]"]
    ---
"#;

fn grades(report: &HealthReport) -> String {
    report
        .categories
        .iter()
        .map(|category| format!("{} {}: {}\n", category.title, category.status.name(), category.reason))
        .collect()
}

#[test]
fn follows_the_vaults_vocabulary() {
    let report = vault(CLAIMS).health(HealthMode::Full);
    let signals: String = report
        .signals
        .iter()
        .map(|signal| format!("{} {}/{}: {}\n", signal.id, signal.count, signal.threshold, signal.advice))
        .collect();
    let actions: String = report
        .actions
        .iter()
        .map(|action| format!("{} | {:?}\n", action.command, action.agent_command))
        .collect();
    insta::assert_snapshot!([grades(&report), signals, actions].join("\n"));
}

#[test]
fn a_plain_vault_skips_what_does_not_apply() {
    let report =
        vault("--> old.md\n---\ncreated: 2020-01-01\nmodified: 2020-01-01\n---").health(HealthMode::Full);
    insta::assert_snapshot!(grades(&report));
}

#[test]
fn modes_choose_categories() {
    let ids = |mode| {
        vault(CLAIMS).health(mode).categories.into_iter().map(|category| category.id).collect::<Vec<_>>()
    };
    assert_eq!(ids(HealthMode::Quick), ["schema", "orphans", "links"]);
    assert_eq!(ids(HealthMode::ThreeSpace), ["boundaries"]);
}

#[test]
fn an_empty_vault_is_healthy() {
    assert_eq!(vault("--> .arscontexta\n--> inbox/a.md").health(HealthMode::Full).summary.pass, 8);
}

#[test]
fn a_saved_report_changes_no_finding_and_is_never_overwritten() {
    let mut vault = vault(CLAIMS);
    let before = vault.check();
    let Step::Create { path, text } = HealthSave::default().plan(&vault).unwrap().plan.steps.remove(0) else {
        panic!()
    };
    insta::assert_snapshot!(text);
    vault.set_file(&path, text, None).unwrap();
    assert_eq!(vault.check(), before);
    assert_eq!(
        HealthSave::default().plan(&vault).unwrap().details.saved,
        "ops/health/2031-06-15-report-2.md"
    );
}
