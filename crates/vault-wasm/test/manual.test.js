import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { CRATE, REPOSITORY } from "./support.js";

test("the manual's examples work", () => {
  const page = readFileSync(join(REPOSITORY, "docs/wasm.md"), "utf8");
  const blocks = [...page.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => code);
  // One is for a bundler, which alone can import the module's bytes.
  const program = blocks.filter((code) => !code.includes("_bg.wasm")).join("");
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", program], {
    cwd: CRATE,
    encoding: "utf8",
  });
  assert.match(printed, /did you mean `Roadmap.md`\?/);
  assert.match(printed, /\[\[Plnas\]\] no note named/);
  assert.match(printed, /\+- \[x\] Dig/);
  assert.match(printed, /See the \[\[Plans\]\]/);
});
