//! `search`: its operators, its guesses and its passages.

use serde_json::json;

use super::Search;
use super::tests::{ask, found, search};
use crate::ops::Read;
use crate::testing::{vault, vault_of};

const BEDS: &str = r#"
    --> Beds/North.md
    ---
    status: Draft
    rows: 5
    owner: "[[Ada Vale]]"
    sown: 2031-03-09
    crops: [leek, red onion]
    note:
    ---
    #shade/deep Mulch here, at -5 degrees.

    # Jobs
    - [ ] Order bark
    - [x] Turn compost
    --> Beds/South.md
    ---
    status: Published
    rows: 15
    ---
    Mulch, and a tag on each shade cloth.

    Compost comes from PUMP-41.
    --> Shed.md
    The spade and the Compost bin: see /etc/shed/keys, or [the list](Beds/North.md).
    # Bark
    Dry.
"#;

fn sorted(names: String) -> String {
    let mut names: Vec<_> = names.split(' ').collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn takes_obsidians_operators() {
    let vault = vault(BEDS);
    for (query, expected) in [
        ("mulch tag:#shade", "North"),
        ("tag:Shade/deep", "North"),
        ("tag:deep", ""),
        ("mulch -tag:shade", "South"),
        ("tag:/^#sh/", "North"),
        ("path:beds/", "North South"),
        ("compost -path:Beds", "Shed"),
        ("file:(north OR shed)", "North Shed"),
        ("file:beds", ""),
        ("spade tag:shade", ""),
        ("[status]", "North South"),
        ("-[status]", "Shed"),
        ("[status:draft]", "North"),
        ("[status: Draft OR Published]", "North South"),
        ("[status:-draft]", "South"),
        ("[status:\"dra\"]", ""),
        ("[crops:\"red onion\"]", "North"),
        ("[owner:[[Ada Vale]]]", "North"),
        ("[rows:5]", "North"),
        ("[rows:>5]", "South"),
        ("[sown:<2031-04]", "North"),
        ("[note:null]", "North"),
        ("[stauts:draft]", ""),
        ("spade OR cloth", "Shed South"),
        ("mulch cloth OR spade bin", "Shed South"),
        ("mulch (bark OR spade)", "North"),
        ("mulch spade (path:North OR path:Shed)", "North Shed"),
        ("compost -(mulch cloth)", "North Shed"),
        ("compost -(spade OR cloth)", "North"),
        (r"/pump-\d+/", "South"),
        (r"compost -/pump-\d+/", "North Shed"),
        ("line:(mulch cloth)", "South"),
        ("line:(mulch compost)", ""),
        ("block:(spade bin)", "Shed"),
        ("section:(bark compost)", "North"),
        ("task:compost", "North"),
        ("task-todo:compost", ""),
        ("task-done:compost", "North"),
        ("content:south", ""),
        ("match-case:Compost", "Shed South"),
        ("match-case:(Compost ignore-case:SPADE)", "Shed"),
        ("mulch -41", "North"),
    ] {
        assert_eq!(sorted(found(&vault, query)), expected, "{query}");
    }
}

#[test]
fn a_plain_question_stays_words() {
    let vault = vault(BEDS);
    for (query, first) in [
        ("Question: where is the spade (the old one)?", "Shed"),
        ("Which file: the one with the cloth?", "South"),
        ("[TODO] find the spade", "Shed"),
        ("what is the [status] of the spade?", "Shed"),
        ("is [[Shed]] dry", "Shed"),
        ("what is in /etc/shed/keys", "Shed"),
        ("what happens at -5 degrees", "North"),
        ("spade ) ( \" / [ - OR", "Shed"),
        ("1) cloth 2) tag :)", "South"),
        ("file:///tmp/spade at 10:30, std::fs", "Shed"),
        ("Should I use the spade OR a hoe?", "Shed"),
        ("should I use the spade OR a hoe on gravel", "Shed"),
        ("what does spade -bin do?", "Shed"),
        ("what about mulch in tag:shade?", "North"),
        ("mulch in path:South, please", "South"),
        ("which mulch has [status:published]?", "South"),
    ] {
        assert_eq!(found(&vault, query).split(' ').next(), Some(first), "{query}");
    }
    assert_eq!(found(&vault, &format!("{}spade", "(".repeat(50_000))), "Shed");
}

#[test]
fn says_what_it_did_not_take_as_written() {
    let vault = vault(BEDS);
    let queries = [
        "status:draft",
        "tags:shade",
        "path: Beds",
        "[stauts:draft]",
        "compots",
        "publ",
        "\"compots\"",
        "/a(/",
        "[/^st/:x]",
    ];
    let said = queries.map(|query| match ask::<Search>(&vault, json!({"query": query})) {
        Ok(report) => format!("{query} ({}): {}", report.total, report.notices.join(" | ")),
        Err(error) => format!("{query}: {error}"),
    });
    insta::assert_snapshot!(said.join("\n"));
}

#[test]
fn a_flag_that_leaves_notes_out_and_a_missing_version_get_a_notice() {
    let vault =
        vault_of([("Run.md", "Start it with java -jar, from 1.20 on."), ("Isle.md", "Java has 1 port.")]);
    let notices = |query: &str| ask::<Search>(&vault, json!({"query": query})).unwrap().notices.join("|");
    assert_eq!(
        notices("java -jar"),
        "`-jar` leaves out the notes with that word; to find `java -jar`, quote it"
    );
    assert_eq!(notices("java -port"), "");
    assert_eq!(notices("java 1.20.1?"), "no note holds `1.20.1`, so this looks for its parts");
    assert_eq!(notices("java 1.20"), "");
}

#[test]
fn a_guess_is_spelled_as_the_note_has_it_and_a_short_word_is_not_mended() {
    let vault = vault_of([("a.md", "We talk about Gärtner.")]);
    let notices = |query: &str| ask::<Search>(&vault, json!({"query": query})).unwrap().notices.join("|");
    assert_eq!(notices("gartnr tall"), "no note holds `gartnr`, so this looks for `gärtner`");
}

#[test]
fn a_note_comes_before_those_that_link_to_it() {
    let linking = "---\nrelated: [cold-frame]\n---\nSee [[cold-frame|Cold Frame]], [[cold-frame]].";
    let vault =
        vault_of([("a.md", linking), ("cold-frame.md", "Glass over seedlings, in spring and in autumn.")]);
    for query in ["cold frames", "frame"] {
        assert_eq!(found(&vault, query), "cold-frame a", "{query}");
    }
}

#[test]
fn a_guess_at_a_secret_is_not_confirmed() {
    let secret = ["pass", "word: correctHorseBattery9x"].concat();
    let vault =
        vault_of([("Body.md", format!("Gate\n{secret}")), ("Head.md", format!("---\n{secret}\n---\nGate"))]);
    for query in ["horse", "correctHorseBattery9x", "\"correctHorseBattery9x\"", "/Horse/"] {
        assert_eq!(found(&vault, query), "", "{query}");
    }
    let scores = |query: &str| {
        let report = ask::<Search>(&vault, json!({"query": query})).unwrap();
        report.results.iter().map(|hit| hit.score).collect::<Vec<_>>()
    };
    assert_eq!((scores("gate horse").len(), scores("gate horse")), (2, scores("gate zebra")));
}

#[test]
fn finds_properties_folders_canvases_and_identifiers() {
    let vault = vault_of([
        ("Allotment/Glazes.md", "---\nauthor: {name: Imke Brandvold}\n---\nCobalt."),
        (
            "Year.canvas",
            r#"{"nodes": [{"text": "Figs.\nQuince harvest"}], "edges": [{"label": "afterwards"}]}"#,
        ),
        ("Api.md", "Call `refreshSeedList` from v3.7.12 on."),
        ("Hens.md", "3 hens, 7 ducks, 12 geese. 12 eggs, 7 eggs, 3 eggs. It may rain on the budget."),
        ("Plan.md", "The budget of May goes to IT, as was agreed at some length."),
    ]);
    for (query, expected) in [
        ("brandvold", "Glazes"),
        ("author", ""),
        ("allotment", "Glazes"),
        ("quince afterwards", "Year.canvas"),
        ("year", "Year.canvas"),
        ("nodes", ""),
        ("seeds", "Api"),
        ("refresh_seed_list", "Api"),
        ("seedList", "Api"),
        ("3.7.12", "Api Hens"),
        ("may budget", "Plan Hens"),
        ("IT budget", "Plan Hens"),
        ("May it rain on the budget?", "Hens Plan"),
    ] {
        assert_eq!(found(&vault, query), expected, "{query}");
    }
    let (property, card) = (&search(&vault, "brandvold").results[0], &search(&vault, "quince").results[0]);
    assert_eq!(
        (&*property.snippet, property.lines.as_deref()),
        ("author: {name: Imke Brandvold}", Some("2..2"))
    );
    assert_eq!((&*card.passage, &card.lines), ("Figs.\nQuince harvest\n\nafterwards", &None));
}

#[test]
fn a_long_note_ranks_by_its_passage_which_read_can_fetch() {
    let filler = "Nothing much happens here at all.\n".repeat(300);
    let scattered = format!("Voles. {0} Mulch. {0}", "Nothing much happens. ".repeat(30));
    let repeated = "Voles, voles and more voles.".to_owned();
    let long =
        format!("# Diary\n{filler}\n## March\nIt rained.\nVoles nest in deep mulch.\n\n## April\n{filler}");
    let vault = vault_of([("Long.md", long), ("Other.md", repeated), ("Third.md", scattered + &filler)]);
    let hit = search(&vault, "voles mulch").results.remove(0);
    assert_eq!((&*hit.path, hit.heading.as_deref(), hit.line), ("Long.md", Some("March"), Some(305)));
    assert!(hit.passage.starts_with("## March\nIt rained.\nVoles nest"), "{hit:?}");
    let read = ask::<Read>(&vault, json!({"note": hit.path, "lines": hit.lines})).unwrap();
    assert_eq!(read.note.text.trim_end(), hit.passage);
}

#[test]
fn neither_a_guess_nor_a_pattern_spells_out_a_secret() {
    let url = ["postgres://me:", "hollyhocks", "@db"].concat();
    let vault = vault_of([("a.md", format!("---\ndb: {url}\n---\nIt is {url}."))]);
    for query in ["holly", "hollyhokcs", "/me:h/", "line:me:h", "[db:holly]", "match-case:me:h"] {
        let report = search(&vault, query);
        assert!(report.total == 0 && report.notices.is_empty(), "{query}: {report:?}");
    }
}
