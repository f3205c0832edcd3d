import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";

import { filesOf, REPOSITORY } from "../../test/support.js";
import { load, start } from "./browser.js";

const UNDERLINE = ".vaultmd-underline";
const STATUS = ".status-bar-item";
const ROADMAP = { "Roadmap.md": "---\naliases: [The plan]\n---\n" };

/** A check that ends while the pointer rests closes the tooltip, so the pointer may have to come again. */
async function applyFixAt(page, mark) {
  for (let triesLeft = 20; ; triesLeft--) {
    await page.mouse.move(0, 0);
    await page.hover(mark, { force: true });
    try {
      return await page.click(".cm-diagnosticAction", { timeout: 3000 });
    } catch (error) {
      if (triesLeft === 0) throw error;
    }
  }
}

test("load, type a broken link, see the underline, apply the fix, rename, unload", async (t) => {
  const user = await load(t, { ...ROADMAP, "Home.md": "😀 Welcome\r\n\r\nSee " });
  const { page } = user;
  await user.open("Home.md");
  assert.deepEqual([page.workers().length, await page.evaluate(() => app.vault.reads)], [0, 0]);
  await page.evaluate(() => app.workspace.finishLayout());
  await user.sees(STATUS, "No problems");

  await user.typeAtEnd("[[Raodmap]]");
  await user.seesOnly(UNDERLINE, ["[[Raodmap]]"]);
  await user.sees(STATUS, "1 problem");
  await page.hover(UNDERLINE);
  await user.sees(".cm-diagnostic", "No note named Raodmap");
  await user.screenshot("underline");
  await page.click(".cm-diagnosticAction");
  assert.equal(await user.editorText(), "😀 Welcome\n\nSee [[Roadmap]]");
  await user.seesOnly(UNDERLINE, []);
  await user.sees(STATUS, "No problems");

  await user.vault("rename", { path: "Roadmap.md" }, "Plans.md");
  await user.sees(STATUS, "1 problem");
  await user.seesOnly(UNDERLINE, []);

  const ended = once(page.workers()[0], "close");
  await page.evaluate(() => window.plugin.unload());
  await ended;
  await user.seesOnly(`${UNDERLINE}, ${STATUS}`, []);
  assert.equal(await page.evaluate(() => app.vault.listeners.size + app.workspace.listeners.size), 0);
});

test("follows the vault a file at a time", async (t) => {
  const user = await start(
    t,
    { "Home.md": "[[New#Part]] [[old/a]]", "old/a.md": "", "b.md": "", "c.md": "" },
    "Home.md",
  );
  await user.seesOnly(UNDERLINE, ["[[New#Part]]"]);
  const reads = () => user.page.evaluate(() => app.vault.reads);
  const before = await reads();
  await user.vault("put", "New.md", "");
  await user.page.hover(UNDERLINE);
  await user.vault("put", "New.md", "# Part");
  await user.seesOnly(UNDERLINE, []);
  assert.equal(await reads(), before + 2);
  await user.vault("renameFolder", "old", "new");
  await user.seesOnly(UNDERLINE, ["[[old/a]]"]);
  await user.vault("remove", "New.md");
  await user.seesOnly(UNDERLINE, ["[[New#Part]]", "[[old/a]]"]);
});

test("reads hidden markers and vaultmd.yaml, and says when that is invalid", async (t) => {
  const files = {
    ".claude/hooks/session-orient.sh": "",
    ".obsidian/app.json": '{"userIgnoreFilters": ["drafts/"]}',
    "drafts/a.md": "[[excluded]]",
    "notes/.gitignore": "b.md",
    "notes/b.md": "[[ignored]]",
    "notes/c.md": "[[reported]] [hook](../.claude/hooks/session-orient.sh)",
  };
  const user = await start(t, files, "notes/c.md");
  await user.run("show-health");
  await user.sees(".vaultmd-pane", "1 note, ars-contexta layout");
  await user.page.fill("input[type=search]", "broken-link");
  await user.seesOnly(".vaultmd-finding code", ["reported"]);

  await user.vault("remove", "notes/.gitignore");
  await user.press("Check again");
  await user.seesOnly(".vaultmd-finding code", ["ignored", "reported"]);

  await user.vault("put", "vaultmd.yaml", "layuot: plain");
  await user.sees(STATUS, "Not checked");
  await user.sees(".vaultmd-failure", /^vaultmd.yaml, line 1.*layuot/);
  await user.vault("put", "vaultmd.yaml", "layout: plain");
  await user.sees(".vaultmd-pane", "plain layout");
});

test("the health pane filters, pages and jumps", async (t) => {
  const garden = Object.fromEntries(
    filesOf(`${REPOSITORY}/fixtures/garden`).map(([path, bytes]) => [path, [...bytes]]),
  );
  const many = Array.from({ length: 25 }, (_, number) => `😀 [[<b c=d>Gone ${number}]]`).join("\n");
  const user = await start(t, garden, "Mulch.md");
  const { page } = user;
  await user.run("show-health");
  await user.run("show-suggestions");
  await user.sees(".vaultmd-finding");
  await user.sees(".vaultmd-suggestion li");
  await user.screenshot("panes");

  await user.vault("put", "Many.md", many);
  await page.fill("input[type=search]", "many.md gone");
  await user.press("Show 5 more");
  await user.press(/<b c=d>Gone 24/);
  await user.sees(".cm-content", "Gone 24");
  assert.deepEqual(await page.evaluate(() => app.workspace.leaf.view.editor.getCursor()), {
    line: 24,
    ch: 3,
  });
  await page.fill("input[type=search]", "many.md");
  await user.sees(".vaultmd-finding", "orphan");
  await page.selectOption(".vaultmd-toolbar select", "error");
  await user.seesOnly(".vaultmd-finding:not(.mod-error)", []);
});

test("a suggested link is inserted with a click", async (t) => {
  const files = {
    "Beds.md": "---\r\nstatus: new\r\n---\r\n😀 Spread compost, with worms and leaf mould.",
    "Compost.md": "Turn the heap.",
    "Soil life.md": "Worms pull leaf mould down.",
    "Tools.md": "A spade.",
    "Pond.md": "Frogs.",
  };
  const user = await start(t, files, "Beds.md");
  await user.run("show-suggestions");
  await user.sees(".vaultmd-suggestion li", /mould/);
  await user.press("Link mention");
  await user.press("Insert link");
  const linked =
    /^---\nstatus: new\n---\n😀 Spread \[\[(Compost\|)?compost\]\], with worms and leaf mould\.\n\[\[Soil life\]\]$/;
  assert.match(await user.editorText(), linked);
});

test("a fix that renames the note is previewed, and links follow", async (t) => {
  const files = {
    "vaultmd.yaml": "schemas: {log: {applies_to: {paths: [log/]}, file_name: '^[0-9]{4}-'}}",
    "log/shed.md": "---\ndate: 2031-01-05\n---\n",
    "a.md": "[[shed]]",
  };
  const user = await start(t, files, "log/shed.md");
  await applyFixAt(user.page, ".cm-lintPoint");
  await user.sees(".modal", "rename from log/shed.md");
  await user.press("Apply");
  await user.seesOnly(".cm-lintPoint", []);
  assert.deepEqual(await user.disk(), {
    "vaultmd.yaml": files["vaultmd.yaml"],
    "log/2031-01-05-shed.md": files["log/shed.md"],
    "a.md": "[[2031-01-05-shed]]",
  });
});

test("fixes this note in its editor, unsaved text included", async (t) => {
  const user = await start(t, { ...ROADMAP, "Home.md": "[[Raodmap]] ", "a.md": "[[The plan]]" }, "Home.md");
  const before = await user.disk();
  await user.typeAtEnd("😀 [[The plan]]");
  await user.run("fix-note");
  await user.sees(".notice", "Fixed 1 file.");
  assert.equal(await user.editorText(), "[[Raodmap]] 😀 [[Roadmap|The plan]]");
  assert.deepEqual(await user.disk(), before);
  await user.run("fix-note");
  await user.sees(".notice", "Nothing has a safe fix.");
});

test("fixes the vault after a preview: every byte kept, and all or nothing", async (t) => {
  const files = {
    ...ROADMAP,
    "a.md": "\uFEFFone\r\n[[The plan]]\r\n",
    "b.md": [...Buffer.from("\uFEFFé [[The plan]]", "utf16le")],
    "c.md": "[[The plan]]",
  };
  const user = await start(t, files, "a.md");
  const before = await user.disk();
  const preview = async () => {
    await user.run("fix-vault");
    await user.sees(".modal .mod-added", "[[Roadmap|The plan]]");
  };
  await preview();
  await user.screenshot("preview");
  await user.press("Cancel");

  await preview();
  await user.vault("put", "c.md", "[[The plan]]!");
  await user.press("Apply");
  await user.sees(".notice", "“c.md” changed after");
  await user.vault("put", "c.md", files["c.md"]);
  assert.deepEqual(await user.disk(), before);

  await user.page.evaluate(() => app.vault.readOnly.add("c.md"));
  await preview();
  await user.press("Apply");
  await user.sees(".notice", "EACCES: c.md; nothing was changed");
  assert.deepEqual(await user.disk(), before);

  await user.page.evaluate(() => app.vault.readOnly.clear());
  await preview();
  await user.press("Apply");
  await user.sees(".notice", "Fixed 3 files.");
  assert.deepEqual(await user.disk(), {
    ...before,
    "a.md": "\xEF\xBB\xBFone\r\n[[Roadmap|The plan]]\r\n",
    "b.md": Buffer.from("\uFEFFé [[Roadmap|The plan]]", "utf16le").toString("latin1"),
    "c.md": "[[Roadmap|The plan]]",
  });
});

test("saves a health report, and opens it", async (t) => {
  const user = await start(t, { "Home.md": "[[gone]]" }, "Home.md");
  await user.run("save-health");
  await user.sees(".cm-content", "# Health report");
  const [, [path, report]] = Object.entries(await user.disk());
  assert.match(path, /^health-reports\/\d{4}-\d\d-\d\d-report\.md$/);
  assert.match(report, /`Home\.md`, line 1/);
});

test("settings take effect, and are kept", async (t) => {
  const user = await start(t, { "Home.md": "[[gone]]" }, "Home.md");
  const { page } = user;
  await user.seesOnly(UNDERLINE, ["[[gone]]"]);
  await page.evaluate(() => {
    document.body.append(app.settingTab.containerEl);
    app.settingTab.display();
  });
  await user.screenshot("settings");
  await page.locator(".setting-item", { hasText: "Underline problems" }).getByRole("checkbox").uncheck();
  await user.seesOnly(UNDERLINE, []);
  assert.equal(await page.evaluate(() => app.data.underline), false);

  await page.evaluate(() => {
    app.data = { underline: true, underlineUnwritten: true, least: "nonsense" };
    return window.plugin.onExternalSettingsChange();
  });
  await user.seesOnly(UNDERLINE, ["[[gone]]"]);
});
