use std::sync::Arc;

use serde_json::{Value, json};

use crate::ops::catalogue::from_json;
use crate::ops::search::{Query, QueryReport, Search, SearchReport, Similar};
use crate::search::terms::BodyTerms;
use crate::testing::{vault, vault_of};
use crate::{Operation, Result, Vault};

const ORCHARD: &str = "
    --> trees/Pear.md
    ---
    status: Ripe
    height: 12
    planted: 2031-03-09
    tags: [fruit/pome]
    soil: {acidity: 6.5}
    area: '[[Orchard|the orchard]]'
    version: '1.10'
    ---
    Pruning a pear in winter keeps the crown open. See [[Plum]].
    --> trees/Plum.md
    ---
    status: [green, ripe]
    height: 4.5
    planted: 2031-06-10T23:30:00-08:00
    aliases: [Damson]
    description: A stone fruit that dislikes the saw
    area: [[Orchard]]
    ---
    Never prune in winter. The crown is kept open in summer. #fruit
    --> Orchard.md
    ---
    status: ''
    height: tall
    planted: 1 May 2029
    ---
    [[Pear]] and [[Plum]], near the Café. #fruitful
    --> Winter.md
    Cold.
";

pub(super) fn ask<O: Operation>(vault: &Vault, request: Value) -> Result<O::Output> {
    from_json::<O>(O::NAME, request)?.run(vault)
}

fn names<'p>(paths: impl Iterator<Item = &'p String>) -> String {
    paths.map(|path| crate::base::text::path::stem(path)).collect::<Vec<_>>().join(" ")
}

fn query(vault: &Vault, request: Value) -> QueryReport {
    ask::<Query>(vault, request).unwrap()
}

pub(super) fn search(vault: &Vault, words: &str) -> SearchReport {
    ask::<Search>(vault, json!({"query": words})).unwrap()
}

pub(super) fn found(vault: &Vault, words: &str) -> String {
    names(search(vault, words).results.iter().map(|hit| &hit.path))
}

#[test]
fn tests_properties() {
    let vault = vault(ORCHARD);
    for (condition, expected) in [
        ("status", "Pear Plum"),
        ("!status", "Orchard Winter"),
        ("STATUS = ripe", "Pear Plum"),
        ("status!=green", "Orchard Winter Pear"),
        ("status~REE", "Plum"),
        ("height>5", "Pear"),
        ("height=4.50", "Plum"),
        ("height=4..12", "Pear Plum"),
        ("height<4.5", ""),
        ("version=1.1", ""),
        ("soil.acidity<=6.5", "Pear"),
        ("area=orchard", "Pear Plum"),
        ("area=[[./Orchard.md#Rows]]", "Pear Plum"),
        ("area=[[Winter]]", ""),
        ("planted=2031", "Pear Plum"),
        ("planted<2031", "Orchard"),
        ("planted>2031-03", "Plum"),
        ("planted=2031-06-10", "Plum"),
        ("planted>2031-06-10T23:00", "Plum"),
        ("planted=-1w..today", "Plum"),
        ("planted<-5d", "Orchard Pear"),
        ("file.backlinks>=2", "Plum"),
        ("file.words<2", "Winter"),
    ] {
        let report = query(&vault, json!({"filter": {"conditions": condition}}));
        assert_eq!(names(report.results.iter().map(|row| &row.path)), expected, "{condition}");
    }
}

#[test]
fn filters_by_tag_folder_and_link() {
    let vault = vault(ORCHARD);
    for (filter, expected) in [
        (json!({"tags": "#Fruit"}), "Pear Plum"),
        (json!({"tags": "fruit", "without_tags": "fruit/pome"}), "Plum"),
        (json!({"folders": "./Trees/"}), "Pear Plum"),
        (json!({"links_to": "Damson"}), "Orchard Pear"),
        (json!({"linked_from": "[[Orchard]]", "links_to": "Plum"}), "Pear"),
    ] {
        let report = query(&vault, json!({"filter": filter}));
        assert_eq!(names(report.results.iter().map(|row| &row.path)), expected, "{filter}");
    }
}

#[test]
fn explains_bad_requests() {
    let vault = vault(ORCHARD);
    let filters = [
        json!({"conditions": "height>soon"}),
        json!({"conditions": "planted<01/02/2031"}),
        json!({"conditions": "planted<-2147483647w"}),
        json!({"conditions": "status="}),
        json!({"conditions": "=ripe"}),
        json!({"conditions": "file.nmae"}),
        json!({"folders": "tres"}),
        json!({"links_to": "Orchad"}),
    ];
    let mut said: Vec<_> = filters
        .iter()
        .map(|filter| ask::<Query>(&vault, json!({"filter": filter})).unwrap_err().to_string())
        .collect();
    said.push(ask::<Search>(&vault, json!({"query": "\"\" -pear"})).unwrap_err().to_string());
    said.push(ask::<Similar>(&vault, json!({"text": "of the"})).unwrap_err().to_string());
    said.extend(query(&vault, json!({"sort": "heigth"})).notices);
    let flawed = vault_of([("a.md", &b"---\na: [\n---\n"[..]), ("b.md", b"\0\x01\x02\0\0\0\xff")]);
    said.extend(query(&flawed, json!({"filter": {"tags": "a"}})).notices);
    insta::assert_snapshot!(said.join("\n"));
}

#[test]
fn sorts_and_counts() {
    let vault = vault(ORCHARD);
    let csv = |request| query(&vault, request).to_csv();
    insta::assert_snapshot!(
        [
            csv(json!({"sort": "height", "fields": ["status", "soil"]})),
            csv(json!({"sort": "-planted", "limit": 2})),
            csv(json!({"sort": ["file.folder", "-file.name"]})),
            csv(json!({"count_by": "status"})),
        ]
        .join("\n")
    );
}

#[test]
fn csv_holds_no_formula() {
    let vault =
        vault_of([("=a.md", "---\na: \"\\t =1+1\"\nb: -3\nc: 'x;@SUM(\"1\")'\nd: \"-2+3\\n=4\"\n---\n")]);
    assert_eq!(
        query(&vault, json!({"fields": ["a", "b", "c", "d", "+e"]})).to_csv(),
        "path,a,b,c,d,'+e\n'=a.md,  '=1+1,-3,\"x;'@SUM(\"\"1\"\")\",'-2+3 =4,\n"
    );
}

#[test]
fn searches_every_part_of_a_note() {
    let vault = vault(ORCHARD);
    for (words, expected) in [
        ("damsons", "Plum"),
        ("CAFE", "Orchard"),
        ("pome", "Pear"),
        ("dislike", "Plum"),
        ("the cold", "Winter"),
        ("\"crown open\"", "Pear"),
        ("\"is kept\"", "Plum"),
        ("pruned -summer", "Pear"),
        ("crown -\"crown open\"", "Plum"),
        ("\"damson fruit\"", ""),
        ("\"cold", "Winter"),
        ("--cold", "Winter"),
    ] {
        assert_eq!(found(&vault, words), expected, "{words}");
    }
    assert!(found(&vault, "winter").starts_with("Winter "), "a title counts most");
    let all = ask::<Search>(&vault, json!({"query": "winter summer", "all_words": true})).unwrap();
    assert_eq!(names(all.results.iter().map(|hit| &hit.path)), "Plum");
}

#[test]
fn finds_text_without_spaces() {
    let vault = vault_of([
        ("zh.md", "我们用知识管理工具。"),
        ("ja.md", "庭のガイドを読む猫"),
        ("ko.md", "정원에서 일한다"),
        ("other.md", "管道的道理"),
    ]);
    for (words, expected) in [
        ("管理", "zh"),
        ("\"识管理\"", "zh"),
        ("ガイド", "ja"),
        ("猫", "ja"),
        ("정원", "ko"),
        ("정원을", "ko"),
    ] {
        assert_eq!(found(&vault, words), expected, "{words}");
    }
    let hit = &search(&vault, "知识管理").results[0];
    assert_eq!(
        hit.highlights.iter().map(|range| (range.start_utf16, range.end_utf16)).collect::<Vec<_>>(),
        [(3, 7)]
    );
}

#[test]
fn a_snippet_shows_the_best_passage() {
    let filler = "Nothing much happens here at all. ".repeat(8);
    let vault =
        vault_of([("a.md", format!("Mulch first.\n{filler}\n{filler}Deep mulch shelters voles. {filler}"))]);
    let hit = &search(&vault, "vole mulching").results[0];
    assert_eq!(
        hit.highlights.iter().map(|range| &hit.snippet[range.span()]).collect::<Vec<_>>(),
        ["mulch", "voles"]
    );
    assert_eq!(hit.line, Some(3));
    assert!(hit.snippet.starts_with("…Nothing much") && hit.snippet.ends_with('…'), "{}", hit.snippet);
}

#[test]
fn shows_no_secret() {
    let token = format!("ghp_{}", "a1B2".repeat(9));
    let note = format!("---\ndescription: gate {token}\n---\nThe gate opens with {token}.");
    let vault = vault_of([("a.md", note.as_str()), ("b.md", note.as_str())]);
    let shown = [
        json!(search(&vault, "gate")),
        json!(query(&vault, json!({"fields": "description"}))),
        json!(query(&vault, json!({"count_by": "description"}))),
        json!(ask::<Similar>(&vault, json!({"text": note})).unwrap()),
        json!(ask::<crate::ops::connect::Suggest>(&vault, json!({"note": "a"})).unwrap()),
    ];
    for answer in shown.map(|answer| answer.to_string()) {
        assert!(answer.contains("[REDACTED]") && !answer.to_lowercase().contains("a1b2"), "{answer}");
    }
}

#[test]
fn similar_knows_a_title_a_description_and_a_draft() {
    let vault = vault(ORCHARD);
    let best = |text: &str| ask::<Similar>(&vault, json!({"text": text})).unwrap().results.remove(0);
    assert_eq!((best("pears").path.as_str(), best("pears").score), ("trees/Pear.md", 1.0));
    assert_eq!(best("Stone fruits dislike saws").signals["description"], 1.0);
    let draft = best("---\nstatus: new\n---\nPrune pears in winter, for an open crown and for light.");
    assert_eq!(draft.path, "trees/Pear.md");
    assert!((0.4..1.0).contains(&draft.score) && draft.shared_words.contains(&"crown".into()), "{draft:?}");
}

#[test]
fn similar_puts_a_queued_source_after_the_notes() {
    let vault = vault(
        "
        --> .arscontexta
        --> inbox/Clip.md
        Bark mulch slows evaporation.
        --> notes/Cover.md
        Straw is a mulch that is cheap, light and easy to spread.
        ",
    );
    let report = ask::<Similar>(&vault, json!({"text": "Bark mulch slows evaporation"})).unwrap();
    assert_eq!(names(report.results.iter().map(|note| &note.path)), "Cover Clip");
}

#[test]
fn counts_a_note_again_only_when_it_changes() {
    let mut vault = vault(ORCHARD);
    let counts =
        |vault: &Vault| BodyTerms::of(vault.note("Pear").unwrap().document(), &mut Default::default());
    assert_eq!(found(&vault, "frost"), "");
    let before = counts(&vault);
    vault.set_file("Winter.md", "---\nblurb: Sleet\n---\nFrost.", None).unwrap();
    assert_eq!((found(&vault, "frost"), found(&vault, "sleet")), ("Winter".into(), "Winter".into()));
    let as_property = search(&vault, "sleet").results[0].score;
    vault.set_file("vaultmd.yaml", "fields: {description: [blurb]}", None).unwrap();
    assert!(search(&vault, "sleet").results[0].score > as_property);
    assert!(Arc::ptr_eq(&before, &counts(&vault)));
}

proptest::proptest! {
    #![proptest_config(crate::testing::seeded(64))]
    #[test]
    fn any_text_is_a_note_a_query_and_a_condition(text in "([a-cA土é\"=<.!\n ()/:#*\\[\\]-]|\\[\\[b]]|://|2031|---\n| OR |tag:|line:|task:|\\[a:){0,40}") {
        let vault = vault_of([("a.md", text.as_str()), ("b.md", "")]);
        drop(ask::<Query>(&vault, json!({"filter": {"conditions": text}})));
        drop(ask::<Similar>(&vault, json!({"text": text})));
        ask::<crate::ops::connect::Suggest>(&vault, json!({"note": "a"})).unwrap();
        ask::<super::Contradictions>(&vault_of([("a.md", text.as_str()), ("b.md", &format!("not {text}"))]), json!({})).unwrap();
        for hit in ask::<Search>(&vault, json!({"query": text})).iter().flat_map(|report| &report.results) {
            assert!(hit.highlights.iter().all(|range| hit.snippet.get(range.span()).is_some()));
        }
    }
}
