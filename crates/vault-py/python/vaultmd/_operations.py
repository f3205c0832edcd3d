# Generated from the core's catalogue by crates/vault-py/scripts/generate.sh.
"""A method for every operation."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import results
from ._arguments import Place, many, only
from ._plan import Outcome, Plan
from ._result import Result
from ._session import Session


class Operations(Session):
    """The operations of `Vault`."""

    def check(
        self,
        paths: Place | Iterable[Place] = (),
        *,
        select: str | Iterable[str] = (),
        ignore: str | Iterable[str] = (),
        min_severity: Literal["info", "warning", "error"] | None = None,
    ) -> results.CheckReport:
        """Find broken links, invalid properties, secrets and other flaws.

        Args:
            paths: Notes or folders to report on; none is the whole vault. Rules that read every note,
                such as `orphan`, are left out when only files are named.
            select: Run just these rules, whether or not they are enabled.
            ignore: Leave out these rules.
            min_severity: Leave out findings that matter less than this.
        """
        return self._read(
            results.CheckReport,
            "check",
            {
                "paths": self._places(paths) or self._scope(),
                "select": many(select),
                "ignore": many(ignore),
                "min_severity": min_severity,
            },
        )

    def rules(self, name: str | None = None) -> results.RulesReport:
        """List the rules, or read one's manual page.

        Args:
            name: One rule's name.
        """
        return self._read(results.RulesReport, "rules", {"name": name})

    def health(
        self, folder: Place | None = None, *, mode: Literal["quick", "full", "three-space"] = "quick"
    ) -> results.HealthReport:
        """Grade the vault in eight categories, and say what to do first.

        Args:
            folder: A folder to report on, instead of the whole vault.
            mode: Which categories to run.
        """
        return self._read(
            results.HealthReport,
            "health",
            {"folder": self._place(folder) or self._folder or None, "mode": mode},
        )

    def health_save(
        self, folder: Place | None = None, *, mode: Literal["quick", "full", "three-space"] = "quick"
    ) -> Plan[results.SavedHealth]:
        """Grade the vault, and keep the report as a dated note in its reports folder.

        Nothing is written until the plan is applied.

        Args:
            folder: A folder to report on, instead of the whole vault.
            mode: Which categories to run.
        """
        return self._plan(
            results.SavedHealth,
            "health_save",
            {"folder": self._place(folder) or self._folder or None, "mode": mode},
        )

    def health_html(
        self, folder: Place | None = None, *, mode: Literal["quick", "full", "three-space"] = "full"
    ) -> results.HealthPage:
        """Write the health report and the link graph as one web page that works offline.

        Args:
            folder: A folder to report on, instead of the whole vault.
            mode: Which categories to run; all eight unless given.
        """
        return self._read(
            results.HealthPage,
            "health_html",
            {"folder": self._place(folder) or self._folder or None, "mode": mode},
        )

    def links(self, paths: Place | Iterable[Place] = (), *, broken: bool = False) -> results.LinksReport:
        """List internal links, and what each reaches.

        Args:
            paths: Notes or folders whose links to list; none is the whole vault.
            broken: List only the links that do not work.
        """
        return self._read(
            results.LinksReport, "links", {"paths": self._places(paths) or self._scope(), "broken": broken}
        )

    def show(self, note: Place) -> results.NoteInfo:
        """Describe one note: its properties, tags, headings, links and backlinks.

        Args:
            note: A path, a name or a `[[link]]`.
        """
        return self._read(results.NoteInfo, "show", {"note": self._place(note)})

    def read_note(self, file: Place) -> results.NoteContent:
        """Read one note: its frontmatter as data, and its body as text.

        Args:
            file: A path, a name or a `[[link]]`.
        """
        return self._read(results.NoteContent, "read_note", {"file": self._place(file)})

    def read(
        self,
        note: Place,
        *,
        also: Place | Iterable[Place] = (),
        heading: str | None = None,
        block: str | None = None,
        lines: str | None = None,
    ) -> results.ReadReport:
        """Read notes as they are written: whole, or one section, block or range of lines. Each comes with
        the hash that `replace` can ask for.

        Args:
            note: The note: a path, a name or a `[[link]]`. A `#heading` or `#^id` in it names the part.
            also: More notes to read in the same way.
            heading: Just this heading and what stands under it.
            block: Just the block with this id.
            lines: Just these lines, such as `10..20`.
        """
        return self._read(
            results.ReadReport,
            "read",
            {
                "note": self._place(note),
                "also": self._places(also),
                "heading": heading,
                "block": block,
                "lines": lines,
            },
        )

    def tasks(
        self,
        paths: Place | Iterable[Place] = (),
        *,
        status: Literal["all", "open", "done"] = "all",
        contains: str | None = None,
        limit: int | None = None,
    ) -> results.TasksReport:
        """List the checkboxes of some notes, or of the vault.

        Args:
            paths: Notes or folders; none is the whole vault. Templates and excluded notes count only if
                they are named.
            status: Which to list.
            contains: Just those that hold this text, in any letter case.
            limit: List at most this many.
        """
        return self._read(
            results.TasksReport,
            "tasks",
            {
                "paths": self._places(paths) or self._scope(),
                "status": status,
                "contains": contains,
                "limit": limit,
            },
        )

    def schema_infer(
        self, paths: Place | Iterable[Place] = (), *, required_percent: int | None = None
    ) -> results.InferredSchema:
        """Draft schemas from the notes: one for each `type`, and one for each top folder of notes without
        a type.

        Args:
            paths: Notes or folders to learn from; none is the whole vault.
            required_percent: Require a field that at least this percentage of the notes have. At the
                default of 100, every note that was learnt from passes.
        """
        return self._read(
            results.InferredSchema,
            "schema_infer",
            {"paths": self._places(paths) or self._scope(), "required_percent": required_percent},
        )

    def graph_export(self, around: Place | None = None, *, depth: int | None = None) -> results.GraphData:
        """List every note with its degrees, PageRank and component, and every link between notes.

        Args:
            around: Keep only the notes near this one. Their measures stay those of the whole graph.
            depth: How many links away is near, in either direction; 1 unless given.
        """
        return self._read(results.GraphData, "graph_export", {"around": self._place(around), "depth": depth})

    def graph_render(
        self,
        format: Literal["dot", "graphml", "mermaid"] = "dot",
        *,
        around: Place | None = None,
        depth: int | None = None,
    ) -> results.GraphText:
        """Write the link graph as DOT, GraphML or Mermaid.

        Args:
            format: The language to write.
            around: Keep only the notes near this one.
            depth: How many links away is near, in either direction; 1 unless given.
        """
        return self._read(
            results.GraphText,
            "graph_render",
            {"format": format, "around": self._place(around), "depth": depth},
        )

    def graph_health(self, *, limit: int | None = None) -> results.GraphHealthReport:
        """Measure the graph: density, components, coverage by topic maps, map sizes, orphans and dangling
        links.

        Args:
            limit: The most entries in each list.
        """
        return self._read(results.GraphHealthReport, "graph_health", {"limit": limit})

    def graph_hubs(self, *, limit: int | None = None) -> results.GraphHubsReport:
        """Rank notes by PageRank, by links in, by links out, and by both.

        Args:
            limit: The most notes to list in each ranking.
        """
        return self._read(results.GraphHubsReport, "graph_hubs", {"limit": limit})

    def graph_bridges(self, *, limit: int | None = None) -> results.GraphBridgesReport:
        """Find the notes without which the graph would fall apart, and what each would cut off.

        Args:
            limit: The most notes to list.
        """
        return self._read(results.GraphBridgesReport, "graph_bridges", {"limit": limit})

    def graph_clusters(self, *, limit: int | None = None) -> results.GraphClustersReport:
        """Find the connected components, and the communities within them.

        Args:
            limit: The most entries in each list.
        """
        return self._read(results.GraphClustersReport, "graph_clusters", {"limit": limit})

    def graph_triangles(
        self, *, same_map: bool = False, limit: int | None = None
    ) -> results.GraphTrianglesReport:
        """Find pairs of notes that a third links to, but that do not link to each other.

        Args:
            same_map: Also list pairs that are in one topic map.
            limit: The most pairs to list.
        """
        return self._read(
            results.GraphTrianglesReport, "graph_triangles", {"same_map": same_map, "limit": limit}
        )

    def graph_siblings(self, map: Place, *, limit: int | None = None) -> results.GraphSiblingsReport:
        """Find the notes of one topic map that do not link to each other.

        Args:
            map: The map: a path, a name or a `[[link]]`.
            limit: The most pairs to list.
        """
        return self._read(
            results.GraphSiblingsReport, "graph_siblings", {"map": self._place(map), "limit": limit}
        )

    def graph_forward(
        self, note: Place, *, depth: int | None = None, limit: int | None = None
    ) -> results.GraphTree:
        """Show where a note's links lead, as a tree.

        Args:
            note: The note to start from: a path, a name or a `[[link]]`.
            depth: How many links to follow; 2 unless given.
            limit: The most notes to list under each note, and in each list.
        """
        return self._read(
            results.GraphTree, "graph_forward", {"note": self._place(note), "depth": depth, "limit": limit}
        )

    def graph_backward(
        self, note: Place, *, depth: int | None = None, limit: int | None = None
    ) -> results.GraphTree:
        """Show which notes lead to a note, as a tree.

        Args:
            note: The note to arrive at: a path, a name or a `[[link]]`.
            depth: How many links to trace back; 2 unless given.
            limit: The most notes to list under each note, and in each list.
        """
        return self._read(
            results.GraphTree, "graph_backward", {"note": self._place(note), "depth": depth, "limit": limit}
        )

    def graph_path(self, from_: Place, to: Place, *, any_direction: bool = False) -> results.GraphPathReport:
        """Find a shortest chain of links from one note to another. If none leads there, links also count
        backwards.

        Args:
            from_: Where to start: a path, a name or a `[[link]]`.
            to: Where to end.
            any_direction: Always let links count backwards, which may give a shorter chain.
        """
        return self._read(
            results.GraphPathReport,
            "graph_path",
            {"from": self._place(from_), "to": self._place(to), "any_direction": any_direction},
        )

    def graph_gaps(self, *, limit: int | None = None) -> results.GraphGapsReport:
        """Rank notes by how closed their circle of links is (Burt's constraint).

        Args:
            limit: The most notes to list.
        """
        return self._read(results.GraphGapsReport, "graph_gaps", {"limit": limit})

    def graph_betweenness(
        self, *, exact: bool = False, limit: int | None = None
    ) -> results.GraphBetweennessReport:
        """Rank notes by how many of the shortest paths between others pass through them.

        Args:
            exact: Never estimate, however long a huge graph takes.
            limit: The most notes to list.
        """
        return self._read(
            results.GraphBetweennessReport, "graph_betweenness", {"exact": exact, "limit": limit}
        )

    def query(
        self,
        *,
        fields: str | Iterable[str] = (),
        sort: str | Iterable[str] = (),
        count_by: str | None = None,
        limit: int | None = None,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.QueryReport:
        """List or count notes by their properties, tags, folder and links.

        Args:
            fields: What to give of each note: properties, or `file.` and one of `path`, `name`,
                `folder`, `title`, `tags`, `created`, `modified`, `links`, `backlinks`, `words`.
            sort: Fields to sort by, and to give. `-field` sorts downwards; notes without it come last.
            count_by: Count the notes that have each value of this field, instead of listing them.
            limit: Give at most this many rows.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.QueryReport,
            "query",
            {
                "fields": many(fields),
                "sort": many(sort),
                "count_by": count_by,
                "limit": limit,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def base(
        self,
        file: Place,
        *,
        view: str | None = None,
        this: str | None = None,
        limit: int | None = None,
        text: str | None = None,
    ) -> results.BaseReport:
        """Run a view of an Obsidian base.

        Args:
            file: A `.base` file, or a note with a `base` block. With `text`, give `-`.
            view: The view's name, or its number from 1. Without it, the first.
            this: The note that `this` stands for. Without it, the file itself.
            limit: Give at most this many rows.
            text: A base's YAML, to run instead of a file's.
        """
        return self._read(
            results.BaseReport,
            "base",
            {"file": self._place(file), "view": view, "this": this, "limit": limit, "text": text},
        )

    def search(
        self,
        query: str,
        *,
        all_words: bool = False,
        limit: int | None = None,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.SearchReport:
        """Find notes by their words and, with a model, their meaning, best first.

        Args:
            query: Words or a question. Also `"phrase"`, `-word`, `OR`, `tag:x`, `path:x`,
                `[property:value]` and `/regex/`.
            all_words: Keep only notes that hold every word.
            limit: Give at most this many notes.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.SearchReport,
            "search",
            {
                "query": query,
                "all_words": all_words,
                "limit": limit,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def similar(
        self,
        text: str,
        *,
        limit: int | None = None,
        min_score: float | None = None,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.SimilarReport:
        """Find the notes that already say something like a text, before writing it down again.

        Args:
            text: A title, a claim or a whole draft.
            limit: Give at most this many notes.
            min_score: Leave out notes that score less, from 0 to 1.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.SimilarReport,
            "similar",
            {
                "text": text,
                "limit": limit,
                "min_score": min_score,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def contradictions(
        self,
        note: Place | None = None,
        *,
        limit: int | None = None,
        min_conflict: float | None = None,
        min_score: float | None = None,
        min_similarity: float | None = None,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.ContradictionsReport:
        """Find pairs of notes that say nearly the same, but for a negation, number, date or opposite.
        Whether they contradict each other is left to a reader, and `contradictions_confirm` records it.

        Args:
            note: Only the pairs that hold this note: a path, a name or a `[[link]]`.
            limit: Give at most this many pairs.
            min_conflict: Leave out pairs with a lower `conflict`, from 0 to 1.
            min_score: Leave out pairs with a lower `score`, from 0 to 1.
            min_similarity: How alike two notes must be, from 0 to 1. If left out, 0.3 by words or 0.6
                by meaning, or in conflict.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.ContradictionsReport,
            "contradictions",
            {
                "note": self._place(note),
                "limit": limit,
                "min_conflict": min_conflict,
                "min_score": min_score,
                "min_similarity": min_similarity,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def move(self, from_: Place, to: Place) -> Plan[results.MoveDetails]:
        """Move or rename a note, attachment or folder, and keep every link working.

        Nothing is written until the plan is applied.

        Args:
            from_: A path, or the name of a note or attachment.
            to: The new path, whose extension may be left out; or a folder to move into. If `from` is
                just a name, a new name stays in the same folder.
        """
        return self._plan(results.MoveDetails, "move", {"from": self._place(from_), "to": self._place(to)})

    def rename_heading(self, note: Place, from_: Place, to: Place) -> Plan[results.EditDetails]:
        """Reword a heading, and every link to it.

        Nothing is written until the plan is applied.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            from_: The heading's text. `Outer#Inner` picks one of several.
            to: Its new text.
        """
        return self._plan(
            results.EditDetails,
            "rename_heading",
            {"note": self._place(note), "from": self._place(from_), "to": self._place(to)},
        )

    def rename_tag(self, from_: Place, to: Place) -> Plan[results.EditDetails]:
        """Rename a tag, and the tags nested under it, in every note.

        Nothing is written until the plan is applied.

        Args:
            from_: The tag, in any letter case.
            to: Its new name. If that tag exists, the two are merged.
        """
        return self._plan(
            results.EditDetails, "rename_tag", {"from": self._place(from_), "to": self._place(to)}
        )

    def rename_property(self, from_: Place, to: Place) -> Plan[results.EditDetails]:
        """Rename a property in every note.

        Nothing is written until the plan is applied.

        Args:
            from_: The key, in any letter case.
            to: The new key. A note that has both is skipped.
        """
        return self._plan(
            results.EditDetails, "rename_property", {"from": self._place(from_), "to": self._place(to)}
        )

    def set(
        self,
        note: Place,
        key: str,
        value: Any,
        *,
        action: Literal["replace", "add", "remove"] = "replace",
        also: Place | Iterable[Place] = (),
        force: bool = False,
    ) -> Plan[results.EditDetails]:
        """Set a property, or add to or remove from a list, and change no other byte.

        Nothing is written until the plan is applied.

        Args:
            note: A note, or a folder of them.
            key: The property. One that differs only in letter case is the same.
            value: Any value. Text is quoted as needed, so that it reads back as given.
            action: What to do with the value.
            also: More notes and folders to change in the same way.
            force: Write a value that the note's schema or life cycle forbids.
        """
        return self._plan(
            results.EditDetails,
            "set",
            {
                "note": self._place(note),
                "key": key,
                "value": value,
                "action": action,
                "also": self._places(also),
                "force": force,
            },
        )

    def unset(
        self, note: Place, key: str, *, also: Place | Iterable[Place] = (), force: bool = False
    ) -> Plan[results.EditDetails]:
        """Remove a property, and change no other byte.

        Nothing is written until the plan is applied.

        Args:
            note: A note, or a folder of them.
            key: The property, in any letter case.
            also: More notes and folders to change in the same way.
            force: Remove a property that the note's schema requires.
        """
        return self._plan(
            results.EditDetails,
            "unset",
            {"note": self._place(note), "key": key, "also": self._places(also), "force": force},
        )

    def new(
        self,
        path: Place,
        *,
        frontmatter: Mapping[str, Any] | None = None,
        body: str | None = None,
        template: str | None = None,
        strict: bool = False,
    ) -> Plan[results.NewNoteDetails]:
        """Create a note, from the vault's template if it has one. It never overwrites, and refuses a
        blocked secret.

        Nothing is written until the plan is applied.

        Args:
            path: The path, whose `.md` may be left out. Just a name goes where the settings put new
                notes.
            frontmatter: Properties, which replace those of the template.
            body: The Markdown, in place of the template's or of its `{{content}}`.
            template: The template's name or path. Left out, the one for the note's type or folder is
                used, unless both `frontmatter` and `body` are given.
            strict: Refuse a note that has a warning or an error, such as a missing field or a broken
                link.
        """
        return self._plan(
            results.NewNoteDetails,
            "new",
            {
                "path": self._place(path),
                **({} if frontmatter is None else {"frontmatter": frontmatter}),
                "body": body,
                "template": template,
                "strict": strict,
            },
        )

    def append(
        self, note: Place, text: str, *, heading: str | None = None, force: bool = False, strict: bool = False
    ) -> Plan[results.EditDetails]:
        """Add Markdown to the end of a note or of a section: an item joins its list, and a row its table.
        A blocked secret is refused.

        Nothing is written until the plan is applied.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            text: The Markdown to add. It starts on a line of its own.
            heading: Add it at the end of the section under this heading.
            force: Add to a note that its system holds to be final, such as an accepted decision.
            strict: Refuse text that adds a warning or an error, such as a broken link.
        """
        return self._plan(
            results.EditDetails,
            "append",
            {"note": self._place(note), "text": text, "heading": heading, "force": force, "strict": strict},
        )

    def replace(
        self,
        note: Place,
        new: str,
        *,
        old: str | None = None,
        all: bool = False,
        heading: str | None = None,
        block: str | None = None,
        if_hash: str | None = None,
        force: bool = False,
        strict: bool = False,
    ) -> Plan[results.ReplaceDetails]:
        """Replace exact text, what stands under a heading, or a block. An edit that would alter the rest
        of the note is refused, and so is a blocked secret.

        Nothing is written until the plan is applied.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            new: The new text, which may be empty.
            old: The exact text to replace, which must occur once. With `heading` or `block`, it is
                looked for only there.
            all: Replace every occurrence of `old`.
            heading: Replace what stands under this heading, subsections too. The heading stays.
            block: Replace the block with this id. The id stays.
            if_hash: Refuse unless the note still has this hash, as `read` gave it.
            force: Write exactly this, even if it alters how the rest of the note is read.
            strict: Refuse an edit that brings a warning or an error, such as a broken link.
        """
        return self._plan(
            results.ReplaceDetails,
            "replace",
            {
                "note": self._place(note),
                "new": new,
                "old": old,
                "all": all,
                "heading": heading,
                "block": block,
                "if_hash": if_hash,
                "force": force,
                "strict": strict,
            },
        )

    def tasks_tick(
        self, note: Place, *, text: str | None = None, line: int | None = None, mark: str | None = None
    ) -> Plan[results.EditDetails]:
        """Tick one checkbox, or give it another mark. Name it by its text, its line, or both.

        Nothing is written until the plan is applied.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            text: The task's text, or a part that no other task has.
            line: The line of its checkbox.
            mark: What goes between the brackets: `x` if left out, or a space to open it again.
        """
        return self._plan(
            results.EditDetails,
            "tasks_tick",
            {"note": self._place(note), "text": text, "line": line, "mark": mark},
        )

    def daily(
        self, *, date: str | None = None, append: str | None = None, heading: str | None = None
    ) -> Plan[results.DailyDetails]:
        """Give the path of today's note, make it from its template if it is not there, and perhaps add to
        it.

        Nothing is written until the plan is applied.

        Args:
            date: Another day: `YYYY-MM-DD`, `yesterday` or `tomorrow`.
            append: Markdown to add to the note.
            heading: Add it at the end of the section under this heading.
        """
        return self._plan(results.DailyDetails, "daily", {"date": date, "append": append, "heading": heading})

    def merge(self, from_: Place, into: Place) -> Plan[results.MergeDetails]:
        """Merge one note into another: both texts, lists united, differing values kept in a callout, the
        old name as an alias, and every link following. The first note goes to `.trash/`.

        Nothing is written until the plan is applied.

        Args:
            from_: The note that goes: a path, a name or a `[[link]]`.
            into: The note that stays.
        """
        return self._plan(
            results.MergeDetails, "merge", {"from": self._place(from_), "into": self._place(into)}
        )

    def extract(self, note: Place, heading: str, to: Place) -> Plan[results.ExtractDetails]:
        """Make a note of a section. Its heading stays, above a link to the new note, and the links into it
        follow.

        Nothing is written until the plan is applied.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            heading: The section's heading.
            to: The new note's path. Just a name goes where new notes go, or else beside the old one.
        """
        return self._plan(
            results.ExtractDetails,
            "extract",
            {"note": self._place(note), "heading": heading, "to": self._place(to)},
        )

    def remove(self, note: Place, *, force: bool = False) -> Plan[results.RemoveDetails]:
        """Move a note or attachment to `.trash/`. It is refused while any link reaches it.

        Nothing is written until the plan is applied.

        Args:
            note: The note or attachment: a path, a name or a `[[link]]`.
            force: Remove it even so, and list the links that this breaks.
        """
        return self._plan(results.RemoveDetails, "remove", {"note": self._place(note), "force": force})

    def fix(
        self,
        paths: Place | Iterable[Place] = (),
        *,
        select: str | Iterable[str] = (),
        ignore: str | Iterable[str] = (),
        suggested: bool = False,
        findings: Mapping[str, Any] | Result | Iterable[Mapping[str, Any] | Result] | None = None,
        then_others: bool = False,
    ) -> Plan[results.FixDetails]:
        """Apply safe fixes until none remain.

        Nothing is written until the plan is applied.

        Args:
            paths: Notes or folders to fix; none is the whole vault.
            select: Fix just these rules, whether or not they are enabled.
            ignore: Leave out these rules.
            suggested: Also apply suggested fixes, such as for a probable typo. They can change meaning.
            findings: Apply the fixes of just these findings, safe or suggested. One that is no longer
                there is an error.
            then_others: After `findings`, go on with the fixes that would be applied without them.
        """
        return self._plan(
            results.FixDetails,
            "fix",
            {
                "paths": self._places(paths) or self._scope(),
                "select": many(select),
                "ignore": many(ignore),
                "suggested": suggested,
                "findings": only(many(findings), "path", "rule", "line", "column", "subject"),
                "then_others": then_others,
            },
        )

    def archive(
        self, note: Place | None = None, *, apply: bool = True, force: bool = False
    ) -> Plan[results.ArchiveDetails]:
        """Move a note to the archive; or sweep the vault for stale notes and expired lines. Links keep
        working.

        Nothing is written until the plan is applied.

        Args:
            note: The note to archive. Without one, the vault is swept.
            apply: Carry out the sweep. Otherwise it only reports.
            force: Archive the named note even if it is pinned.
        """
        return self._plan(
            results.ArchiveDetails, "archive", {"note": self._place(note), "apply": apply, "force": force}
        )

    def suggest(
        self,
        note: Place | None = None,
        *,
        limit: int | None = None,
        min_score: float | None = None,
        preset: Literal["default", "meaning", "ztlctl"] = "default",
        reciprocal: bool = False,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.SuggestReport:
        """Rank the links that a note is missing, with evidence. Without a note, rank the notes that most
        need links.

        Args:
            note: A path, a name or a `[[link]]`.
            limit: Give at most this many suggestions.
            min_score: Leave out suggestions that score less, from 0 to 1.
            preset: How to rank links.
            reciprocal: Also suggest notes that already link to this one.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.SuggestReport,
            "suggest",
            {
                "note": self._place(note),
                "limit": limit,
                "min_score": min_score,
                "preset": preset,
                "reciprocal": reciprocal,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def mentions(
        self,
        note: Place | None = None,
        *,
        include_linked: bool = False,
        limit: int | None = None,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> results.MentionsReport:
        """Find where a note's name, title or alias is written without a link.

        Args:
            note: A path, a name or a `[[link]]`. Without one, the mentions of every note.
            include_linked: Also look in notes that link to it somewhere else.
            limit: Give at most this many mentions.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._read(
            results.MentionsReport,
            "mentions",
            {
                "note": self._place(note),
                "include_linked": include_linked,
                "limit": limit,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def add_links(
        self,
        note: Place,
        *,
        to: Place | Iterable[Place] = (),
        reason: str | None = None,
        limit: int | None = None,
        min_score: float | None = None,
        preset: Literal["default", "meaning", "ztlctl"] = "default",
        reciprocal: bool = False,
        conditions: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        without_tags: str | Iterable[str] = (),
        folders: Place | Iterable[Place] = (),
        links_to: Place | Iterable[Place] = (),
        linked_from: Place | Iterable[Place] = (),
        expr: str | None = None,
    ) -> Plan[results.AddedLinks]:
        """Add links to a note: to the notes named, or else to its best suggestions.

        Words that already name the other note become the link. Otherwise it joins the list of related
        notes. A suggestion that shares little but such words is passed over.

        Nothing is written until the plan is applied.

        Args:
            note: The note to change: a path, a name or a `[[link]]`.
            to: The notes to link to. Without any, the suggestions decide.
            reason: Why, to be written after each link in the list. Without it, the other note's
                description is.
            limit: Take at most this many suggestions: 3 if left out, or with `ztlctl` as
                `ztlctl.reweave` says.
            min_score: Take no suggestion that scores less: 0.5 if left out, or with `ztlctl` as
                `ztlctl.reweave` says.
            preset: How to rank the suggestions. In ztlctl's own notes, `ztlctl` also writes links as it
                does.
            reciprocal: Also take notes that already link to this one.
            conditions: Tests of a property: `key` exists, `!key`, `key=value`, `key!=value`,
                `key~part`, `key>=3`, `key<2031-03-09`, `key=1..5`.
            tags: Tags that it must have. `a` also stands for `a/b`.
            without_tags: Tags that it must not have.
            folders: Folders, one of which it must be in or below.
            links_to: Notes or files that it must link to.
            linked_from: Notes that must link to it.
            expr: A filter in the language of Obsidian's Bases, such as `rating > 3 &&
                file.hasTag("book")`.
        """
        return self._plan(
            results.AddedLinks,
            "add_links",
            {
                "note": self._place(note),
                "to": self._places(to),
                "reason": reason,
                "limit": limit,
                "min_score": min_score,
                "preset": preset,
                "reciprocal": reciprocal,
                "filter": {
                    "conditions": many(conditions),
                    "tags": many(tags),
                    "without_tags": many(without_tags),
                    "folders": self._places(folders) or self._scope(),
                    "links_to": self._places(links_to),
                    "linked_from": self._places(linked_from),
                    "expr": expr,
                },
            },
        )

    def contradictions_confirm(
        self, note: Place, other: str, *, reason: str | None = None
    ) -> Plan[results.NoDetails]:
        """Record in each of two notes that it contradicts the other.

        Where links are typed, as in ztlctl, each id joins `links.contradicts`. Otherwise each note
        joins the other's list of related notes. A note that says so already is left as it is.

        Nothing is written until the plan is applied.

        Args:
            note: One note: a path, a name or a `[[link]]`.
            other: The note that it contradicts.
            reason: What they disagree on, to be written in each list of related notes.
        """
        return self._plan(
            results.NoDetails,
            "contradictions_confirm",
            {"note": self._place(note), "other": other, "reason": reason},
        )

    def undo(self, *, keep_edits: bool = False, dry_run: bool = False) -> Outcome[results.Undone]:
        """Take back the latest change, or finish rolling back an interrupted one.

        Args:
            keep_edits: Leave files that were edited since as they are, and restore the rest, instead of
                refusing.
            dry_run: Show what would be restored, and write nothing.
        """
        return self._act(results.Undone, "undo", {"keep_edits": keep_edits, "dry_run": dry_run})

    def history(self, *, limit: int | None = None) -> results.HistoryReport:
        """List the changes that `undo` steps back through.

        Args:
            limit: List only this many of the latest changes.
        """
        return self._read(results.HistoryReport, "history", {"limit": limit})

    def worktree_new(self, task: str, *, dry_run: bool = False) -> Outcome[results.WorktreeCreated]:
        """Make a git worktree for a task: a folder beside the repository, on a branch of its own.

        Args:
            task: A short name, such as `tidy-tags`. The folder is `REPOSITORY--TASK`, and the branch
                `task/TASK`.
            dry_run: Say what would be made, and make nothing.
        """
        return self._act(results.WorktreeCreated, "worktree_new", {"task": task, "dry_run": dry_run})

    def worktree_list(self) -> results.WorktreeReport:
        """List the git worktrees, and how far each is ahead of the main branch."""
        return self._read(results.WorktreeReport, "worktree_list", {})

    def worktree_complete(
        self, task: str | None = None, *, strict: bool = False, dry_run: bool = False
    ) -> Outcome[results.WorktreeCompleted]:
        """Merge a task's git worktree into the main branch and remove it, and say which findings the merge
        adds. On a conflict, nothing changes.

        Args:
            task: The task, or its branch or folder. Left out, it is the worktree that holds the vault.
            strict: Refuse if the merge would add a warning or an error.
            dry_run: Show what would be merged, and change nothing.
        """
        return self._act(
            results.WorktreeCompleted,
            "worktree_complete",
            {"task": task, "strict": strict, "dry_run": dry_run},
        )

    def init(
        self,
        *,
        skills: bool = False,
        scaffold: bool = False,
        hooks: bool = False,
        agents: Literal["claude", "codex", "cursor", "gemini"]
        | Iterable[Literal["claude", "codex", "cursor", "gemini"]] = (),
    ) -> Plan[results.InitDetails]:
        """Write a commented `vaultmd.yaml` for the layout, unless there is one. On request, also start a
        vault, and set up an agent to work in it.

        Nothing is written until the plan is applied.

        Args:
            skills: Also install the layout's agent skills in `.claude/skills`. A skill that was edited
                is kept.
            scaffold: Also add what is missing of the layout's folders, templates, index and
                instructions. Nothing is overwritten.
            hooks: Also add the MCP server and the hooks to an agent's settings for this project.
            agents: Whose settings `hooks` writes: Claude Code's, unless this says otherwise.
        """
        return self._plan(
            results.InitDetails,
            "init",
            {"skills": skills, "scaffold": scaffold, "hooks": hooks, "agents": many(agents)},
        )

    def queue_seed(
        self,
        file: Place | None = None,
        *,
        all: bool = False,
        force: bool = False,
        scope: str | None = None,
        text: str | None = None,
    ) -> Plan[results.SeedDetails]:
        """Queue a source for extraction: refuse a duplicate, move it from the inbox to its batch's archive
        folder, and write its task file and queue entry. A source elsewhere in the vault stays where it
        is.

        Nothing is written until the plan is applied.

        Args:
            file: The source: a path, or the name of a file in the inbox.
            all: Seed everything in the inbox, and skip the duplicates.
            force: Seed it even if it looks like a duplicate.
            scope: What to extract, if not everything.
            text: The text of a source that is not in the vault. A copy is archived, under the name in
                `file`.
        """
        return self._plan(
            results.SeedDetails,
            "queue_seed",
            {"file": self._place(file), "all": all, "force": force, "scope": scope, "text": text},
        )

    def queue_list(
        self,
        *,
        all: bool = False,
        batch: str | None = None,
        phase: str | None = None,
        type: str | None = None,
        limit: int | None = None,
    ) -> results.QueueReport:
        """List the pipeline's pending tasks in the order of work, with totals by phase and by batch.

        Args:
            all: Also list the tasks that are done or archived.
            batch: Only the tasks of this batch.
            phase: Only the tasks that wait in this phase, by its standard name or the vault's own.
            type: Only the tasks of this type: `extract`, `claim`, `enrichment` or `maintenance`.
            limit: Give at most this many tasks.
        """
        return self._read(
            results.QueueReport,
            "queue_list",
            {"all": all, "batch": batch, "phase": phase, "type": type, "limit": limit},
        )

    def queue_add(
        self,
        batch: str,
        *,
        targets: str | Iterable[str] = (),
        enrich: bool = False,
        detail: str | None = None,
        open: bool = False,
        written: bool = False,
        new_batch: bool = False,
    ) -> Plan[results.QueuedTasks]:
        """Queue the claims found in a batch's source, or enrichments of existing notes. Each gets a number
        that is never reused, and a task file.

        Nothing is written until the plan is applied.

        Args:
            batch: The batch, as `queue seed` named it.
            targets: The title of each claim; with `enrich` or `written`, each note.
            enrich: The source adds to notes that exist.
            detail: What the source says on it, or where. An enrichment needs this.
            open: The claim is an open question rather than a settled one.
            written: The notes are written already, so their tasks start at the second phase.
            new_batch: Start the batch if there is none, as for what was learned in a conversation.
        """
        return self._plan(
            results.QueuedTasks,
            "queue_add",
            {
                "batch": batch,
                "targets": many(targets),
                "enrich": enrich,
                "detail": detail,
                "open": open,
                "written": written,
                "new_batch": new_batch,
            },
        )

    def queue_advance(
        self, id: str, *, phase: str | None = None, note: Place | None = None, summary: str | None = None
    ) -> Plan[results.QueuedTasks]:
        """Finish the phase that a task waits in, and move it to the next. The note must exist by then, and
        one with an error cannot pass the verify phase.

        Nothing is written until the plan is applied.

        Args:
            id: The task's id.
            phase: Refuse unless the task waits in this phase, so that a repeated call skips none.
            note: The task's note, if its name is not the claim's title.
            summary: What was done, as Markdown for the phase's section of the task file.
        """
        return self._plan(
            results.QueuedTasks,
            "queue_advance",
            {"id": id, "phase": phase, "note": self._place(note), "summary": summary},
        )

    def queue_done(
        self, id: str, *, note: Place | None = None, drop: str | None = None
    ) -> Plan[results.QueuedTasks]:
        """Close a task whatever phase it is in: a finished extraction, a maintenance task, or a claim
        whose note has no error. To give a task up, say why in `drop`.

        Nothing is written until the plan is applied.

        Args:
            id: The task's id.
            note: The task's note, if its name is not the claim's title.
            drop: Give the task up for this reason, which is recorded. Nothing is verified.
        """
        return self._plan(
            results.QueuedTasks, "queue_done", {"id": id, "note": self._place(note), "drop": drop}
        )

    def queue_archive(self, batch: str) -> Plan[results.ArchivedBatch]:
        """Archive a batch whose tasks are all done: move its task files beside its source, write a
        summary, and mark its entries as archived.

        Nothing is written until the plan is applied.

        Args:
            batch: The batch, as `queue seed` named it.
        """
        return self._plan(results.ArchivedBatch, "queue_archive", {"batch": batch})

    def queue_migrate(self) -> Plan[results.NoDetails]:
        """Bring an older queue file to schema version 3, which adds maintenance conditions and a priority
        for each task.

        Nothing is written until the plan is applied.
        """
        return self._plan(results.NoDetails, "queue_migrate", {})

    def next(self) -> results.NextReport:
        """Recommend the one most valuable thing to do next, with its reason and every signal behind it.
        Writes nothing.
        """
        return self._read(results.NextReport, "next", {})

    def next_record(self) -> Plan[results.NextReport]:
        """Like `next`, and also log the recommendation so that it is not repeated, and open and close the
        queue's maintenance tasks to match the signals.

        Nothing is written until the plan is applied.
        """
        return self._plan(results.NextReport, "next_record", {})

    def verify(
        self, note: Place | None = None, *, all: bool = False, handoff: bool = False
    ) -> results.VerifyReport:
        """Say whether a note is ready: its properties, description, links, place in a topic map, and how
        well its description finds it. Steps that need judgement are listed as open.

        Args:
            note: The note: a path, a name or a `[[link]]`.
            all: Verify everything in the folders of notes.
            handoff: Also give the hand-off block that a pipeline's orchestrator reads.
        """
        return self._read(
            results.VerifyReport, "verify", {"note": self._place(note), "all": all, "handoff": handoff}
        )

    def stats(self) -> results.StatsReport:
        """Count the vault: notes, maps, links, coverage, this week's growth, and what waits in the
        pipeline.
        """
        return self._read(results.StatsReport, "stats", {})

    def architect(self) -> results.ArchitectReport:
        """Gather the evidence for changing how the vault works: each health category's trend over the
        saved reports, recorded friction by category, and settings that have drifted from the first
        design. It proposes nothing.
        """
        return self._read(results.ArchitectReport, "architect", {})

    def upgrade(self) -> results.UpgradeReport:
        """List the agent skills in `.claude/skills`, each with its version, any local changes, and
        placeholders that were never filled in. It changes none of them.
        """
        return self._read(results.UpgradeReport, "upgrade", {})

    def knowledge_init(
        self, name: str | None = None, *, augment: bool = False
    ) -> Plan[results.KnowledgeInitDetails]:
        """Set up `.agents/knowledge` in a project, or add what it lacks. No file is overwritten.

        Nothing is written until the plan is applied.

        Args:
            name: The project's name, if it is not that of its folder.
            augment: Append to an existing AGENTS.md the sections that make agents keep the knowledge.
        """
        return self._plan(results.KnowledgeInitDetails, "knowledge_init", {"name": name, "augment": augment})

    def knowledge_capture(
        self, context: str, *, observations: str | Iterable[str] = (), sources: str | Iterable[str] = ()
    ) -> Plan[results.CapturedKnowledge]:
        """Add what a task has taught you to this month's inbox. Any number of writers may do so at once.

        Nothing is written until the plan is applied.

        Args:
            context: The task, in one line. It may start with a marker such as `[ERROR]`, `[DECISION]`
                or `[DOMAIN-FIX]`.
            observations: What you found. Each becomes a bullet.
            sources: The evidence: `file:line`, a test, a setting or a commit. At least one is needed.
        """
        return self._plan(
            results.CapturedKnowledge,
            "knowledge_capture",
            {"context": context, "observations": many(observations), "sources": many(sources)},
        )

    def knowledge_health(self, *, mode: Literal["quick", "full"] = "full") -> results.KnowledgeHealthReport:
        """Score the project's knowledge, and say what to mend first.

        Args:
            mode: How much to look at.
        """
        return self._read(results.KnowledgeHealthReport, "knowledge_health", {"mode": mode})

    def knowledge_health_record(
        self, *, mode: Literal["quick", "full"] = "full"
    ) -> Plan[results.KnowledgeHealthReport]:
        """Like `knowledge_health`, and bring the manifest up to date, recovering it if need be.

        Nothing is written until the plan is applied.

        Args:
            mode: How much to look at.
        """
        return self._plan(results.KnowledgeHealthReport, "knowledge_health_record", {"mode": mode})

    def knowledge_evolve(self) -> Plan[results.KnowledgeEvolution]:
        """Do the upkeep that needs no judgement, and list what does.

        It rebuilds or recovers the manifest, writes the scope rules, updates the table of AGENTS.md and
        archives the inbox files that are done with. Each theme and candidate comes with the command
        that applies it.

        Nothing is written until the plan is applied.
        """
        return self._plan(results.KnowledgeEvolution, "knowledge_evolve", {})

    def knowledge_audit(self, note: Place | None = None) -> results.KnowledgeAuditReport:
        """Rate AGENTS.md by its sections, its length and what it gives away.

        Args:
            note: Another file to rate, such as CLAUDE.md.
        """
        return self._read(results.KnowledgeAuditReport, "knowledge_audit", {"note": self._place(note)})

    def knowledge_audit_save(self, note: Place | None = None) -> Plan[results.KnowledgeAuditReport]:
        """Like `knowledge_audit`, and write the report to `reference/agents-audit.md`.

        Nothing is written until the plan is applied.

        Args:
            note: Another file to rate, such as CLAUDE.md.
        """
        return self._plan(results.KnowledgeAuditReport, "knowledge_audit_save", {"note": self._place(note)})

    def knowledge_absorb(
        self,
        *,
        entries: str | Iterable[str] = (),
        into: Place = "",
        text: str | None = None,
        heading: str | None = None,
        scope: str | Iterable[str] = (),
        mark_only: bool = False,
    ) -> Plan[results.EditDetails]:
        """Merge inbox entries into a knowledge file, and mark them as absorbed.

        The entries themselves stay. An inbox file in which none waits any longer goes to the archive.

        Nothing is written until the plan is applied.

        Args:
            entries: The entries, by the ids that `knowledge evolve` gives.
            into: The file, by name or path. A name that no file has starts a domain.
            text: Your own summary, in Markdown, to add in place of the entries' words.
            heading: The section to add to. In a domain it is otherwise `Working Understanding`.
            scope: Add this to the file's scope. Without any, a new domain gets the folders that the
                entries cite.
            mark_only: Only mark the entries, since the file says it all already.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_absorb",
            {
                "entries": many(entries),
                "into": self._place(into),
                "text": text,
                "heading": heading,
                "scope": many(scope),
                "mark_only": mark_only,
            },
        )

    def knowledge_add(
        self,
        type: Literal["domain", "reference", "decision", "pattern", "crystallized"],
        title: str,
        *,
        scope: str | Iterable[str] = (),
        sources: str | Iterable[str] = (),
        text: str | None = None,
    ) -> Plan[results.EditDetails]:
        """Start a knowledge file, with the frontmatter and sections of its type. It begins as `observed`.

        Nothing is written until the plan is applied.

        Args:
            type: The type of file.
            title: Its title, which also gives its name.
            scope: The folders, files or globs that it is about.
            sources: What you read to write it.
            text: Markdown for its main section.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_add",
            {"type": type, "title": title, "scope": many(scope), "sources": many(sources), "text": text},
        )

    def knowledge_verify(
        self,
        note: Place,
        *,
        confidence: Literal["observed", "verified", "canonical"] | None = None,
        approved_by: str | None = None,
        correction: str | None = None,
        stale: bool = False,
    ) -> Plan[results.EditDetails]:
        """Record that you have compared a knowledge file with the code, and that it holds.

        A file that cites something which no longer exists is refused.

        Nothing is written until the plan is applied.

        Args:
            note: The file, by name or path.
            confidence: Its new confidence, at most one level up. Above `observed` it needs two sources.
            approved_by: The person who approves it, as `canonical` needs.
            correction: What you had to correct, for its `Correction History`.
            stale: Flag it as stale instead, since you could not confirm it.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_verify",
            {
                "note": self._place(note),
                "confidence": confidence,
                "approved_by": approved_by,
                "correction": correction,
                "stale": stale,
            },
        )

    def knowledge_use(self, note: Place, *, text: str | None = None) -> Plan[results.EditDetails]:
        """Count a use of a pattern, or a refinement of a crystallized procedure.

        Nothing is written until the plan is applied.

        Args:
            note: The file, by name or path.
            text: Where the pattern was applied, or what changed in the procedure.
        """
        return self._plan(results.EditDetails, "knowledge_use", {"note": self._place(note), "text": text})

    def knowledge_promote(
        self,
        note: Place,
        *,
        to: Literal["pattern", "crystallized", "instructions"] = "pattern",
        title: str | None = None,
        text: str | None = None,
        approved_by: str | None = None,
    ) -> Plan[results.EditDetails]:
        """Take knowledge one level up. The file that it comes from stays.

        Nothing is written until the plan is applied.

        Args:
            note: The domain or pattern, by name or path.
            to: What to make of it.
            title: The title of the new pattern or procedure.
            text: The convention; the steps, if the pattern lists none; or the line for AGENTS.md.
            approved_by: The person who approves a line in AGENTS.md.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_promote",
            {"note": self._place(note), "to": to, "title": title, "text": text, "approved_by": approved_by},
        )

    def knowledge_conflict(
        self, summary: str, *, notes: Place | Iterable[Place] = (), resolution: str | None = None
    ) -> Plan[results.EditDetails]:
        """Flag claims that contradict each other for a person to settle, or record how they were settled.

        Nothing is written until the plan is applied.

        Args:
            summary: The contradiction, in one line. To settle one, any part of its text that no other
                has.
            notes: The knowledge files that it concerns.
            resolution: Settle it, saying what is true and how you know. It moves to the manifest's
                `resolved_conflicts`.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_conflict",
            {"summary": summary, "notes": self._places(notes), "resolution": resolution},
        )

    def knowledge_retire(
        self, note: Place, reason: str, *, superseded_by: str | None = None
    ) -> Plan[results.EditDetails]:
        """Move a knowledge file to the archive, with the reason.

        Nothing is written until the plan is applied.

        Args:
            note: The file, by name or path.
            reason: Why it no longer holds.
            superseded_by: The file that takes its place.
        """
        return self._plan(
            results.EditDetails,
            "knowledge_retire",
            {"note": self._place(note), "reason": reason, "superseded_by": superseded_by},
        )

    def memory_log(self, text: str) -> Plan[results.NoDetails]:
        """Add an entry to today's log, with the time. A blocked secret is refused.

        Nothing is written until the plan is applied.

        Args:
            text: What happened.
        """
        return self._plan(results.NoDetails, "memory_log", {"text": text})

    def memory_remember(self, text: str) -> Plan[results.MemoryRememberDetails]:
        """Log something that must not be lost, under a new key that the registry tracks. A blocked secret
        is refused.

        Nothing is written until the plan is applied.

        Args:
            text: The fact, preference or lesson.
        """
        return self._plan(results.MemoryRememberDetails, "memory_remember", {"text": text})

    def memory_consolidate(self, *, critique: str | None = None) -> Plan[results.MemoryConsolidateDetails]:
        """Archive today's log, tend the keys, refresh the summary's index, retire old logs and write the
        reports; then list what is left to decide. Running it again changes nothing, unless something
        has happened since.

        Nothing is written until the plan is applied.

        Args:
            critique: A weakness that you see in how the memory is kept, for the reports.
        """
        return self._plan(results.MemoryConsolidateDetails, "memory_consolidate", {"critique": critique})

    def memory_promote(
        self, key: str, to: Place, *, text: str | None = None
    ) -> Plan[results.MemoryPromoteDetails]:
        """Write a key's entry, or the lesson of a mistake, into the note where it will be kept.

        Nothing is written until the plan is applied.

        Args:
            key: A key such as `MEM-7`, or the title of a new entry in `core/MISTAKES.md`.
            to: `learnings`, `preferences`, `mistakes`, or a note in a tier, such as `semantic/billing`.
                It is created if need be. A mistake may also go to a skill's file.
            text: The wording, in place of the log's. It replaces the key's entry, if the note has one.
                A mistake needs it.
        """
        return self._plan(
            results.MemoryPromoteDetails, "memory_promote", {"key": key, "to": self._place(to), "text": text}
        )

    def memory_obsolete(self, key: str) -> Plan[results.NoDetails]:
        """Mark a key as no longer true. Its entries stay in view for one cycle, and then move to the
        archive.

        Nothing is written until the plan is applied.

        Args:
            key: The key, such as `MEM-7`.
        """
        return self._plan(results.NoDetails, "memory_obsolete", {"key": key})

    def resolve_alias(
        self,
        name: str | None = None,
        *,
        alias: str | None = None,
        kind: str | None = None,
        kind_hint: str | None = None,
        context: str | None = None,
    ) -> results.AliasResolution:
        """Find which note a short name or alias stands for. In a TARS 3 workspace, the alias registry
        comes first.

        Args:
            name: The name, in any letter case.
            alias: The same as `name`.
            kind: Only notes of this type; in the registry, `person`, `team` or `product`.
            kind_hint: The same as `kind`.
            context: The text around the name, in which the registry's keywords are looked for.
        """
        return self._read(
            results.AliasResolution,
            "resolve_alias",
            {"name": name, "alias": alias, "kind": kind, "kind_hint": kind_hint, "context": context},
        )

    def format_wikilink(self, text: str, *, kind: str | None = None) -> results.FormattedWikilink:
        """Write the wikilink for a name: to the note that it means, or else to a new one.

        Args:
            text: The name, as it should read.
            kind: Only notes of this type, such as `person`.
        """
        return self._read(results.FormattedWikilink, "format_wikilink", {"text": text, "kind": kind})

    def tars_redundancy(
        self, *, tasks: Mapping[str, Any] | Result | Iterable[Mapping[str, Any] | Result] = ()
    ) -> results.TarsRedundancyReport:
        """Find notes in `memory/` that may be the same thing twice, or no longer of use.

        Args:
            tasks: Open tasks that are kept elsewhere, such as in a reminders app. Task notes always
                count.
        """
        return self._read(
            results.TarsRedundancyReport,
            "tars_redundancy",
            {"tasks": only(many(tasks), "id", "title", "due", "updated", "owner", "initiative", "notes")},
        )

    def tars_triage(
        self, *, tasks: Mapping[str, Any] | Result | Iterable[Mapping[str, Any] | Result] = ()
    ) -> results.TarsTriageReport:
        """Sort out the open tasks that need a decision, and the names in them that memory lacks.

        Args:
            tasks: Open tasks that are kept elsewhere, such as in a reminders app. Task notes always
                count.
        """
        return self._read(
            results.TarsTriageReport,
            "tars_triage",
            {"tasks": only(many(tasks), "id", "title", "due", "updated", "owner", "initiative", "notes")},
        )

    def tars_inbox(self) -> results.TarsInboxReport:
        """List the inbox items that wait, with a guess at what each is."""
        return self._read(results.TarsInboxReport, "tars_inbox", {})

    def tars_claim(self, items: Place | Iterable[Place] = ()) -> Plan[results.TarsInboxMoves]:
        """Move inbox items from `pending/` to `processing/`, all or none, so that no other session takes
        them too.

        Nothing is written until the plan is applied.

        Args:
            items: File names or paths. Left out, every pending item whose kind is known.
        """
        return self._plan(results.TarsInboxMoves, "tars_claim", {"items": self._places(items)})

    def tars_finish(self, item: Place, *, errors: str | Iterable[str] = ()) -> Plan[results.TarsInboxMoves]:
        """Move a claimed inbox item to `processed/` (`completed/` in version 2), or to `failed/` with the
        cause.

        Nothing is written until the plan is applied.

        Args:
            item: Its file name or path.
            errors: Why it failed. Each becomes a line of `NAME.error` beside it.
        """
        return self._plan(
            results.TarsInboxMoves, "tars_finish", {"item": self._place(item), "errors": many(errors)}
        )

    def tars_roll_up(self, *, year: int | None = None) -> Plan[results.NoDetails]:
        """List a year's journal entries, month by month, in `journal/YYYY-annual-index.md`.

        Nothing is written until the plan is applied.

        Args:
            year: The year. Left out, every year that has ended.
        """
        return self._plan(results.NoDetails, "tars_roll_up", {"year": year})

    def tars_date(self, words: str) -> results.TarsDateReport:
        """Give the date that TARS means by words such as "next week".

        Args:
            words: `today`, `tomorrow`, `this week`, `next week`, `this month`, `end of month`, `later`,
                or a date.
        """
        return self._read(results.TarsDateReport, "tars_date", {"words": words})

    def tars_due(self) -> results.TarsDueReport:
        """List today's scheduled jobs, the items of `schedule.md` that are due, and overdue upkeep."""
        return self._read(results.TarsDueReport, "tars_due", {})

    def tars_advance(self, item: Place) -> Plan[results.TarsScheduleItem]:
        """Mark an item of `schedule.md` as done: a recurring one gets its next date, and a one-time one is
        removed.

        Nothing is written until the plan is applied.

        Args:
            item: Words that only this item has.
        """
        return self._plan(results.TarsScheduleItem, "tars_advance", {"item": self._place(item)})

    def tars_log(
        self,
        text: str,
        *,
        action: str | None = None,
        target: str | None = None,
        reversibility: str | None = None,
        batch_id: str | None = None,
    ) -> Plan[results.TarsLogDetails]:
        """End a piece of work: say what was done in today's note and in today's changelog.

        Nothing is written until the plan is applied.

        Args:
            text: What was done, in Markdown.
            action: The kind of work, such as `archive`.
            target: What it was done to.
            reversibility: How to take it back.
            batch_id: What ties several entries together. Left out, one is made from the time.
        """
        return self._plan(
            results.TarsLogDetails,
            "tars_log",
            {
                "text": text,
                "action": action,
                "target": target,
                "reversibility": reversibility,
                "batch_id": batch_id,
            },
        )

    def tars_backlog(
        self,
        title: str,
        *,
        idea: bool = False,
        issue_type: str | None = None,
        severity: str | None = None,
        context: str | None = None,
    ) -> Plan[results.TarsBacklogDetails]:
        """Put an issue or an idea in the backlog, or count one more occurrence of the one that has this
        title.

        Nothing is written until the plan is applied.

        Args:
            title: A few words, which name its note.
            idea: It is an idea, not an issue.
            issue_type: For a new issue: `mcp-error`, `cli-error`, `skill-error`, `data-error`, or by
                default `other`.
            severity: For a new issue: `critical`, `info`, or by default `warning`.
            context: What happened this time.
        """
        return self._plan(
            results.TarsBacklogDetails,
            "tars_backlog",
            {
                "title": title,
                "idea": idea,
                "issue_type": issue_type,
                "severity": severity,
                "context": context,
            },
        )

    def tars_workflow(self, request: str) -> Plan[results.TarsWorkflowDetails]:
        """Find the saved workflow that a request triggers, give its steps, and count the use.

        Nothing is written until the plan is applied.

        Args:
            request: What the user said, or `/ID`. Of several triggers in it, the longest counts.
        """
        return self._plan(results.TarsWorkflowDetails, "tars_workflow", {"request": request})

    def tars_record(
        self,
        event: Literal[
            "session",
            "maintenance",
            "weekly",
            "health-check",
            "sync",
            "inbox",
            "archive",
            "persona-check",
            "pattern-scan",
        ],
    ) -> Plan[results.NoDetails]:
        """Note in the workspace's state that a session has begun, or that some upkeep was done today.

        Nothing is written until the plan is applied.

        Args:
            event: What has happened.
        """
        return self._plan(results.NoDetails, "tars_record", {"event": event})

    def tars_ledger(self) -> Plan[results.NoDetails]:
        """Write the counts of `context_gaps` to `_system/activity-ledger.yaml`, for TARS's start-up hook.

        Nothing is written until the plan is applied.
        """
        return self._plan(results.NoDetails, "tars_ledger", {})

    def tars_patterns(
        self, *, threshold: int | None = None, window: int | None = None
    ) -> results.TarsPatternsReport:
        """Propose changes to the user model, and new workflows, from the skills in the telemetry. Nothing
        is written.

        Args:
            threshold: How many times make a pattern; 3 unless given.
            window: How many days to look at, today included; 14 unless given.
        """
        return self._read(
            results.TarsPatternsReport, "tars_patterns", {"threshold": threshold, "window": window}
        )

    def ztlctl_create(
        self,
        type: str,
        title: str,
        *,
        subtype: str | None = None,
        tags: str | Iterable[str] = (),
        topic: str | None = None,
        aliases: str | Iterable[str] = (),
        key_points: str | Iterable[str] = (),
        links: Mapping[str, str | Iterable[str]] | None = None,
        body: str | None = None,
        maturity: str | None = None,
        url: str | None = None,
        summary: str | None = None,
        priority: str | None = None,
        impact: str | None = None,
        effort: str | None = None,
        no_reweave: bool = False,
    ) -> Plan[results.ZtlctlCreated]:
        """Create a note, reference or task that ztlctl can index. A note or reference is linked to the
        items most like it; a decision never is.

        Nothing is written until the plan is applied.

        Args:
            type: `note`, `reference` or `task`.
            title: The title. A note's or reference's id is derived from it.
            subtype: For a note, `knowledge` or `decision`; for a reference, `article`, `tool` or
                `spec`.
            tags: Tags, each best of the form `domain/scope`.
            topic: The topic, which is also the folder below `notes/`.
            aliases: Other names that links may use.
            key_points: The main claims, each on one line.
            links: For each relation, such as `supports`, the items to link to, by id, title or path.
            body: The Markdown. In a reference it goes under "Notes".
            maturity: For a note: `seed`, `budding` or `evergreen`. No link is ever added to the body of
                a note that has one.
            url: For a reference: its address.
            summary: For a reference: what it says.
            priority: For a task: `low`, `medium` (if left out), `high` or `critical`.
            impact: For a task: `low`, `medium` (if left out) or `high`.
            effort: For a task: `low`, `medium` (if left out) or `high`.
            no_reweave: Add no links automatically.
        """
        return self._plan(
            results.ZtlctlCreated,
            "ztlctl_create",
            {
                "type": type,
                "title": title,
                "subtype": subtype,
                "tags": many(tags),
                "topic": topic,
                "aliases": many(aliases),
                "key_points": many(key_points),
                **({} if links is None else {"links": links}),
                "body": body,
                "maturity": maturity,
                "url": url,
                "summary": summary,
                "priority": priority,
                "impact": impact,
                "effort": effort,
                "no_reweave": no_reweave,
            },
        )

    def ztlctl_batch(
        self,
        items: Mapping[str, Any] | Result | Iterable[Mapping[str, Any] | Result],
        *,
        partial: bool = False,
    ) -> Plan[results.ZtlctlBatchDetails]:
        """Create several notes, references and tasks in one change: all of them, or none.

        Nothing is written until the plan is applied.

        Args:
            items: The items. One may link to those before it.
            partial: Create those that can be, and list the others.
        """
        return self._plan(
            results.ZtlctlBatchDetails,
            "ztlctl_batch",
            {
                "items": only(
                    many(items),
                    "type",
                    "title",
                    "subtype",
                    "tags",
                    "topic",
                    "aliases",
                    "key_points",
                    "links",
                    "body",
                    "maturity",
                    "url",
                    "summary",
                    "priority",
                    "impact",
                    "effort",
                    "no_reweave",
                ),
                "partial": partial,
            },
        )

    def ingest(
        self,
        file: Place | None = None,
        *,
        text: str | None = None,
        title: str | None = None,
        type: str | None = None,
        subtype: str | None = None,
        tags: str | Iterable[str] = (),
        topic: str | None = None,
        url: str | None = None,
        summary: str | None = None,
        no_reweave: bool = False,
    ) -> Plan[results.Ingested]:
        """Capture a text, a Markdown file or captions (`.vtt`, `.srt`) as a reference or note. A reference
        keeps its source under `sources/`. Nothing is fetched or transcribed.

        Nothing is written until the plan is applied.

        Args:
            file: The file to read. With `text`, only its name is used.
            text: The text itself.
            title: The title. Left out, it is the text's own title or first heading, or else the file's
                name.
            type: `reference` (if left out) or `note`.
            subtype: For a reference, `article`, `tool` or `spec`; for a note, `knowledge` or
                `decision`.
            tags: Tags, each best of the form `domain/scope`.
            topic: The topic, which is also the folder below `notes/`.
            url: For a reference: where the text came from.
            summary: For a reference: what it says.
            no_reweave: Add no links automatically.
        """
        return self._plan(
            results.Ingested,
            "ingest",
            {
                "file": self._place(file),
                "text": text,
                "title": title,
                "type": type,
                "subtype": subtype,
                "tags": many(tags),
                "topic": topic,
                "url": url,
                "summary": summary,
                "no_reweave": no_reweave,
            },
        )

    def work_queue(self, *, limit: int | None = None) -> results.WorkQueueReport:
        """List the open tasks, the most worthwhile first: `2 × priority + 1.5 × impact + (4 − effort)`.

        Args:
            limit: Give at most this many tasks.
        """
        return self._read(results.WorkQueueReport, "work_queue", {"limit": limit})

    def session_start(self, topic: str) -> Plan[results.SessionDetails]:
        """Open a work log. Only one is open at a time, and the items created meanwhile name it.

        Nothing is written until the plan is applied.

        Args:
            topic: What the work is about.
        """
        return self._plan(results.SessionDetails, "session_start", {"topic": topic})

    def session_log(
        self,
        message: str,
        *,
        pin: bool = False,
        kind: Literal["note", "decision", "checkpoint"] = "note",
        cost: int | None = None,
    ) -> Plan[results.SessionDetails]:
        """Add an entry to the open work log.

        Nothing is written until the plan is applied.

        Args:
            message: What to record. It may have several lines.
            pin: Keep it in `context` whatever the budget, and in a decision that is extracted.
            kind: What sort of entry it is.
            cost: The tokens that the work took.
        """
        return self._plan(
            results.SessionDetails,
            "session_log",
            {"message": message, "pin": pin, "kind": kind, "cost": cost},
        )

    def session_close(self, *, summary: str | None = None) -> Plan[results.SessionClosed]:
        """Close the open work log. Then link the notes made meanwhile, link those that link to nothing,
        and check the vault. Decisions are never changed.

        Nothing is written until the plan is applied.

        Args:
            summary: What came of the work.
        """
        return self._plan(results.SessionClosed, "session_close", {"summary": summary})

    def session_recall(
        self,
        *,
        query: str | None = None,
        since: str | None = None,
        until: str | None = None,
        limit: int | None = None,
    ) -> results.SessionRecallReport:
        """Find work logs by date or by topic, with their entries and the items made during each.

        Args:
            query: Words to look for in topics, summaries and entries.
            since: Keep the logs that were open on this day or later.
            until: Keep the logs that were open on this day or earlier.
            limit: Give at most this many logs.
        """
        return self._read(
            results.SessionRecallReport,
            "session_recall",
            {"query": query, "since": since, "until": until, "limit": limit},
        )

    def session_cost(self, *, log: str | None = None, budget: int | None = None) -> results.SessionCostReport:
        """Add up the costs that a work log's entries record.

        Args:
            log: The log's id. Left out, the open one, or else the latest.
            budget: The tokens that the work may take.
        """
        return self._read(results.SessionCostReport, "session_cost", {"log": log, "budget": budget})

    def session_extract(
        self,
        *,
        log: str | None = None,
        title: str | None = None,
        topic: str | None = None,
        tags: str | Iterable[str] = (),
    ) -> Plan[results.ZtlctlCreated]:
        """Make a proposed decision of a work log's pinned and decision entries, linked to the log by
        `derived_from`.

        Nothing is written until the plan is applied.

        Args:
            log: The log's id. Left out, the open one, or else the latest.
            title: The decision's title. Left out, it is `Decision:` and the log's topic.
            topic: The decision's topic, which is also the folder below `notes/`.
            tags: The decision's tags.
        """
        return self._plan(
            results.ZtlctlCreated,
            "session_extract",
            {"log": log, "title": title, "topic": topic, "tags": many(tags)},
        )

    def context(self, *, topic: str | None = None, budget: int | None = None) -> results.ContextReport:
        """Gather what to know before working on a topic, within a token budget: who the agent is, the work
        in hand, the notes on the topic, their neighbours, and what is recent. Notes are named, not
        quoted.

        Args:
            topic: Words to look for. Left out, the topic of the open work log.
            budget: The tokens to stay within, at four characters each; 8000 unless `context.budget`
                says.
        """
        return self._read(results.ContextReport, "context", {"topic": topic, "budget": budget})

    def context_packet(
        self,
        topic: str,
        *,
        mode: Literal["learn", "review", "decision"] = "learn",
        limit: int | None = None,
        budget: int | None = None,
    ) -> results.ContextPacketReport:
        """Gather what the vault holds on a topic, to learn it, review it or decide on it: notes with
        excerpts, what supports and contradicts them, what is stale, and what to do next.

        Args:
            topic: Words to look for. A note whose `topic`, tag or folder has this name counts too.
            mode: What the packet is for, which decides what ranks first.
            limit: The most notes on the topic; 12 if left out.
            budget: The tokens to stay within, at four characters each; 8000 unless `context.budget`
                says.
        """
        return self._read(
            results.ContextPacketReport,
            "context_packet",
            {"topic": topic, "mode": mode, "limit": limit, "budget": budget},
        )
