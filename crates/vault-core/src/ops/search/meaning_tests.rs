//! Ranking with a model, and contradictions with and without one.

use std::sync::{Arc, Mutex};

use serde_json::json;

use super::tests::ask;
use crate::ops::Verify;
use crate::ops::catalogue::from_json;
use crate::ops::connect::{ContradictionsConfirm, Suggest};
use crate::ops::search::{Contradictions, Search, Similar};
use crate::search::meaning::RankingMethod;
use crate::testing::{files, folder, vault, vault_of};
use crate::{Change, Embedder, ErrorKind, Options, Result, Vault};

const GARDEN: &str = "
    --> April.md
    ---
    description: A month of drizzle
    ---
    Rain suits young seedlings.
    --> Shed.md
    ---
    description: A downpour of tools
    ---
    The spade hangs by the door.
    --> Storm.md
    A downpour is not welcome.
    --> Tree.md
    One pear, by the gate.
";

const CLAIMS: &str = "
    --> ztlctl.toml
    --> notes/ztl_1.md
    ---
    id: ztl_1
    title: Mulch keeps soil moist
    tags: [soil/mulch]
    links:
      relates:
      - ztl_3 # see also
    key_points: [Mulch slows evaporation]
    ---
    It is cheap. Bark mulch holds water in sandy soil.
    --> notes/ztl_2.md
    ---
    id: ztl_2
    title: Mulch dries soil
    tags: [soil/mulch, soil/water]
    links: {}
    key_points: [Mulch drinks light rain]
    ---
    On the contrary! Bark mulch won't hold water in sandy soil, but nothing does.
    --> notes/ztl_3.md
    ---
    id: ztl_3
    title: Mulch keeps soil moist in paintings
    tags: [art/oil]
    ---
    Bark mulch holds water in sandy soil.
    --> notes/ztl_4.md
    ---
    id: ztl_4
    title: Mulch kept soil moist
    archived: true
    ---
    Bark mulch holds water in sandy soil.
";

/// A model of three ideas, which remembers what it was given.
#[derive(Clone, Default)]
struct Ideas(Arc<Mutex<Vec<String>>>);

impl Embedder for Ideas {
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        self.0.lock().unwrap().extend_from_slice(texts);
        let ideas: [&[&str]; 3] = [&["rain", "drizzle", "downpour"], &["spade", "shovel"], &["pear"]];
        let vector = |text: &String| {
            ideas.map(|words| f32::from(words.iter().any(|word| text.to_lowercase().contains(word))))
        };
        Ok(texts.iter().map(|text| vector(text).into()).collect())
    }
}

impl Ideas {
    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

struct Giving(fn(usize) -> Vec<Vec<f32>>);

impl Embedder for Giving {
    fn embed(&self, texts: &[String]) -> Result<Vec<Vec<f32>>> {
        Ok(self.0(texts.len()))
    }
}

fn with_model(fixture: &str, model: impl Embedder + 'static) -> Vault {
    Vault::from_files(files(fixture), &Options::default().model(model)).unwrap()
}

fn found(vault: &Vault, request: serde_json::Value) -> Vec<String> {
    ask::<Search>(vault, request).unwrap().results.into_iter().map(|hit| hit.title).collect()
}

#[test]
fn meaning_joins_keywords_and_keeps_to_what_is_required() {
    let (plain, garden) = (vault(GARDEN), with_model(GARDEN, Ideas::default()));
    assert!(found(&plain, json!({"query": "shovel"})).is_empty());
    assert_eq!(found(&garden, json!({"query": "shovel"})), ["Shed"]);
    assert_eq!(found(&garden, json!({"query": "rain"})), ["April", "Shed", "Storm"]);
    assert_eq!(found(&garden, json!({"query": "rain -welcome -pear"})), ["April", "Shed"]);
    assert_eq!(found(&garden, json!({"query": "\"rain\""})), ["April"]);
    assert_eq!(found(&garden, json!({"query": "rain", "all_words": true})), ["April"]);
    assert_eq!(found(&garden, json!({"query": "gate"})), ["Tree"], "a word that the model does not know");
    assert_eq!(
        found(&garden, json!({"query": "rain", "filter": {"conditions": "file.name=Storm"}})),
        ["Storm"]
    );
    assert!(found(&garden, json!({"query": "rain", "filter": {"tags": "none"}})).is_empty());
}

#[test]
fn every_ranking_says_what_it_went_by() {
    let methods = |vault: &Vault| {
        [
            ask::<Search>(vault, json!({"query": "rain"})).unwrap().method,
            ask::<Similar>(vault, json!({"text": "rain"})).unwrap().method,
            ask::<Suggest>(vault, json!({"note": "Storm", "preset": "meaning"})).unwrap().method,
            ask::<Verify>(vault, json!({"all": true})).unwrap().method,
            ask::<Contradictions>(vault, json!({})).unwrap().method,
        ]
    };
    let garden = with_model(GARDEN, Ideas::default());
    assert_eq!(methods(&vault(GARDEN)), [RankingMethod::Keywords; 5]);
    assert_eq!(methods(&garden), [RankingMethod::Hybrid; 5]);
    let by_default = ask::<Suggest>(&garden, json!({"note": "Storm"})).unwrap();
    assert_eq!(by_default.method, RankingMethod::Keywords);
}

#[test]
fn finds_what_shares_no_word() {
    let garden = with_model(GARDEN, Ideas::default());
    let twin = ask::<Similar>(&garden, json!({"text": "A shovel"})).unwrap().results.remove(0);
    assert_eq!((twin.title.as_str(), twin.score, twin.signals["text"]), ("Shed", 1.0, 0.0));
    let pair = ask::<Contradictions>(&garden, json!({})).unwrap().pairs.remove(0);
    assert_eq!(
        (pair.notes[0].title.as_str(), pair.notes[1].title.as_str(), pair.score),
        ("April", "Storm", 0.46)
    );
    let rank = |note: &str| ask::<Verify>(&garden, json!({"note": note})).unwrap().notes[0].meaning_rank;
    assert_eq!([rank("April"), rank("Storm")], [Some(1), None]);
    assert_ne!(rank("Shed"), Some(1), "its description is not what it is about");
}

#[test]
fn a_hit_without_a_keyword_shows_its_nearest_passage() {
    let text = format!("--> Long.md\n{}\n\n{}", "A pear. ".repeat(120), "A shovel. ".repeat(60));
    let hit = ask::<Search>(&with_model(&text, Ideas::default()), json!({"query": "spade"}))
        .unwrap()
        .results
        .remove(0);
    assert!(hit.snippet.starts_with("A shovel.") && hit.line == Some(3), "{hit:?}");
}

#[test]
fn embeds_a_note_again_only_once_it_changes_and_never_a_secret() {
    let (root, model) = (folder(GARDEN), Ideas::default());
    let mut vault = Vault::open_with(root.path(), &Options::default().model(model.clone())).unwrap();
    vault.check();
    assert!(model.take().is_empty());
    found(&vault, json!({"query": "rain"}));
    assert_eq!(model.take().len(), 11);

    let key = ["AKIA", "Q7RZK3M2V9TXW4LB"].concat();
    std::fs::write(root.path().join("Tree.md"), format!("A spade. {key}")).unwrap();
    std::fs::remove_file(root.path().join("Shed.md")).unwrap();
    vault.refresh().unwrap();
    assert_eq!(found(&vault, json!({"query": "shovel"})), ["Tree"]);
    assert_eq!(model.take(), ["Tree", "A spade. [REDACTED]", "shovel"]);
}

#[test]
fn refuses_unsound_vectors() {
    let models = [
        Giving(|_| vec![vec![1.0]]),
        Giving(|count| vec![Vec::new(); count]),
        Giving(|count| (0..count).map(|number| vec![1.0; 1 + number]).collect()),
        Giving(|count| vec![vec![1.0; count]; count]),
        Giving(|count| vec![vec![f32::NAN]; count]),
        Giving(|count| vec![vec![f32::INFINITY]; count]),
    ];
    let said = models.map(|model| {
        let error = ask::<Search>(&with_model(GARDEN, model), json!({"query": "rain"})).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidModel);
        error.to_string()
    });
    insta::assert_snapshot!(said.join("\n"), @"
    the model gave 1 vector for 10 texts
    the model gave an empty vector
    the model gave vectors of 1 and of 2 numbers
    the model gave vectors of 10 and of 1 numbers
    the model gave a vector that holds NaN
    the model gave a vector that holds inf
    ");
    for model in [Giving(|count| vec![vec![0.0; 9]; count]), Giving(|count| vec![vec![f32::MAX; 9]; count])] {
        assert_eq!(found(&with_model(GARDEN, model), json!({"query": "gate"}))[0], "Tree");
    }
}

#[test]
fn meaning_counts_for_more_the_fewer_of_the_words_a_note_holds() {
    let vault = with_model(GARDEN, Ideas::default());
    assert_ne!(found(&vault, json!({"query": "seedlings gate shovel"}))[0], "Shed");
    assert_eq!(found(&vault, json!({"query": "gate shovel digging implement"}))[0], "Shed");
    let report = ask::<Search>(&vault, json!({"query": "shovel"})).unwrap();
    assert_eq!(report.notices, ["no note holds any of the words; these are only the nearest in meaning"]);
}

#[test]
fn scores_a_contradiction_by_ztlctls_formula() {
    let report = ask::<Contradictions>(&vault(CLAIMS), json!({})).unwrap();
    let signals = &report.pairs[0].signals;
    assert!((report.pairs[0].score - (0.4 * signals["similarity"] + 0.3 * 3.0 / 5.0 + 0.3)).abs() < 1e-4);
    insta::assert_snapshot!(serde_json::to_string_pretty(&report).unwrap());
    let total = |fixture: &str, request| ask::<Contradictions>(&vault(fixture), request).unwrap().total;
    assert_eq!(total(CLAIMS, json!({"note": "ztl_2"})), 2);
    assert_eq!(total(CLAIMS, json!({"note": "ztl_3"})), 1, "a clash counts whatever the tags");
    assert_eq!(total(&CLAIMS.replace("won't", "will"), json!({"note": "ztl_3"})), 0);
    assert_eq!(total(CLAIMS, json!({"min_similarity": 0.99})), 0);
    let agreeing = CLAIMS.replace("Mulch drinks light rain", "mulch slows evaporation a lot");
    assert_eq!(total(&agreeing, json!({"min_score": 0.6})), 0);
    assert_eq!(total("", json!({})), 0);
}

#[test]
fn finds_each_twin_among_many_notes_that_share_words() {
    let note =
        |number: usize| (format!("{number:03}.md"), format!("Compost heap w{0} x{0} y{0}", number / 2));
    let report = ask::<Contradictions>(&vault_of((0..400).map(note)), json!({})).unwrap();
    assert_eq!(report.total, 200);
    assert!(report.pairs.iter().all(|pair| pair.notes[0].statement == pair.notes[1].statement));
}

#[test]
fn confirms_as_a_typed_link_in_ztlctl() {
    let root = folder(CLAIMS);
    let mut vault = Vault::open(root.path()).unwrap();
    let mut confirm = |request| {
        vault
            .commit(&from_json::<ContradictionsConfirm>(ContradictionsConfirm::NAME, request).unwrap())
            .unwrap()
            .changed
    };
    assert_eq!(confirm(json!({"note": "ztl_1", "other": "Mulch dries soil"})).len(), 2);
    assert!(confirm(json!({"note": "ztl_2", "other": "ztl_1"})).is_empty());
    assert_eq!(confirm(json!({"note": "ztl_3", "other": "ztl_2", "reason": "on sand"})).len(), 2);
    assert_eq!(ask::<Contradictions>(&vault, json!({})).unwrap().total, 0);
    insta::assert_snapshot!(vault.notes().take(3).map(|note| note.text()).collect::<String>());
}
