// Copies the graph library into the crate, with the licence of every package that its bundle holds.
// With --check, fails if the copy differs from the version in package-lock.json.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";

const modules = new URL("node_modules/", import.meta.url);
const vendor = new URL("../../crates/vault-core/src/ops/health/html/vendor/", import.meta.url);
const read = (path) => readFileSync(new URL(path, modules), "utf8");

const { sources } = JSON.parse(read("force-graph/dist/force-graph.js.map"));
const bundled = sources.flatMap((source) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? []);
const holders = new Map();
for (const name of ["force-graph", ...[...new Set(bundled)].sort()]) {
  const files = readdirSync(new URL(name, modules)).filter((file) => /^licen[cs]e/i.test(file));
  const { license, author } = JSON.parse(read(`${name}/package.json`));
  const text = files.length > 0 ? read(`${name}/${files.sort()[0]}`) : `${license} licence, by ${author.name ?? author}`;
  const licence = text.replaceAll("\r", "").trim();
  holders.set(licence, [...(holders.get(licence) ?? []), name]);
}

const files = {
  "force-graph.min.js": read("force-graph/dist/force-graph.min.js"),
  "LICENSES.txt": [...holders].map(([licence, names]) => `== ${names.join(", ")} ==\n\n${licence}\n`).join("\n"),
  "README.md": `# Vendored code

\`force-graph.min.js\` is force-graph ${JSON.parse(read("force-graph/package.json")).version} from npm, unchanged. \`LICENSES.txt\` has its licence and those of the
packages bundled in it, and goes into every page. All three files are generated. To refresh them:

\`\`\`sh
cd tests/report && npm install --save-dev --save-exact force-graph@latest && npm run vendor
\`\`\`
`,
};

for (const [name, text] of Object.entries(files)) {
  const place = new URL(name, vendor);
  if (!process.argv.includes("--check")) writeFileSync(place, text);
  else if (readFileSync(place, "utf8") !== text) throw new Error(`${name} is stale; run \`npm run vendor\` in tests/report`);
}
