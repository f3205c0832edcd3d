use proptest::prelude::*;
use serde_json::{Value, json};

use crate::ops::{Base, BaseReport, Query};
use crate::testing::{vault, vault_of};
use crate::{Operation, Result, Vault};

fn shelf() -> Vault {
    vault(
        r#"
        --> shelf/Dune.md
        ---
        rating: 5
        author: "[[Herbert|F. Herbert]]"
        read: 2031-01-31
        tags: [book/novel]
        page count: 412
        lent: true
        ---
        Set on [[Arrakis#Climate]]. ![[map.png]]
        --> shelf/Emma.md
        ---
        rating: 4
        author: "[[Austen]]"
        read: 2030-06-01T08:30
        tags: book
        lent: false
        ---
        --> shelf/Book 10.md
        ---
        rating: 2
        author: "[[Herbert]]"
        ---
        #book
        --> shelf/book 9.md
        #book
        --> Herbert.md
        --> map.png
        "#,
    )
}

fn run(vault: &Vault, base: &str) -> Result<BaseReport> {
    Base { text: Some(base.into()), this: Some("Herbert".into()), ..Base::new("-") }.run(vault)
}

fn value(vault: &Vault, expression: &str) -> Value {
    let base = json!({
        "filters": "file.name == 'Dune'",
        "formulas": {"x": expression, "loop": "formula.loop", "half": "rating / 2"},
        "views": [{"order": ["formula.x"]}],
    });
    run(vault, &base.to_string()).unwrap().rows[0].values["formula.x"].clone()
}

fn values(expressions: &str) -> String {
    let vault = shelf();
    let lines = expressions.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| format!("{line}  =>  {}\n", value(&vault, line))).collect()
}

#[test]
fn text_and_numbers_follow_javascript() {
    insta::assert_snapshot!(values(r#"
        [1 + 2 * 3 - -1, 7 % 4, 1 / 0, 0.1 + 0.2, 1e3, 1.toString(), "a" + 1]
        [(2.5).round(), (-2.5).round(), (1.005).toFixed(2), (2.5).toFixed(0), (0.125).toFixed(2), (-0.5).ceil()]
        ["hello wORLD".title(), "Hello".contains("ELL"), "a😀".length, "hello".slice(-3, -1), "ab".split("")]
        ["John Smith".replace(/(\w+) (\w+)/, "$2, $1 $$ $3"), "a:b:c".replace(/:/g, "-"), "é1".replace(/\w/g, "x")]
        ["a1b".split(/(\d)/), /^A\/b/i.matches("a/B"), 6 / 3 / 2, 'it\'s\u00e9']
        [[3, "b", 10, "A"].sort(), [1, [2, [3]]].flat(), [1, 2].map([5].map(value + index)), [1, 2, 3][-1], [1][4]]
        [{"a": 1, b: [2]}.keys(), {}.isEmpty(), {a: {b: 2}}.a["b"], max(1, [7, 3]), [2, 4, 9].median()]
        [missing + 1, missing > 0, missing.trim(), missing.isEmpty(), list(missing), if(missing, 1), "5" == 5]
    "#), @r#"
    [1 + 2 * 3 - -1, 7 % 4, 1 / 0, 0.1 + 0.2, 1e3, 1.toString(), "a" + 1]  =>  [8,3,"Infinity",0.30000000000000004,1000,"1","a1"]
    [(2.5).round(), (-2.5).round(), (1.005).toFixed(2), (2.5).toFixed(0), (0.125).toFixed(2), (-0.5).ceil()]  =>  [3,-2,"1.00","3","0.13",0]
    ["hello wORLD".title(), "Hello".contains("ELL"), "a😀".length, "hello".slice(-3, -1), "ab".split("")]  =>  ["Hello World",true,3,"ll",["a","b"]]
    ["John Smith".replace(/(\w+) (\w+)/, "$2, $1 $$ $3"), "a:b:c".replace(/:/g, "-"), "é1".replace(/\w/g, "x")]  =>  ["Smith, John $ $3","a-b-c","éx"]
    ["a1b".split(/(\d)/), /^A\/b/i.matches("a/B"), 6 / 3 / 2, 'it\'s\u00e9']  =>  [["a","1","b"],true,1,"it'sé"]
    [[3, "b", 10, "A"].sort(), [1, [2, [3]]].flat(), [1, 2].map([5].map(value + index)), [1, 2, 3][-1], [1][4]]  =>  [[3,10,"A","b"],[1,2,3],[[5],[5]],3,null]
    [{"a": 1, b: [2]}.keys(), {}.isEmpty(), {a: {b: 2}}.a["b"], max(1, [7, 3]), [2, 4, 9].median()]  =>  [["a","b"],true,2,7,4]
    [missing + 1, missing > 0, missing.trim(), missing.isEmpty(), list(missing), if(missing, 1), "5" == 5]  =>  [null,false,null,true,[],null,true]
    "#);
}

#[test]
fn dates_and_durations_follow_moment() {
    insta::assert_snapshot!(values(r#"
        [read + "1M", read + "1y" - "2 weeks", read + "90m", read == "2031-01-31", read < today(), read.format("Do MMM")]
        [date("2031-03-01") - read, (date("2031-03-01") - read).days, number(duration("1h 30m")), read.relative()]
        [duration("44s"), duration("45s"), duration("22h"), duration("1w"), duration("11M"), duration("1d") * 2 > "36h"]
        read + "99999y"
        date("soon")
    "#), @r#"
    [read + "1M", read + "1y" - "2 weeks", read + "90m", read == "2031-01-31", read < today(), read.format("Do MMM")]  =>  ["2031-02-28","2032-01-17","2031-01-31T01:30:00",true,true,"31st Jan"]
    [date("2031-03-01") - read, (date("2031-03-01") - read).days, number(duration("1h 30m")), read.relative()]  =>  ["a month",29,5400000,"4 months ago"]
    [duration("44s"), duration("45s"), duration("22h"), duration("1w"), duration("11M"), duration("1d") * 2 > "36h"]  =>  ["a few seconds","a minute","a day","7 days","a year",true]
    read + "99999y"  =>  {"error":"the date is out of range"}
    date("soon")  =>  {"error":"`soon` is not a date such as `2031-03-09 07:15:00`"}
    "#);
}

#[test]
fn files_links_and_tags() {
    insta::assert_snapshot!(values(r##"
        [file.name, file.folder, file("map.png").name, file("map.png").basename, this.file.folder, this.file.backlinks]
        [author, author == this, author == "[[herbert]]", author.asFile().path, link("Dune").linksTo(this), [author].contains(this)]
        [file.links, file.embeds, file.hasLink("Arrakis"), file.hasLink("Emma"), link("https://a.test", "A")]
        [file.tags, tags.contains("book"), file.tags.contains("#BOOK/novel"), file.hasTag("boo"), file.inFolder("shel")]
        [note["page count"], RATING, file.hasProperty("lent"), formula.half, random() < 1 && random() != random()]
    "##), @r##"
    [file.name, file.folder, file("map.png").name, file("map.png").basename, this.file.folder, this.file.backlinks]  =>  ["Dune","shelf","map.png","map","/",["[[shelf/Book 10.md|Book 10]]","[[shelf/Dune.md|Dune]]"]]
    [author, author == this, author == "[[herbert]]", author.asFile().path, link("Dune").linksTo(this), [author].contains(this)]  =>  ["[[Herbert|F. Herbert]]",true,true,"Herbert.md",true,true]
    [file.links, file.embeds, file.hasLink("Arrakis"), file.hasLink("Emma"), link("https://a.test", "A")]  =>  [["[[Herbert|F. Herbert]]","[[Arrakis#Climate|Arrakis > Climate]]","[[map.png|map.png]]"],["[[map.png|map.png]]"],true,false,"[A](https://a.test)"]
    [file.tags, tags.contains("book"), file.tags.contains("#BOOK/novel"), file.hasTag("boo"), file.inFolder("shel")]  =>  [["#book/novel"],true,true,false,false]
    [note["page count"], RATING, file.hasProperty("lent"), formula.half, random() < 1 && random() != random()]  =>  [412,5,true,2.5,true]
    "##);
}

#[test]
fn a_fault_is_a_value_and_work_is_bounded() {
    insta::assert_snapshot!(values(r#"
        formula.loop
        rating.lower()
        2 * duration("1h")
        "x".repeat(1e12)
        "x".repeat(64).split("").reduce([acc, acc], 0)
        "x".repeat(64).split("").reduce([acc], 0)
        "x".repeat(999).split("").map("x".repeat(999).split("").map("x".repeat(999).split("").length).length)
        /^(a*)*\1b/.matches("a".repeat(60))
        "x".repeat(9999).replace(/x/g, "$&".repeat(9999))
    "#), @r#"
    formula.loop  =>  {"error":"the formula `loop` depends on itself"}
    rating.lower()  =>  {"error":"a Number has no function `lower`"}
    2 * duration("1h")  =>  {"error":"`*` cannot join a Number and a Duration"}
    "x".repeat(1e12)  =>  {"error":"this takes too much work, or makes too large a value"}
    "x".repeat(64).split("").reduce([acc, acc], 0)  =>  {"error":"this takes too much work, or makes too large a value"}
    "x".repeat(64).split("").reduce([acc], 0)  =>  {"error":"the value is nested too deeply"}
    "x".repeat(999).split("").map("x".repeat(999).split("").map("x".repeat(999).split("").length).length)  =>  {"error":"this takes too much work, or makes too large a value"}
    /^(a*)*\1b/.matches("a".repeat(60))  =>  {"error":"the regular expression is too slow on this text"}
    "x".repeat(9999).replace(/x/g, "$&".repeat(9999))  =>  {"error":"this takes too much work, or makes too large a value"}
    "#);
    for deep in [
        "(".repeat(9999),
        "!".repeat(9999) + "1",
        "1+".repeat(9999) + "1",
        "a".to_owned() + &".b".repeat(9999),
    ] {
        assert!(value(&shelf(), &deep)["error"].as_str().unwrap().contains("levels deep"));
    }
    let chain: serde_json::Map<_, _> =
        (0..400).map(|n| (format!("f{n}"), format!("1 + formula.f{}", n + 1).into())).collect();
    let report =
        run(&shelf(), &json!({"formulas": chain, "views": [{"order": ["formula.f0"]}]}).to_string()).unwrap();
    assert_eq!(
        report.rows[0].values["formula.f0"],
        json!({"error": "the formulas call each other too deeply"})
    );
}

#[test]
fn a_base_has_limits() {
    let error = |expression: &str| value(&shelf(), expression)["error"].clone();
    assert_eq!(error("now().format('!'.repeat(9999))"), "a date's format may have 200 bytes");
    assert_eq!(error(&format!("[{}]", "/a/,".repeat(101))), "a base may have 100 regular expressions");
    let formulas: String = (0..501).map(|number| format!("  f{number}: 1\n")).collect();
    let refused = run(&shelf(), &format!("formulas:\n{formulas}")).unwrap_err().to_string();
    assert!(refused.starts_with("the base, line 502: a base may have 500 formulas"), "{refused}");
}

#[test]
fn a_view_sorts_limits_groups_and_sums_up() {
    let base = "
filters: {and: ['file.hasTag(\"book\")', {not: ['rating == 99']}]}
summaries: {Best: values.max() * 2}
properties: {note.rating: {displayName: Stars}}
views:
  - order: [file.name, rating, read]
    sort: [{property: rating, direction: DESC}]
    groupBy: {property: author}
    summaries: {rating: Best, read: Range, lent: Unchecked}
  - {name: First, limit: 3}
";
    let report = run(&shelf(), base).unwrap();
    let summaries: Vec<_> = report.summary_rows().iter().map(|row| row.join(" | ")).collect();
    insta::assert_snapshot!(report.to_markdown() + &summaries.join("\n"), @r"
    | group | file.name | Stars | read |
    | --- | --- | --- | --- |
    | [[Austen]] | Emma | 4 | 2030-06-01T08:30:00 |
    | [[Herbert\|F. Herbert]] | Dune | 5 | 2031-01-31 |
    | [[Herbert\|F. Herbert]] | Book 10 | 2 |  |
    |  | book 9 |  |  |
    [[Austen]] | Stars | 8
    [[Austen]] | read | a few seconds
    [[Austen]] | lent | 1
    [[Herbert|F. Herbert]] | Stars | 10
    [[Herbert|F. Herbert]] | read | a few seconds
    [[Herbert|F. Herbert]] | lent | 0
     | Stars | 
     | read | 
     | lent | 0
    all | Stars | 10
    all | read | 8 months
    all | lent | 1
    ");
    let first =
        Base { text: Some(base.into()), view: Some("first".into()), ..Base::new("-") }.run(&shelf()).unwrap();
    assert_eq!((first.to_csv().as_str(), first.total), ("file.name\nbook 9\nBook 10\nDune\n", 4));
}

#[test]
fn a_bad_filter_gets_a_caret_and_one_that_fails_a_notice() {
    let error = run(&shelf(), "filters:\n  or:\n    - rating > 1 && file.hastag('a')").unwrap_err();
    insta::assert_snapshot!(error, @"
    the base, line 3: there is no function `hastag`; did you mean `hasTag`?
      rating > 1 && file.hastag('a')
                         ^
    ");
    let report = run(&shelf(), "filters: {or: [rating.lower(), rating == 5]}").unwrap();
    insta::assert_snapshot!(format!("{} {:?}", report.total, report.notices), @r#"1 ["the filters fail on 2 files, which the view leaves out; on `shelf/Book 10.md`: a Number has no function `lower`"]"#);
}

#[test]
fn a_query_takes_the_same_language() {
    let total = |expression: &str| {
        let mut query = Query::new();
        query.filter.expr = Some(expression.into());
        query.run(&shelf()).map(|report| report.total).map_err(|error| error.to_string())
    };
    assert_eq!(total("rating >= 4 && file.inFolder('shelf')"), Ok(2));
    assert_eq!(
        total("rating >"),
        Err("expected a value, but the expression ends\n  rating >\n          ^".into())
    );
    assert_eq!(
        total("rating.lower()"),
        Err("on `shelf/Book 10.md`: a Number has no function `lower`".into())
    );
}

#[test]
fn no_function_gets_at_a_secret() {
    let note = format!("---\nkey: ghp_{0}\n---\n#ghp_{0} [[ghp_{0}]]", "a1B2c3D4".repeat(5));
    let vault = vault_of([("Dune.md", note.as_str()), ("Herbert.md", &note)]);
    let all = "[key, note, this.key, file('Herbert').properties, file.links, file.tags].toString().split('').join('')";
    let shown = value(&vault, all).to_string();
    assert!(shown.contains("REDACTED") && !shown.contains("a1B2"), "{shown}");
}

#[test]
fn markdown_cells_stay_text() {
    let base = json!({"filters": "rating == 5", "formulas": {"a|b": r"'<b>*x*\n![y](z) ' + author"}, "views": [{"order": ["formula.a|b"]}]});
    insta::assert_snapshot!(run(&shelf(), &base.to_string()).unwrap().to_markdown(), @r"
    | a\|b |
    | --- |
    | \<b>\*x\* \!\[y\](z) [[Herbert\|F. Herbert]] |
    ");
}

#[test]
fn only_a_view_that_sets_notes_apart_leads_to_them() {
    let orphans = |query: &str| {
        let files = [
            ("README.md", query),
            ("by.base", "filters: list(author).contains(this)"),
            ("a/tagged.md", "#tea"),
            ("b/owned.md", "---\nauthor: '[[README]]'\n---"),
            ("c/stray.md", "Text."),
        ];
        let found = vault_of(files).check().diagnostics.into_iter().filter(|found| found.rule == "orphan");
        found.map(|found| found.path[..1].to_owned()).collect::<String>()
    };
    for (language, query, left) in [
        ("base", "filters: file.hasTag('tea')", "bc"),
        ("base", "filters: '!author.isEmpty()'", "ac"),
        ("base", "views: [{name: All}]", "abc"),
        ("base", "filters: file.ext == 'md' && !file.inFolder('x') && file.name != 'y'", "abc"),
        ("dataview", "LIST \"from #x\"\nFROM (#tea OR \"c\") AND -\"b\" WHERE x", "b"),
        ("dataview", "TABLE a from [[]] or \"c/stray\"", "a"),
        ("dataview", "LIST FROM \"\" AND -#tea", "abc"),
        ("dataview", "LIST", "abc"),
        ("dataviewjs", "dv.list(dv.pages('\"a\"'))", "bc"),
        ("text", "LIST FROM #tea", "abc"),
    ] {
        assert_eq!(orphans(&format!("```{language}\n{query}\n```")), left, "{query}");
    }
    assert_eq!(orphans("![[by.base]]"), "ac");
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn any_expression_has_a_value_or_a_fault(
        words in proptest::collection::vec(proptest::sample::select(&[
            "file", "rating", "read", "author", "tags", "'é'", "''", "-1", "1e308", "0", "/x*/g", "[", "]", "(", ")", ",", "+", "-",
            "*", "/", "==", "<", "!", ".slice(", ".split(", ".replace(", ".repeat(", ".round(", ".toFixed(", ".map(", "value",
            ".links", ".length", "date(", "duration(", "link(", "'1d'", "\\", "\"",
        ][..]), 0..9),
    ) {
        let (vault, expression) = (shelf(), words.concat());
        let fails = super::syntax::Expr::parse(&expression, &mut 0).is_err() && !expression.is_empty();
        prop_assert!(value(&vault, &expression).get("error").is_some() || !fails);
    }
}
