// The tarball works where the checkout cannot help it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { CRATE, REPOSITORY, scratch } from "./support.js";

const USE = `
import init, { type Diagnostic, Vault } from "vaultmd";
await init();
const vault = new Vault();
vault.setFile("a.md", "[[b]]", 0);
const found: Diagnostic[] = vault.check({ min_severity: "error" }).diagnostics;
console.log(found.map(({ message }) => message).join());

export function misuse(): void {
  // @ts-expect-error No such level.
  vault.check({ min_severity: "fatal" });
  // @ts-expect-error The note is required.
  vault.show();
  // @ts-expect-error A change gives a plan.
  vault.healthSave().saved;
}
`;

for (const folder of [".", "pkg"]) {
  test(`npm pack in ${folder} installs, type-checks and runs`, (t) => {
    const cwd = scratch(t);
    const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8" }).trim();
    writeFileSync(join(cwd, "package.json"), '{"type": "module"}');
    writeFileSync(join(cwd, "use.ts"), USE);
    const tarball = run("npm", "pack", "--silent", join(CRATE, folder));
    run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
    const tsc = join(CRATE, "node_modules/typescript/bin/tsc");
    run(
      process.execPath,
      tsc,
      "--strict",
      "--skipDefaultLibCheck",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
    );
    assert.equal(run(process.execPath, "use.js"), "no note named `b`");
  });
}

test("the package and the plugin have the workspace's version", () => {
  const [, version] = /^version = "(.*)"$/m.exec(readFileSync(join(REPOSITORY, "Cargo.toml"), "utf8"));
  for (const manifest of ["package.json", "obsidian-plugin/manifest.json"]) {
    assert.equal(JSON.parse(readFileSync(join(CRATE, manifest), "utf8")).version, version, manifest);
  }
});
