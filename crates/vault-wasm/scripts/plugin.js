// Bundles the Obsidian plugin into one main.js, with its worker and the WebAssembly module inside.

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

import { build } from "esbuild";

const MOST_BYTES = 2_500_000;
const OUTPUT = "obsidian-plugin/main.js";
const BANNER =
  "/* vaultmd (MIT OR Apache-2.0). The long string is its WebAssembly module, compressed.\n" +
  "   Includes the Brotli decoder of brotli.js (MIT), in part Copyright 2013 Google Inc. (Apache-2.0). */";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Brotli's best takes seconds, so the last result is kept. */
function compressed(bytes, cache) {
  if (!existsSync(cache) || !brotliDecompressSync(readFileSync(cache)).equals(bytes)) {
    writeFileSync(cache, brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } }));
  }
  return readFileSync(cache);
}

async function bundle(entry, options) {
  const common = { bundle: true, minify: true, write: false, target: ["es2021", "safari15"] };
  const { outputFiles } = await build({
    entryPoints: [`obsidian-plugin/src/${entry}`],
    ...common,
    ...options,
  });
  return outputFiles[0].text;
}

rmSync(OUTPUT, { force: true });
const wasm = compressed(readFileSync("generated/plugin/binding_bg.wasm"), "generated/module.br");
const worker = await bundle("worker/main.ts", {
  format: "iife",
  define: { COMPRESSED_MODULE: JSON.stringify(wasm.toString("base64")), "import.meta.url": '""' },
});
const main = await bundle("main.ts", {
  format: "cjs",
  banner: { js: BANNER },
  external: ["obsidian", "@codemirror/*"],
  define: { WORKER_SOURCE: JSON.stringify(worker) },
});

const size = Buffer.byteLength(main);
if (size >= MOST_BYTES)
  throw new Error(`main.js would have ${size} bytes, and must stay under ${MOST_BYTES}`);
writeFileSync(OUTPUT, main);
console.log(`${OUTPUT}: ${size} of ${MOST_BYTES} bytes`);
