// Runs the built main.js in headless Chromium, against the stand-in.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";
import { chromium } from "playwright-core";

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

const executablePath = execFileSync(at("../../../../scripts/ensure-chromium"), { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(() => browser.close());
const standIn = await build({ entryPoints: [at("stand-in/index.ts")], bundle: true, write: false });

/** A window with these files, as texts or arrays of bytes, and the plugin loaded before the layout is ready. */
export async function load(test, files, settings = null) {
  const page = await browser.newPage({ viewport: { width: 1180, height: 720 } });
  page.setDefaultTimeout(60_000);
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack));
  test.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.addStyleTag({ path: at("stand-in/theme.css") });
  await page.addStyleTag({ path: at("../styles.css") });
  await page.addScriptTag({ content: standIn.outputFiles[0].text });
  await page.addScriptTag({ path: at("../main.js"), type: "module" });
  await page.waitForFunction(() => module.exports.default);
  await page.evaluate(
    async ({ files, settings }) => {
      app.data = settings;
      window.plugin = new module.exports.default(app);
      await window.plugin.onload();
      for (const [path, content] of Object.entries(files)) {
        app.vault.put(path, typeof content === "string" ? content : new Uint8Array(content).buffer);
      }
    },
    { files, settings },
  );
  return new User(page);
}

/** Like `load`, with the layout ready a note open and checked, and every broken link underlined. */
export async function start(test, files, note) {
  const user = await load(test, files, { underlineUnwritten: true });
  await user.page.evaluate(() => app.workspace.finishLayout());
  await user.open(note);
  await user.sees(".status-bar-item", /problem/);
  return user;
}

class User {
  constructor(page) {
    this.page = page;
  }

  open(path) {
    return this.page.evaluate((path) => app.workspace.leaf.openFile(app.vault.getFileByPath(path)), path);
  }

  async typeAtEnd(text) {
    await this.page.click(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
  }

  run(command) {
    return this.page.evaluate((command) => app.run(command), command);
  }

  press(name) {
    return this.page.getByRole("button", { name }).click();
  }

  /** Calls a method of the stand-in's vault. */
  vault(method, ...args) {
    return this.page.evaluate(([method, args]) => void app.vault[method](...args), [method, args]);
  }

  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  /** Waits until the elements have exactly these texts. */
  async seesOnly(selector, texts) {
    const areThere = ([selector, wanted]) =>
      JSON.stringify([...document.querySelectorAll(selector)].map((element) => element.textContent)) ===
      wanted;
    await this.page.waitForFunction(areThere, [selector, JSON.stringify(texts)]).catch(() => undefined);
    assert.deepEqual(await this.page.locator(selector).allTextContents(), texts);
  }

  editorText() {
    return this.page.evaluate(() => app.workspace.leaf.view.editor.getValue());
  }

  /** Every file's bytes, one character for each. */
  disk() {
    const spelled = () =>
      [...app.vault.disk].map(([path, { bytes }]) => [path, String.fromCharCode(...new Uint8Array(bytes))]);
    return this.page.evaluate(spelled).then(Object.fromEntries);
  }

  /** Leaves a light and a dark picture in screenshots/, for people to look at. */
  async screenshot(name) {
    for (const theme of ["dark", "light"]) {
      await this.page.evaluate((theme) => (document.body.className = `theme-${theme}`), theme);
      await this.page.screenshot({ path: at(`../../screenshots/${name}-${theme}.png`) });
    }
  }
}
