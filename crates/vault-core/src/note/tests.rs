use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::base::text::encoding::decode;

fn targets(text: &str) -> Vec<String> {
    Document::markdown(text).links().filter(|link| !link.tentative).map(Link::target).collect()
}

fn places(text: &str) -> String {
    let document = Document::markdown(text);
    let row =
        |link: &Link| format!("{} | {} | {:?}\n", document.slice(&link.path_span), link.target(), link.place);
    document.links().map(row).collect()
}

#[test]
fn finds_wikilinks_that_comrak_does_not() {
    assert_eq!(
        targets("[[a|b|c]] ![[p.png|right|200]] [[x [1] y]] [[[draft] z]]"),
        ["a", "p.png", "x [1] y", "[draft] z"]
    );
    assert_eq!(targets("| h |\n|---|\n| [[a\\|b]] | [[c]] | `[[d]]` |\n\n[[e\\|f]]"), ["a", "c", "e"]);
}

#[test]
fn skips_what_is_not_a_link() {
    for text in [
        "`[[a]]` $[[b]]$ <!-- [[c]] --> <a href=\"[[d]]\">x</a> \\[[e]] [[]] [[f\ng]] [x]() [x](#)",
        "- item\n  ```\n  [[a]]\n  ```\n> ```\n> [[b]]\n> ```\n",
        "> [!note]\n> ```\n> [[a]]\n> ```\n\n$$\n[[b]]\n\n[[c]]\n$$",
        "[[https://example.com]] [[1]](https://example.com) [[{{date}}]] [x](<% y %>) [z](https://e.com/[[q]])",
        "[aside]: nothing\n\n- [x](//cdn.example.com/a)",
    ] {
        assert_eq!(targets(text), [""; 0], "{text}");
    }
}

#[test]
fn reads_markdown_destinations() {
    insta::assert_snapshot!(places(concat!(
        "[a](One%20two.md#Part%201 \"t\") ![](<b c.png>) [![i](i.png)](d.md) [e][id] [`](`](f\\_g.md)\n\n",
        "[id]: sub/h.md 'title'\n",
    )));
}

#[test]
fn tells_the_places_of_property_links() {
    insta::assert_snapshot!(places(concat!(
        "---\nup: '[[Cook''s]]'\nsee: [\"[[a]] -- why\", \"[b](b.md)\"]\nbare: [[c]]\n# no: \"[[d]]\"\n",
        "list:\n  - [[e#f]]\n  # - \"[[g]]\"\n  - \"`[[h]]`\"\nbad: x: y\n---\n",
    )));
}

#[test]
fn finds_links_in_canvas_cards() {
    let text = r##"{"nodes":[{"file":"a b.md","subpath":"#H"},{"text":"\u00e9\n\"q\" [[c|d]] `[[e]]`"}]}"##;
    let canvas = Document::new(decode(text.into()).unwrap(), Format::Canvas, ParseOptions::default());
    let found: Vec<_> = canvas.links().map(|link| (link.target(), canvas.slice(&link.span))).collect();
    assert_eq!(found, [("a b.md#H".into(), "a b.md"), ("c".into(), "[[c|d]]")]);
}

#[test]
fn matches_headings_and_blocks() {
    let text = "# C# tips\n## Q & A: [x](y.md) ##\nTwo\nlines\n---\n## Same\n## Same\n<a id=\"old\"></a>\n\n- a ^one\n  - b\n\n|t|\n|-|\n|c|\n^two";
    let document = Document::markdown(text);
    let anchors = document.anchors();
    assert!(["c# tips", "C tips#Same"].iter().all(|heading| anchors.has_heading(heading)));
    assert!(!anchors.has_heading("Two lines") && document.has_web_anchor("two-lines"));
    assert!(["q--a-x", "same-1", "old", "L3-L9"].iter().all(|anchor| document.has_web_anchor(anchor)));
    assert!(!document.has_web_anchor("same-2") && !anchors.has_heading("Same#C tips"));
    let icons = Document::markdown("# :material-mail: Write to us\n# 中文\n");
    assert!(["write-to-us", "_1", "/portal", "tag:news"].iter().all(|anchor| icons.has_web_anchor(anchor)));
    assert!(anchors.has_block("ONE") && anchors.has_block("two"));
}

#[test]
fn placeholders_are_not_faults() {
    for yaml in ["t: {{date}}", "t: {{a}} and {{b}}", "t: <% tp.f(\"a: b\") %>", "<%* x = 1 %>\nt: a"] {
        let document = Document::markdown(format!("---\n{yaml}\n---\n"));
        assert_eq!(document.frontmatter().problem, None, "{yaml}");
        assert!(document.frontmatter().values["t"].is_string(), "{yaml}");
    }
    assert!(Document::markdown("---\nt: {{date}}\nu: a: b\n---\n").frontmatter().problem.is_some());
}

#[test]
fn salvages_invalid_yaml() {
    let document = Document::markdown("---\ndescription: a: b\ntags:\n  - x\ntype: moc\n---\n");
    assert_eq!(
        json!(document.frontmatter().values),
        json!({"description": "a: b", "tags": ["x"], "type": "moc"})
    );
}

#[test]
fn reads_each_form_of_footer() {
    for footer in ["Topics:\n- [[a]]", "**Topics:**\n\n* [[a]]", "## Topics\n1. [[a]]", "topics:: [[a]]"] {
        let document = Document::markdown(format!("See [[b]].\n\n{footer}\n\nSource: [[c]]\n"));
        let lines = document.labelled_lines(&["topics".into()]);
        let links: Vec<_> =
            lines.iter().flat_map(|line| document.body().links_in(line)).map(Link::target).collect();
        assert_eq!(links, ["a"], "{footer}");
    }
}

#[test]
fn a_huge_body_reads_the_same_in_pieces() {
    let code = format!("```\n{}\n[[code]]\n```\n\n", "x\n\n".repeat(60));
    let list = "- [[item]] #tag\n\n      [[indented]]\n".repeat(12);
    let text = format!(
        "# Top\n\n{code}{list}\nSee `[[a]]\n[[b]]` and [c](c.md) ^id\n\n<!--\n\n[[hidden]]\n-->\nEnd\n===\n"
    )
    .repeat(3);
    let whole = format!("{:?}", Body::parse(&text, 0, Dialect::Common).links);
    for size in 64..160 {
        let body = Body::parse_in_pieces(&text, 0, size, Dialect::Common);
        assert_eq!(
            (format!("{:?}", body.links), body.headings.len(), body.block_ids.len()),
            (whole.clone(), 6, 3),
            "{size}"
        );
    }
}

const PIECES: &str = r#"(\[\[a\]\]|!\[\[é b#c\\\|d\]\]|\[x\]\(p%20q.md\)|\[i\]: r.md|[\[\]`$#>|*\\( \t"'é\x00]|\n|\r\n|\r|\n\n|- |---\n|k: |\|-\|\n|```\n|<b>|\[\^1\]: |> \[!n\] | \^id){0,20}"#;

proptest! {
    #![proptest_config(crate::testing::seeded(3000))]

    #[test]
    fn the_links_alone_are_those_of_the_whole(plain in r"(a|- |1\. |> |\[\^1\]|\[|\||  |\n|\n\n|=|%%){0,8}", head in PIECES, tail in "(\\$\\$|```|[]`$)>|=-]|-->|\\[x]\\(https://a\\)|\n|    ){0,12}") {
        let text = format!("{plain}{head}\n\n{tail}\n{}", "word ".repeat(40));
        let alone = Body::to_last_link(&text, 0, Dialect::Common).map(|body| body.links);
        prop_assert!(alone.is_none_or(|links| links == Body::parse(&text, 0, Dialect::Common).links));
    }

    /// Edits rely on these spans, so a comrak release that shifts them must fail here.
    #[test]
    fn spans_match_the_source(text in PIECES) {
        let document = Document::markdown(text.as_str());
        for link in document.links() {
            let (whole, path) = (&text[link.span.clone()], &text[link.path_span.clone()]);
            prop_assert!(whole.trim_start_matches('!').starts_with('['), "{whole:?}");
            prop_assert!(link.span.start < link.path_span.start && link.path_span.end <= link.span.end);
            if ["a", "é b", "p q.md", "r.md"].contains(&&*link.path) {
                prop_assert_eq!(path.replace("%20", " "), &*link.path);
            }
        }
        let body = document.body();
        prop_assert!(body.headings.iter().map(|heading| &heading.span).chain(&body.tags).all(|span| text.get(span.clone()).is_some()));
        prop_assert!(body.block_ids.iter().all(|id| text[..id.start].ends_with('^')));
    }
}

#[test]
fn closes_what_is_left_open() {
    let texts = ["a\n````sh\n```", "~~~\nb\n", "<!-- c", "```\nd\n```", "- e\n  ```", "    f", ""];
    assert_eq!(texts.map(super::closing_line), ["````\n", "~~~\n", "-->\n", "", "", "", ""]);
}
