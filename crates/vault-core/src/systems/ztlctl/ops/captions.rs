//! The spoken text of WebVTT and SubRip captions.

use regex::Captures;

use crate::base::text::fixed_regex::fixed_regex;
use crate::base::text::lines::lines_from;
use crate::base::text::{collapse_whitespace, slice};

fixed_regex! {
    static TIMING = r"^(\d+:)?\d+:\d+([.,:]\d+)?\s*-->\s*(\d+:)?\d+:\d+";
    /// A voice, a time within a cue, a tag that captions know, or a position such as `{\an8}`.
    static MARKUP = r"(?i)<v(?:\.[^\s<>]*)?\s+([^<>]*)>|<[\d:.]+>|</?(?:[biucv]|ruby|rt)(?:\.[^\s<>]*)?\s*>|</?(?:lang|font)(?:[.\s][^<>]*)?>|\{\\[^{}]*\}";
    static ENTITY = r"&(#?\w{1,8});";
}

/// Whether a text that has no file name starts as captions do.
pub(super) fn looks_like_captions(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|first| {
        // A sentence may start with the format's name too.
        let is_header = first
            .strip_prefix("WEBVTT")
            .is_some_and(|rest| !rest.trim_start().starts_with(char::is_lowercase));
        is_header || (is_number(first) && lines.next().is_some_and(|line| TIMING.is_match(line)))
    })
}

fn is_number(line: &str) -> bool {
    !line.is_empty() && line.bytes().all(|byte| byte.is_ascii_digit())
}

/// The lines that are spoken, without numbers, times, comments and styling. `None` if there is no cue.
pub(super) fn spoken(text: &str) -> Option<String> {
    let lines: Vec<_> = lines_from(text, 0).map(|line| slice(text, &line).trim()).collect();
    let is_vtt = text.trim_start().starts_with("WEBVTT");
    // Each line that says something, and whether a blank one stands before it.
    let before = std::iter::once(&"").chain(&lines);
    let filled = lines.iter().zip(before).filter(|(line, _)| !line.is_empty());
    let mut filled = filled.map(|(line, before)| (*line, before.is_empty())).peekable();

    // SubRip has no header, so what stands before the first time is kept.
    let mut cues: Vec<Vec<String>> = if is_vtt { Vec::new() } else { vec![Vec::new()] };
    let (mut has_cues, mut in_comment) = (false, false);
    while let Some((line, starts_block)) = filled.next() {
        if TIMING.is_match(line) {
            cues.push(Vec::new());
            (has_cues, in_comment) = (true, false);
            continue;
        }
        if starts_block {
            in_comment =
                is_vtt && matches!(line.split_whitespace().next(), Some("NOTE" | "STYLE" | "REGION"));
        }
        let is_said = cues.last().is_some_and(|cue| !cue.is_empty());
        // A number on a cue's last line, with a blank line after it, is speech.
        let is_label =
            filled.peek().filter(|(next, _)| TIMING.is_match(next)).is_some_and(|(_, is_apart)| {
                match (starts_block, *is_apart) {
                    (true, false) => true,
                    (false, true) => false,
                    _ => is_number(line) && (is_said || !has_cues),
                }
            });
        if let Some(cue) = cues.last_mut().filter(|_| !in_comment && !is_label) {
            cue.extend(Some(plain(line)).filter(|line| !line.is_empty()));
        }
    }
    // Rolling captions show each line again above the next. A line that is simply said twice is kept.
    cues.retain(|cue| !cue.is_empty());
    let repeating: Vec<_> =
        cues.iter().zip(cues.iter().skip(1)).filter(|(one, next)| one.last() == next.first()).collect();
    let is_rolling = 2 * repeating.len() >= cues.len() && repeating.iter().any(|(_, next)| next.len() > 1);
    let mut said: Vec<String> = Vec::new();
    for cue in cues {
        let is_repeat = is_rolling && said.last() == cue.first();
        said.extend(cue.into_iter().skip(usize::from(is_repeat)));
    }
    has_cues.then(|| said.join("\n"))
}

fn plain(line: &str) -> String {
    let voice = |found: &Captures<'_>| found.get(1).map(|name| format!("{}: ", name.as_str().trim()));
    let bare = MARKUP.replace_all(line, |found: &Captures<'_>| voice(found).unwrap_or_default());
    let decoded = ENTITY.replace_all(&bare, |found: &Captures<'_>| {
        let name = found.get(1).map_or("", |name| name.as_str());
        character(name).map_or_else(|| format!("&{name};"), String::from)
    });
    collapse_whitespace(&decoded)
}

fn character(entity: &str) -> Option<char> {
    let named = [
        ("amp", '&'),
        ("lt", '<'),
        ("gt", '>'),
        ("quot", '"'),
        ("apos", '\''),
        ("nbsp", ' '),
        ("lrm", '\u{200E}'),
        ("rlm", '\u{200F}'),
    ];
    let Some(number) = entity.strip_prefix('#') else {
        return named.iter().find(|(name, _)| *name == entity).map(|(_, character)| *character);
    };
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|character| !character.is_control())
}

/// Speech as Markdown in which nothing is a link, a tag, code or HTML. `[Music]` stays readable.
pub(super) fn as_prose(said: &str) -> String {
    let escaped = |c: char| r"\`<#$".contains(c).then_some('\\').into_iter().chain([c]);
    let text: String = said.chars().flat_map(escaped).collect();
    [("[[", r"\[\["), ("](", r"\]("), ("]:", r"\]:"), ("%%", r"\%\%"), ("~~", r"\~\~")]
        .iter()
        .fold(text, |text, (markup, plain)| text.replace(markup, plain))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_what_is_said() {
        let vtt = "WEBVTT - talk\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:02.000 line:0\n\
                   <v.loud Ines Faro>Salt &amp; <i>sand</i>, if a < b &#233;</v>\n\nNOTE checked\nby ear\n\n\
                   00:00:02.000 --> 00:00:03.000\nNo.\n\n00:03.000 --> 00:04.000\nNo.\n\n00:04.000 --> 00:05.000\n42\n";
        assert_eq!(spoken(vtt).unwrap(), "Ines Faro: Salt & sand, if a < b é\nNo.\nNo.\n42");
        let srt = "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<font color=\"red\">NOTE this</font>\n\nand this\n\n\
                   2\n00:00:02,000 --> 00:00:03,000\n1999\n\n3\n0:00:03,000 --> 0:00:04,000\nEnd\n4\n00:00:04,000 --> 00:00:05,000\n";
        for line_break in ["\n", "\r\n", "\r", "\r\r\n"] {
            assert_eq!(
                spoken(&srt.replace('\n', line_break)).unwrap(),
                "NOTE this\nand this\n1999\nEnd",
                "{line_break:?}"
            );
        }
        assert!(looks_like_captions(vtt) && looks_like_captions(srt) && !looks_like_captions("1\nPeas"));
        assert!(!looks_like_captions("WEBVTT is a format for captions."));
        assert_eq!(spoken("WEBVTT\n\nNo times here"), None);
    }

    #[test]
    fn rolling_captions_are_said_once() {
        let vtt = "WEBVTT\n\n00:00.000 --> 00:01.000\n \nsow<00:00.500><c> early</c>\n\n00:01.000 --> 00:01.010\nsow early\n \n\n\
                   00:01.010 --> 00:02.000\nsow early\nand thin\n";
        assert_eq!(spoken(vtt).unwrap(), "sow early\nand thin");
    }

    #[test]
    fn a_number_that_ends_a_cue_is_said() {
        let vtt = "WEBVTT\n\n00:01.000 --> 00:02.000\nThe year was\n1999\n\n00:02.000 --> 00:03.000\nNext\n";
        assert_eq!(spoken(vtt).unwrap(), "The year was\n1999\nNext");
    }

    #[test]
    fn one_repeat_does_not_make_captions_rolling() {
        let cues = ["No.", "No.\nStop it.", "Go", "Go", "Gone"];
        let vtt = cues.map(|cue| format!("\n00:01.000 --> 00:02.000\n{cue}\n")).concat();
        assert_eq!(spoken(&format!("WEBVTT\n{vtt}")).unwrap(), cues.join("\n"));
    }

    #[test]
    fn a_comparison_is_no_tag() {
        assert_eq!(
            spoken("1\n00:00:01,000 --> 00:00:02,000\n<b>if</b> a<b and c>d").unwrap(),
            "if a<b and c>d"
        );
    }

    #[test]
    fn a_first_cue_with_a_flawed_time_is_kept() {
        let srt = "1\n0:01 -> 0:02\nHello\n\n2\n00:00:02,000 --> 00:00:03,000\nagain\n";
        assert_eq!(spoken(srt).unwrap(), "1\n0:01 -> 0:02\nHello\nagain");
    }

    #[test]
    fn speech_is_no_markup() {
        let document =
            crate::note::Document::markdown(as_prose("[Music] [[a]] [b](c.md) #one <i> `x`\n\n[d]: e.md"));
        let body = document.body();
        assert_eq!((body.links.len(), body.tags.len(), body.opaque.len()), (0, 0, 0));
        assert!(document.text.starts_with("[Music]"));
    }
}
