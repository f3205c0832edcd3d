//! Each file's resolved links, and the graph that they form.

use std::sync::{Arc, OnceLock};

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::address::Addresses;
use super::build_files::Mentions;
use super::doubt::CommonWays;
use super::page::Includers;
use super::topics::{MapFacts, Topic};
use super::typo::UsedWords;
use super::verdict::Verdicts;
use super::{FileId, Note, Resolved, Target, Vault};
use crate::base::memo::Memo;
use crate::base::parallel;
use crate::base::text::fuzzy::FuzzyIndex;
use crate::base::text::path;
use crate::note::{Link, LinkForm, Place};

/// Node `n` is the file whose [`FileId`] is `n`. Edges are distinct, and none is a loop.
pub(crate) type LinkGraph = DiGraph<(), ()>;

/// For each thing written like a link, its target if it counts as one.
type Targets = Box<[Option<Target>]>;

#[derive(Debug, Clone, Default)]
pub(super) struct Links {
    derived: OnceLock<Arc<[Derived]>>,
    graph: OnceLock<Arc<LinkGraph>>,
    maps: OnceLock<Arc<[MapFacts]>>,
    addresses: OnceLock<Arc<Addresses>>,
    reached: OnceLock<Arc<[bool]>>,
    used_words: OnceLock<Arc<UsedWords>>,
    includers: OnceLock<Arc<Includers>>,
    lacks_wikilinks: OnceLock<bool>,
    prefers_wikilinks: OnceLock<bool>,
    has_second_app: OnceLock<bool>,
    generator_homes: OnceLock<Arc<[String]>>,
    mentions: OnceLock<Arc<Mentions>>,
    common_ways: OnceLock<Arc<CommonWays>>,
    path_parts: OnceLock<Arc<FuzzyIndex<String>>>,
    ignored_endings: OnceLock<Arc<FxHashSet<String>>>,
    corpus: Memo,
    queries: Memo,
}

/// What several rules ask of one file.
#[derive(Debug, Default)]
pub(super) struct Derived {
    targets: OnceLock<Targets>,
    pub(super) is_clipped: OnceLock<bool>,
    pub(super) verdicts: OnceLock<Verdicts>,
    pub(super) topics: OnceLock<Box<[Topic]>>,
    /// If it is a book's table of contents, the files that it lists, in order of path.
    pub(super) chapters: OnceLock<Box<[FileId]>>,
    /// The places of its schemas among the vault's.
    pub(super) schemas: OnceLock<Box<[usize]>>,
}

impl Vault {
    /// Where `search` keeps its index, until any file or setting changes.
    pub(crate) fn corpus_memo(&self) -> &Memo {
        &self.links.corpus
    }

    /// Likewise for what `bases` has found.
    pub(crate) fn queries_memo(&self) -> &Memo {
        &self.links.queries
    }

    /// The links between all visible files.
    pub(crate) fn link_graph(&self) -> &LinkGraph {
        self.links.graph.get_or_init(|| {
            let sources = self.link_sources();
            let targets = parallel::map(&sources, |source| source.linked_files());
            let nodes = self.visible_files().len();
            let mut graph = LinkGraph::with_capacity(nodes, targets.iter().map(Vec::len).sum());
            for _ in 0..nodes {
                graph.add_node(());
            }
            // petgraph lists a node's latest edge first, so adding them backwards leaves neighbours sorted.
            for (source, targets) in sources.iter().zip(targets).rev() {
                for target in targets.into_iter().rev() {
                    graph.add_edge(NodeIndex::new(source.id().number()), NodeIndex::new(target.number()), ());
                }
            }
            Arc::new(graph)
        })
    }

    pub(super) fn addresses(&self) -> &Addresses {
        self.links.addresses.get_or_init(|| Arc::new(self.find_addresses()))
    }

    pub(super) fn used_words(&self) -> &UsedWords {
        self.links.used_words.get_or_init(Arc::default)
    }

    pub(super) fn includers(&self) -> &Includers {
        self.links.includers.get_or_init(|| Arc::new(self.find_includers()))
    }

    pub(crate) fn lacks_wikilinks(&self) -> bool {
        *self.links.lacks_wikilinks.get_or_init(|| self.find_lack_of_wikilinks())
    }

    pub(super) fn prefers_wikilinks(&self) -> bool {
        *self.links.prefers_wikilinks.get_or_init(|| self.find_preference_for_wikilinks())
    }

    pub(super) fn has_second_app(&self) -> bool {
        *self.links.has_second_app.get_or_init(|| self.find_second_app())
    }

    pub(super) fn generator_homes(&self) -> &[String] {
        self.links.generator_homes.get_or_init(|| self.find_generator_homes().into())
    }

    pub(super) fn mentions(&self) -> &Mentions {
        self.links.mentions.get_or_init(|| Arc::new(self.find_mentions()))
    }

    pub(super) fn common_ways(&self) -> &CommonWays {
        self.links.common_ways.get_or_init(|| Arc::new(self.find_common_ways()))
    }

    pub(super) fn path_parts(&self) -> &FuzzyIndex<String> {
        self.links.path_parts.get_or_init(|| Arc::new(self.find_path_parts()))
    }

    /// The extensions of the visible files that are ignored.
    pub(super) fn ignored_endings(&self) -> &FxHashSet<String> {
        let ignored = self.visible_files().filter(|file| file.is_ignored());
        let endings = ignored.map(|file| path::extension(file.path()).to_owned());
        self.links.ignored_endings.get_or_init(|| Arc::new(endings.collect()))
    }

    pub(super) fn reached(&self) -> &[bool] {
        self.links.reached.get_or_init(|| self.find_reached().into())
    }

    /// What makes each visible file a topic map, or not.
    pub(super) fn map_facts(&self) -> &[MapFacts] {
        self.links
            .maps
            .get_or_init(|| super::topics::find_maps(&self.visible_files().collect::<Vec<_>>()).into())
    }

    /// Whether a link resolved so far now reaches something else, though the listing is the same. Only the
    /// disk knows of hidden, empty and build folders.
    pub(super) fn changed_beyond_listing(&self) -> bool {
        let resolved = self.links.derived.get().into_iter().flat_map(|all| all.iter().enumerate());
        let mut resolved =
            resolved.filter_map(|(number, own)| Some((self.file(FileId::new(number)), own.targets.get()?)));
        resolved.any(|(note, targets)| {
            note.document().links().zip(targets).any(|(link, target)| {
                link.is_url()
                    && target.as_ref().and_then(Target::id).is_none()
                    && *target != self.target_if_counted(note.path(), link)
            })
        })
    }

    fn target_if_counted(&self, source: &str, link: &Link) -> Option<Target> {
        let counts = match link.place {
            Place::AcrossCells => false,
            Place::Property(_) if link.form == LinkForm::Id => self.config().links.typed,
            Place::PropertyText(_) | Place::Unquoted => self.config().links.in_property_text,
            _ => true,
        };
        counts.then(|| self.resolve(source, link)).filter(|target| !link.tentative || target.id().is_some())
    }
}

impl<'v> Note<'v> {
    pub(super) fn derived(self) -> &'v Derived {
        let vault = self.vault();
        let all =
            vault.links.derived.get_or_init(|| vault.visible_files().map(|_| Derived::default()).collect());
        &all[self.id().number()]
    }

    /// The internal links that count, in order.
    pub(crate) fn resolved_links(self) -> impl Iterator<Item = Resolved<'v>> {
        let vault = self.vault();
        let resolve_all =
            || self.document().links().map(|link| vault.target_if_counted(self.path(), link)).collect();
        let targets = self.derived().targets.get_or_init(resolve_all);
        let pairs = self.document().links().zip(targets);
        pairs
            .filter_map(move |(link, target)| Some(Resolved { source: self, link, target: target.as_ref()? }))
    }

    /// The other files that this one links to, each once, in order of path.
    pub(crate) fn linked_files(self) -> Vec<FileId> {
        let mut ids: Vec<_> =
            self.resolved_links().filter_map(|link| link.target.id()).filter(|id| *id != self.id()).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The other notes and canvases that link here, each once, in order of path.
    pub fn backlinks(self) -> impl Iterator<Item = Note<'v>> {
        let sources = self
            .vault()
            .link_graph()
            .neighbors_directed(NodeIndex::new(self.id().number()), Direction::Incoming);
        sources.map(move |source| self.vault().file(FileId::new(source.index())))
    }
}
