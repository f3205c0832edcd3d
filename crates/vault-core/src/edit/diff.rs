//! Effects as a unified diff, for people to read.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};

use super::replay::Effect;
use crate::base::text::code_page::CodePage;
use crate::base::text::encoding::decode_with;
use crate::base::text::lines::{lines_from, next_line};
use crate::config::secrets::Secrets;

/// Unchanged lines shown on either side of a change.
const CONTEXT: u32 = 2;

pub(crate) fn unified(effects: &[Effect], secrets: &Secrets, named: Option<CodePage>) -> String {
    let text = |bytes: &Option<Vec<u8>>| {
        let decoded = decode_with(bytes.clone().unwrap_or_default(), named);
        decoded.map_or_else(|_| "(binary)\n".into(), |decoded| secrets.redact(&decoded.text))
    };
    let one = |effect: &Effect| match effect {
        Effect::Rename { from, to } => format!("rename from {from}\nrename to {to}\n"),
        Effect::Write { path, before, after } => {
            let name = |side: &str, bytes: &Option<_>| {
                bytes.as_ref().map_or("/dev/null".into(), |_| format!("{side}/{path}"))
            };
            format!(
                "--- {}\n+++ {}\n{}",
                name("a", before),
                name("b", after),
                hunks(&text(before), &text(after))
            )
        }
    };
    crate::base::parallel::map(effects, one).concat()
}

fn hunks(old: &str, new: &str) -> String {
    let mut input = InternedInput::default();
    input.update_before(whole_lines(old));
    input.update_after(whole_lines(new));
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_no_heuristic(&input);
    let changes: Vec<Hunk> = diff.hunks().collect();

    let mut shown = String::new();
    for group in changes.chunk_by(|one, next| next.before.start - one.before.end <= 2 * CONTEXT) {
        let (Some(first), Some(last)) = (group.first(), group.last()) else { continue };
        let lead = first.before.start.min(CONTEXT);
        let trail = (input.before.len() as u32 - last.before.end).min(CONTEXT);
        let before = first.before.start - lead..last.before.end + trail;
        let after = first.after.start - lead..last.after.end + trail;
        shown += &format!("@@ -{} +{} @@\n", extent(&before), extent(&after));
        let mut show = |mark: char, lines: Range<u32>| {
            let side = if mark == '+' { &input.after } else { &input.before };
            for token in side.get(lines.start as usize..lines.end as usize).unwrap_or_default() {
                let line = input.interner[*token];
                shown.push(mark);
                shown += line;
                if !line.ends_with(['\n', '\r']) {
                    shown += "\n\\ No newline at end of file\n";
                }
            }
        };
        let mut at = before.start;
        for change in group {
            show(' ', at..change.before.start);
            show('-', change.before.clone());
            show('+', change.after.clone());
            at = change.before.end;
        }
        show(' ', at..before.end);
    }
    shown
}

/// Each with its line break.
fn whole_lines(text: &str) -> impl Iterator<Item = &str> {
    lines_from(text, 0).map(|line| &text[line.start..next_line(text, line.end)])
}

fn extent(lines: &Range<u32>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => (lines.start + 1).to_string(),
        count => format!("{},{count}", lines.start + 1),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::hunks;

    #[test]
    fn is_written_as_diff_does() {
        let wanted =
            "@@ -1,3 +1,2 @@\n-a\n b\n c\n@@ -6,3 +5,3 @@\n f\n g\n-h\n+H\n\\ No newline at end of file\n";
        assert_eq!(hunks("a\nb\nc\nd\ne\nf\ng\nh\n", "b\nc\nd\ne\nf\ng\nH"), wanted);
        assert_eq!(hunks("", "a\r\n"), "@@ -0,0 +1 @@\n+a\r\n");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn turns_the_old_text_into_the_new(old in "([ab ]?\n){0,30}", new in "([ab ]?\n){0,30}") {
            let (lines, diff): (Vec<_>, _) = (old.lines().collect(), hunks(&old, &new));
            let (mut patched, mut at) = (Vec::new(), 0);
            for line in diff.lines() {
                match line.split_at(1) {
                    ("@", header) => {
                        let start: usize = header[3..].split([',', ' ']).next().unwrap().parse().unwrap();
                        patched.extend(&lines[at..start.saturating_sub(1)]);
                        at = start.saturating_sub(1);
                    }
                    ("+", added) => patched.push(added),
                    (mark, seen) => {
                        prop_assert_eq!(seen, lines[at]);
                        patched.extend((mark == " ").then_some(seen));
                        at += 1;
                    }
                }
            }
            patched.extend(&lines[at..]);
            prop_assert_eq!(patched, new.lines().collect::<Vec<_>>());
        }
    }
}
