use super::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;
use crate::vault::file::Unreadable;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "unreadable-file",
    manual: "A note, canvas or folder could not be read, so nothing in it was checked.

The message names the cause: missing permission, binary content, a size past `limits.note_bytes`, invalid JSON
in a canvas, or a name that is not UTF-8. A symbolic link that leads out of the vault is never followed, and is
only a warning.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 1)),
    check: Checker::FileAndVault(check_file, check_unlisted),
};

fn check_unlisted(vault: &Vault) -> Vec<(String, Finding)> {
    vault.unlisted().iter().map(|(path, cause)| (path.clone(), finding(cause))).collect()
}

fn check_file(file: Note<'_>, findings: &mut Vec<Finding>) {
    match file.try_document() {
        Err(cause) => findings.push(finding(&cause)),
        Ok(document) if !file.is_note() => {
            findings.extend(document.body().problem.as_deref().map(|(cause, offset)| {
                Finding::at(*offset..*offset, format!("this canvas is not valid: {cause}"))
                    .help("repair the JSON, or restore the file")
            }))
        }
        Ok(_) => {}
    }
}

fn finding(cause: &Unreadable) -> Finding {
    let finding = Finding::whole(format!("cannot be read: {cause}"));
    match cause {
        Unreadable::LeavesVault => finding
            .graded(Severity::Warning)
            .help("check what it leads to as a vault of its own, or exclude it"),
        Unreadable::TooLarge(_) => finding.help("split it, raise the limit in vaultmd.yaml, or exclude it"),
        _ => finding.help("repair, rename or exclude it"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_the_cause() {
        let files: [(_, &[u8]); 5] = [
            ("vaultmd.yaml", b"limits: {note_bytes: 40}"),
            ("big.md", &[b'x'; 41]),
            ("image.md", b"\x89PNG\0\0\0\r"),
            ("board.canvas", b"{\n\"nodes\": ["),
            ("new.canvas", b""),
        ];
        insta::assert_snapshot!(crate::testing::findings("unreadable-file", &crate::testing::vault_of(files)), @"
        big.md:1:1 error: cannot be read: it is larger than 40 bytes (`limits.note_bytes`)
          help: split it, raise the limit in vaultmd.yaml, or exclude it
        board.canvas:2:1 error: this canvas is not valid: EOF while parsing a list at line 2 column 10
          help: repair the JSON, or restore the file
        image.md:1:1 error: cannot be read: it is binary, not text
          help: repair, rename or exclude it
        ");
    }
}
