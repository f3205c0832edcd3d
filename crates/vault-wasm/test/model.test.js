import assert from "node:assert/strict";
import { test } from "node:test";

import { applyStep } from "vaultmd";

import { vaultOf } from "./support.js";

const TEXT =
  "---\ndue: 3 March 2031\ncreated: 2031-01-02T10:00:00Z\n---\n# Beds 🌱\n- [ ] dig é [[b#Top]]\n- [x] sow\n";
const small = () => vaultOf({ "a.md": TEXT, "b.md": "# Top\n" });

test("a note has its parts, which fit the text as it was fetched", () => {
  const vault = small();
  const [note, other] = vault.notes();
  assert.deepEqual(other.backlinks, ["a.md"]);
  vault.setFile("a.md", "Something else");
  assert.deepEqual(
    note.links.map((link) => [note.slice(link.range), link.resolved]),
    [["[[b#Top]]", "b.md"]],
  );
  assert.deepEqual(
    note.tasks.map((task) => task.checked),
    [false, true],
  );
  assert.deepEqual(
    [note.headings[0].text, note.sections[0].line, note.blocks[1].kind],
    ["Beds 🌱", 5, "list"],
  );
  assert.deepEqual([note.property("DUE").date, note.property("absent")], ["2031-03-03", null]);
  assert.deepEqual([note.typedProperties.length, note.created], [2, new Date("2031-01-02T10:00:00Z")]);
});

test("a draft makes one plan of edits and operations", () => {
  const vault = small();
  const [note, draft] = [vault.note("a"), vault.draft()];
  draft.add("move", { from: "b", to: "c" });
  draft.replace(note, note.tasks[0].mark_range, "x");
  draft.replace(note, [TEXT.indexOf("sow"), TEXT.length - 1], "reap");
  draft.createFile("d.md", "");
  const { steps } = draft.plan("Mine");
  const edits = steps.filter((step) => step.kind === "edit");
  assert.match(
    edits.reduce((text, step) => applyStep(step, text), TEXT),
    /- \[x\] dig é \[\[c#Top\]\]\n- \[x\] reap\n$/,
  );
  assert.equal(steps.at(-1).path, "d.md");

  const half = TEXT.indexOf("🌱") + 1;
  assert.throws(() => draft.replace(note, [half, half], "x"), { code: "invalid-argument" });
  vault.setFile("a.md", `\n${TEXT}`);
  assert.throws(() => draft.plan("Mine"), { code: "stale-plan" });
});
