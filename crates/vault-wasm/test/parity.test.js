// The package says exactly what the command says.

import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";

import { commandSays, filesOf, REPOSITORY, scratch, vaultOf } from "./support.js";

function compare(root) {
  const vault = vaultOf(filesOf(root));
  assert.deepEqual(vault.check(), commandSays(root, "check"));
  assert.deepEqual(vault.health({ mode: "full" }), commandSays(root, "health", "--mode", "full"));
  assert.deepEqual(vault.links(), commandSays(root, "links"));
  return vault;
}

const fixtures = join(REPOSITORY, "fixtures");
for (const { name } of readdirSync(fixtures, { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
)) {
  test(`on the fixture ${name}`, (t) => {
    // A copy, since the command would also read this repository's history.
    const root = scratch(t);
    cpSync(join(fixtures, name), root, { recursive: true });
    assert.ok(compare(root).check().summary.notes > 0);
  });
}

test("on hidden settings, other encodings and other line endings", (t) => {
  const root = scratch(t);
  const files = {
    ".arscontexta": "",
    ".obsidian/app.json": '{"userIgnoreFilters": ["drafts/"]}',
    "notes/.gitignore": "scratch.md\n",
    "notes/scratch.md": "[[ignored by git]]",
    "drafts/one.md": "[[excluded by Obsidian]]",
    "notes/windows.md":
      "\uFEFF---\r\ndescription: 😀\r\n---\r\n😀 [[nowhere]] [settings](../.obsidian/app.json)\r\n",
    "notes/wide.md": Buffer.from("\uFEFFcafé [[windows]] [[gone]]", "utf16le"),
    "notes/legacy.md": Buffer.from("café [[missing]]", "latin1"),
    "notes/binary.md": Buffer.from([0, 0, 0, 255, 0]),
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  const { layout, diagnostics } = compare(root).check();
  assert.equal(layout, "ars-contexta");
  const broken = diagnostics.filter(({ rule }) => rule === "broken-link").map(({ subject }) => subject);
  assert.deepEqual(broken, ["missing", "gone", "nowhere"]);
});
