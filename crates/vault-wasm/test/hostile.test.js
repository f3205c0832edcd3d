import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { REPOSITORY, vaultOf } from "./support.js";

test("hostile notes are findings, and never trap", () => {
  const { notes } = JSON.parse(readFileSync(join(REPOSITORY, "fixtures/hostile.json"), "utf8"));
  const vault = vaultOf({ "README.md": "An ordinary note about [[pears]]." });
  for (const { name, parts, shrinks } of notes) {
    const repeated = ([text, times]) =>
      Array.from({ length: shrinks ? Math.ceil(times / 100) : times }, (_, n) => text.replaceAll("<n>", n));
    vault.setFile(`${name}.md`, parts.flatMap(repeated).join(""));
  }

  const found = new Set(vault.check().diagnostics.map(({ path, rule }) => `${path} ${rule}`));
  for (const { name, finds } of [...notes, { name: "README", finds: "broken-link" }]) {
    if (finds) assert.ok(found.has(`${name}.md ${finds}`), `${name}: no ${finds}`);
  }
  assert.equal(vault.search({ query: "pears" }).results[0].path, "README.md");
});
