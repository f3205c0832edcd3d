//! The project's own files, which knowledge is about. Some lie in hidden folders that the vault does not list.

use std::borrow::Cow;

use super::{FOLDER, INSTRUCTIONS};
use crate::Vault;
use crate::base::order::Order;
use crate::base::text::encoding::decode;
use crate::base::text::globs::Globs;
use crate::base::text::path;

/// How much of a hidden folder is looked at. Links within it may form a loop.
const MOST_UNLISTED: usize = 10_000;

const CODE: &str = "astro bash c cc cjs clj cpp cs css cxx dart erl ex exs fs go groovy h hpp hs java jl js jsx kt kts \
    lua m mjs ml nim php pl proto ps1 py r rb rs scala scss sh sql svelte swift tf ts tsx vue zig";
const OTHER_TEXT: &str = "cfg conf csv gradle graphql html ini ipynb json lock md mdx mk mod prisma properties rst toml \
    txt xml yaml yml";

fn has_extension(file: &str, among: &str) -> bool {
    among.split_whitespace().any(|extension| extension == path::extension(file))
}

pub(crate) fn is_code(file: &str) -> bool {
    has_extension(file, CODE)
}

/// Whether a name ends as those of a project's files do, and a configuration key or a host does not.
pub(crate) fn is_file_name(file: &str) -> bool {
    is_code(file) || has_extension(file, OTHER_TEXT)
}

/// Whether a path is part of the project, rather than of its knowledge, a tool's state or what git ignores.
pub(crate) fn is_own(vault: &Vault, file: &str) -> bool {
    let has_notes_role = [".agents", ".claude/rules", ".cursor/rules", ".git", ".vaultmd", INSTRUCTIONS]
        .iter()
        .any(|place| path::is_within(file, place));
    let is_ignored = match vault.file_at(file) {
        Some(listed) => listed.is_ignored(),
        None => vault.is_file(file) && is_git_ignored(vault, file),
    };
    !has_notes_role && !is_ignored
}

/// Whether the root's `.gitignore` covers a path, so that a fresh clone would lack it.
pub(crate) fn is_git_ignored(vault: &Vault, place: &str) -> bool {
    vault.editable(".gitignore").is_ok_and(|document| {
        let globs = Globs::from_gitignore(&document.text);
        globs.covers(place) || globs.verdict(place, true) == Some(true)
    })
}

/// Whether anything is at `place`. The disk still shows a page that a draft has moved, so it is not asked of those.
pub(crate) fn has(vault: &Vault, place: &str) -> bool {
    let is_page = path::is_within(place, FOLDER) && path::is_markdown(place) && vault.is_known(FOLDER);
    if is_page { vault.is_file(place) } else { vault.exists(place) }
}

/// The files at or below `place`.
pub(crate) fn files(vault: &Vault, place: &str) -> Vec<String> {
    if vault.is_file(place) {
        return vec![place.to_owned()];
    }
    let mut files: Vec<_> = vault.paths_below(place).map(str::to_owned).collect();
    let is_unlisted = files.is_empty() && path::is_hidden(place) && vault.exists(place);
    let Some(source) = vault.source().filter(|_| is_unlisted) else { return files };
    let mut open = vec![place.to_owned()];
    for _ in 0..MOST_UNLISTED {
        let Some(next) = open.pop() else { break };
        let mut names = source.names_in(&next);
        names.order_by(|one, other| other.cmp(one));
        open.extend(names.iter().map(|name| path::join(&next, name)));
        files.extend(names.is_empty().then_some(next));
    }
    files
}

/// The text of a listed or hidden file.
pub(crate) fn text<'v>(vault: &'v Vault, file: &str) -> Option<Cow<'v, str>> {
    if let Some(document) = vault.document_at(file) {
        return Some(document.ok()?.text.as_str().into());
    }
    let source = vault.source().filter(|_| path::is_hidden(file))?;
    let (bytes, _) = source.read(file, vault.config().limits.note_bytes).ok()?;
    Some(decode(bytes).ok()?.text.into())
}
