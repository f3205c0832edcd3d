use aho_corasick::{AhoCorasick, AhoCorasickKind};
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use unicode_normalization::UnicodeNormalization;

use super::{Checker, Finding, Rule, Scope};
use crate::base::order::Gather;
use crate::base::parallel;
use crate::base::text::path;
use crate::config::Role;
use crate::note::Format;
use crate::vault::Note;
use crate::{Severity, Vault};

pub(crate) static RULE: Rule = Rule {
    name: "unused-attachment",
    manual: "No note or canvas uses an image, PDF, audio or video file.

To be sure, any mention of the file's name counts as a use: in HTML, a property, a base or a style sheet too.
Favicons and logos are exempt. Check before deleting, since another program may use the file.",
    severity: Severity::Info,
    by_default: true,
    scope: Scope::Vault,
    category: None,
    check: Checker::Vault(check),
};

const MEDIA: &str = "avif bmp gif jpeg jpg png svg webp pdf flac m4a mp3 ogg wav 3gp mkv mov mp4 ogv webm";
/// Other text that may name an attachment.
const READERS: &str = "base css scss html js jsx ts tsx mdx org edn toml json yaml yml excalidraw";
const ALL_ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
const AS_IN_URLS: &AsciiSet = &CONTROLS.add(b' ');

fn has_extension(file: Note<'_>, among: &str) -> bool {
    among.split(' ').any(|extension| path::extension(file.path()).eq_ignore_ascii_case(extension))
}

fn check(vault: &Vault) -> Vec<(String, Finding)> {
    let is_exempt = |file: &Note<'_>| {
        matches!(file.role(), Role::Inbox | Role::Sources)
            || ["favicon", "logo"].iter().any(|start| file.name().starts_with(start))
    };
    let attachments =
        vault.visible_files().filter(|file| file.format() == Format::Other && has_extension(*file, MEDIA));
    let unlinked: Vec<_> = attachments
        .filter(|file| !file.is_ignored() && !is_exempt(file) && file.backlinks().next().is_none())
        .collect();
    if unlinked.is_empty() {
        return Vec::new();
    }
    let spellings = |file: &Note<'_>| {
        if file.name().bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte)) {
            return vec![file.name().to_owned()];
        }
        let forms: [String; 2] = [file.name().nfc().collect(), file.name().nfd().collect()];
        let spelled = |name: String| {
            let encoded = [ALL_ENCODED, AS_IN_URLS].map(|set| utf8_percent_encode(&name, set).to_string());
            [name.replace(' ', "%20"), name.replace(' ', "+"), name.replace('&', "&amp;"), name]
                .into_iter()
                .chain(encoded)
        };
        let mut all: Vec<_> = forms.into_iter().flat_map(spelled).collect();
        all.sort();
        all.dedup();
        all
    };
    let numbered = |(number, file)| spellings(file).into_iter().map(move |name| (number, name));
    let (owners, names): (Vec<usize>, Vec<_>) = unlinked.iter().enumerate().flat_map(numbered).unzip();
    let mut builder = AhoCorasick::builder();
    let Ok(finder) =
        builder.ascii_case_insensitive(true).kind(Some(AhoCorasickKind::ContiguousNFA)).build(&names)
    else {
        return Vec::new();
    };
    let longest = names.iter().map(String::len).max().unwrap_or_default();
    let extensions: std::collections::BTreeSet<_> =
        unlinked.iter().map(|file| path::extension(file.path())).gather();
    // Every name ends in an extension, so only the text before one is searched.
    let mentions = |reader: &Note<'_>| {
        let text = reader.text().as_bytes();
        let end_of = |dot: usize| {
            let fits = |extension: &&&str| {
                text.get(dot + 1..dot + 1 + extension.len())
                    .is_some_and(|found| found.eq_ignore_ascii_case(extension.as_bytes()))
            };
            extensions.iter().find(fits).map(|extension| dot + 1 + extension.len())
        };
        let windows = memchr::memchr_iter(b'.', text)
            .filter_map(end_of)
            .map(|end| &text[end.saturating_sub(longest)..end]);
        windows
            .flat_map(|window| finder.find_overlapping_iter(window))
            .map(|found| owners[found.pattern()])
            .collect::<Vec<_>>()
    };
    let readers: Vec<_> = vault
        .visible_files()
        .filter(|file| file.format() != Format::Other || has_extension(*file, READERS))
        .collect();
    let mut used = vec![false; unlinked.len()];
    parallel::map(&readers, mentions).into_iter().flatten().for_each(|number| used[number] = true);
    let finding = Finding::whole("no note uses this file").help("embed it in a note, or remove it");
    unlinked
        .iter()
        .zip(used)
        .filter(|(_, used)| !used)
        .map(|(file, _)| (file.path().to_owned(), finding.clone()))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn any_mention_is_a_use() {
        let report = crate::testing::check(
            "unused-attachment",
            r#"
            --> a.md
            ---
            cover: img/cover.jpg
            ---
            ![[linked.png]] <img src="img/in%20html.png">
            --> board.canvas
            {"nodes": [{"file": "img/card.png"}]}
            --> img/linked.png
            --> img/cover.jpg
            --> img/in html.png
            --> img/card.png
            --> img/unused.png
            --> data.csv
            "#,
        );
        insta::assert_snapshot!(report, @"
        img/unused.png:1:1 info: no note uses this file
          help: embed it in a note, or remove it
        ");
    }
}
