use proptest::prelude::*;

use super::block::{BlockKind, Detail};
use super::structure::Structure;
use super::{Document, wikilink};
use crate::base::text::Span;

fn tree(text: &str) -> String {
    let document = Document::markdown(text);
    let (blocks, mut tree) = (document.blocks(), String::new());
    let shown = |span: &Option<Span>| span.as_ref().map(|span| document.slice(span));
    for block in blocks {
        let depth = std::iter::successors(block.parent, |parent| blocks[*parent].parent).count();
        tree += &format!("{}{:?} {:?}", "  ".repeat(depth), block.kind, document.slice(&block.span));
        tree += &match &block.detail {
            Detail::None => String::new(),
            Detail::Heading { level, title, .. } => format!(" {level} {:?}", document.slice(title)),
            Detail::Code { language, content } => {
                format!(" {:?} {:?}", shown(language), document.slice(content))
            }
            Detail::Callout { kind, title } => format!(" {kind} {:?}", shown(title)),
        };
        tree += &shown(&block.id).map_or("\n".into(), |id| format!(" ^{id}\n"));
    }
    tree
}

#[test]
fn finds_every_kind_of_block() {
    insta::assert_snapshot!(tree(concat!(
        "---\nk: v\n---\n# Top #\nText ^p\n\n- a ^i\n  1. b\n\n| h | i |\n|-|-|\n| [[a|b]] | c\\|d | e |\n^t\n\n",
        "> q\n\n^q\n\n> [!Tip]- Title\n> ```rust x\n> y\n> ```\n\n    indented\n\n$$\nx\n$$\n\n$$y$$\n\n<div>\n\n",
        "<!-- c -->\ntext\n%%\n# no\n\n- no\n%%\n***\n[^n]: note\n\n[l]: a.md\n\n```\n```\n~~~\nopen\n",
    )));
}

#[test]
fn a_section_runs_to_the_next_heading_of_its_rank() {
    let document = Document::markdown(
        "## A\n```\n## code\n```\n### B\n> # Quoted\n> q\n\nb\n%%\n## hidden\n%%\n\nLast\n---\nend",
    );
    let found: Vec<_> = document
        .sections()
        .iter()
        .map(|section| (document.slice(&section.title), document.slice(&section.content)))
        .collect();
    let below = "> # Quoted\n> q\n\nb\n%%\n## hidden\n%%\n\n";
    let whole = format!("```\n## code\n```\n### B\n{below}");
    assert_eq!(found, [("A", &*whole), ("B", below), ("Quoted", "> q\n"), ("Last", "end")]);
    assert_eq!(document.slice(&document.sections_with("last").next().unwrap().span), "Last\n---\nend");
}

#[test]
fn an_item_has_its_own_text_and_any_checkbox() {
    let document =
        Document::markdown("- [ ] a\n  more\n  1. [é]\n\n     - [x](y)\n-\n- [/] b\n\n[/]: c\n%%\n- no\n%%");
    let found: Vec<_> = document
        .items()
        .iter()
        .map(|item| (item.depth, item.checkbox.as_ref().map(|it| it.mark), document.slice(&item.text)))
        .collect();
    assert_eq!(
        found,
        [
            (0, Some(' '), "a\n  more"),
            (1, Some('é'), ""),
            (2, None, "[x](y)"),
            (0, None, ""),
            (0, Some('/'), "b")
        ]
    );
}

#[test]
fn rows_need_no_table() {
    let document = Document::markdown(concat!(
        "| a | $1 ` |\n| [[b|c]] | d\\|e || 100%% |\n| [[open | ` 2$\n\nh | i\n-|-\n| j | k | l <!-- m --> |\nprose\n",
        "<!--\n| no |\n-->\n| n |\n```\n| no |\n```\n",
    ));
    let rows: Vec<_> =
        document.rows().iter().map(|row| (row.is_header, document.cell_texts(row).join(";"))).collect();
    let rows: Vec<_> = rows.iter().map(|(is_header, cells)| (*is_header, cells.as_str())).collect();
    assert_eq!(
        rows,
        [
            (false, "a;$1 `"),
            (false, "[[b|c]];d|e;;100%%"),
            (false, "[[open;` 2$"),
            (true, "h;i"),
            (false, "j;k;l"),
            (false, "n")
        ]
    );
    assert_eq!(document.tables().iter().map(|table| table.rows.len()).collect::<Vec<_>>(), [3]);
}

#[test]
fn strips_comments_but_not_code() {
    let document =
        Document::markdown("a<!-- b --> `<!-- c -->` %%d%%e\n\n<p><!-- f --></p>\n\n    <!-- g -->\n\n5%% h");
    assert_eq!(
        document.without_comments(&document.body_span()),
        "a `<!-- c -->` e\n\n<p></p>\n\n    <!-- g -->\n\n5%% h"
    );
}

#[test]
fn a_target_is_without_brackets_fragment_and_label() {
    let written = [" ![[a#b|c]] ", r"[[a\|b]]", "a#b", "[[a]] and [[b]]"];
    assert_eq!(written.map(wikilink::target), ["a", "a", "a#b", "[[a]] and [[b]]"]);
}

#[test]
fn a_block_too_long_for_one_piece_is_still_whole() {
    let filler = "x".repeat(1000);
    for (head, mark, kind) in
        [("|h|\n|-|\n", "|", BlockKind::Table), ("> [!note]\n", "> ", BlockKind::Callout)]
    {
        let document = Document::markdown(format!("{head}{}", format!("{mark}{filler}\n").repeat(2200)));
        let outermost = document.blocks().iter().filter(|block| block.parent.is_none());
        let outermost: Vec<_> = outermost.map(|block| (block.kind, block.span.clone())).collect();
        assert_eq!(outermost, [(kind, 0..document.text.len() - 1)]);
        assert_eq!(document.rows().len(), if kind == BlockKind::Table { 2201 } else { 0 });
    }
}

const LINES: &str = concat!(
    r"((|||  |    |\t|> |- |  - |1\. |2\. |\[\^1\]: ){1,2}",
    r#"(|||é|a \^id|\^b|# h|## é|===|---|\[ \] t|\| a \| é \||\|-\|-\||```|\$\$|%%|%% c %%|<!--|-->|<p>|\[l\]: u|"t|\[!n\] é)\n){0,14}é?"#
);

proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    #[test]
    fn blocks_nest_and_are_the_same_in_pieces(text in LINES, line_break in "\n|\r\n|\r", size in 1..40_usize) {
        let document = Document::markdown(text.replace('\n', &line_break));
        let (text, whole) = (&document.text, document.structure());
        prop_assert_eq!(whole, &Structure::parse(&document, size));
        let mut ends = std::collections::BTreeMap::new();
        for (number, block) in whole.blocks.iter().enumerate() {
            prop_assert!(text.get(block.span.clone()).is_some_and(|written| !written.ends_with(['\n', '\r'])));
            let above = ends.insert(block.parent, block.span.end);
            prop_assert!(above.is_none_or(|end| end <= block.span.start), "{block:?} overlaps");
            if let Some(parent) = block.parent {
                let around = &whole.blocks[parent].span;
                prop_assert!(parent < number && around.start <= block.span.start && block.span.end <= around.end);
            }
        }
        let sections = whole.sections.iter().flat_map(|it| [&it.title, &it.span, &it.content]);
        let items = whole.items.iter().flat_map(|it| [&it.marker, &it.text]);
        prop_assert!(sections.chain(items).chain(&whole.comments).all(|span| text.get(span.clone()).is_some()));
    }
}
