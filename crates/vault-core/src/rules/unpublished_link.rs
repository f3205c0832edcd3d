use super::{Category, Checker, Finding, Rule, Scope};
use crate::Severity;
use crate::base::text::path;
use crate::config::Addressing;
use crate::edit::retarget::with_path;
use crate::note::Place;
use crate::vault::Note;

pub(crate) static RULE: Rule = Rule {
    name: "unpublished-link",
    manual: "A page links to a note that its site does not publish, so the link is dead there.

That is a note outside the folder of pages, a draft, one that the generator is told to ignore, or one that an mdBook's
`SUMMARY.md` does not list. mdBook also serves a `README.md` only as `index`.",
    severity: Severity::Warning,
    by_default: true,
    scope: Scope::Note,
    category: Some((Category::Links, 11)),
    check: Checker::Note(check),
};

fn check(note: Note<'_>, findings: &mut Vec<Finding>) {
    // Dendron's editor follows a link whether or not it is published.
    if note.site().is_none_or(|site| !site.exact_paths && site.addressing != Addressing::Slug)
        || !note.is_published()
    {
        return;
    }
    // Where paths must be exact, a file that only a search finds is not the link's target.
    let is_exact = note.is_for_browsers();
    for found in note.resolved_links().filter(|found| !(is_exact && found.is_found_by_search())) {
        let (link, Some(target)) = (found.link, found.file().filter(|file| file.is_note())) else { continue };
        if link.path.is_empty() || link.place != Place::Body {
            continue;
        }
        let finding = |message: String| Finding::at(link.span.clone(), message).about(&*link.path);
        // Quartz drops comments.
        if !found.is_published() && !note.document().is_commented(link.span.start) {
            findings.push(
                finding(format!("the site does not publish `{}`", target.path()))
                    .help("publish it, or remove the link"),
            );
        } else if target.is_served_as_index_to(note) && path::stem(&link.path).eq_ignore_ascii_case("readme")
        {
            let index = path::join(path::parent(&link.path), "index.md");
            let finding = finding("the book serves a `README.md` only as `index`".into())
                .help(format!("write `{index}`, though GitHub will not follow that"));
            findings.push(
                finding.suggested_fix(format!("write `{index}`"), with_path(note.text(), link, &index)),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn in_a_book() {
        let report = crate::testing::check(
            "unpublished-link",
            r#"
            --> book.toml
            --> src/SUMMARY.md
            [Start](README.md) [Knots](knots.md)
            --> src/README.md
            --> src/draft.md
            --> src/knots.md
            [dead](README.md) [alive](index.md)
            [unlisted](draft.md)
            "#,
        );
        insta::assert_snapshot!(report, @"
        src/knots.md:1:1 warning: the book serves a `README.md` only as `index`
          help: write `index.md`, though GitHub will not follow that
          suggested fix: [dead](index.md) [alive](index.md)
        src/knots.md:2:1 warning: the site does not publish `src/draft.md`
          help: publish it, or remove the link
        ");
    }
}
