// `node scripts/compare.js VAULT`: holds the package's diagnostics against the command's, and times the package.
// The vault must be outside git, whose history only the command reads.

import assert from "node:assert/strict";
import { resolve } from "node:path";

import { commandSays, filesOf, vaultOf } from "../test/support.js";

const SAMPLES = 500;

if (process.argv.length !== 3) throw new Error("usage: node scripts/compare.js VAULT");
const root = resolve(process.argv[2]);

/** The result, and the milliseconds of CPU that it took, which other programs disturb less than wall time. */
function timed(action) {
  const start = process.cpuUsage();
  const result = action();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1000];
}

const files = filesOf(root);
const [vault, feeding] = timed(() => vaultOf(files));
const [report, first] = timed(() => vault.check());
assert.deepEqual(report, commandSays(root, "check"));
console.log(
  `${report.summary.notes} notes, ${report.diagnostics.length} diagnostics, equal to the command's`,
);
console.log(`feeding ${feeding.toFixed(0)} ms, first full check ${first.toFixed(0)} ms`);

const notes = files.filter(([path]) => path.endsWith(".md") && !/(^|\/)\./.test(path));
const sample = notes.filter((_, number) => number % Math.ceil(notes.length / SAMPLES) === 0);
const times = sample.map(([path, bytes]) => {
  const [, time] = timed(() => {
    vault.setFile(path, `${bytes}\n\n[[A link that was just typed]]\n`, Date.now());
    vault.check({ paths: [path] });
  });
  return time;
});
times.sort((one, other) => one - other);
for (const [name, share] of Object.entries({ median: 0.5, "95th percentile": 0.95, slowest: 1 })) {
  const time = times[Math.ceil(share * times.length) - 1];
  console.log(
    `one note of ${times.length}, ${name}: ${time.toFixed(2)} ms, ${((100 * time) / first).toFixed(2)}%`,
  );
}
