use crate::Severity;
use crate::base::text::{has_placeholder, path};
use crate::config::Role;
use crate::edit::retarget::with_path;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "broken-source",
    manual: "A page's `sources` names a file that is not there.

A value is held to this if it has a document's extension, or starts with a folder of sources. Web addresses and
citations in prose are not.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Note,
    category: Some((Category::Links, 10)),
    check: Checker::Note(check),
};

const DOCUMENTS: [&str; 9] = ["md", "pdf", "txt", "html", "epub", "docx", "csv", "srt", "vtt"];

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    let vault = note.vault();
    // Many keep their sources out of git, so a clone has none to check.
    let has_sources =
        vault.config().folders.sources.iter().any(|folder| vault.files_below(folder).next().is_some());
    for (link, _) in
        note.citations().into_iter().filter(|(_, place)| place.is_none() && note.has_notes_role())
    {
        let is_among_sources =
            vault.config().folders.sources.iter().any(|folder| path::below(&link.path, folder).is_some());
        let is_file = is_among_sources || DOCUMENTS.contains(&path::extension(&link.path));
        if !is_file
            || link.path.starts_with(['/', '~'])
            || link.path.contains('*')
            || has_placeholder(&link.path)
            || !has_sources
        {
            continue;
        }
        let finding =
            Finding::at(link.span.clone(), format!("there is no source `{}`", link.path)).about(&*link.path);
        let name = path::file_name(&link.path);
        let mut meant = Some(vault.namesakes(name))
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| vault.mistyped_as(name));
        meant.retain(|file| file.role() == Role::Sources);
        findings.push(match meant[..] {
            [file] => {
                let edit = with_path(
                    note.text(),
                    &link,
                    if name == &*link.path { path::file_name(file.path()) } else { file.path() },
                );
                finding
                    .help(format!("did you mean `{}`?", file.path()))
                    .suggested_fix(format!("cite `{}`", file.path()), edit)
            }
            _ => finding.help("restore the file, or correct or remove the entry"),
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_names_a_file() {
        let report = crate::testing::check(
            "broken-source",
            r#"
            --> wiki/index.md
            [[yeast]]
            --> wiki/log.md
            --> raw/Wild yeast.md
            --> wiki/yeast.md
            ---
            sources: [Wlid yeast.md, raw/gone, Wild yeast.md, Smith 2020, "https://example.org/a.md"]
            ---
            "#,
        );
        insta::assert_snapshot!(report, @r#"
        wiki/yeast.md:2:11 warning: there is no source `Wlid yeast.md`
          help: did you mean `raw/Wild yeast.md`?
          suggested fix: sources: [Wild yeast.md, raw/gone, Wild yeast.md, Smith 2020, "https://example.org/a.md"]
        wiki/yeast.md:2:26 warning: there is no source `raw/gone`
          help: restore the file, or correct or remove the entry
        "#);
    }
}
