import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { applyStep, Vault, VaultError } from "vaultmd";

import { methodName } from "../scripts/operations.js";
import { CRATE, vaultOf } from "./support.js";

function refuses(action, code, message) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof VaultError && error instanceof Error, String(error));
    assert.equal(error.code, code);
    assert.match(error.message, message);
    return true;
  });
}

test("every operation in the catalogue has a method that reaches it", () => {
  const { operations } = JSON.parse(readFileSync(join(CRATE, "generated/catalogue.json"), "utf8"));
  assert.ok(operations.some(({ name }) => name === "check"));
  const vault = vaultOf({});
  const needsHost = ({ name }) => /^(health_html|undo|history|worktree_.*)$/.test(name);
  for (const { name } of operations.filter((operation) => !needsHost(operation))) {
    refuses(() => vault[methodName(name)]({ no_such_key: 1 }), "invalid-argument", new RegExp(`^${name}\\b`));
  }
});

test("answers questions", () => {
  const vault = vaultOf({
    "Compost.md": "---\nstatus: hot\n---\nTurn the heap. See [[Worms]].",
    "Worms.md": "They eat scraps.",
    "Beds.md": "Spread compost in spring, from the heap.",
  });
  assert.deepEqual(vault.show({ note: "[[Worms]]" }).backlinks, ["Compost.md"]);
  assert.deepEqual(
    vault.graphExport().edges.map(({ source, target }) => [source, target]),
    [["Compost.md", "Worms.md"]],
  );
  assert.equal(vault.query({ filter: { conditions: ["status=hot"] } }).total, 1);
  assert.equal(vault.base({ text: "filters: status == 'hot'" }).total, 1);
  assert.equal(vault.search({ query: "scraps" }).results[0].path, "Worms.md");
  assert.equal(vault.suggest({ note: "Beds" }).suggestions.find(({ mention }) => mention).path, "Compost.md");
});

test("ranges index JavaScript strings", () => {
  const text = "😀 é\r\n𝒳 [[Raodmap]] 😀";
  const [{ range, line, column, fix }] = vaultOf({ "a.md": text, "Roadmap.md": "" }).check({
    paths: ["a.md"],
  }).diagnostics;
  assert.equal(text.slice(range.start_utf16, range.end_utf16), "[[Raodmap]]");
  assert.deepEqual([line, column], [2, 3]);
  assert.equal(text.slice(fix.edits[0].range.start_utf16, fix.edits[0].range.end_utf16), "Raodmap");
});

test("a plan is data, and its steps apply only to what they were made from", () => {
  const [text, legacy] = ["\uFEFF😀\r\n[[Old]]\r\n", Buffer.from("café [[Old]]", "latin1")];
  const vault = vaultOf({ "Old.md": "", "a.md": text, "b.md": legacy });
  const { plan } = structuredClone(vault.move({ from: "Old.md", to: "New.md" }));
  assert.match(vault.diffPlan(plan), /^-\[\[Old\]\]\r\n\+\[\[New\]\]/m);
  assert.equal(vault.show({ note: "Old" }).path, "Old.md");

  const stepAt = (path) => plan.steps.find((step) => step.path === path);
  assert.equal(applyStep(stepAt("a.md"), text), "\uFEFF😀\r\n[[New]]\r\n");
  assert.deepEqual(Buffer.from(applyStep(stepAt("b.md"), legacy)), Buffer.from("café [[New]]", "latin1"));
  refuses(() => applyStep(stepAt("a.md"), `${text}more`), "stale-plan", /a\.md/);
  vault.setFile("a.md", `${text}more`);
  refuses(() => vault.diffPlan(plan), "stale-plan", /a\.md/);
});

test("refusals are errors with the core's codes, and leave the vault usable", () => {
  const vault = vaultOf({ "Roadmap.md": "" });
  refuses(() => vault.show({ note: "Raodmap" }), "not-found", /did you mean `Roadmap.md`/);
  refuses(() => vault.check({ path: [] }), "invalid-argument", /unknown key `path`/);
  refuses(() => vault.check({ paths: [1n] }), "invalid-argument", /JSON/);
  refuses(() => vault.call("chekc"), "invalid-argument", /did you mean `check`/);
  refuses(() => vault.setFile("../a.md", ""), "unsafe-path", /inside the vault/);
  refuses(() => vault.setFile(7, ""), "invalid-argument", /must be a string/);
  refuses(() => vault.setFile("a.md"), "invalid-argument", /content/);
  refuses(() => vault.setFile("a.md", "", "soon"), "invalid-argument", /mtimeMs/);
  refuses(() => vault.renameFile("a.md", "b.md"), "not-found", /a\.md/);
  refuses(() => vault.setNow("soon"), "invalid-argument", /soon/);
  refuses(() => vault.diffPlan({}), "invalid-argument", /diffPlan/);
  refuses(() => vault.setFile("vaultmd.yaml", "rulez: {}"), "invalid-config", /line 1.*`rules`/);
  refuses(() => new Vault({ layout: "plian" }), "invalid-config", /`plain`/);
  refuses(() => new Vault({ layuot: "plain" }), "invalid-argument", /layuot/);
  refuses(() => new Vault("notes"), "invalid-argument", /setFile/);
  assert.equal(vault.check().summary.notes, 1);
  vault.free();
  refuses(() => vault.check(), "invalid-argument", /freed/);
});

test("takes text, views and buffers alike", () => {
  const bytes = new TextEncoder().encode("xx[[gone]]");
  const vault = vaultOf({ "a.md": "[[gone]]", "b.md": bytes.subarray(2), "c.md": bytes.buffer.slice(2) });
  const found = vault
    .check({ select: ["broken-link"] })
    .diagnostics.map(({ path, column }) => `${path}:${column}`);
  assert.deepEqual(found, ["a.md:1", "b.md:1", "c.md:1"]);
});

test("deep nesting does not exhaust the module's stack", () => {
  const nested = (depth) => `---\na: ${"[".repeat(depth)}${"]".repeat(depth)}\n---\n`;
  const vault = vaultOf({
    "a.md": `${">".repeat(100_000)} [[gone]]`,
    "b.md": nested(120),
    "c.md": nested(5000),
  });
  const found = vault.check({ min_severity: "error" }).diagnostics.map(({ path, rule }) => `${path} ${rule}`);
  assert.deepEqual(found, ["a.md broken-link", "c.md invalid-frontmatter"]);
});

test("the present follows the host's clock and time zone, unless it is given", (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: Date.parse("2031-03-09T20:00:00Z") });
  const vault = new Vault();
  const dayIn = (zone) => {
    process.env.TZ = zone;
    return vault.health().date;
  };
  assert.equal(dayIn("Asia/Kolkata"), "2031-03-10");
  assert.equal(dayIn("America/St_Johns"), "2031-03-09");
  t.mock.timers.tick(86_400_000);
  assert.equal(dayIn("UTC"), "2031-03-10");
  vault.setNow("2040-01-01T00:30:00+05:00");
  assert.equal(dayIn("UTC"), "2040-01-01");
  vault.setNow();
  assert.equal(dayIn("UTC"), "2031-03-10");
});
