//! Notes that are copies of web pages, whose relative links mean something only at the original's address.

use rustc_hash::FxHashSet;

use super::address::is_page_file;
use super::doubt::is_address;
use super::resolve::Presence;
use super::site::without_query;
use super::{Note, Resolved};

/// The properties in which a clipper keeps the address of the page that it copied.
const ORIGINS: [&str; 4] = ["source", "url", "source_url", "original_url"];

/// How many dead addresses and anchors show that a note was copied from the web.
const MANY: usize = 10;

impl Note<'_> {
    fn is_clipped(self) -> bool {
        let has_origin = || {
            let mut origins = ORIGINS.iter().filter_map(|key| self.properties().get(*key)?.as_str());
            origins.any(|origin| origin.starts_with("http"))
        };
        let find =
            || self.site().is_none() && (has_origin() || (self.has_foreign_links() && !self.is_served()));
        *self.derived().is_clipped.get_or_init(find)
    }

    /// Whether it has many dead links of the web's kind, and next to none that work.
    fn has_foreign_links(self) -> bool {
        let (mut foreign, mut working) = (FxHashSet::default(), FxHashSet::default());
        for found in self.resolved_links().filter(|found| found.link.is_url() && !found.link.embed) {
            let written = &*found.link.path;
            let is_foreign = match written {
                "" => found.anchor() == Presence::Absent,
                _ if found.path().is_some() || is_page_file(written) => false,
                _ => written.starts_with('/') || written.ends_with(".html"),
            };
            if is_foreign {
                foreign.insert((written, &found.link.fragment));
            } else if found.path().is_some() {
                working.insert((written, &found.link.fragment));
            }
        }
        foreign.len() >= MANY.max(4 * working.len())
    }
}

impl Resolved<'_> {
    /// Whether it is a Markdown link in a copy of a web page, and leads to no part of the vault.
    pub(super) fn is_from_clipped_page(&self) -> bool {
        let is_foreign = || {
            let (vault, written) = (self.source.vault(), without_query(&self.link.path));
            let first = written.trim_start_matches(['.', '/']).split('/').next().unwrap_or_default();
            let is_in_missing_folder =
                || self.place().is_none_or(|place| vault.missing_parts(&place).count() > 1);
            written.is_empty()
                || (!vault.is_known(first)
                    && (written.starts_with('/') || is_address(written) || is_in_missing_folder()))
        };
        self.link.is_url() && self.source.is_clipped() && is_foreign()
    }
}
