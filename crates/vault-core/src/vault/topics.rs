//! Topic maps, and which notes belong to them.

use super::{FileId, Note};
use crate::base::order::Order;
use crate::base::text::fold::fold;
use crate::base::text::{Span, lines, slice};
use crate::note::{Link, LinkForm};

/// A map that a note says it belongs to.
#[derive(Debug, Clone)]
pub(crate) struct Topic {
    pub(crate) span: Span,
    /// The note reached, if any.
    pub(crate) map: Option<FileId>,
    /// The property that gives it as a bare name; `None` for a link.
    pub(crate) bare_in: Option<String>,
}

/// A listed note, and the words that say why.
#[derive(Debug)]
pub(crate) struct Relation<'v> {
    pub(crate) link: &'v Link,
    pub(crate) context: String,
}

#[derive(Debug)]
pub(super) struct MapFacts {
    /// By its type or name.
    declared: bool,
    named_by: Vec<FileId>,
}

impl<'v> Note<'v> {
    pub(crate) fn is_map(self) -> bool {
        let maps = &self.vault().config().maps;
        match self.is_note().then(|| self.types()).as_deref() {
            None => false,
            Some([]) => maps.paths.verdict(self.path(), false) == Some(true),
            Some(types) => types.iter().any(|own| maps.types.iter().any(|kind| fold(kind) == fold(own))),
        }
    }

    /// Whether the note serves as a map: by its type or name, or because notes give it as their topic.
    pub(crate) fn acts_as_map(self) -> bool {
        /// One note may name any other as its topic by mistake; several do not.
        const VOTES_NEEDED: usize = 3;
        let facts = &self.vault().map_facts()[self.id().number()];
        facts.declared || (self.is_note() && facts.named_by.len() >= VOTES_NEEDED)
    }

    /// Whether this is an ordinary note, rather than a way to others.
    pub(crate) fn is_claim(self) -> bool {
        !self.is_map() && !self.is_entry_point() && !self.acts_as_map()
    }

    /// The related notes that a knowledge note lists, in its frontmatter and its footer.
    pub(crate) fn relations(self) -> Vec<Relation<'v>> {
        let (document, keys) = (self.document(), &self.vault().config().fields.related);
        if !self.has_notes_role() {
            return Vec::new();
        }
        let entry = self.field(keys).and_then(|(key, _)| document.frontmatter().entry(self.text(), key));
        // In a list of maps, the context stands under a key of its own.
        let entry = entry.filter(|entry| entry.scalars.iter().all(|scalar| !scalar.is_key));
        let in_property = entry.iter().flat_map(|entry| entry.values()).filter_map(|scalar| {
            let link = document
                .frontmatter()
                .links
                .iter()
                .find(|link| link.span.start < scalar.span.end && scalar.span.start < link.span.end)?;
            Some(Relation {
                link,
                context: words_outside(self.text(), &scalar.span, std::slice::from_ref(link)),
            })
        });
        let lines = document.labelled_lines(keys);
        let items = document.list_items().filter(|item| crate::note::wikilink::covered(&lines, item.start));
        in_property.chain(items.filter_map(|item| self.relation_in(&item))).collect()
    }

    /// The note that a list item links to, and what the item says of it.
    pub(crate) fn relation_in(self, item: &Span) -> Option<Relation<'v>> {
        let (text, links) = (self.text(), self.document().body().links_in(item));
        let link = links.first().filter(|link| !link.embed)?;
        // The context may be on the next line, or in a list below the item.
        let indent = |start: usize| text[start..].len() - text[start..].trim_start_matches([' ', '\t']).len();
        let next = lines::next_line(text, item.end);
        let end = if indent(next) > indent(lines::line_start(text, item.start)) {
            lines::line_end(text, next)
        } else {
            item.end
        };
        let whole = item.start..end;
        Some(Relation { link, context: words_outside(text, &whole, self.document().body().links_in(&whole)) })
    }

    /// The knowledge notes that give this one as a topic.
    pub(crate) fn named_as_topic_by(self) -> impl Iterator<Item = Note<'v>> {
        self.vault().map_facts()[self.id().number()].named_by.iter().map(move |id| self.vault().file(*id))
    }

    /// The note's topics, from its frontmatter and its footer.
    pub(crate) fn topics(self) -> &'v [Topic] {
        self.derived().topics.get_or_init(|| self.find_topics().into())
    }

    fn find_topics(self) -> Vec<Topic> {
        let (vault, document) = (self.vault(), self.document());
        let keys = &vault.config().fields.topics;
        let linked = |link: &Link| Topic {
            span: link.span.clone(),
            map: vault.resolve(self.path(), link).id(),
            bare_in: None,
        };
        let mut topics = Vec::new();
        let is_topics = |key: &str| keys.iter().any(|known| known.eq_ignore_ascii_case(key));
        let frontmatter = document.frontmatter();
        let may_have = frontmatter.problem.is_some() || frontmatter.values.keys().any(|key| is_topics(key));
        for entry in if may_have { frontmatter.entries(self.text()) } else { Vec::new() } {
            let key = entry.key.text(self.text());
            if !is_topics(&key) {
                continue;
            }
            let links: Vec<_> = document
                .frontmatter()
                .links
                .iter()
                .filter(|link| entry.value.contains(&link.span.start))
                .collect();
            topics.extend(links.iter().map(|link| linked(link)));
            for scalar in entry.values().filter(|_| links.is_empty()) {
                let name = scalar.text(self.text());
                if !["", "null", "~"].contains(&name.trim()) {
                    let map = vault.resolve_path(self.path(), name.trim(), LinkForm::Wiki).id();
                    topics.push(Topic { span: scalar.span.clone(), map, bare_in: Some(key.clone()) });
                }
            }
        }
        // Only the first link of a line is the topic; any others belong to its explanation.
        for line in document.labelled_lines(keys) {
            let links = document.body().links_in(&line);
            let is_listed = |pair: &&[Link]| {
                !document.slice(&(pair[0].span.end..pair[1].span.start)).contains(char::is_alphabetic)
            };
            let listed = 1 + links.windows(2).take_while(is_listed).count();
            topics.extend(links.iter().take(listed).map(linked));
        }
        topics
    }

    /// The knowledge notes that this map lists, or that link to it. Other maps are not members.
    pub(crate) fn members(self) -> Vec<Note<'v>> {
        let listed = self.linked_files().into_iter().map(|id| self.vault().file(id));
        let mut members: Vec<_> = listed
            .chain(self.backlinks())
            .chain(self.named_as_topic_by())
            .filter(|note| note.has_notes_role() && !note.acts_as_map())
            .collect();
        members.order_by_key(|note| note.id());
        members.dedup_by_key(|note| note.id());
        members
    }
}

/// The text of `span` without its `links`, and without the punctuation at its ends.
fn words_outside(text: &str, span: &Span, links: &[Link]) -> String {
    let starts = std::iter::once(span.start).chain(links.iter().map(|link| link.span.end));
    let ends = links.iter().map(|link| link.span.start).chain([span.end]);
    let words: String = starts.zip(ends).map(|(start, end)| slice(text, &(start..end))).collect();
    words.trim_matches(|c: char| !c.is_alphanumeric()).to_owned()
}

/// The facts for each of `files`, which are all the visible ones.
pub(super) fn find_maps(files: &[Note<'_>]) -> Vec<MapFacts> {
    let read = |file: &Note<'_>| {
        (file.is_map(), if file.has_notes_role() { file.topics().to_vec() } else { Vec::new() })
    };
    let found = crate::base::parallel::map(files, read);
    let mut facts: Vec<_> =
        found.iter().map(|(declared, _)| MapFacts { declared: *declared, named_by: Vec::new() }).collect();
    for (file, (_, topics)) in files.iter().zip(&found) {
        for map in topics.iter().filter_map(|topic| topic.map).filter(|map| *map != file.id()) {
            let named_by = &mut facts[map.number()].named_by;
            named_by.extend((named_by.last() != Some(&file.id())).then_some(file.id()));
        }
    }
    facts
}
