// Assembles pkg/ from js/ and from what compile.sh left in generated/.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

import { initSync, operation_names } from "../generated/binding.js";
import { generate, methodName } from "./operations.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

const catalogue = readJson("generated/catalogue.json");
// The schemas come from a native build, which also has the operations that need a disk.
initSync({ module: readFileSync("generated/binding_bg.wasm") });
const offered = new Set(operation_names());
catalogue.operations = catalogue.operations.filter(({ name }) => offered.has(name));
const ownMethods = readFileSync("js/vault.ts", "utf8");
const hidden = catalogue.operations.find(({ name }) => ownMethods.includes(`\n  ${methodName(name)}(`));
if (hidden) throw new Error(`the operation \`${hidden.name}\` has the name of a method in js/vault.ts`);
for (const [name, source] of Object.entries(generate(catalogue)))
  writeFileSync(`generated/${name}.ts`, source);

rmSync("pkg", { recursive: true, force: true });
mkdirSync("pkg");
await build({
  entryPoints: ["js/index.ts"],
  outfile: "pkg/vaultmd.js",
  bundle: true,
  format: "esm",
  target: "es2022",
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noEmit", "false"], {
  stdio: "inherit",
});
writeFileSync(
  "pkg/vaultmd.d.ts",
  'export * from "./types/js/index.js";\nexport { default } from "./types/js/index.js";\n',
);
copyFileSync("generated/binding_bg.wasm", "pkg/vaultmd_bg.wasm");
copyFileSync("README.md", "pkg/README.md");
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) copyFileSync(`../../${licence}`, `pkg/${licence}`);

// pkg/ is a package in its own right too, as users of wasm-pack expect.
const manifest = JSON.parse(JSON.stringify(readJson("package.json")).replaceAll("./pkg/", "./"));
for (const key of ["files", "scripts", "overrides", "prettier", "devDependencies"]) delete manifest[key];
writeFileSync("pkg/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
