//! A link as it is written.

use percent_encoding::percent_decode_str;

use super::{Dialect, wikilink};
use crate::base::text::{Span, has_placeholder, path, slice};
use crate::base::yaml::outline::Style;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LinkForm {
    /// `[[path#fragment|label]]`
    Wiki,
    /// `[label](path#fragment)`
    Markdown,
    /// `[id]: path#fragment`
    Definition,
    /// A canvas card's `file` and `subpath`.
    Card,
    /// A bare id under the `links` property, or a block's `((id))`.
    Id,
    /// A file's path as the value of a property, such as `banner`. No link, but it follows a move.
    Path,
    /// A page's name without brackets, as in a `#tag` where tags are pages.
    Name,
    /// The path of a file that a site's generator takes into the page. No link, but it follows a move.
    Include,
}

/// What surrounds a link, which decides whether it counts and how its text is escaped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Body,
    /// A whole property value or list item.
    Property(Style),
    /// Within a longer property value, where Obsidian sees no link.
    PropertyText(Style),
    /// A property value without quotes, which YAML reads as nested lists.
    Unquoted,
    /// Within a JSON string of a canvas.
    Canvas,
    /// The `src` or `href` of an HTML tag. No link, but it follows a move.
    Html,
    /// A wikilink in a table whose bar ends the cell. No link, but it follows a move.
    AcrossCells,
}

/// An internal link.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Link {
    /// The whole link, with any `!`.
    pub(crate) span: Span,
    /// The path as written; empty in a link to the note itself.
    pub(crate) path_span: Span,
    /// What follows the first `#`, as written. Boxed, since a note may have millions of links without one.
    pub(crate) fragment_span: Option<Box<Span>>,
    /// The path, unescaped.
    pub(crate) path: Box<str>,
    /// The fragment, unescaped. Never empty.
    pub(crate) fragment: Option<Box<str>>,
    pub(crate) form: LinkForm,
    pub(crate) place: Place,
    pub(crate) embed: bool,
    /// May well be something else, such as a citation or a placeholder: it counts only if it resolves.
    pub(crate) tentative: bool,
    pub(crate) dialect: Dialect,
}

impl Link {
    /// A link in the body that has no fragment. It is tentative unless its form is surely a link.
    pub(super) fn plain(span: Span, path_span: Span, path: &str, form: LinkForm, dialect: Dialect) -> Self {
        Self {
            span,
            path_span,
            fragment_span: None,
            path: path.into(),
            fragment: None,
            form,
            place: Place::Body,
            embed: false,
            tentative: matches!(form, LinkForm::Path | LinkForm::Name | LinkForm::Include),
            dialect,
        }
    }

    /// A link whose `destination` reads, once the syntax around it is unescaped, as `unescaped`.
    /// `None` if it is empty or external.
    pub(super) fn new(
        text: &str,
        span: Span,
        destination: Span,
        unescaped: &str,
        form: LinkForm,
        dialect: Dialect,
    ) -> Option<Self> {
        let is_url = form != LinkForm::Wiki;
        if unescaped.is_empty() || (is_url && unescaped.starts_with('?')) || is_external(unescaped, is_url) {
            return None;
        }
        let raw = text.get(destination.clone())?;
        // `&#35;` is a character reference, not a fragment.
        let mut hashes = raw.match_indices('#').map(|(at, _)| at);
        let hash = hashes.find(|at| !is_url || !raw[..*at].ends_with('&')).map(|at| destination.start + at);
        let (path, fragment) = unescaped.split_once('#').unwrap_or((unescaped, ""));
        // Logseq writes an asset's name as it is, `#` and all.
        let is_in_name = is_url
            && dialect == Dialect::Logseq
            && path::extension(path).is_empty()
            && !path::extension(fragment).is_empty()
            && path.contains("assets/");
        let (path, fragment, hash) = if is_in_name { (unescaped, "", None) } else { (path, fragment, hash) };
        let decode = |part: &str| -> Box<str> {
            let decoded = is_url.then(|| percent_decode_str(part).decode_utf8().ok()).flatten();
            decoded.as_deref().unwrap_or(part).trim().into()
        };
        let path = if is_url && dialect == Dialect::Obsidian { keeping_reserved(path) } else { path.into() };
        let (path, fragment) =
            (decode(&path), Some(decode(fragment)).filter(|fragment| !fragment.is_empty()));
        if path.is_empty() && fragment.is_none() {
            return None;
        }
        let looks_like_file = || path.contains('/') || !path::extension(&path).is_empty();
        // The angle brackets of `(<% x %>)` were taken for those of a destination.
        let is_template = has_placeholder(unescaped) || (raw.starts_with('%') && raw.ends_with('%')) || is_stand_in(&path)
            // Other wikis put a table of contents there.
            || (!is_url && matches!(&*path, "_TOC_" | "toc"));
        Some(Self {
            embed: text.as_bytes().get(span.start) == Some(&b'!'),
            tentative: is_template || (form == LinkForm::Definition && !looks_like_file()),
            path_span: crate::base::text::trim_span(text, destination.start..hash.unwrap_or(destination.end)),
            fragment_span: hash.map(|at| Box::new(at + 1..destination.end)),
            place: Place::Body,
            span,
            path,
            fragment,
            form,
            dialect,
        })
    }

    /// Whether the destination is a URL, and so may also follow the habits of the web and GitHub.
    pub(crate) fn is_url(&self) -> bool {
        matches!(self.form, LinkForm::Markdown | LinkForm::Definition)
    }

    /// Where the link has a `|` without a backslash before it.
    pub(crate) fn bare_bars<'t>(&self, text: &'t str) -> impl Iterator<Item = usize> + use<'t> {
        let start = self.span.start;
        let bars = slice(text, &self.span).match_indices('|').map(move |(at, _)| start + at);
        bars.filter(|at| !wikilink::is_escaped(text, *at))
    }

    /// Path and fragment together.
    pub(crate) fn target(&self) -> String {
        match &self.fragment {
            Some(fragment) => format!("{}#{fragment}", self.path),
            None => self.path.to_string(),
        }
    }

    /// The same link, found in a piece of text that `relocate` maps into a larger one.
    pub(crate) fn moved(mut self, place: Place, relocate: impl Fn(usize) -> usize) -> Self {
        for span in [&mut self.span, &mut self.path_span].into_iter().chain(self.fragment_span.as_deref_mut())
        {
            *span = relocate(span.start)..relocate(span.end);
        }
        Self { place, ..self }
    }
}

/// What Obsidian leaves encoded in a Markdown link, as JavaScript's `decodeURI` does.
pub(crate) const RESERVED: &str = ";/?:@&=+$,#";

/// `path`, such that decoding it leaves the escapes of [`RESERVED`] characters as they are written.
fn keeping_reserved(path: &str) -> std::borrow::Cow<'_, str> {
    let is_reserved = |after: &str| {
        let byte = after.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        byte.is_some_and(|byte| RESERVED.as_bytes().contains(&byte))
    };
    let mut parts = path.split('%');
    let first = parts.next().unwrap_or_default().into();
    parts.fold(first, |kept, part| kept + if is_reserved(part) { "%25" } else { "%" } + part)
}

/// Whether a path is plainly an example: `topics/...`, `*.png`, `{name}` or `<name>`.
pub(super) fn is_stand_in(path: &str) -> bool {
    let encloses = |open, close| path.split_once(open).is_some_and(|(_, rest)| rest.contains(close));
    let has_brackets = memchr::memchr2(b'{', b'<', path.as_bytes()).is_some();
    matches!(path::stem(path), "..." | "…")
        || path::file_name(path).starts_with("*.")
        || (has_brackets && (encloses('{', '}') || (encloses('<', '>') && !path.contains('='))))
        || is_code(path)
}

/// Whether the brackets are a program's: those of `[[1, 2], [3]]`, or of a shell's `[[ -f x ]]`.
fn is_code(path: &str) -> bool {
    let is_list = || {
        path.bytes().all(|byte| byte.is_ascii_digit() || b" ,.-".contains(&byte))
            || path.contains("],[")
            || path.contains("], [")
    };
    match path.as_bytes() {
        [b'-', b'a'..=b'z', b' ', ..] | [b'"', b'$', ..] | b"()" => true,
        _ => path.contains(',') && is_list(),
    }
}

/// A note may be named `Re: budget`, so in a wikilink only `scheme://` is external.
fn is_external(destination: &str, is_url: bool) -> bool {
    if memchr::memchr2(b':', b'/', destination.as_bytes()).is_none() {
        return false;
    }
    let after_scheme =
        destination.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "+.-".contains(c));
    let has_scheme = destination.starts_with(|c: char| c.is_ascii_alphabetic())
        && after_scheme.starts_with(if is_url { ":" } else { "://" });
    has_scheme || (is_url && destination.starts_with("//"))
}
