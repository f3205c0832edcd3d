// The data that report/data.rs writes into the page. The scripts beside this file share one scope.

type Severity = "error" | "warning" | "info";

interface Finding {
  rule: string;
  severity: Severity;
  path: string;
  /** Null for a finding about a whole file. */
  line: number | null;
  message: string;
  help: string | null;
}

interface Category {
  id: string;
  title: string;
  status: "pass" | "warn" | "fail" | "skipped";
  reason: string;
  findings: Finding[];
}

interface NoteData {
  path: string;
  title: string;
  description: string | null;
  /** A place in `communities`. */
  community: number;
  incoming: number;
  outgoing: number;
  orphan: boolean;
  /** More than 0 for a bridge. */
  cut_off: number;
}

interface GraphData {
  /** How many notes and links there are. Fewer may be drawn. */
  total_notes: number;
  total_links: number;
  /** Those with most neighbours first. */
  notes: NoteData[];
  /** Places in `notes`: each pair of linked notes once. */
  links: [number, number][];
  /** The largest first. `leader` is a place in `notes`. */
  communities: { leader: number; size: number }[];
}

interface Report {
  vault: string | null;
  folder: string | null;
  layout: string;
  mode: string;
  date: string;
  notes: number;
  categories: Category[];
  signals: { id: string; count: number; triggered: boolean; advice: string }[];
  actions: { path: string; reason: string; command: string; agent_command: string | null }[];
  graph: GraphData;
}

/** A note as it is drawn. */
interface Dot extends NoteData {
  id: number;
  x: number;
  y: number;
  radius: number;
  /** The radius in pixels at which zooming in stops enlarging it. */
  largest: number;
  neighbours: Dot[];
}

interface Line {
  source: Dot;
  target: Dot;
}

/** Where a community lies in the packed layout. */
interface Disc {
  x: number;
  y: number;
  radius: number;
  members: Dot[];
}

/** What the graph draws attention to: one note with its neighbours, or any set of notes. */
interface Spotlight {
  centre?: Dot;
  dots: Set<Dot>;
}

type Drawing = import("force-graph").default<Dot, Line>;
declare const ForceGraph: new (element: HTMLElement) => Drawing;
