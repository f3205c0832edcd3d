//! Points a link somewhere else, in the style that it is written in.

use super::Replacement;
use crate::base::text::fold::fold;
use crate::base::text::path;
use crate::base::yaml::outline::Style;
use crate::base::yaml::scalar_text;
use crate::config::{Addressing, NameKind};
use crate::note::dialect::{dendron, logseq};
use crate::note::link::RESERVED;
use crate::note::{Dialect, Link, LinkForm, Place};
use crate::vault::{Note, Target, Via};

/// How a link spells its path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PathStyle {
    /// Just the file's name.
    Bare,
    /// From the vault's root.
    Full,
    /// From the root, with a leading `/`.
    Rooted,
    /// From the note's folder; `true` if it starts with `./` when it need not climb.
    Relative(bool),
}

impl PathStyle {
    /// The style of `link`, written in `source` and reaching `reached`.
    pub(crate) fn of(link: &Link, source: &str, reached: Option<&str>) -> Self {
        let is_from_folder = |reached: &str| {
            let joined = path::resolve(path::parent(source), &link.path).unwrap_or_default();
            !path::parent(source).is_empty()
                && fold(path::without_md(&joined)) == fold(path::without_md(reached))
        };
        match &*link.path {
            _ if link.form == LinkForm::Card => match reached {
                Some(reached) if reached.matches('/').count() > link.path.matches('/').count() => {
                    Self::Rooted
                }
                _ => Self::Full,
            },
            written if written.starts_with('/') || written.starts_with(dendron::SCHEME) => Self::Rooted,
            written if written.starts_with("./") => Self::Relative(true),
            written if written.starts_with("../") => Self::Relative(!link.is_url()),
            written if !written.contains('/') => Self::Bare,
            _ if link.is_url() && reached.is_some_and(is_from_folder) => Self::Relative(false),
            _ => Self::Full,
        }
    }

    /// `target` in this style, from the note at `source`.
    pub(crate) fn spell(self, source: &str, target: &str) -> String {
        match self {
            Self::Bare => path::file_name(target).to_owned(),
            Self::Full => target.to_owned(),
            Self::Rooted => format!("/{target}"),
            Self::Relative(dotted) => match path::relative(path::parent(source), target) {
                relative if dotted && !relative.starts_with("../") => format!("./{relative}"),
                relative => relative,
            },
        }
    }
}

/// A path that reaches `target` from `source` without a guess, in `style` if that can be done.
pub(crate) fn path_to(
    target: Note<'_>,
    source: &str,
    form: LinkForm,
    style: PathStyle,
    keep_md: bool,
) -> Option<String> {
    let by_name = matches!(target.vault().config().links.dialect, Dialect::Logseq | Dialect::Dendron);
    if by_name && target.is_note() && matches!(form, LinkForm::Wiki | LinkForm::Name) {
        let mut names =
            [style == PathStyle::Rooted, true].into_iter().filter_map(|in_full| target.page_name(in_full));
        return names.find(|name| match target.vault().resolve_path(source, name, form) {
            Target::File(id, via) => id == target.id() && !matches!(via, Via::OwnName(_, true)),
            _ => false,
        });
    }
    if form == LinkForm::Card && style == PathStyle::Rooted {
        let written = path::below(target.path(), target.vault().inner_root(source)?)?;
        return (target.vault().resolve_path(source, written, form).id() == Some(target.id()))
            .then(|| written.into());
    }
    let fallback =
        if style == PathStyle::Relative(false) { PathStyle::Relative(true) } else { PathStyle::Full };
    let site = target
        .vault()
        .config()
        .site_of(source)
        .filter(|site| form == LinkForm::Wiki || site.addressing == Addressing::Slug);
    let among_pages =
        site.filter(|_| form != LinkForm::Card).and_then(|site| path::below(target.path(), &site.pages));
    let spellings = [style, fallback].into_iter().map(|style| match (style, among_pages) {
        (PathStyle::Full | PathStyle::Rooted, Some(page)) => style.spell(source, page),
        _ => style.spell(source, target.path()),
    });
    let mut candidates = spellings
        .flat_map(|full| [(!keep_md).then(|| path::without_md(&full).to_owned()), Some(full)])
        .flatten();
    candidates.find(|written| {
        // A file may be named for its id.
        let ways = [Via::Path, Via::Site, Via::OwnName(NameKind::Id, false)]
            .map(|via| Target::File(target.id(), via));
        ways.contains(&target.vault().resolve_path(source, written, form))
    })
}

/// The edit that points `link`, which stands in `source`, at `target`. `None` if its form cannot spell that.
pub(crate) fn retarget(
    source: Note<'_>,
    link: &Link,
    style: PathStyle,
    target: Note<'_>,
) -> Option<Replacement> {
    let keep_md = link.form == LinkForm::Card || path::is_markdown(&link.path);
    with_path(source.text(), link, &path_to(target, source.path(), link.form, style, keep_md)?)
}

/// The edit that gives `link`, which stands in `text`, another path.
pub(crate) fn with_path(text: &str, link: &Link, path: &str) -> Option<Replacement> {
    let spelled = match link.form {
        LinkForm::Wiki => Some(path)
            .filter(|path| fits_wikilink(path) && (link.dialect == Dialect::Logseq || !path.contains('#')))?
            .to_owned(),
        LinkForm::Name => as_name(text, link, path)?,
        LinkForm::Include => {
            Some(path).filter(|path| !path.contains([' ', ':', '"', '\'', '}', '!']))?.to_owned()
        }
        LinkForm::Path if link.place == Place::Property(Style::Plain) => scalar_text(path, true),
        LinkForm::Card | LinkForm::Path => path.to_owned(),
        LinkForm::Id => return None,
        // Obsidian would not decode them, so a colon must not look like a scheme's, and a `#` cannot be written.
        LinkForm::Markdown | LinkForm::Definition if link.dialect == Dialect::Obsidian => {
            let has_colon = path.split('/').next().is_some_and(|first| first.contains(':'));
            let encoded = url_encoded(text, link, Some(path).filter(|path| !path.contains('#'))?, "");
            if has_colon { format!("./{encoded}") } else { encoded }
        }
        LinkForm::Markdown | LinkForm::Definition => url_encoded(text, link, path, "#?:"),
    };
    Some(Replacement::new(link.path_span.clone(), escaped(link.place, &spelled)))
}

/// The edit that gives `link`, which stands in `text` and has a fragment, another one.
pub(crate) fn with_fragment(text: &str, link: &Link, fragment: &str) -> Option<Replacement> {
    let spelled = match link.form {
        LinkForm::Wiki => Some(fragment).filter(|fragment| fits_wikilink(fragment))?.to_owned(),
        LinkForm::Card => fragment.to_owned(),
        LinkForm::Id | LinkForm::Path | LinkForm::Name | LinkForm::Include => return None,
        LinkForm::Markdown | LinkForm::Definition => url_encoded(text, link, fragment, ""),
    };
    Some(Replacement::new(*link.fragment_span.clone()?, escaped(link.place, &spelled)))
}

/// A page's name as a tag or a list of tags must write it.
fn as_name(text: &str, link: &Link, name: &str) -> Option<String> {
    let mark = text[link.span.start..link.path_span.start].chars().next();
    if link.dialect == Dialect::Dendron {
        let (_, hierarchy) = dendron::MARKS.iter().find(|(own, _)| *own == mark.unwrap_or('#'))?;
        return name
            .strip_prefix(hierarchy)
            .filter(|name| name.chars().all(dendron::is_name_char))
            .map(str::to_owned);
    }
    let is_bare = !name.ends_with(['.', ';'])
        && !name.contains(|c| logseq::ends_tag(c) && (c != ' ' || mark.is_some()));
    if is_bare { Some(name.into()) } else { fits_wikilink(name).then(|| format!("[[{name}]]")) }
}

fn fits_wikilink(part: &str) -> bool {
    !(part.contains(['|', '\n', '\r'])
        || part.contains("[[")
        || part.contains("]]")
        || part.ends_with([']', '\\']))
}

/// Encodes as little as keeps the link whole, since people read these.
fn url_encoded(text: &str, link: &Link, part: &str, also: &str) -> String {
    let old = crate::base::text::slice(
        text,
        &(link.path_span.start..link.fragment_span.as_deref().unwrap_or(&link.path_span).end),
    );
    let in_angles = text[..link.path_span.start].ends_with('<') && !old.contains("%20");
    let depth = |depth: usize, c| {
        if c == '(' {
            Some(depth + 1)
        } else if c == ')' {
            depth.checked_sub(1)
        } else {
            Some(depth)
        }
    };
    let keeps_parentheses = in_angles || part.chars().try_fold(0, depth) == Some(0);
    let starts_reference =
        |rest: &str| rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric()).starts_with(';');
    let mut encoded = String::new();
    for (at, c) in part.char_indices() {
        if c == '&' && starts_reference(&part[at + 1..]) {
            encoded += "&amp;";
            continue;
        }
        let is_special = match c {
            ' ' => !in_angles,
            '(' | ')' => !keeps_parentheses,
            _ if link.dialect == Dialect::Obsidian && RESERVED.contains(c) => false,
            '\'' => link.place == Place::Html,
            _ => c.is_ascii_control() || "%<>\\|\"`$[]".contains(c) || also.contains(c),
        };
        if is_special { encoded.push_str(&format!("%{:02X}", u32::from(c))) } else { encoded.push(c) }
    }
    encoded
}

/// `part` as it must be written within the quotes that surround a link.
pub(crate) fn escaped(place: Place, part: &str) -> String {
    match place {
        Place::Property(Style::SingleQuoted) | Place::PropertyText(Style::SingleQuoted) => {
            part.replace('\'', "''")
        }
        Place::Property(Style::DoubleQuoted) | Place::PropertyText(Style::DoubleQuoted) | Place::Canvas => {
            let quoted = serde_json::Value::from(part).to_string();
            quoted[1..quoted.len() - 1].to_owned()
        }
        _ => part.to_owned(),
    }
}
