# Generated from the core's catalogue by crates/vault-py/scripts/generate.sh.
"""The classes of every operation's results."""

from __future__ import annotations

import datetime
from typing import Any, Literal

from . import _result


class Action(_result.Result):
    """Something to do about a category."""

    category: str
    """The category's id."""
    path: str
    """The file to start with."""
    reason: str
    """What is wrong there, and what to do."""
    command: str
    """A shell command to run in the vault's root."""
    agent_command: str | None
    """The vault's own agent command for this, if it has one."""


class AddedLink(_result.Result):
    """One link that was added."""

    path: str
    """The path of the note that it reaches."""
    link: str
    """The link as it was written."""


class AddedLinks(_result.Result):
    """The links that were added."""

    links: list[AddedLink]
    """Best first, or in the order given. A note that was already linked to is left out."""
    method: Literal["keywords", "hybrid"] | None
    """Whether a model's vectors helped to choose them; `None` if they were named."""


class AliasResolution(_result.Result):
    """What a name stands for."""

    resolution_status: str
    """`resolved`, `ambiguous` or `unresolved`."""
    name: str
    """The name asked for."""
    alias: str | None
    """The same, as the registry spells it, if it is resolved."""
    canonical: str | None
    """What a link to the note says."""
    wikilink: str | None
    """That link."""
    kind: str | None
    """The note's type, or the registry's section."""
    contexts: list[AliasTarget]
    """What the name means in other contexts."""
    matched_context: str | None
    """The keyword that decided."""
    candidates: list[AliasTarget]
    """What an ambiguous name could mean."""
    reason: str | None
    """Why it is not resolved."""


class AliasTarget(_result.Result):
    """One thing that a name can mean."""

    keyword: str | None
    """The keyword of the contexts in which it does, if any."""
    canonical: str
    """What a link to the note says."""
    wikilink: str
    """That link."""


class AppliedFix(_result.Result):
    """One fix."""

    path: str
    """The file."""
    line: int
    """The finding's line."""
    rule: str
    """The finding's rule."""
    title: str
    """What the fix does."""
    safe: bool
    """Whether it was safe, rather than suggested."""


class ArchitectReport(_result.Result):
    """The evidence."""

    leads: list[str]
    """Up to five things to look at first: failing categories, then patterns of friction, then drift."""
    trends: list[GradeTrend]
    """Each health category, now and before."""
    friction: list[FrictionGroup]
    """Pending observations, open tensions and methodology notes, each by category."""
    dimensions: list[DimensionDrift]
    """Each dimension, as it was derived and as it is configured."""
    risks: list[str]
    """The ways to fail that the derivation rated as a high risk."""
    notices: list[str]
    """Evidence that is missing or could not be read."""


class ArchiveDetails(_result.Result):
    """What `archive` did, or would do."""

    scanned: int
    """How many notes were looked at."""
    archived: list[ArchivedNote]
    """The notes that go to the archive."""
    expired: list[ExpiredLine]
    """The lines that go to the archive."""
    protected: list[SkippedNote]
    """The notes that stay though they are stale, or that keep an expired line."""
    pinned: int
    """How many notes are pinned."""


class ArchivedBatch(_result.Result):
    """An archived batch."""

    batch: str
    """Its name."""
    archive_folder: str
    """The folder that holds it."""
    summary: str
    """The summary's path."""
    tasks: int
    """How many tasks it had."""


class ArchivedNote(_result.Result):
    """A note that goes to the archive."""

    from_: str
    """Its old path."""
    to: str
    """Its new path."""
    reason: str
    """Why it goes."""


class BaseGroup(_result.Result):
    """The next `count` rows of a view, which share a value."""

    value: Any
    """Null for the rows that have none."""
    count: int
    """The number of its rows."""
    summaries: dict[str, Any]
    """By column, over its rows."""


class BaseReport(_result.Result):
    """The table of one view. A date, duration or link in it is text, and a value that fails is `{"error":
    cause}`.
    """

    view: str
    """The view's name."""
    views: list[str]
    """The names of all the views in the file."""
    columns: list[str]
    """As the view writes them, such as `file.name` or `formula.age`."""
    headings: list[str]
    """What Obsidian shows above each column."""
    rows: list[BaseRow]
    """In the view's order, group by group."""
    groups: list[BaseGroup]
    """Empty unless the view has `groupBy`."""
    summaries: dict[str, Any]
    """By column, over all the rows."""
    total: int
    """How many files pass the filters."""
    notices: list[str]
    """Formulas that are faulty, and files on which the filters fail."""


class BaseRow(_result.Result):
    """One file in a view."""

    path: str
    """Its path."""
    values: dict[str, Any]
    """By column, with secrets redacted."""


class CapturedKnowledge(_result.Result):
    """The entry that was made."""

    id: str
    """What `knowledge absorb` knows it by."""
    path: str
    """Its file."""
    problems: list[Diagnostic]
    """The findings that it adds, such as a source that does not exist."""


class Category(_result.Result):
    """One side of a vault's health."""

    id: str
    """`schema`, `orphans`, `links`, `descriptions`, `boundaries`, `throughput`, `staleness` or `maps`."""
    title: str
    """Its name, in the vault's own words."""
    status: Literal["pass", "warn", "fail", "skipped"]
    """The grade of its worst finding."""
    reason: str
    """What was found in one line, or why the category was skipped."""
    diagnostics: list[Diagnostic]
    """The findings, most pressing first."""


class CheckReport(_result.Result):
    """What `check` found."""

    root: str | None
    """The vault's folder; null for a vault in memory."""
    layout: str
    """The layout in use."""
    diagnostics: list[Diagnostic]
    """Sorted by path and position."""
    summary: Summary
    """The totals."""
    notices: list[str] | None
    """Remarks on the run, such as that git's history could not be read."""


class ContextFile(_result.Result):
    """A note that is given in full."""

    path: str
    """Its path."""
    text: str
    """Its text, with secrets redacted."""


class ContextNote(_result.Result):
    """A note, without its body. What it lacks is left out, and secrets are redacted."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    id: str | None
    """Its id."""
    type: str | None
    """Its type."""
    status: str | None
    """Its status."""
    description: str | None
    """Its description, cut to 300 characters."""


class ContextPacketReport(_result.Result):
    """What the vault holds on a topic. Each list has the best first, and what is superseded last."""

    topic: str
    """The topic."""
    mode: Literal["learn", "review", "decision"]
    """What the packet is for."""
    budget: int
    """The budget."""
    total_tokens: int
    """The tokens of all that is given."""
    total: int
    """How many notes are on the topic, whatever the limit and the budget."""
    omitted: int
    """How many things were left out for the budget."""
    notes: list[PacketItem]
    """The notes on the topic that are none of the next three."""
    references: list[PacketItem]
    """The references on it."""
    decisions: list[PacketItem]
    """The decisions on it."""
    tasks: list[PacketItem]
    """The tasks on it."""
    conflicts: list[PacketLink]
    """Links to or from those, of the types `contradicts`, `opposes` and `conflicts`."""
    supporting: list[PacketLink]
    """Their `supports`, `supersedes`, `implements` and `relates` links. A plain link between two of them
    relates.
    """
    adjacent: list[ContextNote]
    """Other notes that are linked with them, by how many."""
    stale: list[str]
    """The paths of those on the topic that have not changed for more than `thresholds.stale_days`."""
    bridges: list[str]
    """The paths of those on the topic or adjacent through which most shortest paths pass."""
    actions: list[str]
    """What might be done next."""


class ContextReport(_result.Result):
    """Five layers. The first two are always given; each of the others stops at the first note that does
    not fit.
    """

    topic: str | None
    """The topic, if there is one."""
    budget: int
    """The budget."""
    total_tokens: int
    """The tokens of all that is given."""
    layer_tokens: list[int]
    """The tokens of each layer, from 0 to 4."""
    pressure: Literal["normal", "caution", "exceeded"]
    """How much of the budget is left."""
    omitted: int
    """How many notes and entries were left out for the budget."""
    identity: list[ContextFile]
    """Layer 0: the notes directly in `folders.identity`, in full."""
    priorities: ContextFile | None
    """Layer 1: the note that `context.priorities` names, cut to 2000 characters."""
    session: WorkLog | None
    """Layer 1: the open work log."""
    entries: list[WorkLogEntry]
    """Layer 1: its entries from the last checkpoint on. Over budget, the oldest that are not pinned are
    left out.
    """
    decisions: list[ContextNote]
    """Layer 1: the five newest decisions that stand."""
    tasks: list[WorkItem]
    """Layer 1: the first five tasks of the work queue."""
    matches: list[ContextNote]
    """Layer 2: the ten best matches for the topic."""
    neighbours: list[ContextNote]
    """Layer 3: up to five neighbours of each of the first three matches."""
    recent: list[ContextNote]
    """Layer 4: the five notes last changed, of those not named yet."""
    gaps: list[ContextNote]
    """Layer 4: the three notes whose links are most closed in, as `graph gaps` ranks them."""


class ContradictionCandidate(_result.Result):
    """Two notes that may contradict each other."""

    notes: list[ContradictionSide]
    """The two, in order of path."""
    conflict: float
    """How surely their statements clash, from 0 to 1. At 0 none do, and the notes are only alike."""
    score: float
    """ztlctl's, of the whole notes: 0.4 × `similarity` + 0.3 × `negation` + 0.3 × `divergence`."""
    signals: dict[str, float]
    """Those three, each from 0 to 1."""
    evidence: list[str]
    """The reasons, in words."""


class ContradictionSide(_result.Result):
    """One note of such a pair."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    statement: str
    """What it says that comes closest to clashing with the other's statement, with secrets redacted."""
    line: int | None
    """The statement's line, if it is in the body."""


class ContradictionsReport(_result.Result):
    """The pairs that may contradict each other."""

    pairs: list[ContradictionCandidate]
    """By `conflict`, and then by `score`. A pair that was confirmed is left out."""
    total: int
    """How many there are without the limit."""
    method: Literal["keywords", "hybrid"]
    """Whether a model's vectors were used."""
    notices: list[str]
    """What may have kept a pair from being found."""


class DailyDetails(_result.Result):
    """The day's note."""

    path: str
    """Its path."""
    created: bool
    """Whether it is new."""


class Diagnostic(_result.Result):
    """One flaw in one file. Secrets are redacted from all of its text."""

    rule: str
    """The rule's name, such as `broken-link`."""
    severity: Literal["info", "warning", "error"]
    """How much it matters."""
    path: str
    """The file, relative to the vault."""
    line: int
    """The first line, from 1. A finding about a whole file is at line 1, column 1, and has no extent."""
    column: int
    """The first character on that line, from 1."""
    end_line: int
    """The last line."""
    end_column: int
    """The character just after the finding."""
    range: TextRange
    """The same extent as offsets."""
    subject: str
    """What the finding is about, such as a link's target or a field's name. May be empty."""
    message: str
    """What is wrong."""
    help: str | None
    """What to do about it."""
    fix: Fix | None
    """A repair, if one can be computed."""
    cause: Literal["typo", "renamed", "deleted", "alias", "wrong-path", "missing", "unwritten"] | None
    """Why the link is broken, if this is about one."""


class DimensionDrift(_result.Result):
    """One dimension of a vault's design."""

    name: str
    """Its name, such as `granularity`."""
    derived: str | None
    """Its position in the derivation."""
    configured: str | None
    """Its position in `config.yaml`."""
    drifted: bool
    """Whether both are known, and differ."""


class EditDetails(_result.Result):
    """What there is to know about an edit."""

    problems: list[Diagnostic]
    """The findings that the edit adds."""
    skipped: list[SkippedNote]
    """The notes that it could not be made in."""


class ExpiredLine(_result.Result):
    """A line whose `[expires:]` date has come."""

    path: str
    """Its note."""
    line: int
    """Its number there."""
    text: str
    """Its text, with secrets redacted."""
    to: str
    """The file that keeps it."""


class ExtractDetails(_result.Result):
    """What `extract` did."""

    from_: str
    """The note that had the section."""
    to: str
    """The new note."""
    links: int
    """How many links were rewritten."""


class Fix(_result.Result):
    """A repair for one finding."""

    title: str
    """What it does."""
    safe: bool
    """A safe fix cannot change meaning. Any other is a suggestion, and needs approval."""
    edits: list[TextEdit]
    """Replacements in the finding's file."""
    move_to: str | None
    """A new path for the file; links to it must follow."""


class FixDetails(_result.Result):
    """What `fix` did."""

    fixed: list[AppliedFix]
    """The fixes, in the order applied."""
    suggestions: int
    """How many suggested fixes are left."""
    skipped: list[SkippedNote]
    """The notes whose fixes could not be applied."""


class FormattedWikilink(_result.Result):
    """The link for a name."""

    status: str
    """`resolved`, `disambiguation_needed` or `new_entity`."""
    link: str | None
    """The link, unless there are several candidates."""
    basename: str | None
    """Its target."""
    display: str
    """How it reads."""
    source: str | None
    """`alias-registry` or `vault-file`, if it is resolved."""
    candidates: list[WikilinkCandidate]
    """What an ambiguous name could mean."""


class FrictionGroup(_result.Result):
    """Records of one kind and category."""

    source: str
    """`observations`, `tensions` or `methodology`."""
    category: str | None
    """Their `category` property; null for those without one."""
    paths: list[str]
    """Their paths."""
    pattern: bool
    """Whether at least three share the category."""


class GradeTrend(_result.Result):
    """One health category over time."""

    category: str
    """The category's id."""
    status: Literal["pass", "warn", "fail", "skipped"]
    """Its grade now."""
    reason: str
    """What is found now."""
    history: list[SavedGrade]
    """Its grade in each saved report that has one, oldest first."""
    direction: str | None
    """`better`, `worse` or `same` since the last of those; null without one."""


class GraphBetweennessReport(_result.Result):
    """The notes that lie between others."""

    total: int
    """How many there are, whatever the limit."""
    notes: list[GraphRankedNote]
    """The highest first, and equals by path."""
    sampled: int | None
    """If the scores are estimates, the number of notes whose paths were followed."""
    next_step: str | None
    """What to do next, if anything."""


class GraphBridge(_result.Result):
    """A note that is the only connection between others."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""
    cut_off: int
    """How many notes would lose their way to the largest piece."""
    pieces: list[GraphPiece]
    """What its component would fall into, the largest piece first."""


class GraphBridgesReport(_result.Result):
    """The graph's articulation points, with links taken in either direction."""

    total: int
    """How many there are, whatever the limit."""
    bridges: list[GraphBridge]
    """Those that cut off most come first."""
    next_step: str | None
    """What to do next, if anything."""


class GraphClustersReport(_result.Result):
    """The graph's parts, with links taken in either direction."""

    total: int
    """How many components have two notes or more, whatever the limit."""
    components: list[GraphComponent]
    """Those components, the largest first."""
    total_isolated: int
    """How many notes have no link in or out, whatever the limit."""
    isolated: list[GraphNote]
    """Those notes, sorted by path."""
    next_step: str | None
    """What to do next, if anything."""


class GraphCommunity(_result.Result):
    """Notes that link to each other more than chance would have it."""

    id: int
    """Its number, from 1 for the vault's largest."""
    size: int
    """How many notes it has."""
    links: int
    """How many links stay within it."""
    outside_links: int
    """How many links join it to other communities."""
    key_notes: list[GraphNote]
    """Its three notes with most neighbours."""
    maps: list[str]
    """The paths of its topic maps, those with most neighbours first."""
    notes: list[str]
    """The paths of its notes, sorted."""


class GraphComponent(_result.Result):
    """Notes that links connect to each other, and to no others."""

    id: int
    """Its number, as in `graph_export`."""
    size: int
    """How many notes it has."""
    links: int
    """How many links it has."""
    total_communities: int
    """How many communities it has, whatever the limit."""
    communities: list[GraphCommunity]
    """Its communities, the largest first. Each of its notes is in one."""


class GraphDangling(_result.Result):
    """Something that notes link to, but that is not in the vault."""

    target: str
    """The name, as first written."""
    sources: list[str]
    """The paths of the notes that link to it."""


class GraphData(_result.Result):
    """The link graph."""

    nodes: list[GraphNode]
    """The notes that are not excluded, sorted by path."""
    edges: list[GraphEdge]
    """The distinct links between them, without self-links, sorted."""


class GraphEdge(_result.Result):
    """One or more links from one note to another."""

    source: str
    """The path of the note that links."""
    target: str
    """The path of the note that it reaches."""


class GraphGapsReport(_result.Result):
    """The notes whose links all lead to one place."""

    total: int
    """How many there are, whatever the limit."""
    notes: list[GraphRankedNote]
    """The highest first, and equals by path."""
    next_step: str | None
    """What to do next, if anything."""


class GraphHealthReport(_result.Result):
    """The state of the graph."""

    verdict: Literal["healthy", "needs-attention", "fragmented"]
    """The overall grade."""
    notes: int
    """How many notes there are, maps included."""
    links: int
    """How many distinct links join them."""
    density: float
    """The links as a share of all that there could be: links ÷ (notes × (notes − 1))."""
    density_reading: str
    """What that density means, in a few words."""
    components: int
    """How many connected components there are, lone notes included."""
    largest_component: int
    """How many notes the largest has."""
    coverage: float | None
    """The share of the ordinary knowledge notes that a topic map links to; null without maps or such
    notes.
    """
    note_word: str
    """The vault's word for a note."""
    map_word: str
    """The vault's word for a topic map."""
    total_maps: int
    """How many topic maps there are, whatever the limit."""
    maps: list[GraphMapSize]
    """The maps: those of a wrong size first, and then the largest."""
    total_orphans: int
    """How many notes nothing links to, whatever the limit."""
    orphans: list[GraphNote]
    """Those notes, sorted by path."""
    total_dangling: int
    """How many missing notes and files are linked to, whatever the limit."""
    dangling: list[GraphDangling]
    """Those, the most wanted first."""
    next_step: str | None
    """What to do next, if anything."""


class GraphHubsReport(_result.Result):
    """The notes that matter most, by four measures."""

    pagerank: GraphRanking
    """Every note, by PageRank."""
    authorities: GraphRanking
    """The notes that others link to, by how many do."""
    hubs: GraphRanking
    """The notes that link to others, by how many."""
    synthesisers: GraphRanking
    """The notes in the top quarter for links both in and out, by the product of the two. Maps are left
    out.
    """
    next_step: str | None
    """What to do next, if anything."""


class GraphMapSize(_result.Result):
    """A topic map's size."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""
    members: int
    """How many notes it lists, or is linked or named by."""
    verdict: Literal["small", "fine", "large", "oversized"]
    """Whether that is too few or too many."""


class GraphNode(_result.Result):
    """A note, and its place in the graph."""

    path: str
    """Its path."""
    in_degree: int
    """How many notes link to it."""
    out_degree: int
    """How many notes it links to."""
    pagerank: float
    """Its PageRank, with damping 0.85. All sum to 1."""
    component: int
    """The number of its connected component, from 1 for the largest."""
    bridge: bool
    """Whether its component would fall apart without it."""


class GraphNote(_result.Result):
    """A note, as the graph operations name it. Secrets are redacted."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""


class GraphPathNote(_result.Result):
    """A note on a path."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""
    backwards: bool
    """Whether it is reached against a link: it links to the note before, which does not link to it."""


class GraphPathReport(_result.Result):
    """A chain of links."""

    length: int | None
    """How many links it has; null if the two notes are not connected."""
    directed: bool
    """Whether there is a chain, and it follows every link forwards."""
    notes: list[GraphPathNote]
    """Its notes, with both ends; none if the two are not connected."""
    next_step: str | None
    """What to do next, if anything."""


class GraphPiece(_result.Result):
    """Notes that would stay connected to each other."""

    size: int
    """How many there are."""
    sample: list[str]
    """The paths of up to ten of them."""


class GraphRankedNote(_result.Result):
    """A note in a ranking."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""
    score: float
    """The measure that it is ranked by."""
    in_degree: int
    """How many notes link to it."""
    out_degree: int
    """How many notes it links to."""


class GraphRanking(_result.Result):
    """Notes in order of one measure."""

    total: int
    """How many there are, whatever the limit."""
    notes: list[GraphRankedNote]
    """The highest first, and equals by path."""


class GraphSiblingPair(_result.Result):
    """Two notes of a map with no link between them."""

    notes: list[GraphNote]
    """The two, sorted by path."""
    shared_neighbours: list[str]
    """The paths of the notes, other than maps, that both are linked with."""
    shared_words: list[str]
    """The words that their titles and descriptions share."""
    score: float
    """Each thing shared adds 1 ÷ the number of notes that have it."""


class GraphSiblingsReport(_result.Result):
    """The unlinked pairs among a map's notes."""

    map: GraphNote
    """The map."""
    members: int
    """How many notes it lists, or is linked or named by."""
    unlinked: int
    """How many pairs of them have no link."""
    total: int
    """How many of those are ranked, whatever the limit. With up to 50 members that is all of them; with
    more, the pairs that share something and are among the ten best of either note.
    """
    pairs: list[GraphSiblingPair]
    """Those pairs, the best first."""
    next_step: str | None
    """What to do next, if anything."""


class GraphText(_result.Result):
    """The link graph in another language."""

    text: str
    """The whole document."""


class GraphTree(_result.Result):
    """The notes within reach of one. Each stands once, at its least depth."""

    depth: int
    """How many links were followed at most."""
    reached: int
    """How many other notes were reached, whatever the limit."""
    notes: list[GraphTreeNote]
    """The tree, from its root, with each note followed by what is under it."""
    total_ends: int
    """How many of the notes reached lead no further, whatever the limit."""
    ends: list[str]
    """Their paths, the nearest first: dead ends going forward, and entry points going backward."""
    total_cycles: int
    """How many links close a cycle, whatever the limit."""
    cycles: list[GraphEdge]
    """Those links, each between a note and one above it in the tree."""
    next_step: str | None
    """What to do next, if anything."""


class GraphTreeNote(_result.Result):
    """A note in a tree."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description, cut to 300 characters."""
    depth: int
    """How many links it is from the root."""
    parent: str | None
    """The path of the note above it; null for the root."""
    children: int
    """How many notes are directly under it, whatever the limit."""


class GraphTriangle(_result.Result):
    """Two notes with a common parent, and no link between them."""

    notes: list[GraphNote]
    """The two, sorted by path."""
    parents: list[str]
    """The paths of the notes that link to both."""
    score: float
    """Each parent adds 1 ÷ the number of notes that it links to."""


class GraphTrianglesReport(_result.Result):
    """Open triangles. Topic maps take no part, and a note that links to more than 50 others is no parent."""

    open_pairs: int
    """How many open pairs there are."""
    total: int
    """How many of them are among the ten best of either note, whatever the limit."""
    triangles: list[GraphTriangle]
    """Those pairs, the best first."""
    next_step: str | None
    """What to do next, if anything."""


class HeadingInfo(_result.Result):
    """One heading."""

    level: int
    """From 1 to 6."""
    text: str
    """Its text, as written."""
    line: int
    """Its line, from 1."""


class HealthPage(_result.Result):
    """A vault's health as a web page."""

    html: str
    """The whole page."""
    summary: HealthSummary
    """The totals of the report in it."""


class HealthReport(_result.Result):
    """A vault's health."""

    root: str | None
    """The vault's folder; null for a vault in memory."""
    layout: str
    """The layout in use."""
    mode: Literal["quick", "full", "three-space"]
    """Which categories were run."""
    date: str
    """The day, as YYYY-MM-DD."""
    summary: HealthSummary
    """The totals."""
    categories: list[Category]
    """The mode's categories, in a fixed order."""
    signals: list[Signal]
    """Counts that may call for maintenance."""
    actions: list[Action]
    """Up to three things to do, most valuable first."""
    notices: list[str] | None
    """Remarks on the run, such as that git's history could not be read."""


class HealthSummary(_result.Result):
    """The totals of a health report."""

    notes: int
    """Notes checked."""
    maps: int
    """Topic maps among them."""
    inbox: int
    """Items in the inbox."""
    fail: int
    """Categories that fail."""
    warn: int
    """Categories that warn."""
    pass_: int
    """Categories that pass."""
    skipped: int
    """Categories that do not apply."""


class HistoryEntry(_result.Result):
    """One change in the journal."""

    id: int
    """Its number."""
    time: str
    """When it was made, in ISO 8601."""
    title: str
    """What it was."""
    changed: list[str]
    """The paths that it touched."""
    interrupted: bool
    """Whether it was cut short. `undo`, or the next change, rolls it back."""


class HistoryReport(_result.Result):
    """The changes that can be undone."""

    changes: list[HistoryEntry]
    """Newest first."""
    total: int
    """How many there are, whatever the limit."""


class InferredSchema(_result.Result):
    """Drafted schemas."""

    schemas: dict[str, Any]
    """The value for `schemas` in `vaultmd.yaml`."""
    yaml: str
    """The same as YAML, with a comment on how many notes have each field."""


class Ingested(_result.Result):
    """What was captured."""

    id: str
    """Its id."""
    path: str
    """Its path."""
    links: list[ZtlctlLink]
    """The links that were added automatically, best first."""
    problems: list[Diagnostic]
    """What `check` finds in it."""
    same_text_as: str | None
    """The path of a reference that was already made from the same text."""
    read_as: str | None
    """The encoding that the file was taken to have, if it was read from the vault and is not UTF-8."""


class InitDetails(_result.Result):
    """What `init` left alone."""

    kept: list[str]
    """The skills that were edited after they were installed, and so are not replaced."""


class InstalledSkill(_result.Result):
    """One skill."""

    name: str
    """The name of its folder."""
    path: str
    """Its file."""
    version: str | None
    """From its frontmatter, or else from `generation-manifest.yaml`."""
    generated_from: str | None
    """What generated it."""
    changes: Literal["unchanged", "edited", "uncommitted", "unknown"]
    """Whether it has been changed here."""
    outdated: bool
    """Whether it is one of ours, and this release has another text for it."""
    placeholders: list[str]
    """The distinct placeholders left in it, such as `{vocabulary.notes}`."""


class KnowledgeAuditReport(_result.Result):
    """How a file of instructions rates."""

    path: str
    """The file."""
    rating: str
    """The first that fits of `risky`, `incomplete`, `noisy` and `good`."""
    points: int
    """How many of the ten standard sections it has."""
    missing_sections: list[str]
    """Those that it lacks."""
    lines: int
    """Its length."""
    directives: int
    """The lines with DO NOT, NEVER, ALWAYS or MUST."""
    references: int
    """How many different paths it names in code spans and tables."""
    broken_references: list[str]
    """Those that do not exist."""
    missing_governance: list[str]
    """What it does not speak of, among `capture`, `confidence` and `single source of truth`."""
    risks: list[KnowledgeRisk]
    """What should not stand in it."""


class KnowledgeCandidate(_result.Result):
    """A step that a file may be ready for."""

    path: str
    """The file."""
    step: str
    """`verified`, `pattern`, `crystallized`, `instructions`, `skill`, `retire` or `spot-check`."""
    evidence: str
    """Why."""
    command: str | None
    """The command that takes the step, with what only you can say in capitals. A skill has none."""


class KnowledgeEntry(_result.Result):
    """An entry that waits in the inbox."""

    id: str
    """What `knowledge absorb` knows it by. It holds as long as the entry's words do."""
    path: str
    """Its file."""
    date: str | None
    """The day in its heading."""
    context: str
    """The rest of its heading."""
    text: str
    """The Markdown below the heading."""
    markers: list[str]
    """Its markers, such as `DOMAIN-FIX` for an entry that corrects a domain file."""


class KnowledgeEvolution(_result.Result):
    """What is left to judge after the upkeep."""

    score_before: int
    """The health score before the upkeep."""
    score: int
    """The health score after it."""
    manifest: str
    """The manifest as it was found: `sound`, `incomplete`, `missing` or `corrupt`."""
    themes: list[KnowledgeTheme]
    """The groups of inbox entries, largest first."""
    other_entries: list[KnowledgeEntry]
    """The entries that are in no group."""
    skill_feedback: list[KnowledgeEntry]
    """The entries on the way of working, which are in no group and stay in the inbox. Faults come before
    ideas.
    """
    stale: list[StaleKnowledge]
    """The files whose code has changed since they were verified."""
    spot_checks: list[KnowledgeCandidate]
    """The files that were verified longest ago."""
    conflicts: list[str]
    """The open conflicts."""
    candidates: list[KnowledgeCandidate]
    """The files that may be ready to be promoted or retired."""
    skipped: list[SkippedNote]
    """The files that need a look, since they could not be brought up to date."""


class KnowledgeHealthReport(_result.Result):
    """The state of a project's knowledge."""

    mode: Literal["quick", "full"]
    """How much was looked at."""
    score: int | None
    """From 0 to 100; null in quick mode."""
    rating: str | None
    """`healthy`, `needs-attention`, `degrading` or `critical`."""
    metrics: list[KnowledgeMetric]
    """The parts of the score."""
    manifest: str
    """The manifest as it was found: `sound`, `incomplete`, `missing` or `corrupt`."""
    inbox_count: int
    """The entries that wait in the inbox."""
    inbox_oldest: str | None
    """The day of the oldest of them."""
    days_since_evolution: int | None
    """Null if the knowledge has never been evolved."""
    evolution_due: bool
    """Whether too many entries wait, or too many days have passed."""
    confidence: dict[str, int]
    """How many files have each level of confidence."""
    stale: list[StaleKnowledge]
    """The files that are stale now. Empty in quick mode."""
    flagged: list[str]
    """The files that the manifest flags as stale."""
    conflicts: list[str]
    """The open conflicts: first the manifest's, in its order, and then the domain files'."""
    coverage_gaps: list[str]
    """The folders whose code has changed in the last 30 days, outside every scope. Empty in quick mode."""
    archive_health: int | None
    """The percentage of retired files that say why; null if there are none."""
    diagnostics: list[Diagnostic]
    """The findings in the knowledge and in `AGENTS.md`. In quick mode, only whether the two are connected."""
    actions: list[str]
    """Up to three things to do, most pressing first."""


class KnowledgeInitDetails(_result.Result):
    """What there is to start the first domain files from."""

    project: str
    """`empty`, or `existing` if the project has code or build files."""
    build_files: list[str]
    """The build files at its root."""
    code_folders: dict[str, int]
    """How many files of code each folder holds, down to the second level."""
    skipped: list[SkippedNote]
    """The files that were left as they are, though they lack something."""


class KnowledgeMetric(_result.Result):
    """One part of the score."""

    name: str
    """`inbox_pressure`, `staleness_ratio`, `confidence_distribution`, `conflict_count`, `coverage_gaps` or
    `compression_opportunity`.
    """
    measured: str
    """What was measured, in words."""
    subscore: float
    """From 0 to 100."""
    weight: float
    """Its share of the score."""


class KnowledgeRisk(_result.Result):
    """A line that should not be in a file which every agent reads. Its text is not repeated."""

    line: int
    """The line, from 1."""
    kind: str
    """`secret`, `machine path`, `internal address` or `destructive command`."""


class KnowledgeTheme(_result.Result):
    """Three or more entries that seem to be about one thing."""

    entries: list[KnowledgeEntry]
    """The entries."""
    shared_words: list[str]
    """The words that do most to make them alike."""
    files: list[str]
    """The project's files that they cite."""
    recurring: bool
    """Whether it came up on three or more days, and so may call for a procedure or a fix at the root."""
    domain: str | None
    """The domain file whose scope best covers those files."""
    command: str
    """The command that absorbs them there, or into a new domain."""


class LinkInfo(_result.Result):
    """One internal link."""

    source: str
    """The note or canvas that holds it."""
    line: int
    """Its line, from 1."""
    column: int
    """Its first character, from 1."""
    range: TextRange
    """Its extent as offsets."""
    target: str
    """What it names, with any `#heading`, unescaped."""
    embed: bool
    """Whether it starts with `!`, or is a canvas card."""
    status: Literal["ok", "missing-note", "missing-heading", "missing-block"]
    """Whether it works."""
    resolved: str | None
    """The path that it reaches, even if the heading or block is missing."""


class LinksReport(_result.Result):
    """A list of links."""

    links: list[LinkInfo]
    """Sorted by source and position."""


class MemoryConsolidateDetails(_result.Result):
    """What a consolidation did, and what it leaves to decide."""

    archived: list[str]
    """The daily logs that took what `TODAY.md` held."""
    new_keys: list[str]
    """The keys that the registry gained."""
    removed_keys: list[str]
    """The obsolete keys whose entries moved to the archive."""
    retired: list[ArchivedNote]
    """The old logs that moved to the archive."""
    kept: list[SkippedNote]
    """The old logs that stay, and why."""
    logs_to_read: list[str]
    """The logs since the last consolidation, whose untagged lines may be worth keeping too."""
    promotions: list[MemoryPromotion]
    """The keys that no note keeps yet."""
    reviews: list[MemoryReview]
    """Whatever else needs judgement."""
    self_assessment: dict[str, bool]
    """Whether the memory, as this leaves it, meets each criterion."""
    reports: list[str]
    """The reports written: none if there was nothing to do."""


class MemoryMatch(_result.Result):
    """A note or key that is like another."""

    name: str
    """The note's path, or the key."""
    score: float
    """From 0 for no word in common to 1 for the same words."""
    text: str | None
    """What the key says."""


class MemoryPromoteDetails(_result.Result):
    """What was promoted."""

    path: str
    """The note that keeps it."""
    action: Literal["add", "update", "noop"]
    """What became of the note."""


class MemoryPromotion(_result.Result):
    """A key that waits for `memory promote` or `memory obsolete`."""

    key: str
    """The key."""
    text: str
    """Its entry, with secrets redacted."""
    path: str | None
    """The log that holds it; none if only the registry does."""
    line: int | None
    """Its line there."""
    similar: list[MemoryMatch]
    """The notes that are most like it, and so may be its place or hold it already."""
    may_supersede: list[MemoryMatch]
    """Earlier active keys in much the same words, which it may repeat or contradict."""


class MemoryRememberDetails(_result.Result):
    """What was remembered."""

    key: str
    """The new key, such as `MEM-7`."""


class MemoryReview(_result.Result):
    """Something to look at."""

    kind: str
    """`stale`, `oversized`, `mistake`, `obsolete`, `reused`, `summary` or `heartbeat`."""
    path: str
    """The file."""
    line: int | None
    """The line, unless it is about the whole file."""
    reason: str
    """What was found, and what to do."""
    active_keys: list[str]
    """The active keys of a stale note, which must be promoted elsewhere or made obsolete before it may go."""
    similar: list[MemoryMatch]
    """The notes that a stale one might be merged with."""
    command: str | None
    """A command that applies one of the choices."""


class Mention(_result.Result):
    """A note's name that could be a link."""

    source: str
    """The path of the note that it stands in."""
    line: int
    """Its line, from 1."""
    column: int
    """Its column, from 1."""
    target: str
    """The path of the note that it names."""
    text: str
    """The name as it is written."""
    snippet: str
    """The text around it, with secrets redacted."""
    edit: TextEdit
    """The edit to `source` that makes it a link."""


class MentionsReport(_result.Result):
    """The unlinked mentions that were found."""

    mentions: list[Mention]
    """In order of path and position."""
    total: int
    """How many there are without the limit."""


class MergeDetails(_result.Result):
    """What `merge` did."""

    from_: str
    """The path of the note that went."""
    into: str
    """The note that stays."""
    trashed: str
    """The first note's path in the trash."""
    links: int
    """How many links were rewritten."""
    conflicts: list[str]
    """The properties in which the two differed. The first note's values stand in a callout above its text."""


class MoveDetails(_result.Result):
    """What a move did."""

    from_: str
    """The old path."""
    to: str
    """The new path."""
    links: int
    """How many links were rewritten."""
    skipped: list[SkippedNote]
    """Files that could not be read, or that name the old path in something that is not quite a link."""


class NewNoteDetails(_result.Result):
    """What `new` made."""

    path: str
    """The note."""
    template: str | None
    """The template used, if any."""
    problems: list[Diagnostic]
    """What `check` finds in the note, and what is wrong with its name."""


class NextReport(_result.Result):
    """What to do next, and why."""

    recommendation: Recommendation
    """The one thing to do."""
    after_that: Recommendation | None
    """The second best."""
    passed_over: list[Recommendation]
    """What ranks higher, but was recommended in one of the last two recorded runs."""
    notes: int
    """How many notes the vault has."""
    signals: list[NextSignal]
    """Everything that was measured, whether or not it calls for work."""
    maintenance: list[str]
    """The changes that bring the queue's maintenance tasks in line with the signals. Only recording makes
    them.
    """
    notices: list[str]
    """Things to know, such as a queue that cannot be read."""


class NextSignal(_result.Result):
    """One measure of the vault."""

    id: str
    """The key of its condition, such as `orphan_notes`."""
    value: float
    """A count, a number of days or an average."""
    threshold: float
    """What the value is held against."""
    triggered: bool
    """Whether it calls for work."""
    priority: Literal["task", "session", "multi_session", "slow", "idle"]
    """How soon it then does."""
    summary: str
    """The value in words."""


class NoDetails(_result.Result):
    """The details of a change that has none."""


class NoteBlock(_result.Result):
    """A paragraph, list, table or other block."""

    kind: Literal[
        "heading",
        "paragraph",
        "list",
        "list-item",
        "table",
        "table-row",
        "table-cell",
        "quote",
        "callout",
        "code",
        "math",
        "html",
        "comment",
        "footnote",
        "link-definition",
        "rule",
    ]
    """What it is."""
    parent: int | None
    """The index, among the note's blocks, of the one that holds it."""
    id: str | None
    """The id by which a link reaches it, without the `^`."""
    language: str | None
    """The language of fenced code."""
    callout: str | None
    """The type of a callout, in lower case."""
    line: int
    """Its first line, from 1."""
    range: TextRange
    """From its first mark to its last character that is not blank."""
    content_range: TextRange | None
    """Of code, the lines between the fences."""


class NoteContent(_result.Result):
    """What a note says."""

    path: str
    """Its path."""
    frontmatter: dict[str, Any]
    """Its properties, in the order written."""
    body: str
    """The text after the frontmatter. If that is invalid, the whole text, so that none of it is hidden."""
    has_frontmatter: bool
    """Whether it starts with a frontmatter block."""
    problem: str | None
    """Why the frontmatter is invalid, if it is."""
    redacted: bool
    """Whether `[REDACTED]` stands for a secret here, so that this text must not be written back."""


class NoteHeading(_result.Result):
    """A heading."""

    level: int
    """From 1 to 6."""
    text: str
    """Its text as written, without the marks that make it a heading."""
    line: int
    """Its line, from 1."""
    range: TextRange
    """Where `text` stands."""


class NoteInfo(_result.Result):
    """What a note holds."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    properties: dict[str, Any]
    """Its frontmatter, with secrets redacted."""
    tags: list[str]
    """From the frontmatter and the body, without `#`."""
    aliases: list[str]
    """Its aliases."""
    headings: list[HeadingInfo]
    """Its headings."""
    blocks: list[str]
    """Its block ids, without `^`."""
    links: list[LinkInfo]
    """Its internal links."""
    backlinks: list[str]
    """The paths of the other notes and canvases that link to it."""


class NoteLink(_result.Result):
    """An internal link, and what it reaches."""

    target: str
    """What it names, with any `#heading`, unescaped."""
    fragment: str | None
    """What follows the first `#`: a heading, or `^` and a block's id."""
    embed: bool
    """Whether it starts with `!`."""
    property: str | None
    """The property that holds it, if it is in the frontmatter."""
    status: Literal["ok", "missing-note", "missing-heading", "missing-block"]
    """Whether it works."""
    resolved: str | None
    """The path that it reaches, even if the heading or block is missing."""
    line: int
    """Its line, from 1."""
    range: TextRange
    """The whole link, with any `!`."""
    path_range: TextRange
    """The name or path within it, without the fragment or label. Empty in a link to the note itself."""


class NoteProperty(_result.Result):
    """A property, and its value as each type that it can be read as."""

    key: str
    """Its name, as the note spells it."""
    value: Any
    """Its value, as YAML reads it."""
    text: str | None
    """A single value as text, so that the title `2024` is one too."""
    number: float | None
    """A number, quoted or not."""
    boolean: bool | None
    """`true` or `false`, quoted or not."""
    date: datetime.date | None
    """The day that it names, in any usual form. One that could mean two days names none."""
    moment: datetime.datetime | None
    """The same as a moment. A time without a zone is local, and a bare day starts at midnight."""
    items: list[str]
    """The items of a list as text, without blank ones. A single value is a list of one."""
    line: int
    """The line of its key, from 1."""
    range: TextRange
    """Its value as written, with any quotes."""


class NoteSection(_result.Result):
    """A heading and what stands under it, up to the next heading of the same or a higher rank."""

    level: int
    """The heading's level, from 1 to 6."""
    title: str
    """The heading's text, as written."""
    line: int
    """The heading's line, from 1."""
    range: TextRange
    """Whole lines, the heading's first."""
    content_range: TextRange
    """The same, from the line after the heading."""


class NoteTask(_result.Result):
    """A list item with a checkbox."""

    text: str
    """What follows the checkbox, without any list within the item."""
    mark: str
    """The character between the brackets."""
    checked: bool
    """Whether that is anything but a space, which is how Obsidian tells."""
    depth: int
    """How many list items hold it."""
    line: int
    """Its first line, from 1."""
    range: TextRange
    """The whole item, with all that is nested in it."""
    text_range: TextRange
    """Where `text` stands."""
    mark_range: TextRange
    """Where `mark` stands."""


class NoteText(_result.Result):
    """A note, or a part of one."""

    path: str
    """The note."""
    text: str
    """As written, but for secrets. A block comes without the indentation of those around it."""
    hash: str
    """The SHA-256 of the whole file."""
    line: int
    """Its first line, from 1."""
    end_line: int
    """Its last line."""
    redacted: bool
    """Whether `[REDACTED]` stands for a secret in it."""


class OpenStep(_result.Result):
    """A step that is left to a reader."""

    id: str
    """Its name, such as `prediction`."""
    question: str
    """What to judge."""


class PacketItem(_result.Result):
    """A note on a packet's topic."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    id: str | None
    """Its id."""
    type: str | None
    """Its type."""
    status: str | None
    """Its status."""
    description: str | None
    """Its description, cut to 300 characters."""
    score: float
    """`0.5 × keywords + 0.3 × scope + 0.2 × mode`."""
    signals: dict[str, float]
    """Those signals, each from 0 to 1: how well its words match, whether it is filed under the topic, and
    how well it suits the mode.
    """
    excerpt: str
    """The passage that fits best."""
    provenance: dict[str, str]
    """Where it says that it came from: its `url`, `source`, `source_bundle_path` and `session`."""


class PacketLink(_result.Result):
    """A link, with its type."""

    source: str
    """The path of the note that holds it."""
    relation: str
    """Its type."""
    target: str
    """The path that it reaches."""


class QueryCount(_result.Result):
    """How many notes have one value. Each item of a list is a value."""

    value: str | None
    """As the first note to have it spells it; null for the notes that have none."""
    count: int
    """The number of notes."""


class QueryReport(_result.Result):
    """The notes that a query chose."""

    fields: list[str]
    """The fields given of each note, or the one that was counted."""
    results: list[QueryRow]
    """The notes, by path unless sorted. Empty if they were counted."""
    counts: list[QueryCount] | None
    """If a count was asked for, each value, commonest first."""
    total: int
    """How many notes pass the filter."""
    notices: list[str]
    """What may have kept a note from being found."""


class QueryRow(_result.Result):
    """One note that a query chose."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    values: dict[str, Any]
    """Each field's value, with secrets redacted; null if it has none."""


class QueueBatch(_result.Result):
    """The tasks that came from one source."""

    name: str
    """Its name."""
    pending: int
    """How many are pending. With none, it can be archived."""
    done: int
    """How many are done."""


class QueueReport(_result.Result):
    """What is in the queue."""

    path: str | None
    """The queue's file; null if there is none yet."""
    schema_version: int | None
    """The version that it states."""
    tasks: list[QueueTask]
    """The tasks asked for."""
    total: int
    """How many those are without the limit."""
    pending: int
    """Pending tasks in the whole queue."""
    done: int
    """Tasks in the whole queue that are done or archived."""
    phases: dict[str, int]
    """How many pending tasks wait in each phase."""
    batches: list[QueueBatch]
    """The batches that are not archived, by name."""
    notices: list[str]
    """Things to know, such as a second queue file that is not used."""


class QueueTask(_result.Result):
    """One task."""

    id: str
    """Its id."""
    type: str
    """`extract`, `claim`, `enrichment`, `maintenance`, or a type of the vault's own."""
    status: str
    """As the queue states it, usually `pending`, `done` or `archived`."""
    phase: str | None
    """The phase that it waits in, or its type if it has no phases; null once it is done."""
    completed_phases: list[str]
    """The phases behind it."""
    batch: str | None
    """Its batch."""
    target: str | None
    """The claim, the note to enrich, the source to extract from, or what needs maintenance."""
    file: str | None
    """The path of its task file, if that exists."""
    note: str | None
    """The path of its note, if that exists."""
    created: str | None
    """When it was made."""


class QueuedTasks(_result.Result):
    """The tasks that a change added or moved on."""

    tasks: list[QueueTask]
    """As they are afterwards."""


class ReadReport(_result.Result):
    """What was read."""

    path: str
    """The note."""
    text: str
    """As written, but for secrets. A block comes without the indentation of those around it."""
    hash: str
    """The SHA-256 of the whole file."""
    line: int
    """Its first line, from 1."""
    end_line: int
    """Its last line."""
    redacted: bool
    """Whether `[REDACTED]` stands for a secret in it."""
    also: list[NoteText]
    """The others, in the order given."""


class RecalledSession(_result.Result):
    """A work log that was found."""

    id: str
    """Its id, such as `LOG-0001`."""
    path: str
    """Its path."""
    topic: str
    """What the work is about."""
    status: str
    """`open` or `closed`."""
    started: str | None
    """When it was started."""
    closed: str | None
    """When it was closed."""
    summary: str | None
    """What was said of it on closing."""
    entries: list[WorkLogEntry]
    """Its entries: all, unless it was found only by some of them."""
    cost: int
    """The cost of all its entries."""
    items: list[str]
    """The paths of the items that were created while it was open."""


class Recommendation(_result.Result):
    """Something to do."""

    action: str
    """The vault's own agent command for it, else a shell command, else a task in words."""
    command: str | None
    """A shell command that gives the evidence, or starts the work."""
    reason: str
    """Why, and what gets worse if it waits."""
    priority: Literal["task", "session", "multi_session", "slow", "idle"]
    """How soon."""
    signal: str | None
    """The id of the signal behind it."""


class RemoveDetails(_result.Result):
    """Where a removed file went."""

    from_: str
    """Its old path."""
    to: str
    """Its path in the trash."""


class ReplaceDetails(_result.Result):
    """What `replace` did."""

    path: str
    """The note."""
    replaced: int
    """How many places were replaced."""
    hash: str
    """The note's hash afterwards, for the next `if_hash`."""


class RuleInfo(_result.Result):
    """One rule."""

    name: str
    """Its name."""
    summary: str
    """What it reports, in one line."""
    manual: str
    """The rest of its manual page, in Markdown."""
    severity: Literal["info", "warning", "error"]
    """The usual severity of its findings."""
    enabled: bool
    """Whether it is on in this vault."""
    scope: str
    """When it runs: `note` always, `vault` when a folder is checked, `health` only in `health`."""


class RulesReport(_result.Result):
    """The rules, as configured in a vault."""

    layout: str
    """The layout in use."""
    rules: list[RuleInfo]
    """The rules."""


class SavedGrade(_result.Result):
    """A grade in a saved report."""

    path: str
    """The report."""
    date: str
    """Its day, as YYYY-MM-DD."""
    status: Literal["pass", "warn", "fail", "skipped"]
    """The grade."""
    findings: int | None
    """How many findings there were; null in a report that was written freehand."""


class SavedHealth(_result.Result):
    """A health report, and where it is kept."""

    root: str | None
    """The vault's folder; null for a vault in memory."""
    layout: str
    """The layout in use."""
    mode: Literal["quick", "full", "three-space"]
    """Which categories were run."""
    date: str
    """The day, as YYYY-MM-DD."""
    summary: HealthSummary
    """The totals."""
    categories: list[Category]
    """The mode's categories, in a fixed order."""
    signals: list[Signal]
    """Counts that may call for maintenance."""
    actions: list[Action]
    """Up to three things to do, most valuable first."""
    notices: list[str] | None
    """Remarks on the run, such as that git's history could not be read."""
    saved: str
    """The new note's path."""


class SearchHit(_result.Result):
    """One note that a search found."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    score: float
    """Higher is better. Scores compare only within one search."""
    snippet: str
    """The line or so that fits best, with secrets redacted."""
    highlights: list[TextRange]
    """Where in the snippet the query's words stand."""
    line: int | None
    """The line of the snippet's first match, or of its start if only its meaning fits."""
    passage: str
    """The part that fits best, as written but for secrets. At most 130 words."""
    heading: str | None
    """The heading that the passage stands under."""
    lines: str | None
    """The passage's lines as `read` takes them, such as `10..14`. A canvas has none."""


class SearchReport(_result.Result):
    """The notes that a search found."""

    results: list[SearchHit]
    """Best first."""
    total: int
    """How many there are without the limit."""
    method: Literal["keywords", "hybrid"]
    """Whether a model's vectors were used."""
    notices: list[str]
    """What may have kept a note from being found."""


class SeedDetails(_result.Result):
    """What `queue seed` did."""

    seeded: list[SeededSource]
    """The new batches."""
    skipped: list[SkippedNote]
    """The duplicates that were left in the inbox."""


class SeededSource(_result.Result):
    """A new batch."""

    batch: str
    """Its name, which is also the id of its extraction task."""
    original_path: str
    """Where the source was."""
    source: str
    """Where it is now."""
    lines: int | None
    """How many lines it has; null if it is not text."""
    archive_folder: str
    """The folder that will hold the finished batch."""
    task_file: str
    """The extraction's task file."""
    next_claim_start: int
    """The lowest number that its claims can get."""


class SessionClosed(_result.Result):
    """What closing did."""

    session_id: str
    """The log's id."""
    status: str
    """`closed`."""
    reweave_count: int
    """How many links the notes and references of this log got."""
    orphan_count: int
    """How many that linked to nothing got a link from the sweep."""
    orphans_left: int
    """How many orphans were past `ztlctl.session.orphan_limit`, and were not looked at."""
    integrity_issues: int | None
    """How many errors `check` finds afterwards; null if that step is turned off."""
    links: list[ZtlctlLink]
    """Every link that was added."""
    skipped: list[SkippedNote]
    """The notes that could not take their links."""
    problems: list[Diagnostic]
    """Those errors. They do not keep the log from closing."""


class SessionCostReport(_result.Result):
    """What the work has cost."""

    session_id: str
    """The log's id."""
    entries: int
    """How many entries it has."""
    cost: int
    """The sum of their costs."""
    remaining: int | None
    """What is left of the budget, if one was given; negative if it is overspent."""


class SessionDetails(_result.Result):
    """The work log that was written to."""

    session_id: str
    """Its id."""
    path: str
    """Its path."""


class SessionRecallReport(_result.Result):
    """The work logs that were found."""

    sessions: list[RecalledSession]
    """Those that hold most of the query's words first, and then the latest."""
    total: int
    """How many there are without the limit."""


class Signal(_result.Result):
    """A count, and the threshold at which it calls for work."""

    id: str
    """What is counted, such as `inbox` or `broken-links`."""
    count: int
    """How many there are."""
    threshold: int
    """How many it takes."""
    triggered: bool
    """Whether there are that many."""
    advice: str
    """What to do then."""


class SimilarNote(_result.Result):
    """One note that is like a text."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description."""
    score: float
    """The highest of the signals of words: 0 for none in common, 1 for the same. `meaning` raises it
    towards 1.
    """
    signals: dict[str, float]
    """How like the text its `title`, its `description` and its whole `text` are; with a model, also its
    `meaning`.
    """
    shared_words: list[str]
    """The words that do most to make them alike."""


class SimilarReport(_result.Result):
    """The notes that are like a text."""

    results: list[SimilarNote]
    """Most alike first, but sources, templates, the archive and working files last."""
    total: int
    """How many there are without the limit."""
    method: Literal["keywords", "hybrid"]
    """Whether a model's vectors were used."""
    notices: list[str]
    """What may have kept a note from being found."""


class SkippedNote(_result.Result):
    """A note that a change to many has left as it is."""

    path: str
    """The note."""
    reason: str
    """Why."""


class StaleKnowledge(_result.Result):
    """A file that was verified long ago, and whose code has changed since."""

    path: str
    """The file."""
    confidence: Literal["observed", "verified", "canonical"]
    """How far it claims to be trusted."""
    last_verified: str
    """The day it was last verified."""
    days: int
    """The days since."""
    allowed_days: int
    """The days that it was allowed."""
    changed_files: list[str]
    """What in its scope has changed or gone since."""


class StatsReport(_result.Result):
    """A vault in numbers. They cover the folders of notes, and quotients are rounded down."""

    notes_word: str
    """The vault's word for its notes."""
    maps_word: str
    """The vault's word for its topic maps."""
    notes: int
    """Notes that are not topic maps."""
    maps: int
    """Topic maps."""
    links: int
    """Internal links in both, with repeats."""
    average_links: float
    """Links for each note."""
    density: float
    """Links for each ordered pair of notes."""
    orphans: int
    """Notes that nothing links to."""
    dangling: int
    """Distinct targets that links name and do not reach."""
    topics: int
    """Distinct notes that are named as a topic."""
    coverage_percent: int
    """The percentage of notes that a map lists."""
    compliance_percent: int
    """The percentage of notes and maps that have a description."""
    inbox: int
    """Items in the inbox."""
    processed_percent: int
    """Notes, as a percentage of notes and inbox items."""
    new_notes: int
    """Notes and maps made in the last seven days."""
    new_links: int
    """The links in those."""
    pending_tasks: int
    """Pending tasks in the queue."""
    done_tasks: int
    """Tasks that are done or archived."""
    observations: int
    """Pending observations."""
    tensions: int
    """Open tensions."""
    methodology: int
    """Methodology notes."""
    sessions: int
    """Sessions that have not been mined."""
    remarks: list[str]
    """What stands out."""


class Step(_result.Result):
    """One step of a [`Plan`]. A `hash` is the SHA-256 of the bytes that the step expects to find."""

    kind: Literal["create", "edit", "move", "remove"]
    path: str | None
    text: str | None
    """Its text."""
    hash: str | None
    edits: list[TextEdit] | None
    """In order, and not overlapping."""
    encoding: str | None
    """The code page that the file was read in, if it is not Unicode."""
    from_: str | None
    """Its present path."""
    to: str | None
    """Its new path."""


class SuggestReport(_result.Result):
    """What is suggested."""

    note: str | None
    """The path of the note that the links are for, if one was given."""
    suggestions: list[Suggestion]
    """Best first."""
    total: int
    """How many there are without the limit."""
    method: Literal["keywords", "hybrid"]
    """Whether a model's vectors were used."""


class Suggestion(_result.Result):
    """A note to link to, or one that needs attention."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description."""
    score: float
    """The weighted mean of the signals, from 0 to 1."""
    signals: dict[str, float]
    """Each signal, from 0 to 1, before its weight."""
    evidence: list[str]
    """The reasons, in words."""
    link: str | None
    """A link to it, ready to be inserted in the body of the note that was given."""
    mention: Mention | None
    """Where that note first names it without a link."""


class Summary(_result.Result):
    """The totals of a check."""

    notes: int
    """Notes checked."""
    errors: int
    """Findings that are errors."""
    warnings: int
    """Findings that are warnings."""
    infos: int
    """Findings that are information."""
    baselined: int
    """Findings left out because a baseline holds them."""


class TarsBacklogDetails(_result.Result):
    """An item of the backlog."""

    path: str
    """Its note."""
    occurrences: int
    """How often it has come up."""
    recent_occurrences: int
    """How often in the last 14 days. TARS raises an issue at three."""


class TarsDateReport(_result.Result):
    """The day that some words mean."""

    date: str | None
    """As `YYYY-MM-DD`; none for what goes to the backlog."""
    is_past: bool
    """Whether it has gone by, as this week's Thursday has on a Friday."""


class TarsDueReport(_result.Result):
    """What is due."""

    jobs: list[TarsJob]
    """The jobs whose schedule fires today."""
    jobs_to_renew: list[str]
    """The `CronCreate` jobs that were registered five or more days ago. They lapse after seven."""
    items: list[TarsScheduleItem]
    """The items that are due today or were earlier."""
    upkeep: list[str]
    """The upkeep that has rested long enough, by its event in `tars_record`."""
    notices: list[str]
    """Why a job's schedule could not be read."""


class TarsEvidence(_result.Result):
    """How often a pattern was seen."""

    count: int
    """The number of times."""
    window_days: int
    """In how many days."""
    examples: list[str]
    """The days of the last three."""


class TarsGap(_result.Result):
    """A name that tasks use, and memory lacks."""

    name: str
    """The name."""
    tasks: list[str]
    """The tasks, by path or id."""


class TarsInboxItem(_result.Result):
    """One file in the inbox."""

    path: str
    """Its path."""
    kind: Literal["transcript", "email", "article", "notes", "unknown"]
    """What its first 50 lines look like."""
    bytes: int
    """Its size."""
    segments: int
    """In how many parts to read it, so that none has more than 15,000 words."""


class TarsInboxMove(_result.Result):
    """One inbox item's move."""

    from_: str
    """Its old path."""
    to: str
    """Its new path. A name that was taken has gained `_1`, `_2`, …."""


class TarsInboxMoves(_result.Result):
    """Where inbox items went."""

    moved: list[TarsInboxMove]
    """Each move."""


class TarsInboxReport(_result.Result):
    """The inbox."""

    pending: list[TarsInboxItem]
    """In `inbox/pending/`."""
    processing: list[TarsInboxItem]
    """In `inbox/processing/`: claimed, and not finished."""


class TarsJob(_result.Result):
    """A scheduled job."""

    name: str
    """Its key in `cron_jobs`."""
    time: str
    """When it first fires today, as `HH:MM`."""
    confirm_before_run: bool
    """Whether the user is to be asked first."""
    recent_skips: int
    """How often the journal says that it was skipped in the last 14 days."""


class TarsLogDetails(_result.Result):
    """Where an entry went."""

    daily_note: str
    """The path of today's note."""
    changelog: str
    """The path of today's changelog."""
    batch_id: str
    """The entry's batch."""


class TarsNoteGroup(_result.Result):
    """Notes that have a name in common."""

    name: str
    """The name."""
    notes: list[str]
    """Their paths."""


class TarsPatternsReport(_result.Result):
    """What the telemetry suggests."""

    proposals: list[TarsProposal]
    """Those for the user model, and then the workflows."""
    notices: list[str]
    """Why a day's telemetry could not be read."""


class TarsProposal(_result.Result):
    """A change for the user to accept or not."""

    kind: str
    """`user-model` or `workflow`."""
    field: str
    """The property, or the workflow's id."""
    before: Any
    """Its present value."""
    after: Any
    """The proposed one. A workflow still needs a `trigger`."""
    evidence: TarsEvidence
    """What it rests on."""


class TarsRedundancyReport(_result.Result):
    """Candidates to merge or to review. All notes are given by path."""

    same_names: list[TarsNoteGroup]
    """Notes in different folders that have the same name or title."""
    similar_names: list[TarsNoteGroup]
    """Notes in one folder whose names are within two edits of the first's, and hold the same numbers."""
    shared_aliases: list[TarsNoteGroup]
    """Notes that declare the same alias."""
    unmentioned_people: list[str]
    """People whom no open task names, nor any journal entry of the last 90 days."""
    completed_with_open_tasks: list[str]
    """Completed initiatives that an open task names."""
    old_decisions: list[str]
    """Decisions that still stand, and are more than six months old."""


class TarsScheduleItem(_result.Result):
    """A line of `schedule.md`."""

    description: str
    """What it says, with any frequency."""
    due: str
    """The day that it is or was due."""
    next_due: str | None
    """The day that it is due after that; none for a one-time item, or an unknown frequency."""


class TarsTriageReport(_result.Result):
    """The tasks to decide on, by path or id, and the gaps in memory."""

    open_tasks: int
    """How many open tasks there are."""
    overdue: list[str]
    """Due before today."""
    stale: list[str]
    """Not changed for more than 30 days."""
    orphan: list[str]
    """Tied to no initiative."""
    unknown_owner: list[str]
    """Owned by someone who is not in `memory/people/`."""
    undefined_people: list[TarsGap]
    """Owners, and people linked to by their folder, who have no note."""
    undefined_initiatives: list[TarsGap]
    """Initiatives, and whatever else is linked to, that have no note."""
    undefined_terms: list[TarsGap]
    """Acronyms and capitalised names in titles that neither a note nor the list of names explains."""


class TarsWorkflowDetails(_result.Result):
    """The workflow that a request triggers."""

    id: str | None
    """Its id; none if no workflow fits."""
    steps: list[TarsWorkflowStep]
    """What to run, in order."""
    use_count: int
    """How often it has been used, this time included."""


class TarsWorkflowStep(_result.Result):
    """One step of a workflow."""

    skill: str
    """The skill."""
    mode: str | None
    """Its mode."""


class TaskInfo(_result.Result):
    """A list item with a checkbox."""

    path: str
    """Its note."""
    line: int
    """The line of its checkbox, from 1."""
    text: str
    """What follows the checkbox, on one line."""
    mark: str
    """The character between the brackets."""
    checked: bool
    """Whether that is anything but a space."""
    heading: str | None
    """The nearest heading above it."""


class TasksReport(_result.Result):
    """The checkboxes found."""

    tasks: list[TaskInfo]
    """By path and line."""
    total: int
    """How many there are, whatever the limit."""
    notices: list[str]
    """Remarks on the run, such as a note that could not be read."""


class TextEdit(_result.Result):
    """New text for a part of a file."""

    range: TextRange
    """What to replace."""
    text: str
    """What to put there."""


class TextRange(_result.Result):
    """A part of a file's text, after decoding and without any byte order mark. Ends are exclusive."""

    start: int
    """In UTF-8 bytes."""
    end: int
    """In UTF-8 bytes."""
    start_utf16: int
    """In UTF-16 units, as JavaScript and most editors count."""
    end_utf16: int
    """In UTF-16 units."""


class Undone(_result.Result):
    """The details of an undo."""

    undone: str | None
    """The title of the change taken back; null if there was none."""


class UpgradeReport(_result.Result):
    """The vault's skills."""

    engine_version: str | None
    """The version of the engine that generated the vault, if it is recorded."""
    skills: list[InstalledSkill]
    """By name."""
    notices: list[str]
    """Skills that could not be read."""


class VerifiedNote(_result.Result):
    """One note's result."""

    path: str
    """Its path."""
    title: str
    """Its title property, or else its name."""
    description: str | None
    """Its description."""
    status: Literal["pass", "warn", "fail", "skipped"]
    """The grade of its worst check."""
    retrieval_rank: int | None
    """Its place, from 1, when the notes are searched for its description."""
    meaning_rank: int | None
    """With a model, its place when only the meaning of titles and bodies is compared with its description."""
    checks: list[VerifyCheck]
    """The checks, in a fixed order."""
    diagnostics: list[Diagnostic]
    """What the rules found."""


class VerifyCheck(_result.Result):
    """One side of a note."""

    id: str
    """`retrieval`, `frontmatter`, `schema`, `description`, `topics`, `map`, `connections`, `links` or
    `other`.
    """
    status: Literal["pass", "warn", "fail", "skipped"]
    """Its grade."""
    detail: str
    """What was found, or why it was skipped."""


class VerifyReport(_result.Result):
    """What `verify` found."""

    summary: VerifyTally
    """How many notes have each grade."""
    checks: dict[str, VerifyTally]
    """The same for each check."""
    open: list[OpenStep]
    """The steps that need judgement. No grade includes them."""
    method: Literal["keywords", "hybrid"]
    """Whether the retrieval test used a model's vectors."""
    handoff: str | None
    """The hand-off block, if it was asked for."""
    notes: list[VerifiedNote]
    """The notes, worst first."""


class VerifyTally(_result.Result):
    """How many notes have each grade."""

    pass_: int
    """With nothing worse than information."""
    warn: int
    """With warnings."""
    fail: int
    """With errors."""
    skipped: int
    """To which it does not apply."""


class WikilinkCandidate(_result.Result):
    """A note that a name could mean."""

    basename: str
    """The target of a link to it."""
    source: str
    """`alias-registry` or `vault-file`."""
    kind: str | None
    """The note's type, or the registry's section."""


class WorkItem(_result.Result):
    """An open task."""

    id: str
    """Its id, or else its name."""
    score: float
    """From 4.5 to 15.5."""
    path: str
    """Its path."""
    title: str
    """Its title."""
    status: str
    """Its status."""
    priority: str
    """`low`, `medium`, `high` or `critical`. Anything else counts as `medium`."""
    impact: str
    """`low`, `medium` or `high`."""
    effort: str
    """`low`, `medium` or `high`."""


class WorkLog(_result.Result):
    """A work log, without its entries. Secrets are redacted."""

    id: str
    """Its id, such as `LOG-0001`."""
    path: str
    """Its path."""
    topic: str
    """What the work is about."""
    status: str
    """`open` or `closed`."""
    started: str | None
    """When it was started."""
    closed: str | None
    """When it was closed."""
    summary: str | None
    """What was said of it on closing."""


class WorkLogEntry(_result.Result):
    """One entry of a work log."""

    time: str
    """When it was made."""
    kind: Literal["note", "decision", "checkpoint"]
    """What sort of entry it is."""
    pinned: bool
    """Whether it is pinned."""
    cost: int
    """The tokens that the work took."""
    message: str
    """What it says."""


class WorkQueueReport(_result.Result):
    """The open tasks."""

    items: list[WorkItem]
    """The highest score first, and equals by path."""
    total: int
    """How many there are without the limit."""


class WorktreeCommit(_result.Result):
    """One commit of a task."""

    id: str
    """Its id."""
    subject: str
    """The first line of its message."""


class WorktreeCompleted(_result.Result):
    """What completing a worktree merges."""

    path: str
    """The worktree's folder, as an absolute path."""
    branch: str
    """Its branch, which is kept."""
    main_branch: str
    """The branch that it is merged into."""
    commits: list[WorktreeCommit]
    """The commits that the main branch gains, newest first."""
    files: list[WorktreeFile]
    """The files that change on the main branch."""
    problems: list[Diagnostic]
    """The findings that the merge adds."""
    merge: str | None
    """The id of the merge commit; null in a dry run, or if there was nothing to merge."""
    removed: bool
    """Whether the worktree is removed, or would be. If not, a notice says why."""


class WorktreeCreated(_result.Result):
    """A new worktree."""

    task: str
    """Its task."""
    path: str
    """Its folder, as an absolute path."""
    root: str
    """The vault's root in it, which differs if the vault is below the repository's root."""
    branch: str
    """Its branch."""
    main_branch: str
    """The branch that it starts from, and will be merged into."""


class WorktreeFile(_result.Result):
    """One file that a merge changes."""

    path: str
    """From the vault's root, so a file outside the vault starts with `../`."""
    lines_added: int | None
    """Lines added; null for a binary file."""
    lines_removed: int | None
    """Lines removed; null for a binary file."""


class WorktreeInfo(_result.Result):
    """One worktree."""

    path: str
    """Its folder, as an absolute path."""
    branch: str | None
    """The branch that is checked out, if one is."""
    task: str | None
    """Its task, if it is on a `task/` branch."""
    main: bool
    """Whether it is the main worktree."""
    current: bool
    """Whether the vault was opened in it."""
    missing: bool
    """Whether its folder is gone."""
    ahead: int
    """The commits that it has and the main branch lacks."""


class WorktreeReport(_result.Result):
    """The worktrees of the repository that holds the vault."""

    repository: str
    """The name of the main worktree's folder."""
    main_branch: str
    """The branch that tasks start from, and are merged into."""
    worktrees: list[WorktreeInfo]
    """The main worktree, then the others by path."""


class ZtlctlBatchDetails(_result.Result):
    """What a batch made."""

    items: list[ZtlctlItem]
    """In the order given."""
    failed: list[ZtlctlFailure]
    """With `partial`, the items that were refused."""
    problems: list[Diagnostic]
    """What `check` finds in the new items."""


class ZtlctlCreated(_result.Result):
    """The one item that was created."""

    id: str
    """Its id."""
    path: str
    """Its path."""
    links: list[ZtlctlLink]
    """The links that were added automatically, best first."""
    problems: list[Diagnostic]
    """What `check` finds in it."""


class ZtlctlFailure(_result.Result):
    """An item of a batch that was refused."""

    number: int
    """Its place in the batch, from 1."""
    code: str
    """The error's code."""
    message: str
    """The cause."""


class ZtlctlItem(_result.Result):
    """An item that was created."""

    id: str
    """Its id."""
    path: str
    """Its path."""
    links: list[ZtlctlLink]
    """The links that were added automatically, best first."""


class ZtlctlLink(_result.Result):
    """A link that was added automatically."""

    source: str
    """The path of the note that got it."""
    path: str
    """The path of the item that it reaches."""
    id: str
    """That item's id."""
    title: str
    """That item's title."""
    score: float
    """The weighted sum of the signals."""
    signals: dict[str, float]
    """`lexical`, `tags`, `graph` and `topic`, each from 0 to 1, before its weight."""
