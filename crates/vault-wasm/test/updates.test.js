// Any series of updates equals a fresh load.

import assert from "node:assert/strict";
import { test } from "node:test";

import { NOW, vaultOf } from "./support.js";

const SEEDS = 16;
const STEPS = 25;

const NOTES = [
  "a.md",
  "A.md",
  "b.md",
  "notes/a.md",
  "notes/c.md",
  "inbox/d.md",
  "templates/t.md",
  "skip/e.md",
];
const OTHERS = ["pic.png", "notes/pic.png", "b.txt", ".hidden/b.md"];
const FRONTMATTER = [
  "",
  "---\naliases: [Other]\n---\n",
  "---\ntitle: Other\ntopics: ['[[b]]']\n---\n",
  "---\nstatus: [\n---\n",
  "---\n_schema:\n  required: [owner]\n---\n",
];
const LINES = [
  "[[a]]",
  "[[b#Part]]",
  "[[c#^one]]",
  "[[Other]]",
  "![[pic.png]]",
  "[x](notes/a.md)",
  "# Part",
  "😀 ^one",
];
const SETTINGS = {
  "vaultmd.yaml": [
    "",
    "exclude: [skip/]",
    "layout: tars-v3",
    "rules: {orphan: error}",
    "limits: {note_bytes: 60}",
  ],
  ".arscontexta": [""],
  ".gitignore": ["skip/", "*.md\n!a.md"],
  "notes/.gitignore": ["c.md"],
  ".obsidian/app.json": ['{"userIgnoreFilters": ["notes/"]}', "{"],
  ".obsidian/templates.json": ['{"folder": "templates"}'],
  "_system/config.md": [""],
};

/** A source of whole numbers below a bound, the same for the same seed. */
function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

function update(vault, files, below) {
  const pick = (choices) => choices[below(choices.length)];
  const set = (path, content) => {
    const file = [path, content, Date.parse(NOW) - below(400) * 86_400_000];
    files.set(path, file);
    vault.setFile(...file);
  };
  const kind = below(10);
  if (kind < 5) {
    const lines = Array.from({ length: below(5) }, () => pick(LINES));
    set(pick([...NOTES, ...NOTES, ...OTHERS]), pick(FRONTMATTER) + lines.join(pick(["\n", "\r\n"])));
  } else if (kind < 7 || files.size === 0) {
    const [path, contents] = pick(Object.entries(SETTINGS));
    set(path, pick(contents));
  } else {
    const [from, ...rest] = pick([...files.values()]);
    files.delete(from);
    if (kind === 7) return vault.removeFile(from);
    const to = pick([...NOTES, ...OTHERS]);
    files.set(to, [to, ...rest]);
    vault.renameFile(from, to);
  }
}

/** Each fills other caches, which the next update must then drop. */
const QUESTIONS = [
  (vault) => vault.check(),
  (vault) => vault.health({ mode: "full" }),
  (vault) => vault.links(),
  (vault) => vault.graphExport(),
  (vault) => vault.search({ query: "part other" }),
];

test("any series of updates equals a fresh load", () => {
  const rules = new Set();
  for (let seed = 1; seed <= SEEDS; seed += 1) {
    const [below, files, vault] = [seeded(seed), new Map(), vaultOf([])];
    for (let step = 1; step <= STEPS; step += 1) {
      update(vault, files, below);
      const fresh = vaultOf([...files.values()].sort(([one], [other]) => (one < other ? -1 : 1)));
      const ofNotes = [...files.keys()]
        .filter((path) => NOTES.includes(path))
        .map((path) => (of) => of.check({ paths: [path] }));
      for (const ask of [...ofNotes, ...QUESTIONS].filter(() => step === STEPS || below(2) === 0)) {
        assert.deepEqual(ask(vault), ask(fresh), `seed ${seed}, step ${step}: ${ask}`);
      }
      for (const { rule } of fresh.check().diagnostics) rules.add(rule);
      fresh.free();
    }
    vault.free();
  }
  for (const rule of ["broken-link", "broken-heading", "invalid-frontmatter", "invalid-settings", "orphan"]) {
    assert.ok(rules.has(rule), `no series led to ${rule}`);
  }
});
