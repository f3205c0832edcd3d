use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::encoding::Encoding;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "legacy-encoding",
    manual: "A note is not UTF-8.

vaultmd reads UTF-16 and the legacy code pages, and its edits keep the encoding. Obsidian reads only UTF-8. Where
a note has too little text to tell its code page by, its letters may be misread: it then gets no fixes, and only
ASCII is written to it, until `encoding` in `vaultmd.yaml` names one.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Schema, 2)),
    check: Checker::File(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let document = note.document();
    let name = document.encoding.name();
    let finding = match document.encoding {
        _ if !document.lossless => {
            Finding::whole(format!("some bytes are not valid {name}, so the note cannot be edited"))
                .graded(Severity::Warning)
        }
        Encoding::Utf8 { .. } => return,
        Encoding::StrayedUtf8 { .. } => Finding::whole("some bytes are not valid UTF-8"),
        Encoding::Legacy { is_sure: false, .. } => {
            Finding::whole(format!("not UTF-8; read as {name}, which is only a guess, so it gets no fixes"))
        }
        _ => Finding::whole(format!("not UTF-8; read as {name}")),
    };
    findings.push(finding.help("save it as UTF-8, which is all that Obsidian reads"));
}

#[cfg(test)]
mod tests {
    #[test]
    fn says_how_the_note_was_read() {
        let files: [(_, &[u8]); 6] = [
            ("a.md", b"Cr\xE8me"),
            ("b.md", b"\xFF\xFEa\0"),
            ("c.md", b"\xEF\xBB\xBFok"),
            ("d.md", b"\xEF\xBB\xBF\xE8"),
            ("e.md", b"\xFF\xFEa\0\0\xD8"),
            ("f.md", b"\x83\x60\x81\x5B\x83\x80"),
        ];
        insta::assert_snapshot!(crate::testing::findings("legacy-encoding", &crate::testing::vault_of(files)), @"
        a.md:1:1 info: not UTF-8; read as Windows-1252
          help: save it as UTF-8, which is all that Obsidian reads
        b.md:1:1 info: not UTF-8; read as UTF-16
          help: save it as UTF-8, which is all that Obsidian reads
        d.md:1:1 info: some bytes are not valid UTF-8
          help: save it as UTF-8, which is all that Obsidian reads
        e.md:1:1 warning: some bytes are not valid UTF-16, so the note cannot be edited
          help: save it as UTF-8, which is all that Obsidian reads
        f.md:1:1 info: not UTF-8; read as IBM866, which is only a guess, so it gets no fixes
          help: save it as UTF-8, which is all that Obsidian reads
        ");
    }
}
