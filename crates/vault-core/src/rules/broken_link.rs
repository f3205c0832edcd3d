use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::{path, phrase};
use crate::config::NameKind;
use crate::edit::Replacement;
use crate::edit::retarget::{PathStyle, escaped, retarget};
use crate::note::{Link, LinkForm, Place, wikilink};
use crate::vault::{Note, Target};

pub(crate) static RULE: Rule = Rule {
    name: "broken-link",
    manual: "A link leads to no file in the vault.

A rename made outside the editor strands such links, and their backlinks vanish with them.

If the target is a note's alias, Obsidian does not follow it, and the safe fix writes `[[Note|alias]]`. If a
file has nearly that name, or git shows that it was renamed, the fix is only suggested: the author may mean a
note that is yet to be written. Names that differ in a digit are never taken for a typo.",
    severity: Severity::Error,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 1)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    for link in note
        .resolved_links()
        .filter(|resolved| *resolved.target == Target::Missing)
        .map(|resolved| resolved.link)
    {
        if let Some(finding) = inexact(note, link) {
            findings.push(finding.about(&*link.path));
            continue;
        }
        let extension = path::extension(&link.path);
        let is_file = (2..=6).contains(&extension.len())
            && extension.starts_with(char::is_lowercase)
            && extension != "md";
        let kind = if is_file && !extension.contains(' ') { "file" } else { "note" };
        let verb = if link.path.contains('/') { "at" } else { "named" };
        let finding = Finding::at(link.span.clone(), format!("no {kind} {verb} `{}`", link.path));
        findings.push(advise(note, link, finding.about(&*link.path)));
    }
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
        true => (format!("no note has the id `{}`", link.path), "`links` takes only ids"),
        false => (
            format!("no note is called exactly `{}`", link.whole_name()),
            "letter case counts, and a title takes no `#heading`",
        ),
    };
    let finding = Finding::at(link.span.clone(), message);
    let Some((path, name)) = meant else { return is_id.then(|| finding.help("correct or remove it")) };
    let whole = link.path_span.start..link.fragment_span.as_deref().unwrap_or(&link.path_span).end;
    let edit =
        (!name.contains(['[', ']', '|', '\n'])).then(|| Replacement::new(whole, escaped(link.place, &name)));
    Some(
        finding
            .help(format!("did you mean `{path}`? Here {rule}"))
            .suggested_fix(format!("write `{name}`"), edit),
    )
}

fn advise(note: Note<'_>, link: &Link, finding: Finding) -> Finding {
    let vault = note.vault();
    let own_name =
        |kind| Some(vault.notes_calling_themselves(kind, &link.path)).filter(|_| link.form == LinkForm::Wiki);
    if let Some([id]) = own_name(NameKind::Alias) {
        let target = vault.file(*id);
        let help = format!("it is an alias of `{}`, and Obsidian follows only file names", target.path());
        return finding.help(help).safe_fix(
            format!("link to `{}` and keep the text", target.name()),
            labelled(note, link, target),
        );
    }
    if let Some([id]) = own_name(NameKind::Title) {
        let target = vault.file(*id);
        let help = format!("it is the title of `{}`, and Obsidian follows only file names", target.path());
        return finding.help(help).suggested_fix(
            format!("link to `{}` and keep the text", target.name()),
            labelled(note, link, target),
        );
    }
    let renamed = vault.renamed(path::stem(&link.path));
    let candidates = match (renamed, own_name(NameKind::Alias)) {
        (Some(file), _) => vec![file],
        (None, Some(several @ [_, ..])) => several.iter().map(|id| vault.file(*id)).collect(),
        (None, _) => likely_targets(note, link),
    };
    let listed = phrase::list(candidates.iter().map(|file| file.path()), 3);
    match candidates.as_slice() {
        [] if note.document().encoding.is_unsure() && !link.path.is_ascii() => {
            finding.help("this note is not UTF-8, so the name may be misread; save it as UTF-8")
        }
        [] if looks_like_address(link) => {
            finding.help("if this is a web or mail address, start it with `https://` or `mailto:`")
        }
        [] => finding.help("create it, or correct or remove the link"),
        [target] => {
            let help = if renamed.is_some() {
                format!("git shows that it was renamed to {listed}")
            } else {
                format!("did you mean {listed}?")
            };
            let edit = retarget(note, link, PathStyle::of(link, note.path(), None), *target);
            finding.help(help).suggested_fix(format!("link to {listed}"), edit)
        }
        _ => finding.help(format!("did you mean one of {listed}?")),
    }
}

fn likely_targets<'v>(note: Note<'v>, link: &Link) -> Vec<Note<'v>> {
    let vault = note.vault();
    let name = path::file_name(&link.path).rsplit('\\').next().unwrap_or_default();
    let with_extension = ["png", "jpg", "jpeg", "gif", "svg", "webp", "pdf", "canvas", "base"];
    let mut names =
        std::iter::once(name.to_owned()).chain(with_extension.map(|extension| format!("{name}.{extension}")));
    let by_name = names.find_map(|name| Some(vault.namesakes(&name)).filter(|found| !found.is_empty()));
    let mut found = by_name.unwrap_or_else(|| vault.near_matches(name));
    found.retain(|file| file.id() != note.id());
    found
}

fn looks_like_address(link: &Link) -> bool {
    let host = link.path.split('/').next().unwrap_or_default();
    link.is_url()
        && (host.starts_with("www.") || ["com", "org", "net", "io", "dev"].contains(&path::extension(host)))
}

/// The edits that point a wikilink at `target`, and keep what it shows.
fn labelled(note: Note<'_>, link: &Link, target: Note<'_>) -> Vec<Replacement> {
    let Some(new_path) = retarget(note, link, PathStyle::Bare, target) else { return Vec::new() };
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
