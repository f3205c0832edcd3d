//! What can be said of each link that does not plainly work. Every rule on links reads this one judgement.

use unicode_normalization::UnicodeNormalization;

use super::doubt::Doubt;
use super::resolve::Presence;
use super::site::without_query;
use super::{LinkStatus, Note, Resolved, Target, Via};
use crate::base::text::path;
use crate::note::{Dialect, LinkForm, wikilink};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// With what it lacks.
    Broken(LinkStatus),
    /// Obsidian's search finds a file, but the browser that follows the link does not.
    Inexact,
    /// It leaves the vault or its site.
    Outside,
    /// No file shows that it works, but the vault gives a reason to think that it may.
    Unchecked(Doubt),
}

/// Each with the number of its link among those that count.
pub(super) type Verdicts = Box<[(usize, Verdict)]>;

impl<'v> Note<'v> {
    /// The links that do not plainly work, in order.
    pub(crate) fn judged_links(self) -> impl Iterator<Item = (Resolved<'v>, &'v Verdict)> {
        let mut due = self.derived().verdicts.get_or_init(|| self.judge_links()).iter().peekable();
        let links = self.resolved_links().take(due.clone().next_back().map_or(0, |(last, _)| last + 1));
        links.enumerate().filter_map(move |(number, found)| {
            Some((found, &due.next_if(|(judged, _)| *judged == number)?.1))
        })
    }

    pub(crate) fn links_judged(self, wanted: Verdict) -> impl Iterator<Item = Resolved<'v>> {
        self.judged_links().filter(move |(_, verdict)| **verdict == wanted).map(|(found, _)| found)
    }

    fn judge_links(self) -> Verdicts {
        let needs_exact_paths = std::cell::LazyCell::new(|| {
            let has_wikilinks = || {
                self.resolved_links().any(|found| found.link.form == LinkForm::Wiki && found.file().is_some())
            };
            let is_in_wiki =
                || self.document().dialect() == Dialect::Common && self.vault().prefers_wikilinks();
            self.is_note()
                && self.is_for_browsers()
                && (self.site().is_some() || !(has_wikilinks() || is_in_wiki()))
        });
        let comments = std::cell::LazyCell::new(|| self.document().comments_around_links());
        let judge = |found: Resolved<'_>| {
            let verdict = match found.target {
                Target::Missing => found.unless_in_doubt(Verdict::Broken(LinkStatus::MissingNote)),
                Target::Outside => found.unless_mistyped(Verdict::Outside),
                Target::Generated if found.is_left_to_build() => {
                    found.unless_mistyped(Verdict::Unchecked(Doubt::Generated))
                }
                _ if found.is_found_by_search() && *needs_exact_paths => found.judge_inexact(),
                // People comment out an embed until its heading exists.
                _ if found.link.fragment.is_none() || wikilink::covered(&comments, found.link.span.start) => {
                    return None;
                }
                _ => found.judge_anchor()?,
            };
            let is_settled = matches!(verdict, Verdict::Outside | Verdict::Unchecked(Doubt::Generated));
            (is_settled || !found.works_where_included()).then_some(verdict)
        };
        self.resolved_links()
            .enumerate()
            .filter_map(|(number, found)| Some((number, judge(found)?)))
            .collect()
    }
}

impl Resolved<'_> {
    fn unless_in_doubt(&self, fault: Verdict) -> Verdict {
        self.doubt().filter(|_| !self.has_mistyped_path()).map_or(fault, Verdict::Unchecked)
    }

    /// Whatever a build may make, it is unlikely to be one letter off something that is there.
    fn unless_mistyped(&self, unknown: Verdict) -> Verdict {
        if self.has_mistyped_path() { Verdict::Broken(LinkStatus::MissingNote) } else { unknown }
    }

    /// The file that a search finds is a guess, so its anchors count only where the build would lead there too.
    fn judge_inexact(&self) -> Verdict {
        let verdict = self.unless_in_doubt(Verdict::Inexact);
        let is_same_page =
            matches!(&verdict, Verdict::Unchecked(Doubt::Rebased(page)) if self.path() == Some(page));
        let dead = self.judge_anchor().filter(|anchor| is_same_page && matches!(anchor, Verdict::Broken(_)));
        dead.unwrap_or(verdict)
    }

    fn judge_anchor(&self) -> Option<Verdict> {
        let doubt = match self.anchor() {
            Presence::Present => return None,
            Presence::Possible => Some(Doubt::Generated),
            Presence::Absent => self.doubt_about_anchor(),
        };
        let doubt = doubt.filter(|_| !self.has_mistyped_anchor());
        Some(doubt.map_or(Verdict::Broken(self.lack_of_anchor()), Verdict::Unchecked))
    }

    /// Whether it rests on what a site's settings say may be made, and not on a page that is sure to be.
    fn is_left_to_build(&self) -> bool {
        let (vault, source, link) = (self.source.vault(), self.source.path(), self.link);
        let site = vault.site_for(source, &link.path).filter(|_| link.is_url());
        site.is_some_and(|site| vault.on_site(site, source, &link.path, link.form).is_none())
    }

    /// Whether a Markdown link reaches a file that its path does not lead to. Many generators and wikis take a page's
    /// path without `.md`, or with `.html`, so that is let pass.
    pub(crate) fn is_found_by_search(&self) -> bool {
        let (vault, link) = (self.source.vault(), self.link);
        let is_searched = matches!(self.target, Target::File(_, via) if *via != Via::Site);
        if !is_searched || !link.is_url() || link.path.is_empty() || link.tentative {
            return false;
        }
        let Some(place) = self.place() else { return true };
        let page = format!("{}.md", place.trim_end_matches(".html"));
        // A Mac stores accents apart from their letters, and git puts them together again.
        let is_there = |place: &str| {
            [place.nfc().collect::<String>(), place.nfd().collect()].iter().any(|place| vault.is_known(place))
        };
        !(vault.is_known(&place) || is_there(&place) || is_there(&page))
    }

    /// Where the path leads if it is taken letter for letter.
    pub(super) fn place(&self) -> Option<String> {
        let written = without_query(&self.link.path);
        path::resolve(if written.starts_with('/') { "" } else { self.source.folder() }, written)
    }
}
