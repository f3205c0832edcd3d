use super::{Category, Checker, Finding, Rule, Scope};
use crate::base::text::fold::fold;
use crate::base::text::{path, phrase};
use crate::config::NameKind;
use crate::edit::Replacement;
use crate::edit::retarget::{PathStyle, escaped, retarget};
use crate::note::{Dialect, Link, LinkForm, Place, wikilink};
use crate::vault::{Note, Verdict};
use crate::{Cause, LinkStatus, Severity};

pub(crate) static RULE: Rule = Rule {
    name: "broken-link",
    manual: "A link leads to no file in the vault.

A rename made outside the editor strands such links, and their backlinks vanish with them.

Each finding has a `cause`. An accident is a `typo`, a file that git shows `renamed` or `deleted`, an `alias` or
title in place of a name, a `wrong-path`, or a `missing` attachment or page. A link by name to a note that is `unwritten`
is normal practice: `links.unwritten` sets the severity of just those.

For an alias, the safe fix writes `[[Note|alias]]`. Other fixes are only suggested. A name is taken for a typo only if
one word is slightly off, and the vault does not use that word elsewhere: `Giant Goat` is no slip for `Giant Rat`.
A stand-in such as `[[topics/...]]` or `[[{name}]]` is no link, and where all other links are Markdown links,
`[[text]]` is only information. A link that a site's build may make good is left to `unchecked-link`.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 1)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for resolved in note.links_judged(Verdict::Broken(LinkStatus::MissingNote)) {
        let link = resolved.link;
        // Logseq makes the page that a link names, and shows a lost block as no more than a warning.
        let is_mild = link.dialect == Dialect::Logseq && !link.is_url();
        let graded = |finding: Finding| if is_mild { finding.graded(Severity::Warning) } else { finding };
        if let Some(finding) = inexact(note, link).map(graded) {
            findings.push(finding.about(&*link.path));
            continue;
        }
        let kind = if names_attachment(link) { "file" } else { "note" };
        let verb = if link.path.contains('/') { "at" } else { "named" };
        let finding = Finding::at(link.span.clone(), format!("no {kind} {verb} `{}`", link.path));
        let finding = advise(note, link, finding.about(&*link.path));
        let is_text = link.form == LinkForm::Wiki
            && link.dialect == Dialect::Common
            && finding.cause == Some(Cause::Unwritten)
            && note.vault().lacks_wikilinks();
        findings.push(match is_text {
            true => finding
                .graded(Severity::Info)
                .help("the vault has no wikilinks, so this is probably meant as text"),
            false => graded(finding),
        });
    }
}

fn names_attachment(link: &Link) -> bool {
    let extension = path::extension(&link.path);
    let is_dotted_name =
        link.form == LinkForm::Wiki && matches!(link.dialect, Dialect::Dendron | Dialect::Logseq);
    (2..=6).contains(&extension.len())
        && extension.starts_with(char::is_lowercase)
        && !extension.contains(' ')
        && !["md", "mdx"].contains(&extension)
        && !is_dotted_name
}

/// The finding for an id that no note has, or for a name that would match but for `links.exact`.
fn inexact(note: Note<'_>, link: &Link) -> Option<Finding> {
    let (vault, links) = (note.vault(), &note.vault().config().links);
    let is_id = link.form == LinkForm::Id;
    if !(is_id || links.exact && link.form == LinkForm::Wiki) {
        return None;
    }
    let mut holders = links.matches.iter().flat_map(|kind| vault.notes_calling_themselves(*kind, &link.path));
    let meant = holders.find_map(|id| {
        let target = vault.file(*id);
        let name =
            target.text_field(if is_id { &vault.config().fields.id } else { &vault.config().fields.title });
        Some((target.path(), name.filter(|_| !target.is_ignored())?))
    });
    let (message, rule) = match is_id {
        true if link.place == Place::Body => {
            (format!("no block has the id `{}`", link.path), "letter case counts")
        }
        true => (format!("no note has the id `{}`", link.path), "`links` takes only ids"),
        false => (
            format!("no note is called exactly `{}`", link.whole_name()),
            "letter case counts, and a title takes no `#heading`",
        ),
    };
    let finding = Finding::at(link.span.clone(), message);
    let Some((path, name)) = meant else {
        return is_id.then(|| finding.help("correct or remove it").because(Cause::Missing));
    };
    let whole = link.path_span.start..link.fragment_span.as_deref().unwrap_or(&link.path_span).end;
    let edit =
        (!name.contains(['[', ']', '|', '\n'])).then(|| Replacement::new(whole, escaped(link.place, &name)));
    Some(
        finding
            .because(Cause::Alias)
            .help(format!("did you mean `{path}`? Here {rule}"))
            .suggested_fix(format!("write `{name}`"), edit),
    )
}

fn advise(note: Note<'_>, link: &Link, finding: Finding) -> Finding {
    let vault = note.vault();
    let called = |kind| {
        let ids =
            if link.form == LinkForm::Wiki { vault.notes_calling_themselves(kind, &link.path) } else { &[] };
        ids.iter().map(|id| vault.file(*id)).collect::<Vec<_>>()
    };
    let (aliased, titled) = (called(NameKind::Alias), called(NameKind::Title));
    if let ([target], _) | ([], [target]) = (&aliased[..], &titled[..]) {
        let what = if aliased.is_empty() { "the title" } else { "an alias" };
        let app = if link.dialect.follows_obsidian() { "Obsidian" } else { "a link" };
        let help = format!("it is {what} of `{}`, and {app} follows only file names", target.path());
        let (finding, edits) = (finding.help(help).because(Cause::Alias), labelled(note, link, *target));
        let title = format!("link to `{}` and keep the text", target.name());
        return if aliased.is_empty() {
            finding.suggested_fix(title, edits)
        } else {
            finding.safe_fix(title, edits)
        };
    }
    let (cause, candidates) = match vault.renamed(path::stem(&link.path)) {
        Some(file) => (Cause::Renamed, vec![file]),
        None if !aliased.is_empty() => (Cause::Alias, aliased),
        None => likely_targets(note, link),
    };
    let listed = phrase::list(candidates.iter().map(|file| file.path()), 3);
    match candidates.as_slice() {
        [] => without_target(note, link, finding),
        [target] => {
            let help = match cause {
                Cause::Renamed => format!("git shows that it was renamed to {listed}"),
                _ => format!("did you mean {listed}?"),
            };
            let style = match PathStyle::of(link, note.path(), None) {
                PathStyle::Bare | PathStyle::Full if link.is_url() && note.is_for_browsers() => {
                    PathStyle::Relative(false)
                }
                style => style,
            };
            let edit = match cause == Cause::Typo && reads_otherwise(link, *target) {
                true => labelled(note, link, *target),
                false => Vec::from_iter(retarget(note, link, style, *target)),
            };
            finding.because(cause).help(help).suggested_fix(format!("link to {listed}"), edit)
        }
        _ => finding.because(cause).help(format!("did you mean one of {listed}?")),
    }
}

/// Whether the link is rightly spelled for its sentence, as a plural or a possessive is, and so should keep its text.
fn reads_otherwise(link: &Link, target: Note<'_>) -> bool {
    let is_plural = link.path.ends_with('s') != target.name().ends_with('s');
    let is_prose =
        link.form == LinkForm::Wiki && link.dialect != Dialect::Logseq && !link.path.contains(['/', '.']);
    is_prose && link.fragment.is_none() && (is_plural || link.path.contains(['\'', '’']))
}

fn without_target(note: Note<'_>, link: &Link, finding: Finding) -> Finding {
    let makes_notes = link.form == LinkForm::Wiki
        || (link.is_url()
            && link.dialect == Dialect::Obsidian
            && (path::is_markdown(&link.path) || !link.path.contains('/')));
    let (cause, help) = if note.document().encoding.is_unsure() && !link.path.is_ascii() {
        (Cause::Missing, "this note is not UTF-8, so the name may be misread; save it as UTF-8")
    } else if looks_like_address(link) {
        (Cause::Missing, "if this is a web or mail address, start it with `https://` or `mailto:`")
    } else if note.vault().was_deleted(path::stem(&link.path)) {
        (Cause::Deleted, "git shows that it was deleted; restore it, or remove the link")
    } else if makes_notes && !names_attachment(link) && !(link.embed && link.is_url()) {
        (Cause::Unwritten, "create it, or correct or remove the link")
    } else {
        (Cause::Missing, "add the file, or correct or remove the link")
    };
    finding.because(cause).help(help)
}

fn likely_targets<'v>(note: Note<'v>, link: &Link) -> (Cause, Vec<Note<'v>>) {
    let vault = note.vault();
    // There a `/` is part of the name.
    let is_page_name = link.dialect == Dialect::Logseq && link.form == LinkForm::Wiki;
    let name = if is_page_name { &link.path } else { path::file_name(link.path.trim_end_matches('/')) };
    let name = name.rsplit('\\').next().unwrap_or_default();
    let decoded = percent_encoding::percent_decode_str(name).decode_utf8_lossy().into_owned();
    let with_extension = ["png", "jpg", "jpeg", "gif", "svg", "webp", "pdf", "canvas", "base"];
    let extended =
        with_extension.iter().filter(|_| !is_page_name).map(|extension| format!("{name}.{extension}"));
    let mut names = [name.to_owned(), decoded].into_iter().chain(extended);
    let by_name = names.find_map(|name| Some(vault.namesakes(&name)).filter(|found| !found.is_empty()));
    let (cause, mut found) = match by_name {
        Some(found) => (Cause::WrongPath, found),
        None if name.contains('/') => (Cause::Typo, Vec::new()),
        None => (Cause::Typo, vault.mistyped_as(name)),
    };
    // A slip in the name and another folder besides are two faults, and so more likely another file.
    let folder = fold(path::file_name(path::parent(&link.path)));
    let is_in_folder = |file: &Note<'_>| {
        matches!(&*folder, "" | "." | "..") || fold(path::file_name(file.folder())) == folder
    };
    found.retain(|file| cause != Cause::Typo || link.dialect == Dialect::Dendron || is_in_folder(file));
    found.retain(|file| file.id() != note.id() && !(is_page_name && cause == Cause::WrongPath));
    (cause, found)
}

fn looks_like_address(link: &Link) -> bool {
    let host = link.path.split('/').next().unwrap_or_default();
    link.is_url()
        && (host.starts_with("www.") || ["com", "org", "net", "io", "dev"].contains(&path::extension(host)))
}

/// The edits that point a wikilink at `target`, and keep what it shows.
fn labelled(note: Note<'_>, link: &Link, target: Note<'_>) -> Vec<Replacement> {
    let Some(new_path) = retarget(note, link, PathStyle::Bare, target) else { return Vec::new() };
    if link.dialect == Dialect::Dendron && !link.embed && !note.document().slice(&link.span).contains('|') {
        return vec![Replacement::new(new_path.span, format!("{}|{}", link.path, new_path.text))];
    }
    if link.embed || note.document().slice(&link.span).contains('|') {
        return vec![new_path];
    }
    let in_table =
        link.place == Place::Body && wikilink::covered(&note.document().body().tables, link.span.start);
    let label = format!("{}{}", if in_table { "\\|" } else { "|" }, link.path);
    vec![new_path, Replacement::insert(link.span.end - 2, escaped(link.place, &label))]
}

#[cfg(test)]
mod tests {
    #[test]
    fn brackets_are_text_where_nobody_writes_wikilinks() {
        let report = |links: &str| {
            crate::testing::check("broken-link", &format!("--> a.md\n--> b.md\n[[Slot]] [[_TOC_]] {links}"))
        };
        let many = "[a](a.md) ".repeat(20);
        assert!(report(&many).starts_with("b.md:1:1 info") && report(&many).lines().count() == 2);
        assert!(report(&(many + "[[a]]")).starts_with("b.md:1:1 error"));
    }

    #[test]
    fn advises_by_what_is_known() {
        let report = crate::testing::check(
            "broken-link",
            "
            --> Roadmap.md
            ---
            aliases: [The plan]
            ---
            --> Q2 Review.md
            --> img/map.png
            --> Home.md
            [[Roadmap]], `[[sample]]` and [[{{date}}]] are fine.
            [[Raodmap#Goals|goals]]
            [[the plan]]
            [[Q3 Review]]
            ![[map]]
            [old](old/Roadmap.md)
            [site](www.example.com)

            | Link |
            | --- |
            | [[The plan]] |
            ",
        );
        insta::assert_snapshot!(report, @r"
        Home.md:2:1 error: no note named `Raodmap`
          help: did you mean `Roadmap.md`?
          suggested fix: [[Roadmap#Goals|goals]]
        Home.md:3:1 error: no note named `the plan`
          help: it is an alias of `Roadmap.md`, and Obsidian follows only file names
          safe fix: [[Roadmap|the plan]]
        Home.md:4:1 error: no note named `Q3 Review`
          help: create it, or correct or remove the link
        Home.md:5:1 error: no note named `map`
          help: did you mean `img/map.png`?
          suggested fix: ![[map.png]]
        Home.md:6:1 error: no note at `old/Roadmap.md`
          help: did you mean `Roadmap.md`?
          suggested fix: [old](Roadmap.md)
        Home.md:7:1 error: no file named `www.example.com`
          help: if this is a web or mail address, start it with `https://` or `mailto:`
        Home.md:11:3 error: no note named `The plan`
          help: it is an alias of `Roadmap.md`, and Obsidian follows only file names
          safe fix: | [[Roadmap\|The plan]] |
        ");
    }
}
