//! The files that a change to the whole vault cannot vouch for.

use crate::base::parallel;
use crate::base::yaml::ProblemKind;
use crate::edit::Draft;
use crate::vault::Note;

impl Draft {
    /// Lists as skipped each note in which `what`, such as "tags", cannot all be read.
    pub(crate) fn skip_unread(&mut self, what: &str) {
        self.skip_unread_among(what, |file| file.is_note() && !file.is_ignored());
    }

    /// The same for links, which are also kept working in canvases and excluded notes.
    pub(crate) fn skip_unread_links(&mut self) {
        self.skip_unread_among("links", |_| true);
    }

    fn skip_unread_among(&mut self, what: &str, is_concerned: fn(&Note<'_>) -> bool) {
        let vault = self.vault();
        let mut sources = vault.link_sources();
        sources.retain(is_concerned);
        let causes = parallel::map(&sources, |file| cause(*file));
        let mut unread: Vec<_> = sources
            .iter()
            .zip(causes)
            .filter_map(|(file, cause)| Some((file.path().to_owned(), cause?)))
            .collect();
        unread.extend(vault.unlisted().iter().map(|(path, cause)| (path.clone(), cause.to_string())));
        let offloaded =
            vault.offloaded().filter(|path| crate::note::Format::of(path) != crate::note::Format::Other);
        unread.extend(offloaded.map(|path| (path, "iCloud has taken it off this disk".into())));
        let org_pages = vault.visible_files().filter(|file| file.is_unread_page());
        unread.extend(org_pages.map(|page| (page.path().to_owned(), "only Markdown pages are read".into())));
        for (path, cause) in unread {
            self.skip(&path, format!("cannot read the {what} of `{path}`: {cause}"));
        }
    }
}

fn cause(file: Note<'_>) -> Option<String> {
    match file.try_document() {
        Err(cause) => Some(cause.to_string()),
        Ok(document) if document.encoding.is_unsure() => {
            Some("it is not UTF-8, and its code page is a guess; name its `encoding` in vaultmd.yaml".into())
        }
        Ok(document) if file.is_note() => {
            let problem = document
                .frontmatter()
                .problem
                .as_ref()
                .filter(|problem| problem.kind == ProblemKind::Limit)?;
            Some(format!("its frontmatter is past a limit: {}", problem.message))
        }
        Ok(document) => Some(document.body().problem.as_ref()?.0.clone()),
    }
}
