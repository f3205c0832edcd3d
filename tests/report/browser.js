// Makes reports with the real command, and opens them in headless Chromium.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const vaultmd = process.env.VAULTMD ?? inRepository("target/debug/vaultmd");
const executablePath = process.env.CHROMIUM ?? spawnSync(inRepository("scripts/ensure-chromium")).stdout.toString().trim();
const browser = await chromium.launch({ executablePath });
const scratch = mkdtempSync(join(tmpdir(), "vaultmd-report-"));

export const garden = inRepository("fixtures/garden");

/** Writes a vault from paths and texts, and returns its folder. */
export function vaultOf(name, files) {
  mkdirSync(join(scratch, name));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), text);
  }
  return join(scratch, name);
}

/** Opens a vault's report. `problems` gathers every error, dialog and request for anything but the page. */
export async function openReport(vault, { now = "2031-06-15T12:00:00Z", ...options } = {}) {
  const env = { ...process.env, VAULTMD_NOW: now };
  const run = spawnSync(vaultmd, ["health", "--format", "html", "--vault", vault], { env, maxBuffer: Infinity });
  if (run.status !== 0 && run.status !== 1) throw new Error(`vaultmd failed: ${run.error ?? run.stderr}`);
  const file = pathToFileURL(join(mkdtempSync(join(scratch, "page-")), "health.html"));
  writeFileSync(file, run.stdout);

  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, offline: true, ...options });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() === file.href || problems.push(`request: ${request.url()}`));
  await page.goto(file.href);
  await page.waitForSelector("#canvas[data-ready]").catch((error) => {
    throw new Error(`the graph was not drawn: ${problems.join("\n")}`, { cause: error });
  });
  await nextFrame(page);
  return { page, problems };
}

export function nextFrame(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

export async function closeBrowser() {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
