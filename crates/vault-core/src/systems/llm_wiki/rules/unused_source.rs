use crate::Severity;
use crate::Vault;
use crate::base::text::path;
use crate::config::Role;
use crate::rules::{Category, Checker, Finding, Rule, Scope};
use crate::vault::Note;
use aho_corasick::AhoCorasick;
use rustc_hash::FxHashSet;

pub(crate) static RULE: Rule = Rule {
    name: "unused-source",
    manual: "No page has used a source.

A page uses one by citing it under `sources`, linking to it, naming its file, or having its name. The log does not
count. A folder of sources that is cited is used whole. Pictures are left out, as they come with a source.",
    severity: Severity::Warning,
    by_default: false,
    scope: Scope::Vault,
    category: Some((Category::Throughput, 4)),
    check: Checker::Vault(check),
};

const PICTURES: [&str; 8] = ["png", "jpg", "jpeg", "gif", "svg", "webp", "avif", "ico"];

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let is_source = |file: &Note<'_>| {
        file.role() == Role::Sources
            && !file.is_entry_point()
            && !PICTURES.contains(&&*path::extension(file.path()).to_lowercase())
    };
    let is_used = |file: &Note<'_>| {
        file.is_reached_without_link()
            || file.backlinks().any(|page| !page.is_record())
            || vault.namesakes(stem(*file)).iter().any(|page| page.has_notes_role())
    };
    let unused: Vec<_> = vault.visible_files().filter(|file| is_source(file) && !is_used(file)).collect();
    let Ok(names) = AhoCorasick::new(unused.iter().map(|file| path::file_name(file.path()))) else {
        return Vec::new();
    };
    let pages = vault.notes().filter(|page| page.has_notes_role() && !page.is_record());
    let named: FxHashSet<_> = pages
        .flat_map(|page| names.find_overlapping_iter(page.text()))
        .map(|found| found.pattern().as_usize())
        .collect();
    let finding = Finding::whole("no page has used this source")
        .help("ingest it, or cite it under `sources` in the pages that draw on it");
    let unnamed = unused.iter().enumerate().filter(|(number, _)| !named.contains(number));
    unnamed.map(|(_, file)| (file.path().to_owned(), finding.clone())).collect()
}

fn stem<'v>(file: Note<'v>) -> &'v str {
    path::file_name(file.path()).rsplit_once('.').map_or(file.name(), |(stem, _)| stem)
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_way_of_citing_is_a_use() {
        let report = crate::testing::check(
            "unused-source",
            r#"
            --> wiki/index.md
            [[yeast]]
            --> wiki/log.md
            Read [[waiting]].
            --> raw/cited.md
            --> raw/named.pdf
            --> raw/book/one.md
            --> raw/waiting.md
            --> raw/assets/cover.png
            --> wiki/yeast.md
            ---
            sources: [cited, raw/book]
            ---
            From `raw/named.pdf`.
            "#,
        );
        insta::assert_snapshot!(report, @"
        raw/waiting.md:1:1 warning: no page has used this source
          help: ingest it, or cite it under `sources` in the pages that draw on it
        ");
    }
}
