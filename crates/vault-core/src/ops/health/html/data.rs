//! What the page is told, as JSON. `page/types.d.ts` describes the same shapes to its script.

use serde::Serialize;

use crate::base::order::Order;
use crate::base::parallel;
use crate::ops::graph::GraphNote;
use crate::ops::graph::network::Network;
use crate::ops::health::{Action, Category, CategoryStatus, HealthMode, HealthReport, Signal};
use crate::{ErrorKind, Result, Severity, Vault};

/// More than these would not stay smooth, nor be legible.
const MOST_NOTES: usize = 10_000;
const MOST_LINKS: usize = 50_000;

#[derive(Serialize)]
struct Report<'r> {
    /// The folder's name alone: a page is passed around, and the path says where someone keeps their files.
    vault: Option<String>,
    folder: Option<&'r String>,
    layout: &'r str,
    mode: HealthMode,
    date: &'r str,
    notes: usize,
    categories: Vec<Graded<'r>>,
    signals: &'r [Signal],
    actions: &'r [Action],
    graph: Graph,
}

#[derive(Serialize)]
struct Graded<'r> {
    id: &'r str,
    title: &'r str,
    status: CategoryStatus,
    reason: &'r str,
    findings: Vec<Finding<'r>>,
}

#[derive(Serialize)]
struct Finding<'r> {
    rule: &'r str,
    severity: Severity,
    path: &'r str,
    line: Option<usize>,
    message: &'r str,
    help: Option<&'r str>,
}

#[derive(Serialize)]
struct Graph {
    total_notes: usize,
    total_links: usize,
    notes: Vec<Dot>,
    links: Vec<[usize; 2]>,
    communities: Vec<Community>,
}

#[derive(Serialize)]
struct Dot {
    #[serde(flatten)]
    note: GraphNote,
    community: usize,
    incoming: usize,
    outgoing: usize,
    orphan: bool,
    cut_off: usize,
}

#[derive(Serialize)]
struct Community {
    leader: usize,
    size: usize,
}

pub(super) fn page_data(vault: &Vault, folder: Option<&String>, report: &HealthReport) -> Result<String> {
    let data = Report {
        vault: vault.root().and_then(|root| Some(root.file_name()?.to_string_lossy().into_owned())),
        folder: folder.filter(|folder| *folder != "."),
        layout: &report.layout,
        mode: report.mode,
        date: &report.date,
        notes: report.summary.notes,
        categories: report.categories.iter().map(graded).collect(),
        signals: &report.signals,
        actions: &report.actions,
        graph: graph(vault, folder)?,
    };
    serde_json::to_string(&data).map_err(|error| ErrorKind::InvalidArgument.because(error.to_string()))
}

fn graded(category: &Category) -> Graded<'_> {
    let Category { id, title, status, reason, diagnostics } = category;
    let findings = diagnostics.iter().map(|found| Finding {
        rule: &found.rule,
        severity: found.severity,
        path: &found.path,
        line: (found.range.end > 0).then_some(found.line),
        message: &found.message,
        help: found.help.as_deref(),
    });
    Graded { id, title, status: *status, reason, findings: findings.collect() }
}

fn graph(vault: &Vault, folder: Option<&String>) -> Result<Graph> {
    let network = Network::new(vault);
    let links = &network.links;
    let selected = vault.select(folder.cloned().as_slice())?;
    let selected: Vec<_> = selected.into_iter().filter_map(|file| network.node_of(file)).collect();
    let ranked = network.by_degree(&selected);
    let mut place_of = vec![None; links.size()];
    ranked.iter().enumerate().for_each(|(place, &node)| place_of[node] = Some(place));
    let is_drawn = |place: &usize| *place < MOST_NOTES;

    // Each community is numbered by the size of its selected part, and led by its best linked note.
    let partition = links.communities();
    let part = |group: &Vec<usize>| {
        let places = group.iter().filter_map(|&node| place_of[node]);
        Some(Community { leader: places.clone().min().filter(is_drawn)?, size: places.count() })
    };
    let mut communities: Vec<_> = partition.groups.iter().filter_map(part).collect();
    communities.order_by_key(|community| std::cmp::Reverse(community.size));
    let mut number_of = vec![0; partition.groups.len()];
    for (number, community) in communities.iter().enumerate() {
        number_of[partition.group_of[ranked[community.leader]]] = number;
    }

    let cuts = links.cuts();
    let notes = parallel::map(ranked.get(..MOST_NOTES).unwrap_or(&ranked), |&node| Dot {
        note: network.describe(node),
        community: number_of[partition.group_of[node]],
        incoming: links.sources(node).len(),
        outgoing: links.targets(node).len(),
        orphan: network.notes[node].is_orphan(),
        cut_off: cuts.cut_off(node),
    });
    let ends = links.edges().filter_map(|(source, target)| place_of[source].zip(place_of[target]));
    let mut pairs: Vec<_> = ends.map(|(one, other)| [one.max(other), one.min(other)]).collect();
    let total_links = pairs.len();
    pairs.retain(|pair| pair.iter().all(is_drawn));
    pairs.sort_unstable();
    pairs.dedup();
    pairs.truncate(MOST_LINKS);
    Ok(Graph { total_notes: selected.len(), total_links, notes, links: pairs, communities })
}
