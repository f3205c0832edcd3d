// What the tests and scripts/compare.js share.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import init, { Vault } from "vaultmd";

await init();

export const NOW = "2031-03-09T07:15:00+00:00";
export const CRATE = fileURLToPath(new URL("..", import.meta.url));
export const REPOSITORY = join(CRATE, "../..");

/** Every file below `root` as `[path, bytes, mtimeMs]`. */
export function filesOf(root) {
  const files = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const [path, place] = [folder + entry.name, join(root, folder, entry.name)];
      if (entry.isDirectory() && entry.name !== ".git") folders.push(`${path}/`);
      if (entry.isFile()) files.push([path, readFileSync(place), statSync(place).mtimeMs]);
    }
  }
  return files;
}

/** A vault of `[path, content, mtimeMs]` entries, or of an object of paths and contents. */
export function vaultOf(files, options = { now: NOW }) {
  const vault = new Vault(options);
  for (const file of Array.isArray(files) ? files : Object.entries(files)) vault.setFile(...file);
  return vault;
}

/** What the command prints with `--json`, less the folder, which a vault in memory does not have. */
export function commandSays(root, ...args) {
  const command = process.env.VAULTMD_COMMAND ?? join(REPOSITORY, "target/debug/vaultmd");
  const env = { ...process.env, VAULTMD_NOW: NOW };
  const run = spawnSync(command, [...args, "--vault", root, "--json"], {
    cwd: root,
    env,
    maxBuffer: 2 ** 30,
  });
  if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(`${command}: ${run.stderr}`);
  const answer = JSON.parse(run.stdout);
  return "root" in answer ? { ...answer, root: null } : answer;
}

/** An empty folder outside the checkout, which goes when the test ends. */
export function scratch(test) {
  const folder = mkdtempSync(join(tmpdir(), "vaultmd-"));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
