//! Notes of mixed blocks, with and without blank lines between them.

use proptest::prelude::*;

/// `@` stands for a word that occurs just once.
const BLOCKS: &[&str] = &[
    "Some @ prose, with #topic in it.",
    "Two @ lines\nof prose.",
    "A named @ paragraph. ^id@",
    "See [[Other]], [[Other#Part]] and [that](../Other.md) @ too.",
    "![[Other#^fact]]",
    "![pic](pic.png) and <img src=\"pic.png\"> @",
    "Back to [[#Shared]] @",
    "A claim[^1] and a [site][ref] @",
    "[^1]: The @ source.",
    "[ref]: https://example.org/@",
    "# Title @",
    "## Shared",
    "## Section @",
    "## Section @",
    "### Detail @",
    "Underlined @\n---",
    "- one @\n- two ^id@",
    "* loose @\n\n* list",
    "1. first @\n2. second\n   - within",
    "- [ ] open @\n- [x] done",
    "- item @\nlazy line",
    "> quoted @\n> on",
    "> [!note] Called @\n> ## Inside\n> - [ ] task",
    "| a | b |\n|---|---|\n| @ | [[Other\\|x]] |",
    "| a | b |\n|---|---|\n| @ | d |\n\n^id@",
    "| @ | b |\n|---|---|",
    "```\n## no heading @\n\n- [ ] no task\n```",
    "    indented @",
    "$$\nx = @\n$$",
    "$$y = @\nz$$",
    "<div>\n@\n</div>",
    "<!-- hidden @ -->",
    "%% hidden @ %%",
    "---",
    "***",
];

const ENDINGS: &[&str] =
    &["", "", "", "", "\n```\nopen", "\n<!-- open", "\n%% kanban:settings\n```\n{}\n```\n%%", "\n\n\n"];

const HEADS: &[&str] = &[
    "",
    "---\ntitle: 'It' # why\ntags: [topic, b]\nsize: 1.50\n---\n",
    "---\n# first\nup: \"[[Other]]\"\naliases:\n  - Nick\ntext: |\n  a\n\n  b\n---\n\n",
];

pub(crate) fn note(name: &'static str) -> impl Strategy<Value = String> {
    let select = prop::sample::select;
    let blocks = prop::collection::vec((select(BLOCKS), prop::bool::weighted(0.3)), 0..9);
    let manner = (prop::bool::weighted(0.2), prop::bool::weighted(0.2));
    (select(HEADS), blocks, select(ENDINGS), manner).prop_map(
        move |(head, blocks, ending, (is_crlf, is_cut))| {
            let mut body = String::new();
            for ((block, is_tight), letter) in blocks.into_iter().zip('a'..) {
                let gap = if is_tight || body.is_empty() { "" } else { "\n" };
                body += &format!("{gap}{}\n", block.replace('@', &format!("{name}{letter}")));
            }
            // That would be frontmatter, and invalid.
            let start = if head.is_empty() && body.starts_with("---") { "\n" } else { "" };
            let text = [head, start, &body, ending, "\n"].concat();
            let text = if is_cut { text.trim_end() } else { &text };
            text.replace('\n', if is_crlf { "\r\n" } else { "\n" })
        },
    )
}

/// Links to each heading and block id that `note` may have, from another folder.
pub(crate) fn links_to(name: &str, note: &str) -> String {
    let headings =
        note.lines().filter_map(|line| Some(line.strip_prefix('#')?.trim_start_matches('#').trim()));
    let headings = headings.map(|heading| format!("[[{name}#{heading}]]\n"));
    let ids = note
        .split_whitespace()
        .filter(|word| word.starts_with("^id"))
        .map(|id| format!("![[{name}#{id}]]\n"));
    format!("[[{name}]] and [it](../notes/{name}.md)\n{}", headings.chain(ids).collect::<String>())
}
