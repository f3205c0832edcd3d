//! Wikilinks with stray opening brackets, as left by a script that linked a name twice.

use super::{Document, Line, LineKind, LinkForm, Place};
use crate::base::text::Span;
use crate::base::text::lines::{line_end, lines_from};

/// How far along a paragraph to look for the brackets that would balance a link's.
const LOOKAHEAD: usize = 2000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Artefact {
    pub(crate) span: Span,
    pub(crate) repaired: String,
    /// How many brackets too many open it: one or two.
    pub(crate) stray: usize,
    /// If the link was wrapped in another, whether that one's label only repeats it.
    pub(crate) same_label: Option<bool>,
}

pub(crate) fn artefacts(document: &Document) -> Vec<Artefact> {
    let text = &document.text;
    // In unquoted YAML, further brackets open lists.
    let links = document
        .links()
        .filter(|link| link.form == LinkForm::Wiki && !link.embed && link.place != Place::Unquoted);
    let artefact = |span: &Span| {
        let stray = span.start - text[..span.start].trim_end_matches('[').len();
        let start = Some(span.start - stray)
            .filter(|start| (1..=2).contains(&stray) && !text[..*start].ends_with(['\\', '!', '^']))?;
        let limit = (0..=text.len().min(span.end + LOOKAHEAD)).rfind(|at| text.is_char_boundary(*at))?;
        let rest = &text[span.end..line_end(&text[..limit], span.end)];
        let inner = &text[span.start + 2..span.end - 2];
        // A table escapes the bar.
        let bar = if rest.starts_with('\\') { r"\|" } else { "|" };
        let label = rest.strip_prefix(bar).and_then(|rest| rest.split_once("]]")).map(|(label, _)| label);
        if let Some(label) = label.filter(|label| stray == 2 && !label.contains('[') && !inner.contains('|'))
        {
            let repaired =
                if label == inner { format!("[[{inner}]]") } else { format!("[[{inner}{bar}{label}]]") };
            return Some(Artefact {
                span: start..span.end + bar.len() + label.len() + 2,
                repaired,
                stray,
                same_label: Some(label == inner),
            });
        }
        let depth =
            |open: usize, c| if c == ']' { open.checked_sub(1) } else { Some(open + usize::from(c == '[')) };
        let lines = lines_from(&text[..limit], span.end).enumerate();
        let runs_on = |(number, line): &(usize, Span)| {
            *number == 0
                || (span.start >= document.body_start()
                    && Line::read(text, line.clone()).kind == LineKind::Text)
        };
        lines.take_while(runs_on).flat_map(|(_, line)| text[line].chars()).try_fold(0, depth).map(|_| {
            Artefact { span: start..span.end, repaired: format!("[[{inner}]]"), stray, same_label: None }
        })
    };
    links.filter_map(|link| artefact(&link.span)).collect()
}
