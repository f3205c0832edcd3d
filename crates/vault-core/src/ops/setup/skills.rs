//! The agent skills that `init` installs. Each is stamped with a hash, which tells an edited one from an old one.

use super::Kit;
use crate::base::text::{path, sha256};
use crate::edit::Draft;
use crate::vault::file::File;
use crate::{Result, Vault};

pub(crate) const FOLDER: &str = ".claude/skills";
pub(crate) const FILE_NAME: &str = "SKILL.md";
const STAMP: &str = "  vaultmd-hash: ";

/// The vault with its skills among its files. They lie in a hidden folder, which is not walked.
pub(crate) fn listed_in(vault: &Vault) -> Result<Vault> {
    let mut listed = vault.clone();
    for name in vault.source().map(|source| source.names_in(FOLDER)).unwrap_or_default() {
        let path = path_of(&name);
        if vault.exists(&path) && !vault.is_file(&path) {
            listed.put(File::unread(path, false))?;
        }
    }
    Ok(listed)
}

pub(crate) fn path_of(name: &str) -> String {
    path::join(&path::join(FOLDER, name), FILE_NAME)
}

/// Whether a skill of ours is as it was installed; `None` if it bears no stamp.
pub(crate) fn is_intact(text: &str) -> Option<bool> {
    Some(stamp_in(text)? == hash(text))
}

/// Whether this release has another text for a skill of ours.
pub(crate) fn is_outdated(vault: &Vault, name: &str, text: &str) -> bool {
    let differs = |bundled| stamp_in(text).is_some_and(|stamp| stamp != hash(bundled));
    Kit::of(vault).skills.iter().any(|(known, bundled)| *known == name && differs(bundled))
}

/// Adds the missing skills and renews the outdated. Returns the paths of those that were edited.
pub(super) fn install(draft: &mut Draft) -> Result<Vec<String>> {
    let mut kept = Vec::new();
    for (name, bundled) in Kit::of(draft.vault()).skills {
        let (path, text) = (path_of(name), stamped(bundled));
        match draft.vault().document_at(&path).map(|read| read.map(|document| document.text.clone())) {
            None => draft.create(&path, text)?,
            Some(Ok(old)) if is_intact(&old) == Some(true) => {
                if is_outdated(draft.vault(), name, &old) {
                    draft.write(&path, &text)?;
                }
            }
            Some(_) => kept.push(path),
        }
    }
    Ok(kept)
}

fn stamp_in(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.strip_prefix(STAMP)).map(|stamp| stamp.trim().trim_matches('"'))
}

/// Of the lines but the stamp, so that a checkout with other line breaks is no change.
fn hash(text: &str) -> String {
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with(STAMP)).collect();
    sha256(lines.join("\n").as_bytes()).chars().take(16).collect()
}

fn stamped(text: &str) -> String {
    text.replacen("metadata:", &format!("metadata:\n{STAMP}\"{}\"", hash(text)), 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ops::setup::Init;
    use crate::{Change, Step};

    #[test]
    fn renews_an_old_skill_and_keeps_an_edited_one() {
        let old = stamped("---\nmetadata:\n---\nAn earlier text.\n");
        let (name, text) = Kit::of(&crate::testing::vault_of([(".arscontexta", "")])).skills[4];
        let vault = crate::testing::vault_of([
            (".arscontexta".into(), String::new()),
            (path_of("vaultmd-learn"), old.clone()),
            (path_of("vaultmd-reduce"), old + "And a line of my own.\n"),
            (path_of(name), stamped(text).replace('\n', "\r\n")),
        ]);
        let planned = Init { skills: true, ..Init::default() }.plan(&vault).unwrap();
        let edited = planned.plan.steps.iter().filter(|step| matches!(step, Step::Edit { .. }));
        assert_eq!(edited.flat_map(Step::paths).collect::<Vec<_>>(), [path_of("vaultmd-learn")]);
        assert_eq!(planned.details.kept, [path_of("vaultmd-reduce")]);
        assert_eq!(planned.plan.changed().len(), 5);
    }
}
