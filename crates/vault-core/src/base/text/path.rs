//! Vault-relative paths, which are plain strings with `/` between their parts.

use super::fold::fold;

fn last_slash(path: &str) -> Option<usize> {
    memchr::memrchr(b'/', path.as_bytes())
}

/// The folder that holds `path`; empty at the root.
pub(crate) fn parent(path: &str) -> &str {
    last_slash(path).map_or("", |at| &path[..at])
}

pub(crate) fn file_name(path: &str) -> &str {
    last_slash(path).map_or(path, |at| &path[at + 1..])
}

pub(crate) fn extension(path: &str) -> &str {
    match path.bytes().rposition(|byte| byte == b'.' || byte == b'/').map(|at| path.split_at(at).1) {
        Some(ending) => ending.strip_prefix('.').unwrap_or_default(),
        None => "",
    }
}

pub(crate) fn is_markdown(path: &str) -> bool {
    without_md(path).len() < path.len()
}

/// `path` without a final `.md`, in any letter case.
pub(crate) fn without_md(path: &str) -> &str {
    match path.split_at_checked(path.len().saturating_sub(3)) {
        Some((rest, ending)) if ending.eq_ignore_ascii_case(".md") => rest,
        _ => path,
    }
}

/// The name that a link uses for a file: a note's has no `.md`.
pub(crate) fn stem(path: &str) -> &str {
    without_md(file_name(path))
}

/// Whether the file is one of Obsidian's bases.
pub(crate) fn is_base(path: &str) -> bool {
    extension(path).eq_ignore_ascii_case("base")
}

pub(crate) fn join(folder: &str, rest: &str) -> String {
    if folder.is_empty() { rest.to_owned() } else { [folder, "/", rest].concat() }
}

/// What follows `folder` in `path`, if `path` is below it. Everything is below the root, `""`.
pub(crate) fn below<'p>(path: &'p str, folder: &str) -> Option<&'p str> {
    if folder.is_empty() { Some(path) } else { path.strip_prefix(folder)?.strip_prefix('/') }
}

/// Like [`below`], for a folder that a person typed: `Notes` and `notes` are one.
pub(crate) fn below_in_any_case<'p>(path: &'p str, folder: &str) -> Option<&'p str> {
    if folder.is_empty() {
        return Some(path);
    }
    let (end, _) = path.match_indices('/').nth(folder.matches('/').count())?;
    let head = &path[..end];
    let same = head.eq_ignore_ascii_case(folder) || (!folder.is_ascii() && fold(head) == fold(folder));
    same.then(|| &path[end + 1..])
}

/// Whether `path` is `folder` or is below it.
pub(crate) fn is_within(path: &str, folder: &str) -> bool {
    path == folder || below(path, folder).is_some()
}

/// Whether any part of `path` starts with a dot.
pub(crate) fn is_hidden(path: &str) -> bool {
    path.starts_with('.') || path.contains("/.")
}

/// The folders that hold `path`, innermost first, without the root.
pub(crate) fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    path.rmatch_indices('/').map(|(at, _)| &path[..at])
}

/// Where `relative` leads from `folder`, or `None` if it leaves the vault.
pub(crate) fn resolve(folder: &str, relative: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(relative.split('/')) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

/// The way from `folder` to `path`, with `..` where needed.
pub(crate) fn relative(folder: &str, path: &str) -> String {
    let shared = std::iter::once(folder).chain(ancestors(folder)).find(|above| below(path, above).is_some());
    let shared = shared.unwrap_or_default();
    let steps_up = folder[shared.len()..].split('/').filter(|part| !part.is_empty()).count();
    "../".repeat(steps_up) + below(path, shared).unwrap_or(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moves_between_folders() {
        assert_eq!(resolve("a/b", "../c/./d.md").as_deref(), Some("a/c/d.md"));
        assert_eq!(resolve("a", "../../x"), None);
        assert_eq!(relative("a/b", "a/c/d.md"), "../c/d.md");
        assert_eq!(relative("a/b", "x.md"), "../../x.md");
        assert_eq!(relative("", "a/x.md"), "a/x.md");
        assert_eq!((stem("a/Né.MD"), stem("éé"), stem("p.png")), ("Né", "éé", "p.png"));
        assert!(!is_within("notes2/a.md", "notes"));
    }
}
